import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../../../systems/catalogue.js";
import { binary, constant, select, variable, within } from "../../../../systems/expression.js";
import { isInitial, violates } from "../../../../systems/semantics.js";
import { withDeadlock } from "../../../../systems/system.js";
import { mayTranslateFlat, translateFlat } from "../../../../translators/finite/flat/translate.js";
import { bundledSource } from "../../../support/bundled.js";
import { diceOf, generated, product } from "../../../support/dice.js";
import { makeCub } from "../../../support/random-cub.js";
import { randomIndices } from "../../../support/random-indices.js";
import { randomSystem } from "../../../support/random-system.js";
import { runs } from "../../../support/runs.js";
import {
  cellsOf,
  choicesOf,
  outcomeOf,
  valuesIn,
  madeFinite,
  outcomesIn,
  read,
  readRandom,
  someStates,
  stateOf,
} from "./samples.js";

function expectSameIn({ system, theory, movesOf }, state) {
  const cells = cellsOf(system, state);
  const rules = movesOf.map(([move]) => theory.rules[move - theory.starts.length]);
  const ours = rules.flatMap((rule) =>
    choicesOf(rule).map((inputs) => outcomeOf(theory, rule, inputs, cells)),
  );
  const theirs = outcomesIn(system, state).map(({ kind, state: after }) =>
    after ? cellsOf(system, after) : kind,
  );
  expect(ours.join(" ")).toBe(theirs.join(" "));

  const isMet = ({ kind, test }) =>
    kind === "deadlock"
      ? ours.every((outcome) => outcome === "disabled")
      : outcomeOf(theory, test, [], cells) !== "disabled";
  const violated = system.properties.map((each) => violates(system, each, state) !== false);
  expect(theory.goals.slice(0, -1).map(isMet)).toEqual(violated);
}

function startsOf({ theory }) {
  const zeros = theory.cells.map(() => 0);
  return theory.starts
    .flatMap((start) => choicesOf(start).map((inputs) => outcomeOf(theory, start, inputs, zeros)))
    .filter((outcome) => outcome !== "disabled");
}

function expectSameStarts(translation) {
  const { system } = translation;
  const initial = product(system.variables.map((each) => valuesIn(each.initial)))
    .map((values) => ({ values, queues: [] }))
    .filter((state) => isInitial(system, state));
  const expected = initial.map((state) => String(cellsOf(system, state)));
  expect(startsOf(translation).map(String).sort().join(" ")).toBe(expected.sort().join(" "));
}

function expectFaithful(system, states, seed = 1) {
  const translation = translateFlat(withDeadlock(system));
  for (const state of someStates(translation, diceOf(seed), states)) {
    expectSameIn(translation, state);
  }
  const count = system.variables.reduce((all, each) => all * valuesIn(each.initial).length, 1);
  if (count <= 600) expectSameStarts(translation);
  return translation;
}

function expectFaithfulEverywhere(system) {
  const translation = translateFlat(system);
  for (const values of product(system.variables.map(({ type }) => valuesIn(type)))) {
    expectSameIn(translation, { values, queues: [] });
  }
  expectSameStarts(translation);
}

describe("the theory has the steps, faults, violations and initial states", () => {
  test.each([
    ["random systems", randomSystem, 30],
    ["random computations with indices", randomIndices, 15],
    ["random Cubicle files", generated((dice) => ({ ...makeCub(dice), set: { N: 2 } })), 15],
  ])("of %s", (_, texts, count) => {
    const holds = ({ text, name, set }, seed) => {
      const system = madeFinite(readRandom(text, { name, set }));
      fc.pre(mayTranslateFlat(system) && translateFlat(system) !== undefined);
      expectFaithful(system, 12, seed);
    };
    fc.assert(fc.property(texts, fc.integer(), holds), runs(count));
  });

  test("of the bundled systems that are finite", () => {
    const finite = CATALOGUE.map(({ name }) => read(bundledSource(name).text)).filter(
      mayTranslateFlat,
    );
    expect(finite.length).toBeGreaterThan(10);
    for (const system of finite) expectFaithful(system, 10);
  });

  test.each([
    [
      "divisions with every sign, and by 0",
      `var a, b: -4..4 = 0  var c: -9..9 = 0
       divide: { c' = a / b }  rest: { c' = a % b }  halve: { c' = a / 2 + a % 3 }
       never odd: a / b == 2`,
    ],
    [
      "effects that read what another assigns, or assign it too",
      `var a[0..2]: 0..2 = 0
       swap(i: 0..2, j: 0..2): { a[i]' = a[j], a[j]' = a[i] }
       scatter: { forall(j: 0..2) when a[j] != j { a[a[j]]' = j } }`,
    ],
    [
      "a deadlock inside a property, where a guard that faults is not disabled",
      `var a[0..1]: bool = false  var p: 0..3 = 0
       go(i: 0..1, j: 0..1): when p < 3 and i != j and a[p] and a[i] { p' = j }
       never stuck: deadlock and p != 1
       never moving: not deadlock`,
    ],
    [
      "a guard whose order decides whether it faults",
      `var a[0..1]: bool = false  var p: 0..2 = 0
       careful(i: 0..1): when p == i and a[p] { p' = 2 }
       careless(i: 0..1): when a[p] == a[i] and p < 2 { p' = 2 }`,
    ],
    [
      "arrays inside copies, which are not evenly spaced",
      `var p, q: 0..1 = any
       process P[i: 0..1] { var x[0..1]: bool = false  var y: bool = true }
       flip: { P[p].x[q]' = not P[q].x[p] }`,
    ],
    [
      "an initial condition that faults",
      `var a[0..1]: bool = any  var p: 0..2 = any  var x, y: -2..2 = any
       initially a[p]  initially 2 / x == y`,
    ],
    ["an initial condition that nothing meets", "var x: 0..3 = 1  initially x > 1"],
  ])("of %s", (_, text) => expectFaithfulEverywhere(read(`system s ${text}`)));

  test("of a choice among any expressions, even of one", () => {
    const system = read("system s var p: 0..3 = 0  var x: -1..2 = 0");
    const options = [variable(1), constant(1), binary("/", constant(2), variable(1))];
    const properties = [1, 2, 3].map((count) => {
      const index = within(variable(0), { low: 0, high: count - 1 }, "p");
      return { name: "p", bad: binary("==", select(index, options.slice(0, count)), constant(1)) };
    });
    expectFaithfulEverywhere({ ...system, properties });
  });
});

