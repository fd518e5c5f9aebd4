/**
 * A regular invariant: a finite automaton that accepts every reachable state and no bad one.
 *
 * A state is written as a word. First comes a header, with the values of some fields that have no
 * index, and then a letter for each element of one sort, in order. Fields that the invariant does
 * not name are left out. This is a stored format, so it names things and does not number them.
 */

/**
 * A finite value or an outside value, by its name. A queue is "[]", "[a, b]" or, for any content,
 * "[...]". A field that holds an element is `true` in the header and in that element's letter, and
 * `false` in every other letter.
 */
export type Entry = string | boolean;

export interface RegularInvariant {
  /** The name of the sort. */
  readonly sort: string;
  /** It holds from this number of elements, up to the most that the theory is about. */
  readonly shortest: number;
  /** The fields of a header and of a letter. The name of an array has no index, as in `P[].x`. */
  readonly globals: readonly string[];
  readonly locals: readonly string[];
  /** A word with any other header or letter is not accepted. */
  readonly headers: readonly (readonly Entry[])[];
  readonly letters: readonly (readonly Entry[])[];
  /** By header, the state after it. States count from 0, and from -1 nothing is accepted. */
  readonly starts: readonly number[];
  /** By state and letter. */
  readonly next: readonly (readonly number[])[];
  /** By state. */
  readonly accepting: readonly boolean[];
}
