/** The indexed theory of a system with channels of any kind, against that system's semantics. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator } from "../../../logic/indexed/evaluate.js";
import { Obstacle } from "../../../systems/schema/schema.js";
import { isInitial, violates } from "../../../systems/semantics.js";
import { InstanceReader } from "../../../translators/indexed/traces.js";
import { sizesOf } from "../../../translators/indexed/translation.js";
import { diceOf, product } from "../../support/dice.js";
import { translated } from "../../support/faithful.js";
import { randomTraffic } from "../../support/random-traffic.js";
import { runs } from "../../support/runs.js";
import { isShort, outcomesOf, withAllLosses } from "../../support/traffic.js";

function obstacleTo(text) {
  try {
    translated(text);
    return undefined;
  } catch (error) {
    if (error instanceof Obstacle) return error.message;
    throw error;
  }
}

/** Every channel is empty, and a cell that names an index has any. */
function startOf({ theory }, evaluator, sizes, { pick }) {
  const places = ({ dimensions }) => dimensions.reduce((count, sort) => count * sizes[sort], 1);
  const valueFor = ({ name, range }) =>
    range.kind === "index" || name[0] === "x" ? pick(evaluator.valuesOf(range)) : 0;
  const fields = theory.fields.filter(({ position }) => !position);
  return {
    values: fields.map((field) => Array.from({ length: places(field) }, () => valueFor(field))),
    words: theory.queues.map((queue) => Array.from({ length: places(queue) }, () => [])),
  };
}

/** The facts that each of the system's own steps leads to, and those that a loss does. */
function successorsOf(translation, evaluator, fact) {
  const { theory, rules, schema, ownSteps } = translation;
  return theory.rules.flatMap((rule, number) => {
    const { step } = rules[number];
    const name = step < ownSteps ? schema.steps[step].name[0] : undefined;
    return product(rule.parameters.map((range) => evaluator.valuesOf(range))).flatMap((inputs) =>
      evaluator.successors(rule, inputs, fact).map((next) => ({ name, next })),
    );
  });
}

test("along random runs, the steps are the same, and a goal holds wherever it must", () => {
  const met = { taken: 0, lost: 0, faulty: 0, bad: 0 };
  const holds = ({ text }, seed) => {
    fc.pre(obstacleTo(text) === undefined);
    const dice = diceOf(seed);
    const { family, translation } = translated(text);
    const values = [dice.pick([1, 2, 2, 3])];
    const [system, sizes] = [family.instance(values), sizesOf(translation, values)];
    const evaluator = new Evaluator(translation.theory, sizes);
    const reader = new InstanceReader(translation, sizes, system);
    const isExact = system.channels.every(({ capacity }) => capacity);

    let facts = [startOf(translation, evaluator, sizes, dice)];
    expect(evaluator.holds(translation.theory.initial, facts[0])).toBe(true);
    expect(isInitial(system, reader.stateOf(facts[0]))).toBe(true);
    for (let left = 8; left > 0 && facts.length > 0; left--) {
      const fact = dice.pick(facts);
      const state = reader.stateOf(fact);
      const where = `${JSON.stringify(state)} with N = ${values}`;
      const { taken, faulty } = outcomesOf(system, state);
      const all = successorsOf(translation, evaluator, fact);
      const own = all.flatMap(({ name, next }) => (name ? [[name, reader.stateOf(next)]] : []));
      expect(withAllLosses(system, own).join(), where).toBe(withAllLosses(system, taken).join());

      const losses = all.filter(({ name }) => !name).map(({ next }) => reader.stateOf(next));
      const losable = state.queues.flatMap((queue, at) => {
        const { lossy, capacity } = system.channels[at];
        const without = (_, place) => state.queues.with(at, queue.toSpliced(place, 1));
        return lossy && capacity ? queue.map(without) : [];
      });
      const shown = (contents) => contents.map((queues) => JSON.stringify(queues)).sort();
      expect(shown(losses.map(({ queues }) => queues)), where).toEqual(shown(losable));

      for (const { name, bad } of translation.theory.goals) {
        const property = system.properties.find((each) => each.name === name);
        const isBad = property ? violates(system, property, state) !== false : faulty.length > 0;
        if (isBad || isExact) expect(evaluator.holds(bad, fact), `${name} in ${where}`).toBe(isBad);
        met.bad += Number(isBad);
      }
      met.taken += own.length;
      met.lost += losses.length;
      met.faulty += faulty.length;
      facts = all.map(({ next }) => next).filter((next) => isShort(reader.stateOf(next)));
    }
  };
  fc.assert(fc.property(randomTraffic, fc.integer(), holds), runs(16));
  expect(Math.min(...Object.values(met))).toBeGreaterThan(2);
});

test.each([
  ["channel c: perfect bool capacity N", "this capacity depends on the size"],
  ["channel c: perfect bool capacity 9", "this channel's capacity is over 8"],
  ["channel c: unordered bool  go: { forall(j: Id) { c ! true } }", "several rounds"],
  ["channel c: lossy Id capacity 2  go: { forall(j: Id) { c ! j } }", "several rounds"],
  ["channel c[Id]: lossy bool capacity 1  go: { forall(j: Id) { c[j] ? true } }", "any number"],
  [
    "channel c[Id]: lossy bool capacity 1  go: { forall(j: Id) { c[j] ! true }, c[1] ! false }",
    "a later send of this step needs room",
  ],
  ["channel c[(Id, Id)]: unordered (Id, Id)", "over 3 indices"],
])("%s stands in the way of every size", (body, cause) => {
  expect(obstacleTo(`system t const N >= 2 type Id = 1..N ${body}`)).toContain(cause);
});
