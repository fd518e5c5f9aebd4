/**
 * A case is a set of states in which some distinct elements have been named.
 *
 * A cell is a field at named elements, or some other unknown, such as a parameter. The case keeps
 * a bit mask of the codes that each cell may have. A finite value is its own code. The codes of an
 * index sort are its outside values and then its elements.
 *
 * No mask ever tells two unnamed elements apart: their bits are all set or all clear. So one more
 * element can be named without a change to any mask.
 */
import {
  type IndexedTheory,
  MOST_FINITE_VALUES,
  MOST_OUTSIDE_VALUES,
  type Range,
} from "../../../logic/indexed/theory.js";
import { Undecided } from "../../cover.js";

export const FIRST_ELEMENT = MOST_OUTSIDE_VALUES;
/** Of one sort. The last bit of a mask is kept for the unnamed. */
export const MOST_NAMED = 31 - FIRST_ELEMENT;

/** The masks of a cell that stands for a statement. */
export const NO = 0b01;
export const YES = 0b10;
export const TRUTH: Range = { kind: "finite", names: ["no", "yes"] };

export const NO_TOPIC = -1;

/** Of a finite or an outside value. */
export function codeOf(value: number): number {
  if (!hasCode(value)) throw new Undecided(`the value ${value} is out of range`);
  return value < 0 ? -1 - value : value;
}

export function maskOf(value: number): number {
  return hasCode(value) ? 1 << codeOf(value) : 0;
}

function hasCode(value: number): boolean {
  return value >= -MOST_OUTSIDE_VALUES && value < MOST_FINITE_VALUES;
}

export function lowestCode(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

function wholeMask(range: Range): number {
  if (range.kind === "finite") return range.names.length < 32 ? ~(-1 << range.names.length) : -1;
  if (range.kind !== "index") return -1;
  return range.outside.reduce((mask, value) => mask | maskOf(value), -1 << FIRST_ELEMENT);
}

export class Case {
  /** By cell. The array is replaced when it grows. */
  masks: Int32Array;
  /** By sort, how many elements have been named. */
  readonly named: number[];
  /** The cells that have been narrowed, in order. */
  readonly trail: number[] = [];
  /** By field, its first cell. */
  readonly bases: number[] = [];

  private readonly earlierMasks: number[] = [];
  private readonly fieldOfCell: Int32Array;
  /** The cells that follow those of the fields. */
  private readonly extras: { range: Range; topic: number; age: number }[] = [];

  constructor(readonly theory: IndexedTheory) {
    this.named = theory.sorts.map(() => 0);
    let size = 0;
    for (const { dimensions } of theory.fields) {
      this.bases.push(size);
      size += MOST_NAMED ** dimensions.length;
    }

    this.masks = new Int32Array(size);
    this.fieldOfCell = new Int32Array(size);
    theory.fields.forEach(({ range }, field) => {
      this.masks.fill(wholeMask(range), this.bases[field], this.bases[field + 1]);
      this.fieldOfCell.fill(field, this.bases[field], this.bases[field + 1]);
    });
  }

  cellAt(field: number, codes: readonly number[]): number {
    let offset = 0;
    for (let i = 0; i < codes.length; i++) offset = offset * MOST_NAMED + codes[i] - FIRST_ELEMENT;
    return this.bases[field] + offset;
  }

  addCell(range: Range, topic = NO_TOPIC, age = 0): number {
    const cell = this.fieldOfCell.length + this.extras.length;
    if (cell === this.masks.length) {
      const larger = new Int32Array(2 * cell + 64);
      larger.set(this.masks);
      this.masks = larger;
    }
    this.extras.push({ range, topic, age });
    this.masks[cell] = wholeMask(range);
    return cell;
  }

  rangeOf(cell: number): Range {
    const extra = cell - this.fieldOfCell.length;
    return extra < 0 ? this.theory.fields[this.fieldOfCell[cell]].range : this.extras[extra].range;
  }

  /** The field that a cell speaks of. The queues are numbered after the fields. */
  topicOf(cell: number): number {
    const extra = cell - this.fieldOfCell.length;
    return extra < 0 ? this.fieldOfCell[cell] : this.extras[extra].topic;
  }

  /** How many elements must be named for the cell to exist. It only guides the search. */
  ageOf(cell: number): number {
    const extra = cell - this.fieldOfCell.length;
    if (extra >= 0) return this.extras[extra].age;
    const field = this.fieldOfCell[cell];
    const offset = cell - this.bases[field];
    const ages = this.theory.fields[field].dimensions.map(
      (_, place) => 1 + (Math.floor(offset / MOST_NAMED ** place) % MOST_NAMED),
    );
    return Math.max(0, ...ages);
  }

  /** The codes of the cell's range that stand for unnamed elements. */
  unnamed(cell: number): number {
    const range = this.rangeOf(cell);
    return range.kind === "index" ? -1 << (FIRST_ELEMENT + this.named[range.sort]) : 0;
  }

  /** False, with nothing changed, if the cell would have no value left. */
  narrow(cell: number, mask: number): boolean {
    const earlier = this.masks[cell];
    const left = earlier & mask;
    if (left === 0) return false;
    if (left !== earlier) {
      this.trail.push(cell);
      this.earlierMasks.push(earlier);
      this.masks[cell] = left;
    }
    return true;
  }

  /** Goes back to when the trail had this length. */
  undo(mark: number): void {
    const { trail, earlierMasks, masks } = this;
    while (trail.length > mark) masks[trail.pop() as number] = earlierMasks.pop() as number;
  }

  /** Whether the claim holds of the states in which the cell is in the mask. */
  given(cell: number, mask: number, claim: () => boolean): boolean {
    const mark = this.trail.length;
    const holds = !this.narrow(cell, mask) || claim();
    this.undo(mark);
    return holds;
  }

  /** Whether the claim holds of the states with one more element, which it is given the code of. */
  givenAnother(sort: number, claim: (code: number) => boolean): boolean {
    const count = this.named[sort];
    if (count >= this.theory.sorts[sort].most) return true;
    if (count === MOST_NAMED) throw new Undecided(`a case names over ${MOST_NAMED} elements`);

    const mark = this.trail.length;
    this.named[sort]++;
    const holds = claim(FIRST_ELEMENT + count);
    this.named[sort]--;
    this.undo(mark);
    return holds;
  }

  /** Whether the claim holds of the states in which the cell is an unnamed element, once named. */
  givenTarget(cell: number, claim: () => boolean): boolean {
    const range = this.rangeOf(cell);
    if (range.kind !== "index" || (this.masks[cell] & this.unnamed(cell)) === 0) return true;
    return this.givenAnother(range.sort, (code) => this.given(cell, 1 << code, claim));
  }

  /** Whether the claim holds for each value of the cell, taken one at a time. */
  givenEachValue(cell: number, claim: () => boolean): boolean {
    for (let rest = this.masks[cell] & ~this.unnamed(cell); rest !== 0; rest &= rest - 1) {
      if (!this.given(cell, rest & -rest, claim)) return false;
    }
    return this.givenTarget(cell, claim);
  }
}
