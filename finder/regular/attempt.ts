/**
 * The search for one goal's invariant, on words over one sort. Fewer fields make for fewer letters
 * and a plainer invariant, but may let a false run through. So one attempt keeps only what the
 * instances seen so far have needed, and another beside it keeps all that can bear on the goal.
 */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import { layoutOf } from "../../logic/indexed/words/layout.js";
import { OutOfRoom } from "../../text/limits.js";
import type { Candidate } from "./candidate.js";
import { widening } from "./cone.js";
import { learn } from "./learning.js";
import type { Outcome, Problem } from "./problem.js";
import { Reachable } from "./reachable.js";
import { solve } from "./solving.js";
import { firstOf } from "./turns.js";
import { type Pausable, WordSystem } from "./word-system.js";

export interface Found {
  readonly problem: Problem;
  readonly candidate: Candidate;
}

/** Smaller rings are often odd cases, and larger ones cost more to tell from them. */
const USUAL_SHORTEST = 3;
/** A goal that is reached at this size is taken to be reached at the larger ones too. */
const LAST_SHORTEST = 8;
/** More would make for too many letters. */
const MOST_FIELDS = 20;
/** Two attempts, each with its automata, its instances and a solver. */
const SHARES_OF_MEMORY = 6;

export class Attempts {
  private readonly cones: readonly (readonly number[])[];
  private readonly whole: readonly number[];

  constructor(
    private readonly theory: IndexedTheory,
    private readonly sort: number,
    private readonly goal: number,
    private readonly bytes: number,
    private readonly tally: { kept: number },
  ) {
    this.cones = widening(theory, sort, goal);
    this.whole = this.cones[this.cones.length - 1];
  }

  /** Undefined if the goal is reached, at least as far as words can tell. */
  *run(): Pausable<Found | undefined> {
    const { least } = this.theory.sorts[this.sort];
    for (let shortest = Math.min(least, USUAL_SHORTEST); ;) {
      const result = yield* firstOf([this.lean(shortest), this.full(shortest)]);
      if (typeof result !== "number") return result;
      shortest = result + 1;
      if (shortest > Math.min(least, LAST_SHORTEST)) return undefined;
    }
  }

  /** A number is the length at which the goal is reached. */
  private *full(shortest: number): Pausable<Found | number | undefined> {
    const problem = yield* this.problemOver(this.whole, shortest);
    const reached = yield* firstReached(problem, this.firstLengths(shortest));
    if (reached !== undefined) return reached;

    const outcome = yield* settle(problem);
    return outcome?.kind === "invariant" ? { problem, ...outcome } : outcome?.length;
  }

  /** It leaves the work to `full` once no field can be spared. */
  private *lean(shortest: number): Pausable<Found | undefined> {
    const lengths = this.firstLengths(shortest);
    for (;;) {
      const problem = yield* this.leanest(shortest, lengths);
      const outcome = problem && (yield* settle(problem));
      if (!problem || !outcome) return undefined;
      if (outcome.kind === "invariant") return { problem, ...outcome };
      lengths.push(outcome.length);
    }
  }

  private firstLengths(shortest: number): number[] {
    const { most } = this.theory.sorts[this.sort];
    const last = Math.min(most, Math.max(shortest, USUAL_SHORTEST));
    return Array.from({ length: last - shortest + 1 }, (_, at) => shortest + at);
  }

  /** Over fewer fields than the whole cone, none of which can be spared at these lengths. */
  private *leanest(shortest: number, lengths: readonly number[]): Pausable<Problem | undefined> {
    for (const cone of this.cones) {
      let problem = yield* this.problemOver(cone, shortest);
      if ((yield* firstReached(problem, lengths)) !== undefined) continue;

      let fields = cone;
      for (const spared of cone.toReversed()) {
        const fewer = fields.filter((field) => field !== spared);
        const leaner = yield* this.problemOver(fewer, shortest);
        if ((yield* firstReached(leaner, lengths)) !== undefined) continue;
        fields = fewer;
        problem = leaner;
      }
      return fields.length < this.whole.length ? problem : undefined;
    }
    return undefined;
  }

  private *problemOver(fields: readonly number[], shortest: number): Pausable<Problem> {
    if (fields.length > MOST_FIELDS) throw new OutOfRoom("a state has too many parts for a word");
    const { theory, sort, tally } = this;
    const bytes = this.bytes / SHARES_OF_MEMORY;
    const inOrder = fields.toSorted((a, b) => a - b);
    const system = yield* WordSystem.of(theory, layoutOf(theory, sort, inOrder), bytes);
    const reachable = new Reachable(system, bytes);
    const lengths = { shortest, longest: theory.sorts[sort].most };
    return { system, reachable, goal: system.goal(this.goal), lengths, bytes, tally };
  }
}

function* firstReached(problem: Problem, lengths: readonly number[]): Pausable<number | undefined> {
  for (const length of lengths) {
    if (yield* problem.reachable.explore(length, problem.goal)) return length;
  }
  return undefined;
}

function settle(problem: Problem): Pausable<Outcome | undefined> {
  return firstOf([learn(problem), solve(problem)]);
}
