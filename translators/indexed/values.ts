/**
 * The integers of a schema, before it is known what they are used as. Each is a choice among
 * weighted sums of things that a theory can name.
 */
import { equal, isAlways, isNever, isSame, value } from "../../logic/indexed/build.js";
import type { Formula, Term, Variable } from "../../logic/indexed/formula.js";
import type { Interval } from "../../systems/types.js";
import { exact } from "../../text/limits.js";
import type { Workspace } from "./workspace.js";

export type Atom =
  /** From 0, and below `size`. */
  | { readonly kind: "finite"; readonly term: Term; readonly size: number }
  /** The number of an element, from 0. An outside value is below 0, or from the size up. */
  | {
      readonly kind: "index";
      readonly term: Term;
      readonly sort: number;
      readonly outside: readonly number[];
    }
  | { readonly kind: "size"; readonly sort: number }
  | { readonly kind: "count"; readonly variable: Variable; readonly body: Formula }
  | ({ readonly kind: "integer" | "real"; readonly term: Term } & Interval);

export type AtomOf<Kind extends Atom["kind"]> = Atom & { readonly kind: Kind };

export interface Weighted<Of extends Atom = Atom> {
  readonly weight: number;
  readonly atom: Of;
}

export interface Linear {
  readonly kind: "linear";
  /** No two are alike, and no weight is 0. */
  readonly parts: readonly Weighted[];
  readonly constant: number;
}

export type Value =
  | Linear
  | {
      readonly kind: "choice";
      readonly condition: Formula;
      readonly yes: Value;
      readonly no: Value;
    };

export function fixed(constant: number): Linear {
  return { kind: "linear", parts: [], constant };
}

export function single(atom: Atom, constant = 0): Linear {
  return { kind: "linear", parts: [{ weight: 1, atom }], constant };
}

export function elementValue(sort: number, term: Term, constant = 0): Linear {
  return single({ kind: "index", term, sort, outside: [] }, constant);
}

export function sizeValue(sort: number, constant = 0): Linear {
  return single({ kind: "size", sort }, constant);
}

/** The atom, if the value is that and a constant. */
export function soleAtom(of: Value): Atom | undefined {
  const isSole = of.kind === "linear" && of.parts.length === 1 && of.parts[0].weight === 1;
  return isSole ? of.parts[0].atom : undefined;
}

export function partsOfKind<Kind extends Atom["kind"]>(
  { parts }: Linear,
  kind: Kind,
): Weighted<AtomOf<Kind>>[] {
  return parts.filter((part): part is Weighted<AtomOf<Kind>> => part.atom.kind === kind);
}

function isSameAtom(a: Atom, b: Atom): boolean {
  if (a.kind === "size") return b.kind === "size" && a.sort === b.sort;
  if (a.kind === "count" || b.kind === "count" || b.kind === "size") return a === b;
  return a.kind === b.kind && isSame(a.term, b.term);
}

export function shifted(linear: Linear, by: number): Linear {
  return { kind: "linear", parts: linear.parts, constant: exact(linear.constant + by) };
}

/** a + times * b. */
export function plus(a: Linear, b: Linear, times = 1): Linear {
  if (b.parts.length === 0 || times === 0) return shifted(a, exact(times * b.constant));
  const parts = [...a.parts];
  for (const { weight, atom } of b.parts) {
    const more = exact(times * weight);
    const at = parts.findIndex((part) => isSameAtom(part.atom, atom));
    if (at < 0) parts.push({ weight: more, atom });
    else parts[at] = { weight: exact(parts[at].weight + more), atom };
  }
  const constant = exact(a.constant + exact(times * b.constant));
  return { kind: "linear", parts: parts.filter(({ weight }) => weight !== 0), constant };
}

export function scaled(linear: Linear, times: number): Linear {
  return plus(fixed(0), linear, times);
}

/** The sum with something else in place of one of its parts. */
export function replaced(linear: Linear, part: Weighted, by: Linear): Linear {
  const parts = linear.parts.filter((other) => other !== part);
  return plus({ kind: "linear", parts, constant: linear.constant }, by, part.weight);
}

export function choice(condition: Formula, yes: Value, no: Value): Value {
  if (isAlways(condition)) return yes;
  return isNever(condition) ? no : { kind: "choice", condition, yes, no };
}

export function leavesOf(of: Value): Linear[] {
  return of.kind === "linear" ? [of] : [...leavesOf(of.yes), ...leavesOf(of.no)];
}

export function mapLeaves(space: Workspace, of: Value, change: (leaf: Linear) => Value): Value {
  if (of.kind === "linear") return change(of);
  space.spend(1);
  return choice(of.condition, mapLeaves(space, of.yes, change), mapLeaves(space, of.no, change));
}

