// What the page, its worker and the interpreter say to each other. interpreter/src has the other side.

export const DIALECTS = ["modern", "classic", "tiny", "pahl"] as const;
export type Dialect = (typeof DIALECTS)[number];

export function isDialect(name: unknown): name is Dialect {
  return DIALECTS.some((dialect) => dialect === name);
}

export interface Program {
  dialect: Dialect;
  text: string;
}

export function isSame(first: Program, second: Program): boolean {
  return first.dialect === second.dialect && first.text === second.text;
}

/** Lines and columns count from 1, and columns count characters. */
export interface Place {
  line: number;
  column: number;
  endColumn?: number | null;
}

export interface Finding {
  severity: "error" | "warning";
  message: string;
  place: Place | null;
}

export interface Analysis {
  colours: [from: number, to: number, name: string][];
  findings: Finding[];
  names: string[];
  /** Whether it has a word for the screen, the LEDs or the switches. */
  usesDevices: boolean;
}

export interface Word {
  name: string;
  signature: string;
  doc: string;
  isOfHost: boolean;
}

export type State = { is: "running" | "asking" | "ended" } | { is: "sleeping"; millis: number };

export interface Inputs {
  millis: number;
  switches: boolean[];
  line?: string;
}

export interface Report {
  state: State;
  output: string;
  leds: boolean[];
  hasDrawn: boolean;
  place: Place | null;
  error: Finding | null;
}

export interface Variable {
  name: string;
  value: string;
  isLocal: boolean;
}

/** How far a run goes: to the start of a statement, through one, or on for a moment. */
export type Stride = "none" | "statement" | "moment";

/** Each request that both the interpreter and the worker answer, and its answer. */
interface Shared {
  check: [{ program: Program }, Analysis];
  format: [{ program: Program }, string | null];
  words: [{ dialect: Dialect }, Word[]];
  start: [{ program: Program; seed: number }, State];
  variables: [object, Variable[] | null];
}

export interface OfInterpreter extends Shared {
  resume: [{ fuel: number; inputs: Inputs }, State];
  report: [object, Report];
}

export interface OfWorker extends Shared {
  advance: [{ stride: Stride; inputs: Inputs }, Report & { picture?: Uint8ClampedArray<ArrayBuffer> }];
}

export type WorkerRequest = { [Type in keyof OfWorker]: { type: Type } & OfWorker[Type][0] }[keyof OfWorker];
