import { describe, expect, it } from "vitest";
import { NEVER } from "../../../logic/indexed/formula.js";
import { Obstacle } from "../../../systems/schema/schema.js";
import {
  withInitialGoal,
  withStateGoals,
  withStepGoals,
} from "../../../translators/indexed/probes.js";
import { constantsOf, integerAt, sizesOf } from "../../../translators/indexed/translation.js";
import { translated } from "../../support/faithful.js";
import { showNode, showRule } from "../../support/show-indexed.js";

const HEAD = "system s const N >= 2 type Id = 1..N var a[Id]: bool = false ";

const translationOf = (text, set = {}) => translated(HEAD + text, set).translation;
const goalsOf = ({ theory }) => theory.goals.map(({ name, bad }) => [name, showNode(theory, bad)]);

describe("a rule is lean", () => {
  it.each([
    ["s(i: Id): when not a[i] { a[i]' = true }", "s: a[v0]=0 { a[v0] := 1 }"],
    ["var w: 0..N = 0  s: when w != 0 and a[w] { w' = 0 }", "s: (not w=-1 and a[w]=1) { w := -1 }"],
    [
      "s(i: Id): { a[i]' = false, a[i % N + 1]' = true }",
      "s: true { a[v0] := 0, a[next[v0]] := 1 }",
    ],
    ["s(i: Id): { a[if i == 1 then N else i - 1]' = true }", "s: true { a[previous[v0]] := 1 }"],
    ["s(i: Id): when i < N { a[i + 1]' = true }", "s: not v0=last { a[next[v0]] := 1 }"],
    [
      "s(i: Id): { forall(j: Id) { a[j]' = if j == i then true else a[j] } }",
      "s: true { a[v0] := 1 }",
    ],
    [
      "s: { forall(j: Id) { a[j % N + 1]' = a[j] } }",
      "s: true { each v0 a[v0] := a[previous[v0]] }",
    ],
    ["var x: 0..1 = 0  s: when x < 1 { x' = x + 1 }", "s: x=0 { x := 1 }"],
    ["var n: nat = 0  s: { n' = n - 1 }", "s: (-1*n + 1) <= 0 { n := (1*n + -1) }"],
    ["var n: 0..99 = 0  s: when n < 99 { n' = n + 1 }", "s: (1*n + -98) <= 0 { n := (1*n + 1) }"],
  ])("and cannot fault, for %s", (text, rule) => {
    const { theory } = translationOf(text);
    expect(theory.rules.map((each) => showRule(theory, each))).toEqual([rule]);
    expect(theory.goals).toEqual([{ name: "in_range", bad: NEVER }]);
  });
});

it.each([
  ["s(i: Id, j: Id): when i != j and N > 2 { a[i]' = true, a[j]' = false }", []],
  ["var to[Id]: 0..N = 0  never n: exists(i: Id) a[to[i]]", []],
  ["var to[Id]: 0..N = 0  s: when forall(i: Id) to[i] == 0 or a[to[i]]", []],
  ["s(i: Id, j: Id): when i < j", ["before"]],
  ["s(i: Id, j: Id): when j == i + 1", ["next", "last"]],
  ["s(i: 2..N): { a[i]' = true }", ["first"]],
])("adds only the positions that %s needs", (text, positions) => {
  expect(translationOf(text).theory.fields.flatMap(({ position }) => position ?? [])).toEqual(
    positions,
  );
});

it("finds that a ring of one assigns an element twice", () => {
  const text = "s(i: Id): { a[i]' = false, a[i % N + 1]' = true }";
  expect(goalsOf(translationOf(text, { N: "1.." }))).toEqual([
    ["in_range", "exists v0. next[v0]=v0"],
  ]);
});

