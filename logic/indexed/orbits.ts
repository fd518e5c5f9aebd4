/**
 * An invariant of one instance, as a list of states. Each stands for all that come of it by
 * renaming the elements of the sorts that have no position.
 */
export interface Orbits {
  /** By sort. */
  readonly sizes: readonly number[];
  /** The number of states. */
  readonly count: number;
  /**
   * The states, one after another. Each has the values of its fields and then the words of its
   * queues, in the order of an `IndexedFact`. A word is given by its place in `words`.
   */
  readonly cells: Int8Array | Int32Array | Float64Array;
  readonly words: readonly (readonly (readonly number[])[])[];
}
