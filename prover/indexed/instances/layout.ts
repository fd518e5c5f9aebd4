/** Where each value of an instance lies in the flat array that holds one of its states. */
import type { IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import { OutOfRoom } from "../../../text/limits.js";

/** One state. The wider kind is for a theory with numbers that 32 bits may not hold. */
export type Cells = Int32Array | Float64Array;

export type NumberRange = Range & { readonly kind: "integer" | "real" };

/** What one slot holds: an element of a field's array, or the word at one place of a queue. */
export interface Slot {
  /** The number of the field, or of the queue if there is no range. */
  readonly of: number;
  readonly range: Range | undefined;
  readonly dimensions: readonly number[];
  readonly at: readonly number[];
}

const MOST_SLOTS = 2 ** 18;
const NARROW = 2 ** 30;

/** Stands in a slot whose initial value is free, and has been neither read nor overwritten. */
export const UNCHOSEN = -NARROW - 1;

export function isNumber(range: Range | undefined): range is NumberRange {
  return range?.kind === "integer" || range?.kind === "real";
}

export function isWide({ fields }: IndexedTheory): boolean {
  return fields.some(({ range }) => isNumber(range) && Math.max(-range.low, range.high) > NARROW);
}

/** The fields with no index come first, in slots that are the same at every size. */
export function scalarsOf({ fields }: IndexedTheory): number[] {
  return [...fields.keys()].filter(
    (field) => !fields[field].position && fields[field].dimensions.length === 0,
  );
}

export class Layout {
  readonly slots: Slot[] = [];
  /** By field, its first slot, or -1 for a position. */
  readonly fieldStarts: number[];
  readonly queueStarts: number[];
  readonly width: number;
  readonly isWide: boolean;

  constructor(
    readonly theory: IndexedTheory,
    readonly sizes: readonly number[],
  ) {
    const { fields, queues } = theory;
    this.fieldStarts = fields.map(() => -1);
    const arrays = [...fields.keys()].filter(
      (field) => !fields[field].position && fields[field].dimensions.length > 0,
    );
    for (const field of [...scalarsOf(theory), ...arrays]) {
      this.fieldStarts[field] = this.lay(field, fields[field].range, fields[field].dimensions);
    }
    this.queueStarts = queues.map(({ dimensions }, of) => this.lay(of, undefined, dimensions));
    this.width = this.slots.length;
    this.isWide = isWide(theory);
  }

  private lay(of: number, range: Range | undefined, dimensions: readonly number[]): number {
    const start = this.slots.length;
    if (start + this.countOf(dimensions) > MOST_SLOTS) {
      throw new OutOfRoom("a state of the instance is too large");
    }
    let places: number[][] = [[]];
    for (const sort of dimensions) {
      const elements = Array.from({ length: this.sizes[sort] }, (_, element) => element);
      places = places.flatMap((at) => elements.map((element) => [...at, element]));
    }
    for (const at of places) this.slots.push({ of, range, dimensions, at });
    return start;
  }

  /** The number of places in an array. */
  countOf(dimensions: readonly number[]): number {
    return dimensions.reduce((count, sort) => count * this.sizes[sort], 1);
  }

  blank(): Cells {
    return this.isWide ? new Float64Array(this.width) : new Int32Array(this.width);
  }

  /** -1 for a position, which takes no room. */
  slotOf(field: number, at: readonly number[]): number {
    const start = this.fieldStarts[field];
    return start < 0 ? -1 : start + this.placeOf(this.theory.fields[field].dimensions, at);
  }

  /** The slot holds the number of a word. */
  queueSlotOf(queue: number, at: readonly number[]): number {
    return this.queueStarts[queue] + this.placeOf(this.theory.queues[queue].dimensions, at);
  }

  private placeOf(dimensions: readonly number[], at: readonly number[]): number {
    let place = 0;
    for (let index = 0; index < dimensions.length; index++) {
      place = place * this.sizes[dimensions[index]] + at[index];
    }
    return place;
  }

  valueOf(state: Cells, field: number, at: readonly number[]): number {
    const { position, range } = this.theory.fields[field];
    if (!position) return state[this.slotOf(field, at)];

    const size = range.kind === "index" ? this.sizes[range.sort] : 0;
    switch (position) {
      case "before":
        return at[0] < at[1] ? 1 : 0;
      case "next":
        return (at[0] + 1) % size;
      case "previous":
        return (at[0] + size - 1) % size;
      case "first":
        return 0;
      case "last":
        return size - 1;
    }
  }
}
