/**
 * Names the elements of a hypergraph in the order of their colours. Where a tie matters, colours
 * are refined, and then each of the tied elements is tried as the first, as in nauty (McKay 1981).
 * Elements that may be swapped are tried as one.
 */
import { integers } from "../compiled.js";
import { scrambled, type Hypergraph } from "./hypergraph.js";

/** After this many labellings of one graph, the best so far is taken. */
const MOST_LEAVES = 256;
const NONE = -1;
/** A depth that no search has. */
const NOWHERE = 2 ** 29;

export class Labeller {
  /** The elements of each sort by colour, and by number where that is the same. */
  private readonly order: Int32Array;
  /** By element, 1 if another has its colour. */
  private readonly tied: Int32Array;
  /** By element, 0 if it is known to be interchangeable with any of its colour that has 0 too. */
  private readonly entangled: Int32Array;
  private readonly names: Int32Array;
  private readonly best: Int32Array;
  private bestHash: number = 0;
  private leaves: number = 0;
  /** The least depth at which another branch was taken since the best leaf. */
  private fork: number = NOWHERE;
  /** Where the sort of the last `firstTangle` ends. */
  private sortEnd: number = 0;

  /** `stretches` has the first element of each sort that is renamed, and the one after its last. */
  constructor(
    private readonly graph: Hypergraph,
    private readonly stretches: Int32Array,
    private readonly renaming: Int32Array,
  ) {
    this.order = integers(renaming.length).map((_, element) => element);
    this.tied = integers(renaming.length);
    this.entangled = integers(renaming.length);
    this.names = integers(renaming.length);
    this.best = integers(renaming.length);
  }

  /** Writes the renaming, and gives false if it is the identity. */
  label(): boolean {
    const { graph, order } = this;
    if (this.sort() === 0 || graph.edges === 0) return this.nameBy(order);
    graph.markMembers(this.entangled);
    if (this.firstTangle() === NONE) return this.nameBy(order);

    this.leaves = 0;
    this.explore(0, false);
    return this.nameBy(this.leaves === 0 ? order : this.best);
  }

  private nameBy(order: Int32Array): boolean {
    const { stretches, renaming } = this;
    let moved = 0;
    for (let at = 0; at < stretches.length; at += 2) {
      const start = stretches[at];
      const end = stretches[at + 1];
      for (let place = start; place < end; place++) {
        renaming[order[place]] = place - start;
        moved |= order[place] ^ place;
      }
    }
    return moved !== 0;
  }

  /** Gives the number of ties. A successor of a listed state is nearly in order already. */
  private sort(): number {
    const { stretches, order } = this;
    const { colours } = this.graph;
    let ties = 0;
    for (let at = 0; at < stretches.length; at += 2) {
      const start = stretches[at];
      const end = stretches[at + 1];
      order[start] = start;
      for (let element = start + 1; element < end; element++) {
        const colour = colours[element];
        let place = element;
        for (; place > start; place--) {
          const other = order[place - 1];
          if (colours[other] === colour) ties++;
          if (colours[other] <= colour) break;
          order[place] = other;
        }
        order[place] = element;
      }
    }
    return ties;
  }

  /** Finds who is tied, and gives the place in the order of the first colour whose tie matters. */
  private firstTangle(): number {
    const { stretches, order, tied, entangled } = this;
    const { colours } = this.graph;
    let found = NONE;
    for (let at = 0; at < stretches.length; at += 2) {
      const end = stretches[at + 1];
      let first = stretches[at];
      tied[order[first]] = 0;
      for (let place = first + 1; place < end; place++) {
        const element = order[place];
        const leader = order[first];
        if (colours[element] !== colours[leader]) {
          tied[element] = 0;
          first = place;
          continue;
        }
        tied[element] = tied[leader] = 1;
        if (found === NONE && (entangled[element] | entangled[leader]) !== 0) {
          found = first;
          this.sortEnd = end;
        }
      }
    }
    return found;
  }

  /** Refines until that tells no more apart, and gives the first tangle that is left. */
  private settle(): number {
    for (let before = NOWHERE; ;) {
      this.graph.refine(this.tied, this.entangled);
      const ties = this.sort();
      const tangle = ties === 0 ? NONE : this.firstTangle();
      if (tangle === NONE || ties >= before) return tangle;
      before = ties;
    }
  }

  /** Gives the depth to go back to, if the branch from there mirrors one that was seen. */
  private explore(depth: number, hasRivals: boolean): number {
    const tangle = this.settle();
    if (tangle === NONE) return hasRivals ? this.compareLeaf() : NOWHERE;

    const { colours } = this.graph;
    const groups = this.groupsAt(tangle);
    if (groups.length === 1) {
      this.singleOut(groups[0], depth);
      return this.explore(depth + 1, hasRivals);
    }

    const saved = colours.slice();
    for (const [branch, group] of groups.entries()) {
      if (branch > 0) {
        if (this.leaves >= MOST_LEAVES) break;
        colours.set(saved);
        this.fork = Math.min(this.fork, depth);
      }
      this.singleOut(group, depth);
      const back = this.explore(depth + 1, true);
      if (back < depth) return back;
    }
    return NOWHERE;
  }

  private singleOut(group: readonly number[], depth: number): void {
    const { colours } = this.graph;
    for (let at = 0; at < group.length; at++) {
      colours[group[at]] += scrambled(scrambled(depth + 1) + at);
    }
    this.sort();
    this.firstTangle();
  }

  /** The elements of one colour, in groups within which any two may be swapped. */
  private groupsAt(first: number): number[][] {
    const { graph, order, names, sortEnd } = this;
    const colour = graph.colours[order[first]];
    for (let element = 0; element < names.length; element++) names[element] = element;
    const unswapped = graph.hashUnder(names);

    const groups: number[][] = [];
    for (let place = first; place < sortEnd && graph.colours[order[place]] === colour; place++) {
      const element = order[place];
      const group = groups.find((others) => this.hashSwapping(others[0], element) === unswapped);
      if (group) group.push(element);
      else groups.push([element]);
    }
    return groups;
  }

  private hashSwapping(one: number, other: number): number {
    const { names } = this;
    names[one] = other;
    names[other] = one;
    const hash = this.graph.hashUnder(names);
    names[one] = one;
    names[other] = other;
    return hash;
  }

  /** The colours tell who was singled out when, so leaves with one hash end paths that mirror. */
  private compareLeaf(): number {
    const { graph, order, names } = this;
    let hash = 0;
    for (let place = 0; place < order.length; place++) {
      names[order[place]] = place;
      hash = scrambled(hash + graph.colours[order[place]] + 1);
    }
    hash ^= graph.hashUnder(names);

    const isFirst = this.leaves++ === 0;
    if (!isFirst && hash === this.bestHash) return this.fork;
    if (isFirst || hash < this.bestHash) {
      this.bestHash = hash;
      this.best.set(order);
      this.fork = NOWHERE;
    }
    return NOWHERE;
  }
}
