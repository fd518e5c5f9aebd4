/** The variables of a program's trace: their parts by name, and their values in words. */
import { showValue, UNDEFINED } from "../../systems/types.js";
import type { Shape, Value } from "../results.js";

/** A variable, or a part of one. */
export interface Part {
  readonly name: string;
  /** The name with `_` for each index. */
  readonly pattern: string;
  readonly shape: Shape;
}

export function wholeOf(name: string, shape: Shape): Part {
  return { name, pattern: name, shape };
}

/** The fields of a record or the elements of an array. Nothing else has parts in a state. */
export function partsOf({ name, pattern, shape }: Part): Part[] {
  if (shape.kind === "record") {
    return shape.fields.map((field) => ({
      name: `${name}.${field.name}`,
      pattern: `${pattern}.${field.name}`,
      shape: field.shape,
    }));
  }
  if (shape.kind !== "array") return [];
  return shape.indices.map((index) => ({
    name: `${name}[${showValue(index)}]`,
    pattern: `${pattern}[_]`,
    shape: shape.element,
  }));
}

/** The simple values and the multisets, which are what a state names. */
export function entriesOf(part: Part): Part[] {
  const { kind } = part.shape;
  return kind === "simple" || kind === "multiset" ? [part] : partsOf(part).flatMap(entriesOf);
}

/** The elements of a list, or the fields of a record in order. */
export function itemsOf(value: Value): readonly Value[] {
  return typeof value === "object" ? Object.values(value) : [value];
}

/** Such as `{kind: Req, from: NODE_1}`. What is undefined in a record or an array is left out. */
export function showShaped(value: Value, shape: Shape): string {
  const items = itemsOf(value);
  switch (shape.kind) {
    case "simple":
      return showValue(value);
    case "multiset":
      return `{${items.map((item) => showShaped(item, shape.element)).join(", ")}}`;
    case "record": {
      const { fields } = shape;
      const labelled = fields.map(({ name, shape }, at) => [name, showShaped(items[at], shape)]);
      return defined("{", labelled, "}");
    }
    case "array": {
      const { indices, element } = shape;
      const labelled = items.map((item, at) => [showValue(indices[at]), showShaped(item, element)]);
      return defined("[", labelled, "]");
    }
  }
}

function defined(opening: string, labelled: readonly string[][], closing: string): string {
  const shown = labelled.filter(([, text]) => text !== UNDEFINED).map((pair) => pair.join(": "));
  return shown.length > 0 ? opening + shown.join(", ") + closing : UNDEFINED;
}
