/** One run of the engines side by side, within a budget, with a referee for their answers. */
import type { Cancel, Clock } from "../host/host.js";
import type { EngineName, EngineStatus, Finish, Progress } from "../logic/progress.js";
import type { Budget } from "./budget.js";
import { type Answer, type Ending, type EngineMessage, instanceOf, type Task } from "./messages.js";
import type { EngineThread } from "./thread.js";

/** Most small systems are settled within this time, and then the second thread need not boot. */
const HEAD_START_MILLISECONDS = 60;
const LONGEST_BOOT_MILLISECONDS = 1000;
const PROGRESS_MILLISECONDS = 200;

export interface Stage {
  /** Without one, the lane rests, until its time is up or the other lane ends a task. */
  readonly task?: Task;
  /** After this long, the lane goes on to its next stage at the latest. */
  readonly seconds?: number;
}

/**
 * What one thread does, in order. A stage is made only when its turn has come, and the lane is told
 * whether the one before was cut short by its `seconds`.
 */
export type Lane = Iterable<Stage, unknown, boolean>;

export interface Referee {
  /** May throw, which ends the heat with that error. */
  judge(answer: Answer, engine: EngineName, task: Task): void;
  /**
   * How many more milliseconds the heat is worth: 0 once all is settled, and Infinity while a
   * verdict is missing.
   */
  patience(): number;
  needs(task: Task): boolean;
  /** A little of what it can do ahead of a final answer. True if there is more of that already. */
  work?(): boolean;
  /** No more answers will come for the task. */
  forget?(task: Task): void;
}

/** How a caller watches a race, and stops it. */
export interface Spectator {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The threads that a heat runs on, by lane. */
export interface Venue {
  readonly clock: Clock;
  threadOf(lane: EngineName): EngineThread;
  callOff(lane: EngineName): void;
}

type Result = Finish | { readonly error: unknown };

export class Heat {
  private readonly statuses: Partial<Record<EngineName, EngineStatus>> = {};
  /** The stages to come. A finished lane is removed. */
  private readonly lanes: Map<EngineName, Iterator<Stage, unknown, boolean>>;
  private readonly running: Map<EngineName, Stage> = new Map();
  private readonly timers: Cancel[] = [];
  private isWorkDue: boolean = false;
  /** Undefined once the heat is over. */
  private resolve?: (result: Result) => void;

  constructor(
    private readonly venue: Venue,
    lanes: Iterable<readonly [EngineName, Lane]>,
    private readonly referee: Referee,
    private readonly budget: Budget,
  ) {
    this.lanes = new Map(Array.from(lanes, ([name, lane]) => [name, lane[Symbol.iterator]()]));
  }

  /** Unless they start `together`, the first lane has a head start. */
  async run({ signal, onProgress }: Spectator, together: boolean): Promise<Finish> {
    const lanes = [...this.lanes.keys()];
    const over = new Promise<Result>((resolve) => (this.resolve = resolve));
    const heedSignal = (): void => this.attempt(() => signal?.throwIfAborted());
    signal?.addEventListener("abort", heedSignal);
    heedSignal();

    for (const [order, lane] of lanes.entries()) {
      if (order === 0 || together) this.attempt(() => this.advance(lane));
      else this.after(HEAD_START_MILLISECONDS, () => this.advance(lane));
    }
    this.after(this.budget.remainingMilliseconds(), () => this.finish("timeout"));
    if (onProgress) this.every(PROGRESS_MILLISECONDS, () => onProgress(this.progress()));
    const result = await over;

    for (const cancel of this.timers) cancel();
    for (const lane of lanes) this.venue.callOff(lane);
    signal?.removeEventListener("abort", heedSignal);
    if ("error" in result) throw result.error;
    return result;
  }

  /** Ends the lane's stage, and starts the next one that is needed. */
  private advance(lane: EngineName, wasCutShort: boolean = false): void {
    const ended = this.running.get(lane)?.task;
    if (ended) this.referee.forget?.(ended);
    if (this.running.delete(lane)) this.venue.callOff(lane);
    const stages = this.lanes.get(lane);
    if (!stages) return;

    let next = stages.next(wasCutShort);
    while (!next.done && !this.isNeeded(next.value)) next = stages.next(false);
    if (!next.done) return this.start(lane, next.value);

    this.lanes.delete(lane);
    if (this.lanes.size > 0) return;
    this.finish(this.budget.remainingMilliseconds() > 0 ? "exhausted" : "timeout");
  }

