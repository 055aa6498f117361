// Connects the page's controls.

import { element } from "./dom";
import { Editor } from "./editor";
import { Interpreter } from "./interpreter";
import { Library } from "./library";
import * as panels from "./panels";
import { isDialect, isSame, type Program } from "./protocol";
import { type Progress, Run, type Stage } from "./run";
import { READY, tell, tellOf } from "./status";
import type { Draft } from "./stored";
import { Terminal } from "./terminal";
import { titleOf } from "./titles";

const dialects = element("dialect", HTMLSelectElement);
const runButton = element("run", HTMLButtonElement);
const deleteButton = element("delete", HTMLButtonElement);
const editorPanel = element("editor", HTMLElement);

/** The editor has a worker of its own, so that a busy script does not hold up its colours. */
const checker = new Interpreter();
const editor = new Editor(editorPanel, changed);
const terminal = new Terminal((line) => run?.answer(line));
const library = new Library(element("programs", HTMLSelectElement), { load, tell, showStorage });

let run: Run | undefined;
let progress: Progress = { is: "finished" };
/** Whether the places that the run tells are still those of the editor's text. */
let isRunCurrent = false;
let isChecking = false;

function program(): Program {
  return { dialect: isDialect(dialects.value) ? dialects.value : "modern", text: editor.text };
}

/** A low window, as above a phone's keyboard, has room only for what is being typed into. */
function attendTo(activity: "editing" | "watching"): void {
  document.body.classList.toggle("is-editing", activity === "editing");
}

function clearStage(): void {
  run?.abandon();
  panels.clear();
  terminal.clear();
}

function load({ dialect, text }: Program): void {
  clearStage();
  showProgress({ is: "finished" });
  tell(READY);
  dialects.value = dialect;
  editor.open(text);
  void check();
  void listWords();
}

function changed(removed: string): void {
  isRunCurrent = false;
  if (run?.isPaused) run.stop();
  // What was said of the old text, such as an error, no longer holds.
  if (run && !run.isOver) tellOf(progress);
  else tell(READY);
  library.keep(program(), removed);
  queueMicrotask(() => editor.pointAt(null));
  void check();
}

function showStorage(isDraft: boolean, unsaved: Draft[]): void {
  deleteButton.disabled = !isDraft;
  element("warning", HTMLElement).hidden = unsaved.length === 0;
  window.onbeforeunload = unsaved.length > 0 ? (event) => event.preventDefault() : null;
}

/** One check at a time, of the latest text. */
async function check(): Promise<void> {
  if (isChecking) return;
  isChecking = true;
  const checked = program();
  const analysis = await checker.ask("check", { program: checked }).catch(() => undefined);
  isChecking = false;
  if (!isSame(checked, program())) return check();
  if (!analysis) return;
  editor.show(analysis);
  panels.needDevices(analysis.usesDevices);
}

async function listWords(): Promise<void> {
  editor.words = checker.ask("words", { dialect: program().dialect });
  panels.showWords(await editor.words);
}

function showProgress(next: Progress): void {
  runButton.textContent = run?.isPaused ? "Continue" : "Run";
  // Saying it again would wipe out other messages.
  if (next.is === "running" && progress.is === "running") return;
  progress = next;
  // A question does not take the keys of someone who has gone back to writing.
  if (progress.is === "asking") terminal.ask(isRunCurrent || !editorPanel.contains(document.activeElement));
  else terminal.stopAsking();
  if (!run || run.isOver) terminal.dropAnswer();
  tellOf(progress);
  editor.pointAt(isRunCurrent && "place" in progress ? progress.place : null);
  if (progress.is === "failed" && isRunCurrent) editor.showFailure(progress.error);
}

const stage: Stage = {
  switches: panels.switches,
  showVariables: panels.showVariables,
  showProgress,
  show({ output, picture, leds }) {
    if (output) terminal.print(output);
    if (picture) panels.draw(picture);
    panels.showLeds(leds);
  },
};

function start(isStepping: boolean): void {
  clearStage();
  editor.closeCompletion();
  editor.showFailure();
  isRunCurrent = true;
  run = new Run(program(), isStepping, stage);
  showProgress({ is: "running" });
  tellOf(progress);
}

runButton.onclick = () => {
  attendTo("watching");
  if (run?.isPaused) run.proceed();
  else start(false);
};

element("step", HTMLButtonElement).onclick = () => {
  attendTo("watching");
  if (run && !run.isOver) run.step();
  else start(true);
};

element("stop", HTMLButtonElement).onclick = () => run?.stop();

element("format", HTMLButtonElement).onclick = async () => {
  const before = program();
  const formatted = await checker.ask("format", { program: before });
  if (!isSame(before, program())) return;
  if (formatted === null) tell("Mend the mistakes first.", true);
  else editor.reformat(formatted);
};

element("link", HTMLButtonElement).onclick = async () => {
  const link = library.link();
  if (link !== location.href) return tell("This program is too long for a link. Download it instead.", true);
  try {
    await navigator.clipboard.writeText(link);
    tell("A link to this program is copied.");
  } catch {
    tell("The address of this page now holds the program.");
  }
};

element("download", HTMLButtonElement).onclick = () => {
  const name =
    titleOf(editor.text)
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join("-") ?? "program";
  // The command reads a file as classic unless it says otherwise.
  const lead = dialects.value === "modern" && !/^[\s\d]*option\s+modern\b/im.test(editor.text) ? "option modern\n" : "";
  const href = URL.createObjectURL(new Blob([lead, editor.text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.bas` }).click();
};

deleteButton.onclick = () => {
  if (confirm(`Delete the draft “${titleOf(editor.text)}” for good?`)) library.deleteDraft();
};

dialects.onchange = () => {
  editor.invalidate();
  changed("");
  void listWords();
};

// A click, and not its start, so that the text does not move under the finger.
for (const use of ["click", "input"]) editorPanel.addEventListener(use, () => attendTo("editing"));
element("answer", HTMLElement).onfocus = () => attendTo("watching");

addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runButton.click();
});

library.start();
