/** Turns a system's expressions into the theory's. A column has the number of its slot. */
import {
  between,
  type Expression,
  not,
  type Operator,
  operation,
} from "../logic/reachability/expression.js";
import { type Expr, notWrittenOut } from "../systems/expression.js";

export interface Lowered {
  /** The expression, made total. */
  readonly value: Expression;
  /** The condition under which evaluating the original violates `in_range`. */
  readonly fault: Expression;
}

type ExprOf<Kind extends Expr["kind"]> = Expr & { kind: Kind };

export interface Bindings {
  readonly inputs?: readonly number[];
  readonly after?: (slot: number) => Expression;
  /** Gives a stand-in column for a test on a channel or for `deadlock`. */
  readonly atom?: (expr: ExprOf<"matches" | "deadlock">) => Expression | undefined;
}

const OPERATORS: Readonly<Record<ExprOf<"binary">["operator"], Operator>> = {
  "*": "product",
  "/": "quotient",
  "%": "remainder",
  "==": "equal",
  "<=": "atMost",
};

export function all(...conditions: readonly Expression[]): Expression {
  return operation("and", conditions);
}

export function any(...conditions: readonly Expression[]): Expression {
  return operation("or", conditions);
}

export function lower(expr: Expr, bindings: Bindings): Lowered {
  switch (expr.kind) {
    case "program":
      return notWrittenOut();
    case "constant":
      return safe(expr.value);
    case "variable":
      return safe({ column: expr.slot });
    case "parameter":
      return safe(bindings.inputs?.[expr.index]);
    case "after":
      return safe(bindings.after?.(expr.slot));
    case "matches":
    case "deadlock":
      return safe(bindings.atom?.(expr));
    case "not":
      return strict("not", [lower(expr.operand, bindings)]);
    case "sum":
      return strict("sum", lowerEach(expr.operands, bindings));
    case "within": {
      const { value, fault } = lower(expr.operand, bindings);
      return { value, fault: any(fault, not(between(value, expr.low, expr.high))) };
    }
    case "binary":
      return lowerBinary(expr, bindings);
    case "and":
    case "or":
      return shortCircuit(expr.kind, lowerEach(expr.operands, bindings));
    case "if":
      return lowerIf(expr, bindings);
    case "select":
      return lowerSelect(expr, bindings);
  }
}

function lowerEach(exprs: readonly Expr[], bindings: Bindings): Lowered[] {
  return exprs.map((expr) => lower(expr, bindings));
}

function lowerBinary(expr: ExprOf<"binary">, bindings: Bindings): Lowered {
  const right = lower(expr.right, bindings);
  const left = lower(expr.left, bindings);
  const result = strict(OPERATORS[expr.operator], [left, right]);
  if (expr.operator !== "/" && expr.operator !== "%") return result;
  const byZero = operation("equal", [right.value, 0]);
  return { value: result.value, fault: any(result.fault, byZero) };
}

function lowerIf(expr: ExprOf<"if">, bindings: Bindings): Lowered {
  const test = lower(expr.condition, bindings);
  if (typeof test.value === "number") {
    return chosen(test, lower(test.value ? expr.yes : expr.no, bindings));
  }
  const yes = lower(expr.yes, bindings);
  const no = lower(expr.no, bindings);
  return chosen(test, {
    value: operation("if", [test.value, yes.value, no.value]),
    fault: operation("if", [test.value, yes.fault, no.fault]),
  });
}

function lowerSelect(expr: ExprOf<"select">, bindings: Bindings): Lowered {
  const index = lower(expr.index, bindings);
  if (typeof index.value === "number") {
    const clamped = Math.max(0, Math.min(index.value, expr.options.length - 1));
    return chosen(index, lower(expr.options[clamped], bindings));
  }
  const options = lowerEach(expr.options, bindings);
  const values = options.map(({ value }) => value);
  const faults = options.map(({ fault }) => fault);
  return chosen(index, {
    value: operation("select", [index.value, ...values]),
    fault: options.every(isSafe) ? 0 : operation("select", [index.value, ...faults]),
  });
}

/** An operation that evaluates all its operands. */
function strict(operator: Operator, parts: readonly Lowered[]): Lowered {
  const values = parts.map(({ value }) => value);
  const value = operation(operator, values);
  if (parts.every(isSafe)) return { value, fault: 0 };
  const faults = parts.map(({ fault }) => fault);
  return { value, fault: operation("or", faults) };
}

/** An operand can fault only if those before it have left the result open. */
function shortCircuit(operator: "and" | "or", parts: readonly Lowered[]): Lowered {
  const fault = parts.reduceRight<Expression>((later, part) => {
    if (later === 0) return part.fault;
    const goesOn = operator === "and" ? part.value : not(part.value);
    return any(part.fault, all(goesOn, later));
  }, 0);
  const values = parts.map(({ value }) => value);
  return { value: operation(operator, values), fault };
}

function isSafe({ fault }: Lowered): boolean {
  return fault === 0;
}

function safe(value: Expression | undefined): Lowered {
  if (value === undefined) throw new Error("an expression is translated outside its context");
  return { value, fault: 0 };
}

function chosen(chooser: Lowered, { value, fault }: Lowered): Lowered {
  return { value, fault: any(chooser.fault, fault) };
}
