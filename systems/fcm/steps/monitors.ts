/** Reads a monitor, and attaches its lines to the steps that they watch. */
import { Problem } from "../../../text/problems.js";
import { allOf, binary, constant, not, TRUE } from "../../expression.js";
import { fixedPlace, ifItHappens, type Property, type Reaction } from "../../system.js";
import { scalarsOf } from "../../types.js";
import { type Context, contextAt, type Globals, withInputs } from "../context.js";
import { type Process, Scope } from "../scope.js";
import type { Effect, WatchDeclaration } from "../syntax.js";
import { readCondition } from "../terms/operands.js";
import { variableTarget } from "../terms/places.js";
import { Draft } from "./draft.js";
import { addAssignment, type Site } from "./effects.js";
import { writeOut } from "./forall.js";
import { readOwnMove } from "./moves.js";
import { bindParameters, matchCopy, stepsNamed, type Watchable } from "./watched.js";

const ONLY_WATCHES = "a monitor only watches: it can assign its own variables and nothing else";

/** The monitor's last state is its violation. It is entered when no line fits, and never left. */
export function readMonitor(
  monitor: Process,
  steps: readonly Watchable[],
  globals: Globals,
): Property {
  const [self] = monitor.copies;
  if (self.control?.kind !== "variable") throw new Error("a monitor has no control state");
  const sink = constant(monitor.states.length - 1);
  const violated = binary("==", self.control, sink);

  const lines = new Map<Watchable, Reaction[]>();
  const addLine = (watch: WatchDeclaration): void => {
    for (const watched of stepsNamed(watch, steps, globals)) {
      const line = watched.step && readLine(watch, watched, contextAt(globals, "monitor", self));
      if (!line) continue;
      const reaction = { ...line, guard: allOf([not(violated), line.guard]) };
      lines.set(watched, [...(lines.get(watched) ?? []), reaction]);
    }
  };
  const watches = monitor.declaration.members.filter((member) => member.kind === "watch");
  globals.problems.strain.list(watches.map(({ name }) => name));
  for (const watch of watches) globals.problems.attempt(watch.name.at, () => addLine(watch));

  const giveUp = { place: fixedPlace(self.control.slot), value: sink };
  const otherwise = { guard: TRUE, assignments: [giveUp] };
  for (const [watched, reactions] of lines) watched.monitors.push([...reactions, otherwise]);
  return { name: self.name, bad: violated };
}

/** Undefined if the line names another copy than the one that takes this step. */
function readLine(
  watch: WatchDeclaration,
  watched: Watchable,
  outside: Context,
): Reaction | undefined {
  const inputs = new Scope();
  const sameCopy = matchCopy(watch, watched, inputs, outside);
  if (sameCopy.kind === "constant" && !sameCopy.value) return undefined;
  bindParameters(watch, watched, inputs, outside);

  const { move, guard, effects } = watch;
  const { problems } = outside.globals;
  const context = withInputs(outside, inputs);
  const draft = new Draft();
  draft.conditions.push(sameCopy);
  if (move) problems.attempt(move.at, () => readOwnMove(move, context.self, draft));
  if (guard) problems.attempt(guard.at, () => draft.conditions.push(readCondition(guard, context)));
  for (const effect of effects) {
    problems.attempt(effect.at, () => writeOut(effect, { context, draft }, addEffect));
  }
  return { guard: allOf(draft.conditions), assignments: draft.assignments };
}

function addEffect(effect: Effect, site: Site): void {
  const { context, draft } = site;
  if (effect.kind !== "assign") throw new Problem(effect.at, ONLY_WATCHES);
  const target = variableTarget(effect.place, context);
  if (target.entity.monitor !== context.self?.process) throw new Problem(effect.at, ONLY_WATCHES);
  const added = addAssignment(effect, target, site);

  // A line that would take a counter below zero does not fit.
  scalarsOf(target.type).forEach(({ kind }, scalar) => {
    if (kind !== "nat") return;
    const value = ifItHappens(added[scalar], added[scalar].value);
    draft.conditions.push(binary("<=", constant(0), value));
  });
}
