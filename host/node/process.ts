/** A process of our own with a bounded heap. If the heap fills, only that process ends. */
import { type ChildProcess, fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Worker, WorkerEvents } from "../host.js";
import { installed } from "./installation.js";

/** A signal to the whole group may reach the child first. Its owner is then about to end too. */
const SIGNAL_MILLISECONDS = 300;
const LAST_WORDS_LENGTH = 20_000;

/** A young generation has three spaces. Together they get a sixteenth of the heap, up to this. */
const LARGEST_SEMI_SPACE_MEGABYTES = 8;

export class BoundedProcess {
  isAlive: boolean = true;
  readonly ended: Promise<unknown>;
  private readonly child: ChildProcess;
  private lastWords: string = "";
  private isKilled: boolean = false;

  /** `bundle` is a file of `dist/`, and the `flags` are for Node. */
  constructor(
    bundle: string,
    megabytes: number,
    private readonly events: WorkerEvents,
    flags: readonly string[] = [],
  ) {
    const semiSpace = Math.min(LARGEST_SEMI_SPACE_MEGABYTES, Math.ceil(megabytes / 48));
    this.child = fork(fileURLToPath(installed(`dist/${bundle}`)), {
      execArgv: [
        `--max-old-space-size=${Math.ceil(megabytes)}`,
        `--max-semi-space-size=${semiSpace}`,
        ...flags,
      ],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.stderr?.on("data", (text: Buffer) => {
      this.lastWords = (this.lastWords + text.toString()).slice(-LAST_WORDS_LENGTH);
    });
    this.child.on("message", (message) => events.onMessage(message));
    this.child.on("error", ({ message }) => {
      this.mourn(new Error(`its process could not be run: ${message}`));
    });
    this.child.on("close", (status, signal) => this.onClose(status, signal));
    this.ended = new Promise((resolve) => this.child.on("close", resolve).on("error", resolve));
  }

  /** If the process is gone, its end is what gets reported. */
  post(message: object): void {
    this.child.send(message, () => undefined);
  }

  kill(): void {
    this.isAlive = false;
    this.isKilled = true;
    this.child.kill("SIGKILL");
  }

  private onClose(status: number | null, signal: NodeJS.Signals | null): void {
    this.isAlive = false;
    if (this.isKilled) return;

    const cause = /out of memory|allocation failed/i.test(this.lastWords)
      ? "out of memory"
      : new Error(`its process ended with ${signal ?? `status ${status ?? 0}`}`);
    const mayBeForAll = signal === "SIGINT" || signal === "SIGTERM";
    setTimeout(() => this.mourn(cause), mayBeForAll ? SIGNAL_MILLISECONDS : 0);
  }

  private mourn(cause: Error | "out of memory"): void {
    if (this.isKilled) return;
    this.kill();
    this.events.onDeath(cause);
  }
}

/**
 * A child that is busy does not notice that its parent has gone. So where a signal would end this
 * process, it ends the child first. The result undoes that.
 */
function takeAlong(endChild: () => void): () => void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"].filter((name) => !process.listenerCount(name));
  const release = (): void => {
    for (const signal of signals) process.off(signal, endBoth);
  };
  const endBoth = (signal: NodeJS.Signals): void => {
    release();
    endChild();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, endBoth);
  return release;
}

/** The process for one job. It starts in `entries/process.ts`. */
export function startProcess(bytes: number, events: WorkerEvents): Worker {
  // The handlers come first, since a signal just after the fork would leave the child behind.
  const release = takeAlong(() => child.kill());
  let child: BoundedProcess;
  try {
    child = new BoundedProcess("process.cjs", bytes / 2 ** 20, events);
  } catch (error) {
    release();
    throw error;
  }
  return {
    post: (message) => child.post(message),
    async terminate() {
      child.kill();
      await child.ended;
      release();
    },
  };
}
