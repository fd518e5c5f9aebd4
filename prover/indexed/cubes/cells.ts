/**
 * Numbers the cells that a cube can speak of, and codes sets of values as bit masks.
 *
 * A finite value is its own bit. For an index sort, the low bits are the outside values and the
 * next ones are the named elements. All the bits above those stand together for "some other
 * element", so a mask keeps its meaning when one more element is named.
 */
import {
  type IndexedTheory,
  MOST_OUTSIDE_VALUES,
  type Range,
} from "../../../logic/indexed/theory.js";

/** The bits of one index in the number of a cell. */
export const INDEX_BITS = 4;
/** How many elements a cube may name, of all sorts together. */
export const MOST_NAMED = 14;
export const ELEMENT_BITS = ((1 << (MOST_NAMED + 1)) - 1) << MOST_OUTSIDE_VALUES;
export const UNNAMED_BIT = 1 << (MOST_OUTSIDE_VALUES + MOST_NAMED);

const INDEX_MASK = (1 << INDEX_BITS) - 1;
/** The `sort` of a field whose values are not indices. */
export const NO_SORT = -1;

export function indexBit(value: number): number {
  return value < 0 ? 1 << (-1 - value) : 1 << (MOST_OUTSIDE_VALUES + value);
}

export function bitOf(sort: number, value: number): number {
  return sort === NO_SORT ? 1 << value : indexBit(value);
}

/** The values of a mask, but for the elements from `named` on. */
export function valuesIn(mask: number, sort: number, named: number): number[] {
  const values: number[] = [];
  const from = sort === NO_SORT ? 0 : -MOST_OUTSIDE_VALUES;
  const until = sort === NO_SORT ? 32 : named;
  for (let value = from; value < until; value++) {
    if (mask & bitOf(sort, value)) values.push(value);
  }
  return values;
}

export function bitCount(mask: number): number {
  const pairs = mask - ((mask >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A number has no mask, and gets 0. */
function fullMask(range: Range): number {
  if (range.kind === "finite") return (2 ** range.names.length - 1) | 0;
  if (range.kind !== "index") return 0;
  return range.outside.reduce((mask, value) => mask | indexBit(value), ELEMENT_BITS);
}

export class CellTable {
  /** By field: its first cell, the mask of all its values, and their sort. */
  readonly offsets: number[] = [];
  readonly full: number[];
  readonly sorts: number[];
  /** By cell. */
  readonly fields: Int32Array;
  /** The cells from this one on stand for a rule's parameters, where those are numbers. */
  readonly size: number;

  constructor(readonly theory: IndexedTheory) {
    let size = 0;
    for (const { dimensions } of theory.fields) {
      this.offsets.push(size);
      size += 1 << (INDEX_BITS * dimensions.length);
    }
    this.size = size;
    this.full = theory.fields.map(({ range }) => fullMask(range));
    this.sorts = theory.fields.map(({ range }) => (range.kind === "index" ? range.sort : NO_SORT));
    this.fields = new Int32Array(size);
    this.offsets.forEach((offset, field) => this.fields.fill(field, offset));
  }

  cellOf(field: number, at: readonly number[]): number {
    let cell = this.offsets[field];
    for (let index = 0; index < at.length; index++) cell += at[index] << (INDEX_BITS * index);
    return cell;
  }

  indicesOf(cell: number): number[] {
    const field = this.fields[cell];
    const code = cell - this.offsets[field];
    const { dimensions } = this.theory.fields[field];
    return dimensions.map((_, index) => (code >> (INDEX_BITS * index)) & INDEX_MASK);
  }
}
