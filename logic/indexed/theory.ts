/**
 * An indexed theory: Horn clauses over one predicate R, whose arguments are arrays over index sorts
 * of any size.
 *
 *     initial:  initial(x)              ->  R(x)
 *     rule:     R(x) & guard(x, p)      ->  R(next(x, p))
 *     goal:     R(x) & bad(x)           ->  false
 *
 * A sort has no structure but equality, unless some field is one of its positions.
 */
import type { Formula, Term, Variable } from "./formula.js";

export interface Sort {
  readonly name: string;
  /** The numbers of elements that the theory is about. `least` is 1 or more. */
  readonly least: number;
  /** Infinity if there is no bound. */
  readonly most: number;
  /** What the outside values are called, from -1 down. */
  readonly outside: readonly string[];
}

export const MOST_FINITE_VALUES = 32;
export const MOST_OUTSIDE_VALUES = 8;
export const MOST_DIMENSIONS = 3;

export type Range =
  /** The values from 0, by their names. */
  | { readonly kind: "finite"; readonly names: readonly string[] }
  /** The elements of the sort, and these of its outside values. */
  | { readonly kind: "index"; readonly sort: number; readonly outside: readonly number[] }
  /**
   * The bounds may be infinite, and a real has none. A real is scaled so that every constant is an
   * integer. An invariant must hold for all rationals, while a derivation uses only integers.
   */
  | { readonly kind: "integer" | "real"; readonly low: number; readonly high: number };

/**
 * What the order of a sort's elements gives: `before[i, j]` is 1 if i < j and else 0, `next[i]` and
 * `previous[i]` go round the ring, and `first` and `last` are its ends.
 */
export type Position = "before" | "next" | "previous" | "first" | "last";

export interface Field {
  /** The text around its indices, as in `["P[", "].x"]`. */
  readonly name: readonly string[];
  /** The sort of each index. */
  readonly dimensions: readonly number[];
  readonly range: Range;
  /** Such a field has the same value in every state, and nothing writes it. */
  readonly position?: Position;
  /** Set for the control state of a process. */
  readonly control?: boolean;
}

export interface IndexedQueue {
  readonly name: readonly string[];
  readonly dimensions: readonly number[];
  /** The parts of a letter. None is a number. */
  readonly letter: readonly Range[];
  /** Any letter that a rule appends to a lossy queue may be left out. */
  readonly lossy: boolean;
}

/** The places `at`, for all values of `each` that meet the condition. */
export interface Places {
  /** Each of these is itself one of `at`, and is in no other of them. */
  readonly each: readonly Variable[];
  readonly condition: Formula;
  readonly at: readonly Term[];
}

export interface Write extends Places {
  readonly field: number;
  readonly value: Term;
}

export interface Append extends Places {
  readonly queue: number;
  readonly letter: readonly Term[];
}

export interface Take {
  readonly queue: number;
  readonly at: readonly Term[];
  readonly letter: readonly Term[];
}

/** All its parts read the state before it. The guard keeps each new value inside its range. */
export interface IndexedRule {
  readonly label: string;
  /** The variables from 0. Two of one sort may have the same value. */
  readonly parameters: readonly Range[];
  readonly guard: Formula;
  /**
   * Where several speak of one place, the first counts. One with no `each` can be evaluated even
   * where it does not count, so a witness may watch it.
   */
  readonly writes: readonly Write[];
  /** Letters that must be at the front. They are removed in order, before anything is appended. */
  readonly takes: readonly Take[];
  readonly appends: readonly Append[];
}

export interface IndexedGoal {
  readonly name: string;
  readonly bad: Formula;
}

export interface IndexedTheory {
  readonly name: string;
  readonly sorts: readonly Sort[];
  readonly fields: readonly Field[];
  readonly queues: readonly IndexedQueue[];
  /** Queues start empty. */
  readonly initial: Formula;
  readonly rules: readonly IndexedRule[];
  readonly goals: readonly IndexedGoal[];
  /** States that may be worth showing unreachable. Nothing rests on them. */
  readonly hints: readonly Formula[];
}

/** One state of an instance. Each array is listed with its last index varying fastest. */
export interface IndexedFact {
  /** By field. A position has no values. */
  readonly values: readonly (readonly number[])[];
  /** By queue and place, the letters from the oldest. */
  readonly words: readonly (readonly (readonly (readonly number[])[])[])[];
}

/**
 * A proof of a goal in one instance: `facts[0]` is initial, `steps[i]` leads from `facts[i]` to
 * `facts[i + 1]`, and the last fact is bad. A letter is lost only by the step that appends it.
 */
export interface IndexedDerivation {
  /** By sort. */
  readonly sizes: readonly number[];
  readonly facts: readonly IndexedFact[];
  readonly steps: readonly { readonly rule: number; readonly inputs: readonly number[] }[];
  readonly goal: number;
}

/** The sort whose order a position speaks of. */
export function orderedSort({ range, dimensions }: Field): number {
  return range.kind === "index" ? range.sort : dimensions[0];
}

export function countAlternatives({ bad }: IndexedGoal): number {
  return bad.kind === "or" ? bad.operands.length : 1;
}
