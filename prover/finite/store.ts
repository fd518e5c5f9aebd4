/**
 * A set of packed states, in the order in which they came. They lie in blocks that never move, and
 * an open-addressed table finds them. A state is dropped only if all its words equal another's.
 *
 * States are entered in batches. Nearly all the time of a look-up goes in waiting for memory, and
 * the processor can wait for many at once if no branch stands between them.
 */
import { OutOfRoom } from "../../text/limits.js";

const WORD_BYTES = 4;
const BLOCK_WORDS = 2 ** 16;
const FIRST_SLOTS = 2 ** 10;
/** Up to here the table grows fourfold, which saves time and costs little. */
const SMALL_SLOTS = 2 ** 20;
const MOST_SLOTS = 2 ** 30;
const MOST_LOAD = 0.7;
const BATCH = 256;
/** How many states are entered in a new table between two pauses. */
const STRETCH = 2 ** 16;

export class Store {
  count: number = 0;
  /** How many have been offered since the last `flush`. */
  waiting: number = 0;
  /** What the early reads add up to. It is kept only so that they are not optimised away. */
  touched: number = 0;
  private readonly blocks: Int32Array[] = [];
  /** A block holds 2 to this power of states. */
  private readonly shift: number;
  /** 0, or a state's number plus 1 in the bits of the mask and the rest of its hash above them. */
  private table: Int32Array = new Int32Array(FIRST_SLOTS);
  /** The states that the table knows. It is less than `count` only while the table grows. */
  private entered: number = 0;
  private readonly batch: Int32Array;
  private readonly hashes: Int32Array = new Int32Array(BATCH);

  constructor(
    readonly width: number,
    private readonly mostBytes: number,
  ) {
    this.shift = Math.max(0, Math.floor(Math.log2(BLOCK_WORDS / width)));
    this.batch = new Int32Array(BATCH * width);
  }

  get bytes(): number {
    return (this.count * this.width + this.table.length) * WORD_BYTES;
  }

  offer(key: Int32Array): void {
    const { batch, width } = this;
    const start = this.waiting * width;
    for (let at = 0; at < width; at++) batch[start + at] = key[at];
    if (++this.waiting === BATCH) this.flush();
  }

  /** Enters the states that wait. */
  flush(): void {
    while (!this.prepare(BATCH));
    const { batch, hashes, width, waiting } = this;
    for (let at = 0; at < waiting; at++) hashes[at] = hashOf(batch, at * width, width);
    this.fetch(waiting);
    for (let at = 0; at < waiting; at++) this.enter(hashes[at], at * width);
    this.entered = this.count;
    this.waiting = 0;
  }

  /** Does some of the work of making room in the table, and gives true if none is left. */
  prepare(more: number): boolean {
    if (this.count + more > this.table.length * MOST_LOAD) {
      const slots = this.table.length * (this.table.length < SMALL_SLOTS ? 4 : 2);
      this.demand(this.blocks.length, slots);
      this.table = new Int32Array(slots);
      this.entered = 0;
    }
    const end = Math.min(this.count, this.entered + STRETCH);
    while (this.entered < end) this.reenter(Math.min(BATCH, end - this.entered));
    return this.entered === this.count;
  }

  read(state: number, words: Int32Array): void {
    const { width } = this;
    const block = this.blocks[state >> this.shift];
    const start = this.startOf(state);
    for (let at = 0; at < width; at++) words[at] = block[start + at];
  }

  /** A copy of the states from this one on. */
  since(first: number): Uint32Array {
    const { width, shift, count } = this;
    const copy = new Int32Array((count - first) * width);
    for (let state = first; state < count;) {
      const end = Math.min(count, ((state >> shift) + 1) << shift);
      const start = this.startOf(state);
      const words = this.blocks[state >> shift].subarray(start, start + (end - state) * width);
      copy.set(words, (state - first) * width);
      state = end;
    }
    return new Uint32Array(copy.buffer);
  }

  private startOf(state: number): number {
    return (state & ((1 << this.shift) - 1)) * this.width;
  }

  private fetch(count: number): void {
    const { table, hashes } = this;
    const mask = table.length - 1;
    let touched = 0;
    for (let at = 0; at < count; at++) touched ^= table[hashes[at] & mask];
    this.touched = touched & 1;
  }

  private enter(hash: number, from: number): void {
    const { table, batch, blocks, width, shift } = this;
    const mask = table.length - 1;
    let slot = hash & mask;
    for (let entry = table[slot]; entry !== 0; entry = table[slot]) {
      if (((entry ^ hash) & ~mask) === 0) {
        const state = (entry & mask) - 1;
        if (areEqual(batch, from, blocks[state >> shift], this.startOf(state), width)) return;
      }
      slot = (slot + 1) & mask;
    }

    const state = this.count;
    if (state >> shift === blocks.length) {
      this.demand(blocks.length + 1, table.length);
      blocks.push(new Int32Array(width << shift));
    }
    const block = blocks[state >> shift];
    const start = this.startOf(state);
    for (let at = 0; at < width; at++) block[start + at] = batch[from + at];
    this.count = state + 1;
    table[slot] = (hash & ~mask) | this.count;
  }

  private reenter(count: number): void {
    const { table, hashes, blocks, width, shift, entered } = this;
    const mask = table.length - 1;
    for (let at = 0; at < count; at++) {
      hashes[at] = hashOf(blocks[(entered + at) >> shift], this.startOf(entered + at), width);
    }
    this.fetch(count);
    for (let at = 0; at < count; at++) {
      let slot = hashes[at] & mask;
      while (table[slot] !== 0) slot = (slot + 1) & mask;
      table[slot] = (hashes[at] & ~mask) | (entered + at + 1);
    }
    this.entered += count;
  }

  private demand(blocks: number, slots: number): void {
    const bytes = (blocks * (this.width << this.shift) + slots) * WORD_BYTES;
    if (bytes <= this.mostBytes && slots <= MOST_SLOTS) return;
    throw new OutOfRoom(`the states outgrew the memory, after ${this.count} of them`);
  }
}

function hashOf(words: Int32Array, start: number, width: number): number {
  let hash = 0x3c6ef372;
  for (let at = start; at < start + width; at++) {
    hash = Math.imul(hash ^ words[at], 0x2c1b3c6d);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x735a2d97);
  return hash ^ (hash >>> 16);
}

export function areEqual(
  left: Int32Array,
  leftStart: number,
  right: Int32Array,
  rightStart: number,
  width: number,
): boolean {
  for (let at = 0; at < width; at++) {
    if (left[leftStart + at] !== right[rightStart + at]) return false;
  }
  return true;
}
