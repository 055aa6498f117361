// Decides which draft an edit goes to, so that neither an edit nor another tab wipes out a program.

import type { Drafts } from "./drafts";
import { isSame, type Program } from "./protocol";
import type { Draft } from "./stored";

/** In characters: erasing all of a shorter text is a mere correction. */
const SMALLEST_PROGRAM = 5;
/** The same for erasing only a part. */
const SMALLEST_PART = 20;
/** So much is kept even if it is less than half. */
const LARGE_PART = 100;

export class Autosave {
  readonly #drafts: Drafts;
  /** An example's or a link's text, which needs no keeping. */
  readonly #template?: string;
  #draft?: Draft;
  /** The text when something was last added to it, unless another draft has that already. */
  #beforeErasing = "";
  /** The drafts that edits have left behind, and to which an undo can lead back. */
  readonly #earlier = new Set<string>();

  /** If `source` is no draft, the first edit makes one. */
  constructor(drafts: Drafts, source: Draft | Program) {
    this.#drafts = drafts;
    this.#draft = "id" in source ? source : undefined;
    this.#template = "id" in source ? undefined : source.text;
    this.#beforeErasing = this.#draft?.text ?? "";
  }

  /** As this tab last read or wrote it. */
  get draft(): Draft | undefined {
    return this.#draft;
  }

  /** If another tab has changed or deleted the draft, this tab's text gets a draft of its own. */
  secure(): void {
    this.#draft &&= this.#drafts.restore(this.#draft);
  }

  /** `removed` is what the edit has taken from the text. Tells whether the text from before has stayed as a draft. */
  save(program: Program, removed: string): boolean {
    this.secure();
    const survivors = size(this.#draft?.text ?? "") - size(removed);
    const hasSetAside = this.#setAsideIfErased(survivors, size(removed));
    if (size(program.text) > survivors && program.text !== this.#template) this.#beforeErasing = program.text;

    const current = this.#draft;
    const earlier = [...this.#earlier].map((id) => this.#drafts.find(id)).find((old) => old && isSame(old, program));
    if (earlier || size(program.text) === 0) {
      if (current && current.id !== earlier?.id) this.#drafts.remove(current.id);
      this.#draft = earlier;
    } else {
      this.#draft = current ? this.#drafts.update(current.id, program) : this.#drafts.add(program);
      if (current && current.id !== this.#draft.id) this.#earlier.add(current.id);
    }
    return hasSetAside && !earlier;
  }

  /** When much of a program is gone, at one stroke or bit by bit, it stays whole as a draft of its own. */
  #setAsideIfErased(survivors: number, removed: number): boolean {
    const [current, whole] = [this.#draft, size(this.#beforeErasing)];
    const smallest = survivors > 0 ? SMALLEST_PART : SMALLEST_PROGRAM;
    if (!current || whole - survivors < (survivors < whole / 2 ? smallest : LARGE_PART)) return false;
    const kept =
      removed > (whole - survivors) / 2 ? current : this.#drafts.restore({ ...current, text: this.#beforeErasing });
    this.#earlier.add(kept.id);
    if (kept.id === current.id) this.#draft = undefined;
    this.#beforeErasing = "";
    return true;
  }
}

/** Spacing does not count. */
function size(text: string): number {
  return text.replace(/\s/g, "").length;
}
