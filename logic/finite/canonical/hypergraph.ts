/**
 * What a state says of its elements, without their names. What it says of one alone is hashed into
 * that element's colour. What it says of several is an edge: a hash, and members that each have a
 * role. The edges of an entry's parts come just before its own, and are one level deeper.
 */
import { integers } from "../compiled.js";
import type { Capacity } from "./shapes.js";

export function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

/** The level of an edge that is no part and has none. Any other counts from 1 at the outside. */
export const FLAT = 0;

export class Hypergraph {
  readonly colours: Int32Array;
  readonly members: Int32Array;
  readonly roles: Int32Array;
  edges: number = 0;
  private readonly hashes: Int32Array;
  private readonly levels: Int32Array;
  /** By edge, where its members begin. They end where the next one's begin. */
  private readonly starts: Int32Array;
  /** By level, the sum of the values of the edges that wait for the one that they are part of. */
  private readonly sums: Int32Array;
  private readonly gains: Int32Array;

  constructor(elements: number, { edges, members }: Capacity) {
    this.colours = integers(elements);
    this.gains = integers(elements);
    this.members = integers(members);
    this.roles = integers(members);
    this.hashes = integers(edges);
    this.levels = integers(edges);
    this.starts = integers(edges + 1);
    this.sums = integers(edges + 2);
  }

  /**
   * Takes the members that were written after the last edge's, up to `end`, and gives the place for
   * the next. They make an edge unless they are all one element.
   */
  close(hash: number, end: number, level: number): number {
    const { members, roles, colours, edges } = this;
    const start = this.starts[edges];
    let differences = level;
    for (let at = start + 1; at < end; at++) differences |= members[at] ^ members[start];
    if (differences === 0) {
      if (end > start) colours[members[start]] += scrambled(hash);
      return start;
    }

    for (let at = start; at < end; at++) colours[members[at]] += scrambled((hash + roles[at]) | 0);
    this.hashes[edges] = hash;
    this.levels[edges] = level;
    this.starts[edges + 1] = end;
    this.edges = edges + 1;
    return end;
  }

  /** Sets `marks` to 1 for the members of edges, and to 0 for the other elements. */
  markMembers(marks: Int32Array): void {
    const { members } = this;
    const end = this.starts[this.edges];
    for (let element = 0; element < marks.length; element++) marks[element] = 0;
    for (let at = 0; at < end; at++) marks[members[at]] = 1;
  }

  /**
   * Gives each element a colour that also tells of its neighbours'. It marks as `entangled` those
   * that share an edge with another that is `tied`, or lie in an edge that is not flat. Unmarked
   * elements of one new colour have the very same neighbours, and so are interchangeable.
   */
  refine(tied: Int32Array, entangled: Int32Array): void {
    const { members, roles, colours, gains, starts, levels, edges } = this;
    for (let element = 0; element < colours.length; element++) entangled[element] = 0;

    for (let edge = 0; edge < edges; edge++) {
      const start = starts[edge];
      const end = starts[edge + 1];
      const value = this.valueOf(edge, colours);
      let isTangle = levels[edge] !== FLAT;
      let lastTied = -1;
      for (let at = start; at < end; at++) {
        const member = members[at];
        if (tied[member] === 0) continue;
        gains[member] += scrambled((value + roles[at]) | 0);
        if (lastTied >= 0 && lastTied !== member) isTangle = true;
        lastTied = member;
      }
      if (isTangle) for (let at = start; at < end; at++) entangled[members[at]] = 1;
    }

    for (let element = 0; element < colours.length; element++) {
      colours[element] += gains[element];
      gains[element] = 0;
    }
  }

  /** A hash of all the edges, where the elements have these names. */
  hashUnder(names: Int32Array): number {
    let hash = 0;
    for (let edge = 0; edge < this.edges; edge++) {
      const value = this.valueOf(edge, names);
      if (this.levels[edge] <= 1) hash = (hash + value) | 0;
    }
    return hash;
  }

  /** It must be asked of every edge in turn. */
  private valueOf(edge: number, names: Int32Array): number {
    const { members, roles, sums } = this;
    const end = this.starts[edge + 1];
    let sum = this.hashes[edge];
    for (let at = this.starts[edge]; at < end; at++) {
      sum = (sum + scrambled(names[members[at]] ^ roles[at])) | 0;
    }
    const level = this.levels[edge];
    if (level === FLAT) return scrambled(sum);

    const value = scrambled((sum + sums[level + 1]) | 0);
    sums[level + 1] = 0;
    if (level > 1) sums[level] += value;
    return value;
  }
}
