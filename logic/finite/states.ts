/**
 * An invariant of a finite theory, as a list of packed states. Each stands for all that come of it
 * by renaming the elements of some sorts, and by reordering its bags.
 */
import type { Cell } from "./theory.js";

export interface StateList {
  /** The sorts that are renamed, by name. */
  readonly renamed: readonly string[];
  /** The 32-bit words of one state. */
  readonly width: number;
  readonly count: number;
  /** Each holds a whole number of states. */
  readonly blocks: readonly Uint32Array[];
}

/** A stretch of a list that is still growing, so that it can be checked meanwhile. */
export interface Instalment extends Pick<StateList, "renamed" | "width"> {
  /** How many states came before these. At 0 a new list begins, and any earlier one is given up. */
  readonly offset: number;
  readonly block: Uint32Array;
  /** For this many states from the first, the list so far holds every successor. */
  readonly expanded: number;
}

export interface Field {
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
}

export interface Packing {
  /** By cell. */
  readonly fields: readonly Field[];
  readonly width: number;
}

const WORD = 32;

/** Cells fill the words in order, from the lowest bit, and none is split. Spare bits are 0. */
export function packingOf(cells: readonly Pick<Cell, "size">[]): Packing {
  let word = 0;
  let used = 0;
  const fields = cells.map(({ size }): Field => {
    const bits = WORD - Math.clz32(size - 1);
    if (used + bits > WORD) {
      word++;
      used = 0;
    }
    const shift = used % WORD;
    used += bits;
    return { word, shift, bits };
  });
  return { fields, width: word + 1 };
}
