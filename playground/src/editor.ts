// The editor. Its colours, mistakes and names come from the compiler itself, so they are right in every dialect.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Analysis, Finding, Place, Word } from "./protocol";

/** Decorations that an effect replaces, and that follow the text meanwhile. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { replace, field };
}

const colours = layer();
const pointer = layer();

/** Where only its start is known, a place is one word. */
function rangeOf(text: Text, place: Place): { from: number; to: number } {
  const line = text.line(Math.min(Math.max(place.line, 1), text.lines));
  const offset = (column: number): number =>
    line.from + [...line.text].slice(0, Math.max(column - 1, 0)).join("").length;
  const from = offset(place.column);
  const word = /^(?:[\p{L}\d_$]+|.)/u.exec(line.text.slice(from - line.from))?.[0] ?? "";
  return { from, to: place.endColumn ? offset(place.endColumn) : from + word.length };
}

export class Editor {
  /** A completion may be asked for before they have come. */
  words: Promise<Word[]> = Promise.resolve([]);
  readonly #view: EditorView;
  #names: string[] = [];
  #findings: Finding[] = [];
  #failure?: Finding;

  constructor(parent: HTMLElement, onChange: () => void) {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      autocompletion({ override: [(context) => this.#complete(context)], icons: false }),
      // Tab is left to move the focus, and Ctrl+Enter to run.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
      colours.field,
      pointer.field,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        this.#failure = undefined;
        onChange();
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Undo brings the old one back. */
  set text(text: string) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
  }

  /** Takes a text with the same lines, and leaves the cursor in its own. */
  reformat(text: string): void {
    const changes = text.split("\n").flatMap((insert, index) => {
      const { from, to, text: old } = this.#view.state.doc.line(index + 1);
      return old === insert ? [] : [{ from, to, insert }];
    });
    this.#view.dispatch({ changes });
  }

  /** `analysis` is that of the current text. */
  show(analysis: Analysis): void {
    this.#names = [...new Set(analysis.names)];
    this.#findings = analysis.findings;
    const marks = analysis.colours.map(([from, to, name]) => Decoration.mark({ class: `is-${name}` }).range(from, to));
    this.#view.dispatch({ effects: colours.replace.of(Decoration.set(marks)) });
    this.#mark();
  }

  /** Marks the error of a run, until the text changes. */
  showFailure(failure?: Finding): void {
    this.#failure = failure;
    this.#mark();
    if (failure?.place) {
      this.#view.dispatch({
        selection: { anchor: rangeOf(this.#view.state.doc, failure.place).from },
        scrollIntoView: true,
      });
    }
  }

  /** Marks the statement that is next. */
  pointAt(place: Place | null): void {
    const { doc } = this.#view.state;
    if (!place) {
      if (this.#view.state.field(pointer.field).size > 0)
        this.#view.dispatch({ effects: pointer.replace.of(Decoration.none) });
      return;
    }
    const { from, to } = rangeOf(doc, place);
    const marks = [Decoration.line({ class: "is-next" }).range(doc.lineAt(from).from)];
    if (to > from) marks.push(Decoration.mark({ class: "starts-next" }).range(from, to));
    this.#view.dispatch({
      effects: [pointer.replace.of(Decoration.set(marks, true)), EditorView.scrollIntoView(from)],
    });
  }

  #mark(): void {
    const { state } = this.#view;
    const failure = this.#findings.some(({ severity }) => severity === "error") ? [] : [this.#failure];
    const diagnostics = [...this.#findings, ...failure].flatMap((finding): Diagnostic[] =>
      finding?.place
        ? [{ ...rangeOf(state.doc, finding.place), severity: finding.severity, message: finding.message }]
        : [],
    );
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** Only on Ctrl+Space: a list that opened by itself would take the Enter after each short name. */
  async #complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit) return null;
    const words = (await this.words).map((word) => ({ label: word.name, detail: word.signature, info: word.doc }));
    const from = context.matchBefore(/[\w$]+/)?.from ?? context.pos;
    return { from, options: [...this.#names.map((label) => ({ label })), ...words], validFor: /^[\w$]*$/ };
  }
}
