/** The naive twin of everything after the reader: breadth-first search on the step semantics, with every loss spelt out. */
import { inputsOf, isInitial, takeStep, violates } from "../../systems/semantics.js";

function subwords(word) {
  return word.reduce((parts, letter) => parts.flatMap((part) => [part, [...part, letter]]), [[]]);
}

function product(choices) {
  return choices.reduce((tuples, options) => tuples.flatMap((tuple) => options.map((option) => [...tuple, option])), [[]]);
}

/**
 * Gives the length of the shortest violation that it found of each property. It starts from the initial states whose
 * counters are at most `spare` above their least. `complete` says that nothing was left out.
 */
export function explicitSearch(system, { depth = 6, spare = 3, states = 1500 } = {}) {
  const ranges = system.variables.map(({ initial: { low, high } }) => Array.from({ length: (high === Infinity ? spare : high - low) + 1 }, (_, offset) => low + offset));
  let layer = product(ranges).map((values) => ({ values, queues: system.channels.map(() => []) })).filter((state) => isInitial(system, state));
  const seen = new Set(layer.map((state) => JSON.stringify(state)));
  const lengths = new Map();
  const note = (name, length) => lengths.set(name, Math.min(lengths.get(name) ?? Infinity, length));
  for (let distance = 0; distance <= depth && layer.length > 0 && seen.size < states; distance++) {
    const next = [];
    for (const state of layer) {
      for (const property of system.properties) if (violates(system, property, state)) note(property.name, distance);
      for (const step of system.steps) {
        for (const inputs of inputsOf(step)) {
          const outcome = takeStep(system, step, inputs, state);
          if (outcome.kind === "fault") note("in_range", distance + 1);
          if (outcome.kind !== "taken") continue;
          for (const queues of product(outcome.state.queues.map((queue, channel) => (system.channels[channel].lossy ? subwords(queue) : [queue])))) {
            const after = { values: outcome.state.values, queues };
            if (seen.size < seen.add(JSON.stringify(after)).size) next.push(after);
          }
        }
      }
    }
    layer = next;
  }
  return { lengths, complete: layer.length === 0 && system.variables.every(({ initial }) => initial.high < Infinity) };
}
