// The page's hold on its worker.

import type { OfWorker } from "./protocol";

const SCRIPT = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

/** A worker that has failed, as for want of memory, is replaced at the next request. */
export class Interpreter {
  #worker?: Worker;
  /** The answers come in the order of the requests. */
  #waiting: { resolve(answer: unknown): void; reject(error: Error): void }[] = [];

  ask<Type extends keyof OfWorker>(type: Type, request: OfWorker[Type][0]): Promise<OfWorker[Type][1]> {
    this.#worker ??= this.#start();
    this.#worker.postMessage({ ...request, type });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** Ends whatever it is doing. */
  discard(why: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(new Error(why));
  }

  #start(): Worker {
    const worker = new Worker(SCRIPT);
    worker.onmessage = ({ data }: MessageEvent<unknown>) =>
      worker === this.#worker && this.#waiting.shift()?.resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.discard(event.message);
    };
    return worker;
  }
}
