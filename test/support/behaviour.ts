/** What a system does, in its own words. */
import { inputsOf, isInitial, takeStep } from "../../systems/semantics.js";
import { describeRun, describeState, runOf } from "../../systems/trace.js";
import { product } from "./dice.js";

const sorted = (valuation = {}) => Object.entries(valuation).sort(([a], [b]) => (a < b ? -1 : 1));
export const keyOf = (step, state) => JSON.stringify([step, sorted(state)]);
export const stateOf = (system, initial) => runOf(system, { initial, steps: [] }).initial;

/** Each enabled step as a trace would show it. One that violates `in_range` has no `state`. */
export function movesOf(system, state) {
  return system.steps.flatMap((step) =>
    [...inputsOf(step)].flatMap((inputs) => {
      const outcome = takeStep(system, step, inputs, state);
      if (outcome.kind === "disabled") return [];
      const steps = [{ step, inputs, state: outcome.state ?? state }];
      const [described] = describeRun(system, { initial: state, steps }).steps;
      return { ...described, state: outcome.state && described.state };
    }),
  );
}

/** A number without bounds takes a few values around 0. */
function valuesOf({ low, high }) {
  const [first, last] = [low > -Infinity ? low : -2, high < Infinity ? high : Math.max(low, 0) + 2];
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function randomState({ pick }, system) {
  const values = system.variables.map(({ type }) => pick(valuesOf(type)));
  return { values, queues: system.channels.map(() => []) };
}

export function initialStates(system) {
  return product(system.variables.map(({ initial }) => valuesOf(initial)))
    .map((values) => ({ values, queues: system.channels.map(() => []) }))
    .filter((state) => isInitial(system, state))
    .map((state) => describeState(system, state));
}
