import { exact } from "../text/limits.js";
import { type ContentPattern, type Expr, isDivision, notWrittenOut } from "./expression.js";
import { add, apply, type Integer } from "./integers.js";
import type { State } from "./system.js";
import type { Interval } from "./types.js";

/** A violation of `in_range`. The message says what left its type. */
export class RangeFault extends Error {}

export interface Context {
  readonly state: State;
  /** The scalars of the step's parameters. */
  readonly inputs?: readonly number[];
  /** The variables after the step, for a monitor. */
  readonly after?: readonly number[];
  readonly deadlocked?: () => boolean;
}

/** For a value that is put to use, such as an index. It must be a safe integer. */
export function evaluate(expr: Expr, context: Context): number {
  return exact(Number(integerOf(expr, context)));
}

export function integerOf(expr: Expr, context: Context): Integer {
  const value = (part: Expr): Integer => integerOf(part, context);
  switch (expr.kind) {
    case "constant":
      return expr.value;
    case "variable":
      return context.state.values[expr.slot];
    case "after":
      return provided(context.after)[expr.slot];
    case "parameter":
      return provided(context.inputs)[expr.index];
    case "not":
      return Number(!value(expr.operand));
    case "and":
      return Number(expr.operands.every(value));
    case "or":
      return Number(expr.operands.some(value));
    case "sum":
      return expr.operands.reduce<Integer>((total, operand) => add(total, value(operand)), 0);
    case "if":
      return value(value(expr.condition) ? expr.yes : expr.no);
    case "select":
      return value(expr.options[Number(value(expr.index))]);
    case "within":
      return inRange(value(expr.operand), expr, expr.subject);
    case "program":
      return notWrittenOut();
    case "deadlock":
      return Number(provided(context.deadlocked)());
    case "matches": {
      const queue = context.state.queues[expr.channel];
      return Number(ends(expr.pattern, queue, new Set([0])).has(queue.length));
    }
    case "binary": {
      const left = value(expr.left);
      const right = value(expr.right);
      if (right === 0 && isDivision(expr.operator)) {
        throw new RangeFault(`${left} would be divided by 0`);
      }
      return apply(expr.operator, left, right);
    }
  }
}

export function inRange(value: Integer, { low, high }: Interval, subject: string): number {
  if (value < low || value > high) {
    throw new RangeFault(`${subject} would be ${value}, outside ${low}..${high}`);
  }
  return exact(Number(value));
}

function provided<T>(part: T | undefined): T {
  if (part === undefined) throw new Error("an expression is evaluated outside its context");
  return part;
}

/** The positions in `queue` at which a match that began at one of `starts` can end. */
function ends(
  pattern: ContentPattern,
  queue: readonly number[],
  starts: ReadonlySet<number>,
): ReadonlySet<number> {
  switch (pattern.kind) {
    case "messages": {
      const matching = [...starts].filter((at) => pattern.ranks.includes(queue[at]));
      return new Set(matching.map((at) => at + 1));
    }
    case "sequence":
      return pattern.parts.reduce((reached, part) => ends(part, queue, reached), starts);
    case "choice":
      return new Set(pattern.parts.flatMap((part) => [...ends(part, queue, starts)]));
    case "repeat": {
      const reached = new Set(starts);
      let fresh = [...starts];
      while (fresh.length > 0) {
        fresh = [...ends(pattern.part, queue, new Set(fresh))].filter((at) => !reached.has(at));
        for (const at of fresh) reached.add(at);
      }
      return reached;
    }
  }
}
