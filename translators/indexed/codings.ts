/** How the integers of a domain are kept in a theory, and values to and from that form. */
import { conditional, isNever, value } from "../../logic/indexed/build.js";
import type { Formula, Term } from "../../logic/indexed/formula.js";
import { MOST_FINITE_VALUES, MOST_OUTSIDE_VALUES, type Range } from "../../logic/indexed/theory.js";
import type { Domain } from "../../systems/schema/schema.js";
import { type Interval, showValue, valueOf } from "../../systems/types.js";
import { modulo } from "./arithmetic.js";
import { between, related } from "./comparisons.js";
import { numberTerm } from "./numbers.js";
import { extentOf } from "./sorts.js";
import type { Coding } from "./translation.js";
import {
  fixed,
  hasOutside,
  intervalOf,
  type Linear,
  outsideNumber,
  partsOfKind,
  shifted,
  single,
  sizeValue,
  soleAtom,
  splitAll,
  type Value,
} from "./values.js";
import type { Workspace } from "./workspace.js";

export interface Store extends Coding {
  /** Whether the range has no value that the domain lacks. */
  readonly isTight: boolean;
}

type IndexRange = Range & { readonly kind: "index" };

/** For a domain that reads nothing but constants. */
export function storeFor(space: Workspace, domain: Domain): Store {
  const extent = extentOf(domain, space.known);
  const loose = (low: number): Store => {
    const range: Range = { kind: "integer", low, high: Infinity };
    return { domain, range, low: 0, isTight: false };
  };
  if (!extent) return loose(-Infinity);
  if (extent.constant === undefined) return { ...closedCoding(domain, extent), isTight: true };

  const sort = space.sortFor(extent.constant);
  const { offset, surplus } = space.sorts[sort];
  const below = offset - extent.low;
  const above = extent.high - (offset + surplus - 1);
  const range = indexRange(space, sort, below, above);
  return range ? { domain, range, low: 0, isTight: below >= 0 && above >= 0 } : loose(extent.low);
}

export function closedCoding(domain: Domain, { low, high }: Interval): Coding {
  if (high - low >= MOST_FINITE_VALUES) {
    const kind = domain.kind === "real" ? "real" : "integer";
    return { domain, range: { kind, low, high }, low: 0 };
  }
  const name = (at: number): string =>
    domain.kind === "span" ? String(low + at) : showValue(valueOf(domain, [low + at]));
  const names = Array.from({ length: high - low + 1 }, (_, at) => name(at));
  return { domain, range: { kind: "finite", names }, low };
}

/** The places of so many outside values on each side, from the least. */
export function outsidePlaces(below: number, above: number): number[] | undefined {
  if (below <= 0 && above <= 0) return [];
  if (below > MOST_OUTSIDE_VALUES || above > MOST_OUTSIDE_VALUES) return undefined;
  return [
    ...Array.from({ length: below }, (_, at) => at - below),
    ...Array.from({ length: above }, (_, at) => at),
  ];
}

export function indexRange(
  space: Workspace,
  sort: number,
  below: number,
  above: number,
): Range | undefined {
  const places = outsidePlaces(below, above);
  const outside = places && space.outsideValues(sort, places);
  return outside && { kind: "index", sort, outside };
}

/** The integer that a term of this coding stands for. */
export function decode(space: Workspace, { range, low }: Coding, term: Term): Linear {
  switch (range.kind) {
    case "finite":
      return single({ kind: "finite", term, size: range.names.length }, low);
    case "index": {
      const { sort, outside } = range;
      return single({ kind: "index", term, sort, outside }, space.sorts[sort].offset);
    }
    default:
      return single({ kind: range.kind, term, low: range.low, high: range.high });
  }
}

/** Whether the value is plainly one of the domain's. */
export function isSurelyIn(space: Workspace, store: Store, of: Value): boolean {
  const { range, low, isTight } = store;
  if (!isTight) return false;
  if (range.kind !== "index") {
    const own = intervalOf(space, of);
    if (range.kind === "finite") return own.low >= low && own.high < low + range.names.length;
    return own.low >= range.low && own.high <= range.high;
  }
  if (of.kind === "choice") {
    return isSurelyIn(space, store, of.yes) && isSurelyIn(space, store, of.no);
  }
  const atom = soleAtom(of);
  if (atom?.kind !== "index" || atom.sort !== range.sort) return false;
  const isKept = (outside: number): boolean => range.outside.includes(outside);
  return of.constant === space.sorts[atom.sort].offset && atom.outside.every(isKept);
}

/** The term is right where the value is in the coding's range. Undefined if it never is. */
export function encode(space: Workspace, coding: Coding, of: Value): Term | undefined {
  const { range, low } = coding;
  if (of.kind === "choice") {
    space.spend(1);
    return join(of.condition, encode(space, coding, of.yes), encode(space, coding, of.no));
  }
  switch (range.kind) {
    case "finite":
      return finiteTerm(space, shifted(of, -low), range.names.length);
    case "index":
      return indexTerm(space, coding, range, of);
    default:
      return numberTerm(space, of, range.kind === "real");
  }
}

function join(condition: Formula, yes: Term | undefined, no: Term | undefined): Term | undefined {
  if (isNever(condition)) return no;
  return yes && no ? conditional(condition, yes, no) : (yes ?? no);
}

function finiteTerm(space: Workspace, linear: Linear, size: number): Term | undefined {
  const { parts, constant } = linear;
  if (parts.length === 0) return constant >= 0 && constant < size ? value(constant) : undefined;
  const atom = soleAtom(linear);
  if (atom?.kind === "finite" && constant === 0 && atom.size <= size) return atom.term;

  const { low, high } = intervalOf(space, linear);
  let chain: Term | undefined;
  for (let number = Math.min(high, size - 1); number >= Math.max(low, 0); number--) {
    chain = join(related(space, linear, "==", fixed(number)), value(number), chain);
  }
  return chain;
}

function indexTerm(
  space: Workspace,
  coding: Coding,
  { sort, outside }: IndexRange,
  linear: Linear,
): Term | undefined {
  const number = shifted(linear, -space.sorts[sort].offset);
  const atom = soleAtom(number);
  if (atom?.kind === "index" && atom.sort === sort && number.constant === 0) return atom.term;
  if (hasOutside(linear) || partsOfKind(linear, "finite").length > 0) {
    return encode(space, coding, splitAll(space, linear));
  }

  const element = modulo(space, sort, number);
  if (!element) {
    throw space.obstacle(
      `a number is computed here for a range that depends on ${space.nameOf(sort)}, and is ` +
        "neither a constant nor a step from another value of that range",
    );
  }
  const isElement = between(space, fixed(0), number, sizeValue(sort, -1));
  return outside.reduce(
    (rest, each) => {
      const isThere = related(space, number, "==", outsideNumber(space, sort, each));
      return join(isThere, value(each), rest);
    },
    isNever(isElement) ? undefined : element,
  );
}
