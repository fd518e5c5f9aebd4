/** Formulas over the cells of a case, with no quantifier and no negation. */
import type { Case } from "./case.js";

/** The cell has one of the codes in the mask. */
export interface Literal {
  readonly kind: "literal";
  readonly cell: number;
  readonly mask: number;
}

export type Ground =
  | Literal
  | { readonly kind: "and" | "or"; readonly left: Ground; readonly right: Ground }
  | { readonly kind: "true" | "false" };

export const TRUE: Ground = { kind: "true" };
export const FALSE: Ground = { kind: "false" };

export function literal(known: Case, cell: number, mask: number): Ground {
  const possible = known.masks[cell];
  if ((possible & mask) === 0) return FALSE;
  return (possible & ~mask) === 0 ? TRUE : { kind: "literal", cell, mask };
}

export function both(left: Ground, right: Ground): Ground {
  if (left === FALSE || right === TRUE) return left;
  if (left === TRUE || right === FALSE) return right;
  return { kind: "and", left, right };
}

export function either(left: Ground, right: Ground): Ground {
  if (left === TRUE || right === FALSE) return left;
  if (left === FALSE || right === TRUE) return right;
  if (left.kind === "literal" && right.kind === "literal" && left.cell === right.cell) {
    return { kind: "literal", cell: left.cell, mask: left.mask | right.mask };
  }
  return { kind: "or", left, right };
}

/** The operands of a nest of one connective. */
export function operandsOf(kind: "and" | "or", formula: Ground, found: Ground[] = []): Ground[] {
  if (formula.kind !== kind) found.push(formula);
  else operandsOf(kind, formula.right, operandsOf(kind, formula.left, found));
  return found;
}

/** Narrows the case by the literals that the formula forces, and gives what is left of it. */
export function assume(known: Case, formula: Ground): Ground {
  let rest = formula;
  let mark = -1;
  while (mark < known.trail.length && rest !== TRUE && rest !== FALSE) {
    mark = known.trail.length;
    rest = reduced(known, rest, true);
  }
  return rest;
}

function reduced(known: Case, formula: Ground, isForced: boolean): Ground {
  switch (formula.kind) {
    case "literal":
      if (!isForced) return literal(known, formula.cell, formula.mask);
      return known.narrow(formula.cell, formula.mask) ? TRUE : FALSE;
    case "and": {
      const left = reduced(known, formula.left, isForced);
      return left === FALSE ? FALSE : both(left, reduced(known, formula.right, isForced));
    }
    case "or": {
      const left = reduced(known, formula.left, false);
      const rest = left === TRUE ? TRUE : either(left, reduced(known, formula.right, false));
      return isForced && rest.kind !== "or" ? reduced(known, rest, true) : rest;
    }
    default:
      return formula;
  }
}
