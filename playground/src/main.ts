// Connects the page's controls.

import { Editor } from "./editor";
import { Interpreter } from "./interpreter";
import { Library } from "./library";
import * as panels from "./panels";
import { element } from "./panels";
import { isDialect, type Program } from "./protocol";
import { type Progress, Run, type Stage } from "./run";

const dialects = element("dialect", HTMLSelectElement);
const runButton = element("run", HTMLButtonElement);
const question = element("question", HTMLFormElement);
const answer = element("answer", HTMLInputElement);
const status = element("status", HTMLElement);

/** The editor has a worker of its own, so that a busy script does not hold up its colours. */
const checker = new Interpreter();
const editor = new Editor(element("editor", HTMLElement), changed);
const library = new Library(element("programs", HTMLSelectElement), { load, tell });

let run: Run | undefined;
/** Whether the places that the run tells are still those of the editor's text. */
let isRunCurrent = false;
let isChecking = false;

function program(): Program {
  return { dialect: isDialect(dialects.value) ? dialects.value : "modern", text: editor.text };
}

function tell(message: string, isError = false): void {
  if (status.textContent !== message) status.textContent = message;
  status.classList.toggle("is-error", isError);
}

function load({ dialect, text }: Program): void {
  run?.abandon();
  panels.clear();
  showProgress({ is: "finished" });
  tell("Ready. Ctrl+Enter runs the program.");
  dialects.value = dialect;
  editor.text = text;
  void listWords();
}

function changed(): void {
  isRunCurrent = false;
  if (run?.isPaused) run.stop();
  queueMicrotask(() => editor.pointAt(null));
  library.keep(program());
  void check();
}

/** One check at a time, of the latest text. */
async function check(): Promise<void> {
  if (isChecking) return;
  isChecking = true;
  const checked = program();
  const analysis = await checker.ask("check", { program: checked }).catch(() => undefined);
  isChecking = false;
  if (checked.text !== editor.text || checked.dialect !== dialects.value) return check();
  if (analysis) editor.show(analysis);
}

async function listWords(): Promise<void> {
  editor.words = checker.ask("words", { dialect: program().dialect });
  panels.showWords(await editor.words);
}

function showProgress(progress: Progress): void {
  const hadFocus = question.contains(document.activeElement);
  const wasHidden = question.hidden;
  question.hidden = progress.is !== "asking";
  if (wasHidden && !question.hidden) answer.focus();
  if (hadFocus && question.hidden) element("output", HTMLElement).focus({ preventScroll: true });
  runButton.textContent = run?.isPaused ? "Continue" : "Run";
  editor.pointAt(isRunCurrent && "place" in progress ? progress.place : null);
  switch (progress.is) {
    case "failed":
      tell(`${progress.error.place ? `Line ${progress.error.place.line}: ` : ""}${progress.error.message}`, true);
      if (isRunCurrent) editor.showFailure(progress.error);
      break;
    case "paused":
    case "stopped":
      tell(
        `${progress.is === "paused" ? "Paused" : "Stopped"}${progress.place ? ` in line ${progress.place.line}` : ""}.`,
      );
      break;
    default:
      tell({ running: "Running.", asking: "Waiting for input.", finished: "Finished." }[progress.is]);
  }
}

const stage: Stage = {
  switches: panels.switches,
  showVariables: panels.showVariables,
  showProgress,
  show({ output, picture, leds }) {
    if (output) panels.print(output);
    if (picture) panels.draw(picture);
    panels.showLeds(leds);
  },
};

function start(isStepping: boolean): void {
  run?.abandon();
  panels.clear();
  editor.showFailure();
  isRunCurrent = true;
  run = new Run(program(), isStepping, stage);
  showProgress({ is: "running" });
}

runButton.onclick = () => (run?.isPaused ? run.proceed() : start(false));
element("step", HTMLButtonElement).onclick = () => (run && !run.isOver ? run.step() : start(true));
element("stop", HTMLButtonElement).onclick = () => run?.stop();

element("format", HTMLButtonElement).onclick = async () => {
  const before = program();
  const formatted = await checker.ask("format", { program: before });
  if (formatted === null) tell("Mend the mistakes first.", true);
  else if (editor.text === before.text) editor.reformat(formatted);
};

element("link", HTMLButtonElement).onclick = async () => {
  const link = library.link(program());
  try {
    await navigator.clipboard.writeText(link);
    tell("A link to this program is copied.");
  } catch {
    tell("The address of this page now holds the program.");
  }
};

dialects.onchange = () => {
  changed();
  void listWords();
};

question.onsubmit = (event) => {
  event.preventDefault();
  run?.answer(answer.value);
  answer.value = "";
};

addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runButton.click();
});

library.start();
