/** The rows of a sample by column: for each atom over an instance's cells, a bit for each row. */
import type { Instance } from "../instances/instance.js";
import { bitCount, bitOf, type CellTable, INDEX_BITS, NO_SORT } from "./cells.js";
import { type Bound, type Image, isSubword, type Subword, wordAt } from "./pattern.js";
import type { Rows } from "./rows.js";

/** Its bits are right for the rows before `rows`. */
export interface Column {
  bits: Int32Array;
  rows: number;
  /** How many of them are set. */
  count: number;
}

/** A column that is filled only as far as it is read. */
export interface SlowColumn {
  readonly words: number[];
  /** By word, how many rows there were when it was filled. */
  readonly filledAt: number[];
  readonly test: (start: number) => boolean;
}

/** A finite or an index cell. It has a column for each value from `least` up. */
interface Slot {
  readonly slot: number;
  readonly sort: number;
  readonly least: number;
  readonly first: number;
  readonly values: number;
  readonly unions: Map<number, Column>;
}

/** A row is drawn from those that the columns have, unless there are this many times as many. */
const MOST_LAG = 1.05;
const MOST_SLOW_COLUMNS = 20_000;
const IMAGE_RADIX = 1 << INDEX_BITS;

function emptyColumn(): Column {
  return { bits: new Int32Array(8), rows: 0, count: 0 };
}

function makeRoom(column: Column, words: number): void {
  if (column.bits.length >= words) return;
  const bits = new Int32Array(2 * words);
  bits.set(column.bits);
  column.bits = bits;
}

export class Columns {
  private readonly slots: Slot[] = [];
  private readonly bySlot: Slot[] = [];
  private readonly all: Column = emptyColumn();
  /** `all`, and then one for each value of each slot. */
  private readonly plain: Column[] = [this.all];
  private readonly slow: Map<string, SlowColumn> = new Map();
  private byBound: WeakMap<Bound, Map<number, SlowColumn>> = new WeakMap();
  private filled: number = 0;
  private live: Int32Array = new Int32Array(0);

  constructor(
    private readonly table: CellTable,
    private readonly instance: Instance,
    private readonly rows: Rows,
  ) {
    const { theory, sizes } = instance;
    for (const [field, { range, dimensions, position }] of theory.fields.entries()) {
      if (position || (range.kind !== "finite" && range.kind !== "index")) continue;
      const least = range.kind === "index" ? Math.min(0, ...range.outside) : 0;
      const values = range.kind === "index" ? sizes[range.sort] - least : range.names.length;
      const start = instance.slotOf(field, new Array<number>(dimensions.length).fill(0));
      const length = dimensions.reduce((product, sort) => product * sizes[sort], 1);
      for (let slot = start; slot < start + length; slot++) {
        const sort = range.kind === "index" ? range.sort : NO_SORT;
        const first = this.plain.length;
        this.bySlot[slot] = { slot, sort, least, first, values, unions: new Map() };
        this.slots.push(this.bySlot[slot]);
        for (let value = 0; value < values; value++) this.plain.push(emptyColumn());
      }
    }
  }

  /** The rows in which the slot has a value of the mask. */
  ofMask(slot: number, mask: number): Column {
    if (this.filled < this.rows.count) this.fill();
    const { sort, least, first, values, unions } = this.bySlot[slot];
    let union = unions.get(mask);
    if (union?.rows === this.filled) return union;

    const parts: Column[] = [];
    for (let value = 0; value < values; value++) {
      if (mask & bitOf(sort, value + least)) parts.push(this.plain[first + value]);
    }
    union ??= parts.length === 1 ? parts[0] : emptyColumn();
    unions.set(mask, union);
    if (parts.length !== 1) this.join(union, parts);
    return union;
  }

