/** Rewriting the quantifiers of a formula, by the polarity that each one has in it. */
import { and, not, or } from "./build.js";
import type { Formula, FormulaOf } from "./formula.js";

/**
 * Gives what stands for a quantifier, whose body is rewritten already. It is universal if the whole
 * formula needs it of all elements, as with a `forall`, or an `exists` under a `not`.
 */
type Change = (quantifier: FormulaOf<"forall" | "exists">, isUniversal: boolean) => Formula;

/** The quantifiers inside terms have both polarities, and are left as they are. */
export function rewriteQuantifiers(formula: Formula, change: Change, truth = true): Formula {
  switch (formula.kind) {
    case "not":
      return not(rewriteQuantifiers(formula.operand, change, !truth));
    case "and":
    case "or": {
      const operands = formula.operands.map((part) => rewriteQuantifiers(part, change, truth));
      return formula.kind === "and" ? and(operands) : or(operands);
    }
    case "forall":
    case "exists": {
      const { kind, variable } = formula;
      const body = rewriteQuantifiers(formula.body, change, truth);
      return change({ kind, variable, body }, (kind === "forall") === truth);
    }
    default:
      return formula;
  }
}
