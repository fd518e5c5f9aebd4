/**
 * An indexed theory, and what its parts stand for in the schema.
 *
 * `translate.ts` makes one, `traces.ts` leads from a derivation back to a trace, and `probes.ts`
 * gives the same theory other goals.
 */
import type { IndexedTheory, Range } from "../../logic/indexed/theory.js";
import type { Domain, Schema } from "../../systems/schema/schema.js";
import type { Home } from "./channels/homes.js";

export interface SortOrigin {
  /** The name of the type whose values are the elements, if it has one. */
  readonly type?: string;
  /** Which of the schema's constants gives the size. */
  readonly constant: number;
  /** The number of elements, less the value of the constant. */
  readonly surplus: number;
  /** Element k is the integer k + offset. */
  readonly offset: number;
  /**
   * Where each outside value lies, from -1 down. -1 is just before the first element, -2 before
   * that, 0 just after the last element, and 1 after that.
   */
  readonly outside: readonly number[];
}

/** How the integers of a domain are kept. */
export interface Coding {
  readonly domain: Domain;
  readonly range: Range;
  /** The integer that the finite value 0 stands for. */
  readonly low: number;
}

/** A field or a queue is the part of an array whose indices of closed types have given values. */
export interface Slice {
  /** Which of the schema's arrays or channels. */
  readonly of: number;
  /** For each index of the array, its value, or undefined where it is a dimension. */
  readonly fixed: readonly (number | undefined)[];
}

interface RuleOrigin {
  /** Which of the schema's steps. It may have no rule, or several. */
  readonly step: number;
  /** The index of the copy, then the declared parameters, then one for each `any`. */
  readonly parameters: readonly Coding[];
}

/** A place that the theory states in a way that only instances can use, or not exactly. */
export interface Approximation {
  readonly at: number;
  readonly cause: string;
  /** The one goal that it concerns. Without one it lies in the steps or the initial states. */
  readonly goal?: string;
  /** Set where the goal cannot be said at all, and so is taken to hold everywhere. */
  readonly isWhole?: boolean;
}

export interface IndexedTranslation {
  /** With the arrays and steps that `channels/housing.ts` and `choices.ts` add, if any. */
  readonly schema: Schema;
  /** How many of the steps are the system's own. The others at most lose a message. */
  readonly ownSteps: number;
  /** Where the system's channels are kept, unless they are all plain. */
  readonly homes: readonly Home[];
  readonly theory: IndexedTheory;
  readonly sorts: readonly SortOrigin[];
  /** By field. The positions come last in the theory, and have no entry here. */
  readonly fields: readonly (Slice & { readonly coding: Coding })[];
  readonly queues: readonly (Slice & { readonly letter: readonly Coding[] })[];
  readonly rules: readonly RuleOrigin[];
  readonly approximations: readonly Approximation[];
}

/** By sort, the number of elements where the schema's constants have these values. */
export function sizesOf({ sorts }: IndexedTranslation, values: readonly number[]): number[] {
  return sorts.map(({ constant, surplus }) => values[constant] + surplus);
}

/** The inverse of `sizesOf`. A constant that has no sort has only one value. */
export function constantsOf(
  { schema, sorts }: IndexedTranslation,
  sizes: readonly number[],
): number[] {
  const values = schema.constants.map(({ least }) => least);
  sorts.forEach(({ constant, surplus }, sort) => (values[constant] = sizes[sort] - surplus));
  return values;
}

export function integerOf(
  { sorts }: IndexedTranslation,
  sizes: readonly number[],
  { range, low }: Coding,
  value: number,
): number {
  if (range.kind !== "index") return low + value;
  return integerAt(sorts[range.sort], sizes[range.sort], value);
}

/** The integer that an element or an outside value stands for, in a sort of this size. */
export function integerAt({ offset, outside }: SortOrigin, size: number, value: number): number {
  if (value >= 0) return offset + value;
  const place = outside[-1 - value];
  return offset + place + (place < 0 ? 0 : size);
}
