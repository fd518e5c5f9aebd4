/** Reads a type. The values of an enumeration are declared where it is written. */
import { LIMITS } from "../../text/limits.js";
import { enforceAt, Problem } from "../../text/problems.js";
import type {
  Bound,
  DataType,
  EnumType,
  RangeType,
  RecordType,
  ScalarsetType,
  SimpleType,
  UnionType,
} from "../program/program.js";
import { BOOLEAN, countOf, isCompound, widthOf } from "../program/types.js";
import { describe, membersOf, unionOf } from "./compatibility.js";
import { boundOf } from "./constants.js";
import { readNumber } from "./operands.js";
import { rumurOnly } from "./refusals.js";
import { demand, type Scope } from "./scope.js";
import type { Group, Name, Term, TypeTerm } from "./syntax/tree.js";

/** The number just below a range stands for undefined, so the range is one short of 32 bits. */
const LARGEST = 2 ** 31 - 1;

/** `name` is that of the declaration which the term is the whole of. */
export function readType(term: TypeTerm, scope: Scope, name?: string): DataType {
  switch (term.kind) {
    case "boolean":
      return BOOLEAN;
    case "named": {
      const meaning = scope.lookUp(term.name, "type");
      if (meaning.kind === "type") return meaning.type;
      throw new Problem(term.at, `'${term.name.text}' is not a type`);
    }
    case "range": {
      const low = boundOf(readNumber(term.low, scope), "a bound of a range");
      const high = boundOf(readNumber(term.high, scope), "a bound of a range");
      return rangeOf(low, high, term.at, name);
    }
    case "enum":
      return readEnum(term.names, scope, name);
    case "scalarset":
      return readScalarset(term.size, scope, name);
    case "union":
      return readUnion(term.members, scope, name);
    case "record":
      return measured(readRecord(term.fields, scope), scope, term.at);
    case "array": {
      const index = readSimpleType(term.index, scope);
      const { context } = scope;
      if (index.kind === "range") context.sizes.push(index.low.expression, index.high.expression);
      demand(context, term.at, LIMITS.variables, countOf(index));
      const element = readType(term.element, scope);
      return measured({ kind: "array", index, element }, scope, term.at);
    }
    case "multiset": {
      const capacity = readSize(term.capacity, scope, "the size of a multiset");
      const element = readType(term.element, scope);
      return measured({ kind: "multiset", capacity, element }, scope, term.at);
    }
  }
}

export function readSimpleType(term: TypeTerm, scope: Scope): SimpleType {
  const type = readType(term, scope);
  if (!isCompound(type)) return type;
  throw new Problem(term.at, `expected a simple type, found that of ${describe(type)}`);
}

export function rangeOf(low: Bound, high: Bound, at: number, name?: string): RangeType {
  if (low.value > high.value) {
    throw new Problem(at, `the range ${low.value}..${high.value} is empty`);
  }
  if (low.value < -LARGEST || high.value > LARGEST) {
    throw new Problem(at, rumurOnly("a range past 32-bit integers"));
  }
  return { kind: "range", name, low, high };
}

function readSize(term: Term, scope: Scope, what: string): Bound {
  const size = boundOf(readNumber(term, scope), what);
  if (size.value < 1) throw new Problem(term.at, `${what} must be at least 1, not ${size.value}`);
  return size;
}

function readEnum(names: readonly Name[], scope: Scope, name?: string): EnumType {
  enforceAt(names[0].at, LIMITS.names, names.length);
  const type: EnumType = { kind: "enum", name, names: names.map(({ text }) => text) };
  scope.context.ranks.set(type, scope.context.ranks.size);
  for (const [value, each] of names.entries()) {
    const expression = { kind: "literal", value, type, at: each.at } as const;
    scope.declare(each, { kind: "expression", expression, readOnly: "a constant" });
  }
  return type;
}

function readScalarset(term: Term, scope: Scope, declared?: string): ScalarsetType {
  const { context } = scope;
  const size = readSize(term, scope, "the size of a scalarset");
  demand(context, term.at, LIMITS.names, size.value);
  context.sizes.push(size.expression);

  let name = declared ?? `scalarset${context.ranks.size + 1}`;
  while (context.takenNames.has(name)) name += "_";
  context.takenNames.add(name);
  const type: ScalarsetType = { kind: "scalarset", name, size };
  context.ranks.set(type, context.ranks.size);
  return type;
}

function readUnion(terms: readonly TypeTerm[], scope: Scope, name?: string): UnionType {
  const members = terms.flatMap((term) => {
    const own = membersOf(readType(term, scope));
    if (own.length > 0) return own;
    throw new Problem(term.at, rumurOnly("a union of other types than enums and scalarsets"));
  });
  const union = unionOf(members, scope.context, name);
  const [first] = members;
  if (first.kind === "enum" && first !== union.members[0]) {
    scope.context.listedFirst.set(union, first);
  }

  const values = union.members.flatMap((member) => (member.kind === "enum" ? member.names : []));
  if (new Set(values).size === values.length) return union;
  throw new Problem(terms[0].at, "two members of this union have a value of the same name");
}

function readRecord(groups: readonly Group[], scope: Scope): RecordType {
  const fields = new Map<string, DataType>();
  for (const group of groups) {
    const type = readType(group.type, scope);
    for (const { text, at } of group.names) {
      if (fields.has(text)) throw new Problem(at, `the record has two fields named '${text}'`);
      fields.set(text, type);
    }
  }
  return { kind: "record", fields: [...fields].map(([name, type]) => ({ name, type })) };
}

function measured(type: Exclude<DataType, SimpleType>, { context }: Scope, at: number): DataType {
  const inside = type.kind === "record" ? type.fields.map((field) => field.type) : [type.element];
  const shapes = inside.map((part) => context.shapes.get(part) ?? { depth: 0, parts: 1 });
  const depth = shapes.reduce((most, shape) => Math.max(most, shape.depth + 1), 1);
  const parts = Math.max(
    1,
    shapes.reduce((sum, shape) => sum + shape.parts, 0),
  );
  enforceAt(at, LIMITS.nesting, depth);
  enforceAt(at, LIMITS.variables, parts);
  context.shapes.set(type, { depth, parts });
  demand(context, at, LIMITS.variables, widthOf(type));
  return type;
}
