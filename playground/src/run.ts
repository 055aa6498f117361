// One run of a program, from the page's side: it asks the worker for a little at a time, and shows what has happened.

import { Interpreter } from "./interpreter";
import type { Finding, OfWorker, Place, Program, Report, Stride, Variable } from "./protocol";

export type Progress =
  | { is: "running" | "asking" | "finished" }
  | { is: "paused" | "stopped"; place: Place | null }
  | { is: "failed"; error: Finding };

/** What a run needs of the page. */
export interface Stage {
  switches(): boolean[];
  show(report: OfWorker["advance"][1]): void;
  showVariables(variables: Variable[]): void;
  showProgress(progress: Progress): void;
}

/** In milliseconds: how often the variables are shown during a run, and how long a worker may take to heed a stop. */
const WATCH_EVERY = 250;
const PATIENCE = 1000;
/** In milliseconds: what has been printed or drawn takes the page a while to show. */
const FRAME = 16;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export class Run {
  static readonly #interpreter = new Interpreter();
  static #last: Promise<void> = Promise.resolve();

  readonly #stage: Stage;
  /** When the script's clock was 0. */
  #started = performance.now();
  /** When the script may go on, as after a `wait`. */
  #due = 0;
  #wish: Stride | "stop";
  #isOver = false;
  #isAbandoned = false;
  #line?: string;
  /** Ends the current wait. */
  #wake = (): void => {};

  /** It starts when the one before it is over, since they share the worker. */
  constructor(program: Program, isStepping: boolean, stage: Stage) {
    this.#stage = stage;
    this.#wish = isStepping ? "none" : "moment";
    const fail = (error: Error): Progress =>
      this.#wish === "stop"
        ? { is: "stopped", place: null }
        : {
            is: "failed",
            error: { severity: "error", message: `the interpreter has failed: ${error.message}`, place: null },
          };
    Run.#last = Run.#last
      .then(() => this.#drive(program))
      .catch(fail)
      .then((ending) => {
        this.#isOver = true;
        if (!this.#isAbandoned) stage.showProgress(ending);
      });
  }

  get isOver(): boolean {
    return this.#isOver || this.#wish === "stop";
  }

  get isPaused(): boolean {
    return !this.isOver && this.#wish !== "moment";
  }

  proceed(): void {
    this.#tell("moment");
  }

  /** While it runs, this pauses it. */
  step(): void {
    this.#tell(this.isPaused ? "statement" : "none");
  }

  stop(): void {
    this.#tell("stop");
    setTimeout(() => this.#isOver || Run.#interpreter.discard("stopped"), PATIENCE);
  }

  /** Stops it, and shows nothing more of it. */
  abandon(): void {
    this.#isAbandoned = true;
    this.stop();
  }

  answer(line: string): void {
    this.#line = line;
    this.#wake();
  }

  #tell(wish: Stride | "stop"): void {
    if (this.#wish !== "stop") this.#wish = wish;
    this.#wake();
  }

  /** Until the user does something, or the time is over. */
  #wait(progress: Progress, millis?: number): Promise<void> {
    this.#stage.showProgress(progress);
    return new Promise((resolve) => {
      const timer =
        millis === undefined ? undefined : setTimeout(resolve, Math.min(Math.ceil(millis), LONGEST_TIMEOUT));
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async #drive(program: Program): Promise<Progress> {
    await Run.#interpreter.ask("start", { program, seed: (Math.random() * 2 ** 32) >>> 0 });
    let report = await this.#advance("none");
    let watched = 0;
    for (;;) {
      const { state, place, error } = report;
      const isOnItsWay = this.#wish === "moment" && (state.is === "running" || state.is === "sleeping");
      if (!isOnItsWay || this.#due - watched > WATCH_EVERY) {
        const variables = await Run.#interpreter.ask("variables", {});
        if (variables && !this.#isAbandoned) this.#stage.showVariables(variables);
        watched = performance.now();
      }

      if (state.is === "ended") return error ? { is: "failed", error } : { is: "finished" };
      if (this.#wish === "stop") return { is: "stopped", place };
      const rest = Math.max(this.#due - performance.now(), 0);
      if (state.is === "asking") {
        if (this.#line === undefined) await this.#wait({ is: "asking" });
        else report = await this.#advance(this.#wish);
      } else if (this.#wish === "none") {
        await this.#wait({ is: "paused", place });
      } else if (this.#wish === "statement") {
        // A step does not sit out a `wait`, but the script's clock shows that it has.
        if (state.is === "sleeping") this.#started -= rest;
        report = await this.#advance("statement");
      } else if (rest > 0) {
        await this.#wait({ is: "running" }, rest);
      } else {
        this.#stage.showProgress({ is: "running" });
        report = await this.#advance("moment");
      }
    }
  }

  async #advance(stride: Stride): Promise<Report> {
    if (stride === "statement") this.#wish = "none";
    const millis = (performance.now() - this.#started) >>> 0;
    const inputs = { millis, switches: this.#stage.switches(), line: this.#line };
    this.#line = undefined;
    const report = await Run.#interpreter.ask("advance", { stride, inputs });
    const pace = report.output || report.picture ? FRAME : 0;
    this.#due = performance.now() + (report.state.is === "sleeping" ? Math.max(report.state.millis, 1) : pace);
    if (!this.#isAbandoned) this.#stage.show(report);
    return report;
  }
}
