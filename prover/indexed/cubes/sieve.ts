/**
 * The rows of a sample that are left after each stage of a query. Images that begin alike share the
 * work on their first stages, and a stage that leaves no row spares all the images that follow.
 */
import type { Column, Columns, SlowColumn } from "./columns.js";
import { NO_ROW } from "./rows.js";

const NO_LIMIT = 2 ** 30 - 1;

export class Sieve {
  /** The lists of the stages, end to end. Each has the number and the bits of its words in turn. */
  private lists: Int32Array = new Int32Array(64);
  /** Where each list ends. Until a stage has had a column there is none, and every row is left. */
  private readonly ends: number[] = [];
  private readonly starts: number[] = [];
  private from: number = 0;

  /** Of the stage at hand. The first is the sparsest. */
  private readonly quick: Column[] = [];
  private readonly slow: SlowColumn[] = [];
  private quickCount: number = 0;
  private slowCount: number = 0;

  constructor(private readonly columns: Columns) {}

  /** Only the rows from this one on count. */
  begin(from: number): void {
    this.from = from;
  }

  clearColumns(): void {
    this.quickCount = 0;
    this.slowCount = 0;
  }

  add(column: Column): void {
    const { quick } = this;
    const isSparsest = this.quickCount > 0 && column.count < quick[0].count;
    quick[this.quickCount++] = isSparsest ? quick[0] : column;
    if (isSparsest) quick[0] = column;
  }

  addSlow(column: SlowColumn): void {
    this.slow[this.slowCount++] = column;
  }

  /** Keeps the rows that are in all the columns, until `widen`. If there is none, it says so. */
  narrow(): boolean {
    const { starts, ends } = this;
    const top = ends.at(-1) ?? 0;
    const isIdle = this.quickCount + this.slowCount === 0;
    const end = isIdle ? top : this.sift(NO_LIMIT);
    if (!isIdle && end === top) return false;
    starts.push(isIdle ? (starts.at(-1) ?? 0) : top);
    ends.push(end);
    return true;
  }

  widen(): void {
    this.starts.pop();
    this.ends.pop();
  }

  /** Of those that are left and are in all the columns. */
  firstRow(): number {
    const top = this.ends.at(-1) ?? 0;
    if (this.sift(top + 2) === top) return NO_ROW;
    const bits = this.lists[top + 1];
    return 32 * this.lists[top] + 31 - Math.clz32(bits & -bits);
  }

  /** Writes the next list, as far as `limit`, and gives its end. */
  private sift(limit: number): number {
    const every = this.columns.everyRow();
    const words = (every.rows + 31) >> 5;
    const top = this.ends.at(-1) ?? 0;
    const lists = this.roomFor(top + 2 * words);
    const sparsest = (this.quickCount > 0 ? this.quick[0] : every).bits;
    let end = top;

    if (top === 0) {
      const first = this.from >> 5;
      for (let word = first; word < words && end < limit; word++) {
        const bits = word === first ? sparsest[word] & (-1 << (this.from & 31)) : sparsest[word];
        if (bits !== 0) end = this.keep(word, bits, end);
      }
      return end;
    }

    for (let at = this.starts[this.starts.length - 1]; at < top && end < limit; at += 2) {
      const bits = lists[at + 1] & sparsest[lists[at]];
      if (bits !== 0) end = this.keep(lists[at], bits, end);
    }
    return end;
  }

  /** Adds to the list what the other columns leave of the word, and gives the new end. */
  private keep(word: number, bits: number, end: number): number {
    let left = bits;
    for (let at = 1; at < this.quickCount && left !== 0; at++) left &= this.quick[at].bits[word];
    for (let at = 0; at < this.slowCount && left !== 0; at++) {
      left &= this.columns.wordOf(this.slow[at], word);
    }
    if (left === 0) return end;
    this.lists[end] = word;
    this.lists[end + 1] = left;
    return end + 2;
  }

  private roomFor(length: number): Int32Array {
    if (this.lists.length < length) {
      const lists = new Int32Array(2 * length);
      lists.set(this.lists);
      this.lists = lists;
    }
    return this.lists;
  }
}
