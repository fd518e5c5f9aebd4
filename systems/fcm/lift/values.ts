/** Values and types whose scalars are the terms and domains of a schema. */
import { Problem } from "../../../text/problems.js";
import type { Binder, Domain, NamePieces, Term } from "../../schema/schema.js";
import { allOf, bound, equal, located } from "../../schema/terms.js";
import { describe, fits, type Shape } from "../typed.js";

type ScalarShape = Exclude<Shape, { readonly kind: "tuple" }>;

type ScalarValue = ScalarShape & { readonly term: Term };

export type Value = ScalarValue | { readonly kind: "tuple"; readonly items: readonly Value[] };

export type LiftedType = Domain | { readonly kind: "tuple"; readonly items: readonly LiftedType[] };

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
  if (type.kind === "tuple") return { kind: "tuple", items: type.items.map(shapeOf) };
  return type.kind === "span" ? { kind: "range" } : type;
}

/** Gives `shape` the terms of its scalars, in order. */
export function valueAs(shape: Shape, terms: readonly Term[]): Value {
  let next = 0;
  const build = (part: Shape): Value => {
    if (part.kind === "tuple") return { kind: "tuple", items: part.items.map(build) };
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
  if (fits(value, shape)) return value;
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
  const domains = domainsOf(type);
  const binders = domains.map((domain, scalar) => ({
    name: name + scalarSuffix(scalar, domains.length),
    domain,
  }));
  return { binders, value: valueAs(shapeOf(type), binders.map(bound)) };
}

export function scalarSuffix(scalar: number, scalars: number): string {
  return scalars > 1 ? `.${scalar + 1}` : "";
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
  return joined([`${name}[`], index.kind === "tuple" ? listed(index.items) : ["", ""], ["]"]);
}

function listed(items: readonly LiftedType[]): NamePieces {
  const gaps = items.map((item) =>
    item.kind === "tuple" ? joined(["("], listed(item.items), [")"]) : ["", ""],
  );
  return gaps.reduce((left, right) => joined(left, [", "], right));
}
