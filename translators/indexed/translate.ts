/**
 * A schema as an indexed theory. At every size, the theory's instance has the states and steps of
 * the schema's, and a goal holds in every state that violates its property. A "safe" rests on that.
 */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import { Obstacle, type Schema } from "../../systems/schema/schema.js";
import { TRUE } from "../../systems/schema/terms.js";
import { DEADLOCK } from "../../systems/system.js";
import { InputError } from "../../text/diagnostic.js";
import { isStackOverflow } from "../../text/limits.js";
import type { Home } from "./channels/homes.js";
import { housingOf } from "./channels/housing.js";
import { withChoicesAhead } from "./choices.js";
import { goalsOf, hintsOf } from "./goals.js";
import { initialOf } from "./initial.js";
import { layOut } from "./layout.js";
import { withPositions } from "./positions.js";
import type { Scope } from "./scope.js";
import { minorConstants, sortOf } from "./sorts.js";
import { translateStep } from "./steps.js";
import type { IndexedTranslation } from "./translation.js";
import { Workspace } from "./workspace.js";

interface Request {
  readonly deadlock: boolean;
  readonly ownSteps: number;
  /** With those that lose a message. While one of these is enabled there is no deadlock. */
  readonly realSteps: number;
  readonly homes: readonly Home[];
}

/**
 * The goals are the properties, then `deadlock` if it is asked for and not declared, then
 * `in_range`. Throws an `Obstacle` if the steps or the initial states cannot be said so.
 */
export function translateSchema(
  given: Schema,
  { deadlock }: { readonly deadlock: boolean },
): IndexedTranslation {
  const { schema, homes } = housingOf(deadlock ? withOwnDeadlock(given) : given);
  const [ownSteps, realSteps] = [given.steps.length, schema.steps.length];
  return translateMost(withChoicesAhead(schema), { deadlock, ownSteps, realSteps, homes });
}

function withOwnDeadlock(schema: Schema): Schema {
  const { properties, deadlock } = schema;
  if (!deadlock || properties.some(({ name }) => name === DEADLOCK)) return schema;
  return { ...schema, properties: [...properties, { name: DEADLOCK, bad: deadlock() }] };
}

function translateMost(schema: Schema, request: Request): IndexedTranslation {
  const minor = minorConstants(schema);
  const firstSpace = new Workspace(schema, minor);
  const first = attempt(firstSpace, request);
  if (!(first instanceof Obstacle)) return first;

  for (const replaced of otherReplacements(schema, minor)) {
    const space = new Workspace(schema, replaced);
    const next = space.sorts.length > 0 ? attempt(space, request) : first;
    if (!(next instanceof Obstacle)) return next;
  }

  // A property that is in the way need not keep the others from their proofs.
  const blamed = schema.properties.find(({ name }) => name === firstSpace.goal);
  if (!blamed || blamed.bad === TRUE) throw first;
  const { name } = blamed;
  const properties = schema.properties.map((property) =>
    property === blamed ? { name, bad: TRUE } : property,
  );
  const rest = translateMost({ ...schema, properties }, request);
  const omission = { at: first.at, cause: first.message, goal: name, isWhole: true };
  return { ...rest, approximations: [omission, ...rest.approximations] };
}

/** The constant that is in the way may have one value, and the other sorts are worth keeping. */
function otherReplacements({ constants }: Schema, minor: readonly number[]): number[][] {
  const others = constants.flatMap(({ least, most }, at) =>
    least === most && !minor.includes(at) ? at : [],
  );
  return [
    ...others.map((constant) => [...minor, constant]),
    ...(others.length > 1 ? [[...minor, ...others]] : []),
    ...(minor.length > 0 ? [[]] : []),
  ];
}

function attempt(space: Workspace, request: Request): IndexedTranslation | Obstacle {
  try {
    return translate(space, request);
  } catch (error) {
    if (error instanceof Obstacle) return error;
    if (error instanceof InputError) return space.obstacle(error.diagnostics[0].message);
    if (isStackOverflow(error)) return space.obstacle("this is nested too deeply");
    throw error;
  }
}

function translate(space: Workspace, request: Request): IndexedTranslation {
  const { deadlock, ownSteps, realSteps, homes } = request;
  const { schema } = space;
  const layout = layOut(space);
  const scope: Scope = { space, layout, bindings: new Map() };
  const initial = initialOf(scope);
  const steps = schema.steps.map((step) => translateStep(scope, step));
  const goals = goalsOf(scope, steps.slice(0, realSteps), deadlock);
  const hints = hintsOf(scope);

  const theory: IndexedTheory = {
    name: schema.name,
    sorts: space.sorts.map((sort) => sortOf(sort, schema)),
    fields: layout.fields.map(({ name, dimensions, range, control }) =>
      control ? { name, dimensions, range, control } : { name, dimensions, range },
    ),
    queues: layout.queues.map(({ name, dimensions, letter, lossy }) => ({
      name,
      dimensions,
      letter,
      lossy,
    })),
    initial,
    rules: steps.flatMap(({ rules }) => rules),
    goals,
    hints,
  };
  return {
    schema,
    ownSteps,
    homes,
    theory: withPositions(space, theory),
    sorts: space.sorts,
    fields: layout.fields.map(({ of, fixed }) => ({
      of,
      fixed,
      coding: layout.arrays[of].content[0],
    })),
    queues: layout.queues.map(({ of, fixed }) => ({
      of,
      fixed,
      letter: layout.channels[of].content,
    })),
    rules: steps.flatMap(({ rules, parameters }, step) => rules.map(() => ({ step, parameters }))),
    approximations: [...(schema.approximations ?? []), ...space.approximations],
  };
}
