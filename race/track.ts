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

export interface Stage {
  readonly job: Job;
  /** The share of the budget at which the lane goes on to its next stage, if this one has not ended by then. */
  readonly until?: number;
}

/** Each engine has a lane, which is one thread's worth of work. A later stage may lend the lane to the other engine. */
export type Lanes = Readonly<Record<EngineName, readonly Stage[]>>;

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
  /** By lane, the stage that is running or next. A lane that is done has no entry. */
  private readonly stages: Map<EngineName, readonly Stage[]> = new Map();
  private readonly stopping: Promise<void>[] = [];
  private readonly timers: NodeJS.Timeout[] = [];
  private settle?: (result: Finish | { readonly error: unknown }) => void;

  /** Threads boot while the caller reads the input: the first engine's, and if `together` the other's too. The caller must `close` the track. */
  constructor(private readonly budget: Budget, private readonly options: TrackOptions, private readonly together: boolean = false) {
    options.signal?.throwIfAborted();
    this.engines = options.engine === "finder" || options.engine === "prover" ? [options.engine] : ["prover", "finder"];
    for (const lane of together ? this.engines : this.engines.slice(0, 1)) this.threadOf(lane);
  }

  async close(): Promise<void> {
    for (const lane of this.engines) this.stopThread(lane);
    await Promise.all(this.stopping);
  }

  progress(): Progress {
    return { seconds: this.budget.elapsedSeconds(), ...this.statuses };
  }

  async run(lanes: Lanes, referee: Referee): Promise<Finish> {
    const { signal, onProgress } = this.options;
    const abort = this.guarded(() => { signal?.throwIfAborted(); });
    const result = await new Promise<Finish | { readonly error: unknown }>((resolve) => {
      this.settle = resolve;
      signal?.addEventListener("abort", abort);
      abort();
      for (const lane of this.engines) this.stages.set(lane, lanes[lane]);
      this.engines.forEach((lane, order) => {
        const start = (): void => { this.start(lane, referee); };
        if (order === 0 || this.together) this.guarded(start)();
        else this.after(HEAD_START_MILLISECONDS, start);
      });
      this.after(this.budget.remainingMilliseconds(), () => { this.finish("timeout"); });
      if (onProgress) this.timers.push(setInterval(this.guarded(() => { onProgress(this.progress()); }), PROGRESS_MILLISECONDS));
    });
    for (const timer of this.timers) clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    if ("error" in result) throw result.error;
    return result;
  }

  /** The action does nothing once the race is over, and an error in it ends the race. */
  private guarded(action: () => void): () => void {
    return () => {
      try {
        if (this.settle) action();
      } catch (error) {
        this.settle?.({ error });
        this.settle = undefined;
      }
    };
  }

  private after(milliseconds: number, action: () => void): void {
    this.timers.push(setTimeout(this.guarded(action), Math.min(milliseconds, this.budget.remainingMilliseconds())));
  }

  private finish(cause: Finish["cause"]): void {
    this.settle?.({ cause, ...this.progress() });
    this.settle = undefined;
  }

  private threadOf(lane: EngineName): EngineThread {
    const thread = this.threads.get(lane) ?? new EngineThread(this.budget.bytes / this.engines.length);
    this.threads.set(lane, thread);
    return thread;
  }

  private stopThread(lane: EngineName): void {
    const thread = this.threads.get(lane);
    if (thread) this.stopping.push(thread.stop());
    this.threads.delete(lane);
  }

  private start(lane: EngineName, referee: Referee): void {
    const stages = this.stages.get(lane);
    if (!stages) return;
    const [{ job, until }] = stages;
    if (until !== undefined) this.after((until * this.budget.seconds - this.budget.elapsedSeconds()) * 1000, () => { if (this.stages.get(lane) === stages) this.advance(lane, referee); });
    this.threadOf(lane).run(job, (message) => { this.guarded(() => { this.listen(lane, job.engine, message, referee); })(); });
  }

  private advance(lane: EngineName, referee: Referee): void {
    const rest = this.stages.get(lane)?.slice(1) ?? [];
    this.stopThread(lane);
    if (rest.length > 0) this.stages.set(lane, rest);
    else this.stages.delete(lane);
    this.start(lane, referee);
  }

  private listen(lane: EngineName, engine: EngineName, message: EngineMessage | Error, referee: Referee): void {
    if (message instanceof Error) throw message;
    if (message.kind === "status") {
      if (engine === lane) this.statuses[lane] = message.status;
      return;
    }
    if (message.kind === "ended") {
      if (engine === lane) this.statuses[lane] = { clauses: 0, ...this.statuses[lane], stopped: message.reason, exhausted: message.exhausted };
      this.advance(lane, referee);
    } else referee.judge(message, engine);
    const patience = referee.patience();
    for (const [other, [{ job }]] of this.stages) if (patience > 0 && !referee.needs(job.engine)) this.advance(other, referee);
    if (patience <= 0) this.finish("settled");
    else if (this.stages.size === 0) this.finish("exhausted");
    else if (patience < Infinity) this.after(patience, () => { this.finish("settled"); });
  }
}
