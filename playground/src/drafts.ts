// The user's own programs, in the browser's storage. docs/playground.md specifies it.

import { isSame, type Program } from "./protocol";
import { attempt, type Draft, draftIn } from "./stored";

const PREFIX = "ubasic-draft-1:";

export class Drafts {
  /** Those that a full or forbidden storage has refused. They are drafts like the others, but only in this tab. */
  readonly #unsaved = new Map<string, Draft>();

  get unsaved(): Draft[] {
    return [...this.#unsaved.values()];
  }

  /** The latest first. What cannot be read is left as it is. */
  all(): Draft[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const stored = keys.flatMap((key) => (key.startsWith(PREFIX) ? (this.find(key.slice(PREFIX.length)) ?? []) : []));
    return [...this.unsaved, ...stored].sort((first, second) => second.time - first.time);
  }

  find(id: string): Draft | undefined {
    return this.#unsaved.get(id) ?? attempt(() => draftIn(JSON.parse(localStorage.getItem(PREFIX + id) ?? ""), id));
  }

  add({ dialect, text }: Program, time = Date.now()): Draft {
    const draft = { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), dialect, text, time };
    if (!write(draft)) this.#unsaved.set(draft.id, draft);
    return draft;
  }

  /** Gives a draft with this content: itself, a twin, or else a new one. */
  restore(draft: Draft): Draft {
    const twin = (other?: Draft): other is Draft => other !== undefined && isSame(other, draft);
    return [this.find(draft.id)].find(twin) ?? this.all().find(twin) ?? this.add(draft, draft.time);
  }

  /** If the storage refuses the change, it keeps what it has, and the result is another draft. */
  update(id: string, { dialect, text }: Program): Draft {
    const draft = { id, dialect, text, time: Date.now() };
    if (!this.#unsaved.has(id)) return write(draft) ? draft : this.add(draft);
    this.#unsaved.set(id, draft);
    return draft;
  }

  remove(id: string): void {
    this.#unsaved.delete(id);
    attempt(() => localStorage.removeItem(PREFIX + id));
  }

  /** Offers the storage again what it has refused. */
  retry(): void {
    for (const draft of this.unsaved.filter(write)) this.#unsaved.delete(draft.id);
  }
}

function write({ id, dialect, text, time }: Draft): boolean {
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify({ dialect, text, time }));
    return true;
  } catch {
    return false;
  }
}
