// One run of a program, from the page's side: it asks the worker for a little at a time, and shows what has happened.

import { Interpreter } from "./interpreter";
import type { Finding, OfWorker, Place, Program, Stride, Variable } from "./protocol";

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
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export class Run {
  static readonly #interpreter = new Interpreter();
  static #last: Promise<void> = Promise.resolve();

  readonly #stage: Stage;
  readonly #started = performance.now();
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
  #wait(millis?: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = millis === undefined ? undefined : setTimeout(resolve, Math.min(millis, LONGEST_TIMEOUT));
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  async #drive(program: Program): Promise<Progress> {
    const interpreter = Run.#interpreter;
    await interpreter.ask("start", { program, seed: (Math.random() * 2 ** 32) >>> 0 });
    let watched = 0;
    for (;;) {
      const stride = this.#wish === "stop" ? "none" : this.#wish;
      if (stride === "statement") this.#wish = "none";
      const inputs = {
        millis: (performance.now() - this.#started) >>> 0,
        switches: this.#stage.switches(),
        line: this.#line,
      };
      this.#line = undefined;
      const report = await interpreter.ask("advance", { stride, inputs });
      const { state, place, error } = report;
      const isOnItsWay = this.#wish === "moment" && (state.is === "running" || state.is === "sleeping");
      const isDue = !isOnItsWay || performance.now() - watched > WATCH_EVERY;
      const variables = isDue ? await interpreter.ask("variables", {}) : null;
      if (this.#isAbandoned) return { is: "stopped", place };
      this.#stage.show(report);
      if (variables) {
        this.#stage.showVariables(variables);
        watched = performance.now();
      }

      if (state.is === "ended") return error ? { is: "failed", error } : { is: "finished" };
      if (this.#wish === "stop") return { is: "stopped", place };
      if (state.is === "asking") {
        this.#stage.showProgress({ is: "asking" });
        if (this.#line === undefined) await this.#wait();
      } else if (this.#wish === "moment") {
        this.#stage.showProgress({ is: "running" });
        // What has been printed or drawn takes the page a while to show.
        if (state.is === "sleeping") await this.#wait(state.millis);
        else if (report.output || report.picture) await this.#wait(16);
      } else if (this.#wish === "none" && variables) {
        this.#stage.showProgress({ is: "paused", place });
        await this.#wait();
      }
    }
  }
}
