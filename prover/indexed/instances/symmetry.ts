/**
 * Renaming the elements of a sort that has no positions maps runs to runs (Ip and Dill 1996), so a
 * search needs only one state of each orbit. Elements are coloured by what they hold and by the
 * colours of those they are linked to, and then sorted by colour. The result is always a renaming
 * of the state. Rarely two states of one orbit give different results, which costs only time.
 */
import type { IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import { folded } from "../../reachability/state-table.js";
import type { Cells, Instance } from "./instance.js";
import type { Slot } from "./layout.js";
import { mixed } from "./random.js";

/** A slot, with the elements that can be renamed among its indices. */
interface Site {
  readonly slot: number;
  /** The same for all slots that a renaming can bring here. */
  readonly origin: number;
  readonly owners: readonly number[];
  readonly strides: readonly number[];
  /** The first element of the sort that its value is of, or else PLAIN or LETTERS. */
  readonly content: number;
}

const PLAIN = -1;
/** A word whose letters have elements that can be renamed. */
const LETTERS = -2;

export function symmetricSorts({ sorts, fields }: IndexedTheory): boolean[] {
  const isOf = (range: Range, sort: number): boolean =>
    range.kind === "index" && range.sort === sort;
  return sorts.map(
    (_, sort) =>
      !fields.some(
        ({ position, dimensions, range }) =>
          position && (dimensions.includes(sort) || isOf(range, sort)),
      ),
  );
}

/** The elements of all symmetric sorts are numbered here in one row, sort after sort. */
export class Symmetry {
  /** By sort, the number of its first element, or -1 if it has no symmetry. */
  readonly bases: number[];
  /** By element, what the last renaming made of it. */
  readonly image: Int32Array;
  /** By element, the first of its sort. */
  private readonly firsts: number[] = [];
  private readonly sites: Site[];
  /** By element, the slots that speak of it and of no other. */
  private readonly own: Site[][];
  /** The other slots that speak of elements. */
  private readonly links: Site[];
  /** Whether one slot can speak of two elements. */
  private readonly isRelational: boolean;
  private readonly colours: Int32Array;
  private readonly heard: Int32Array;
  private readonly order: Int32Array;
  private readonly members: number[] = [];

  constructor(private readonly instance: Instance) {
    this.bases = symmetricSorts(instance.theory).map((isSymmetric, sort) => {
      if (!isSymmetric || instance.sizes[sort] === 1) return -1;
      const base = this.firsts.length;
      for (let element = 0; element < instance.sizes[sort]; element++) this.firsts.push(base);
      return base;
    });
    this.image = Int32Array.from(this.firsts.keys());
    this.colours = this.image.slice();
    this.heard = this.image.slice();
    this.order = this.image.slice();

    this.sites = instance.slots.map((slot, number) => this.siteOf(slot, number));
    this.own = this.firsts.map(() => []);
    this.links = [];
    for (const site of this.sites) {
      if (site.content !== PLAIN || site.owners.length > 1) this.links.push(site);
      else if (site.owners.length === 1) this.own[site.owners[0]].push(site);
    }
    this.isRelational = this.links.some(({ owners, content }) => owners.length > 0 || content < 0);
  }

  private baseOf(range: Range): number {
    return range.kind === "index" ? this.bases[range.sort] : PLAIN;
  }

  private siteOf({ of, range, dimensions, at }: Slot, slot: number): Site {
    const owners: number[] = [];
    const strides: number[] = [];
    let origin = slot;
    dimensions.forEach((sort, index) => {
      if (this.bases[sort] < 0) return;
      const stride = this.instance.countOf(dimensions.slice(index + 1));
      owners.push(this.bases[sort] + at[index]);
      strides.push(stride);
      origin -= stride * at[index];
    });
    if (range) return { slot, origin, owners, strides, content: this.baseOf(range) };

    const hasElements = this.instance.theory.queues[of].letter.some((of) => this.baseOf(of) >= 0);
    return { slot, origin, owners, strides, content: hasElements ? LETTERS : PLAIN };
  }

  /** The representative of the state: either `room`, filled in, or the state itself. */
  canonical(state: Cells, room: Cells): Cells {
    const { colours, order, image, sites } = this;
    if (colours.length === 0) return state;

    for (let element = 0; element < colours.length; element++) {
      const own = this.own[element];
      let colour = this.firsts[element];
      for (let at = 0; at < own.length; at++) colour = mixed(colour, folded(state[own[at].slot]));
      colours[element] = colour;
    }
    this.refine(state);
    for (let round = 1; this.isRelational && round < colours.length; round++) {
      const tied = this.firstFalseTie(state);
      if (tied < 0) break;
      colours[tied] = mixed(colours[tied], round);
      this.refine(state);
    }

    for (let rank = 0; rank < order.length; rank++) image[order[rank]] = rank;
    for (let slot = 0; slot < sites.length; slot++) {
      room[this.targetOf(sites[slot])] = this.renamed(sites[slot], state[slot]);
    }
    return room;
  }

  /** Passes colours along the links until that tells no more elements apart. Leaves them sorted. */
  private refine(state: Cells): void {
    const { colours, heard, links } = this;
    for (let classes = this.isRelational ? this.sort() : 0; classes < colours.length;) {
      for (let element = 0; element < heard.length; element++) heard[element] = 0;
      for (let at = 0; at < links.length; at++) this.spread(links[at], state[links[at].slot]);
      for (let element = 0; element < heard.length; element++) {
        colours[element] = mixed(colours[element], heard[element]);
      }
      const before = classes;
      classes = this.sort();
      if (!this.isRelational || classes <= before) return;
    }
  }

  /** Tells each element that the slot speaks of what else is there. */
  private spread({ slot, origin, owners, content }: Site, value: number): void {
    const { members, colours, heard, instance } = this;
    let count = 0;
    let hash = origin;
    for (; count < owners.length; count++) members[count] = owners[count];
    if (content === LETTERS) {
      const ranges = instance.theory.queues[instance.slots[slot].of].letter;
      for (const letter of instance.wordOf(value)) {
        for (let part = 0; part < letter.length; part++) {
          const base = letter[part] < 0 ? PLAIN : this.baseOf(ranges[part]);
          if (base >= 0) members[count++] = base + letter[part];
          hash = mixed(hash, base >= 0 ? 0 : letter[part]);
        }
      }
    } else if (content >= 0 && value >= 0) {
      members[count++] = (content + value) | 0;
    } else {
      hash = mixed(hash, folded(value));
    }

    for (let at = 0; at < count; at++) {
      hash = mixed(hash, colours[members[at]] + (members[at] === members[0] ? 1 : 0));
    }
    for (let at = 0; at < count; at++) heard[members[at]] += mixed(hash, at);
  }

  /** Puts the elements of each sort in the order of their colours, and counts the colours. */
  private sort(): number {
    const { order, colours, firsts } = this;
    let classes = 0;
    for (let element = 0; element < order.length; element++) {
      let rank = element;
      for (; rank > firsts[element] && colours[order[rank - 1]] > colours[element]; rank--) {
        order[rank] = order[rank - 1];
      }
      order[rank] = element;
      if (rank === firsts[element] || colours[order[rank - 1]] !== colours[element]) classes++;
    }
    return classes;
  }

  /** An element that has the colour of another and cannot be swapped with it, or -1. */
  private firstFalseTie(state: Cells): number {
    const { order, colours, firsts } = this;
    for (let rank = 1; rank < order.length; rank++) {
      if (rank === firsts[rank] || colours[order[rank - 1]] !== colours[order[rank]]) continue;
      if (!this.areTwins(state, order[rank - 1], order[rank])) return order[rank - 1];
    }
    return -1;
  }

  /** Whether swapping two elements leaves the state as it is. It may change `image`. */
  areTwins(state: Cells, one: number, other: number): boolean {
    const { image, links, own } = this;
    if (this.firsts[one] !== this.firsts[other]) return false;
    for (let at = 0; at < own[one].length; at++) {
      if (state[own[one][at].slot] !== state[own[other][at].slot]) return false;
    }
    if (links.length === 0) return true;

    for (let element = 0; element < image.length; element++) image[element] = element;
    image[one] = other;
    image[other] = one;
    for (let at = 0; at < links.length; at++) {
      const site = links[at];
      if (state[this.targetOf(site)] !== this.renamed(site, state[site.slot])) return false;
    }
    return true;
  }

  private targetOf({ slot, owners, strides }: Site): number {
    let target = slot;
    for (let at = 0; at < owners.length; at++) {
      target += (this.image[owners[at]] - owners[at]) * strides[at];
    }
    return target;
  }

  private renamed({ slot, content }: Site, value: number): number {
    if (content === PLAIN || value < 0) return value;
    if (content >= 0) return this.image[(content + value) | 0] - content;

    const { words, slots, theory } = this.instance;
    const queue = slots[slot].of;
    const codes = this.instance.wordOf(value).map((letter) => {
      const parts = theory.queues[queue].letter.map((range, part) => {
        const base = letter[part] < 0 ? PLAIN : this.baseOf(range);
        return base < 0 ? letter[part] : this.image[base + letter[part]] - base;
      });
      return words.codeOf(queue, parts);
    });
    return words.wordOf(codes);
  }
}
