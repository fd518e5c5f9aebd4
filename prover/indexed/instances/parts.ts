/** Ways through the parts of terms and formulas. */
import type { Formula, Term } from "../../../logic/indexed/formula.js";
import type { IndexedRule } from "../../../logic/indexed/theory.js";

export type Part = Term | Formula;

export function childrenOf(part: Part): readonly Part[] {
  switch (part.kind) {
    case "value":
    case "variable":
      return [];
    case "read":
      return part.at;
    case "if":
      return [part.condition, part.yes, part.no];
    case "sum":
      return part.parts.map(([, term]) => term);
    case "count":
    case "forall":
    case "exists":
      return [part.body];
    case "and":
    case "or":
      return part.operands;
    case "not":
      return [part.operand];
    case "equal":
      return [part.left, part.right];
    case "compare":
      return [part.term];
    case "holds":
      return [...part.at, ...part.letters.flat()];
  }
}

export function visit(part: Part, visitor: (part: Part) => void): void {
  visitor(part);
  for (const child of childrenOf(part)) visit(child, visitor);
}

export function partsOf({ guard, writes, takes, appends }: IndexedRule): Part[] {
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