describe("large code", () => {
  const largestOf = ({ routines, starts, rules, goals }) =>
    Math.max(
      ...[...routines, ...starts, ...rules, ...goals].map(
        (code) => JSON.stringify(code).split('"kind"').length,
      ),
    );

  test("is cut into small functions, which do the same", () => {
    const system = read(`system s  type Id = 0..299
      var a[Id]: 0..2 = 1  var p: Id = 0
      shift(k: 0..1): when exists(i: Id) a[i] == k + 1 {
        forall(j: Id) when a[j] != k { a[(j + p) % 300]' = a[j] }
      }
      monitor m { shift(k): when forall(i: Id) a[i]' + a[i] < 4 + k }
      never apart: forall(i: Id, j: 0..9) a[i] + a[j] != p`);
    expect(largestOf(expectFaithful(system, 4).theory)).toBeLessThan(3000);
  });

  test("has a shared expression once or twice, and not once for each use", () => {
    const lets = Array.from({ length: 13 }, (_, k) => `let w${k + 1} = (w${k} + w${k} + x) % 7`);
    const system = read(`system s var x: 0..6 = 0  let w0 = x ${lets.join(" ")} go: { x' = w13 }`);
    expect(JSON.stringify(expectFaithful(system, 2).theory).length).toBeLessThan(60_000);
  });
});

describe("initial states", () => {
  test("that a condition pins are not searched for among all states", () => {
    const translation = translateFlat(
      read(`system s  type Id = 0..39
        var link[Id]: Id = any  var x: 0..1000000 = any
        process P[i: Id] { var token: bool = any }
        initially forall(i: Id) link[i] == (i + 1) % 40
        initially count(P.token) == 1 and 3 * x == 999`),
    );
    expect(choicesOf(translation.theory.starts[0])).toHaveLength(40);
    const states = startsOf(translation).map((cells) => stateOf(translation.system, cells));
    expect(new Set(states.map(({ values }) => String(values))).size).toBe(40);
    expect(states.every((state) => isInitial(translation.system, state))).toBe(true);
  });

  test("that are too many to list are filtered", () => {
    const system = read("system s var x, y: 0..999 = any  initially 1000 / x <= y");
    const { theory } = translateFlat(system);
    const from = (inputs) => outcomeOf(theory, theory.starts[0], inputs, [0, 0]);
    expect([from([0, 5]), from([9, 5]), from([500, 5])]).toEqual([
      "disabled",
      "disabled",
      [500, 5],
    ]);
  });
});

test.each([
  ["a nat", "var n: nat = 0"],
  ["a channel", "channel c: lossy bool"],
  ["a range past 31 bits", "var x: 0..4294967295 = 0"],
  ["too many initial states", "var a[0..39]: bool = any"],
  ["too many that meet a condition", "var a, b, c: 0..9999 = any  initially a + b > c"],
  ["products past the exact integers", "var x: 0..999999999 = 0  never p: x * x * x == 8"],
])("a system with %s has no finite theory", (_, text) => {
  expect(translateFlat(read(`system s ${text}`))).toBeUndefined();
});

test("nor has one with too many choices of parameters", () => {
  const text = "var X : bool init () { X = True } transition go (a b c d) { X := False }";
  expect(mayTranslateFlat(read(text, { name: "s.cub", set: { N: 30 } }))).toBe(true);
  expect(translateFlat(read(text, { name: "s.cub", set: { N: 40 } }))).toBeUndefined();
});

describe("a derivation", () => {
  const { runOf } = translateFlat(
    read("system s var x: 1..3 = 1  up(by: 1..2): when x != 2 { x' = x + by }"),
  );
  const valuesAlong = (cell, ...choices) => {
    const steps = choices.map((by) => ({ move: 1, inputs: [by] }));
    const run = runOf({ goal: 0, moves: [{ move: 0, inputs: [], cells: [cell] }, ...steps] });
    return run && [run.initial, ...run.steps.map(({ state }) => state)].flatMap((s) => s.values);
  };

  test("gives a run, which may end in a fault", () => {
    expect(valuesAlong(0, 2, 1)).toEqual([1, 3, 3]);
  });

  test.each([
    ["starts elsewhere", [1]],
    ["takes a disabled step", [0, 1, 1]],
    ["goes on after a fault", [0, 2, 1, 1]],
    ["has an input outside its type", [0, 0]],
  ])("gives none if it %s", (_, path) => expect(valuesAlong(...path)).toBeUndefined());
});
