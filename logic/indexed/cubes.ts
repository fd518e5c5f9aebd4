/**
 * A quantified invariant is a list of cubes, none of which holds. A cube says "there are distinct
 * elements such that ...", and numbers those of each sort from 0.
 */

/** A field, and one of the cube's elements for each of its indices. */
export interface Cell {
  readonly field: number;
  readonly at: readonly number[];
}

/**
 * A finite value or a value of an index sort is among these, or if `negated` is not. For an index,
 * they are elements of the cube and outside values.
 */
export interface Membership extends Cell {
  readonly values: readonly number[];
  readonly negated: boolean;
}

/** The weighted sum of some numbers and the constant is at most 0, or if `strict` is below 0. */
export interface Inequality {
  readonly terms: readonly (Cell & { readonly weight: number })[];
  readonly constant: number;
  readonly strict: boolean;
}

/** The queue has these letters in this order, perhaps with others between. */
export interface Subword {
  readonly queue: number;
  readonly at: readonly number[];
  readonly letters: readonly (readonly number[])[];
}

export interface Cube {
  /** By sort, how many elements it names. */
  readonly elements: readonly number[];
  readonly memberships: readonly Membership[];
  readonly inequalities: readonly Inequality[];
  readonly subwords: readonly Subword[];
}
