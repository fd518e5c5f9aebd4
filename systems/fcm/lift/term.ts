/** One case for each form of term. Each term that comes of it has its place in the source. */
import { Problem } from "../../../text/problems.js";
import type { Term } from "../../schema/schema.js";
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  located,
  negative,
  not,
  sum,
} from "../../schema/terms.js";
import { NAT } from "../../types.js";
import { hintsFor, tupleOf } from "../records.js";
import type { Comparator, Term as Syntax, TermOf } from "../syntax.js";
import type { Shape } from "../typed.js";
import { type Context, withPrime } from "./context.js";
import { liftCondition, liftPair } from "./operands.js";
import { liftMatches } from "./patterns.js";
import { liftCount, liftQuantifier } from "./quantifiers.js";
import { liftReference } from "./references.js";
import {
  areEqual,
  boolean,
  locatedValue,
  mapTerms,
  requireFit,
  termsOf,
  type Value,
} from "./values.js";

export function liftTerm(term: Syntax, context: Context, hint?: Shape): Value {
  context.globals.budget.spend(term.at);
  const at = term.kind === "product" ? term.operatorAt : term.at;
  return locatedValue(liftForm(term, context, hint), at);
}

function liftForm(term: Syntax, context: Context, hint?: Shape): Value {
  const condition = (part: Syntax): Term => liftCondition(part, context);
  switch (term.kind) {
    case "number":
      return { kind: "range", term: constant(term.value) };
    case "decimal":
      return { kind: "real", term: constant(term.value) };
    case "boolean":
      return boolean(constant(Number(term.value)));
    case "reference":
      return liftReference(term, context, hint);
    case "primed":
      return liftTerm(term.operand, withPrime(context, true), hint);
    case "tuple": {
      const hints = hintsFor(term, hint);
      const items = term.items.map((item, index) => liftTerm(item, context, hints.at(index)));
      return tupleOf(term, items);
    }
    case "if":
      return liftIf(term, context, hint);
    case "not":
      return boolean(not(condition(term.operand)));
    case "and":
      return boolean(allOf(term.operands.map(condition)));
    case "or":
      return boolean(anyOf(term.operands.map(condition)));
    case "comparison":
      return boolean(liftComparison(term, context));
    case "negate":
      return calculate([term.operand], ([operand]) => negative(operand), context);
    case "sum":
      return calculate(term.operands, sum, context);
    case "product":
      return calculate([term.left, term.right], ([a, b]) => binary(term.operator, a, b), context);
    case "exists":
    case "forall":
      return boolean(liftQuantifier(term, context));
    case "count":
      return { kind: "range", term: liftCount(term, context) };
    case "matches":
      return boolean(liftMatches(term, context));
  }
}

function liftIf(term: TermOf<"if">, context: Context, hint?: Shape): Value {
  const condition = liftCondition(term.condition, context);
  const [yes, no] = liftPair(term.yes, term.no, context, hint);
  const others = termsOf(no);
  return mapTerms(yes, (own, scalar) => conditional(condition, own, others[scalar]));
}

/** Integers all fit each other, so it is only kept whether the result is a `real`. */
function calculate(
  operands: readonly Syntax[],
  combine: (terms: Term[]) => Term,
  context: Context,
): Value {
  const values = operands.map((operand) => {
    const value = liftTerm(operand, context, NAT);
    return value.kind === "real" ? value : requireFit(operand.at, value, NAT);
  });
  const kind = values.some((value) => value.kind === "real") ? "real" : "range";
  return { kind, term: combine(values.flatMap(termsOf)) };
}

function liftComparison({ first, rest }: TermOf<"comparison">, context: Context): Term {
  const links = rest.map(({ operator, operand }, link) => {
    const left = link === 0 ? first : rest[link - 1].operand;
    return located(compare(operator, left, operand, context), left.at);
  });
  return allOf(links);
}

function compare(operator: Comparator, left: Syntax, right: Syntax, context: Context): Term {
  const [a, b] = liftPair(left, right, context);
  if (operator === "==") return areEqual(termsOf(a), termsOf(b), left.at);
  if (operator === "!=") return not(areEqual(termsOf(a), termsOf(b), left.at));
  if (a.kind === "tuple" || b.kind === "tuple" || a.kind === "bool") {
    throw new Problem(left.at, `'${operator}' cannot compare these`);
  }
  if (operator === "<=" || operator === "<") return binary(operator, a.term, b.term);
  return binary(operator === ">=" ? "<=" : "<", b.term, a.term);
}
