import { exact } from "../text/limits.js";
import type { Interval } from "./types.js";

export type Operator = "*" | "/" | "%" | "==" | "<=";

/** A regular expression over the messages of one channel, each given by its rank. */
export type ContentPattern =
  | { readonly kind: "messages"; readonly ranks: readonly number[] }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly ContentPattern[] }
  | { readonly kind: "repeat"; readonly part: ContentPattern };

/**
 * An expression with every name resolved. All values are integers, and a condition is 0 or 1.
 * `and`, `or`, `if` and `select` evaluate from the left, and only as far as they must.
 */
export type Expr =
  | { readonly kind: "constant"; readonly value: number }
  /** `after` reads the state after the step, and is for monitors. */
  | { readonly kind: "variable" | "after"; readonly slot: number }
  /** `range` holds every value that the scalar takes. */
  | { readonly kind: "parameter"; readonly index: number; readonly range: Interval }
  | { readonly kind: "not"; readonly operand: Expr }
  | { readonly kind: "and" | "or" | "sum"; readonly operands: readonly Expr[] }
  | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly left: Expr;
      readonly right: Expr;
    }
  | { readonly kind: "if"; readonly condition: Expr; readonly yes: Expr; readonly no: Expr }
  /** `index` counts from 0, and its own `within`s keep it inside `options`. */
  | { readonly kind: "select"; readonly index: Expr; readonly options: readonly Expr[] }
  /** The operand, which violates `in_range` if it lies outside the bounds. */
  | {
      readonly kind: "within";
      readonly operand: Expr;
      readonly low: number;
      readonly high: number;
      readonly subject: string;
    }
  | { readonly kind: "matches"; readonly channel: number; readonly pattern: ContentPattern }
  | { readonly kind: "deadlock" }
  /** What a program says in its own way. No code that works on expressions may go on past one. */
  | { readonly kind: "program" };

export function isDivision(operator: Operator): boolean {
  return operator === "/" || operator === "%";
}

/** Rounds down, and is never -0. Only a multiple of the divisor is divided, which is exact. */
function quotient(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  const towardZero = (dividend - rest) / divisor + 0;
  const isNegative = dividend < 0 !== divisor < 0;
  return rest !== 0 && isNegative ? towardZero - 1 : towardZero;
}

/** Never negative, and never -0. */
function remainder(dividend: number, divisor: number): number {
  const rest = dividend % divisor;
  return rest < 0 ? rest + Math.abs(divisor) : Math.abs(rest);
}

/** A divisor must not be 0. */
export function applyOperator(operator: Operator, left: number, right: number): number {
  switch (operator) {
    case "*":
      return exact(left * right);
    case "/":
      return quotient(left, right);
    case "%":
      return remainder(left, right);
    case "==":
      return Number(left === right);
    case "<=":
      return Number(left <= right);
  }
}

// The constructors below fold constants, but never fold away what could violate `in_range`.

export function constant(value: number): Expr {
  return { kind: "constant", value };
}

export const TRUE: Expr = constant(1);
export const FALSE: Expr = constant(0);
export const BY_PROGRAM: Expr = { kind: "program" };

export function notWrittenOut(): never {
  throw new Error("a program is taken for an expression before it has been written out");
}

export function variable(slot: number): Expr {
  return { kind: "variable", slot };
}

export function not(operand: Expr): Expr {
  if (operand.kind === "constant") return constant(1 - operand.value);
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

function junction(kind: "and" | "or", parts: readonly Expr[]): Expr {
  const neutral = Number(kind === "and");
  const operands: Expr[] = [];
  for (const part of parts) {
    if (part.kind === "constant" && part.value === neutral) continue;
    operands.push(part);
    if (part.kind === "constant") break;
  }
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? constant(neutral));
}

export function allOf(conditions: readonly Expr[]): Expr {
  return junction("and", conditions);
}

export function anyOf(conditions: readonly Expr[]): Expr {
  return junction("or", conditions);
}

export function sum(parts: readonly Expr[]): Expr {
  const operands: Expr[] = [];
  let offset = 0;
  for (const part of parts) {
    if (part.kind === "constant") offset = exact(offset + part.value);
    else operands.push(part);
  }
  if (offset !== 0 || operands.length === 0) operands.push(constant(offset));
  return operands.length > 1 ? { kind: "sum", operands } : operands[0];
}

export function binary(operator: Operator, left: Expr, right: Expr): Expr {
  if (right.kind === "constant") {
    if (operator === "*" && right.value === 1) return left;
    const byZero = right.value === 0 && isDivision(operator);
    if (left.kind === "constant" && !byZero) {
      return constant(applyOperator(operator, left.value, right.value));
    }
  }
  return { kind: "binary", operator, left, right };
}

export function conditional(condition: Expr, yes: Expr, no: Expr): Expr {
  if (condition.kind === "constant") return condition.value ? yes : no;
  return { kind: "if", condition, yes, no };
}

export function select(index: Expr, options: readonly Expr[]): Expr {
  return index.kind === "constant" ? options[index.value] : { kind: "select", index, options };
}

export function within(operand: Expr, { low, high }: Interval, subject: string): Expr {
  const inside = operand.kind === "constant" && low <= operand.value && operand.value <= high;
  return inside ? operand : { kind: "within", operand, low, high, subject };
}

export function isOneOf(operand: Expr, values: readonly number[]): Expr {
  return anyOf(values.map((value) => binary("==", operand, constant(value))));
}

export function partsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "not":
    case "within":
      return [expr.operand];
    case "and":
    case "or":
    case "sum":
      return expr.operands;
    case "binary":
      return [expr.left, expr.right];
    case "if":
      return [expr.condition, expr.yes, expr.no];
    case "select":
      return [expr.index, ...expr.options];
    default:
      return [];
  }
}

/** The same operation on other parts, which are in the order of `partsOf`. */
export function withParts(expr: Expr, parts: readonly Expr[]): Expr {
  const [first, second, third] = parts;
  switch (expr.kind) {
    case "not":
    case "within":
      return { ...expr, operand: first };
    case "and":
    case "or":
    case "sum":
      return { ...expr, operands: parts };
    case "binary":
      return { ...expr, left: first, right: second };
    case "if":
      return { ...expr, condition: first, yes: second, no: third };
    case "select":
      return { ...expr, index: first, options: parts.slice(1) };
    default:
      return expr;
  }
}

/** True only if the two are written alike, and so have the same value. */
export function isSame(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || labelOf(a) !== labelOf(b)) return false;
  const ours = partsOf(a);
  const theirs = partsOf(b);
  return ours.length === theirs.length && ours.every((part, at) => isSame(part, theirs[at]));
}

/** What tells nodes of one kind apart, beside their parts. A parameter equals only itself. */
function labelOf(expr: Expr): unknown {
  switch (expr.kind) {
    case "constant":
      return expr.value;
    case "variable":
    case "after":
      return expr.slot;
    case "binary":
      return expr.operator;
    case "within":
      return `${expr.low}..${expr.high}`;
    case "parameter":
    case "matches":
      return expr;
    default:
      return undefined;
  }
}

export function mentionsDeadlock(expr: Expr): boolean {
  return expr.kind === "deadlock" || partsOf(expr).some(mentionsDeadlock);
}
