/** Reads a name with its indices and fields. */
import { Problem } from "../../text/problems.js";
import { suggestion } from "../../text/words.js";
import type {
  DataType,
  Designator,
  Expression,
  MultisetType,
  Selector,
  Variable,
} from "../program/program.js";
import { describe, fitted, isSameType, mismatch } from "./compatibility.js";
import { read } from "./operands.js";
import type { Meaning, Scope } from "./scope.js";
import type { Path, Term } from "./syntax/tree.js";

type PlaceMeaning = Extract<Meaning, { kind: "place" }>;

const NO_VALUE = {
  type: "is a type, and not a value",
  routine: "is called with parentheses",
  place: "is a place in a multiset; it can only index one, or be removed from it",
} as const;

export function readPath({ name, selectors, at }: Path, scope: Scope): Expression {
  const meaning = scope.lookUp(name, "name");
  if (meaning.kind !== "expression") {
    throw new Problem(at, `'${name.text}' ${NO_VALUE[meaning.kind]}`);
  }
  const { expression } = meaning;
  if (selectors.length === 0) return { ...expression, at };
  if (expression.kind !== "designator") {
    throw new Problem(at, `'${name.text}' is ${describe(expression.type)}, and has no parts`);
  }

  const steps = [...expression.selectors];
  let { type } = expression;
  for (const selector of selectors) {
    const part = select(type, selector, scope);
    steps.push(part.selector);
    type = part.type;
  }
  return { kind: "designator", variable: expression.variable, selectors: steps, type, at };
}

function select(
  type: DataType,
  selector: Path["selectors"][number],
  scope: Scope,
): { selector: Selector; type: DataType } {
  if ("field" in selector) {
    const { text, at } = selector.field;
    if (type.kind !== "record") throw new Problem(at, `${describe(type)} has no fields`);
    const field = type.fields.findIndex(({ name }) => name === text);
    if (field >= 0) return { selector: { kind: "field", field }, type: type.fields[field].type };
    const names = type.fields.map(({ name }) => name);
    throw new Problem(at, `the record has no field '${text}'${suggestion(text, names)}`);
  }

  if (type.kind === "multiset") {
    const place = readPlace(selector.index, type, scope);
    return { selector: { kind: "place", place }, type: type.element };
  }
  if (type.kind !== "array") {
    throw new Problem(selector.index.at, `${describe(type)} cannot be indexed`);
  }
  const index = fitted(read(selector.index, scope), type.index, scope.context);
  return { selector: { kind: "index", index }, type: type.element };
}

/** What the term means, if it is nothing but a name. */
export function meaningIn(term: Term, scope: Scope): Meaning | undefined {
  if (term.kind !== "path" || term.selectors.length > 0) return undefined;
  return scope.lookUp(term.name, "name");
}

export function placeIn(term: Term, scope: Scope): PlaceMeaning | undefined {
  const meaning = meaningIn(term, scope);
  return meaning?.kind === "place" ? meaning : undefined;
}

export function readPlace(term: Term, multiset: MultisetType, scope: Scope): Variable {
  const place = placeIn(term, scope);
  if (place && isSameType(place.multiset, multiset, scope.context, term.at)) return place.variable;
  const binders = "'choose', 'multisetcount' or 'multisetremovepred'";
  throw new Problem(term.at, `expected a place of this multiset, as ${binders} names one`);
}

/** Whose cells a term names, and why they may not be assigned. */
export function accessTo(
  term: Term,
  scope: Scope,
): Partial<Extract<Meaning, { kind: "expression" }>> {
  const meaning = term.kind === "path" ? scope.find(term.name.text) : undefined;
  return meaning?.kind === "expression" ? meaning : { readOnly: "no variable" };
}

/** Cells that may be assigned. */
export function readWritable(path: Path, scope: Scope): Designator {
  const expression = readPath(path, scope);
  const { readOnly } = accessTo(path, scope);
  if (expression.kind === "designator" && !readOnly) return expression;
  throw new Problem(path.at, `'${path.name.text}' is ${readOnly}, so it cannot be changed`);
}

/** Cells that the running routine or rule assigns. */
export function readTarget(path: Path, scope: Scope): Designator {
  const target = readWritable(path, scope);
  const { owner } = accessTo(path, scope);
  if (owner !== undefined) scope.frame.effects.changed.add(owner);
  return target;
}

/** As in CMurphi, that of a parameter without `var` is the caller's own, and may be changed. */
export function readChangedMultiset(path: Path, scope: Scope): Designator & { type: MultisetType } {
  const { owner } = accessTo(path, scope);
  if (owner === undefined) return asMultiset(readWritable(path, scope));
  scope.frame.effects.changed.add(owner);
  return asMultiset(readPath(path, scope));
}

export function asMultiset(expression: Expression): Designator & { type: MultisetType } {
  const { type } = expression;
  if (expression.kind === "designator" && type.kind === "multiset") return { ...expression, type };
  throw mismatch(expression, "a multiset");
}
