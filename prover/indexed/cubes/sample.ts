/** Some reachable states of one instance, and the search for one that has given atoms. */
import type { Cells, Instance } from "../instances/instance.js";
import { MOST_PADDING } from "./cases.js";
import { bitOf, type CellTable } from "./cells.js";
import { type Column, Columns, type SlowColumn } from "./columns.js";
import type { Crashing } from "./crashes.js";
import { type Atom, type Image, type Literal, maskAt, type Pattern } from "./pattern.js";
import { NO_ROW, Rows } from "./rows.js";

export const NO_IMAGE = -1;

export interface Witness {
  readonly sample: Sample;
  readonly row: number;
  /** An element that no atom uses has `NO_IMAGE`. */
  readonly image: Image;
}

export class Sample {
  readonly rows: Rows;
  readonly columns: Columns;
  private readonly scratch: Cells;

  constructor(
    private readonly table: CellTable,
    readonly instance: Instance,
    readonly crashes: Crashing["crashes"],
  ) {
    this.rows = new Rows(instance);
    this.columns = new Columns(table, instance, this.rows);
    this.scratch = instance.blank();
  }

  /** A row, from the given one on, that has the atoms for the elements of `uses`. */
  witness(pattern: Pattern, uses: number, from: number = 0): Witness | undefined {
    if (from >= this.rows.count) return undefined;
    let row = NO_ROW;
    const image = this.someImage(pattern.sorts, uses, (tried) => {
      row = this.firstRow(pattern, tried, from);
      return row !== NO_ROW;
    });
    return image && { sample: this, row, image };
  }

  /** The first one-to-one image of the elements of `uses` that is accepted. */
  someImage(
    sorts: Pattern["sorts"],
    uses: number,
    accept: (image: Image) => boolean,
  ): Image | undefined {
    const { sizes } = this.instance;
    const image = sorts.map(() => NO_IMAGE);
    const taken = sizes.map(() => 0);
    const extend = (element: number): boolean => {
      if (element === sorts.length) return accept(image);
      if (!(uses & (1 << element))) return extend(element + 1);
      const sort = sorts[element];
      for (let value = 0; value < sizes[sort]; value++) {
        if (taken[sort] & (1 << value)) continue;
        image[element] = value;
        taken[sort] ^= 1 << value;
        if (extend(element + 1)) return true;
        taken[sort] ^= 1 << value;
      }
      return false;
    };
    return extend(0) ? image : undefined;
  }

  /** Each element of the atom must have an image. */
  has(row: number, atom: Atom, image: Image): boolean {
    if (atom.kind === "presence") return true;
    if (atom.kind === "literal") {
      const slot = this.slotOf(atom, image);
      if (slot < 0) return this.hasPosition(atom, image);
      const value = this.rows.cells[row * this.instance.width + slot];
      return (maskAt(atom, image) & bitOf(this.table.sorts[atom.field], value)) !== 0;
    }
    const { columns } = this;
    const slow = atom.kind === "bound" ? columns.ofBound(atom, image) : columns.ofSubword(atom, image);
    return slow.test(row * this.instance.width);
  }

  hasCrashed(row: number, sort: number, element: number): boolean {
    const slot = this.crashSlotOf(sort, element);
    return slot >= 0 && this.rows.cells[row * this.instance.width + slot] === 1;
  }

  survivors(row: number, sort: number): number[] {
    const elements = [...new Array<number>(this.instance.sizes[sort]).keys()];
    return elements.filter((element) => !this.hasCrashed(row, sort, element));
  }

  /** The row in which the element has crashed too. */
  crash(row: number, sort: number, element: number): number {
    const { instance, rows } = this;
    const crash = this.crashes[sort];
    const fewest = Math.min(instance.theory.sorts[sort].least, MOST_PADDING);
    if (!crash || this.survivors(row, sort).length <= fewest) return row;
    const move = instance.moveOf(crash.rule, [element]);
    instance.apply(move, rows.copy(row, instance.blank()), this.scratch);
    return rows.add(this.scratch, row, move);
  }

  private crashSlotOf(sort: number, element: number): number {
    const crash = this.crashes[sort];
    return crash && element !== NO_IMAGE ? this.instance.slotOf(crash.field, [element]) : -1;
  }

  /** -1 for a position. */
  slotOf({ field, at }: Pick<Literal, "field" | "at">, image: Image): number {
    return this.instance.slotOf(
      field,
      at.map((element) => image[element]),
    );
  }

  hasPosition(atom: Literal, image: Image): boolean {
    const at = atom.at.map((element) => image[element]);
    const value = this.instance.valueOf(this.scratch, atom.field, at);
    return (maskAt(atom, image) & bitOf(this.table.sorts[atom.field], value)) !== 0;
  }

  private firstRow({ sorts, atoms }: Pattern, image: Image, from: number): number {
    const { columns } = this;
    const quick: Column[] = [];
    for (const atom of atoms) {
      if (atom.kind !== "literal") continue;
      const slot = this.slotOf(atom, image);
      if (slot < 0) {
        if (this.hasPosition(atom, image)) continue;
        return NO_ROW;
      }
      const column = columns.ofMask(slot, maskAt(atom, image));
      if (column.count === 0) return NO_ROW;
      // The sparsest come first, so that most words are settled by one or two.
      let position = quick.length;
      for (; position > 0 && quick[position - 1].count > column.count; position--) {
        quick[position] = quick[position - 1];
      }
      quick[position] = column;
    }

    for (const [element, sort] of sorts.entries()) {
      const slot = this.crashSlotOf(sort, image[element]);
      if (slot >= 0) quick.push(columns.ofMask(slot, 1));
    }

    const slow: SlowColumn[] = [];
    for (const atom of atoms) {
      if (atom.kind === "bound") slow.push(columns.ofBound(atom, image));
      if (atom.kind === "subword") slow.push(columns.ofSubword(atom, image));
    }
    return this.scan(quick, slow, from);
  }

  private scan(quick: readonly Column[], slow: readonly SlowColumn[], from: number): number {
    const { count } = this.rows;
    const words = (count + 31) >> 5;
    const bits = quick.map((column) => column.bits);
    let common = -1 << (from & 31);
    for (let word = from >> 5; word < words; word++, common = -1) {
      for (let at = 0; at < bits.length && common !== 0; at++) common &= bits[at][word];
      for (let at = 0; at < slow.length && common !== 0; at++) {
        common &= this.columns.wordOf(slow[at], word);
      }
      if (common === 0) continue;
      const row = 32 * word + 31 - Math.clz32(common & -common);
      return row < count ? row : NO_ROW;
    }
    return NO_ROW;
  }
}
