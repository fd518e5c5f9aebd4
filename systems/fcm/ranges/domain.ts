/** What a quantifier or a step's parameter ranges over. Unlike a type, it may move or be empty. */
import { Problem } from "../../../text/problems.js";
import { grouped } from "../../../text/words.js";
import { binary, constant, type Expr, FALSE, isSame, partsOf, TRUE } from "../../expression.js";
import { canFault, Intervals } from "../../intervals.js";
import {
  isEmpty,
  mapItems,
  rangeType,
  type Scalar,
  scalarsOf,
  showType,
  type Type,
} from "../../types.js";
import type { Context, Globals } from "../context.js";
import type { Term, TypeTerm, TypeTermOf } from "../syntax.js";
import { numbersIn, readNumber } from "../terms/operands.js";
import { readPossiblyEmptyType, requireFinite, tupleType } from "../terms/types.js";
import type { TypedScalar } from "../typed.js";

/** The bounds of a range, as they are in the current state. */
export interface Span {
  readonly low: TypedScalar;
  readonly high: TypedScalar;
}

export interface Domain {
  /**
   * Holds every value that the domain can ever have. It is never empty, so that what is said of its
   * values is checked, but a range in it may be without end.
   */
  readonly hull: Type;
  /** By scalar of the hull. Undefined where the domain always has all of that scalar's values. */
  readonly spans: readonly (Span | undefined)[];
}

/** `role` says what ranges over the domain, such as "a parameter". */
export function readDomain(term: TypeTerm, role: string, context: Context): Domain {
  if (term.kind === "range") return readRange(term, context);
  if (term.kind !== "tuple") {
    return domainOf(requireFinite(term, readPossiblyEmptyType(term, context), role));
  }
  const items = term.items.map((item) => readDomain(item, role, context));
  const hulls = items.map(({ hull }) => hull);
  return { hull: tupleType(term, hulls), spans: items.flatMap(({ spans }) => spans) };
}

export function domainOf(type: Type): Domain {
  const fixed = (value: number): TypedScalar => ({ kind: "range", expr: constant(value) });
  const spanOf = (scalar: Scalar): Span | undefined =>
    isEmpty(scalar) ? { low: fixed(scalar.low), high: fixed(scalar.high) } : undefined;
  return { hull: inhabited(type), spans: scalarsOf(type).map(spanOf) };
}

/** An empty range gets a value that no span admits. */
function inhabited(type: Type): Type {
  if (type.kind === "tuple") return mapItems(type, inhabited);
  if (!isEmpty(type)) return type;
  const value = Number.isFinite(type.low) ? type.low : 0;
  return rangeType(value, value);
}

function readRange(term: TypeTermOf<"range">, context: Context): Domain {
  const low = readBound(term.low, context);
  const high = readBound(term.high, context);
  if (low.expr.kind === "constant" && high.expr.kind === "constant") {
    return domainOf(rangeType(low.expr.value, high.expr.value));
  }
  const bounds = new Intervals(context.globals.variables);
  const hull = rangeType(bounds.of(low.expr).low, bounds.of(high.expr).high);
  return { hull: inhabited(hull), spans: [{ low, high }] };
}

function readBound(term: Term, context: Context): TypedScalar {
  const bound = readNumber(term, context);
  context.globals.sizes.enforce(term.at, [bound.expr]);
  if (!context.unreachable && isMadeOfConstants(bound.expr)) numbersIn(term.at, bound);
  return bound;
}

function isMadeOfConstants(expr: Expr): boolean {
  const parts = partsOf(expr);
  return parts.length > 0 ? parts.every(isMadeOfConstants) : expr.kind === "constant";
}

export function moves({ spans }: Domain): boolean {
  return spans.some((span) => span !== undefined);
}

export function isSameDomain(a: Domain, b: Domain): boolean {
  const isSameSpan = (ours?: Span, theirs?: Span): boolean => {
    if (!ours || !theirs) return ours === theirs;
    return isSame(ours.low.expr, theirs.low.expr) && isSame(ours.high.expr, theirs.high.expr);
  };
  if (showType(a.hull) !== showType(b.hull)) return false;
  return a.spans.every((span, scalar) => isSameSpan(span, b.spans[scalar]));
}

export function isNotEmpty({ low, high }: Span): Expr {
  return binary("<=", low.expr, high.expr);
}

/**
 * Conditions that come before any value is tried. They evaluate each pair of bounds that could
 * violate `in_range`, so that the tests of single values need not.
 */
export function preconditions({ spans }: Domain, { variables }: Globals): Expr[] {
  const tests = spans.flatMap((span) => (span ? isNotEmpty(span) : []));
  return tests.filter((test) => canFault(test, new Intervals(variables)));
}

/** The conditions under which a value of the hull, given by its scalars, is in the domain. */
export function membership({ spans }: Domain, value: readonly Expr[], globals: Globals): Expr[] {
  return spans.flatMap((span, scalar) => {
    if (!span) return [];
    const { low, high } = span;
    return [atMost(low.expr, value[scalar], globals), atMost(value[scalar], high.expr, globals)];
  });
}

/** `left <= right`, or a constant if the types settle it. */
export function atMost(left: Expr, right: Expr, { variables }: Globals): Expr {
  const test = binary("<=", left, right);
  const bounds = new Intervals(variables);
  if (!bounds.canBe(test, true)) return FALSE;
  return bounds.canBe(test, false) ? test : TRUE;
}

/** For a range that moves, and whose values are too many to write out. */
export function tooWide(term: TypeTerm, count: number): Problem {
  const values = Number.isSafeInteger(count)
    ? `${grouped(count)} values, too many`
    : "too many values";
  const advice = "give its bounds narrower types, or cap them, as in 0..(if n < 9 then n else 9)";
  return new Problem(term.at, `this range can take ${values} to try one by one; ${advice}`);
}
