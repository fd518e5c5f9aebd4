/** Questions about types: where a union's members lie, and which cells are alike. */
import type { DataType, Expression, SimpleType, ValueType } from "../program.js";
import { showIn } from "../system.js";
import { countOf, isCompound, offsetIn } from "../types.js";
import { fault, type Frame, illFormed } from "./frame.js";

export function dataType(type: ValueType): DataType {
  return type.kind === "integer" ? illFormed("an integer has no cells") : type;
}

/** Of the two sides of a copy. As in Murphi, two ranges with the same bounds are two types. */
export function hasCellsOf(given: DataType, wanted: ValueType): boolean {
  return given.kind !== "range" || given === wanted;
}

export function isMember(value: number, union: ValueType, member: SimpleType): boolean {
  return inMember(value, simpleType(union)).member === member;
}

export function converted(
  value: number,
  { operand, type, at }: Expression & { readonly kind: "convert" },
  frame: Frame,
): number {
  const { member, rank } = inMember(value, simpleType(operand.type));
  if (type === member) return rank;
  const offset = type.kind === "union" ? offsetIn(type, member) : undefined;
  if (offset !== undefined) return offset + rank;
  const wanted = ("name" in type ? type.name : undefined) ?? "the type that is needed here";
  return fault(frame, at, `${showIn(member, rank)} is not a value of ${wanted}`);
}

/** The enumeration or scalarset that a value belongs to, and its number there. */
function inMember(value: number, type: SimpleType): { member: SimpleType; rank: number } {
  if (type.kind !== "union") return { member: type, rank: value };
  let rank = value;
  for (const member of type.members) {
    if (rank < countOf(member)) return { member, rank };
    rank -= countOf(member);
  }
  return illFormed("a value lies outside its union");
}

function simpleType(type: ValueType): SimpleType {
  const data = dataType(type);
  return isCompound(data) ? illFormed(`a whole ${data.kind} is taken for one value`) : data;
}
