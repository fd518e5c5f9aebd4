/** What a job has established, as the data that every report is made from. */
import type { Grounds, IndexedGround } from "../checker/family.js";
import type { Solved } from "../checker/solution.js";
import type { Safe, Verdict } from "../checker/verdict.js";
import type { Problem } from "../logic/first-order/problem.js";
import type { EngineName, Finish } from "../logic/progress.js";
import type { ReachabilityTheory } from "../logic/reachability/theory.js";
import type { Sizes } from "../systems/instances.js";
import type { System } from "../systems/system.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import type { Origins } from "./invariant/origins.js";
import type { Unused } from "./results.js";

/** The seconds that a job has taken, and the limits that it had. */
export interface Spending {
  readonly seconds: number;
  readonly timeout: number;
  readonly megabytes: number;
}

/** What was asked about a system, or about all the instances of its family. */
export interface Question {
  /** Of a family, one instance. */
  readonly system: System;
  /** By goal. */
  readonly names: readonly string[];
  /** Those that were asked about. */
  readonly goals: readonly number[];
  readonly warnings: readonly Diagnostic[];
  /** The theory of the one system, unless the family's has taken its place. */
  readonly flat?: { readonly theory: ReachabilityTheory };
  readonly theories: KnownTheories;
  /** False where the translation alone shows that nothing violates `in_range`. */
  readonly mayLeaveRange: boolean;
}

interface KnownTheories extends Grounds {
  /**
   * The places that keep the indexed theory from being made, or from being exact for these goals.
   * Those in the goals themselves come first.
   */
  obstaclesTo(goals: readonly number[]): readonly Diagnostic[];
  indexed(): (IndexedGround & { readonly translation: Origins }) | undefined;
}

export interface Decision {
  readonly verdict: Verdict;
  readonly engine: EngineName;
  readonly seconds: number;
  /** Whether no trace is shorter. This is the prover's word: the checker does not confirm it. */
  readonly shortest: boolean;
}

/** What came of the race on a system. */
export interface Verdicts {
  /** By goal. A goal without one is unknown. */
  readonly decisions: ReadonlyMap<number, Decision>;
  /** By goal, why an answer for it could not be checked. */
  readonly unchecked: ReadonlyMap<number, string>;
  /** By goal, the instances of a family in which the checker has accepted it as safe. */
  readonly safeAt: ReadonlyMap<number, readonly Sizes[]>;
  /** Why some instance could not be read or translated. */
  readonly refusal?: Diagnostic;
  readonly finish: Finish;
}

/** What was shown never to happen. */
export interface Survey {
  readonly unused: Unused;
  /** Set where only the survey could show that no state is initial. */
  readonly neverStarts?: boolean;
}

export interface SystemOutcome extends Verdicts {
  readonly source: Source;
  readonly subject: Question;
  /** Present after a safe verdict. */
  readonly survey?: Survey;
  readonly spending: Spending;
}

/** What came of the race on a first-order problem. */
export interface Solutions {
  /** One proof, or the models. */
  readonly solutions: readonly Solved[];
  /** Why an answer could not be checked. */
  readonly unchecked?: string;
  readonly finish: Finish;
}

export interface TheoryOutcome extends Solutions {
  readonly source: Source;
  readonly problem: Problem;
  /** The statements, by number, that no derivation uses. */
  readonly unused: readonly number[];
  readonly spending: Spending;
}

/** Each once, though one verdict may settle several goals. */
export function verdictsOn(goals: readonly number[], decisions: Verdicts["decisions"]): Verdict[] {
  return [...new Set(goals.flatMap((goal) => decisions.get(goal)?.verdict ?? []))];
}

export function safeVerdictsOn(goals: readonly number[], decisions: Verdicts["decisions"]): Safe[] {
  return verdictsOn(goals, decisions).filter((verdict) => verdict.verdict === "safe");
}
