// Runs the interpreter. It does only what the page asks for, so a script can never get ahead of the page.

import type { OfInterpreter, OfWorker, WorkerRequest } from "./protocol";

/** In milliseconds. */
const MOMENT = 10;
const MOST_FUEL = 1_000_000;

interface Exports {
  memory: WebAssembly.Memory;
  start(): void;
  buffer(length: number): number;
  answer(): number;
  picture(): number;
}

const code = Uint8Array.from(atob(INTERPRETER_BASE64), (byte) => byte.charCodeAt(0));
const wasm = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as unknown as Exports;
wasm.start();

function buffer(length: number): Uint8Array {
  // This may grow the memory, which replaces its buffer.
  const address = wasm.buffer(length);
  return new Uint8Array(wasm.memory.buffer, address, length);
}

function ask<Type extends keyof OfInterpreter>(type: Type, request: OfInterpreter[Type][0]): OfInterpreter[Type][1] {
  const wellFormed = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);
  const bytes = new TextEncoder().encode(JSON.stringify({ ...request, type }, wellFormed));
  buffer(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(buffer(wasm.answer())));
}

function advance({ stride, inputs }: OfWorker["advance"][0]): OfWorker["advance"][1] {
  const start = performance.now();
  // An answer finishes its `input`, and that is the step.
  let fuel = stride === "none" || inputs.line !== undefined ? 0 : 1;
  let state = ask("resume", { fuel, inputs });
  // A unit of fuel may be an addition or a filled circle, so the portions start small.
  while (stride === "moment" && state.is === "running" && performance.now() - start < MOMENT) {
    fuel = Math.min(2 * fuel + 1, MOST_FUEL);
    const millis = inputs.millis + Math.floor(performance.now() - start);
    state = ask("resume", { fuel, inputs: { switches: inputs.switches, millis: millis >>> 0 } });
  }
  const report = ask("report", {});
  return report.hasDrawn ? { ...report, picture: new Uint8ClampedArray(buffer(wasm.picture())) } : report;
}

self.onmessage = ({ data }: MessageEvent<WorkerRequest>) => {
  postMessage(data.type === "advance" ? advance(data) : ask(data.type, data));
};
