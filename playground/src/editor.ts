// The editor. Its colours, mistakes and names come from the compiler itself, so they are right in every dialect.

import { closeCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField, type Text, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { completion } from "./completion";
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

/** In pixels: a line that is scrolled to has a neighbour in sight. */
const MARGIN = { yMargin: 24 };

/** Where only its start is known, a place is one word. */
function rangeOf(text: Text, place: Place): { from: number; to: number } {
  const line = text.line(Math.min(Math.max(place.line, 1), text.lines));
  const offset = (column: number): number =>
    line.from + [...line.text].slice(0, Math.max(column - 1, 0)).join("").length;
  const from = offset(place.column);
  const word = /^(?:[\p{L}\p{M}\p{N}_$]+|.)/u.exec(line.text.slice(from - line.from))?.[0] ?? "";
  return { from, to: place.endColumn ? offset(place.endColumn) : from + word.length };
}

/** The text that an edit has taken away. Spacing it anew, or making a word longer, takes nothing. */
function removedBy(edit: Transaction): string {
  const { doc, selection } = edit.startState;
  // What is typed over a selection may be reported as only the difference between the two.
  if (edit.isUserEvent("input.type") && !selection.main.empty) {
    return doc.sliceString(selection.main.from, selection.main.to);
  }
  const essence = (text: string): string => text.replace(/\s/g, "").toLowerCase();
  let removed = "";
  edit.changes.iterChanges((from, to, _newFrom, _newTo, inserted) => {
    const old = doc.sliceString(from, to);
    if (!essence(inserted.toString()).startsWith(essence(old))) removed += old;
  });
  return removed;
}

export class Editor {
  /** A completion may be asked for before they have come. */
  words: Promise<Word[]> = Promise.resolve([]);
  readonly #view: EditorView;
  readonly #extensions: Extension;
  /** That of the current text. */
  #analysis = Promise.withResolvers<Analysis>();
  #findings: Finding[] = [];
  #failure?: Finding;

  constructor(parent: HTMLElement, onChange: (removed: string) => void) {
    this.#extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      completion(() => Promise.all([this.#analysis.promise, this.words])),
      // Tab is left to move the focus, and Ctrl+Enter to run.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
      colours.field,
      pointer.field,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (!docChanged) return;
        this.invalidate();
        onChange(transactions.map(removedBy).join(""));
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
    new ResizeObserver(() => this.#keepPlaceInSight()).observe(parent);
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** It gets an undo history of its own, so that undoing never puts one program in the place of another. */
  open(text: string): void {
    this.invalidate();
    this.#findings = [];
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.#view.dispatch({ scrollIntoView: true });
  }

  /** The program is no longer the one that was analysed and run. */
  invalidate(): void {
    this.#failure = undefined;
    const earlier = this.#analysis;
    this.#analysis = Promise.withResolvers();
    earlier.resolve(this.#analysis.promise);
  }

  closeCompletion(): void {
    closeCompletion(this.#view);
  }

  /** Takes a text with the same lines, and leaves the cursor in its own. */
  reformat(text: string): void {
    const changes = text.split("\n").flatMap((insert, index) => {
      const { from, to, text: old } = this.#view.state.doc.line(index + 1);
      return old === insert ? [] : [{ from, to, insert }];
    });
    this.#view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  /** `analysis` is that of the current text. */
  show(analysis: Analysis): void {
    this.#analysis.resolve(analysis);
    this.#findings = analysis.findings;
    const marks = analysis.colours.map(([from, to, name]) => Decoration.mark({ class: `is-${name}` }).range(from, to));
    this.#view.dispatch({ effects: colours.replace.of(Decoration.set(marks)) });
    this.#mark();
  }

  /** Marks the error of a run, until the program changes. */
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
      effects: [pointer.replace.of(Decoration.set(marks, true)), EditorView.scrollIntoView(from, MARGIN)],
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

  /** The editor shrinks when a keyboard, a panel or a long message appears. */
  #keepPlaceInSight(): void {
    const { state, hasFocus } = this.#view;
    const next = state.field(pointer.field).iter();
    const cursor = hasFocus || this.#failure ? state.selection.main.head : undefined;
    const place = next.value ? next.from : cursor;
    if (place !== undefined) this.#view.dispatch({ effects: EditorView.scrollIntoView(place, MARGIN) });
  }
}
