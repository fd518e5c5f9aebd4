/** Runs the engines side by side, within a budget, and hands their answers to a referee. */
import type { Budget } from "./budget.js";
import type { Answer, EngineMessage, Job } from "./messages.js";
import type { EngineName, EngineStatus, Progress } from "./progress.js";
import { EngineThread } from "./thread.js";

/** Most small systems are settled within this time, and then the finder's thread need not boot at all. */
const HEAD_START_MILLISECONDS = 60;
const PROGRESS_MILLISECONDS = 200;

export interface TrackOptions {
  readonly engine?: EngineName | "race";
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Referee {
  /** May throw, which ends the race with that error. */
  judge(answer: Answer, engine: EngineName): void;
  /** How many more milliseconds the race is worth: 0 once all is settled, and Infinity while a verdict is missing. */
  patience(): number;
  needs(engine: EngineName): boolean;
}

export interface Finish extends Progress {
  readonly cause: "settled" | "timeout" | "exhausted";
}

export class Track {
  private readonly engines: readonly EngineName[];
  private readonly threads: Map<EngineName, EngineThread> = new Map();
  private readonly statuses: Partial<Record<EngineName, EngineStatus>> = {};
  private readonly stopping: Promise<void>[] = [];

  /** The first engine's thread boots while the caller reads the input. The caller must `close` the track. */
  constructor(private readonly budget: Budget, private readonly options: TrackOptions) {
    options.signal?.throwIfAborted();
    this.engines = options.engine === "finder" || options.engine === "prover" ? [options.engine] : ["prover", "finder"];
    this.threadOf(this.engines[0]);
  }

  private threadOf(engine: EngineName): EngineThread {
    const thread = this.threads.get(engine) ?? new EngineThread(this.budget.bytes / this.engines.length);
    this.threads.set(engine, thread);
    return thread;
  }

  private retire(engine: EngineName, reason: string): void {
    this.statuses[engine] = { clauses: 0, stopped: reason, ...this.statuses[engine] };
    const thread = this.threads.get(engine);
    if (thread) this.stopping.push(thread.stop());
    this.threads.delete(engine);
  }

  async close(): Promise<void> {
    for (const engine of this.engines) this.retire(engine, "the race is over");
    await Promise.all(this.stopping);
  }

  progress(): Progress {
    return { seconds: this.budget.elapsedSeconds(), ...this.statuses };
  }

  async run(job: Omit<Job, "engine" | "bytes">, referee: Referee): Promise<Finish> {
    const { signal, onProgress } = this.options;
    const timers: NodeJS.Timeout[] = [];
    let abort = (): void => undefined;
    let over = false;
    try {
      return await new Promise<Finish>((resolve, reject: (reason: unknown) => void) => {
        const finish = (cause: Finish["cause"]): void => {
          over = true;
          resolve({ cause, ...this.progress() });
        };
        const guarded = (action: () => void): void => {
          try {
            if (!over) action();
          } catch (error) {
            over = true;
            reject(error);
          }
        };
        const listen = (engine: EngineName, message: EngineMessage | Error): void => {
          if (message instanceof Error) throw message;
          if (message.kind === "status") this.statuses[engine] = message.status;
          else if (message.kind === "ended") this.retire(engine, message.reason);
          else referee.judge(message, engine);
          for (const other of this.engines) if (!referee.needs(other) && referee.patience() > 0) this.retire(other, "it is no longer needed");
          const patience = referee.patience();
          if (patience <= 0) finish("settled");
          else if (this.engines.every((other) => this.statuses[other]?.stopped)) finish("exhausted");
          else if (patience < Infinity && message.kind !== "status") timers.push(setTimeout(finish, patience, "settled"));
        };
        const start = (engine: EngineName): void => {
          if (this.statuses[engine]?.stopped) return;
          const thread = this.threadOf(engine);
          thread.run({ ...job, engine, bytes: thread.bytes }, (message) => { guarded(() => { listen(engine, message); }); });
        };
        abort = (): void => { guarded(() => { signal?.throwIfAborted(); }); };
        signal?.addEventListener("abort", abort);
        signal?.throwIfAborted();
        const [first, ...later] = this.engines;
        start(first);
        for (const engine of later) timers.push(setTimeout(guarded, HEAD_START_MILLISECONDS, () => { start(engine); }));
        timers.push(setTimeout(finish, this.budget.remainingMilliseconds(), "timeout"));
        if (onProgress) timers.push(setInterval(guarded, PROGRESS_MILLISECONDS, () => { onProgress(this.progress()); }));
      });
    } finally {
      for (const timer of timers) clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }
}
