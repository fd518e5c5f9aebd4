/**
 * Whether a list has some renaming of a state. Which one to try first is suggested by code that the
 * search uses too. That is not trusted: it sees only a copy of the state, and what it suggests is
 * confirmed to be a renaming, and applied here.
 */
import { type Suggester, suggesterFor } from "../../logic/finite/canonical.js";
import { Flaw } from "./flaw.js";
import type { Cells, Layout, Renaming } from "./layout.js";
import { Renamings } from "./renamings.js";
import { BATCH, Rows, Table } from "./table.js";

export class Members {
  readonly listed: Table;
  /**
   * The suggested renamings of listed states, where they are not listed themselves. Only a list
   * from another release needs any. They have been made for the first `aliased` states.
   */
  private readonly aliases: Table;
  private aliased: number = 0;

  /** The first `count` are packed states that have yet to be looked up, and the moves to them. */
  private readonly waiting: Int32Array;
  private readonly moves: Int32Array = new Int32Array(BATCH);
  private count: number = 0;

  private readonly suggester: Suggester;
  private readonly all: Renamings;
  private readonly renaming: Renaming;
  private readonly isImage: Uint8Array;
  private readonly copy: Cells;

  constructor(
    private readonly layout: Layout,
    rows: Rows,
    private readonly reasonFor: (move: number) => string,
  ) {
    this.listed = new Table(rows);
    this.aliases = new Table(new Rows(layout.width));
    this.waiting = new Int32Array(BATCH * layout.width);
    this.suggester = suggesterFor(layout.theory, layout.renamed);
    this.all = new Renamings(layout, layout.renamed);
    this.renaming = new Int32Array(layout.offsets[layout.theory.sorts.length]);
    this.isImage = new Uint8Array(this.renaming.length);
    this.copy = layout.newCells();
  }

  /** With its bags sorted. */
  read(row: number, state: Cells): void {
    const { rows } = this.listed;
    this.layout.read(rows.pageOf(row), rows.placeOf(row), state);
  }

  /** By the next `settle`, the list must have this state after a move. Its bags are sorted. */
  require(state: Cells, move: number): void {
    const { width } = this.layout;
    const key = this.suggested(state);
    for (let word = 0; word < width; word++) this.waiting[this.count * width + word] = key[word];
    this.moves[this.count++] = move;
    if (this.count === BATCH) this.settle();
  }

  /** Throws a `Flaw` unless the list has all that was required. */
  settle(): void {
    const { layout, waiting } = this;
    for (const at of this.listed.missing(waiting, this.count)) {
      const key = waiting.subarray(at * layout.width, (at + 1) * layout.width);
      if (!this.hasAnother(key)) throw new Flaw(this.reasonFor(this.moves[at]));
    }
    this.count = 0;
  }

  /** Whether some other renaming of the state is listed. */
  private hasAnother(key: Int32Array): boolean {
    const { layout } = this;
    this.addAliases();
    if (this.aliases.has(key)) return true;

    // Two renamings of one state may get different suggestions, where the best is hard to find.
    const state = layout.newCells();
    layout.read(key, 0, state);
    return this.all.some(state, (image) => this.isKnown(layout.keyOf(image)));
  }

  private isKnown(key: Int32Array): boolean {
    return this.listed.has(key) || this.aliases.has(key);
  }

  private addAliases(): void {
    const { layout, listed, aliases } = this;
    if (this.aliased === listed.rows.count) return;
    const state = layout.newCells();
    for (; this.aliased < listed.rows.count; this.aliased++) {
      this.read(this.aliased, state);
      const key = this.suggested(state);
      if (!listed.has(key)) aliases.rows.append(key);
    }
    aliases.catchUp();
  }

  /** A renaming of the state, packed. */
  private suggested(state: Cells): Int32Array {
    const { layout } = this;
    if (layout.renamed.length === 0) return layout.keyOf(state);
    this.copy.set(state);
    if (!this.suggester.suggest(this.copy)) return layout.keyOf(state);

    this.adopt(this.suggester.renaming);
    return layout.keyOf(layout.imageOf(state, this.renaming));
  }

  private adopt(suggestion: Int32Array): void {
    const { offsets, renamed } = this.layout;
    const { renaming, isImage } = this;
    for (const sort of renamed) {
      const first = offsets[sort];
      const end = offsets[sort + 1];
      for (let place = first; place < end; place++) isImage[place] = 0;
      for (let place = first; place < end; place++) {
        renaming[place] = suggestion[place];
        const target = first + renaming[place];
        if (target < first || target >= end || isImage[target] === 1) {
          throw new Flaw("what was suggested as a renaming is no permutation");
        }
        isImage[target] = 1;
      }
    }
  }
}
