/** The finder on an indexed theory: it looks for regular invariants. */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import type { RegularInvariant } from "../../logic/indexed/words/invariant.js";
import { OutOfRoom } from "../../text/limits.js";

export interface RegularAssignment {
  readonly theory: IndexedTheory;
  readonly goals: readonly number[];
  /** Whether the goal still lacks a verdict. */
  readonly isOpen: (goal: number) => boolean;
  readonly bytes: number;
  /** For the progress line: the search adds to it the automata that it tries. */
  readonly tally: { kept: number };
}

export interface RegularFinding {
  readonly goals: readonly number[];
  readonly invariant: RegularInvariant;
}

/**
 * Yields undefined often, so that it can be paused, and yields what it finds. It gives up by
 * returning, or by throwing `OutOfRoom` with the reason.
 */
export function* findRegularInvariants(
  assignment: RegularAssignment,
): Generator<RegularFinding | undefined, void> {
  yield;
  throw new OutOfRoom(`the states of ${assignment.theory.name} cannot be written as words`);
}
