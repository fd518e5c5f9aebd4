/**
 * Which types go together. CMurphi wants records and arrays to be declared as one type, and Rumur
 * only to be built alike, so that is enough here.
 */
import { Problem } from "../../text/problems.js";
import type { Bound, DataType, Expression, UnionType, ValueType } from "../program/program.js";
import { isCompound } from "../program/types.js";
import { areAlike } from "./constants.js";
import type { Context } from "./scope.js";

type Members = UnionType["members"];

export function isNumber({ kind }: ValueType): boolean {
  return kind === "integer" || kind === "range";
}

export function membersOf(type: ValueType): Members {
  if (type.kind === "union") return type.members;
  return type.kind === "enum" || type.kind === "scalarset" ? [type] : [];
}

/** The members come in the order of their declarations, which is that of CMurphi's loops. */
export function unionOf(members: Members, { ranks }: Context, name?: string): UnionType {
  const rank = (member: DataType): number => ranks.get(member) ?? 0;
  return { kind: "union", name, members: [...new Set(members)].sort((a, b) => rank(a) - rank(b)) };
}

/** Whether values of the two have the same cells, with the same meaning. */
export function isSameType(a: ValueType, b: ValueType, context: Context, at: number): boolean {
  if (a === b) return true;
  const same = (x: ValueType, y: ValueType): boolean => isSameType(x, y, context, at);
  const equal = (x: Bound, y: Bound): boolean => {
    if (x.value !== y.value) return false;
    if (areAlike(x.expression, y.expression)) return true;
    const cause = "these types are the same only at some sizes";
    context.pins.push({ expressions: [x.expression, y.expression], cause, at });
    return true;
  };

  if (a.kind === "range" && b.kind === "range") return equal(a.low, b.low) && equal(a.high, b.high);
  if (a.kind === "union" && b.kind === "union") return includes(a, b) && includes(b, a);
  if (a.kind === "array" && b.kind === "array") {
    return same(a.index, b.index) && same(a.element, b.element);
  }
  if (a.kind === "multiset" && b.kind === "multiset") {
    return equal(a.capacity, b.capacity) && same(a.element, b.element);
  }
  if (a.kind !== "record" || b.kind !== "record") return false;
  return (
    a.fields.length === b.fields.length &&
    a.fields.every(({ name, type }, i) => name === b.fields[i].name && same(type, b.fields[i].type))
  );
}

function includes(whole: ValueType, part: ValueType): boolean {
  return membersOf(part).every((member) => membersOf(whole).includes(member));
}

function overlap(a: ValueType, b: ValueType): boolean {
  return membersOf(a).some((member) => membersOf(b).includes(member));
}

/** The expression as something that can be copied to, or index by, a type. */
export function fitted(expression: Expression, type: ValueType, context: Context): Expression {
  const { type: own, at } = expression;
  if (own === type || (isNumber(own) && isNumber(type))) return expression;
  if (overlap(own, type)) return { kind: "convert", operand: expression, type, at };
  if (isSameType(own, type, context, at)) return expression;
  throw mismatch(expression, describe(type));
}

/** A type that has the values of both, if they can be compared. */
export function commonType(a: Expression, b: Expression, context: Context): ValueType {
  if (!overlap(a.type, b.type)) return a.type;
  if (includes(a.type, b.type)) return a.type;
  if (includes(b.type, a.type)) return b.type;
  return unionOf([...membersOf(a.type), ...membersOf(b.type)], context);
}

export function mismatch({ type, at }: Expression, expected: string): Problem {
  const found = describe(type);
  const which = found === expected ? "one of another type" : found;
  return new Problem(at, `expected ${expected}, found ${which}`);
}

export function describe(type: ValueType): string {
  if (type.kind === "boolean") return "a boolean";
  if (type.kind === "integer" || type.kind === "range") return "a number";
  if (isCompound(type)) return `${type.kind === "array" ? "an" : "a"} ${type.kind}`;
  if (type.name) return `a value of ${type.name}`;
  return type.kind === "enum" ? `a value of enum { ${type.names[0]}, ... }` : "a value of a union";
}

export function holdsMultiset(type: ValueType): boolean {
  if (type.kind === "array") return holdsMultiset(type.element);
  if (type.kind === "record") return type.fields.some((field) => holdsMultiset(field.type));
  return type.kind === "multiset";
}
