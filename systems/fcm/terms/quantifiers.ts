/** `exists` and `forall`, written out as one case for each value that the range can hold. */
import { allOf, anyOf, type Expr, not } from "../../expression.js";
import { binding, type Context, where } from "../context.js";
import { type Body, expansionOf } from "../ranges/cases.js";
import { readDomain } from "../ranges/domain.js";
import { isIndifferent } from "../ranges/tails.js";
import type { TermOf } from "../syntax.js";
import { boolean, type Typed } from "../typed.js";
import { readCondition } from "./operands.js";

export function readQuantifier(term: TermOf<"exists" | "forall">, context: Context): Typed {
  const { kind, binder, body } = term;
  const domain = readDomain(binder.type, "a quantifier", context);
  const { preconditions, cases } = expansionOf(bodyOf(term), domain, context);
  const lowMoves = domain.spans.some((span) => span && span.low.expr.kind !== "constant");
  const restricted = lowMoves ? DISJOINTLY[kind] : PLAINLY[kind];

  const parts: Expr[] = [];
  for (const { value, conditions } of cases()) {
    const inRange = allOf(conditions);
    const inner = where(inRange, true, binding(context, binder.name, value));
    parts.push(restricted(inRange, readCondition(body, inner)));
  }
  context.globals.problems.strain.repetition(term.at, parts.length);
  const whole = kind === "exists" ? anyOf(parts) : allOf(parts);
  return boolean(restricted(allOf(preconditions), whole));
}

function bodyOf({ at, binder, body }: TermOf<"exists" | "forall">): Body {
  const alike: Body["alike"] = (input, context) => {
    const condition = readCondition(body, context);
    context.globals.sizes.enforce(at, [condition]);
    return (bounds) => isIndifferent(condition, input, bounds);
  };
  return { at, binder, alike };
}

/** What a case says. The body is evaluated only if its value is in the range. */
const PLAINLY = {
  exists: (inRange: Expr, body: Expr): Expr => allOf([inRange, body]),
  forall: (inRange: Expr, body: Expr): Expr => anyOf([not(inRange), body]),
};

/**
 * The same, with alternatives that exclude each other. Below a lower bound that moves, any subset
 * of the values could otherwise be the ones outside, and the translator would make a case of each.
 */
const DISJOINTLY = {
  exists: (inRange: Expr, body: Expr): Expr => allOf([inRange, PLAINLY.forall(inRange, body)]),
  forall: (inRange: Expr, body: Expr): Expr => anyOf([not(inRange), allOf([inRange, body])]),
};
