/**
 * Constructors for the terms of a finite theory, which fold what is constant. None drops an operand
 * that would have been evaluated and might fault or call a routine, or changes the order of two.
 */
import { operandsOf, type Operator, type Term } from "../../logic/finite/theory.js";

export function register(register: number): Term {
  return { kind: "register", register };
}

export function load(address: Term): Term {
  return { kind: "load", address };
}

/** Whether to evaluate it can do nothing but give its value. */
export function isPure(term: Term): boolean {
  if (typeof term === "number") return true;
  return term.kind !== "within" && term.kind !== "call" && operandsOf(term).every(isPure);
}

/** The operand is a condition. */
export function not(operand: Term): Term {
  if (typeof operand === "number") return 1 - operand;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function and(conditions: readonly Term[]): Term {
  return junction("and", conditions);
}

export function or(conditions: readonly Term[]): Term {
  return junction("or", conditions);
}

function junction(kind: "and" | "or", conditions: readonly Term[]): Term {
  const neutral = kind === "and" ? 1 : 0;
  const operands: Term[] = [];
  for (const condition of conditions) {
    const isNested = typeof condition !== "number" && condition.kind === kind;
    for (const operand of isNested ? operandsOf(condition) : [condition]) {
      if (operand === neutral) continue;
      if (typeof operand === "number") {
        return operands.every(isPure) ? operand : { kind, operands: [...operands, operand] };
      }
      operands.push(operand);
    }
  }
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

/**
 * Inner sums are opened, and the constants become one, which comes last. So the caller sees to it
 * that no way of adding up the parts passes 2^53.
 */
export function sum(terms: readonly Term[]): Term {
  const operands: Term[] = [];
  let constant = 0;
  for (const term of terms) {
    const isNested = typeof term !== "number" && term.kind === "sum";
    for (const operand of isNested ? term.operands : [term]) {
      if (typeof operand === "number") constant += operand;
      else operands.push(operand);
    }
  }
  if (constant !== 0 || operands.length === 0) operands.push(constant);
  return operands.length > 1 ? { kind: "sum", operands } : operands[0];
}

/** A term as the sum of something and a constant. */
export function split(term: Term): readonly [Term, number] {
  if (typeof term === "number") return [0, term];
  if (term.kind !== "sum") return [term, 0];
  const last = term.operands[term.operands.length - 1];
  return typeof last === "number" ? [sum(term.operands.slice(0, -1)), last] : [term, 0];
}

/** Constants are moved out of products and across comparisons only below this, to stay exact. */
const SMALL = 2 ** 24;

export function binary(kind: Operator, left: Term, right: Term): Term {
  if (typeof left === "number" && typeof right === "number") return applied(kind, left, right);
  switch (kind) {
    case "-":
      return typeof right === "number" ? sum([left, -right]) : { kind, left, right };
    case "*":
      if (typeof left === "number") return scaled(right, left);
      return typeof right === "number" ? scaled(left, right) : { kind, left, right };
    case "/":
      return right === 1 ? left : { kind, left, right };
    case "%":
      return { kind, left, right };
    default:
      return compared(kind, left, right);
  }
}

/** Adding 0 turns -0 into 0. */
function applied(kind: Operator, left: number, right: number): number {
  switch (kind) {
    case "-":
      return left - right;
    case "*":
      return left * right + 0;
    case "/":
      return (left - (left % right)) / right + 0;
    case "%":
      return (left % right) + 0;
    case "==":
      return Number(left === right);
    case "<":
      return Number(left < right);
    case "<=":
      return Number(left <= right);
  }
}

function scaled(term: Term, factor: number): Term {
  if (factor === 1) return term;
  if (factor === 0 && isPure(term)) return 0;
  const [rest, constant] = split(term);
  if (constant === 0 || Math.abs(constant * factor) >= SMALL) {
    return { kind: "*", left: term, right: factor };
  }
  return sum([binary("*", rest, factor), constant * factor]);
}

/** `x + 1 < 3` becomes `x < 2`, and `x + 1 < y + 1` becomes `x < y`. */
function compared(kind: Operator, left: Term, right: Term): Term {
  const [a, m] = split(left);
  const [b, n] = split(right);
  if (Math.abs(m) >= SMALL || Math.abs(n) >= SMALL) return { kind, left, right };
  if (typeof left === "number") return { kind, left: m - n, right: b };
  if (typeof right === "number") return { kind, left: a, right: n - m };
  return m === n ? { kind, left: a, right: b } : { kind, left, right };
}

export function conditional(condition: Term, yes: Term, no: Term): Term {
  if (typeof condition === "number") return condition ? yes : no;
  if (yes === 1 && no === 0) return condition;
  if (yes === 0 && no === 1) return not(condition);
  if (yes === no && isPure(condition)) return yes;
  return { kind: "if", condition, yes, no };
}

/** A constant outside the bounds stays as a term that always faults. */
export function within(operand: Term, low: number, high: number): Term {
  const [rest, constant] = split(operand);
  if (rest === 0 && low <= constant && constant <= high) return operand;
  const isSmall = [constant, low, high].every((number) => Math.abs(number) < SMALL);
  if (rest === 0 || constant === 0 || !isSmall) return { kind: "within", operand, low, high };
  return sum([within(rest, low - constant, high - constant), constant]);
}
