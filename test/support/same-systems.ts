/** Holds two `System`s against each other by their names, in random states and runs. */
import { expect } from "vitest";
import { inputsOf, isInitial, takeStep, violates } from "../../systems/semantics.js";
import { scalarsOf, sizeOf } from "../../systems/types.js";

const byName = (items, show) =>
  Object.fromEntries(items.map((item, at) => [item.name, show(item, at)]));
const rangesOf = (type) => scalarsOf(type).map(({ low, high, names }) => names ?? [low, high]);

function outlineOf({ variables, channels, steps, properties }) {
  const declared = ({ parameters }) => parameters.filter(({ implicit }) => !implicit);
  return {
    variables: byName(variables, ({ type }) => rangesOf(type)),
    channels: byName(channels, ({ lossy, message }) => [lossy, rangesOf(message)]),
    steps: byName(steps, (step) => declared(step).map(({ name }) => name)),
    properties: properties.map(({ name }) => name),
  };
}

const stateOf = ({ variables, channels }, named) => ({
  values: variables.map(({ name }) => named[name]),
  queues: channels.map(({ name }) => named[name]),
});

function namedOf({ variables, channels }, { values, queues }, order) {
  const named = {
    ...byName(variables, (_, at) => values[at]),
    ...byName(channels, (_, at) => queues[at]),
  };
  return Object.fromEntries(order.map((name) => [name, named[name]]));
}

/** All that can be seen of a state. A step that violates `in_range` does so for some inputs. */
function behaviourOf(system, named) {
  const state = stateOf(system, named);
  const moves = new Set();
  for (const step of system.steps) {
    const declared = step.parameters.filter(({ implicit }) => !implicit);
    const scalars = declared.flatMap(({ type }) => scalarsOf(type)).length;
    for (const inputs of inputsOf(step)) {
      const outcome = takeStep(system, step, inputs, state);
      if (outcome.kind === "fault") moves.add(JSON.stringify([step.name]));
      if (outcome.kind !== "taken") continue;
      const after = namedOf(system, outcome.state, Object.keys(named));
      moves.add(JSON.stringify([step.name, inputs.slice(0, scalars), after]));
    }
  }
  const verdictOf = (property) => {
    const result = violates(system, property, state);
    return typeof result === "boolean" ? result : "fault";
  };
  return {
    isInitial: isInitial(system, state),
    moves: [...moves].sort(),
    properties: byName(system.properties, verdictOf),
  };
}

/** Counts the steps that were taken and those that violated `in_range` into `tally`. */
export function expectSameSystems(ours, theirs, { below, pick, some, maybe }, states, tally = {}) {
  expect(outlineOf(ours)).toEqual(outlineOf(theirs));
  const inside = ({ low, high }) => {
    const least = Number.isFinite(low) ? low : Math.min(-2, high);
    return least + below(Math.min(high - least + 1, 6));
  };
  const start = () => ({
    ...byName(theirs.variables, ({ initial }) => inside(initial)),
    ...byName(theirs.channels, () => []),
  });
  const anyState = () => ({
    ...byName(theirs.variables, ({ type }) => inside(type)),
    ...byName(theirs.channels, ({ message }) => some(0, 2, () => below(sizeOf(message)))),
  });

  let named = start();
  for (let count = 0; count < states; count++) {
    const expected = behaviourOf(theirs, named);
    expect(behaviourOf(ours, named), JSON.stringify(named)).toEqual(expected);
    const next = expected.moves.flatMap((move) => JSON.parse(move)[2] ?? []);
    tally.taken = (tally.taken ?? 0) + next.length;
    tally.faults = (tally.faults ?? 0) + expected.moves.length - next.length;
    named = next.length > 0 && !maybe(3) ? pick(next) : pick([start, anyState, anyState])();
  }
}
