// What a run shows. Whatever comes from a script goes in as text, never as markup.

import type { Variable, Word } from "./protocol";

/** Of the output, the page keeps the end. */
const MOST_CHARACTERS = 30_000;
const MOST_LINES = 1000;
/** pahl's `cls`, and tiny's `CLEAR`. */
const CLEARING = ["\f", "\x1b[2J\x1b[H"];

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

export function make(tag: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

export function clear(): void {
  element("output", HTMLElement).textContent = "";
  element("screen", HTMLCanvasElement).getContext("2d")?.reset();
  showLeds([]);
  showVariables([]);
}

export function print(text: string): void {
  const output = element("output", HTMLElement);
  const isAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 30;
  const sinceClearing = CLEARING.reduce((all, mark) => all.split(mark).at(-1) ?? "", output.textContent + text);
  output.textContent = sinceClearing.slice(-MOST_CHARACTERS).split("\n").slice(-MOST_LINES).join("\n");
  if (isAtEnd) output.scrollTop = output.scrollHeight;
}

export function draw(picture: Uint8ClampedArray<ArrayBuffer>): void {
  const screen = element("screen", HTMLCanvasElement);
  screen.getContext("2d")?.putImageData(new ImageData(picture, screen.width), 0, 0);
}

export function showLeds(levels: boolean[]): void {
  for (const [number, led] of [...element("leds", HTMLElement).children].entries()) {
    led.classList.toggle("is-on", levels[number] === true);
    led.ariaLabel = `LED ${number} is ${levels[number] ? "on" : "off"}`;
  }
}

export function switches(): boolean[] {
  return [...element("switches", HTMLElement).querySelectorAll("input")].map(({ checked }) => checked);
}

export function showVariables(variables: Variable[]): void {
  const row = ({ name, value, isLocal }: Variable): HTMLElement =>
    make("tr", make("th", name, ...(isLocal ? [make("small", " local")] : [])), make("td", value));
  element("variables", HTMLElement).replaceChildren(...variables.map(row));
}

/** The playground's own come first. */
export function showWords(words: Word[]): void {
  const sorted = words.toSorted((first, second) => Number(second.isOfHost) - Number(first.isOfHost));
  const entry = ({ signature, doc, isOfHost }: Word): HTMLElement[] => {
    const term = make("dt", signature);
    term.className = isOfHost ? "is-host" : "is-keyword";
    return [term, make("dd", ...doc.split("`").map((part, index) => (index % 2 ? make("code", part) : part)))];
  };
  element("words", HTMLElement).replaceChildren(...sorted.flatMap(entry));
}
