/** Values and types whose scalars are the terms and domains of a schema. */
import { Problem } from "../../../text/problems.js";
import type { Binder, Domain, NamePieces, Term } from "../../schema/schema.js";
import { allOf, bound, equal, located } from "../../schema/terms.js";
import { mapItems, showItems, type Tuple } from "../../types.js";
import { scalarSuffixes } from "../records.js";
import { arranged, describe, fits, type Shape } from "../typed.js";

type ScalarShape = Exclude<Shape, { readonly kind: "tuple" }>;

type ScalarValue = ScalarShape & { readonly term: Term };

export type Value = ScalarValue | Tuple<Value>;

export type LiftedType = Domain | Tuple<LiftedType>;

export function boolean(term: Term): Value {
  return { kind: "bool", term };
}

export function termsOf(value: Value): Term[] {
  return value.kind === "tuple" ? value.items.flatMap(termsOf) : [value.term];
}

export function domainsOf(type: LiftedType | undefined): Domain[] {
  if (!type) return [];
  return type.kind === "tuple" ? type.items.flatMap(domainsOf) : [type];
}

export function shapeOf(type: LiftedType): Shape {
  if (type.kind === "tuple") return mapItems(type, shapeOf);
  return type.kind === "span" ? { kind: "range" } : type;
}

/** Gives `shape` the terms of its scalars, in order. */
export function valueAs(shape: Shape, terms: readonly Term[]): Value {
  let next = 0;
  const build = (part: Shape): Value => {
    if (part.kind === "tuple") return mapItems(part, build);
    return { kind: part.kind, names: part.names, term: terms[next++] };
  };
  return build(shape);
}

export function mapTerms(value: Value, change: (term: Term, scalar: number) => Term): Value {
  return valueAs(value, termsOf(value).map(change));
}

export function locatedValue(value: Value, at: number): Value {
  return mapTerms(value, (term) => located(term, at));
}

/** The types were checked, so this fails only where a term is tried in a place not its own. */
export function requireFit(at: number, value: Value, shape: Shape): Value {
  if (fits(value, shape)) return arranged<ScalarValue>(value, shape);
  throw new Problem(at, `expected ${describe(shape)}, found ${describe(value)}`);
}

export function areEqual(left: readonly Term[], right: readonly Term[], at: number): Term {
  return allOf(left.map((term, scalar) => located(equal(term, right[scalar]), at)));
}

/** A variable that ranges over a type. */
export interface Bound {
  /** One for each scalar. */
  readonly binders: readonly Binder[];
  readonly value: Value;
}

export function boundOver(name: string, type: LiftedType): Bound {
  const suffixes = scalarSuffixes(type);
  const binders = domainsOf(type).map((domain, scalar) => ({
    name: name + suffixes[scalar],
    domain,
  }));
  return { binders, value: valueAs(shapeOf(type), binders.map(bound)) };
}

/** The last piece of each name runs on into the first of the next. */
export function joined(...names: NamePieces[]): NamePieces {
  return names.reduce((left, [first, ...rest]) => [
    ...left.slice(0, -1),
    left[left.length - 1] + first,
    ...rest,
  ]);
}

/** `a`, or `a[_]`, or for an index of a tuple type `a[_, (_, _)]`. */
export function subscripted(name: string, index: LiftedType | undefined): NamePieces {
  if (!index) return [name];
  const text = withGaps(index);
  const inside = index.kind === "tuple" && !index.fields ? text.slice(1, -1) : text;
  return `${name}[${inside}]`.split(GAP);
}

/** The text around the scalars of a value. */
export function piecesOf(type: LiftedType): NamePieces {
  return withGaps(type).split(GAP);
}

/** No name has this in it. */
const GAP = "?";

function withGaps(type: LiftedType): string {
  return type.kind === "tuple" ? showItems(type.items.map(withGaps), type.fields) : GAP;
}
