import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { searchStates } from "../../../../prover/finite/breadth-first.js";
import { TRUE } from "../../../../systems/expression.js";
import { withoutCopy } from "../../../../systems/instances.js";
import { point } from "../../../../systems/interval-arithmetic.js";
import { violates } from "../../../../systems/semantics.js";
import { withDeadlock } from "../../../../systems/system.js";
import { translateFlat } from "../../../../translators/finite/flat/translate.js";
import { bundledSource } from "../../../support/bundled.js";
import { diceOf, generated } from "../../../support/dice.js";
import { makeCub } from "../../../support/random-cub.js";
import { randomIdentities } from "../../../support/random-identities.js";
import { randomIndices } from "../../../support/random-indices.js";
import { runs } from "../../../support/runs.js";
import {
  cellsOf,
  madeFinite,
  outcomesIn,
  read,
  readRandom,
  someStates,
  stateOf,
  translated,
} from "./samples.js";

/** As the comments of `Cell` describe it. */
function renamed({ system, theory }, renamings, state) {
  const cells = [];
  cellsOf(system, state).forEach((number, slot) => {
    const { indices, holds } = theory.cells[slot];
    const moves = indices.map(({ sort, element: e, stride }) => (renamings[sort][e] - e) * stride);
    const held = holds.find(({ sort, first }) => number - first in renamings[sort]);
    const target = moves.reduce((total, move) => total + move, slot);
    cells[target] = held ? held.first + renamings[held.sort][number - held.first] : number;
  });
  return stateOf(system, cells);
}

function behaviourIn(system, state, rename = (after) => after) {
  const moves = outcomesIn(system, state)
    .filter(({ kind }) => kind !== "disabled")
    .map(({ step, state: after }) => `${withoutCopy(step.name)} ${after && rename(after).values}`);
  const violated = system.properties.map((each) => violates(system, each, state) !== false);
  return { moves: [...new Set(moves)].sort(), violated };
}

function expectSymmetric(translation, states, seed = 1) {
  const { system, theory } = translation;
  const dice = diceOf(seed);
  for (const state of someStates(translation, dice, states)) {
    const renamings = theory.sorts.map(({ size }) => dice.shuffled([...Array(size).keys()]));
    const rename = (each) => renamed(translation, renamings, each);
    expect(behaviourIn(system, rename(state))).toEqual(behaviourIn(system, state, rename));
  }
}

function sizesIn(system) {
  const translation = translated(withDeadlock(system));
  expectSymmetric(translation, 12);
  return translation.theory.sorts.map(({ size }) => size);
}

test.each([
  ["systems with identities", randomIdentities, { N: 3 }, 10],
  ["Cubicle files", generated(makeCub), { N: 2 }, 20],
])("renaming commutes with the steps and properties of random %s", (_, texts, set, count) => {
  let symmetric = 0;
  const holds = ({ text, name }, seed) => {
    const bounded = text.replace(/^channel .*/gm, "$& capacity 2");
    const translation = translated(madeFinite(readRandom(bounded, { name, set })));
    if (!translation?.theory.sorts.length) return;
    symmetric++;
    expectSymmetric(translation, 10, seed);
  };
  fc.assert(fc.property(texts, fc.integer(), holds), runs(count));
  expect(symmetric).toBeGreaterThan(0);
});

test("a sort that the schema suggests in error is confirmed only where it is one", () => {
  const ALL_ALIKE = `link_all(i: Id): when a[i] and b[i] and m[(i, i)] and P[i].u and P[i].x
    and link[i] == i and p == i and w == i and stock[i] == 0
    process P[i: Id] { states u, v, z  var x: bool = any }`;
  const options = { set: { N: 3 } };
  const found = new Set();
  const holds = ({ text }, seed) => {
    const whole = madeFinite(readRandom(text, options));
    const { family } = readRandom(text.split("initially")[0] + ALL_ALIKE, options);
    const variables = whole.variables.map((each) => ({ ...each, initial: point(each.type.low) }));
    const empty = { ...whole, family, variables, initially: TRUE, steps: [], properties: [] };
    const parts = ["s0", "s1", "P.go"].map((name) => ({
      steps: whole.steps.filter((step) => withoutCopy(step.name) === name),
    }));
    for (const part of [...parts, ...whole.properties.map((each) => ({ properties: [each] }))]) {
      const translation = translated({ ...empty, ...part });
      const size = translation.theory.sorts[0]?.size;
      found.add(size);
      if (size) expectSymmetric(translation, 8, seed);
    }
  };
  fc.assert(fc.property(randomIndices, fc.integer(), holds), runs(12));
  expect(found).toEqual(new Set([undefined, 2, 3]));
});

test.each([
  ["german", { N: 3, D: 3 }, [3, 3]],
  ["mcs-lock", { N: 4 }, [4]],
  ["szymanski", { N: 3 }, []],
])("%s with %o has sorts of the sizes %o", (name, set, sizes) => {
  expect(sizesIn(read(bundledSource(name).text, { set }))).toEqual(sizes);
});

