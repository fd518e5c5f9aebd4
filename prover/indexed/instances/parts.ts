/** Ways through the parts of terms and formulas. */
import { partsOf, type Node } from "../../../logic/indexed/build.js";
import type { Formula } from "../../../logic/indexed/formula.js";
import type { IndexedRule } from "../../../logic/indexed/theory.js";

export function visit(node: Node, visitor: (node: Node) => void): void {
  visitor(node);
  for (const part of partsOf(node)) visit(part, visitor);
}

export function nodesOf({ guard, writes, takes, appends }: IndexedRule): Node[] {
  return [
    guard,
    ...writes.flatMap(({ condition, at, value }) => [condition, ...at, value]),
    ...takes.flatMap(({ at, letter }) => [...at, ...letter]),
    ...appends.flatMap(({ condition, at, letter }) => [condition, ...at, ...letter]),
  ];
}

export function conjunctsOf(formula: Formula): Formula[] {
  return formula.kind === "and" ? formula.operands.flatMap(conjunctsOf) : [formula];
}
