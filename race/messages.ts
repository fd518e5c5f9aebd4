/** What passes between the race and an engine's thread. */
import type { ProblemClaim } from "../checker/solution.js";
import type { Countermodel } from "../checker/verdict.js";
import type { Problem, SizeRange } from "../logic/problem.js";
import type { Derivation, Encoding, ReachabilityTheory } from "../logic/reachability.js";
import type { Role } from "../prover/reachability/portfolio.js";
import type { EngineName, EngineStatus } from "./progress.js";

/** The standing of a goal, which the race writes into shared memory and the engines read between steps. */
export const OPEN = 0;
/** It has a checked trace, and only a shorter one is of use. */
export const SHORTENING = 1;
export const CLOSED = 2;

export interface SystemJob {
  readonly kind: "system";
  readonly engine: EngineName;
  readonly theory: ReachabilityTheory;
  readonly encoding?: Encoding;
  readonly goals: readonly number[];
  /** By goal. */
  readonly standings: Int32Array;
  /** For the prover, where another thread shares its work. */
  readonly role?: Role;
}

export interface ProblemJob {
  readonly kind: "problem";
  readonly engine: EngineName;
  readonly problem: Problem;
  /** For the finder: the sizes to try, and whether to list one model of each isomorphism class. */
  readonly sizes?: SizeRange;
  readonly enumerate?: boolean;
  /** For the prover: use the strategies that its own lane does not. */
  readonly reserve?: boolean;
}

export type Job = SystemJob | ProblemJob;

export interface Ending {
  readonly reason: string;
  /** Whether the search was complete, so that there is nothing more of its kind to find. */
  readonly exhausted?: boolean;
}

export type Answer =
  | ProblemClaim
  | { readonly kind: "countermodel"; readonly goals: readonly number[]; readonly countermodel: Countermodel }
  | { readonly kind: "derivation"; readonly derivation: Derivation; readonly shortest: boolean }
  /** Nothing more will be tried to shorten this goal's derivation. */
  | { readonly kind: "unshortened"; readonly goal: number };

export type EngineMessage =
  | Answer
  | { readonly kind: "status"; readonly status: EngineStatus }
  /** The engine has nothing left to try. */
  | ({ readonly kind: "ended" } & Ending);
