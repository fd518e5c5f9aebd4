/** Steps round the ring of a sort's elements, and comparisons of elements, through positions. */
import { and, equal, isSame, not, read, type Rewrite, value } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, NEVER, type Term } from "../../logic/indexed/formula.js";
import type { Position } from "../../logic/indexed/theory.js";
import type { Workspace } from "./workspace.js";

/** While a theory is built, every sort has all of these, after the ordinary fields. */
export const POSITIONS: readonly Position[] = ["before", "next", "previous", "first", "last"];

/** Each step is one more `next` or `previous` in a term. */
const MOST_STEPS = 16;

/** An element, as so many steps on from another. */
export interface Turned {
  readonly base: Term;
  readonly steps: number;
}

function position(space: Workspace, sort: number, which: Position, at: readonly Term[]): Term {
  space.hasPositions = true;
  return read(space.ordinaryFields + sort * POSITIONS.length + POSITIONS.indexOf(which), at);
}

export function positionOf(space: Workspace, term: Term): Position | undefined {
  if (term.kind !== "read" || term.field < space.ordinaryFields) return undefined;
  return POSITIONS[(term.field - space.ordinaryFields) % POSITIONS.length];
}

export function sortOfPosition(space: Workspace, field: number): number {
  return Math.floor((field - space.ordinaryFields) / POSITIONS.length);
}

/** The last element counts as one step back from the first. */
export function unwind(space: Workspace, sort: number, term: Term): Turned {
  const which = positionOf(space, term);
  if (which === "last") return { base: position(space, sort, "first", []), steps: -1 };
  if (term.kind !== "read" || (which !== "next" && which !== "previous")) {
    return { base: term, steps: 0 };
  }
  const { base, steps } = unwind(space, sort, term.at[0]);
  return { base, steps: steps + (which === "next" ? 1 : -1) };
}

/** The element so many steps on round the ring, or back if they are negative. */
export function turn(space: Workspace, sort: number, element: Term, by: number): Term {
  const unwound = unwind(space, sort, element);
  let steps = shorterWay(unwound.steps + by, space.onlySize(sort));
  requireNear(space, sort, steps);

  let term = unwound.base;
  if (steps < 0 && positionOf(space, term) === "first") {
    term = position(space, sort, "last", []);
    steps++;
  }
  for (let left = Math.abs(steps); left > 0; left--) {
    term = position(space, sort, steps < 0 ? "previous" : "next", [term]);
  }
  return term;
}

function shorterWay(steps: number, size: number | undefined): number {
  if (size === undefined || Math.abs(steps) <= 2) return steps;
  const forward = ((steps % size) + size) % size;
  return forward > size / 2 ? forward - size : forward;
}

function requireNear(space: Workspace, sort: number, steps: number): void {
  if (Math.abs(steps) <= MOST_STEPS) return;
  throw space.obstacle(
    `this index is over ${MOST_STEPS} places from any other, and from both ends of a range ` +
      `that depends on ${space.nameOf(sort)}`,
  );
}

/** The element whose number is this, modulo the size. */
export function nth(space: Workspace, sort: number, number: number): Term {
  return turn(space, sort, position(space, sort, "first", []), number);
}

/** Puts terms in place of variables, and lets steps that undo each other cancel. */
export function replacing(space: Workspace, terms: ReadonlyMap<number, Term>): Rewrite {
  return (leaf) => {
    if (leaf.kind === "variable") return terms.get(leaf.id) ?? leaf;
    const which = positionOf(space, leaf);
    if (which !== "next" && which !== "previous") return leaf;
    return turn(space, sortOfPosition(space, leaf.field), leaf, 0);
  };
}

export function same(space: Workspace, sort: number, a: Term, b: Term): Formula {
  if (!space.hasPositions) return equal(a, b);
  const ours = unwind(space, sort, a);
  const theirs = unwind(space, sort, b);
  const apart = Math.abs(ours.steps - theirs.steps);
  const differ = apart > 0 && apart < space.sorts[sort].least && isSame(ours.base, theirs.base);
  return differ ? NEVER : equal(a, b);
}

export function before(space: Workspace, sort: number, a: Term, b: Term): Formula {
  return isSame(a, b) ? NEVER : equal(position(space, sort, "before", [a, b]), value(1));
}

/** At least `room` elements lie on that side of this one. */
export function hasRoom(
  space: Workspace,
  sort: number,
  element: Term,
  side: "below" | "above",
  room: number,
): Formula {
  if (room <= 0) return ALWAYS;
  const size = space.onlySize(sort);
  if (size !== undefined && room > 2 && room > size / 2) {
    return not(hasRoom(space, sort, element, side === "below" ? "above" : "below", size - room));
  }
  requireNear(space, sort, room);
  const ends = Array.from({ length: room }, (_, at) => (side === "below" ? at : -1 - at));
  return and(ends.map((end) => not(same(space, sort, element, nth(space, sort, end)))));
}

/** The element has this number, counted from 0 at the first or from -1 at the last. */
export function isNumber(space: Workspace, sort: number, element: Term, number: number): Formula {
  const named = same(space, sort, element, nth(space, sort, number));
  const needed = number < 0 ? -number : number + 1;
  if (needed <= space.sorts[sort].least) return named;
  // On a smaller ring the steps would have gone all the way round.
  return and([named, hasRoom(space, sort, element, number < 0 ? "above" : "below", needed - 1)]);
}

/** As integers, a + gap == b. */
export function isAhead(space: Workspace, sort: number, a: Term, gap: number, b: Term): Formula {
  if (gap < 0) return isAhead(space, sort, b, -gap, a);
  const ahead = same(space, sort, turn(space, sort, a, gap), b);
  return and([hasRoom(space, sort, a, "above", gap), ahead]);
}

/** As integers, a + gap <= b. */
export function isBehind(space: Workspace, sort: number, a: Term, gap: number, b: Term): Formula {
  if (gap <= 0) return not(isBehind(space, sort, b, 1 - gap, a));
  const behind = before(space, sort, turn(space, sort, a, gap - 1), b);
  return and([hasRoom(space, sort, a, "above", gap - 1), behind]);
}
