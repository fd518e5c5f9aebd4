/** Expressions together with their types, and the rules for where a type fits. */
import { Problem } from "../../text/problems.js";
import { allOf, binary, conditional, constant, type Expr, sum, within } from "../expression.js";
import {
  allNumbers,
  isInfinite,
  mapItems,
  type Scalar,
  scalarsOf,
  showItems,
  sizeOf,
  type Tuple,
  type Type,
} from "../types.js";

export interface TypedScalar {
  /** A `nat` is any whole number that depends on an unbounded variable, and may be negative. */
  readonly kind: Scalar["kind"];
  readonly names?: readonly string[];
  readonly expr: Expr;
}

export type Typed = TypedScalar | Tuple<Typed>;

/** What `Typed` and `Type` have in common. */
export type Shape = Omit<TypedScalar, "expr"> | Tuple<Shape>;

/** Scalars of some kind, in tuples and records. */
export type Tree<Leaf> = Leaf | Tuple<Tree<Leaf>>;

export function boolean(expr: Expr): TypedScalar {
  return { kind: "bool", expr };
}

/** Gives `shape` the expressions of its scalars, in order. */
export function typedAs(shape: Shape, exprs: readonly Expr[]): Typed {
  let next = 0;
  const build = (part: Shape): Typed => {
    if (part.kind === "tuple") return mapItems(part, build);
    return { kind: part.kind, names: part.names, expr: exprs[next++] };
  };
  return build(shape);
}

/** Every value of a finite type, by rank. */
export function valuesOf(type: Type): Typed[] {
  return allNumbers(type).map((numbers) => typedAs(type, numbers.map(constant)));
}

export function exprsOf(typed: Typed): Expr[] {
  return typed.kind === "tuple" ? typed.items.flatMap(exprsOf) : [typed.expr];
}

/** A `real` is none: it fits only another. */
function isNumber(shape: Shape): boolean {
  return shape.kind === "range" || shape.kind === "nat" || shape.kind === "int";
}

/**
 * All numbers fit each other: whether one is inside a range is a question for `in_range`. Records
 * fit if they have the same fields, in any order.
 */
export function fits(a: Shape, b: Shape): boolean {
  if (a.kind === "tuple" && b.kind === "tuple") {
    const theirs = itemsLike(b, a);
    return theirs !== undefined && a.items.every((item, index) => fits(item, theirs[index]));
  }
  if (a.kind === "tuple" || b.kind === "tuple") return false;
  if (isNumber(a)) return isNumber(b);
  return a.kind === b.kind && a.names?.join() === b.names?.join();
}

/** The items in the order of the model's. Undefined if the two have other fields or lengths. */
function itemsLike<Item>(tuple: Tuple<Item>, model: Tuple<unknown>): readonly Item[] | undefined {
  const { items, fields } = tuple;
  if (items.length !== model.items.length) return undefined;
  if (!fields || !model.fields) return fields === model.fields ? items : undefined;
  const positions = model.fields.map((field) => fields.indexOf(field));
  return positions.includes(-1) ? undefined : positions.map((position) => items[position]);
}

/** A value that fits `shape`, with the fields of its records in the order that they have there. */
export function arranged<Leaf extends { readonly kind: Scalar["kind"] }>(
  value: Tree<Leaf>,
  shape: Shape,
): Tree<Leaf> {
  if (value.kind !== "tuple" || shape.kind !== "tuple") return value;
  const items = itemsLike(value, shape) ?? value.items;
  return mapItems(shape, (part, position) => arranged(items[position], part));
}

export function describe(shape: Shape): string {
  if (shape.kind === "tuple") {
    const noun = shape.fields ? "a record" : "a tuple";
    return `${noun} ${showItems(shape.items.map(describe), shape.fields)}`;
  }
  if (shape.names) return `one of { ${shape.names.join(", ")} }`;
  if (shape.kind === "real") return "a real";
  return shape.kind === "bool" ? "a bool" : "a number";
}

const WHOLE = "a whole number";

export function expectShape(at: number, typed: Typed, shape: Shape): Typed {
  if (fits(typed, shape)) return arranged<TypedScalar>(typed, shape);
  if ([typed, shape].some(isNumber) && [typed, shape].some(({ kind }) => kind === "real")) {
    const [expected, found] = shape.kind === "real" ? ["a real", WHOLE] : [WHOLE, "a real"];
    const advice = "the two do not mix, and a real is written with a point, as in 1.0";
    throw new Problem(at, `expected ${expected}, found ${found}; ${advice}`);
  }
  const needsNumber = typed.kind === "bool" && isNumber(shape);
  const advice = needsNumber ? "; 'if b then 1 else 0' makes a number of a bool" : "";
  throw new Problem(at, `expected ${describe(shape)}, found ${describe(typed)}${advice}`);
}

export function equal(left: Typed, right: Typed): Expr {
  const others = exprsOf(right);
  return allOf(exprsOf(left).map((expr, index) => binary("==", expr, others[index])));
}

/** `if condition then yes else no`, for two values that fit each other. */
export function either(condition: Expr, yes: Typed, no: Typed): Typed {
  if (yes.kind === "tuple" && no.kind === "tuple") {
    return mapItems(yes, (item, index) => either(condition, item, no.items[index]));
  }
  if (yes.kind === "tuple" || no.kind === "tuple") throw new Error("the branches do not fit");
  const wider = isInfinite(no) ? no : yes;
  return { ...wider, expr: conditional(condition, yes.expr, no.expr) };
}

/** The rank in `type` of a value that is known to lie inside it. */
export function rankExpr(type: Type, exprs: readonly Expr[]): Expr {
  let stride = sizeOf(type);
  const parts = scalarsOf(type).map((scalar, index) => {
    stride /= sizeOf(scalar);
    const offset = sum([exprs[index], constant(0 - scalar.low)]);
    return binary("*", offset, constant(stride));
  });
  return sum(parts);
}

/** The rank in `type` of a value that violates `in_range` if it lies outside. */
export function checkedRank(type: Type, exprs: readonly Expr[], subject: string): Expr {
  const checked = scalarsOf(type).map((scalar, index) => within(exprs[index], scalar, subject));
  return rankExpr(type, checked);
}
