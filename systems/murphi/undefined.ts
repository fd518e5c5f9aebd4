/**
 * Where CMurphi computes with a value that a program would only copy. It keeps a value undefined
 * as long as that stays in a variable of one type, and faults where it makes a plain number of it.
 */
import type { Expression, ValueType } from "../program/program.js";
import { BOOLEAN } from "../program/types.js";

/** The same value, and a fault if it is undefined. */
export function defined(value: Expression): Expression {
  const { kind, type, at } = value;
  if (kind !== "designator" && kind !== "call") return value;
  const condition: Expression = { kind: "literal", value: 1, type: BOOLEAN, at };
  const never: Expression = { kind: "literal", value: 0, type, at };
  return { kind: "conditional", condition, yes: value, no: never, type, at };
}

/** For a parameter of this type. */
export function asArgument(value: Expression, type: ValueType): Expression {
  const { kind } = value.type;
  return value.type !== type && (kind === "range" || kind === "enum") ? defined(value) : value;
}

/** For a variable of this type. Another variable is always copied as it is. */
export function asAssigned(value: Expression, type: ValueType): Expression {
  return value.kind === "call" ? asElement(value, type) : value;
}

/** For a multiset whose elements have this type. */
export function asElement(value: Expression, type: ValueType): Expression {
  const { kind } = value.type;
  return kind === "range" || kind === "boolean" ? defined(value) : asArgument(value, type);
}

/** For an alias, or for `put`. */
export function asNamed(value: Expression): Expression {
  const isPlain = ["range", "boolean", "enum"].includes(value.type.kind);
  return value.kind === "call" && isPlain ? defined(value) : value;
}
