/** Reads a term that must be of some type. */
import { Problem } from "../../text/problems.js";
import type { Expression, ValueType } from "../program/program.js";
import { INTEGER, isCompound } from "../program/types.js";
import { describe, fitted, isNumber, mismatch } from "./compatibility.js";
import type { Scope } from "./scope.js";
import type { Term } from "./syntax/tree.js";

export function read(term: Term, scope: Scope): Expression {
  return scope.context.read(term, scope);
}

export function asCondition(expression: Expression): Expression {
  if (expression.type.kind !== "boolean") throw mismatch(expression, "a boolean");
  return expression;
}

export function asNumber(expression: Expression): Expression {
  if (!isNumber(expression.type)) throw mismatch(expression, "a number");
  return expression;
}

export function readCondition(term: Term, scope: Scope): Expression {
  return asCondition(read(term, scope));
}

export function readNumber(term: Term, scope: Scope): Expression {
  return asNumber(read(term, scope));
}

export function readSimple(term: Term, scope: Scope): Expression {
  const expression = read(term, scope);
  const { type, at } = expression;
  if (isCompound(type)) throw new Problem(at, `expected a simple value, found ${describe(type)}`);
  return expression;
}

/** What becomes of a value on its way to cells of a type. */
export type Passage = (value: Expression, type: ValueType) => Expression;

/** A value that is copied to cells of the type, and so may be `undefined`. */
export function readCopied(term: Term, type: ValueType, scope: Scope, pass: Passage): Expression {
  if (term.kind === "undefined") return { kind: "undefined", type, at: term.at };
  return fitted(pass(read(term, scope), type), type, scope.context);
}

export function numberAt(value: number, at: number): Expression {
  return { kind: "literal", value, type: INTEGER, at };
}
