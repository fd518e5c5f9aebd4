/**
 * The terms and formulas of an indexed theory.
 *
 * Every value is a number. A finite one counts from 0. A value of an index sort is an element,
 * which counts from 0 in an instance, or one of the sort's few outside values, which count down
 * from -1. To read a field at an outside value gives nothing, and an atom with such a read is
 * neither true nor false. No whole formula depends on one: evaluation from the left never meets it.
 */

/** Variables are numbered within one rule, goal or other whole formula. None shadows another. */
export interface Variable {
  readonly id: number;
  /** It ranges over the elements of this sort, and not over its outside values. */
  readonly sort: number;
}

export type Term =
  /** A finite value, an integer, or an outside value. Never an element. */
  | { readonly kind: "value"; readonly value: number }
  | { readonly kind: "variable"; readonly id: number }
  | { readonly kind: "read"; readonly field: number; readonly at: readonly Term[] }
  | { readonly kind: "if"; readonly condition: Formula; readonly yes: Term; readonly no: Term }
  /** Of numbers, with integer weights. A finite value is no number. */
  | {
      readonly kind: "sum";
      readonly parts: readonly (readonly [weight: number, term: Term])[];
      readonly constant: number;
    }
  /** The number of elements for which the body holds. Only an instance can evaluate it. */
  | { readonly kind: "count"; readonly variable: Variable; readonly body: Formula };

export type Relation = "<=" | "<" | "==";

export type Formula =
  | { readonly kind: "and" | "or"; readonly operands: readonly Formula[] }
  | { readonly kind: "not"; readonly operand: Formula }
  /** Of two finite values, or of two values of one index sort. */
  | { readonly kind: "equal"; readonly left: Term; readonly right: Term }
  /** Of a number with 0. Integers and reals are never mixed. */
  | { readonly kind: "compare"; readonly relation: Relation; readonly term: Term }
  | { readonly kind: "forall" | "exists"; readonly variable: Variable; readonly body: Formula }
  /** The queue has these letters in this order, perhaps with others between. Only in a goal. */
  | {
      readonly kind: "holds";
      readonly queue: number;
      readonly at: readonly Term[];
      readonly letters: readonly (readonly Term[])[];
    };

export type TermOf<Kind extends Term["kind"]> = Term & { readonly kind: Kind };
export type FormulaOf<Kind extends Formula["kind"]> = Formula & { readonly kind: Kind };

export const ALWAYS: Formula = { kind: "and", operands: [] };
export const NEVER: Formula = { kind: "or", operands: [] };
