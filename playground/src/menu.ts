// The list of examples and drafts.

import { EXAMPLES } from "./examples";
import { isSame, type Program } from "./protocol";
import type { Draft } from "./stored";
import { titleOf, titlesOf } from "./titles";

const WHEN = new Intl.DateTimeFormat([], { dateStyle: "short", timeStyle: "short" });

export interface Contents {
  shown: Draft | Program;
  /** The program of the last link that was opened. */
  linked?: Program;
  drafts: Draft[];
  unsaved: Draft[];
}

export class Menu {
  readonly #select: HTMLSelectElement;
  readonly #programs = new WeakMap<HTMLOptionElement, Draft | Program>();

  constructor(select: HTMLSelectElement, onChoice: (program: Draft | Program) => void) {
    this.#select = select;
    select.onchange = () => {
      const [option] = select.selectedOptions;
      const program = option && this.#programs.get(option);
      if (program) onChoice(program);
    };
  }

  fill({ shown, linked, drafts, unsaved }: Contents): void {
    const option = (label: string, value: string, program: Draft | Program): HTMLOptionElement => {
      const isShown =
        "id" in shown ? "id" in program && program.id === shown.id : !("id" in program) && isSame(program, shown);
      const made = new Option(label, value, false, isShown);
      this.#programs.set(made, program);
      return made;
    };
    const titles = titlesOf(drafts.map(({ text }) => text));
    const own = drafts.map((draft, index) => {
      const label = unsaved.includes(draft)
        ? `Not saved: ${titles[index]}`
        : `${titles[index]} (${WHEN.format(draft.time)})`;
      return option(label, draft.id, draft);
    });
    const examples = Object.entries(EXAMPLES).map(([name, example]) =>
      option(`${name} (${example.dialect})`, name, example),
    );
    this.#select.replaceChildren(
      option("New program", "new", { dialect: shown.dialect, text: "" }),
      ...group("From a link", linked ? [option(titleOf(linked.text), "link", linked)] : []),
      ...group("Examples", examples),
      ...group("Your drafts", own),
    );
  }
}

function group(label: string, options: HTMLOptionElement[]): HTMLElement[] {
  const made = Object.assign(document.createElement("optgroup"), { label });
  made.append(...options);
  return options.length > 0 ? [made] : [];
}