describe("of four processes, so many are interchangeable", () => {
  const DECLARATIONS = `system s  const N = 4  type Id = 1..N
    var a[Id], m[(Id, Id)]: bool = false  var owner, next[Id]: 0..N = 0  var k: 0..N = 0
    process P[i: Id] { states u, v  go: u -> v { owner' = i, a[i]' = true, next[i]' = owner } }`;

  test.each([
    [
      "a matrix",
      "link(i: Id, j: Id): when not m[(j, i)] and a[i] and a[j] { m[(i, j)]' = true }",
      4,
    ],
    ["a count", "tally: when count(P.v) > 1 { k' = count(P.u) }", 4],
    ["a counter of the same type", "up: when k < N { k' = k + 1 }", 4],
    ["a broadcast and a partner", "reset: { one v -> u, others u -> v }", 4],
    ["a pointer that is tested first", "t: when forall(i: Id) next[i] == 0 or a[next[i]]", 4],
    [
      "a pointer that faults alike for all",
      "t: { a[owner]' = false, m[(owner, owner)]' = true }",
      4,
    ],
    ["a property that faults in any order", "never p: exists(i: Id) a[next[i]]", 4],
    ["a start that tells them apart", "var b[Id]: bool = any  initially b[2]", 4],
    ["a monitor", "monitor w { var last: Id = 1  P[j].go: when owner' != last { last' = j } }", 4],
    ["a leader", "t: when a[1] { owner' = 0 }", 3],
    ["a leader that is stored", "t: { owner' = N }", 3],
    ["a property of the first two", "never p: P[1].v and P[2].u", 2],
    ["a monitor of one copy", "monitor w { P[1].go: when not a[1] }", 3],
    ["a bound on a pointer", "t: when owner <= 2 { owner' = 0 }", 2],
    ["a fault that an early answer hides", "t: when exists(i: Id) a[next[i]]", 0],
    ["a fault that an early answer hides in a property", "never p: forall(i: Id) a[next[i]]", 0],
    ["an order", "t(i: Id, j: Id): when i < j and a[j] { a[i]' = false }", 0],
    ["a ring", "t(i: Id): when a[i] { a[i % N + 1]' = false }", 0],
    ["a range that moves", "t(i: Id): when forall(j: 1..i) a[j] { a[i]' = false }", 0],
    ["a count that is taken for an identity", "t: { owner' = count(P.v) }", 0],
  ])("with %s", (_, text, size) => {
    const system = read(`${DECLARATIONS} ${text}`);
    const translation = translated(system);
    expectSymmetric(translation, 8);
    const { cells, sorts } = translation.theory;
    const [index] = cells.slice(0, 4).flatMap(({ indices }) => indices);
    expect(sorts[index?.sort]?.size ?? 0).toBe(size);
  });
});

test.each([
  ["an array of queues", "c[Id]: perfect bool capacity 2", "c[j] ! true", "c[i] ? true", 3],
  ["a queue of identities", "c: lossy Id capacity 2", "c ! i", "c ? j", 3],
  ["a bag of pairs", "c: unordered (Id, Id) capacity 2", "c ! (i, j)", "c ? (j, i)", 3],
  ["bags of records", "c[Id]: lossy unordered Note capacity 2", "c[j] ! note", "c[j] ? note", 3],
  ["a queue of pairs", "c: perfect (Id, bool) capacity 1", "c ! (i, true)", "c ? (j, true)", 0],
])("the symmetry of a system with %s of some capacity", (_, c, send, receive, size) => {
  const system = read(`system s  const N = 3  type Id = 1..N  channel ${c}
    type Note = { from: Id, urgent: bool }
    var last[Id]: Note = any
    process P[i: Id] {
      states u, v
      let note = { from: i, urgent: true }
      ask(j: Id): u -> v { ${send} }
      hear(j: Id): v -> u when i != j { ${receive}, last[j].from' = i }
    }`);
  expect(sizesIn(system)).toEqual(size > 0 ? [size] : []);
});

test("German's protocol for three clients has 58,104 states in 5,235 orbits", () => {
  const { theory } = translated(read(bundledSource("german").text));
  const counts = [false, true].map((renames) => {
    const [goals, tally] = [[...theory.goals.keys()], { states: 0, bytes: 0 }];
    const assignment = { theory, goals, standing: () => "open", bytes: 2 ** 26, tally, renames };
    expect([...searchStates(assignment)].at(-1)).toEqual({ kind: "all listed", goals });
    return tally.states;
  });
  expect(counts).toEqual([58_104, 5235]);
});

test("nothing rests on the schema", () => {
  const text = (guard) => `system s  const N = 3  var a[1..N]: bool = false
    go(i: 1..N, j: 1..N): when a[j] and ${guard} { a[i]' = true }`;
  const { family } = read(text("i != j"));
  const sortsOf = (guard, size) =>
    translateFlat(read(text(guard)), { family, values: [size] }).theory.sorts.length;
  expect([sortsOf("i != j", 3), sortsOf("i < j", 3), sortsOf("i != j", 5)]).toEqual([1, 0, 0]);
});
