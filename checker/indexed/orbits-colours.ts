/**
 * Proposes renamings for a state, such that all states of an orbit can be brought to the same ones.
 * Elements are sorted by a hash of their surroundings. Where linked ones are alike, each in turn
 * is singled out. Whatever the hashes are, each proposal is a permutation, so a poor one can only
 * cause a rejection.
 */
import type { IndexedFact, Range } from "../../logic/indexed/theory.js";
import { Undecided } from "../cover.js";
import type { Renamer, Renaming, Spot } from "./orbits-renaming.js";

/** A spot, with the elements among its indices that can be renamed, and a hash of the rest. */
interface Source extends Spot {
  readonly owners: readonly number[];
  readonly tag: number;
}

/** For one state. */
const MOST_PROPOSALS = 100_000;
const ACCEPTED = -1;

function stir(hash: number, value: number): number {
  const sum =
    Math.imul(hash ^ (hash >>> 13), 0x5bd1e995) + Math.imul(value, 0x85ebca6b) + 0x165667b1;
  const product = Math.imul(sum ^ (sum >>> 16), 0xc2b2ae35);
  return product ^ (product >>> 14);
}

/** The elements of all sorts are numbered here in one row. */
export class Colouring {
  private readonly starts: number[] = [];
  private readonly blank: number[] = [];
  private readonly cells: Source[];
  private readonly queues: Source[];
  /** The elements that share a cell or a queue with another. */
  private readonly linked: Set<number> = new Set();
  /** By the key of each refused proposal, the elements that were singled out for it. */
  private readonly refused: Map<string, readonly number[]> = new Map();
  private proposals: number = 0;

  constructor(private readonly renamer: Renamer) {
    const { sizes, isSymmetric } = renamer;
    sizes.forEach((size, sort) => {
      this.starts.push(this.blank.length);
      for (let element = 0; element < size; element++) this.blank.push(sort);
    });
    const sourceOf = (spot: Spot, kind: number): Source => {
      const owners: number[] = [];
      let tag = stir(kind, spot.of);
      spot.dimensions.forEach((sort, index) => {
        if (isSymmetric[sort]) owners.push(this.starts[sort] + spot.at[index]);
        else tag = stir(tag, spot.at[index]);
      });
      return { ...spot, owners, tag };
    };
    this.cells = renamer.cells.map((spot) => sourceOf(spot, 1));
    this.queues = renamer.queues.map((spot) => sourceOf(spot, 2));
  }

  /** Offers the keys of renamings of the state, until one is accepted. */
  someKey(fact: IndexedFact, accepts: (key: string) => boolean): boolean {
    if (this.linked.size > 0) this.linked.clear();
    if (this.refused.size > 0) this.refused.clear();
    this.proposals = 0;
    return this.propose(fact, this.blank, [], accepts) === ACCEPTED;
  }

  /** Gives `ACCEPTED`, or else how many of the singled elements are still worth keeping. */
  private propose(
    fact: IndexedFact,
    given: readonly number[],
    singled: readonly number[],
    accepts: (key: string) => boolean,
  ): number {
    const colours = this.refined(fact, given);
    const linked = [...this.linked].filter((element) => !singled.includes(element));
    const shades = linked.map((element) => colours[element]).sort((a, b) => a - b);
    const shared = shades.find((colour, at) => colour === shades[at + 1]);
    if (shared === undefined) {
      const key = this.renamer.keyOf(fact, this.sortedBy(colours));
      return accepts(key) ? ACCEPTED : this.refuse(key, singled);
    }

    for (const element of linked) {
      if (colours[element] !== shared) continue;
      const marked = colours.with(element, stir(shared, singled.length));
      const kept = this.propose(fact, marked, [...singled, element], accepts);
      if (kept < singled.length) return kept;
    }
    return singled.length;
  }

  /**
   * A key that comes again shows a symmetry of the state. The choice at which the two proposals
   * parted then gives only what the earlier choice gave, and is dropped, as in McKay's nauty.
   */
  private refuse(key: string, singled: readonly number[]): number {
    if (++this.proposals > MOST_PROPOSALS) throw new Undecided("a state has too many renamings");
    const earlier = this.refused.get(key);
    const parting = earlier ? singled.findIndex((element, at) => element !== earlier[at]) : -1;
    if (parting >= 0) return parting;
    this.refused.set(key, singled);
    return singled.length;
  }

  /** Colours spread along the links, for as long as that tells more elements apart. */
  private refined(fact: IndexedFact, given: readonly number[]): number[] {
    let colours = this.recoloured(fact, given);
    let kindsBefore = 0;
    while (this.linked.size > 0) {
      const kinds = new Set(colours).size;
      if (kinds <= kindsBefore || kinds === colours.length) break;
      kindsBefore = kinds;
      colours = this.recoloured(fact, colours);
    }
    return colours;
  }

  private recoloured({ values, words }: IndexedFact, colours: readonly number[]): number[] {
    const next = colours.slice();
    for (const cell of this.cells) {
      const value = values[cell.of][cell.place];
      if (cell.owners.length > 1 || this.isElement(value, cell.ranges[0])) {
        this.tell(cell, [[value]], colours, next);
      } else if (cell.owners.length === 1) {
        next[cell.owners[0]] = (next[cell.owners[0]] + hashOf(cell.tag, value)) | 0;
      }
    }
    for (const queue of this.queues) this.tell(queue, words[queue.of][queue.place], colours, next);
    return next;
  }

  private isElement(value: number, range: Range): range is Range & { kind: "index" } {
    return range.kind === "index" && value >= 0 && this.renamer.isSymmetric[range.sort];
  }

  /** Adds to the next colour of each element in a spot what else is there. */
  private tell(
    { owners, tag, ranges }: Source,
    letters: readonly (readonly number[])[],
    colours: readonly number[],
    next: number[],
  ): void {
    const members = owners.slice();
    let hash = tag;
    for (const letter of letters) {
      hash = stir(hash, 0);
      for (let index = 0; index < letter.length; index++) {
        const range = ranges[index];
        const isElement = this.isElement(letter[index], range);
        // All elements count alike, so the hash only tells in which parts they stand.
        hash = hashOf(hash, isElement ? 0 : letter[index]);
        if (isElement) members.push(this.starts[range.sort] + letter[index]);
      }
    }
    for (const member of members) {
      hash = stir(stir(hash, colours[member]), members.indexOf(member));
      if (member !== members[0]) this.linked.add(member).add(members[0]);
    }
    members.forEach((member, role) => (next[member] = (next[member] + stir(hash, role)) | 0));
  }

  private sortedBy(colours: readonly number[]): Renaming {
    return this.renamer.sizes.map((size, sort) => {
      const names: number[] = [];
      if (!this.renamer.isSymmetric[sort]) return names;

      // An element's new name is the number of those that come before it.
      const start = this.starts[sort];
      for (let element = 0; element < size; element++) {
        let name = element;
        for (let earlier = 0; earlier < element; earlier++) {
          if (colours[start + earlier] <= colours[start + element]) continue;
          names[earlier]++;
          name--;
        }
        names.push(name);
      }
      return names;
    });
  }
}

/** The higher bits of a large number count too. */
function hashOf(hash: number, value: number): number {
  return stir((value | 0) === value ? hash : stir(hash, value / 2 ** 32), value);
}
