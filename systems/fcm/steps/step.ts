/** Reads a step: its parameters, its move, its guard and its effects. */
import { LIMITS } from "../../../text/limits.js";
import { enforceAt, Problem } from "../../../text/problems.js";
import { allOf } from "../../expression.js";
import { listedParameters } from "../../system.js";
import { sizeOf } from "../../types.js";
import { contextAt, type Globals, withInputs } from "../context.js";
import type { Copy, Crowd } from "../scope.js";
import type { CopyEffect, PlaceEffect, StepDeclaration } from "../syntax.js";
import { readCondition } from "../terms/operands.js";
import { variableTarget } from "../terms/places.js";
import { moveCopies } from "./copies.js";
import { Draft, type UnwatchedStep } from "./draft.js";
import { addAssignment, addReceive, addSend, type Site } from "./effects.js";
import { writeOut } from "./forall.js";
import { Mover } from "./mover.js";
import { readOwnMove } from "./moves.js";
import { narrowParameters } from "./narrowing.js";
import { type Input, readParameters, requireFewValues, scalarCount } from "./parameters.js";

/** Who takes a step: one copy, or any copy of a crowd. A step outside any process has neither. */
export interface Owner {
  readonly copy?: Copy;
  readonly crowd?: Crowd;
}

export function readStep(
  { name, parameters, move, guard, effects }: StepDeclaration,
  { copy, crowd }: Owner,
  globals: Globals,
): { step: UnwatchedStep; inputs: Input[] } {
  const { problems } = globals;
  const outside = contextAt(globals, "step", copy);
  const draft = new Draft(
    parameters.reduce((sum, { type }) => sum + scalarCount(type, outside), 0),
  );
  const mover = crowd && new Mover(crowd, draft);
  const self = mover?.self ?? copy;
  const inside = contextAt(globals, "step", self);
  const { inputs, scope } = readParameters(parameters, outside, inside, draft);
  const context = withInputs(inside, scope);

  const destination = move && problems.attempt(name.at, () => readOwnMove(move, self, draft));
  if (mover && destination) mover.control = destination;

  // The ranges and the guard are those of a copy, so where there is none in this state they are not
  // evaluated, and cannot violate `in_range`.
  const inRanges = inputs.flatMap(({ conditions }) => conditions);
  if (mover && (guard || inRanges.length > 0)) draft.conditions.push(mover.exists());
  draft.conditions.push(...inRanges);
  if (guard) problems.attempt(guard.at, () => draft.conditions.push(readCondition(guard, context)));

  problems.strain.list(effects);
  for (const effect of effects.filter((item) => !("move" in item))) {
    problems.attempt(effect.at, () => writeOut(effect, { context, draft }, addEffect));
  }
  const copyEffects = effects.filter((item) => "move" in item);
  const migrations = moveCopies(copyEffects, mover, context, draft);

  narrowParameters(inputs, draft, migrations, globals);
  requireFewValues(inputs, draft);
  const step = {
    name: self ? `${self.name}.${name.text}` : name.text,
    parameters: draft.parameters,
    guard: allOf(draft.conditions),
    migrations,
    receives: draft.receives,
    assignments: draft.assignments,
    sends: draft.sends,
  };
  enforceLimits(name.at, step, globals);
  return { step, inputs };
}

function enforceLimits(at: number, step: UnwatchedStep, { sizes }: Globals): void {
  enforceAt(at, LIMITS.groundSteps, sizeOf(listedParameters(step)));
  const values = step.assignments.map(({ value }) => value);
  const messages = [...step.sends, ...step.receives].map(({ message }) => message);
  const effects = [...step.assignments, ...step.sends, ...step.receives];
  const conditions = effects.flatMap(({ condition }) => condition ?? []);
  sizes.enforce(at, [step.guard, ...conditions, ...values, ...messages]);
}

function addEffect(effect: PlaceEffect | CopyEffect, site: Site): void {
  switch (effect.kind) {
    case "send":
      return addSend(effect, site);
    case "receive":
      return addReceive(effect, site);
    case "assign": {
      const target = variableTarget(effect.place, site.context);
      if (target.entity.monitor) {
        throw new Problem(effect.at, "a step cannot assign a monitor's variable");
      }
      addAssignment(effect, target, site);
      return;
    }
    case "one":
    case "others": {
      const advice = "a copy is moved there by P[j].state' = name";
      throw new Problem(effect.at, `'${effect.kind}' cannot stand in a 'forall'; ${advice}`);
    }
  }
}
