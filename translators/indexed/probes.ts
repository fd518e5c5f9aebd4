/**
 * Goals that ask what a system can do at all. Each holds wherever its answer is yes, so a proof
 * that it is never reached shows a dead step, a state that nothing enters, or that nothing starts.
 */
import {
  and,
  compare,
  equal,
  exists,
  or,
  read,
  sum,
  value,
  variable,
} from "../../logic/indexed/build.js";
import { ALWAYS, type Formula } from "../../logic/indexed/formula.js";
import type { IndexedGoal, IndexedRule } from "../../logic/indexed/theory.js";
import { STEP_PROBE } from "../../systems/system.js";
import { forSomeValues } from "./closing.js";
import { mayTake } from "./queues.js";
import { stepName } from "./steps.js";
import type { IndexedTranslation } from "./translation.js";

const INITIAL_PROBE = "initial state";

/** A step with more cases than this is taken to be enabled. */
const MOST_CASES = 4096;

class TooManyCases extends Error {}

function withGoals(
  translation: IndexedTranslation,
  goals: readonly IndexedGoal[],
): IndexedTranslation {
  return { ...translation, theory: { ...translation.theory, goals } };
}

/** One goal for each step of the schema, under its number: some copy can take it. */
export function withStepGoals(translation: IndexedTranslation): IndexedTranslation {
  const { schema, theory, ownSteps, rules: origins } = translation;
  const goals = schema.steps.slice(0, ownSteps).map((step, index) => {
    const rules = theory.rules.filter((_, rule) => origins[rule].step === index);
    return { name: STEP_PROBE + stepName(step), bad: or(rules.map(mayBeEnabled)) };
  });
  return withGoals(translation, goals);
}

function mayBeEnabled({ parameters, guard, takes }: IndexedRule): Formula {
  const enabled = and([guard, ...takes.map((take, at) => mayTake(take, takes.slice(0, at)))]);
  let cases = 0;
  const spend = (): void => {
    if (++cases > MOST_CASES) throw new TooManyCases();
  };
  try {
    return forSomeValues(parameters, enabled, spend, () => ALWAYS);
  } catch (error) {
    if (error instanceof TooManyCases) return ALWAYS;
    throw error;
  }
}

/** One goal for each control state, under a name such as `P[i].critical`: some copy is in it. */
export function withStateGoals(translation: IndexedTranslation): IndexedTranslation {
  const { schema, fields } = translation;
  const goals = schema.arrays.flatMap(({ name, control, observer, type }, array) => {
    if (!control || type.kind === "span") return [];
    const own = fields.flatMap(({ of }, field) => (of === array ? field : []));
    const process = processName(translation, name);
    // A monitor's last state is its violation, which is meant to stay empty.
    const states = (type.names ?? []).slice(0, observer ? -1 : undefined);
    return states.map((state, number) => ({
      name: `${process}.${state}`,
      bad: or(own.map((field) => someCellIs(translation, field, number))),
    }));
  });
  return withGoals(translation, goals);
}

/** With the name that its steps have for its index. */
function processName({ schema }: IndexedTranslation, pieces: readonly string[]): string {
  const step = schema.steps.find(({ name }) => name[0] === pieces[0]);
  const gaps = pieces.slice(1).map((piece, at) => (step?.copy.at(at)?.name ?? "_") + piece);
  return pieces[0] + gaps.join("");
}

function someCellIs({ theory }: IndexedTranslation, field: number, number: number): Formula {
  const { dimensions, range } = theory.fields[field];
  const bound = dimensions.map((sort, id) => ({ id, sort }));
  const cell = read(
    field,
    bound.map(({ id }) => variable(id)),
  );
  if (range.kind === "finite") return exists(bound, equal(cell, value(number)));
  return exists(bound, compare("==", sum([[1, cell]], -number)));
}

/** The one goal that every state meets. */
export function withInitialGoal(translation: IndexedTranslation): IndexedTranslation {
  return withGoals(translation, [{ name: INITIAL_PROBE, bad: ALWAYS }]);
}
