/** A system that has a program, as a finite theory. */
import type { FiniteGoal, FiniteRule, FiniteTheory } from "../../../logic/finite/theory.js";
import type { Program, Rule, Variable } from "../../../systems/program/program.js";
import { rerun } from "../../../systems/program/rerun.js";
import { widthOf } from "../../../systems/program/types.js";
import { IN_RANGE, type Property, type System } from "../../../systems/system.js";
import type { FiniteTranslation } from "../translation.js";
import { largestIn, layoutOf } from "./cells.js";
import { valueOf } from "./code/expressions.js";
import { memory } from "./code/places.js";
import { assumptionsCode, ruleCode, violationCode } from "./code/rules.js";
import { run } from "./code/statements.js";
import type { Place, Workshop } from "./code/unit.js";
import { NO_SORTS, type Sorts } from "./symmetry/sorts.js";
import { dataType } from "./syntax.js";

export function translateProgram(system: System): FiniteTranslation {
  const { program, steps } = system;
  if (!program) throw new Error(`${system.name} has no program`);
  return {
    system,
    theory: theoryOf(system, program),
    movesOf: steps.map((_, move) => [move]),
    mayFault: true,
    runOf: ({ moves }) =>
      rerun(
        system,
        moves.map(({ move, inputs }) => ({ step: steps[move], inputs })),
      ),
  };
}

function theoryOf({ name, properties }: System, program: Program): FiniteTheory {
  const workshop = workshopFor(program, NO_SORTS);
  const { cells, bags } = layoutOf(program, NO_SORTS, () => false);
  const assume = assumptionsCode(workshop, program.assumptions);

  const startOf = (start: Rule): FiniteRule => {
    const code = ruleCode(workshop, start, (unit) => {
      unit.emit({ kind: "store", value: 1, address: cells.length - 1 });
      assume(unit);
    });
    return { ...code, ordered: [] };
  };
  const ruleOf = (rule: Rule): FiniteRule => ({ ...ruleCode(workshop, rule, assume), ordered: [] });
  const goalOf = ({ name, bad, invariant }: Property): FiniteGoal => {
    if (invariant) {
      return { name, kind: "state", test: { ...violationCode(workshop, invariant), ordered: [] } };
    }
    if (bad.kind === "deadlock") return { name, kind: "deadlock", orStutters: true };
    throw new Error(`the property ${name} is not one of a program`);
  };

  const starts = program.starts.map(startOf);
  const rules = program.rules.map(ruleOf);
  const goals: FiniteGoal[] = [...properties.map(goalOf), { name: IN_RANGE, kind: "fault" }];
  const { routines, largest } = workshop;
  return { name, cells, sorts: [], bags, routines, largest, starts, rules, goals };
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
