/** The values of a program's types, and how each is laid out in cells. */
import type { Interval } from "../types.js";
import type {
  ArrayType,
  DataType,
  MultisetType,
  RecordType,
  SimpleType,
  UnionType,
  ValueType,
} from "./program.js";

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
