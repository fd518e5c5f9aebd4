/** What a search on a finite theory is. */
import type { Instalment } from "../../logic/finite/states.js";
import type { FiniteDerivation, FiniteTheory } from "../../logic/finite/theory.js";
import type { Search } from "../scheduler.js";

export type FiniteFinding =
  | {
      readonly kind: "finite derivation";
      readonly derivation: FiniteDerivation;
      readonly shortest: boolean;
    }
  | { readonly kind: "instalment"; readonly instalment: Instalment }
  /** The instalments since the last at offset 0 are all the states, and none meets these goals. */
  | { readonly kind: "all listed"; readonly goals: readonly number[] };

export interface FiniteAssignment {
  readonly theory: FiniteTheory;
  readonly goals: readonly number[];
  /** A goal that is "derived" has a trace already, and only a shortest one is of use. */
  readonly standing: (goal: number) => "open" | "derived" | "closed";
  readonly bytes: number;
  /** If false, no sort is renamed, and each reachable state is counted. Bags are still sorted. */
  readonly renames?: boolean;
  /** The states that it has kept, which the progress line shows, and the bytes that they take. */
  readonly tally: { states: number; bytes: number };
}

/**
 * A search yields undefined every few milliseconds, so that it can be paused, and yields what it
 * finds. It may give up by returning, or by throwing `OutOfRoom` with the reason.
 */
export type FiniteSearch = (assignment: FiniteAssignment) => Search<FiniteFinding>;
