/**
 * Naive search on a twin: a system that a generator gives both as text and as plain functions, so
 * that the readers are under test too. A twin has `initial` states, `isBounded` if those are all,
 * `isInitial`, `lossy` channels, perhaps their `kinds`, `properties` by name, and `moves`, which
 * gives each enabled step of a state with its `state`, or without one if it violates `in_range`.
 */
import { valuations } from "./dice.js";
import { isWithinCapacities } from "./twin-channels.js";

const keyOf = (state) => JSON.stringify(Object.entries(state).sort(([a], [b]) => (a < b ? -1 : 1)));

function subwords(word) {
  const distinct = (parts) => [
    ...new Map(parts.map((part) => [JSON.stringify(part), part])).values(),
  ];
  return word.reduce(
    (parts, letter) => distinct(parts.flatMap((part) => [part, [...part, letter]])),
    [[]],
  );
}

function afterLosses({ lossy, kinds }, state) {
  return valuations(Object.fromEntries(lossy.map((channel) => [channel, subwords(state[channel])])))
    .map((left) => ({ ...state, ...left }))
    .filter((after) => isWithinCapacities(after, kinds));
}

/**
 * By property, and by "step NAME", the length of the shortest run that it found. `complete` says
 * that nothing was left out.
 */
export function explicitSearch(twin, { depth = 6, states = 600 } = {}) {
  let layer = twin.initial;
  const seen = new Set(layer.map((state) => JSON.stringify(state)));
  const lengths = new Map();
  const note = (name, length) => lengths.set(name, Math.min(lengths.get(name) ?? Infinity, length));
  for (let distance = 0; distance <= depth && layer.length > 0 && seen.size < states; distance++) {
    const next = [];
    for (const state of layer) {
      for (const [name, isBad] of Object.entries(twin.properties)) {
        if (isBad(state)) note(name, distance);
      }
      for (const move of twin.moves(state)) {
        note(move.state ? `step ${move.step}` : "in_range", distance + 1);
        for (const after of move.state ? afterLosses(twin, move.state) : []) {
          if (seen.size < seen.add(JSON.stringify(after)).size) next.push(after);
        }
      }
    }
    layer = next;
  }
  return { lengths, complete: layer.length === 0 && twin.isBounded };
}

/** Whether the twin can run the trace, and ends as the property says. */
export function replays(twin, property, { initial, steps }) {
  const states = [initial, ...steps.map(({ state }) => state)];
  const follows = ({ step, state }, index) =>
    twin.moves(states[index]).some((move) => {
      const isFault = property === "in_range" && index === steps.length - 1;
      return (
        move.step === step &&
        (isFault
          ? !move.state && keyOf(state) === keyOf(states[index])
          : move.state &&
            afterLosses(twin, move.state).some((after) => keyOf(after) === keyOf(state)))
      );
    });
  const ends =
    twin.properties[property]?.(states.at(-1)) ??
    (steps.length > 0 && ["in_range", `step ${steps.at(-1).step}`].includes(property));
  return twin.isInitial(initial) && steps.every(follows) && ends;
}
