/**
 * The types of a program, and how a value of each is laid out in cells. A simple value is an
 * integer: false and true are 0 and 1, a range has its own numbers, and the values of an
 * enumeration or a scalarset count from 0. A union numbers those of its members in a row.
 *
 * Enumerations and scalarsets are the same type only if they are the same object.
 */
import type { Interval } from "../types.js";
import type { Expression } from "./program.js";

/** A number that is known when the text is read, and how it comes of the constants. */
export interface Bound {
  readonly value: number;
  readonly expression: Expression;
}

export interface RangeType {
  readonly kind: "range";
  /** That of its declaration. Each `low..high` in the text is one object, whatever it is called. */
  readonly name?: string;
  readonly low: Bound;
  readonly high: Bound;
}

export interface EnumType {
  readonly kind: "enum";
  readonly name?: string;
  readonly names: readonly string[];
}

/** Its values are shown as `NODE_1`, `NODE_2` and so on. No two scalarsets have one name. */
export interface ScalarsetType {
  readonly kind: "scalarset";
  readonly name: string;
  readonly size: Bound;
}

export interface UnionType {
  readonly kind: "union";
  readonly name?: string;
  readonly members: readonly (EnumType | ScalarsetType)[];
}

/** What one cell can hold. Any cell may also be undefined. */
export type SimpleType =
  { readonly kind: "boolean" } | RangeType | EnumType | ScalarsetType | UnionType;

export interface ArrayType {
  readonly kind: "array";
  readonly index: SimpleType;
  readonly element: DataType;
}

export interface RecordType {
  readonly kind: "record";
  readonly fields: readonly { readonly name: string; readonly type: DataType }[];
}

/**
 * It has `capacity` places. Each is a cell that says whether the place is taken, and then the cells
 * of an element. A free place has all these undefined, and a taken one has true in the first.
 */
export interface MultisetType {
  readonly kind: "multiset";
  readonly capacity: Bound;
  readonly element: DataType;
}

export type DataType = SimpleType | ArrayType | RecordType | MultisetType;

/** `integer` is for the results of arithmetic, counters of loops, and places in a multiset. */
export type ValueType = DataType | { readonly kind: "integer" };

export const BOOLEAN: SimpleType = { kind: "boolean" };
export const INTEGER: ValueType = { kind: "integer" };

export function isCompound(type: ValueType): type is ArrayType | RecordType | MultisetType {
  return type.kind === "array" || type.kind === "record" || type.kind === "multiset";
}

export function valuesIn(type: SimpleType): Interval {
  if (type.kind === "range") return { low: type.low.value, high: type.high.value };
  return { low: 0, high: countOf(type) - 1 };
}

export function countOf(type: SimpleType): number {
  switch (type.kind) {
    case "boolean":
      return 2;
    case "range":
      return type.high.value - type.low.value + 1;
    case "enum":
      return type.names.length;
    case "scalarset":
      return type.size.value;
    case "union":
      return type.members.reduce((total, member) => total + countOf(member), 0);
  }
}

/** The union's number for the first value of a member, or undefined if that is no member. */
export function offsetIn(union: UnionType, member: SimpleType): number | undefined {
  let offset = 0;
  for (const candidate of union.members) {
    if (candidate === member) return offset;
    offset += countOf(candidate);
  }
  return undefined;
}

/** What the values are called, if they are not numbers or truth values. */
export function namesIn(type: SimpleType): readonly string[] | undefined {
  if (type.kind === "enum") return type.names;
  if (type.kind === "union") return type.members.flatMap((member) => namesIn(member) ?? []);
  if (type.kind !== "scalarset") return undefined;
  return Array.from({ length: type.size.value }, (_, at) => `${type.name}_${at + 1}`);
}

const widths: WeakMap<DataType, number> = new WeakMap();

/** The number of cells. Elements and fields follow each other in order. */
export function widthOf(type: DataType): number {
  if (!isCompound(type)) return 1;
  const width = widths.get(type) ?? measured(type);
  widths.set(type, width);
  return width;
}

function measured(type: ArrayType | RecordType | MultisetType): number {
  if (type.kind === "array") return countOf(type.index) * widthOf(type.element);
  if (type.kind === "multiset") return type.capacity.value * (1 + widthOf(type.element));
  return offsetOfField(type, type.fields.length);
}

export function offsetOfField({ fields }: RecordType, field: number): number {
  return fields.slice(0, field).reduce((offset, { type }) => offset + widthOf(type), 0);
}
