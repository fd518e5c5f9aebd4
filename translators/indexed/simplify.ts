/**
 * Drops the atoms that what stands to their left has settled. That is how the fault of `a[owner]`
 * vanishes behind `owner != 0`.
 */
import {
  and,
  conditional,
  isAlways,
  isNever,
  isSame,
  not,
  or,
  quantified,
  sum,
  truth,
} from "../../logic/indexed/build.js";
import type { Formula, FormulaOf, Term } from "../../logic/indexed/formula.js";
import { positionOf } from "./ring.js";
import type { Workspace } from "./workspace.js";

/** The latest first. */
interface Facts {
  readonly formula: Formula;
  readonly holds: boolean;
  readonly earlier: Facts | undefined;
}

/** So that a long formula takes linear time. */
const MOST_FACTS = 64;

/** A formula that means the same wherever `given` holds. */
export function simplify(space: Workspace, formula: Formula, given?: Formula): Formula {
  if (isNever(formula) || isAlways(formula)) return formula;
  return under(space, formula, given && learn(undefined, given, true));
}

export function simplifyTerm(space: Workspace, term: Term, given: Formula): Term {
  return term.kind === "if" ? termUnder(space, term, learn(undefined, given, true)) : term;
}

function learn(earlier: Facts | undefined, formula: Formula, holds: boolean): Facts | undefined {
  if (formula.kind === "not") return learn(earlier, formula.operand, !holds);
  if (formula.kind !== (holds ? "and" : "or")) return { formula, holds, earlier };
  return formula.operands.reduce((facts, operand) => learn(facts, operand, holds), earlier);
}

function termUnder(space: Workspace, term: Term, facts: Facts | undefined): Term {
  if (term.kind !== "if") return term;
  const condition = under(space, term.condition, facts);
  const yes = termUnder(space, term.yes, learn(facts, condition, true));
  return conditional(condition, yes, termUnder(space, term.no, learn(facts, condition, false)));
}

function under(space: Workspace, formula: Formula, facts: Facts | undefined): Formula {
  space.spend(1);
  switch (formula.kind) {
    case "not":
      return not(under(space, formula.operand, facts));
    case "and":
    case "or": {
      let known = facts;
      const operands = formula.operands.map((operand) => {
        const simple = under(space, operand, known);
        known = learn(known, simple, formula.kind === "and");
        return simple;
      });
      return decided(space, formula.kind === "and" ? and(operands) : or(operands), facts);
    }
    case "forall":
    case "exists":
      return quantified(formula.kind, formula.variable, under(space, formula.body, facts));
    default:
      return decided(space, formula, facts);
  }
}

function decided(space: Workspace, atom: Formula, facts: Facts | undefined): Formula {
  let fact = facts;
  for (let tried = 0; fact && tried < MOST_FACTS; tried++) {
    const { formula, holds } = fact;
    if (isSame(atom, formula) || isMirrored(atom, formula)) return truth(holds);
    if (holds && atom.kind === "equal" && excludes(space, formula, atom)) return truth(false);
    if (atom.kind === "compare" && formula.kind === "compare") {
      const implied = impliedBound(formula, holds, atom);
      if (implied !== undefined) return truth(implied);
    }
    fact = fact.earlier;
  }
  return atom;
}

function isMirrored(a: Formula, b: Formula): boolean {
  if (a.kind !== "equal" || b.kind !== "equal") return false;
  return isSame(a.left, b.right) && isSame(a.right, b.left);
}

/** Whether the atom is false wherever the fact holds. */
function excludes(space: Workspace, fact: Formula, atom: FormulaOf<"equal">): boolean {
  if (fact.kind === "or") return fact.operands.every((each) => excludes(space, each, atom));
  if (fact.kind !== "equal") return false;
  const { left, right } = atom;

  if (right.kind === "value") {
    const differs = (term: Term): boolean => {
      if (term.kind === "value") return term.value !== right.value;
      return right.value < 0 && term.kind === "variable" && !space.isLoose(term.id);
    };
    if (isSame(left, fact.left)) return differs(fact.right);
    return isSame(left, fact.right) && differs(fact.left);
  }

  const isOrder = fact.right.kind === "value" && fact.right.value === 1;
  if (!isOrder || fact.left.kind !== "read") return false;
  if (positionOf(space, fact.left) !== "before") return false;
  const [earlier, later] = fact.left.at;
  const end = positionOf(space, right);
  return (end === "last" && isSame(left, earlier)) || (end === "first" && isSame(left, later));
}

/** What one bound on a number says of another. It holds for reals as for integers. */
function impliedBound(
  fact: FormulaOf<"compare">,
  holds: boolean,
  atom: FormulaOf<"compare">,
): boolean | undefined {
  if (fact.relation !== "<=" || atom.relation !== "<=") return undefined;
  const combined = (weight: number): Term =>
    sum([
      [1, atom.term],
      [weight, fact.term],
    ]);
  const gap = combined(-1);
  if (gap.kind === "value") return (holds ? gap.value <= 0 : gap.value >= 0) ? holds : undefined;
  const both = combined(1);
  if (both.kind !== "value") return undefined;
  return (holds ? both.value > 0 : both.value <= 0) ? !holds : undefined;
}
