/**
 * `forall(j: Id) { a[j]' = any }` chooses any number of values, and a rule has only so many
 * parameters. So the values are chosen beforehand, one step for each, into an array beside `a`.
 * Those steps change nothing else, and so the same states of the system are reached.
 */
import type {
  Binder,
  Effect,
  Schema,
  SchemaArray,
  SchemaStep,
  Term,
} from "../../systems/schema/schema.js";
import {
  allOf,
  bound,
  constant,
  element,
  equal,
  quantified,
  TRUE,
} from "../../systems/schema/terms.js";

/** What is added comes after the schema's own arrays and steps. */
export function withChoicesAhead(schema: Schema): Schema {
  const chosenIn = (effects: readonly Effect[], isInside: boolean): number[] =>
    effects.flatMap((effect) => {
      if (effect.kind === "forall") return chosenIn(effect.effects, true);
      return isInside && isChoice(schema, effect) ? effect.place.of : [];
    });
  const byStep = schema.steps.map(({ effects }) => [...new Set(chosenIn(effects, false))]);
  const chosen = [...new Set(byStep.flat())];
  if (chosen.length === 0) return schema;

  const twinOf = (array: number): number => schema.arrays.length + chosen.indexOf(array);
  const reading = (effect: Effect, isInside: boolean): Effect => {
    if (effect.kind === "forall") {
      return { ...effect, effects: effect.effects.map((inner) => reading(inner, true)) };
    }
    if (!isInside || !isChoice(schema, effect)) return effect;
    return { ...effect, value: element(twinOf(effect.place.of), effect.place.indices) };
  };

  const twins = chosen.map((array): SchemaArray => {
    const { name, indices, type, at } = schema.arrays[array];
    return { name: [`any ${name[0]}`, ...name.slice(1)], indices, type, at };
  });
  const resting = twins.flatMap((twin, at) => restingOf(twin, twinOf(chosen[at])) ?? []);
  const steps = schema.steps.map((step) => ({
    ...step,
    effects: [
      ...step.effects.map((each) => reading(each, false)),
      ...resting.map(({ reset }) => reset),
    ],
  }));
  const ahead = schema.steps.flatMap((step, at) =>
    byStep[at].map((array) => choosing(step, schema.arrays[array], twinOf(array))),
  );
  return {
    ...schema,
    arrays: [...schema.arrays, ...twins],
    initially: allOf([schema.initially, ...resting.map(({ holds }) => holds)]),
    steps: [...steps, ...ahead],
  };
}

/** Reading the twin of a `nat` would evaluate its index too early, so that stays an obstacle. */
function isChoice(schema: Schema, effect: Effect): effect is Effect & { kind: "assign" } {
  if (effect.kind !== "assign" || effect.value !== "any") return false;
  return schema.arrays[effect.place.of].type.kind !== "nat";
}

function bindersOf({ indices }: SchemaArray): Binder[] {
  return indices.map((domain, at) => ({ name: `at ${at + 1}`, domain }));
}

/** The twin has one value except just before it is read, which keeps the states few. */
function restingOf(twin: SchemaArray, of: number): { holds: Term; reset: Effect } | undefined {
  const { type, at } = twin;
  // To name an index would set it apart from the others.
  if (type.kind === "span") return undefined;
  const value = constant(Number.isFinite(type.low) ? type.low : 0);
  const binders = bindersOf(twin);
  const indices = binders.map(bound);
  const reset = binders.reduceRight<Effect>(
    (inner, binder) => ({ kind: "forall", binder, condition: TRUE, effects: [inner], at }),
    { kind: "assign", place: { of, indices }, value, at },
  );
  return { holds: quantified("forall", binders, equal(element(of, indices), value)), reset };
}

function choosing(step: SchemaStep, array: SchemaArray, of: number): SchemaStep {
  const scalars = bindersOf(array);
  const place = { of, indices: scalars.map(bound) };
  return {
    ...step,
    name: [`before ${step.name[0]}`, ...step.name.slice(1)],
    parameters: [...step.parameters, { name: "at", scalars }],
    effects: [{ kind: "assign", place, value: "any", at: step.at }],
    monitors: [],
  };
}
