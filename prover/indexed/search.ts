/** What a search on an indexed theory is. `searches.ts` lists them. */
import type { Cube } from "../../logic/indexed/cubes.js";
import type { Orbits } from "../../logic/indexed/orbits.js";
import type { IndexedDerivation, IndexedTheory } from "../../logic/indexed/theory.js";
import type { Witness } from "../../logic/indexed/witnesses.js";
import type { Search } from "../scheduler.js";

export type IndexedFinding =
  | { readonly kind: "run"; readonly derivation: IndexedDerivation }
  | {
      readonly kind: "cubes";
      readonly goals: readonly number[];
      readonly cubes: readonly Cube[];
      /** The cubes are then of the theory that has these too. */
      readonly witnesses?: readonly Witness[];
    }
  /** The goals are out of reach at one size. That settles them only if the theory has no other. */
  | { readonly kind: "orbits"; readonly goals: readonly number[]; readonly orbits: Orbits };

export interface IndexedAssignment {
  readonly theory: IndexedTheory;
  readonly goals: readonly number[];
  /** Whether the goal still lacks a verdict. */
  readonly isOpen: (goal: number) => boolean;
  readonly bytes: number;
  /** Cubes that are known to be unreachable, from the proof of other goals. */
  readonly known?: readonly Cube[];
  /** Set where only the goals that are reached matter, so that a run need not be made short. */
  readonly isHasty?: boolean;
  /** For the progress line: the search adds to it what it keeps. */
  readonly tally: { kept: number };
}

/**
 * A search yields undefined often, so that it can be paused, and yields what it finds. It may give
 * up by returning, or by throwing `OutOfRoom` with the reason.
 */
export type IndexedSearch = (assignment: IndexedAssignment) => Search<IndexedFinding>;
