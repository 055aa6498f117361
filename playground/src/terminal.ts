// What a script prints, and the field for its questions. Whatever comes from a script goes in as text, never as markup.

import { element } from "./dom";

/** Of the output, the page keeps the end. */
const MOST_CHARACTERS = 30_000;
const MOST_LINES = 1000;
/** pahl's `cls`, and tiny's `CLEAR`. */
const CLEARING = ["\f", "\x1b[2J\x1b[H"];
/** In pixels: scroll positions are rounded. */
const SLACK = 2;

export class Terminal {
  readonly #output = element("output", HTMLElement);
  readonly #question = element("question", HTMLFormElement);
  readonly #answer = element("answer", HTMLInputElement);
  /** Where the output was last scrolled to its end, unless it has grown since. */
  #end = 0;

  constructor(onAnswer: (line: string) => void) {
    this.#question.onsubmit = (event) => {
      event.preventDefault();
      onAnswer(this.#answer.value);
      this.#answer.value = "";
      this.#answer.focus();
      this.#scrollToEnd();
    };
    new ResizeObserver(() => this.#isFollowing && this.#scrollToEnd()).observe(this.#output);
  }

  clear(): void {
    this.#output.textContent = "";
    this.#scrollToEnd();
    this.dropAnswer();
  }

  print(text: string): void {
    const isFollowing = this.#isFollowing;
    const sinceClearing = CLEARING.reduce((all, mark) => all.split(mark).at(-1) ?? "", this.#output.textContent + text);
    this.#output.textContent = sinceClearing.slice(-MOST_CHARACTERS).split("\n").slice(-MOST_LINES).join("\n");
    if (isFollowing) this.#scrollToEnd();
    else this.#end = Number.POSITIVE_INFINITY;
  }

  ask(mayTakeFocus: boolean): void {
    if (!this.#question.hidden) return;
    this.#question.hidden = false;
    this.#scrollToEnd();
    if (mayTakeFocus) this.#answer.focus();
  }

  stopAsking(): void {
    if (this.#question.contains(document.activeElement)) this.#output.focus({ preventScroll: true });
    this.#question.hidden = true;
  }

  /** What was typed for one run is no answer to the next. */
  dropAnswer(): void {
    this.#answer.value = "";
  }

  /** Unless the user has scrolled up to read. The end also leaves the sight when the output shrinks. */
  get #isFollowing(): boolean {
    const { scrollTop, scrollHeight, clientHeight } = this.#output;
    return scrollTop + SLACK >= Math.min(this.#end, scrollHeight - clientHeight);
  }

  #scrollToEnd(): void {
    this.#output.scrollTop = this.#output.scrollHeight;
    this.#end = this.#output.scrollTop;
  }
}
