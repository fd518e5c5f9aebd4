/** Finds the conditions of a guard that can be tried before all its parameters are chosen. */
import { operandsOf, type Term, type Test } from "../../logic/finite/theory.js";

/**
 * If these are tried in order and one is false, then for each choice of the parameters from
 * `chosen` on, the guard fails without a fault. For they read none of those, and what stands before
 * and between them can only be true or false.
 */
export function previewOf({ guard }: Test, chosen: number): Term[] {
  const conditions: Term[] = [];
  for (const part of guard) {
    if (part.kind !== "require") break;
    const { condition } = part;
    if (has(condition, (term) => term.kind === "call")) break;

    const isEarly = !has(condition, (term) => term.kind === "register" && term.register >= chosen);
    if (isEarly) conditions.push(condition);
    else if (has(condition, (term) => term.kind === "within")) break;
  }
  return conditions;
}

type Compound = Exclude<Term, number>;

function has(term: Term, test: (part: Compound) => boolean): boolean {
  if (typeof term === "number") return false;
  return test(term) || operandsOf(term).some((operand) => has(operand, test));
}
