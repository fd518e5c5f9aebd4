/** Constructors for the terms of a schema. They fold constants, but never fold away a fault. */
import { exact } from "../../text/limits.js";
import { applyOperator, isDivision, type Operator } from "../expression.js";
import type { Binder, Domain, Term } from "./schema.js";

export function constant(value: number): Term {
  return { kind: "constant", value };
}

export const TRUE: Term = constant(1);
export const FALSE: Term = constant(0);

/** Whether the condition is this constant. */
export function is(condition: Term, truth: boolean): boolean {
  return condition.kind === "constant" && condition.value === Number(truth);
}

export function bound(binder: Binder): Term {
  return { kind: "bound", binder };
}

export function element(array: number, indices: readonly Term[] = []): Term {
  return { kind: "element", of: array, indices };
}

/** The term with a place in the source. One that has a place already keeps it. */
export function located(term: Term, at: number): Term {
  return term.at === undefined ? { ...term, at } : term;
}

export function not(operand: Term): Term {
  if (operand.kind === "constant") return constant(1 - operand.value);
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

function junction(kind: "and" | "or", parts: readonly Term[]): Term {
  const neutral = Number(kind === "and");
  const operands: Term[] = [];
  for (const part of parts.flatMap((each) => (each.kind === kind ? each.operands : [each]))) {
    if (part.kind === "constant" && part.value === neutral) continue;
    operands.push(part);
    if (part.kind === "constant") break;
  }
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? constant(neutral));
}

export function allOf(conditions: readonly Term[]): Term {
  return junction("and", conditions);
}

export function anyOf(conditions: readonly Term[]): Term {
  return junction("or", conditions);
}

export function implies(premise: Term, conclusion: Term): Term {
  return anyOf([not(premise), conclusion]);
}

/** A sum has at most one constant, which comes last. */
export function sum(parts: readonly Term[]): Term {
  const operands: Term[] = [];
  let offset = 0;
  for (const part of parts.flatMap((each) => (each.kind === "sum" ? each.operands : [each]))) {
    if (part.kind === "constant") offset = exact(offset + part.value);
    else operands.push(part);
  }
  if (offset !== 0 || operands.length === 0) operands.push(constant(offset));
  return operands.length > 1 ? { kind: "sum", operands } : operands[0];
}

export function binary(operator: Operator | "<", left: Term, right: Term): Term {
  if (right.kind === "constant") {
    if (operator === "*" && right.value === 1) return left;
    if (left.kind === "constant") {
      if (operator === "<") return constant(Number(left.value < right.value));
      const byZero = right.value === 0 && isDivision(operator);
      if (!byZero) return constant(applyOperator(operator, left.value, right.value));
    }
  }
  return { kind: "binary", operator, left, right };
}

export function equal(left: Term, right: Term): Term {
  return binary("==", left, right);
}

export function negative(operand: Term): Term {
  return binary("*", operand, constant(-1));
}

export function conditional(condition: Term, yes: Term, no: Term): Term {
  if (condition.kind === "constant") return condition.value ? yes : no;
  return { kind: "if", condition, yes, no };
}

/** The first binder is the outermost. */
export function quantified(
  kind: "forall" | "exists",
  binders: readonly Binder[],
  body: Term,
): Term {
  return binders.reduceRight<Term>((inner, binder) => ({ kind, binder, body: inner }), body);
}

export function boundsOf(domain: Domain): { readonly low: Term; readonly high: Term } {
  if (domain.kind === "span") return domain;
  return { low: constant(domain.low), high: constant(domain.high) };
}

/** The terms that are directly inside, with the ends of a quantifier's range. */
export function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case "element":
    case "after":
    case "matches":
    case "empty":
      return term.indices;
    case "not":
      return [term.operand];
    case "and":
    case "or":
    case "sum":
      return term.operands;
    case "binary":
      return [term.left, term.right];
    case "if":
      return [term.condition, term.yes, term.no];
    case "forall":
    case "exists":
    case "count": {
      const { domain } = term.binder;
      return domain.kind === "span" ? [domain.low, domain.high, term.body] : [term.body];
    }
    default:
      return [];
  }
}

/** Whether the term or one inside it, at any depth, passes the test. */
export function somePart(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || partsOf(term).some((part) => somePart(part, test));
}
