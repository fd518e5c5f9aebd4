/** What the two ways to find an automaton are asked, and what they answer. */
import { type Candidate, type Lengths, type Objection, objectionTo } from "./candidate.js";
import type { Reachable } from "./reachable.js";
import type { Pausable, State, WordSystem } from "./word-system.js";

export interface Problem {
  readonly system: WordSystem;
  readonly reachable: Reachable;
  readonly goal: State;
  readonly lengths: Lengths;
  /** The memory that one way may take for itself. */
  readonly bytes: number;
  readonly tally: { kept: number };
}

export type Outcome =
  | { readonly kind: "invariant"; readonly candidate: Candidate }
  /** A bad word with so many letters is reachable. */
  | { readonly kind: "reached"; readonly length: number };

/** Undefined if the candidate is an invariant that excludes the goal. */
export function judged(problem: Problem, candidate: Candidate): Pausable<Objection | undefined> {
  const { system, goal, lengths } = problem;
  problem.tally.kept++;
  return objectionTo(candidate, system, [system.initial, goal, ...system.rules], lengths);
}
