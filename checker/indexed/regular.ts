/** Checks a regular invariant. */
import type { IndexedTheory } from "../../logic/indexed/theory.js";

/**
 * Why the value is not a `RegularInvariant` that excludes these goals, if it is not. It may be any
 * JSON at all.
 */
export function regularFlaw(
  theory: IndexedTheory,
  goals: readonly number[],
  invariant: unknown,
): string | undefined {
  void [goals, invariant];
  return `the states of ${theory.name} cannot be written as words`;
}
