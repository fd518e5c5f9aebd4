/**
 * Bounds on the value of an expression, from the types of what it reads and from the conditions on
 * the way to it. They may be too wide, and are never too narrow. They are empty where the
 * expression has no value, because it always violates `in_range`.
 */
import {
  type Expr,
  isDivision,
  isSame,
  notWrittenOut,
  type Operator,
  partsOf,
} from "./expression.js";
import {
  applied,
  between,
  join,
  meet,
  NOTHING,
  plus,
  point,
  truths,
} from "./interval-arithmetic.js";
import type { Variable } from "./system.js";
import { BOOL, contains, type Interval, isEmpty } from "./types.js";

/** Only the nearest are kept, so that a long guard costs no more than its length. */
const MOST_FACTS = 32;

interface Fact {
  readonly expr: Expr;
  readonly interval: Interval;
}

export class Intervals {
  private readonly known: Map<Expr, Interval> = new Map();
  private readonly ifTrue: Map<Expr, Intervals> = new Map();
  private readonly ifFalse: Map<Expr, Intervals> = new Map();

  /** `inputs` gives some parameters other values than those of their types. */
  constructor(
    private readonly variables: readonly Variable[],
    private readonly inputs: ReadonlyMap<Expr, Interval> = new Map(),
    private readonly facts: readonly Fact[] = [],
  ) {}

  of(expr: Expr): Interval {
    if (expr.kind === "constant") return point(expr.value);
    let interval = this.known.get(expr);
    if (!interval) {
      interval = this.computed(expr);
      for (const fact of this.facts) {
        if (isSame(fact.expr, expr)) interval = meet(interval, fact.interval);
      }
      this.known.set(expr, interval);
    }
    return interval;
  }

  canBe(condition: Expr, truth: boolean): boolean {
    const { low, high } = this.of(condition);
    return truth ? high >= 1 : low <= 0;
  }

  /** The bounds that hold where the condition has been evaluated, and has this value. */
  given(condition: Expr, truth: boolean): Intervals {
    const cache = truth ? this.ifTrue : this.ifFalse;
    const refined = cache.get(condition) ?? this.refined(condition, truth);
    cache.set(condition, refined);
    return refined;
  }

  /** The parts that evaluating `expr` can reach, each with the bounds that hold when it does. */
  *reached(expr: Expr): Generator<readonly [Expr, Intervals]> {
    if (expr.kind === "and" || expr.kind === "or") {
      yield* inTurn(expr.operands, expr.kind === "and", this);
    } else if (expr.kind === "if") {
      const { condition, yes, no } = expr;
      yield [condition, this];
      if (this.canBe(condition, true)) yield [yes, this.given(condition, true)];
      if (this.canBe(condition, false)) yield [no, this.given(condition, false)];
    } else {
      for (const part of partsOf(expr)) yield [part, this];
    }
  }

  private computed(expr: Expr): Interval {
    switch (expr.kind) {
      case "program":
        return notWrittenOut();
      case "constant":
        return point(expr.value);
      case "variable":
      case "after":
        return this.variables[expr.slot].type;
      case "parameter":
        return this.inputs.get(expr) ?? expr.range;
      case "matches":
      case "deadlock":
        return BOOL;
      case "not": {
        const { low, high } = this.of(expr.operand);
        return { low: 1 - high, high: 1 - low };
      }
      case "within":
        return meet(this.of(expr.operand), expr);
      case "sum":
        return expr.operands.map((operand) => this.of(operand)).reduce(plus);
      case "binary":
        return applied(expr.operator, this.of(expr.left), this.of(expr.right));
      case "and":
      case "or":
        return this.junction(expr.operands, expr.kind === "and");
      case "if":
      case "select": {
        const [[chooser], ...options] = this.reached(expr);
        if (isEmpty(this.of(chooser))) return NOTHING;
        return options.map(([option, bounds]) => bounds.of(option)).reduce(join, NOTHING);
      }
    }
  }

  /** Evaluation goes on to the next operand while each has the value `neutral`. */
  private junction(operands: readonly Expr[], neutral: boolean): Interval {
    let canStop = false;
    let canEnd = true;
    for (const [operand, bounds] of inTurn(operands, neutral, this)) {
      canStop ||= bounds.canBe(operand, !neutral);
      canEnd &&= bounds.canBe(operand, neutral);
    }
    return neutral ? truths(canStop, canEnd) : truths(canEnd, canStop);
  }

  private refined(condition: Expr, truth: boolean): Intervals {
    if (condition.kind === "not") return this.given(condition.operand, !truth);
    if (condition.kind === (truth ? "and" : "or")) {
      return partsOf(condition).reduce<Intervals>((known, part) => known.given(part, truth), this);
    }
    if (condition.kind !== "binary") return this;

    const { operator, left, right } = condition;
    const [ofLeft, ofRight] = compared(operator, truth, this.of(left), this.of(right));
    const facts = [
      { expr: left, interval: ofLeft },
      { expr: right, interval: ofRight },
    ].filter(({ expr }) => expr.kind !== "constant");
    const nearest = [...this.facts, ...facts].slice(-MOST_FACTS);
    return new Intervals(this.variables, this.inputs, nearest);
  }
}

/** False only if evaluating the expression never violates `in_range`. */
export function canFault(expr: Expr, bounds: Intervals): boolean {
  if (canFaultItself(expr, bounds)) return true;
  for (const [part, there] of bounds.reached(expr)) if (canFault(part, there)) return true;
  return false;
}

/** The same, for its last operation alone. */
export function canFaultItself(expr: Expr, bounds: Intervals): boolean {
  if (expr.kind === "within") {
    const { low, high } = bounds.of(expr.operand);
    return low < expr.low || high > expr.high;
  }
  return expr.kind === "binary" && isDivision(expr.operator) && contains(bounds.of(expr.right), 0);
}

function* inTurn(
  operands: readonly Expr[],
  neutral: boolean,
  start: Intervals,
): Generator<readonly [Expr, Intervals]> {
  let bounds = start;
  for (const operand of operands) {
    yield [operand, bounds];
    if (!bounds.canBe(operand, neutral)) return;
    bounds = bounds.given(operand, neutral);
  }
}

/** What is left of each side of `==` or `<=`, where the comparison has this value. */
function compared(operator: Operator, truth: boolean, a: Interval, b: Interval): Interval[] {
  if (operator === "==") return truth ? [b, a] : [without(a, b), without(b, a)];
  if (truth) return [between(-Infinity, b.high), between(a.low, Infinity)];
  return [between(b.low + 1, Infinity), between(-Infinity, a.high - 1)];
}

/** Only a single value at one end can be taken out. */
function without({ low, high }: Interval, other: Interval): Interval {
  if (other.low !== other.high) return { low, high };
  return between(low === other.low ? low + 1 : low, high === other.low ? high - 1 : high);
}
