/** Lifts a monitor, as the lines with which it follows each step. */
import { staysNatural } from "../../schema/counters.js";
import { Obstacle, type SchemaReaction, type Term } from "../../schema/schema.js";
import { allOf, anyOf, constant, equal, not, TRUE } from "../../schema/terms.js";
import { offersFor } from "../steps/watched.js";
import type { WatchDeclaration } from "../syntax.js";
import { alwaysEvaluates } from "./access.js";
import { readsState } from "./bounds.js";
import {
  type Context,
  contextOf,
  type Copy,
  type Entity,
  type Globals,
  indexNameOf,
  withInputs,
} from "./context.js";
import { canMove, controlOf, liftEffects, moved, stateOf } from "./effects.js";
import { isBareLiteral, liftAs, liftCondition } from "./operands.js";
import type { Watchable } from "./steps.js";
import { areEqual, termsOf, type Value } from "./values.js";

interface Line extends SchemaReaction {
  /** Which copies the line makes the monitor watch. */
  readonly watched: Term;
}

/** The monitor's last state. It is entered when no line fits, and never left. */
export function isViolated(monitor: Copy): Term {
  return equal(stateOf(monitor), sinkOf(monitor));
}

function sinkOf({ process }: Copy): Term {
  return constant(process.states.length - 1);
}

/** Empty if the monitor does not watch the step. */
export function reactionsTo(step: Watchable, monitor: Copy, globals: Globals): SchemaReaction[] {
  const { members, name } = monitor.process.declaration;
  const owner = step.copy?.process.declaration.name.text;
  const lines = members
    .filter((member) => member.kind === "watch")
    .filter((watch) => watch.name.text === step.name && watch.owner?.name.text === owner)
    .map((watch) => liftLine(watch, step, monitor, globals));
  if (lines.length === 0) return [];

  const isAlways = lines.some(({ watched }) => watched === TRUE);
  const place = controlOf(monitor);
  const giveUp: SchemaReaction = {
    guard: isAlways ? TRUE : anyOf(lines.map(({ watched }) => watched)),
    effects: [{ kind: "assign", place, value: sinkOf(monitor), at: name.at }],
  };
  return [...lines.map(({ guard, effects }) => ({ guard, effects })), giveUp];
}

function liftLine(watch: WatchDeclaration, step: Watchable, monitor: Copy, globals: Globals): Line {
  const { move, guard, name } = watch;
  const outside = contextOf(globals, monitor);
  const inputs = new Map<string, Entity>();
  const sameCopy = matchCopy(watch, step, inputs, outside);
  bindParameters(watch, step, inputs);

  const context = withInputs(outside, inputs);
  const condition = guard ? liftCondition(guard, context) : TRUE;
  const effects = liftEffects(watch.effects, context);
  return {
    watched: watchedCopies(sameCopy, name.at),
    guard: allOf([
      not(isViolated(monitor)),
      sameCopy,
      move ? canMove(monitor, move) : TRUE,
      condition,
      staysNatural(effects, globals.arrays),
    ]),
    effects: move ? [moved(monitor, move), ...effects] : effects,
  };
}

/** `P[1].go` leaves the other copies unwatched, but `P[x].go` watches all of them. */
function watchedCopies(sameCopy: Term, at: number): Term {
  if (!readsState(sameCopy)) return sameCopy;
  if (alwaysEvaluates(sameCopy, (part) => "of" in part)) return TRUE;
  throw new Obstacle(at, "which copies this line watches may differ from one size to the next");
}

/** Whether the line is about this copy. The `j` of `P[j].go` fits any, and names its index. */
function matchCopy(
  { owner }: WatchDeclaration,
  { copy }: Watchable,
  inputs: Map<string, Entity>,
  context: Context,
): Term {
  const index = owner?.index;
  const value = copy?.index;
  if (!index || !value) return TRUE;

  const isFresh = ({ text }: { text: string }): boolean => !context.globals.enumerations.has(text);
  if (
    !("kind" in index) ||
    (index.kind === "reference" && isBareLiteral(index, context) && isFresh(index.name))
  ) {
    inputs.set(index.name.text, { kind: "constant", value: () => value });
    return TRUE;
  }
  return areEqual(termsOf(liftAs(index, value, context)), termsOf(value), index.at);
}

function bindParameters(
  watch: WatchDeclaration,
  { copy, inputs: parameters }: Watchable,
  inputs: Map<string, Entity>,
): void {
  const index = copy?.index && { name: indexNameOf(copy.process), value: copy.index };
  const offers = offersFor<{ name: string; value: Value }>(watch, index, parameters);
  watch.parameters.forEach(({ name }, position) => {
    inputs.set(name.text, { kind: "parameter", value: () => offers(position).value });
  });
}
