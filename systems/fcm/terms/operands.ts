/** Reads a term that must be of some type, or a constant. Every form reads its parts with these. */
import { Problem } from "../../../text/problems.js";
import type { Expr } from "../../expression.js";
import { BOOL, contains, NAT, scalarsOf, showType, type Type } from "../../types.js";
import { type Context, lookup } from "../context.js";
import type { Term } from "../syntax.js";
import { expectShape, exprsOf, type Shape, type Typed, type TypedScalar } from "../typed.js";

export function readAs(term: Term, shape: Shape, context: Context): Typed {
  return expectShape(term.at, context.globals.readTerm(term, context, shape), shape);
}

// These three do not call `readAs`: with a frame less for each level, a chain can be longer.

export function readCondition(term: Term, context: Context): Expr {
  return exprsOf(expectShape(term.at, context.globals.readTerm(term, context, BOOL), BOOL))[0];
}

export function readNumber(term: Term, context: Context): TypedScalar {
  return expectShape(term.at, context.globals.readTerm(term, context, NAT), NAT) as TypedScalar;
}

/** A whole number or a real. */
export function readQuantity(term: Term, context: Context): TypedScalar {
  const typed = context.globals.readTerm(term, context, NAT);
  return (typed.kind === "real" ? typed : expectShape(term.at, typed, NAT)) as TypedScalar;
}

/** Two terms of one type, each in its context. Whichever can tell its type alone is read first. */
export function readPair(
  left: Term,
  right: Term,
  forLeft: Context,
  forRight: Context,
  hint?: Shape,
): [Typed, Typed] {
  const { readTerm } = forLeft.globals;
  if (!hint && isBareLiteral(left, forLeft) && !isBareLiteral(right, forRight)) {
    const second = readTerm(right, forRight);
    return [readAs(left, second, forLeft), second];
  }
  const first = readTerm(left, forLeft, hint);
  return [first, readAs(right, first, forRight)];
}

/** Whether the term is a name that only an enumeration, or a process's states, can explain. */
export function isBareLiteral(term: Term, context: Context): boolean {
  if (term.kind === "tuple") return term.items.some((item) => isBareLiteral(item, context));
  return term.kind === "reference" && !term.owner && !lookup(term.name.text, context);
}

/** The scalars of a value that must be known before the system runs. */
export function readConstant(term: Term, shape: Shape, context: Context): number[] {
  const value = readAs(term, shape, { ...context, position: "constant", expanded: new Map() });
  return numbersIn(term.at, value);
}

export function readConstantInside(term: Term, type: Type, context: Context): number[] {
  const numbers = readConstant(term, type, context);
  scalarsOf(type).forEach((scalar, index) => {
    if (!contains(scalar, numbers[index]) && !context.unreachable) {
      throw new Problem(term.at, `${numbers[index]} is outside ${showType(scalar)}`);
    }
  });
  return numbers;
}

/** The scalars of a value that is made of constants. Only a division by 0 is not folded. */
export function numbersIn(at: number, typed: Typed): number[] {
  return exprsOf(typed).map((expr) => {
    if (expr.kind !== "constant") throw new Problem(at, "this divides by 0");
    return expr.value;
  });
}
