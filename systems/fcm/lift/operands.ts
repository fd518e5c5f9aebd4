/** Lifts a term that must be of some type. */
import type { Term } from "../../schema/schema.js";
import { BOOL, NAT } from "../../types.js";
import type { Term as Syntax } from "../syntax.js";
import type { Shape } from "../typed.js";
import { type Context, lookup } from "./context.js";
import { requireFit, termsOf, type Value } from "./values.js";

export function liftAs(term: Syntax, shape: Shape, context: Context): Value {
  return requireFit(term.at, context.globals.liftTerm(term, context, shape), shape);
}

export function liftCondition(term: Syntax, context: Context): Term {
  return termsOf(liftAs(term, BOOL, context))[0];
}

export function liftNumber(term: Syntax, context: Context): Term {
  return termsOf(liftAs(term, NAT, context))[0];
}

/** Two terms of one type. Whichever can tell its type alone is lifted first. */
export function liftPair(
  left: Syntax,
  right: Syntax,
  context: Context,
  hint?: Shape,
): [Value, Value] {
  const { liftTerm } = context.globals;
  if (!hint && isBareLiteral(left, context) && !isBareLiteral(right, context)) {
    const second = liftTerm(right, context);
    return [liftAs(left, second, context), second];
  }
  const first = liftTerm(left, context, hint);
  return [first, liftAs(right, first, context)];
}

/** Whether the term is a name that only an enumeration, or a process's states, can explain. */
export function isBareLiteral(term: Syntax, context: Context): boolean {
  if (term.kind === "tuple") return term.items.some((item) => isBareLiteral(item, context));
  return term.kind === "reference" && !term.owner && !lookup(term, context);
}
