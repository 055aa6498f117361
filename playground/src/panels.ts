// The screen, the LEDs, the switches, the variables and the words. Whatever comes from a script goes in as text, never as markup.

import { element, make } from "./dom";
import type { Variable, Word } from "./protocol";

export function clear(): void {
  element("screen", HTMLCanvasElement).getContext("2d")?.reset();
  showLeds([]);
  showVariables([]);
}

/** A small window has room for the screen, the LEDs and the switches only while the program uses them. */
export function needDevices(areNeeded: boolean): void {
  document.body.classList.toggle("needs-devices", areNeeded);
}

export function draw(picture: Uint8ClampedArray<ArrayBuffer>): void {
  needDevices(true);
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
