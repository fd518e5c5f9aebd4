/** What passes between the race and an engine's thread. */
import type { Countermodel } from "../checker/verdict.js";
import type { Derivation, ReachabilityTheory } from "../logic/reachability.js";
import type { EngineName, EngineStatus } from "./progress.js";

/** The standing of a goal, which the race writes into shared memory and the engines read between steps. */
export const OPEN = 0;
/** It has a checked trace, and only a shorter one is of use. */
export const SHORTENING = 1;
export const CLOSED = 2;

export interface Job {
  readonly engine: EngineName;
  readonly theory: ReachabilityTheory;
  readonly goals: readonly number[];
  /** By goal. */
  readonly standings: Int32Array;
  readonly bytes: number;
}

export type Answer =
  | { readonly kind: "countermodel"; readonly goals: readonly number[]; readonly countermodel: Countermodel }
  | { readonly kind: "derivation"; readonly derivation: Derivation; readonly shortest: boolean }
  /** Nothing more will be tried to shorten this goal's derivation. */
  | { readonly kind: "unshortened"; readonly goal: number };

export type EngineMessage =
  | Answer
  | { readonly kind: "status"; readonly status: EngineStatus }
  /** The engine has nothing left to try. */
  | { readonly kind: "ended"; readonly reason: string };