  private isNeeded({ task }: Stage): boolean {
    return !task || this.referee.needs(task);
  }

  /** A stage's time counts from the first word of its thread, which may have to boot. */
  private start(lane: EngineName, stage: Stage): void {
    const { task, seconds = Infinity } = stage;
    const cutShortAfter = (milliseconds: number): void => {
      if (milliseconds >= this.budget.remainingMilliseconds()) return;
      this.after(milliseconds, () => {
        if (this.running.get(lane) === stage) this.advance(lane, true);
      });
    };
    this.running.set(lane, stage);
    if (!task) return cutShortAfter(seconds * 1000);

    cutShortAfter(seconds * 1000 + LONGEST_BOOT_MILLISECONDS);
    let hasSpoken = false;
    this.venue.threadOf(lane).run(task, (message) => {
      this.attempt(() => {
        if (!hasSpoken) cutShortAfter(seconds * 1000);
        hasSpoken = true;
        this.listen(lane, task, message);
      });
    });
  }

  /** An engine's status is that of its own lane, and not of a lane that is lent to it. */
  private listen(lane: EngineName, task: Task, message: EngineMessage | Error): void {
    if (message instanceof Error) throw message;
    const isOwn = task.engine === lane;
    if (message.kind === "status") {
      if (isOwn) this.noteStatus(lane, task, message.status);
      return;
    }

    if (message.kind !== "ended") this.referee.judge(message, task.engine, task);
    else if (isOwn) this.noteEnding(lane, message);
    if (message.kind === "instalment") this.workSoon();
    else this.takeStock(message.kind === "ended" ? lane : undefined);
  }

  /** The referee works between messages, so that an answer never waits behind a long list. */
  private workSoon(): void {
    if (this.isWorkDue) return;
    this.isWorkDue = true;
    this.after(0, () => {
      this.isWorkDue = false;
      if (this.referee.work?.()) this.workSoon();
    });
  }

  private noteStatus(lane: EngineName, task: Task, status: EngineStatus): void {
    const earlier = this.statuses[lane];
    const instance = instanceOf(task)?.name;
    const wasOnAllSizes = earlier?.kept && earlier.rate === undefined;
    const setback = wasOnAllSizes ? earlier.stopped : earlier?.setback;
    this.statuses[lane] = { ...status, ...(instance && { instance }), ...(setback && { setback }) };
  }

  private noteEnding(lane: EngineName, { reason, exhausted }: Ending): void {
    this.statuses[lane] = { clauses: 0, ...this.statuses[lane], stopped: reason, exhausted };
  }

  /** Drops the stages that are over or not needed, and ends the heat if it has no more to give. */
  private takeStock(ended?: EngineName): void {
    const patience = this.referee.patience();
    if (patience <= 0) return this.finish("settled");

    for (const [lane, stage] of [...this.running]) {
      const isOver = stage.task ? lane === ended || !this.isNeeded(stage) : ended !== undefined;
      if (isOver) this.advance(lane);
    }
    if (patience < Infinity) this.after(patience, () => this.finish("settled"));
  }

  private progress(): Progress {
    return { seconds: this.budget.elapsedSeconds(), ...this.statuses };
  }

  private finish(cause: Finish["cause"]): void {
    this.end({ cause, ...this.progress() });
  }

  private end(result: Result): void {
    this.resolve?.(result);
    this.resolve = undefined;
  }

  /** The action is skipped once the heat is over, and an error in it ends the heat. */
  private attempt(action: () => void): void {
    try {
      if (this.resolve) action();
    } catch (error) {
      this.end({ error });
    }
  }

  private after(milliseconds: number, action: () => void): void {
    const delay = Math.min(milliseconds, this.budget.remainingMilliseconds());
    this.timers.push(this.venue.clock.after(delay, () => this.attempt(action)));
  }

  private every(milliseconds: number, action: () => void): void {
    this.timers.push(this.venue.clock.every(milliseconds, () => this.attempt(action)));
  }
}
