/** Warm processes that run one task each at a time. Whatever befalls one, its task gets a reply. */
import { LONGEST_WAIT, type WorkerEvents } from "../host/host.js";
import { nodeHost } from "../host/node/host.js";
import { BoundedProcess } from "../host/node/process.js";
import { DEFAULT_TIMEOUT_SECONDS, defaultMegabytes } from "../jobs/context.js";
import { rounded } from "../report/results.js";
import { noVerdict, type Reply, type Task } from "./task.js";

/** A process that is this far past its task's timeout has hung. */
const GRACE_MILLISECONDS = 3000;

/**
 * Runners keep every core busy, and V8's compiler would take almost half of their time. So it gets
 * one thread, and in Node 20, which has the flag, it waits until code is seven times as hot.
 */
const RUNNER_FLAGS = [
  "--v8-pool-size=1",
  ...(process.version.startsWith("v20.") ? ["--interrupt-budget=500000"] : []),
];

const STOPPED = "it was stopped";

export interface Request {
  readonly task: Task;
  readonly megabytes: number;
  readonly wantsCertificate: boolean;
  /** A reply from elsewhere, to be checked in place of a search. */
  readonly claim?: Reply;
}

class Runner {
  private readonly process: BoundedProcess;
  private current?: { readonly start: number; readonly settle: (reply: Reply) => void };

  constructor(readonly megabytes: number) {
    const events: WorkerEvents = {
      onMessage: (reply) => this.current?.settle(reply as Reply),
      onDeath: (cause) => {
        if (cause === "out of memory") this.giveUp("unknown", cause);
        else this.giveUp("fault", cause.message);
      },
    };
    this.process = new BoundedProcess("runner.cjs", megabytes, events, RUNNER_FLAGS);
  }

  get isAlive(): boolean {
    return this.process.isAlive;
  }

  get ended(): Promise<unknown> {
    return this.process.ended;
  }

  async run(request: Request): Promise<Reply> {
    const { timeout = DEFAULT_TIMEOUT_SECONDS } = request.task.settings;
    const patience = Math.min(LONGEST_WAIT, timeout * 1000 + GRACE_MILLISECONDS);
    const watchdog = setTimeout(
      () => this.giveUp("unknown", `no answer in ${timeout} s`),
      patience,
    );

    const reply = await new Promise<Reply>((settle) => {
      this.current = { start: performance.now(), settle };
      this.process.post(request);
    });
    clearTimeout(watchdog);
    this.current = undefined;
    return reply;
  }

  /** Ends the process, and gives its task, if it has one, this in place of a verdict. */
  giveUp(verdict: "unknown" | "fault", reason: string): void {
    this.process.kill();
    if (!this.current) return;
    const seconds = rounded((performance.now() - this.current.start) / 1000);
    this.current.settle(noVerdict(verdict, reason, seconds));
  }
}

export class Pool {
  isClosed: boolean = false;
  private readonly idle: Runner[] = [];
  /** Idle, busy, or killed and not yet gone. */
  private readonly existing: Set<Runner> = new Set();

  /** The caller keeps to `size` tasks at a time, and the default memory is shared among those. */
  constructor(readonly size: number) {}

  /** Once the pool is closed, a reply says nothing of its task. */
  async run(task: Task, wantsCertificate: boolean, claim?: Reply): Promise<Reply> {
    if (this.isClosed) return noVerdict("fault", STOPPED);
    const megabytes = task.settings.memory ?? defaultMegabytes(nodeHost, this.size);
    const runner = this.runnerWith(megabytes);

    const reply = await runner.run({ task, megabytes, wantsCertificate, claim });
    this.idle.push(runner);
    return reply;
  }

  /** The pool is closed at once, and the promise says when its processes have gone. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const runner of this.existing) runner.giveUp("fault", STOPPED);
    await Promise.all(Array.from(this.existing, ({ ended }) => ended));
  }

  private runnerWith(megabytes: number): Runner {
    const warm = this.idle.pop();
    if (warm?.isAlive && warm.megabytes === megabytes) return warm;
    warm?.giveUp("fault", STOPPED);

    const runner = new Runner(megabytes);
    this.existing.add(runner);
    void runner.ended.then(() => this.existing.delete(runner));
    return runner;
  }
}
