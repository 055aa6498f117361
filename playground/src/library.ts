// Where the program in the editor comes from, and where it is kept: examples, links and drafts.

import * as drafts from "./drafts";
import { EXAMPLES, FIRST } from "./examples";
import { fragmentOf, programIn } from "./link";
import type { Program } from "./protocol";

/** What the library needs of the page. */
export interface Desk {
  load(program: Program): void;
  tell(message: string): void;
}

export class Library {
  readonly #desk: Desk;
  readonly #menu: HTMLSelectElement;
  /** The draft that changes go to, and what this tab last knew it to be. */
  #id = drafts.newId();
  #known: Program = FIRST;

  constructor(menu: HTMLSelectElement, desk: Desk) {
    this.#desk = desk;
    this.#menu = menu;
    menu.onfocus = () => this.#fillMenu();
    menu.onchange = () => {
      const [draft, example] = [drafts.find(menu.value), EXAMPLES[menu.value]];
      this.#open(draft ?? example ?? { dialect: this.#known.dialect, text: "" }, draft?.id);
      this.#remember();
    };
    addEventListener("hashchange", () => this.#follow(location.hash));
  }

  /** Opens what the address has, or else what this tab had, or else the latest draft. */
  start(): void {
    const { id, example }: { id?: string; example?: string } = history.state ?? {};
    const draft = id === undefined ? drafts.all()[0] : drafts.find(id);
    this.#open(draft ?? EXAMPLES[example ?? ""] ?? FIRST, draft?.id);
    this.#fillMenu();
    this.#menu.value = draft?.id ?? example ?? "A tree";
    this.#follow(location.hash);
  }

  /** An example or a link becomes a draft with its first change. */
  keep(program: Program): void {
    if (isSame(program, this.#known)) return;
    const stored = drafts.find(this.#id);
    // Another tab has changed it meanwhile.
    if (stored && !isSame(stored, this.#known)) this.#id = drafts.newId();
    if (!drafts.save(this.#id, program)) {
      this.#desk.tell("This browser does not keep your draft. Use Link to keep it.");
      return;
    }
    this.#known = program;
    this.#fillMenu();
    this.#menu.value = this.#id;
    this.#remember();
  }

  /** Puts the program into the address, and gives that. */
  link(program: Program): string {
    history.replaceState(history.state, "", fragmentOf(program));
    return location.href;
  }

  #follow(fragment: string): void {
    const program = programIn(fragment);
    if (program === "damaged") {
      this.#desk.tell("The program in this link is damaged or cut short.");
    } else if (program !== "none" && !isSame(program, this.#known)) {
      this.#open(program);
      this.#menu.value = "";
    }
  }

  #open({ dialect, text }: Program, id = drafts.newId()): void {
    this.#id = id;
    this.#known = { dialect, text: text.replace(/\r\n?/g, "\n") };
    this.#desk.load(this.#known);
  }

  /** For a reload. The address loses its program, which is out of date. */
  #remember(): void {
    const state = { id: this.#id, example: this.#menu.value in EXAMPLES ? this.#menu.value : undefined };
    // Safari limits how often this may be done.
    if (location.hash || history.state?.id !== state.id)
      history.replaceState(state, "", location.href.replace(/#.*/, ""));
  }

  #fillMenu(): void {
    const group = (label: string, options: HTMLOptionElement[]): HTMLElement => {
      const made = Object.assign(document.createElement("optgroup"), { label });
      made.append(...options);
      return made;
    };
    const chosen = this.#menu.value;
    const examples = Object.entries(EXAMPLES).map(([name, { dialect }]) => new Option(`${name} (${dialect})`, name));
    const own = drafts.all().map(({ id, text, time }) => {
      const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
      return new Option(`${when} ${text.trim().slice(0, 30).split("\n")[0]}`, id);
    });
    this.#menu.replaceChildren(
      new Option("New program", "new"),
      group("Examples", examples),
      group("Your drafts", own),
    );
    this.#menu.value = chosen;
  }
}

function isSame(first: Program, second: Program): boolean {
  return first.dialect === second.dialect && first.text === second.text;
}
