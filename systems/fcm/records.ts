/** What the reader and the lift both need to know of records: fields, and the names of scalars. */
import { Problem } from "../../text/problems.js";
import { listed, suggestion } from "../../text/words.js";
import type { Tuple } from "../types.js";
import type { Name, ProcessDeclaration, Reference, TermOf, TypeTermOf } from "./syntax.js";
import { describe, type Shape, type Tree } from "./typed.js";

type AnyTree = Tree<{ readonly kind: Exclude<Shape["kind"], "tuple"> | "span" }>;

/** The tuple or the record that is written so, with these items. */
export function tupleOf<Item>(
  { fields }: TermOf<"tuple"> | TypeTermOf<"tuple">,
  items: readonly Item[],
): Tuple<Item> {
  if (!fields) return { kind: "tuple", items };
  const names = new Set<string>();
  for (const { text, at } of fields) {
    if (names.has(text)) throw new Problem(at, `the field '${text}' is given twice`);
    names.add(text);
  }
  return { kind: "tuple", items, fields: [...names] };
}

/** What is expected of each item of a value. A record must have just the expected fields. */
export function hintsFor(term: TermOf<"tuple">, hint?: Shape): readonly Shape[] {
  if (hint?.kind !== "tuple") return [];
  if (!term.fields || !hint.fields) return term.fields || hint.fields ? [] : hint.items;

  const given = tupleOf(term, term.items).fields ?? [];
  const hints = term.fields.map((field) => hint.items[positionOf(field, hint)]);
  const missing = hint.fields.filter((field) => !given.includes(field));
  if (missing.length === 0) return hints;
  const noun = missing.length > 1 ? "fields" : "field";
  throw new Problem(term.at, `this record lacks the ${noun} ${listed(missing.map(quoted))}`);
}

function quoted(name: string): string {
  return `'${name}'`;
}

function positionOf({ text, at }: Name, shape: Shape): number {
  const fields = shape.kind === "tuple" ? shape.fields : undefined;
  if (!fields) throw new Problem(at, `only a record has fields, and this is ${describe(shape)}`);
  if (fields.includes(text)) return fields.indexOf(text);
  const advice = suggestion(text, fields) || `; it has ${listed(fields.map(quoted))}`;
  throw new Problem(at, `the record has no field '${text}'${advice}`);
}

/** A part of a record, and the position of its first scalar among those of the whole. */
interface Part<Whole> {
  readonly part: Whole;
  readonly first: number;
}

/** What the fields lead to, one inside the other. `shape` is that of `whole`. */
export function partAt<Whole extends AnyTree>(
  whole: Whole,
  shape: Shape,
  fields: readonly Name[],
): Part<Whole> {
  const field = fields.at(0);
  if (!field) return { part: whole, first: 0 };
  const position = positionOf(field, shape);
  const { items } = whole as Tuple<Whole>;
  const inner = partAt(items[position], (shape as Tuple<Shape>).items[position], fields.slice(1));
  const before = items.slice(0, position).reduce((count, item) => count + scalarCount(item), 0);
  return { part: inner.part, first: before + inner.first };
}

function scalarCount(tree: AnyTree): number {
  if (tree.kind !== "tuple") return 1;
  return tree.items.reduce((count, item) => count + scalarCount(item), 0);
}

/** A reference as that to a whole value, and the fields that are then taken of it. */
export function splitFields(
  reference: Reference,
  ownerIsValue: boolean,
): { readonly whole: Reference; readonly fields: readonly Name[] } {
  const { kind, at, owner, name, index, fields = [] } = reference;
  if (!owner || !ownerIsValue) return { whole: { kind, at, owner, name, index }, fields };
  if (index) throw new Problem(index.at, `'${name.text}' is a field, and takes no index`);
  return { whole: { kind, at, owner: null, ...owner }, fields: [name, ...fields] };
}

/** Whether each copy has a variable or a `let` of this name. */
export function hasMember({ members }: ProcessDeclaration, name: string): boolean {
  return members.some((member) => {
    if (member.kind === "var") return member.places.some((place) => place.name.text === name);
    return member.kind === "let" && member.name.text === name;
  });
}

export function isRecord(tree: AnyTree): boolean {
  return tree.kind === "tuple" && tree.fields !== undefined;
}

export function holdsRecord(tree: AnyTree): boolean {
  return isRecord(tree) || (tree.kind === "tuple" && tree.items.some(holdsRecord));
}

/** What follows a variable's name in that of each of its scalars, such as `.dirty` or `.2`. */
export function scalarSuffixes(tree: AnyTree): string[] {
  if (tree.kind !== "tuple") return [""];
  if (!holdsRecord(tree)) return Array.from({ length: scalarCount(tree) }, (_, at) => `.${at + 1}`);
  return tree.items.flatMap((item, position) =>
    scalarSuffixes(item).map((suffix) => `.${tree.fields?.[position] ?? position + 1}${suffix}`),
  );
}
