/** What passes between the race and an engine's thread. */
import type { Countermodel, IndexedCountermodel, ProblemClaim } from "../logic/answers.js";
import type { FiniteTheory } from "../logic/finite/theory.js";
import type { Problem, SizeRange } from "../logic/first-order/problem.js";
import type { Usage } from "../logic/first-order/usage.js";
import type { Cube } from "../logic/indexed/cubes.js";
import type { IndexedDerivation, IndexedTheory } from "../logic/indexed/theory.js";
import type { EngineName, EngineStatus } from "../logic/progress.js";
import type { Derivation, Encoding, ReachabilityTheory } from "../logic/reachability/theory.js";
import type { FiniteFinding } from "../prover/finite/search.js";
import type { IndexedRole } from "../prover/indexed/searches.js";
import type { Role } from "../prover/reachability/portfolio.js";
import type { Proved } from "../prover/reachability/restatement.js";
import type { Standings } from "./standings.js";

/**
 * Positions in the memory that a thread shares with its owner. Each holds the number of an order,
 * or 0.
 */
export const WANTED = 0;
export const RUNNING = 1;

export interface SystemTask {
  readonly kind: "system";
  readonly engine: EngineName;
  readonly theory: ReachabilityTheory;
  readonly encoding?: Encoding;
  readonly goals: readonly number[];
  readonly standings: Standings;
  /** For the prover, where another thread shares its work. */
  readonly role?: Role;
  /** For one instance of a family, the values of its constants, and the same in words. */
  readonly instance?: { readonly values: readonly number[]; readonly name: string };
  /** For the prover: the same system, in the form that its states are listed from. */
  readonly finite?: FiniteTheory;
}

/** To list all the states of a finite theory, or to hunt among them for deep bugs. */
export interface FiniteTask extends Pick<SystemTask, "goals" | "standings" | "instance"> {
  readonly kind: "finite";
  readonly engine: "prover";
  readonly theory: FiniteTheory;
  readonly role: "list" | "hunt";
}

/** Several searches on an indexed theory, which share the thread. They may be of both engines. */
export interface IndexedTask extends Pick<SystemTask, "engine" | "goals" | "standings"> {
  readonly kind: "indexed";
  readonly theory: IndexedTheory;
  readonly searches: readonly (IndexedRole | "regular")[];
}

/** As a `SurveyTask`. `known` are cubes that have been shown unreachable. */
export interface IndexedSurveyTask extends Omit<IndexedTask, "kind" | "searches"> {
  readonly kind: "indexed survey";
  readonly known: readonly Cube[];
}

export interface ProblemTask {
  readonly kind: "problem";
  readonly engine: EngineName;
  readonly problem: Problem;
  /** For the finder: the sizes to try, and whether to list one model of each isomorphism class. */
  readonly sizes?: SizeRange;
  readonly enumerate?: boolean;
  /** For the prover: use the strategies that its own lane does not. */
  readonly reserve?: boolean;
}

/** Which goals can be reached, where no derivation is wanted. */
export interface SurveyTask extends Pick<SystemTask, "engine" | "theory" | "goals" | "standings"> {
  readonly kind: "survey";
}

/** Which groups of rules are used. The prover shows that one is, and the finder that one is not. */
export interface UsageTask extends Pick<SystemTask, "engine" | "standings"> {
  readonly kind: "usage";
  readonly usage: Usage;
}

/** Shorter invariants for goals that are proved already. */
export interface RestatementTask extends Pick<SystemTask, "engine" | "theory"> {
  readonly kind: "restatement";
  readonly proved: readonly Proved[];
}

/** What one engine is asked to do. */
export type Task =
  | SystemTask
  | FiniteTask
  | IndexedTask
  | IndexedSurveyTask
  | ProblemTask
  | SurveyTask
  | UsageTask
  | RestatementTask;

export function instanceOf(task: Task): SystemTask["instance"] {
  return task.kind === "system" || task.kind === "finite" ? task.instance : undefined;
}

export interface Order {
  readonly id: number;
  readonly task: Task;
  /** The task's rules or statements, as `packing.ts` writes them. */
  readonly bulk: readonly unknown[];
  readonly bytes: number;
}

export interface Ending {
  readonly reason: string;
  /** Whether the search was complete, so that there is nothing more of its kind to find. */
  readonly exhausted?: boolean;
}

export const OUT_OF_MEMORY: Ending = { reason: "it ran out of memory" };

export type Answer =
  | ProblemClaim
  | FiniteFinding
  | {
      readonly kind: "countermodel";
      readonly goals: readonly number[];
      readonly countermodel: Countermodel | IndexedCountermodel;
    }
  /** It is `final` if no search would find one with fewer elements, or as few and fewer steps. */
  | { readonly kind: "run"; readonly derivation: IndexedDerivation; readonly final: boolean }
  | { readonly kind: "derivation"; readonly derivation: Derivation; readonly shortest: boolean }
  /** This is not checked, so it may only stop a search, and is never reported. */
  | { readonly kind: "reached"; readonly goals: readonly number[] }
  /** Nothing more will be tried to shorten this goal's derivation. */
  | { readonly kind: "unshortened"; readonly goal: number };

export type EngineMessage =
  | Answer
  | { readonly kind: "status"; readonly status: EngineStatus }
  /** The engine has nothing left to try. */
  | ({ readonly kind: "ended" } & Ending);

/** A message about the order with this number. */
export interface Reply {
  readonly id: number;
  readonly message: EngineMessage;
}
