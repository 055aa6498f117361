// Where the program in the editor comes from, and where it is kept: examples, links and drafts.

import { Autosave } from "./autosave";
import { Drafts } from "./drafts";
import { EXAMPLES, FIRST } from "./examples";
import { fragmentOf, programIn } from "./link";
import { Menu } from "./menu";
import { isSame, type Program } from "./protocol";
import { attempt, type Draft } from "./stored";
import { recall, remember } from "./tab";

/** What the library needs of the page. */
export interface Desk {
  load(program: Program): void;
  tell(message: string, isError?: boolean): void;
  /** `unsaved` are the drafts that closing the tab would lose. */
  showStorage(isDraft: boolean, unsaved: Draft[]): void;
}

export class Library {
  readonly #desk: Desk;
  readonly #menu: Menu;
  readonly #drafts = new Drafts();
  #autosave = new Autosave(this.#drafts, FIRST);
  #program = FIRST;
  #linked?: Program;

  constructor(menu: HTMLSelectElement, desk: Desk) {
    this.#desk = desk;
    this.#menu = new Menu(menu, (program) => {
      this.#autosave.secure();
      this.#open(program);
      dropLink();
    });
    addEventListener("hashchange", () => this.#follow(true));
    addEventListener("storage", ({ key }) => {
      const { draft } = this.#autosave;
      // A draft that was deleted on purpose comes back only when this tab is used again.
      if (key === null || (draft && this.#drafts.find(draft.id))) this.#autosave.secure();
      this.#settle();
    });
    // A tab that was asleep has missed what the others did.
    for (const waking of ["focus", "pageshow"]) {
      addEventListener(waking, () => {
        this.#autosave.secure();
        this.#settle();
      });
    }
  }

  /** Opens what the address has, or else what this tab had, or else the latest draft. */
  start(): void {
    const tab = recall();
    for (const draft of tab?.unsaved ?? []) this.#drafts.restore(draft);
    this.#open(tab?.shown ?? this.#latest());
    this.#follow(false);
  }

  /** An example or a link becomes a draft with its first change. `removed` is what that has taken from the text. */
  keep(program: Program, removed: string): void {
    if (isSame(program, this.#program)) return;
    this.#program = program;
    if (this.#autosave.save(program, removed)) this.#desk.tell("The earlier text is kept among your drafts.");
    this.#settle();
    dropLink();
  }

  deleteDraft(): void {
    this.#autosave.secure();
    const { draft } = this.#autosave;
    if (draft) this.#drafts.remove(draft.id);
    this.#open(this.#latest());
    dropLink();
  }

  /** Gives a link to the program, and puts it into the address if the browser takes one so long. */
  link(): string {
    const link = addressWith(fragmentOf(this.#program));
    attempt(() => history.replaceState(null, "", link));
    return link;
  }

  #latest(): Draft | Program {
    return this.#drafts.all()[0] ?? FIRST;
  }

  #follow(hasChanged: boolean): void {
    const program = programIn(location.hash);
    this.#autosave.secure();
    if (program === "damaged") {
      this.#desk.tell("The program in this link is damaged or cut short.", true);
    } else if (program !== "none") {
      if (!isSame(normalised(program), this.#program)) this.#open(program);
    } else if (hasChanged && this.#program === this.#linked) {
      // The browser's Back button leads away from the link.
      this.#open(this.#latest());
    }
  }

  #open(source: Draft | Program): void {
    this.#program = normalised(source);
    this.#autosave = new Autosave(this.#drafts, source);
    this.#autosave.secure();
    const isExample = Object.values(EXAMPLES).some((example) => isSame(example, source));
    if (!("id" in source) && !isExample && source.text.trim()) this.#linked = this.#program;
    this.#desk.load(this.#program);
    this.#settle();
  }

  /** Stores what is still to be stored, and shows how things stand. */
  #settle(): void {
    this.#drafts.retry();
    const [{ draft }, { unsaved }, drafts] = [this.#autosave, this.#drafts, this.#drafts.all()];
    const shown = draft ?? this.#program;
    remember({ shown, unsaved });
    if (draft && !drafts.some(({ id }) => id === draft.id)) drafts.unshift(draft);
    this.#menu.fill({ shown, linked: this.#linked, drafts, unsaved });
    this.#desk.showStorage(draft !== undefined, unsaved);
  }
}

/** With the line ends that the editor gives it. */
function normalised({ dialect, text }: Program): Program {
  return { dialect, text: text.replace(/\r\n?/g, "\n") };
}

function addressWith(fragment: string): string {
  return location.href.replace(/#.*/, "") + fragment;
}

/** The program in the address is out of date, and a reload would bring it back. */
function dropLink(): void {
  if (location.hash) history.replaceState(null, "", addressWith(""));
}
