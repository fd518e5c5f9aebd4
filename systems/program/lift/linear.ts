/** Arithmetic on terms, with one form for each sum and each comparison. */
import { exact } from "../../../text/limits.js";
import { applyOperator } from "../../expression.js";
import type { Domain, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import type { Terms } from "./terms.js";

export interface Linear {
  /** None is 0. */
  readonly weights: Map<Term, number>;
  constant: number;
}

/** Adds a multiple of the term to the total. */
export function addTo(total: Linear, term: Term, times: number): Linear {
  if (term.kind === "constant") {
    total.constant = exact(total.constant + exact(times * term.value));
  } else if (term.kind === "sum") {
    for (const operand of term.operands) addTo(total, operand, times);
  } else if (term.kind === "binary" && term.operator === "*" && term.right.kind === "constant") {
    addTo(total, term.left, exact(times * term.right.value));
  } else {
    const weight = exact((total.weights.get(term) ?? 0) + times);
    if (weight === 0) total.weights.delete(term);
    else total.weights.set(term, weight);
  }
  return total;
}

export function linearOf(term: Term, times: number = 1): Linear {
  return addTo({ weights: new Map(), constant: 0 }, term, times);
}

export function difference(left: Term, right: Term): Linear {
  return addTo(linearOf(left), right, -1);
}

type Part = readonly [atom: Term, weight: number];

/** Sizes come last, so that they end up on the right of a comparison. */
function partsIn(terms: Terms, { weights }: Linear): Part[] {
  const isSize = (atom: Term): number => Number(atom.kind === "size");
  return [...weights].sort(([a], [b]) => isSize(a) - isSize(b) || terms.idOf(a) - terms.idOf(b));
}

function sumOf(terms: Terms, parts: readonly Part[], constant: number): Term {
  const operands = parts.map(([atom, weight]) =>
    weight === 1 ? atom : terms.binary("*", atom, terms.constant(weight)),
  );
  if (constant !== 0 || operands.length === 0) operands.push(terms.constant(constant + 0));
  return operands.length > 1 ? terms.sum(operands) : operands[0];
}

export function termOf(terms: Terms, linear: Linear): Term {
  return sumOf(terms, partsIn(terms, linear), linear.constant);
}

/** left + times * right. */
export function plus(terms: Terms, left: Term, right: Term, times: number = 1): Term {
  return termOf(terms, addTo(linearOf(left), right, times));
}

export function shifted(terms: Terms, term: Term, by: number): Term {
  return by === 0 ? term : plus(terms, term, terms.constant(by));
}

export function product(terms: Terms, left: Term, right: Term): Term {
  if (right.kind === "constant") return termOf(terms, linearOf(left, right.value));
  if (left.kind === "constant") return product(terms, right, left);
  return terms.binary("*", left, right);
}

/** With the schema's rounding. It is meaningless where the divisor is 0. */
export function divided(terms: Terms, operator: "/" | "%", left: Term, right: Term): Term {
  if (right === FALSE) return FALSE;
  if (left.kind !== "constant" || right.kind !== "constant") {
    return terms.binary(operator, left, right);
  }
  return terms.constant(applyOperator(operator, left.value, right.value));
}

export function equal(terms: Terms, left: Term, right: Term): Term {
  if (left === right) return TRUE;
  if (left.kind === "constant" && right.kind === "constant") return FALSE;
  return withZero(terms, "==", difference(left, right));
}

export function atMost(terms: Terms, left: Term, right: Term): Term {
  return withZero(terms, "<=", difference(left, right));
}

export function between(terms: Terms, term: Term, { low, high }: Ends): Term {
  return terms.all([atMost(terms, low, term), atMost(terms, term, high)]);
}

function withZero(terms: Terms, relation: "==" | "<=", linear: Linear): Term {
  const { constant } = linear;
  const parts = partsIn(terms, linear);
  if (parts.length === 0) {
    return (relation === "==" ? constant === 0 : constant <= 0) ? TRUE : FALSE;
  }

  const choices = parts.filter(([atom]) => atom.kind === "if");
  const [choice, times] = choices.at(0) ?? [];
  if (choices.length === 1 && choice?.kind === "if" && times) {
    const taking = (branch: Term): Term => {
      const rest = { weights: new Map(parts.filter(([atom]) => atom !== choice)), constant };
      return withZero(terms, relation, addTo(rest, branch, times));
    };
    terms.spend(parts.length);
    return terms.either(choice.condition, taking(choice.yes), taking(choice.no));
  }

  const negated = parts.map(([atom, weight]): Part => [atom, -weight]);
  const isPositive = ([, weight]: Part): boolean => weight > 0;
  if (isPositive(parts[0])) {
    const left = sumOf(terms, parts.filter(isPositive), 0);
    return terms.binary(relation, left, sumOf(terms, negated.filter(isPositive), 0 - constant));
  }
  const weights = new Map(negated);
  if (relation === "==") return withZero(terms, relation, { weights, constant: 0 - constant });
  return terms.not(withZero(terms, relation, { weights, constant: exact(1 - constant) }));
}

export interface Ends {
  readonly low: Term;
  readonly high: Term;
}

export function endsOf(terms: Terms, domain: Domain): Ends {
  if (domain.kind === "span") return domain;
  return { low: terms.constant(domain.low), high: terms.constant(domain.high) };
}
