/** Ways through the parts of terms and formulas. */
import { mentions, partsOf, type Node } from "../../../logic/indexed/build.js";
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

/** The same formula, with each quantifier over just the operands that speak of its variable. */
export function withNarrowScopes(formula: Formula): Formula {
  if ("operands" in formula) {
    return { kind: formula.kind, operands: formula.operands.map(withNarrowScopes) };
  }
  if (formula.kind === "not") return { kind: "not", operand: withNarrowScopes(formula.operand) };
  if (!("body" in formula)) return formula;

  const { kind, variable } = formula;
  const junction = kind === "exists" ? "and" : "or";
  const flat = (part: Formula): readonly Formula[] =>
    part.kind === junction ? part.operands.flatMap(flat) : [part];
  const operands = flat(withNarrowScopes(formula.body));
  const inner = operands.filter((operand) => mentions(operand, variable.id));
  const outer = operands.filter((operand) => !inner.includes(operand));
  const body: Formula = { kind: junction, operands: inner };
  return { kind: junction, operands: [...outer, { kind, variable, body }] };
}

/** How many turns the loops of its quantifiers take at most. */
export function turnsOf(node: Node, sizes: readonly number[]): number {
  const inner = partsOf(node).reduce((sum, part) => sum + turnsOf(part, sizes), 0);
  return "body" in node ? sizes[node.variable.sort] * Math.max(inner, 1) : inner;
}
