/** Some reachable states of one instance, and the search for one that has given atoms. */
import { MOST_ASSUMED_ELEMENTS } from "../../../logic/indexed/positions.js";
import type { Cells, Instance } from "../instances/instance.js";
import { bitOf, type CellTable } from "./cells.js";
import { Columns } from "./columns.js";
import type { Crashing } from "./crashes.js";
import { type Atom, type Image, type Literal, maskAt, type Pattern } from "./pattern.js";
import type { Query } from "./query.js";
import { NO_ROW, Rows } from "./rows.js";
import { Sieve } from "./sieve.js";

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
  private readonly sieve: Sieve;
  /** By sort, a bit for each element of the image that is being tried. */
  private readonly taken: number[];

  constructor(
    private readonly table: CellTable,
    readonly instance: Instance,
    readonly crashes: Crashing["crashes"],
  ) {
    this.rows = new Rows(instance);
    this.columns = new Columns(table, instance, this.rows);
    this.sieve = new Sieve(this.columns);
    this.scratch = instance.blank();
    this.taken = instance.sizes.map(() => 0);
  }

  /** A row, from the given one on, that has the query's atoms. */
  example(query: Query, from: number = 0): Example | undefined {
    if (from >= this.rows.count || !this.hasRoomFor(query)) return undefined;
    const image = query.sorts.map(() => NO_IMAGE);
    this.sieve.begin(from);
    const row = this.rowWith(query, 0, image);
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

  /** The query's first `placed` elements have their images, and the earlier stages are sifted. */
  private rowWith(query: Query, placed: number, image: number[]): number {
    const { sieve } = this;
    if (!this.listColumns(query, placed, image)) return NO_ROW;
    if (placed === query.elements.length) return sieve.firstRow();
    if (!sieve.narrow()) return NO_ROW;

    const element = query.elements[placed];
    const sort = query.sorts[element];
    let row = NO_ROW;
    for (let value = 0; value < this.instance.sizes[sort] && row === NO_ROW; value++) {
      if (this.taken[sort] & (1 << value)) continue;
      image[element] = value;
      this.taken[sort] ^= 1 << value;
      row = this.rowWith(query, placed + 1, image);
      this.taken[sort] ^= 1 << value;
    }
    sieve.widen();
    return row;
  }

  /** Gives the sieve the stage's columns. Says whether each literal holds in some row. */
  private listColumns(query: Query, stage: number, image: Image): boolean {
    const { columns, sieve } = this;
    const { literals, slow } = query.stages[stage];
    sieve.clearColumns();
    for (const literal of literals) {
      const slot = this.slotOf(literal, image);
      if (slot < 0) {
        if (this.hasPosition(literal, image)) continue;
        return false;
      }
      const column = columns.ofMask(slot, maskAt(literal, image));
      if (column.count === 0) return false;
      sieve.add(column);
    }
    for (const atom of slow) sieve.addSlow(columns.ofSlowAtom(atom, image));
    if (stage === 0) return true;

    const element = query.elements[stage - 1];
    const slot = this.crashSlotOf(query.sorts[element], image[element]);
    if (slot >= 0) sieve.add(columns.ofMask(slot, 1));
    return true;
  }
}
