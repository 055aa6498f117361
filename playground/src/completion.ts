// The list of words and names that opens as one types.

import {
  acceptCompletion,
  autocompletion,
  CompletionContext,
  type CompletionResult,
  closeCompletion,
  currentCompletions,
  selectedCompletionIndex,
  setSelectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Analysis, Word } from "./protocol";

/** The digits before a name are a line number, as in `10print`. */
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*\$?/u;
const REST_OF_NAME = /^[\p{L}\p{M}\p{N}_]*\$?/u;

/** `vocabulary` gives the analysis of the current text, and the dialect's words. */
export function completion(vocabulary: () => Promise<[Analysis, Word[]]>): Extension {
  let isAskedFor = false;

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const { explicit, pos, state } = context;
    const typed = context.matchBefore(NAME);
    if (!typed && !explicit) return null;
    // Typing on makes this request void, as the analysis would be that of another text.
    context.addEventListener("abort", () => {}, { onDocChange: true });
    const [{ names, colours }, words] = await vocabulary();
    const isInLiteral = colours.some(
      ([from, to, kind]) => from < pos && pos <= to && ["string", "remark", "number"].includes(kind),
    );
    if (context.aborted || (isInLiteral && !explicit)) return null;

    isAskedFor = explicit;
    const options = [
      ...[...new Set(names)].map((label) => ({ label, boost: 1 })),
      ...words.map(({ name, signature, doc }) => ({ label: name, detail: detailOf(name, signature), info: doc })),
    ];
    const rest = REST_OF_NAME.exec(state.sliceDoc(pos, state.doc.lineAt(pos).to))?.[0] ?? "";
    // A name that is being typed counts as one of the script's.
    const whole = `${typed?.text ?? ""}${rest}`.toLowerCase();
    return {
      from: typed?.from ?? pos,
      options: options.filter((option) => (explicit && "info" in option) || option.label.toLowerCase() !== whole),
    };
  }

  function selectFirst(view: EditorView): void {
    if (currentCompletions(view.state).length > 0 && selectedCompletionIndex(view.state) === null) {
      view.dispatch({ effects: setSelectedCompletion(0) });
    }
  }

  function acceptByTab(view: EditorView): boolean {
    selectFirst(view);
    return acceptCompletion(view);
  }

  return [
    // A list that has opened by itself has nothing selected, so that Enter after a short name still starts a new line.
    autocompletion({
      override: [complete],
      selectOnOpen: false,
      filterStrict: true,
      icons: false,
      interactionDelay: 0,
    }),
    EditorView.updateListener.of(({ view, state, docChanged }) => {
      // A list that was asked for would follow the cursor from word to word.
      if (docChanged && !new CompletionContext(state, state.selection.main.head, false).matchBefore(NAME)) {
        closeCompletion(view);
      } else if (isAskedFor) {
        selectFirst(view);
      }
    }),
    keymap.of([{ key: "Tab", run: acceptByTab }]),
  ];
}

/** Most signatures start with the name, which the list has already. */
function detailOf(name: string, signature: string): string {
  return signature.toLowerCase().startsWith(name.toLowerCase()) ? signature.slice(name.length) : ` ${signature}`;
}