it("states mutual exclusion over distinct elements", () => {
  const translation = translationOf("process P[i: Id] { states u, v } never two: count(P.v) > 1");
  expect(goalsOf(translation)[0][1].replace(/v\d+/g, "v")).toBe(
    "exists v. (P[v]=1 and exists v. (not v=v and P[v]=1))",
  );
  expect(translation.approximations).toEqual([]);
});

it("says where a size is used as a number", () => {
  const text = "var n: nat = 0  s: when n < N { n' = n + 1 }";
  const [{ at, cause }] = translationOf(text).approximations;
  expect(cause).toBe("N is used as a number here");
  expect("n < N").toContain((HEAD + text)[at]);
});

it.each([
  ["s(i: Id): when i % 2 == 0", "is no step round a ring"],
  ["var n: nat = 1  s: { a[n]' = true }", "neither a constant nor a step"],
  ["var p: Id = any  s: { forall(j: Id) when a[j] { p' = j } }", "that is not its index"],
  ["channel c: lossy Id  s: { forall(j: Id) { c ! j } }", "may send on one channel"],
  ["channel c[Id]: lossy bool  s: { forall(j: Id) { c[j] ? true } }", "any number of channels"],
  ["var b[0..2 * N]: bool = false", "not of a form such as 1..N"],
])("meets an obstacle in %s", (text, cause) => {
  expect(() => translationOf(text)).toThrow(
    expect.toSatisfy(
      (error) =>
        error instanceof Obstacle && error.message.includes(cause) && error.at >= HEAD.length,
    ),
  );
});

it.each([
  ["is small", 3, "k", ["Id"]],
  ["is in the way", 9, "K + 1 - k", ["Id"]],
  ["is neither", 9, "k", ["Id", "1..K"]],
])("keeps the other sorts where a constant of one value %s", (_, size, index, names) => {
  const text = `const K = ${size}  var b[1..K]: bool = false  s(k: 1..K): { b[${index}]' = true }`;
  const translation = translationOf(text);
  const { sorts, fields } = translation.theory;
  expect(sorts.map(({ name }) => name)).toEqual(names);
  expect(fields.at(-1).name.join("_")).toBe(names.length > 1 ? "b[_]" : `b[${size}]`);
  expect(constantsOf(translation, [5, size])).toEqual([5, size]);
});

it("tells the integers that elements and outside values stand for", () => {
  const translation = translationOf("var gap[0..N]: bool = false  var w: -1..N + 1 = 0");
  const [size] = sizesOf(translation, [3]);
  expect(translation.theory.sorts).toEqual([
    { name: "0..N", least: 3, most: Infinity, outside: ["-1", "N + 1"] },
  ]);
  expect([-2, -1, 0, 3].map((value) => integerAt(translation.sorts[0], size, value))).toEqual([
    4, -1, 0, 3,
  ]);
});

it("keeps the hints that need nothing new", () => {
  const text = `array A[proc] : bool  init (p) { A[p] = False }  unsafe (p) { A[p] = True }
    invariant (p) { A[p] = True }  invariant (p q) { p < q && A[p] = True }
    transition t (p) { A[p] := False }`;
  const { theory } = translated(text).translation;
  expect(theory.hints.map((hint) => showNode(theory, hint))).toEqual(["exists v0. A[v0]=1"]);
});

it("has probes for steps, states and the start", () => {
  const translation = translationOf(`channel c[Id]: lossy bool
    process P[i: Id] { states u, v  go(b: bool): u -> v when b { c[i] ? b }  stop: when i > N }`);
  expect(goalsOf(withStepGoals(translation))).toEqual([
    ["step P[i].go", "exists v0. (P[v0]=0 and c[v0] has <1>)"],
    ["step P[i].stop", "false"],
  ]);
  expect(goalsOf(withStateGoals(translation))).toEqual([
    ["P[i].u", "exists v0. P[v0]=0"],
    ["P[i].v", "exists v0. P[v0]=1"],
  ]);
  expect(goalsOf(withInitialGoal(translation))).toEqual([["initial state", "true"]]);
});
