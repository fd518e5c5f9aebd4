/** A program's numbers and arithmetic, in the terms of a schema. */
import type { Term } from "../../schema/schema.js";
import { FALSE } from "../../schema/terms.js";
import type { Operator, ValueType } from "../program.js";
import { countOf } from "../types.js";
import type { Frame } from "./frame.js";
import { atMost, divided, equal, plus, product, shifted } from "./linear.js";

/** The program numbers the values of a union for its own size. */
export function literalOf({ terms, codings }: Frame, type: ValueType, value: number): Term {
  let rest = value;
  for (const [member, offset] of type.kind === "union" ? codings.of(type).offsets : []) {
    if (rest < countOf(member)) return shifted(terms, offset, rest);
    rest -= countOf(member);
  }
  return terms.constant(value);
}

export function calculated(frame: Frame, operator: Operator, left: Term, right: Term): Term {
  const { terms, facts, path } = frame;
  if (operator === "*") return product(terms, left, right);
  if (operator !== "/" && operator !== "%") {
    return plus(terms, left, right, operator === "-" ? -1 : 1);
  }

  path.check(terms.not(equal(terms, right, FALSE)));
  // A schema rounds down, which is toward 0 only where no operand is negative.
  const negative = (term: Term): Term => plus(terms, FALSE, term, -1);
  const bySign = (term: Term, then: (size: Term) => Term, flips: boolean): Term => {
    const isNatural = facts.simple(atMost(terms, FALSE, term));
    const opposite = then(negative(term));
    return terms.conditional(isNatural, then(term), flips ? negative(opposite) : opposite);
  };
  const of = (dividend: Term): Term =>
    bySign(right, (divisor) => divided(terms, operator, dividend, divisor), operator === "/");
  return bySign(left, of, true);
}
