/** Reads a type as it is written. */
import { LIMITS } from "../../../text/limits.js";
import { enforceAt, Problem } from "../../../text/problems.js";
import { suggestion } from "../../../text/words.js";
import {
  BOOL,
  enumType,
  INT,
  isEmpty,
  isInfinite,
  NAT,
  rangeType,
  REAL,
  scalarsOf,
  showType,
  type Type,
} from "../../types.js";
import type { Context, Globals } from "../context.js";
import { tupleOf } from "../records.js";
import type { Declaration, Name, TypeTerm, TypeTermOf } from "../syntax.js";
import { readConstant } from "./operands.js";

/** A file may have an `int` or a `real` of its own, which then hides the one that is built in. */
export function builtInTypes(declarations: readonly Declaration[]): Map<string, () => Type> {
  const own = declarations.flatMap((item) => (item.kind === "type" ? item.name.text : []));
  const types = [BOOL, NAT, ...[INT, REAL].filter(({ kind }) => !own.includes(kind))];
  return new Map(types.map((type) => [type.kind, (): Type => type]));
}

/** The type of something that must have a value. */
export function readType(term: TypeTerm, context: Context): Type {
  if (term.kind === "tuple") {
    const items = term.items.map((item) => readType(item, context));
    return tupleType(term, items);
  }
  const type = readPossiblyEmptyType(term, context);
  const empty = scalarsOf(type).find(isEmpty);
  if (!empty) return type;
  const consequence = term.kind === "named" ? `, so '${term.name.text}' has no values` : "";
  throw new Problem(term.at, `the range ${showType(empty)} is empty${consequence}`);
}

export function readPossiblyEmptyType(term: TypeTerm, context: Context): Type {
  switch (term.kind) {
    case "named":
      return definitionOf(term.name, context.globals)();
    case "range":
      return readRange(term, context);
    case "enum":
      return readEnumeration(term);
    case "tuple": {
      const items = term.items.map((item) => readPossiblyEmptyType(item, context));
      return tupleType(term, items);
    }
  }
}

/** `role` says what needs the type to be finite, such as "an index". */
export function readFiniteType(term: TypeTerm, role: string, context: Context): Type {
  return requireFinite(term, readType(term, context), role);
}

export function requireFinite(term: TypeTerm, type: Type, role: string): Type {
  if (!scalarsOf(type).some(isInfinite)) return type;
  throw new Problem(term.at, `${role} needs a finite type, and ${showType(type)} is unbounded`);
}

function definitionOf({ text, at }: Name, { types }: Globals): () => Type {
  const definition = types.get(text);
  if (definition) return definition;
  const forIntegers = /^int/i.test(text) ? "; write 'int', 'nat', or a range such as 0..7" : "";
  throw new Problem(at, `unknown type '${text}'${suggestion(text, types.keys()) || forIntegers}`);
}

function readRange(term: TypeTermOf<"range">, context: Context): Type {
  const [low] = readConstant(term.low, NAT, context);
  const [high] = readConstant(term.high, NAT, context);
  return rangeType(low, high);
}

function readEnumeration(term: TypeTermOf<"enum">): Type {
  enforceAt(term.at, LIMITS.names, term.names.length);
  const names = term.names.map(({ text }) => text);
  const repeated = term.names.find(({ text }, index) => names.indexOf(text) < index);
  if (repeated) throw new Problem(repeated.at, `'${repeated.text}' is listed twice`);
  return enumType(names);
}

export function tupleType(term: TypeTermOf<"tuple">, items: readonly Type[]): Type {
  const type = tupleOf(term, items);
  enforceAt(term.at, LIMITS.names, scalarsOf(type).length);
  return type;
}
