/** The values that a quantifier or a `forall` effect is written out for, from the least. */
import { LIMITS } from "../../../text/limits.js";
import { enforceAt, Problem } from "../../../text/problems.js";
import { constant, type Expr, sum } from "../../expression.js";
import { Intervals } from "../../intervals.js";
import { type Interval, rangeType, type Scalar, sizeOf } from "../../types.js";
import { binding, type Context, type Globals } from "../context.js";
import type { Binder } from "../syntax.js";
import { exprsOf, type Typed, valuesOf } from "../typed.js";
import {
  atMost,
  type Domain,
  isNotEmpty,
  membership,
  moves,
  preconditions,
  type Span,
  tooWide,
} from "./domain.js";
import { FEW_VALUES, withoutTails } from "./tails.js";
import { widthOf } from "./width.js";

/** What is written out for each value. */
export interface Body {
  readonly at: number;
  readonly binder: Binder;
  /**
   * Reads it where the variable is the unknown `input`. Gives the test of whether one of the values
   * that some bounds allow can stand for them all.
   */
  readonly alike: (input: Expr, context: Context) => (bounds: Intervals) => boolean;
}

interface Case {
  readonly value: Typed;
  /** Where these hold, the value is in the range. */
  readonly conditions: readonly Expr[];
}

/** One way to write the body out. */
export interface Expansion {
  /** Where one of these fails, the range is empty. */
  readonly preconditions: readonly Expr[];
  readonly count: number;
  readonly cases: () => Case[];
}

/** Each case of a range that moves takes at least this many operations. */
const LEAST_PER_CASE = 4;

/** The shortest way that is exact. */
export function expansionOf(body: Body, domain: Domain, context: Context): Expansion {
  const { globals } = context;
  const { hull, spans } = domain;
  let best = byValue(domain, globals);
  if (!moves(domain)) {
    enforceAt(body.at, LIMITS.expression, best.count);
    return best;
  }

  const [span] = spans;
  const consider = (other: Expansion | undefined): void => {
    if (other && other.count < best.count) best = other;
  };
  if (span && hull.kind !== "tuple") {
    if (best.count > FEW_VALUES) consider(byOffset(span, domain, globals));
    if (best.count > FEW_VALUES) consider(byTails(body, span, hull, context));
  }
  if (best.count * LEAST_PER_CASE <= LIMITS.expression.most) return best;

  // An error in the body may be what hid a shorter way.
  const unknown = anyValue(body, { low: 0, high: 0 }, context);
  body.alike(unknown.input, unknown.context);
  throw tooWide(body.binder.type, best.count);
}

/** Every value of the hull. */
function byValue(domain: Domain, globals: Globals): Expansion {
  const caseOf = (value: Typed): Case => ({
    value,
    conditions: membership(domain, exprsOf(value), globals),
  });
  return {
    preconditions: preconditions(domain, globals),
    count: sizeOf(domain.hull),
    cases: () => valuesOf(domain.hull).map(caseOf),
  };
}

/** `low`, `low + 1` and so on, for a narrow window that moves far. */
function byOffset(span: Span, domain: Domain, globals: Globals): Expansion {
  const width = widthOf(span);
  const count = Math.max(0, new Intervals(globals.variables).of(width).high) + 1;
  const caseOf = (_: unknown, offset: number): Case => ({
    value: { ...span.low, expr: sum([span.low.expr, constant(offset)]) },
    conditions: [atMost(constant(offset), width, globals)],
  });
  return {
    preconditions: preconditions(domain, globals),
    count,
    cases: () => Array.from({ length: count }, caseOf),
  };
}

/** The values that the body tells apart. Each end stands for all the values beyond it too. */
function byTails(body: Body, span: Span, hull: Scalar, context: Context): Expansion | undefined {
  const { globals } = context;
  const core = coreOf(body, hull, context);
  if (!core) return undefined;

  const caseOf = (value: Typed): Case => {
    const [number] = exprsOf(value);
    const isEnd = (end: number): boolean => number.kind === "constant" && number.value === end;
    const fromBelow = isEnd(core.high) ? [] : [atMost(span.low.expr, number, globals)];
    const fromAbove = isEnd(core.low) ? [] : [atMost(number, span.high.expr, globals)];
    return { value, conditions: [...fromBelow, ...fromAbove] };
  };
  return {
    preconditions: [isNotEmpty(span)],
    count: sizeOf(core),
    cases: () => valuesOf(core).map(caseOf),
  };
}

/** Undefined if the body cannot be read without knowing the value. */
function coreOf(body: Body, hull: Scalar, outside: Context): Scalar | undefined {
  const { variables } = outside.globals;
  const { input, context } = anyValue(body, hull, outside);
  try {
    const areAlike = body.alike(input, context);
    const { low, high } = withoutTails(hull, (tail) =>
      areAlike(new Intervals(variables, new Map([[input, tail]]))),
    );
    return rangeType(low, high);
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** Binds the variable to an unknown value, for a reading of the body that is then thrown away. */
function anyValue(
  { binder }: Body,
  range: Interval,
  outside: Context,
): { input: Expr; context: Context } {
  const input: Expr = { kind: "parameter", index: -1, range };
  const context = binding(outside, binder.name, { kind: "range", expr: input });
  return { input, context: { ...context, unreachable: true } };
}
