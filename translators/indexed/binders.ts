/** The values of a quantifier's variable or a parameter, whose range may move with the state. */
import { variable } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, type Variable } from "../../logic/indexed/formula.js";
import type { Domain } from "../../systems/schema/schema.js";
import type { Interval } from "../../systems/types.js";
import { closedCoding, indexRange, outsidePlaces } from "./codings.js";
import { between } from "./comparisons.js";
import type { Coding } from "./translation.js";
import {
  elementValue,
  fixed,
  intervalOf,
  leavesOf,
  limitOf,
  type Linear,
  sizeValue,
  soleAtom,
  type Value,
} from "./values.js";
import type { Workspace } from "./workspace.js";

const MOST_WRITTEN_OUT = 1024;

export interface Ends {
  readonly fault: Formula;
  readonly low: Value;
  readonly high: Value;
}

/** One value, or with `bound` all the elements of a sort. */
export interface Stretch {
  readonly value: Linear;
  readonly bound?: Variable;
  /** Where the value lies between the ends. */
  readonly inside: Formula;
}

/** A sort's elements, and so many values on each side of them. */
interface Surroundings {
  readonly sort: number;
  readonly below: number;
  readonly above: number;
}

/** The sort whose elements are just this range, as most ranges are. */
function wholeSort(space: Workspace, { low, high }: Ends): number | undefined {
  const atom = soleAtom(high);
  if (atom?.kind !== "size" || high.kind !== "linear" || low.kind !== "linear") return undefined;
  const { offset } = space.sorts[atom.sort];
  const isWhole = low.parts.length === 0 && low.constant === offset && high.constant === offset - 1;
  return isWhole ? atom.sort : undefined;
}

/** For a value that is taken from the hull of the range. */
export function isBetween(space: Workspace, ends: Ends, value: Value): Formula {
  return wholeSort(space, ends) === undefined ? between(space, ends.low, value, ends.high) : ALWAYS;
}

/** What holds the range in every state and at every size. */
function hullOf(space: Workspace, ends: Ends): Interval | Surroundings {
  const whole = wholeSort(space, ends);
  if (whole !== undefined) return { sort: whole, below: 0, above: 0 };

  const { low } = intervalOf(space, ends.low);
  const closed = { low, high: intervalOf(space, ends.high).high };
  const limits = leavesOf(ends.high).map((leaf) => limitOf(space, leaf, 1));
  const sort = space.sorts.findIndex((_, each) => limits.some(({ sizes }) => sizes[each] > 0));
  if (sort < 0) return closed;
  const fits = (weight: number, each: number): boolean => weight <= Number(each === sort);
  if (!limits.every(({ sizes }) => sizes.every(fits))) return closed;

  const { offset } = space.sorts[sort];
  const beyondSize = limits.map(({ constant, sizes }) =>
    sizes.reduce(
      (total, weight, each) => total + (weight - Number(each === sort)) * space.sorts[each].least,
      constant,
    ),
  );
  return { sort, below: offset - low, above: Math.max(...beyondSize) - (offset - 1) };
}

function tooWide(space: Workspace): Error {
  return space.obstacle("this range is neither small nor close to one such as 1..N");
}

/** From the least. */
export function stretchesOf(space: Workspace, ends: Ends): Stretch[] {
  const stretch = (value: Linear, bound?: Variable): Stretch => ({
    value,
    bound,
    inside: isBetween(space, ends, value),
  });
  const hull = hullOf(space, ends);
  if (!("sort" in hull)) {
    // An empty range has one value that is not inside, so that what leads up to it can still fault.
    const length = Math.max(hull.high - hull.low + 1, 1);
    if (length > MOST_WRITTEN_OUT) throw tooWide(space);
    return Array.from({ length }, (_, at) => stretch(fixed(hull.low + at)));
  }

  const { sort, below, above } = hull;
  const { offset } = space.sorts[sort];
  const places = outsidePlaces(below, above);
  if (!places) throw tooWide(space);
  const bound = space.fresh(sort);
  return [
    ...places.filter((place) => place < 0).map((place) => stretch(fixed(offset + place))),
    stretch(elementValue(sort, variable(bound.id), offset), bound),
    ...places.filter((place) => place >= 0).map((at) => stretch(sizeValue(sort, offset + at))),
  ];
}

export function parameterCoding(space: Workspace, domain: Domain, ends: Ends): Coding {
  const hull = hullOf(space, ends);
  if ("sort" in hull) {
    const range = indexRange(space, hull.sort, hull.below, hull.above);
    if (range) return { domain, range, low: 0 };
  } else if (Number.isFinite(hull.high - hull.low)) {
    // An empty range still has a coding, whose one value is never between the ends.
    return closedCoding(domain, { low: hull.low, high: Math.max(hull.low, hull.high) });
  }
  throw tooWide(space);
}
