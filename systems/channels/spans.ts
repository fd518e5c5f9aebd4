/** A pattern as a condition on the cells of a channel with a capacity, for either kind of term. */
import { enforce, LIMITS } from "../../text/limits.js";
import type { ContentPattern } from "../expression.js";

/** What the condition is made of. */
export interface Cells<Condition> {
  readonly capacity: number;
  readonly hasLength: (length: number) => Condition;
  /** It is asked only of a cell that is not empty. */
  readonly holdsOneOf: (place: number, ranks: readonly number[]) => Condition;
  readonly allOf: (conditions: readonly Condition[]) => Condition;
  readonly anyOf: (conditions: readonly Condition[]) => Condition;
}

/** A condition, and its size once it is written out. */
interface Sized<Condition> {
  readonly condition: Condition;
  readonly size: number;
}

/** By place, when a match can end there. Where it never can there is no entry. */
type Ends<Condition> = ReadonlyMap<number, Sized<Condition>>;

/** Throws an `InputError` if the condition would be too large. */
export function matchesCells<Condition>(
  pattern: ContentPattern,
  cells: Cells<Condition>,
): Condition {
  const start = new Map([[0, { condition: cells.allOf([]), size: 1 }]]);
  const ends = [...new Matcher(cells).ends(pattern, start)];
  enforce(LIMITS.expression, totalOf(ends.map(([, end]) => end)));
  return cells.anyOf(ends.map(([at, end]) => cells.allOf([cells.hasLength(at), end.condition])));
}

function totalOf(parts: readonly Sized<unknown>[]): number {
  return parts.reduce((total, { size }) => total + size, 0);
}

class Matcher<Condition> {
  private work: number = 0;

  constructor(private readonly cells: Cells<Condition>) {}

  ends(pattern: ContentPattern, starts: Ends<Condition>): Ends<Condition> {
    this.work += starts.size;
    enforce(LIMITS.expression, this.work);
    switch (pattern.kind) {
      case "messages":
        return this.afterOne(pattern.ranks, starts);
      case "sequence":
        return pattern.parts.reduce((reached, part) => this.ends(part, reached), starts);
      case "choice":
        return this.joined(pattern.parts.map((part) => this.ends(part, starts)));
      case "repeat":
        return this.afterMany(pattern.part, starts);
    }
  }

  private afterOne(ranks: readonly number[], starts: Ends<Condition>): Ends<Condition> {
    const { capacity, holdsOneOf, allOf } = this.cells;
    const ends = new Map<number, Sized<Condition>>();
    for (const [at, { condition, size }] of starts) {
      if (at >= capacity) continue;
      ends.set(at + 1, { condition: allOf([condition, holdsOneOf(at, ranks)]), size: size + 1 });
    }
    return ends;
  }

  /** All the ways to a place are known before a further round starts from it. */
  private afterMany(part: ContentPattern, starts: Ends<Condition>): Ends<Condition> {
    const reached = new Map(starts);
    for (let at = 0; at < this.cells.capacity; at++) {
      const here = reached.get(at);
      if (!here) continue;
      for (const [later, end] of this.ends(part, new Map([[at, here]]))) {
        if (later > at) this.add(reached, later, end);
      }
    }
    return reached;
  }

  private joined(choices: readonly Ends<Condition>[]): Ends<Condition> {
    const all = new Map<number, Sized<Condition>>();
    for (const [at, end] of choices.flatMap((ends) => [...ends])) this.add(all, at, end);
    return all;
  }

  private add(into: Map<number, Sized<Condition>>, at: number, end: Sized<Condition>): void {
    const known = into.get(at);
    const size = end.size + (known?.size ?? 0);
    enforce(LIMITS.expression, size);
    const condition = known ? this.cells.anyOf([known.condition, end.condition]) : end.condition;
    into.set(at, { condition, size });
  }
}
