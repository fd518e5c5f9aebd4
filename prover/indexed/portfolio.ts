/** The prover on an indexed theory: searches of `searches.ts`, which share one thread. */
import { InputError } from "../../text/diagnostic.js";
import { OutOfRoom } from "../../text/limits.js";
import type { Standing } from "../reachability/board.js";
import { Scheduler, type Search } from "../scheduler.js";
import type { IndexedAssignment } from "./search.js";
import type { IndexedRow } from "./searches.js";

type Entry = Pick<IndexedRow, "keeps" | "until" | "share"> & { readonly handicap?: number };

/** The finder's search can be entered too, so the findings are of the caller's type. */
export class IndexedPortfolio<Finding> {
  /** Why searches ended without an answer. */
  readonly setbacks: Set<string> = new Set();
  private readonly scheduler: Scheduler<Finding> = new Scheduler();
  private readonly tallies: { readonly keeps: string; kept: number }[] = [];

  /** `bytes` are for each share of 1. */
  constructor(
    private readonly question: Omit<IndexedAssignment, "isOpen" | "tally">,
    private readonly standing: (goal: number) => Standing,
  ) {}

  /** By kind, what the searches have kept. */
  get kept(): Record<string, number> {
    const kept: Record<string, number> = {};
    for (const tally of this.tallies) kept[tally.keeps] = (kept[tally.keeps] ?? 0) + tally.kept;
    return kept;
  }

  enter(entry: Entry, start: (assignment: IndexedAssignment) => Search<Finding>): void {
    const { keeps, until, share, handicap } = entry;
    const isOpen = (goal: number): boolean =>
      until === "verdict" ? this.standing(goal) === "open" : this.standing(goal) !== "closed";
    const tally = { keeps, kept: 0 };
    this.tallies.push(tally);

    const goals = this.question.goals.filter(isOpen);
    const bytes = this.question.bytes * share;
    const search = this.supervised(() => start({ ...this.question, goals, isOpen, bytes, tally }));
    this.scheduler.add(search, () => goals.some(isOpen), share, handicap);
  }

  run(): Search<Finding> {
    return this.scheduler.run();
  }

  /** A search that passes a limit ends, and the others go on. */
  private *supervised(start: () => Search<Finding>): Search<Finding> {
    try {
      yield* start();
    } catch (error) {
      if (error instanceof OutOfRoom) this.setbacks.add(error.message);
      else if (error instanceof InputError) this.setbacks.add(error.diagnostics[0].message);
      else throw error;
    }
  }
}
