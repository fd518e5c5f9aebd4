/** The cube that is being built or tested. Whatever is added to it can be taken back in order. */
import type { Range } from "../../../logic/indexed/theory.js";
import { type CellTable, MOST_NAMED } from "./cells.js";
import {
  hasSameShape,
  isAsTight,
  type Linear,
  mayHaveSolution,
  negation,
  weightOf,
} from "./linear.js";

/** The queue at these elements has these letters, in this order. */
export interface Word {
  readonly queue: number;
  readonly at: readonly number[];
  readonly letters: readonly (readonly number[])[];
}

export class Draft {
  /** By cell, the values that it may have. */
  readonly masks: Int32Array;
  /** By sort, how many elements are named. */
  readonly named: number[];
  readonly inequalities: Linear[] = [];
  words: readonly Word[] = [];
  /** The ranges of the cells that stand for parameters. */
  parameters: readonly Range[] = [];

  /** The cells that were narrowed, in order, and the masks that they had. */
  readonly narrowed: number[] = [];
  private readonly earlier: number[] = [];
  /** For a cell `before[i, j]`, the cell `before[j, i]`. For any other, -1. */
  private readonly mirrors: Int32Array;

  constructor(readonly table: CellTable) {
    this.masks = table.fields.map((field) => table.full[field]);
    this.named = table.theory.sorts.map(() => 0);
    this.mirrors = new Int32Array(table.size).fill(-1);
    for (const [field, { position }] of table.theory.fields.entries()) {
      if (position === "before") this.mirror(field);
    }
  }

  private mirror(field: number): void {
    for (let i = 0; i < MOST_NAMED; i++) {
      for (let j = 0; j < MOST_NAMED; j++) {
        this.mirrors[this.table.cellOf(field, [i, j])] = this.table.cellOf(field, [j, i]);
      }
    }
  }

  /** Says whether the cell has a value left. If it has none, the draft must be undone. */
  narrow(cell: number, mask: number): boolean {
    const before = this.masks[cell];
    const after = before & mask;
    if (after === before) return true;
    if (after === 0) return false;

    const mirror = this.mirrors[cell];
    if (mirror === cell) return after === 1;
    this.narrowed.push(cell);
    this.earlier.push(before);
    this.masks[cell] = after;
    return mirror < 0 || this.narrow(mirror, ~after);
  }

  /** Goes back to when `narrowed` had this length. */
  undo(length: number): void {
    const { narrowed, earlier, masks } = this;
    for (let at = narrowed.length - 1; at >= length; at--) masks[narrowed[at]] = earlier[at];
    narrowed.length = length;
    earlier.length = length;
  }

  clear(): void {
    this.undo(0);
    this.named.fill(0);
    this.inequalities.length = 0;
    this.words = [];
  }

  /** Whether the inequalities, within the ranges of their cells, leave room for this one. */
  allows(inequality: Linear): boolean {
    const { cells, weights } = inequality;
    for (let at = 0; at < cells.length; at++) {
      if (!this.isHeldBack(cells[at], weights[at])) return true;
    }
    return mayHaveSolution(this.relatedTo(inequality));
  }

  /** Whether anything keeps the cell from going as far as it likes against the weight's sign. */
  private isHeldBack(cell: number, weight: number): boolean {
    for (const known of this.inequalities) if (weight * weightOf(known, cell) < 0) return true;
    const range = this.rangeOf(cell);
    return range.kind === "integer" && Number.isFinite(weight > 0 ? range.low : range.high);
  }

  implies(inequality: Linear): boolean {
    for (const known of this.inequalities) {
      if (hasSameShape(known, inequality) && isAsTight(known, inequality)) return true;
    }
    return !this.allows(negation(inequality));
  }

  /** The inequality, and all that share a cell with it, directly or through others. */
  private relatedTo(inequality: Linear): Linear[] {
    const related = [inequality];
    const cells = [...inequality.cells];
    for (const cell of cells) {
      related.push(...this.boundsOf(cell));
      for (const other of this.inequalities) {
        if (!other.cells.includes(cell) || related.includes(other)) continue;
        related.push(other);
        for (const further of other.cells) if (!cells.includes(further)) cells.push(further);
      }
    }
    return related;
  }

  rangeOf(cell: number): Range {
    const { size, fields, theory } = this.table;
    return cell < size ? theory.fields[fields[cell]].range : this.parameters[cell - size];
  }

  boundsOf(cell: number): Linear[] {
    const range = this.rangeOf(cell);
    if (range.kind !== "integer") return [];
    const bounds: Linear[] = [];
    const common = { cells: [cell], strict: false, integral: true };
    if (range.low > -Infinity) bounds.push({ ...common, weights: [-1], constant: range.low });
    if (range.high < Infinity) bounds.push({ ...common, weights: [1], constant: -range.high });
    return bounds;
  }
}
