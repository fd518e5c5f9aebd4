/** Holds what `verify` says of a random system with identities against its twin. */
import { expect } from "vitest";
import { diceOf, valuations } from "./dice.js";
import { replays } from "./explicit.js";
import { explore, twinAt } from "./twin-identities.js";

const DECLARED = { N: "3", M: "2" };
const LARGEST = { N: 4, M: 2 };

/** The small sizes that the settings cover. */
function sizesOf(set) {
  const valuesOf = ([name, text]) => {
    const [least, most = least] = text.split("..");
    const length = Math.min(Number(most || Infinity), LARGEST[name]) - Number(least) + 1;
    return [name, Array.from({ length }, (_, offset) => Number(least) + offset)];
  };
  return valuations(Object.fromEntries(Object.entries({ ...DECLARED, ...set }).map(valuesOf)));
}

function covers(set, sizes) {
  return Object.entries({ ...DECLARED, ...set }).every(([name, text]) => {
    const [least, most = least] = text.split("..");
    return Number(least) <= sizes[name] && sizes[name] <= Number(most || Infinity);
  });
}

/** At each size, naive search looks at up to `states` states. */
export function expectIdentitiesAgree({ design, set }, result, states, tally = {}) {
  const small = sizesOf(set);
  for (const { name, verdict, trace } of result.properties) {
    tally[verdict] = (tally[verdict] ?? 0) + 1;
    if (verdict !== "unsafe") continue;
    const sizes = { ...small[0], ...trace.sizes };
    expect(covers(set, sizes), `the size of the trace of ${name}`).toBe(true);
    const stored = JSON.parse(JSON.stringify(trace));
    expect(replays(twinAt(design, sizes), name, stored), `the trace of ${name}`).toBe(true);
  }

  for (const sizes of small) {
    const isHere = (other) => Object.keys(other).every((name) => other[name] === sizes[name]);
    const safe = result.properties
      .filter(({ verdict, safeSizes }) => verdict === "safe" || safeSizes?.some(isHere))
      .map(({ name }) => name);
    if (result.verdict === "safe") safe.push("in_range");
    if (safe.length === 0) continue;

    const twin = twinAt(design, sizes);
    const found = explore(twin, states, diceOf(1));
    const isViolated = (name) =>
      name === "in_range" ? found.faults : found.states.some(twin.properties[name]);
    expect(safe.filter(isViolated), `safe with ${JSON.stringify(sizes)}`).toEqual([]);
    const isTaken = (step) =>
      found.taken.has(step) || found.taken.has(step.replace(/\[\D\]/, "[1]"));
    expect(result.unused?.steps.filter(isTaken) ?? [], "steps that never fire").toEqual([]);
  }
}
