import bounce from "../examples/bounce.bas";
import chaser from "../examples/chaser.bas";
import counter from "../examples/counter.bas";
import guess from "../examples/guess.bas";
import squares from "../examples/squares.bas";
import tree from "../examples/tree.bas";
import waves from "../examples/waves.bas";
import type { Program } from "./protocol";

export const FIRST: Program = { dialect: "modern", text: tree };

export const EXAMPLES: Record<string, Program> = {
  "A tree": FIRST,
  "Guess the number": { dialect: "modern", text: guess },
  "A bouncing ball": { dialect: "modern", text: bounce },
  "Switches and LEDs": { dialect: "modern", text: counter },
  "A running light": { dialect: "classic", text: chaser },
  "Squares by adding": { dialect: "tiny", text: squares },
  "Two waves": { dialect: "pahl", text: waves },
};
