/**
 * From the tree of an `.fcm` file to its `Schema`. The file has been read at its least size, so its
 * names and types are right. This folder resolves them as the reader does, but writes nothing out.
 */
import { Inexact, PAST_EXACT, TOO_DEEP } from "../../../text/limits.js";
import { Problem } from "../../../text/problems.js";
import { Obstacle, type Schema, type SizeConstant, type Term } from "../../schema/schema.js";
import { allOf } from "../../schema/terms.js";
import { BOOL, INT, NAT, REAL } from "../../types.js";
import type { Settings } from "../constants.js";
import { enumerationsIn } from "../declarations/enumerations.js";
import type { Declaration, File, ProcessDeclaration, Term as Syntax } from "../syntax.js";
import { processNamed } from "./access.js";
import { Budget } from "./budget.js";
import { contextOf, type Copy, copyAt, type Globals } from "./context.js";
import { declareAll } from "./declare.js";
import { isViolated, reactionsTo } from "./monitors.js";
import { liftCondition } from "./operands.js";
import { liftStep, type Watchable } from "./steps.js";
import { liftTerm } from "./term.js";

/** `constants` stay names. Throws an `Obstacle` for what a schema cannot say. */
export function liftFcm(
  file: File,
  settings: Settings,
  constants: readonly SizeConstant[],
): Schema {
  const globals: Globals = {
    constants,
    names: new Map(),
    types: new Map([BOOL, NAT, INT, REAL].map((type) => [type.kind, () => type])),
    enumerations: enumerationsIn(file.declarations),
    arrays: [],
    channels: [],
    initially: [],
    budget: new Budget(),
    liftTerm,
  };
  try {
    declareAll(file.declarations, settings, globals);
    return schemaOf(file, globals);
  } catch (error) {
    if (error instanceof Problem) throw new Obstacle(error.at, error.message);
    if (error instanceof RangeError) throw new Obstacle(file.name.at, TOO_DEEP);
    if (error instanceof Inexact) throw new Obstacle(file.name.at, `a number is ${PAST_EXACT}`);
    throw error;
  }
}

function schemaOf({ name, declarations }: File, globals: Globals): Schema {
  const condition = (term: Syntax): Term => liftCondition(term, contextOf(globals));
  const monitorOf = (declaration: ProcessDeclaration): Copy =>
    copyAt(processNamed(declaration.name, globals), undefined, globals);
  const monitors = declarations.flatMap((item) => (item.kind === "monitor" ? monitorOf(item) : []));

  const steps = declarations
    .flatMap((item) => stepsOf(item, globals))
    .map((watchable) => {
      const reactions = monitors.map((monitor) => reactionsTo(watchable, monitor, globals));
      return { ...watchable.step, monitors: reactions.filter(({ length }) => length > 0) };
    });
  const properties = declarations.flatMap((item) => {
    if (item.kind === "never") return { name: item.name.text, bad: condition(item.bad) };
    if (item.kind === "monitor") return { name: item.name.text, bad: isViolated(monitorOf(item)) };
    return [];
  });
  const initially = declarations.flatMap((item) =>
    item.kind === "initially" ? condition(item.condition) : [],
  );
  return {
    name: name.text,
    constants: globals.constants,
    arrays: globals.arrays,
    channels: globals.channels,
    initially: allOf([...globals.initially, ...initially]),
    steps,
    properties,
    hints: declarations.flatMap((item) =>
      item.kind === "hint" ? liftHint(item.bad, globals) : [],
    ),
  };
}

/** Nothing rests on a hint, so one that cannot be said is left out. */
function liftHint(term: Syntax, globals: Globals): Term[] {
  try {
    return [liftCondition(term, contextOf(globals))];
  } catch (error) {
    if (error instanceof Obstacle) return [];
    throw error;
  }
}

function stepsOf(declaration: Declaration, globals: Globals): Watchable[] {
  if (declaration.kind === "step") return [liftStep(declaration, undefined, globals)];
  if (declaration.kind !== "process") return [];
  const process = processNamed(declaration.name, globals);
  const steps = declaration.members.filter((member) => member.kind === "step");
  return steps.map((step) => liftStep(step, process, globals));
}
