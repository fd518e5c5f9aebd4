/** A finite system as a finite theory, and the way back from a derivation. */
import type { FiniteDerivation, FiniteTheory } from "../../logic/finite/theory.js";
import type { System } from "../../systems/system.js";
import type { Run } from "../../systems/trace.js";
import type { Diagnostic } from "../../text/diagnostic.js";

export interface FiniteTranslation {
  readonly system: System;
  /**
   * Its cells are the system's variables, by slot, and each holds its value less its type's `low`.
   * Its goals are the system's properties in order, and then `in_range`.
   */
  readonly theory: FiniteTheory;
  /** By step, the starts and rules that stand for it, numbered as in a `Move`. */
  readonly movesOf: readonly (readonly number[])[];
  /** Located warnings that say why the symmetry of a scalarset is not used, or not all of it. */
  readonly notes?: readonly Diagnostic[];
  /** Undefined if the system cannot take that run. */
  readonly runOf: (derivation: FiniteDerivation) => Run | undefined;
}
