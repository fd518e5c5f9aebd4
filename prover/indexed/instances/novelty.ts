/**
 * Whether a state shows a pair of values that no earlier one did (Lipovetzky and Geffner 2017).
 * Elements of a symmetric sort have no names here: it counts only which of them are the same. Pairs
 * are known by their hashes alone, since a hunt proves nothing.
 */
import type { Cells, Instance } from "./instance.js";
import { isNumber } from "./layout.js";
import { mixed } from "./random.js";
import { symmetricSorts } from "./symmetry.js";
import { unitOf } from "./values.js";

const HASH_BITS = 21;
/** Numbers beyond this many units are told apart only by their magnitude. */
const EXACT_NUMBERS = 8;

export class Novelty {
  /** How many slots the last step changed. */
  changes: number = 0;
  private readonly seen: Int32Array = new Int32Array(2 ** (HASH_BITS - 5));
  /** By slot, a hash of its field and of the indices that have names. */
  private readonly tags: Int32Array;
  /** By slot, its first nameless index and its last. Where there is none, a number of its own. */
  private readonly owners: Int32Array;
  private readonly partners: Int32Array;
  /** By slot, the number of the first element of a nameless value's sort, or -1. */
  private readonly bases: Int32Array;
  /** By slot, the unit of a number, or 0. */
  private readonly units: Float64Array;
  /** By slot, a hash of what it holds in the state in hand. */
  private readonly atoms: Int32Array;
  private readonly changed: Int32Array;

  constructor(private readonly instance: Instance) {
    const { theory, sizes, slots, width } = instance;
    const isSymmetric = symmetricSorts(theory);
    const baseOf = (sort: number): number => sort * Math.max(...sizes);
    const nameless = slots.map(({ dimensions, at }) =>
      dimensions.flatMap((sort, index) => (isSymmetric[sort] ? [baseOf(sort) + at[index]] : [])),
    );
    this.tags = Int32Array.from(slots, ({ of, range, dimensions, at }, slot) =>
      at.reduce(
        (tag, element, index) => (isSymmetric[dimensions[index]] ? tag : mixed(tag, element)),
        mixed(range ? of : ~of, new Set(nameless[slot]).size),
      ),
    );
    this.owners = Int32Array.from(nameless, (elements, slot) => elements[0] ?? ~slot);
    this.partners = Int32Array.from(nameless, (elements, slot) => elements[1] ?? ~(width + slot));
    this.bases = Int32Array.from(slots, ({ range }) =>
      range?.kind === "index" && isSymmetric[range.sort] ? baseOf(range.sort) : -1,
    );
    this.units = Float64Array.from(slots, ({ range }) =>
      isNumber(range) ? unitOf(theory, range.kind) : 0,
    );
    this.atoms = new Int32Array(width);
    this.changed = new Int32Array(width);
  }

  forget(): void {
    this.seen.fill(0);
  }

  /** Takes this as the state in hand. */
  start(state: Cells): void {
    for (let slot = 0; slot < state.length; slot++) this.describe(slot, state[slot]);
  }

  /** Steps from the state in hand to the next, and counts the new pairs. */
  advance(state: Cells, next: Cells): number {
    const { changed } = this;
    let count = 0;
    for (let slot = 0; slot < state.length; slot++) {
      if (state[slot] === next[slot]) continue;
      this.describe(slot, next[slot]);
      changed[count++] = slot;
    }
    this.changes = count;
    let news = 0;
    for (let at = 0; at < count; at++) news += this.addPairs(changed[at], next);
    return news;
  }

  private describe(slot: number, value: number): void {
    let content = value;
    if (this.bases[slot] >= 0) {
      this.partners[slot] = value < 0 ? ~(this.atoms.length + slot) : this.bases[slot] + value;
      if (value >= 0) content = this.partners[slot] === this.owners[slot] ? 1 : 0;
    } else if (this.units[slot] > 0) {
      const size = Math.abs(value) / this.units[slot];
      content = Math.sign(value) * (size <= EXACT_NUMBERS ? size : EXACT_NUMBERS + Math.log2(size));
    } else if (value !== 0 && !this.instance.slots[slot].range) {
      content = this.instance.words.outlineOf(value);
    }
    this.atoms[slot] = mixed(this.tags[slot], content | 0);
  }

  private addPairs(slot: number, state: Cells): number {
    const { atoms, owners, partners, units, seen } = this;
    const own = Math.imul(atoms[slot], 0x2c1b3c6d);
    const owner = owners[slot];
    const partner = partners[slot];
    const isNumeric = units[slot] > 0;
    let news = 0;
    for (let other = 0; other < atoms.length; other++) {
      let relation = (owners[other] === owner ? 1 : 0) + (owners[other] === partner ? 2 : 0);
      relation += (partners[other] === owner ? 4 : 0) + (partners[other] === partner ? 8 : 0);
      if (isNumeric && units[other] > 0) relation += 16 * Math.sign(state[other] - state[slot]);
      const hash = Math.imul(own + atoms[other] + relation, 0x9e3779b1) >>> (32 - HASH_BITS);
      if ((seen[hash >> 5] & (1 << hash)) !== 0) continue;
      seen[hash >> 5] |= 1 << hash;
      news++;
    }
    return news;
  }
}
