/** Expressions whose value is known when the text is read. */
import { Problem } from "../../text/problems.js";
import type { Bound, Constant, Expression, Operator } from "../program/program.js";
import { offsetIn } from "../program/types.js";
import { rumurOnly } from "./refusals.js";
import type { Meaning } from "./scope.js";

/** The operands, or undefined for a form that is never constant. */
function partsOf(expression: Expression): Expression[] | undefined {
  switch (expression.kind) {
    case "literal":
    case "constant":
      return [];
    case "not":
      return [expression.operand];
    case "convert":
      return expression.operand.type.kind === "enum" ? [expression.operand] : undefined;
    case "binary":
      return [expression.left, expression.right];
    case "conditional":
      return [expression.condition, expression.yes, expression.no];
    default:
      return undefined;
  }
}

export function isConstant(expression: Expression): boolean {
  return partsOf(expression)?.every(isConstant) ?? false;
}

/** `what` names the place that needs a constant, such as "the size of a scalarset". */
export function boundOf(expression: Expression, what: string): Bound {
  if (isConstant(expression)) return { value: valueOf(expression), expression };
  const advice = hasCallInside(expression) ? `; ${rumurOnly("to fold a call away")}` : "";
  throw new Problem(expression.at, `${what} must be a constant${advice}`);
}

function hasCallInside(expression: Expression): boolean {
  return partsOf(expression)?.some((part) => part.kind === "call" || hasCallInside(part)) ?? false;
}

function valueOf(expression: Expression): number {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "constant":
      return expression.constant.value;
    case "not":
      return 1 - valueOf(expression.operand);
    case "convert": {
      const { type, operand } = expression;
      const isWidened = type.kind === "union" && operand.type.kind === "enum";
      return valueOf(operand) + ((isWidened && offsetIn(type, operand.type)) || 0);
    }
    case "conditional":
      return valueOf(valueOf(expression.condition) ? expression.yes : expression.no);
    case "binary": {
      const { operator, left, right, at } = expression;
      const value = apply(operator, valueOf(left), () => valueOf(right));
      if (Number.isSafeInteger(value)) return value + 0;
      throw new Problem(
        at,
        operator === "/" || operator === "%"
          ? "this divides by zero"
          : rumurOnly("a 64-bit number"),
      );
    }
    default:
      throw new Error(`a ${expression.kind} is no constant`);
  }
}

function apply(operator: Operator, left: number, right: () => number): number {
  switch (operator) {
    case "+":
      return left + right();
    case "-":
      return left - right();
    case "*":
      return left * right();
    case "/":
      return Math.trunc(left / right());
    case "%":
      return left % right();
    case "<":
      return Number(left < right());
    case "<=":
      return Number(left <= right());
    case "=":
      return Number(left === right());
    case "&":
      return left && right();
    case "|":
      return left || right();
    case "->":
      return left ? right() : 1;
  }
}

export function namesConstant(expression: Expression): boolean {
  return expression.kind === "constant" || (partsOf(expression)?.some(namesConstant) ?? false);
}

/** The constants that the expressions name, and those that these are defined by. */
export function constantsBehind(expressions: readonly Expression[]): Set<Constant> {
  const found = new Set<Constant>();
  const pending = [...expressions];
  for (let next = pending.pop(); next; next = pending.pop()) {
    pending.push(...(partsOf(next) ?? []));
    if (next.kind !== "constant" || found.has(next.constant)) continue;
    found.add(next.constant);
    if (next.constant.definition) pending.push(next.constant.definition);
  }
  return found;
}

/** Whether two constant expressions are written alike, and so are equal at every size. */
export function areAlike(a: Expression, b: Expression): boolean {
  if (a.kind === "literal") return b.kind === "literal" && a.value === b.value;
  if (a.kind === "constant") return b.kind === "constant" && a.constant === b.constant;
  if (a.kind !== "binary" || b.kind !== "binary" || a.operator !== b.operator) return false;
  return areAlike(a.left, b.left) && areAlike(a.right, b.right);
}

/** `written` is the expression in its declaration. */
export function constantMeaning(constant: Constant, { type, at }: Expression): Meaning {
  const expression: Expression = { kind: "constant", constant, type, at };
  return { kind: "expression", expression, readOnly: "a constant" };
}

/** One that is not at the top level. It gets a name that no size can have. */
export function localConstant(name: string, definition: Expression): Meaning {
  const { value } = boundOf(definition, `the value of '${name}'`);
  return constantMeaning({ name: `the local ${name}`, value, definition }, definition);
}
