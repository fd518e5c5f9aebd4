/** Which fields of a state its word keeps, and how their values make up headers and letters. */
import { OutOfRoom } from "../../../text/limits.js";
import type { Field, IndexedTheory } from "../theory.js";
import type { Entry, RegularInvariant } from "./invariant.js";

/** One part of a header or of a letter. Its values count from 0. */
export interface Track {
  readonly field: number;
  readonly entries: readonly Entry[];
}

/**
 * A field that holds an element has two tracks. In the header it is `AN_ELEMENT`, or else 1 more
 * than the place of its value among the range's outside values. In a letter it is 1 if it holds
 * that element.
 */
export interface Layout {
  readonly sort: number;
  readonly globals: readonly Track[];
  readonly locals: readonly Track[];
}

/** A regular invariant, with its names turned into the theory's numbers. */
export interface Resolved {
  readonly invariant: RegularInvariant;
  /** With a field for each queue that words can hold. */
  readonly theory: IndexedTheory;
  readonly layout: Layout;
  /** The code of each of the invariant's headers and letters. No two are the same. */
  readonly headers: readonly number[];
  readonly letters: readonly number[];
}

export const AN_ELEMENT = 0;

export function nameOf(field: Field): string {
  return field.name.join("");
}

/** Whether a word over this sort can keep the field. */
export function fits({ dimensions, range, position }: Field, sort: number): boolean {
  if (position !== undefined) return false;
  if (range.kind === "index") return dimensions.length === 0 && range.sort === sort;
  const isAlongWord = dimensions.length === 1 && dimensions[0] === sort;
  return range.kind === "finite" && (dimensions.length === 0 || isAlongWord);
}

/** The fields must fit. Their tracks come in this order. */
export function layoutOf(theory: IndexedTheory, sort: number, fields: readonly number[]): Layout {
  const globals: Track[] = [];
  const locals: Track[] = [];
  for (const field of fields) {
    const { dimensions, range } = theory.fields[field];
    if (range.kind === "finite") {
      (dimensions.length === 0 ? globals : locals).push({ field, entries: range.names });
    } else if (range.kind === "index") {
      const outside = range.outside.map((value) => theory.sorts[sort].outside[-1 - value]);
      globals.push({ field, entries: [true, ...outside] });
      locals.push({ field, entries: [false, true] });
    }
  }

  for (const tracks of [globals, locals]) {
    const codes = tracks.reduce((product, { entries }) => product * entries.length, 1);
    if (!Number.isSafeInteger(codes)) throw new OutOfRoom("a state has too many parts for a word");
  }
  return { sort, globals, locals };
}

/** A header or a letter as one number, in which the first track counts most. */
export function codeOf(tracks: readonly Track[], values: readonly number[]): number {
  return tracks.reduce((code, { entries }, at) => code * entries.length + values[at], 0);
}

export function valuesOf(tracks: readonly Track[], code: number): number[] {
  const values = tracks.map(() => 0);
  let rest = code;
  for (let at = tracks.length - 1; at >= 0; at--) {
    const size = tracks[at].entries.length;
    values[at] = rest % size;
    rest = (rest - values[at]) / size;
  }
  return values;
}
