/** The threads of one job. They hold the heat for the verdicts, and then any that follow it. */
import type { Host } from "../host/host.js";
import type { EngineName, Finish } from "../logic/progress.js";
import type { Budget } from "./budget.js";
import { Heat, type Lane, type Referee, type Spectator, type Venue } from "./heat.js";
import type { Task } from "./messages.js";
import { type Bulk, pack } from "./packing.js";
import { ThreadPool } from "./pool.js";

export type EngineChoice = EngineName | "race";

export interface RaceContext extends Spectator {
  readonly host: Host;
  readonly budget: Budget;
  /** Threads to borrow. Without them, the track starts and ends its own. */
  readonly pool?: ThreadPool;
}

/**
 * Each engine has a lane, which is one thread's worth of work. A later stage may lend the lane to
 * the other engine.
 */
export type Lanes = Readonly<Record<EngineName, Lane>>;

/** A thread of another size must boot anew, so the memory is dealt out in whole parts. */
const PARTS_OF_THE_MEMORY = 8;

const BOTH: readonly EngineName[] = ["prover", "finder"];

export class Track {
  private readonly engines: readonly EngineName[];
  private readonly pool: ThreadPool;
  private readonly venue: Venue;
  /** What the calling thread's heap held before the input was read. */
  private readonly heapAtStart: number;
  /** For the engines together. */
  private bytes: number;

  /**
   * Threads boot while the caller reads the input: the first engine's, and if `together` the
   * other's too. The caller must `close` the track.
   */
  constructor(
    private readonly context: RaceContext,
    choice: EngineChoice | undefined,
    private together: boolean,
  ) {
    const { host, budget, signal } = context;
    signal?.throwIfAborted();
    this.engines = choice === "finder" || choice === "prover" ? [choice] : BOTH;
    this.pool = context.pool ?? new ThreadPool(host);
    this.heapAtStart = host.heap().used;
    this.bytes = budget.bytes;
    this.venue = {
      clock: host.clock,
      threadOf: (lane) => this.pool.of(lane, this.bytes / this.engines.length),
      callOff: (lane) => this.pool.callOff(lane),
    };

    const first = together ? this.engines : this.engines.slice(0, 1);
    for (const lane of first) this.venue.threadOf(lane);
  }

  /** Boots the other thread now, for a race in which no lane is to have a head start. */
  startTogether(): void {
    this.together = true;
    for (const lane of this.engines) this.venue.threadOf(lane);
  }

  /**
   * Readies a theory's bulk for the threads, and leaves the engines the memory that reading has not
   * taken. Throws `OutOfTime` if the time is up first.
   */
  prepare(bulk: Bulk): void {
    const { host, budget } = this.context;
    budget.within(() => pack(host.threads, bulk));

    const part = budget.bytes / PARTS_OF_THE_MEMORY;
    const taken = Math.floor(Math.max(0, host.heap().used - this.heapAtStart) / part);
    this.bytes = Math.max(1, PARTS_OF_THE_MEMORY - taken) * part;
  }

  run(lanes: Lanes, referee: Referee): Promise<Finish> {
    const chosen = this.engines.map((lane) => [lane, lanes[lane]] as const);
    const heat = new Heat(this.venue, chosen, referee, this.context.budget);
    return heat.run(this.context, this.together);
  }

  /** Runs one or two tasks at once, whichever engines were chosen, within a budget of their own. */
  async followUp(tasks: readonly Task[], referee: Referee, budget: Budget): Promise<void> {
    const warmestFirst = [...new Set([...this.engines, ...BOTH])];
    const lanes = tasks.map((task, order) => [warmestFirst[order], [{ task }]] as const);
    const heat = new Heat(this.venue, lanes, referee, budget);
    await heat.run({ signal: this.context.signal }, true);
  }

  async close(): Promise<void> {
    if (!this.context.pool) await this.pool.close();
  }
}
