/** Packed states in the order in which they came, and an exact index of them. */
import { Undecided } from "../cover.js";

/** A page has at most 2 to this power of words, or else one state. */
const PAGE_BITS = 18;
const FIRST_SLOTS = 2 ** 10;
const MOST_STATES = 2 ** 29;
/** The most states that are looked up at once. */
export const BATCH = 128;

export class Rows {
  count: number = 0;
  private readonly pages: Int32Array[] = [];
  /** A page has 2 to this power of states. */
  private readonly shift: number;

  constructor(readonly width: number) {
    this.shift = Math.max(0, PAGE_BITS - (32 - Math.clz32(width - 1)));
  }

  /** It copies them. A state is counted only once it is whole. */
  append(states: Int32Array | Uint32Array): void {
    const { width, pages, shift } = this;
    if (this.count + states.length / width > MOST_STATES) {
      throw new Undecided("it has too many states");
    }
    for (let done = 0; done < states.length;) {
      const page = (pages[this.count >> shift] ??= new Int32Array(width << shift));
      const at = this.placeOf(this.count);
      const part = states.subarray(done, done + page.length - at);
      page.set(part, at);
      done += part.length;
      this.count += part.length / width;
    }
  }

  pageOf(row: number): Int32Array {
    return this.pages[row >> this.shift];
  }

  /** Within its page. */
  placeOf(row: number): number {
    return (row & ((1 << this.shift) - 1)) * this.width;
  }

  /** All the states so far. They are not copied, and never change. */
  blocks(): Uint32Array[] {
    return this.pages.map(({ buffer, length }, page) => {
      const left = this.count * this.width - page * length;
      return new Uint32Array(buffer, 0, Math.min(left, length));
    });
  }
}

/** The hash only says where to look: a state is found when all its words are the same. */
export class Table {
  /** How many rows can be found. */
  private entered: number = 0;
  /**
   * A free one is 0, and at least half are. The others have a row's number plus 1 in the bits that
   * would number a slot, and the rest of its hash above.
   */
  private slots: Int32Array = new Int32Array(FIRST_SLOTS);
  private readonly hashes: Int32Array = new Int32Array(BATCH);
  /** It means nothing, but keeps V8 from dropping the reads that only fetch memory. */
  private touched: number = 0;

  constructor(readonly rows: Rows) {}

  /** Enters up to this many more rows. True if none is left. */
  catchUp(most: number = Infinity): boolean {
    const { rows } = this;
    if (2 * rows.count > this.slots.length) {
      this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * rows.count)));
      this.entered = 0;
    }

    const end = Math.min(rows.count, this.entered + most);
    for (let row = this.entered; row < end; row++) {
      const page = rows.pageOf(row);
      const at = rows.placeOf(row);
      const hash = hashOf(page, at, rows.width);
      this.slots[this.slotOf(page, at, hash)] = (hash & -this.slots.length) | (row + 1);
    }
    this.entered = end;
    return end === rows.count;
  }

  has(state: Int32Array): boolean {
    return this.slots[this.slotOf(state, 0, hashOf(state, 0, this.rows.width))] !== 0;
  }

  /**
   * The numbers of those of the first `count` states that it does not have. It is faster than
   * `has`, since the waits for memory overlap where all that will be needed is read beforehand.
   */
  missing(states: Int32Array, count: number): number[] {
    const { rows, slots, hashes } = this;
    const { width } = rows;
    const mask = slots.length - 1;
    for (let at = 0; at < count; at++) hashes[at] = hashOf(states, at * width, width);
    for (let at = 0; at < count; at++) this.touched ^= slots[hashes[at] & mask];
    for (let at = 0; at < count; at++) {
      const row = (slots[hashes[at] & mask] & mask) - 1;
      if (row >= 0) this.touched ^= rows.pageOf(row)[rows.placeOf(row)];
    }

    const numbers: number[] = [];
    for (let at = 0; at < count; at++) {
      if (slots[this.slotOf(states, at * width, hashes[at])] === 0) numbers.push(at);
    }
    return numbers;
  }

  /** The slot that has the state which begins at `at`, or else the free one where it belongs. */
  private slotOf(words: Int32Array, at: number, hash: number): number {
    const { rows, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const row = (entry & mask) - 1;
      if (areSame(words, at, rows.pageOf(row), rows.placeOf(row), rows.width)) return slot;
    }
  }
}

function areSame(
  left: Int32Array,
  leftAt: number,
  right: Int32Array,
  rightAt: number,
  width: number,
): boolean {
  for (let word = 0; word < width; word++) {
    if (left[leftAt + word] !== right[rightAt + word]) return false;
  }
  return true;
}

function hashOf(words: Int32Array, at: number, width: number): number {
  let hash = 0;
  for (let word = at; word < at + width; word++) {
    hash = Math.imul(hash ^ words[word], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}
