/** States as rows of 32-bit numbers, in which each slot has just the bits that it needs. */
import { isNumber, UNCHOSEN, type Cells, type Layout, type Slot } from "./layout.js";

const BITS = 30;
const HALF = 2 ** 31;

export class Packing {
  readonly length: number;
  /** Four numbers for each small slot: the slot, its lowest value, its first bit and its mask. */
  private readonly small: Int32Array;
  /** Slots that fill a number. A wide one fills two. */
  private readonly whole: number[] = [];
  private readonly wide: number[] = [];
  /** The small slots that may be UNCHOSEN, and the value that stands for that. */
  private readonly unchosen: { readonly slot: number; readonly lowest: number }[] = [];

  constructor(layout: Layout, unchosen: ReadonlySet<number>) {
    const small: number[] = [];
    let length = 0;
    let used = BITS;
    layout.slots.forEach((description, slot) => {
      const [low, high] = boundsOf(layout, description);
      // Below the lowest value there is room for UNCHOSEN.
      const lowest = unchosen.has(slot) ? low - 1 : low;
      if (Math.max(-lowest, high) >= 2 ** (BITS - 1)) {
        (isNumber(description.range) && layout.isWide ? this.wide : this.whole).push(slot);
        return;
      }
      const bits = Math.max(1, 32 - Math.clz32(high - lowest));
      if (used + bits > BITS) [length, used] = [length + 1, 0];
      small.push(slot, lowest, used, 2 ** bits - 1);
      used += bits;
      if (lowest < low) this.unchosen.push({ slot, lowest });
    });
    this.small = Int32Array.from(small);
    this.length = length + this.whole.length + 2 * this.wide.length;
  }

  pack(state: Cells, row: Cells): void {
    const { small, whole, wide } = this;
    let place = -1;
    for (let at = 0; at < small.length; at += 4) {
      if (small[at + 2] === 0) row[++place] = 0;
      const value = state[small[at]];
      if (value !== UNCHOSEN) row[place] |= (value - small[at + 1]) << small[at + 2];
    }
    for (const slot of whole) row[++place] = state[slot];
    for (const slot of wide) {
      const high = Math.floor(state[slot] / HALF);
      row[++place] = high;
      row[++place] = state[slot] - high * HALF;
    }
  }

  unpack(row: Cells, state: Cells): void {
    const { small, whole, wide } = this;
    let place = -1;
    for (let at = 0; at < small.length; at += 4) {
      if (small[at + 2] === 0) place++;
      state[small[at]] = ((row[place] >> small[at + 2]) & small[at + 3]) + small[at + 1];
    }
    for (const slot of whole) state[slot] = row[++place];
    for (const slot of wide) state[slot] = row[++place] * HALF + row[++place];
    for (const { slot, lowest } of this.unchosen) {
      if (state[slot] === lowest) state[slot] = UNCHOSEN;
    }
  }
}

function boundsOf({ sizes }: Layout, { range }: Slot): [low: number, high: number] {
  if (!range) return [0, Infinity];
  if (range.kind === "finite") return [0, range.names.length - 1];
  if (range.kind === "index") return [Math.min(0, ...range.outside), sizes[range.sort] - 1];
  return [range.low, range.high];
}
