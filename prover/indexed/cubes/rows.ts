/** Reachable states of one instance, each once, and each with the step that first led to it. */
import type { Cells, Instance, Move } from "../instances/instance.js";
import { hashOf } from "../instances/random.js";

export const NO_ROW = -1;
const FIRST_CAPACITY = 256;

export class Rows {
  count: number = 0;
  /** The states, end to end. */
  cells: Cells;
  private readonly width: number;
  private readonly parents: number[] = [];
  private readonly moves: Move[] = [];
  private readonly hashes: number[] = [];
  /** Open addressing: each entry is a row. */
  private table: Int32Array = new Int32Array(2 * FIRST_CAPACITY).fill(NO_ROW);

  constructor(private readonly instance: Instance) {
    this.width = instance.width;
    this.cells = this.room(FIRST_CAPACITY);
  }

  /** The row of the state, which is the last one if the state is new. */
  add(state: Cells, parent: number = NO_ROW, move: Move = 0): number {
    const hash = hashOf(state);
    const mask = this.table.length - 1;
    let entry = hash & mask;
    for (; this.table[entry] !== NO_ROW; entry = (entry + 1) & mask) {
      const row = this.table[entry];
      if (this.hashes[row] === hash && this.holds(row, state)) return row;
    }

    const row = this.count++;
    this.table[entry] = row;
    this.cells.set(state, row * this.width);
    this.parents.push(parent);
    this.moves.push(move);
    this.hashes.push(hash);
    if (2 * this.count >= this.table.length) this.grow();
    return row;
  }

  copy(row: number, into: Cells): Cells {
    const start = row * this.width;
    for (let slot = 0; slot < this.width; slot++) into[slot] = this.cells[start + slot];
    return into;
  }

  runTo(row: number): { initial: Cells; moves: Move[] } {
    const moves: Move[] = [];
    let current = row;
    for (; this.parents[current] !== NO_ROW; current = this.parents[current]) {
      moves.push(this.moves[current]);
    }
    return { initial: this.copy(current, this.instance.blank()), moves: moves.reverse() };
  }

  private holds(row: number, state: Cells): boolean {
    const start = row * this.width;
    for (let slot = 0; slot < this.width; slot++) {
      if (this.cells[start + slot] !== state[slot]) return false;
    }
    return true;
  }

  private grow(): void {
    const cells = this.room(2 * this.count);
    cells.set(this.cells);
    this.cells = cells;

    this.table = new Int32Array(2 * this.table.length).fill(NO_ROW);
    const mask = this.table.length - 1;
    for (let row = 0; row < this.count; row++) {
      let entry = this.hashes[row] & mask;
      while (this.table[entry] !== NO_ROW) entry = (entry + 1) & mask;
      this.table[entry] = row;
    }
  }

  private room(rows: number): Cells {
    const length = rows * this.width;
    const isWhole = this.instance.blank() instanceof Int32Array;
    return isWhole ? new Int32Array(length) : new Float64Array(length);
  }
}
