/** Some reachable states of one instance, and the search for one that has given atoms. */
import { MOST_ASSUMED_ELEMENTS } from "../../../logic/indexed/positions.js";
import type { Cells, Instance } from "../instances/instance.js";
import { bitOf, type CellTable } from "./cells.js";
import { type Column, Columns } from "./columns.js";
import type { Crashing } from "./crashes.js";
import { type Atom, type Image, type Literal, maskAt, type Pattern } from "./pattern.js";
import type { Query } from "./query.js";
import { NO_ROW, Rows } from "./rows.js";

export const NO_IMAGE = -1;

export interface Example {
  readonly sample: Sample;
  readonly row: number;
  /** An element that no atom uses has `NO_IMAGE`. */
  readonly image: Image;
}

export class Sample {
  readonly rows: Rows;
  readonly columns: Columns;
  private readonly scratch: Cells;
  /** For the image that is being tried: its columns, and by sort a bit for each element in it. */
  private readonly quick: Column[] = [];
  private readonly taken: number[];

  constructor(
    private readonly table: CellTable,
    readonly instance: Instance,
    readonly crashes: Crashing["crashes"],
  ) {
    this.rows = new Rows(instance);
    this.columns = new Columns(table, instance, this.rows);
    this.scratch = instance.blank();
    this.taken = instance.sizes.map(() => 0);
  }

  /** A row, from the given one on, that has the query's atoms. */
  example(query: Query, from: number = 0): Example | undefined {
    if (from >= this.rows.count || !this.hasRoomFor(query)) return undefined;
    const image = query.sorts.map(() => NO_IMAGE);
    const row = this.rowWith(query, 0, image, from);
    return row === NO_ROW ? undefined : { sample: this, row, image };
  }

  /** The first one-to-one image of the elements that is accepted. */
  someImage(sorts: Pattern["sorts"], accept: (image: Image) => boolean): Image | undefined {
    const { sizes } = this.instance;
    const image = sorts.map(() => NO_IMAGE);
    const taken = sizes.map(() => 0);
    const extend = (element: number): boolean => {
      if (element === sorts.length) return accept(image);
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
    return this.columns.ofSlowAtom(atom, image).test(row * this.instance.width);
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
    const fewest = Math.min(instance.theory.sorts[sort].least, MOST_ASSUMED_ELEMENTS);
    if (!crash || this.survivors(row, sort).length <= fewest) return row;
    const state = rows.copy(row, instance.blank());
    if (crash.witnesses.some((field) => instance.valueOf(state, field, []) === element)) return row;
    const move = instance.moveOf(crash.rule, [element]);
    instance.apply(move, state, this.scratch);
    return rows.add(this.scratch, row, move);
  }

  private crashSlotOf(sort: number, element: number): number {
    const crash = this.crashes[sort];
    return crash ? this.instance.fieldStarts[crash.field] + element : -1;
  }

  /** -1 for a position. */
  slotOf({ field, at }: Pick<Literal, "field" | "at">, image: Image): number {
    const { fieldStarts, sizes, theory } = this.instance;
    if (fieldStarts[field] < 0) return -1;
    const { dimensions } = theory.fields[field];
    let place = 0;
    for (let index = 0; index < at.length; index++) {
      place = place * sizes[dimensions[index]] + image[at[index]];
    }
    return fieldStarts[field] + place;
  }

  hasPosition(atom: Literal, image: Image): boolean {
    const at = atom.at.map((element) => image[element]);
    const value = this.instance.valueOf(this.scratch, atom.field, at);
    return (maskAt(atom, image) & bitOf(this.table.sorts[atom.field], value)) !== 0;
  }

  private hasRoomFor({ counts }: Query): boolean {
    return counts.every((count, sort) => count <= this.instance.sizes[sort]);
  }

  /**
   * The query's first `placed` elements have their images, and the earlier stages their columns.
   */
  private rowWith(query: Query, placed: number, image: number[], from: number): number {
    const { quick } = this;
    const height = quick.length;
    let row = NO_ROW;
    if (this.pushColumns(query, placed, image)) {
      if (placed === query.elements.length) {
        row = this.scan(query.slow, image, from);
      } else {
        const element = query.elements[placed];
        const sort = query.sorts[element];
        for (let value = 0; value < this.instance.sizes[sort] && row === NO_ROW; value++) {
          if (this.taken[sort] & (1 << value)) continue;
          image[element] = value;
          this.taken[sort] ^= 1 << value;
          row = this.rowWith(query, placed + 1, image, from);
          this.taken[sort] ^= 1 << value;
        }
      }
    }
    while (quick.length > height) quick.pop();
    return row;
  }

  /** Says whether each literal of the stage holds in some row. */
  private pushColumns(query: Query, stage: number, image: Image): boolean {
    const { columns, quick } = this;
    for (const literal of query.stages[stage]) {
      const slot = this.slotOf(literal, image);
      if (slot < 0) {
        if (this.hasPosition(literal, image)) continue;
        return false;
      }
      const column = columns.ofMask(slot, maskAt(literal, image));
      if (column.count === 0) return false;
      quick.push(column);
    }
    if (stage === 0) return true;

    const element = query.elements[stage - 1];
    const slot = this.crashSlotOf(query.sorts[element], image[element]);
    if (slot >= 0) quick.push(columns.ofMask(slot, 1));
    return true;
  }

  private scan(atoms: Query["slow"], image: Image, from: number): number {
    const { quick, columns } = this;
    const { count } = this.rows;
    const slow = atoms.map((atom) => columns.ofSlowAtom(atom, image));

    // The two sparsest columns settle most words.
    let first = columns.everyRow();
    let second = first;
    for (const column of quick) {
      if (column.count < second.count) second = column.count < first.count ? first : column;
      if (column.count < first.count) first = column;
    }
    const firstBits = first.bits;
    const secondBits = second.bits;

    for (let word = from >> 5; word << 5 < count; word++) {
      let common = firstBits[word] & secondBits[word];
      if (common === 0) continue;
      if (word === from >> 5) common &= -1 << (from & 31);
      for (let at = 0; at < quick.length && common !== 0; at++) common &= quick[at].bits[word];
      for (let at = 0; at < slow.length && common !== 0; at++) {
        common &= columns.wordOf(slow[at], word);
      }
      if (common !== 0) return 32 * word + 31 - Math.clz32(common & -common);
    }
    return NO_ROW;
  }
}
