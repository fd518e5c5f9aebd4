/**
 * Type checking of expressions: one case for each form of term. Quantifiers are written out, and
 * constants are folded.
 */
import { Problem } from "../../../text/problems.js";
import { allOf, anyOf, constant, type Expr, not } from "../../expression.js";
import { type Context, spend, where, withPrime } from "../context.js";
import { hintsFor, tupleOf } from "../records.js";
import type { Term, TermOf } from "../syntax.js";
import { boolean, either, type Shape, type Typed } from "../typed.js";
import { readNegation, readProduct, readSum } from "./arithmetic.js";
import { readComparison } from "./comparisons.js";
import { readCount } from "./count.js";
import { readCondition, readPair } from "./operands.js";
import { readMatches } from "./patterns.js";
import { readQuantifier } from "./quantifiers.js";
import { readReference } from "./references.js";

export function readTerm(term: Term, context: Context, hint?: Shape): Typed {
  const { strain } = context.globals.problems;
  spend(term.at, 1, context.globals);
  strain.enter(term.kind === "product" ? term.operatorAt : term.at);
  try {
    switch (term.kind) {
      case "number":
        strain.number(term.at, term.value);
        return { kind: "range", expr: constant(term.value) };
      case "decimal":
        strain.number(term.at, term.value);
        return { kind: "real", expr: constant(term.value) };
      case "boolean":
        return boolean(constant(Number(term.value)));
      case "reference":
        return readReference(term, context, hint);
      case "primed":
        return readPrimed(term, context, hint);
      case "tuple":
        return readTuple(term, context, hint);
      case "if":
        return readIf(term, context, hint);
      case "not":
        return boolean(not(readCondition(term.operand, context)));
      case "and":
      case "or":
        return readJunction(term, context);
      case "comparison":
        return readComparison(term, context);
      case "negate":
        return readNegation(term, context);
      case "sum":
        return readSum(term, context);
      case "product":
        return readProduct(term, context);
      case "exists":
      case "forall":
        return readQuantifier(term, context);
      case "count":
        return readCount(term, context);
      case "matches":
        return readMatches(term, context);
    }
  } finally {
    strain.leave();
  }
}

function readJunction({ kind, operands }: TermOf<"and" | "or">, outside: Context): Typed {
  outside.globals.problems.strain.list(operands);
  const conditions: Expr[] = [];
  let context = outside;
  for (const operand of operands) {
    const condition = readCondition(operand, context);
    conditions.push(condition);
    context = where(condition, kind === "and", context);
  }
  return boolean(kind === "and" ? allOf(conditions) : anyOf(conditions));
}

function readPrimed({ at, operand }: TermOf<"primed">, context: Context, hint?: Shape): Typed {
  if (context.position !== "monitor") {
    throw new Problem(at, "only a monitor may read the value after a step");
  }
  return readTerm(operand, withPrime(context, true), hint);
}

function readTuple(term: TermOf<"tuple">, context: Context, hint?: Shape): Typed {
  const hints = hintsFor(term, hint);
  const items = term.items.map((item, index) => readTerm(item, context, hints.at(index)));
  return tupleOf(term, items);
}

function readIf(term: TermOf<"if">, context: Context, hint?: Shape): Typed {
  const condition = readCondition(term.condition, context);
  const ifTrue = where(condition, true, context);
  const ifFalse = where(condition, false, context);
  const [yes, no] = readPair(term.yes, term.no, ifTrue, ifFalse, hint);
  return either(condition, yes, no);
}