  /**
   * A row that is drawn by its values: for each of some cells in turn, every value that the rows
   * left have is as likely as another. So rare states come up far more often than their share.
   */
  unusualRow(random: () => number, cells: number): number {
    if (this.filled === 0 || this.filled * MOST_LAG < this.rows.count) this.fill();
    const length = (this.filled + 31) >> 5;
    if (this.live.length < 4 * length) this.live = new Int32Array(8 * length);
    const { live } = this;
    let from = 0;
    let to = 2 * length;
    let count = length;
    for (let word = 0; word < length; word++) {
      live[2 * word] = word;
      live[2 * word + 1] = -1;
    }
    for (let round = 0; round < cells && this.slots.length > 0; round++) {
      const { first, values } = this.slots[Math.floor(random() * this.slots.length)];
      const { bits } = this.plain[first + Math.floor(random() * values)];
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const word = live[from + 2 * at];
        const common = live[from + 2 * at + 1] & bits[word];
        if (common === 0) continue;
        live[to + 2 * kept] = word;
        live[to + 2 * kept++ + 1] = common;
      }
      if (kept === 0) continue;
      [from, to, count] = [to, from, kept];
    }
    const at = from + 2 * Math.floor(random() * count);
    let bit = Math.floor(random() * 32);
    while (!(live[at + 1] & (1 << bit))) bit = (bit + 1) & 31;
    return Math.min(32 * live[at] + bit, this.filled - 1);
  }

  everyRow(): Column {
    if (this.filled < this.rows.count) this.fill();
    return this.all;
  }

  ofSlowAtom(atom: Bound | Subword, image: Image): SlowColumn {
    return atom.kind === "bound" ? this.ofBound(atom, image) : this.ofSubword(atom, image);
  }

  /** An atom is asked for under many images, so its columns are first sought by a number. */
  private ofBound(atom: Bound, image: Image): SlowColumn {
    let code = 0;
    for (const { at } of atom.terms) {
      for (const element of at) code = code * IMAGE_RADIX + image[element];
    }
    const known = this.byBound.get(atom) ?? new Map<number, SlowColumn>();
    const column = known.get(code) ?? this.sharedBound(atom, image);
    if (Number.isSafeInteger(code)) this.byBound.set(atom, known.set(code, column));
    return column;
  }

  private sharedBound({ terms, constant, strict }: Bound, image: Image): SlowColumn {
    const { instance, rows } = this;
    const slots = terms.map(({ field, at }) =>
      instance.slotOf(
        field,
        at.map((element) => image[element]),
      ),
    );
    const weights = terms.map(({ weight }) => weight);
    return this.slowColumn(`${slots.join()} ${weights.join()} ${constant} ${strict}`, (start) => {
      let sum = constant;
      for (let at = 0; at < slots.length; at++) sum += weights[at] * rows.cells[start + slots[at]];
      return strict ? sum < 0 : sum <= 0;
    });
  }

  private ofSubword(atom: Subword, image: Image): SlowColumn {
    const { instance, rows } = this;
    const { queue, at, letters } = wordAt(this.table, atom, image);
    const slot = instance.queueSlotOf(queue, at);
    const byWord: (boolean | undefined)[] = [];
    return this.slowColumn(`${slot} has ${letters.join(" ")}`, (start) => {
      const word = rows.cells[start + slot];
      return (byWord[word] ??= isSubword(letters, instance.wordOf(word)));
    });
  }

  wordOf({ words, filledAt, test }: SlowColumn, word: number): number {
    const end = Math.min(this.rows.count, 32 * word + 32);
    while (words.length <= word) {
      words.push(0);
      filledAt.push(0);
    }
    for (let row = Math.max(filledAt[word], 32 * word); row < end; row++) {
      if (test(row * this.instance.width)) words[word] |= 1 << (row & 31);
    }
    filledAt[word] = end;
    return words[word];
  }

  private slowColumn(key: string, test: SlowColumn["test"]): SlowColumn {
    if (this.slow.size > MOST_SLOW_COLUMNS) {
      this.slow.clear();
      this.byBound = new WeakMap();
    }
    const column = this.slow.get(key) ?? { words: [], filledAt: [], test };
    this.slow.set(key, column);
    return column;
  }

  private join(union: Column, parts: readonly Column[]): void {
    const words = (this.filled + 31) >> 5;
    makeRoom(union, words);
    const { bits } = union;
    for (const part of parts) {
      for (let word = union.rows >> 5; word < words; word++) bits[word] |= part.bits[word];
    }
    union.rows = this.filled;
    union.count = parts.reduce((total, { count }) => total + count, 0);
  }

  /** Brings the columns of single values up to date, a word at a time. */
  private fill(): void {
    const { count, cells } = this.rows;
    const { width } = this.instance;
    const slots = Int32Array.from(this.slots, ({ slot }) => slot);
    const shifts = Int32Array.from(this.slots, ({ first, least }) => first - least);
    const words = new Int32Array(this.plain.length);
    for (const column of this.plain) {
      makeRoom(column, (count + 31) >> 5);
      column.rows = count;
    }

    while (this.filled < count) {
      const word = this.filled >> 5;
      const end = Math.min(count, 32 * word + 32);
      words.fill(0);
      for (let row = this.filled; row < end; row++) {
        words[0] |= 1 << (row & 31);
        for (let at = 0; at < slots.length; at++) {
          words[shifts[at] + cells[row * width + slots[at]]] |= 1 << (row & 31);
        }
      }
      for (let at = 0; at < words.length; at++) {
        this.plain[at].bits[word] |= words[at];
        this.plain[at].count += bitCount(words[at]);
      }
      this.filled = end;
    }
  }
}
