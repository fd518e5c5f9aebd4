/**
 * Whether a step shows a pair of values that no earlier one did (Lipovetzky and Geffner 2017).
 * Elements of a sort have no names here: it counts only whether two cells belong to, or point at,
 * the same one. Pairs are known by their hashes alone, since a hunt proves nothing.
 */
import { basesOf } from "../../logic/finite/canonical.js";
import { scrambled } from "../../logic/finite/canonical/hypergraph.js";
import type { Cells } from "../../logic/finite/compiled.js";
import type { FiniteTheory } from "../../logic/finite/theory.js";

const HASH_BITS = 22;
/** In a larger state, a cell is paired only with this many on each side of it. */
const REACH = 128;

export class Novelty {
  private readonly seen: Int32Array = new Int32Array(2 ** (HASH_BITS - 5));
  private readonly bases: readonly number[];
  /** By cell, a hash of its place, leaving out the elements and the entries of bags. */
  private readonly tags: Int32Array;
  /** By cell, the element that it belongs to, and that it holds. Or else a number of its own. */
  private readonly owners: Int32Array;
  private readonly targets: Int32Array;
  /** By cell, its value in the state in hand, and a hash of that. */
  private readonly values: Int32Array;
  private readonly atoms: Int32Array;
  private readonly changed: Int32Array;

  constructor(private readonly theory: FiniteTheory) {
    const { cells, sorts, bags } = theory;
    const bases = (this.bases = basesOf(sorts));
    const places = cells.map(({ indices }, cell) =>
      indices.reduce((place, { element, stride }) => place - element * stride, cell),
    );
    for (const { start, width, count } of bags) {
      for (let at = 0; at < width * count; at++) places[start + at] -= at - (at % width);
    }
    this.tags = Int32Array.from(places, (place) => scrambled(place + 1));
    this.owners = Int32Array.from(cells, ({ indices: [index] }, cell) =>
      index ? bases[index.sort] + index.element : ~cell,
    );
    this.targets = new Int32Array(cells.length);
    this.values = new Int32Array(cells.length).fill(-1);
    this.atoms = new Int32Array(cells.length);
    this.changed = new Int32Array(cells.length);
  }

  forget(): void {
    this.seen.fill(0);
  }

  /** Takes this as the state in hand, and gives the number of cells in which it differs. */
  take(state: Cells): number {
    const { values, changed } = this;
    let count = 0;
    for (let cell = 0; cell < values.length; cell++) {
      if (values[cell] === state[cell]) continue;
      this.describe(cell, state[cell]);
      changed[count++] = cell;
    }
    return count;
  }

  /** Steps from the state in hand to this one, and says whether a pair is new. */
  advance(state: Cells): boolean {
    const count = this.take(state);
    let news = 0;
    for (let at = 0; at < count; at++) news |= this.addPairs(this.changed[at]);
    return news !== 0;
  }

  private describe(cell: number, value: number): void {
    const { cells, sorts } = this.theory;
    let content = value;
    this.targets[cell] = ~(cells.length + cell);
    for (const { sort, first } of cells[cell].holds) {
      if (value < first || value >= first + sorts[sort].size) continue;
      this.targets[cell] = this.bases[sort] + value - first;
      content = this.targets[cell] === this.owners[cell] ? ~first : first;
    }
    this.values[cell] = value;
    this.atoms[cell] = scrambled((this.tags[cell] + content) | 0);
  }

  private addPairs(cell: number): number {
    const { atoms, owners, targets, seen } = this;
    const own = Math.imul(atoms[cell], 0x2c1b3c6d);
    const owner = owners[cell];
    const target = targets[cell];
    const end = Math.min(atoms.length, cell + REACH);
    let news = 0;
    for (let other = Math.max(0, cell - REACH); other < end; other++) {
      let relation = Number(owners[other] === owner) + 2 * Number(owners[other] === target);
      relation += 4 * Number(targets[other] === owner) + 8 * Number(targets[other] === target);
      const hash = Math.imul(own + atoms[other] + relation, 0x9e3779b1) >>> (32 - HASH_BITS);
      news |= ~seen[hash >> 5] & (1 << hash);
      seen[hash >> 5] |= 1 << hash;
    }
    return news;
  }
}
