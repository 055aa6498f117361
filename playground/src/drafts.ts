// The user's own programs, in the browser's storage. docs/playground.md specifies it.
//
// Each has a key of its own, so an example, a link or another tab never overwrites one.

import { isDialect, type Program } from "./protocol";

const PREFIX = "ubasic-draft-1:";

export interface Draft extends Program {
  id: string;
  /** When it was last changed, in milliseconds since 1970. */
  time: number;
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** The latest first. What cannot be read is left as it is. */
export function all(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const drafts = keys.flatMap((key) => (key.startsWith(PREFIX) ? (find(key.slice(PREFIX.length)) ?? []) : []));
  return drafts.sort((first, second) => second.time - first.time);
}

export function find(id: string): Draft | undefined {
  return attempt(() => {
    const { dialect, text, time }: Partial<Record<keyof Draft, unknown>> = JSON.parse(
      localStorage.getItem(PREFIX + id) ?? "",
    );
    return isDialect(dialect) && typeof text === "string" ? { id, dialect, text, time: Number(time) } : undefined;
  });
}

/** An empty one is removed. Gives false if the storage is full or forbidden. */
export function save(id: string, { dialect, text }: Program): boolean {
  const isSaved = attempt(() => {
    if (text.trim()) localStorage.setItem(PREFIX + id, JSON.stringify({ dialect, text, time: Date.now() }));
    else localStorage.removeItem(PREFIX + id);
    return true;
  });
  return isSaved ?? false;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
