import { Worker } from "node:worker_threads";
import type { EngineMessage, Job } from "./messages.js";

/** The same relative path leads to the bundle from `race/` and from `dist/`. */
const ENTRY = new URL("../dist/worker.cjs", import.meta.url);

/** A worker thread for one engine. It starts to boot at once, so that it is ready by the time there is a job. */
export class EngineThread {
  private readonly worker: Worker;
  private listener?: (message: EngineMessage | Error) => void;
  private failure?: EngineMessage | Error;

  constructor(private readonly bytes: number) {
    const megabytes = bytes / 2 ** 20;
    this.worker = new Worker(ENTRY, { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: Math.max(16, megabytes * 0.75), maxYoungGenerationSizeMb: Math.min(96, megabytes / 8) } });
    this.worker.on("message", (message: EngineMessage) => this.listener?.(message));
    this.worker.on("error", (error: Error & { code?: string }) => {
      this.failure = error.code === "ERR_WORKER_OUT_OF_MEMORY" ? { kind: "ended", reason: "it ran out of memory" } : error;
      this.listener?.(this.failure);
    });
  }

  /** An `Error` is a fault of the program. */
  run(job: Job, listener: (message: EngineMessage | Error) => void): void {
    this.listener = listener;
    if (this.failure) listener(this.failure);
    else this.worker.postMessage({ job, bytes: this.bytes });
  }

  /** Ending the thread is the only way to stop the SAT solver. */
  async stop(): Promise<void> {
    this.listener = undefined;
    await this.worker.terminate();
  }
}