export function combine(
  space: Workspace,
  left: Value,
  right: Value,
  operation: (left: Linear, right: Linear) => Value,
): Value {
  return mapLeaves(space, left, (a) => mapLeaves(space, right, (b) => operation(a, b)));
}

/** As a choice among sums that have no finite part. */
export function splitFinite(space: Workspace, linear: Linear): Value {
  const part = partsOfKind(linear, "finite").at(0);
  if (!part) return linear;
  const { term, size } = part.atom;
  space.spend(size);
  const at = (number: number): Value => splitFinite(space, replaced(linear, part, fixed(number)));
  let chain = at(size - 1);
  for (let number = size - 2; number >= 0; number--) {
    chain = choice(equal(term, value(number)), at(number), chain);
  }
  return chain;
}

export function hasOutside({ parts }: Linear): boolean {
  return parts.some(({ atom }) => atom.kind === "index" && atom.outside.length > 0);
}

/** The number that an outside value has, counted as the elements are. */
export function outsideNumber(space: Workspace, sort: number, outside: number): Linear {
  const place = space.sorts[sort].outside[-1 - outside];
  return place < 0 ? fixed(place) : sizeValue(sort, place);
}

/** As a choice among sums whose indices are all elements. */
export function splitOutside(space: Workspace, linear: Linear): Value {
  const part = partsOfKind(linear, "index").find(({ atom }) => atom.outside.length > 0);
  if (!part) return linear;
  const { term, sort, outside } = part.atom;
  const at = (number: Linear): Value => splitOutside(space, replaced(linear, part, number));
  return outside.reduce(
    (rest, each) => choice(equal(term, value(each)), at(outsideNumber(space, sort, each)), rest),
    at(elementValue(sort, term)),
  );
}

export function splitAll(space: Workspace, linear: Linear): Value {
  return mapLeaves(space, splitFinite(space, linear), (leaf) => splitOutside(space, leaf));
}

/** With its number in place of each size that can be only one. */
export function settled(space: Workspace, linear: Linear): Linear {
  for (const part of partsOfKind(linear, "size")) {
    const size = space.onlySize(part.atom.sort);
    if (size !== undefined) return settled(space, replaced(linear, part, fixed(size)));
  }
  return linear;
}

/** A bound on a sum: the constant, which may be infinite, plus a multiple of each sort's size. */
export interface Limit {
  readonly constant: number;
  readonly sizes: readonly number[];
}

/** An upper bound on the sum times `sign`. */
export function limitOf(space: Workspace, linear: Linear, sign: 1 | -1): Limit {
  const sizes = space.sorts.map(() => 0);
  let constant = sign * linear.constant;
  // Rounding must not make a bound too tight.
  const add = (more: number): void => {
    const isExact = Number.isSafeInteger(more) && Number.isSafeInteger(constant + more);
    constant = isExact ? constant + more : Infinity;
  };
  for (const { weight: own, atom } of linear.parts) {
    const weight = sign * own;
    if (atom.kind === "size") {
      sizes[atom.sort] += weight;
    } else if (atom.kind === "count") {
      sizes[atom.variable.sort] += Math.max(weight, 0);
    } else if (atom.kind === "finite") {
      add(Math.max(weight, 0) * (atom.size - 1));
    } else if (atom.kind === "index") {
      const places = atom.outside.map((each) => space.sorts[atom.sort].outside[-1 - each]);
      sizes[atom.sort] += Math.max(weight, 0);
      add(weight * (weight > 0 ? Math.max(-1, ...places) : Math.min(0, ...places)));
    } else {
      add(weight * (weight > 0 ? atom.high : atom.low));
    }
  }
  return { constant, sizes };
}

function greatest(space: Workspace, { constant, sizes }: Limit): number {
  return sizes.reduce((total, weight, sort) => {
    const { least, most } = space.sorts[sort];
    const more = weight * (weight > 0 ? most : least);
    const isExact = Number.isSafeInteger(more) && Number.isSafeInteger(total + more);
    return isExact ? total + more : Infinity;
  }, constant);
}

/** Holds every value, at every size. */
export function intervalOf(space: Workspace, of: Value): Interval {
  if (of.kind === "choice") {
    const yes = intervalOf(space, of.yes);
    const no = intervalOf(space, of.no);
    return { low: Math.min(yes.low, no.low), high: Math.max(yes.high, no.high) };
  }
  if (of.parts.length === 0) return { low: of.constant, high: of.constant };
  const atom = soleAtom(of);
  if (atom?.kind === "finite") return { low: of.constant, high: of.constant + (atom.size - 1) };
  const low = 0 - greatest(space, limitOf(space, of, -1));
  return { low, high: greatest(space, limitOf(space, of, 1)) };
}
