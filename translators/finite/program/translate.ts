/** A system that has a program, as a finite theory. */
import type { FiniteGoal, FiniteRule, FiniteTheory } from "../../../logic/finite/theory.js";
import type { Program, Rule, Variable } from "../../../systems/program/program.js";
import { rerun } from "../../../systems/program/rerun.js";
import { widthOf } from "../../../systems/program/types.js";
import { IN_RANGE, type Property, type System } from "../../../systems/system.js";
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { isStackOverflow, TOO_DEEP } from "../../../text/limits.js";
import type { FiniteTranslation } from "../translation.js";
import { largestIn, layoutOf } from "./cells.js";
import { valueOf } from "./code/expressions.js";
import { memory } from "./code/places.js";
import { assumptionsCode, ruleCode, violationCode } from "./code/rules.js";
import { run } from "./code/statements.js";
import type { Place, Workshop } from "./code/unit.js";
import { reachedFrom } from "./effects.js";
import type { Sorts } from "./symmetry/sorts.js";
import { type Symmetry, symmetryOf } from "./symmetry/symmetry.js";
import { calleesOf, dataType, nodesIn, rootsOf } from "./syntax.js";

export function translateProgram(system: System): FiniteTranslation {
  const { program } = system;
  if (!program) throw new Error(`${system.name} has no program`);
  try {
    return translationOf(system, program);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new InputError([diagnosticAt(program.source, deepestIn(program), TOO_DEEP)]);
  }
}

/** Where the deepest nesting is. The nodes are listed level by level. */
function deepestIn({ starts, rules, invariants, assumptions }: Program): number {
  const roots = [...starts, ...rules, ...invariants, ...assumptions].flatMap(rootsOf);
  const bodies = reachedFrom(calleesOf(nodesIn(roots))).flatMap(({ body }) => body);
  return nodesIn([...roots, ...bodies]).at(-1)?.at ?? 0;
}

function translationOf(system: System, program: Program): FiniteTranslation {
  const { steps } = system;
  const symmetry = symmetryOf(program);
  return {
    system,
    theory: theoryOf(system, program, symmetry),
    notes: symmetry.notes,
    movesOf: steps.map((_, move) => [move]),
    runOf: ({ moves }) =>
      rerun(
        system,
        moves.map(({ move, inputs }) => ({ step: steps[move], inputs })),
      ),
  };
}

function theoryOf(
  { name, properties }: System,
  program: Program,
  symmetry: Symmetry,
): FiniteTheory {
  const workshop = workshopFor(program, symmetry);
  const { sorts, orderedIn } = symmetry;
  const { cells, bags, orderMattersAt } = layoutOf(program, symmetry);
  const assume = assumptionsCode(workshop, program.assumptions);

  const startOf = (start: Rule): FiniteRule => {
    const code = ruleCode(workshop, start, (unit) => {
      unit.emit({ kind: "store", value: 1, address: cells.length - 1 });
      assume(unit);
    });
    return { ...code, ordered: [] };
  };
  const ruleOf = (rule: Rule): FiniteRule => ({
    ...ruleCode(workshop, rule, assume),
    ordered: orderedIn(rule),
  });
  const goalOf = ({ name, bad, invariant }: Property): FiniteGoal => {
    if (invariant) {
      const test = { ...violationCode(workshop, invariant), ordered: orderedIn(invariant) };
      return { name, kind: "state", test };
    }
    if (bad.kind !== "deadlock") throw new Error(`the property ${name} is not one of a program`);
    if (orderMattersAt === undefined) return { name, kind: "deadlock", orStutters: true };
    // A step that only reorders a multiset is no progress, and the theory could not tell.
    const message = "deadlock cannot be checked, since this may depend on the order in a multiset";
    throw new InputError([diagnosticAt(program.source, orderMattersAt, message)]);
  };

  const starts = program.starts.map(startOf);
  const rules = program.rules.map(ruleOf);
  const goals: FiniteGoal[] = [...properties.map(goalOf), { name: IN_RANGE, kind: "fault" }];
  const { routines, largest } = workshop;
  return { name, cells, sorts, bags, routines, largest, starts, rules, goals };
}

function workshopFor({ source, globals: variables }: Program, sorts: Sorts): Workshop {
  const globals = new Map<Variable, Place>();
  let address = 0;
  let largest = 1;
  for (const variable of variables) {
    const type = dataType(variable.type);
    globals.set(variable, memory(address));
    address += widthOf(type);
    largest = Math.max(largest, largestIn(type, source, variable.at));
  }
  return { source, globals, sorts, routines: [], written: new Map(), largest, valueOf, run };
}
