/** The checked verdicts of one race, and for how long the race is still worth running. */
import type { Unsafe, Verdict } from "../../checker/verdict.js";
import type { EngineName } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import { CLOSED, newStandings, SHORTENING, type Standings } from "../../race/standings.js";
import type { Decision } from "../../report/outcomes.js";
import { countInstances, valuesOf } from "../../systems/instances.js";
import { IN_RANGE } from "../../systems/system.js";
import type { Arena } from "../arena.js";
import { RejectedAnswer } from "./checking.js";
import { SizeRecords } from "./size-records.js";

/** After a violation that ends the race, the other goals get as long again, or at least this. */
const LEAST_AFTER_VIOLATION_SECONDS = 1;

export interface Aims {
  /** Whether a shorter trace is worth waiting for. */
  readonly shortens: boolean;
  /** Whether one violation is the answer, so that the other goals are not waited for long. */
  readonly endsAtViolation: boolean;
}

/** Who found an answer, and what is said of it. */
export interface Credit {
  readonly engine: EngineName;
  readonly shortest?: boolean;
  /** For how long a better trace is worth seeking. */
  readonly shortening?: number;
}

export class Ledger {
  readonly decisions: Map<number, Decision> = new Map();
  readonly standings: Standings;
  readonly sizes: SizeRecords;
  /** By goal, for how many seconds its trace is worth shortening. */
  private readonly shortenings: Map<number, number> = new Map();
  /** When the last goal got its first verdict, in seconds. */
  private decidedAt: number = Infinity;
  /** When the goals that still lack a verdict are given up. */
  private givenUpAt: number = Infinity;

  constructor(
    private readonly arena: Arena,
    private readonly goals: readonly number[],
    private readonly budget: Budget,
    private readonly aims: Aims,
  ) {
    this.standings = newStandings(arena.names.length);
    this.sizes = new SizeRecords(arena, this.standings);
  }

  record(goal: number, verdict: Verdict, credit: Credit): void {
    const { engine, shortest = false, shortening = 0 } = credit;
    const earlier = this.decisions.get(goal)?.verdict;
    if (earlier && earlier.verdict !== verdict.verdict) {
      throw new RejectedAnswer(`${this.arena.names[goal]} came out both safe and unsafe`);
    }
    const seconds = this.budget.elapsedSeconds();
    this.decisions.set(goal, { verdict, engine, seconds, shortest });
    this.shortenings.set(goal, Math.max(shortening, this.shortenings.get(goal) ?? 0));

    const mayShorten = shortening > 0 && !shortest && this.aims.shortens;
    Atomics.store(this.standings, goal, mayShorten ? SHORTENING : CLOSED);
    this.sizes.closeEverywhere(goal);

    if (this.isDecided()) this.decidedAt = Math.min(this.decidedAt, seconds);
    if (verdict.verdict === "unsafe" && this.aims.endsAtViolation) {
      const end = seconds + Math.max(LEAST_AFTER_VIOLATION_SECONDS, seconds);
      this.givenUpAt = Math.min(this.givenUpAt, end);
    }
  }

  /** As a `Referee` gives it. */
  patience(): number {
    const unsettled = this.goals.filter((goal) => this.standings[goal] !== CLOSED);
    if (unsettled.length === 0) return 0;
    const longest = unsettled.reduce((most, goal) => {
      return Math.max(most, this.shortenings.get(goal) ?? 0);
    }, 0);
    const end = this.decidedAt < Infinity ? this.decidedAt + longest : this.givenUpAt;
    return (end - this.budget.elapsedSeconds()) * 1000;
  }

  /** A trace is better if its instance is smaller, or else if it has fewer steps. */
  wouldImprove(goal: number, values: readonly number[], steps: number): boolean {
    const known = this.decisions.get(goal);
    if (known?.verdict.verdict !== "unsafe") return true;
    const growth = total(values) - total(this.valuesOf(known.verdict));
    return (
      growth < 0 || (growth === 0 && !known.shortest && steps < known.verdict.trace.steps.length)
    );
  }

  private valuesOf({ sizes = {} }: Unsafe): readonly number[] {
    const values = valuesOf(this.arena.constants, sizes);
    return typeof values === "string" ? [] : values;
  }

  /** Where nothing could show `in_range` for all sizes, a bug does not wait for it. */
  private isDecided(): boolean {
    const { arena, decisions, goals } = this;
    if (decisions.size === goals.length) return true;
    if (countInstances(arena.constants) < Infinity) return false;
    const isMinor = (goal: number): boolean => arena.names[goal] === IN_RANGE && !arena.indexed();
    return goals.every((goal) => decisions.has(goal) || isMinor(goal));
  }
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
