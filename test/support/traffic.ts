/** What a system with channels of any kind can do next, by its own semantics. */
import { inputsOf, takeStep } from "../../systems/semantics.js";
import { product } from "./dice.js";

function subwords(word) {
  return word.reduce((parts, letter) => parts.flatMap((part) => [part, [...part, letter]]), [[]]);
}

/** Every state that losses can leave, with no channel past its capacity. */
export function afterLosses({ channels }, { values, queues }) {
  const choices = channels.map(({ lossy, capacity = Infinity }, at) =>
    (lossy ? subwords(queues[at]) : [queues[at]]).filter(({ length }) => length <= capacity),
  );
  return product(choices).map((left) => ({ values, queues: left }));
}

/** The states in which some of the messages just sent are lost, so that every channel has room. */
function fitted({ channels }, { state, sent }) {
  const choices = channels.map(({ unordered, capacity = Infinity }, at) => {
    const queue = state.queues[at];
    if (queue.length <= capacity) return [queue];
    const own = sent.filter(({ channel }) => channel === at).map(({ rank }) => rank);
    const old = own.reduceRight((rest, rank) => rest.toSpliced(rest.lastIndexOf(rank), 1), queue);
    const contents = subwords(own).map((kept) => [...old, ...kept]);
    if (unordered) for (const content of contents) content.sort((a, b) => a - b);
    return contents.filter(({ length }) => length <= capacity);
  });
  return product(choices).map((queues) => ({ values: state.values, queues }));
}

/** `taken` has each step's name with a state that it leads to, with no loss that is not forced. */
export function outcomesOf(system, state) {
  const taken = [];
  const faulty = new Set();
  for (const step of system.steps) {
    for (const inputs of inputsOf(step)) {
      const outcome = takeStep(system, step, inputs, state);
      if (outcome.kind === "fault") faulty.add(step.name);
      if (outcome.kind === "taken") {
        taken.push(...fitted(system, outcome).map((after) => [step.name, after]));
      }
    }
  }
  return { taken, faulty: [...faulty].sort() };
}

/** The moves as a sorted list of texts, with all that may be lost after each. */
export function withAllLosses(system, moves) {
  const distinct = new Map(moves.map((move) => [JSON.stringify(move), move]));
  const texts = [...distinct.values()].flatMap(([name, state]) =>
    afterLosses(system, state).map((after) => JSON.stringify([name, after])),
  );
  return [...new Set(texts)].sort();
}

export const isShort = ({ queues }) => queues.flat().length <= 5;
