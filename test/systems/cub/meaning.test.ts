import { expect, test } from "vitest";
import { readerOf } from "../../../jobs/formats.js";
import { readCub } from "../../../systems/cub/read.js";
import { violates } from "../../../systems/semantics.js";
import { initialStates, movesOf, stateOf } from "../../support/behaviour.js";

const read = (text, set = {}) => readCub({ name: "t.cub", text }, set);
const schemaOf = (text, set) => read(text, set).system.family.schema();
const warningsOf = (text) =>
  read(text).warnings.map(({ line, column, message }) => `${line}:${column}: ${message}`);
const starts = (text, N) => initialStates(read(text, { N }).system);
const FLAGS = "array A[proc] : bool init (z) { A[z] = False }";

function after(text, N, state) {
  const { system } = read(text, { N });
  return movesOf(system, stateOf(system, state)).map((move) => move.state);
}

function isBad(text, N, state) {
  const { system } = read(text, { N });
  return violates(system, system.properties[0], stateOf(system, state));
}

test.each([
  ["true || true && false", true],
  ["not false && false", false],
  ["false => false => false", true],
  ["false => true <=> false", true],
  ["true || false => false", false],
  ["if true then true else true && false", false],
  ["false && forall x. false || true", false],
  ["not exists x. false || true", false],
  ["forall x <> y. false", true],
  ["(* a (* nested *) comment *) -1 < 0 && 1.5 > 1. && 2 * K = K + K && K-1 < K", true],
])("%s is %s", (formula, truth) => {
  expect(isBad(`const K : int init { true } unsafe { ${formula} }`, 1, { K: 3 })).toBe(truth);
});

test("the constants are N, and one for each abstract type that is in use", () => {
  const text = "type data type unused type n var D : data var E : n var N : bool init { true }";
  expect(schemaOf(text, { DATA: "2..4" }).constants).toMatchObject([
    { name: "N_", least: 1, most: Infinity },
    { name: "DATA", least: 2, most: 4 },
    { name: "N__", least: 1, most: Infinity },
  ]);
});

test("number_procs fixes the size, and numbers the processes", () => {
  const text = "number_procs 2 var P : proc init { P = #2 }";
  expect(schemaOf(text).constants).toMatchObject([{ name: "N", least: 2, most: 2 }]);
  expect(starts(text, 3)).toEqual([{ P: 2 }]);
  expect(() => read(text, { N: "any" })).toThrow("cannot set 'N' to 1: the file names #2");
  expect(() => read(FLAGS, { N: 0 })).toThrow("it must be at least 1");
  expect(() => read(FLAGS, { M: 1 })).toThrow("no such constant");
});

test("init holds for equal parameters too, and what it leaves out starts anywhere", () => {
  const matrix = "array M[proc, proc] : bool";
  expect(starts(`${matrix} init (x y) { M[x, y] = True }`, 1)).toEqual([{ "M[1, 1]": true }]);
  expect(starts(`${matrix} init (x y) { x = y || M[x, y] = True }`, 2)).toHaveLength(4);
  expect(starts(`${matrix} init { forall x <> y. M[x, y] = True }`, 2)).toHaveLength(4);
});

test("an init that only some sizes can satisfy is read as it stands", () => {
  const [same, other] = [
    "var P : proc init (p) { P = p }",
    "array L[proc] : proc init (p) { L[p] <> p }",
  ];
  expect([starts(same, 1), starts(same, 2)]).toEqual([[{ P: 1 }], []]);
  expect([starts(other, 1), starts(other, 2)]).toEqual([[], [{ "L[1]": 2, "L[2]": 1 }]]);
  expect([...warningsOf(same), ...warningsOf(other)]).toEqual([]);
});

test.each([
  ["(p) { H <> p }", [0]],
  ["(p) { not p = H }", [0]],
  ["{ forall p. p <> H }", [0]],
  ["(p) { H <> p && H = H || p <> H && false }", [0]],
  ["(p) { H < p }", [0]],
  ["(p) { H > p }", [3]],
  ["(p) { not H <= p }", [3]],
  ["(p) { H <= p }", [1]],
])("init %s starts H at %j", (init, values) => {
  expect(starts(`var H : proc init ${init}`, 2).map(({ H }) => H)).toEqual(values);
});

test("a value outside the processes can be stored and chosen, but is no parameter", () => {
  const text = `var H : proc var P : proc\ninit (p) { H <> p }
    transition choose () { P := . } transition take (i) { H := i }`;
  expect(starts(text, 1)).toEqual([
    { H: 0, P: 0 },
    { H: 0, P: 1 },
  ]);
  expect(after(text, 1, { H: 0, P: 1 })).toEqual([
    { H: 0, P: 0 },
    { H: 0, P: 1 },
    { H: 1, P: 1 },
  ]);
  expect(warningsOf(text)).toEqual([
    "2:12: no process can be 'H', so this is read as a value outside the processes, " +
      "and variables of type proc range over 0..N",
  ]);
  expect(warningsOf(`${text} unsafe (x) { x < P }`)[1]).toContain("never between two");
});

test("two such values may be equal or not, and an array may hold one", () => {
  expect(starts("var G : proc var H : proc init (p) { G <> p && H <> p }", 1)).toHaveLength(4);
  expect(starts("array L[proc] : proc init (p q) { L[p] <> q }", 1)).toEqual([{ "L[1]": 0 }]);
});

test("parameters need as many processes, even those that are never mentioned", () => {
  const text = "var F : bool init { true } unsafe (x y) { F = True } transition t (x y) { }";
  expect([1, 2].map((N) => isBad(text, N, { F: true }))).toEqual([false, true]);
  expect([1, 2].map((N) => after(text, N, { F: true }).length)).toEqual([0, 2]);
});

test("an outermost exists adds parameters to an unsafe, and an inner one does not", () => {
  const state = { "A[1]": true, "A[2]": false };
  const outermost = `${FLAGS} unsafe (x) { not forall y. A[x] = False || A[y] = False }`;
  expect(isBad(outermost, 2, state)).toBe(false);
  expect(warningsOf(outermost)[0]).toContain("differ from the declaration's parameters");
  expect(isBad(`${FLAGS} unsafe (x) { A[x] = True && exists y. A[y] = True }`, 2, state)).toBe(
    true,
  );
});

test("a predicate takes values, captures none of them, and sees the variables around its call", () => {
  const text = `${FLAGS} predicate alone(p, v) { forall y. y = p || A[y] <> v }
    predicate mine() { A[y] = True } unsafe (y) { mine() && alone(y, True) }`;
  expect(isBad(text, 2, { "A[1]": true, "A[2]": false })).toBe(true);
  expect(isBad(text, 2, { "A[1]": true, "A[2]": true })).toBe(false);
});

test("updates and lets read the old state, and reals are exact", () => {
  const text = `var X : real var Y : real const T : real init { true }
    transition t () { let old = X + 0.1 in X := Y - 2 * T; Y := old + 1; }`;
  expect(after(text, 1, { X: 0.2, Y: 1, T: 0.25 })).toEqual([{ X: 0.5, Y: 1.3, T: 0.25 }]);
});

test("a case that changes only the parameters' elements becomes assignments to those", () => {
  const kindsOf = (update) =>
    schemaOf(`${FLAGS} transition t (x y) { ${update} }`).steps[0].effects.map(({ kind }) => kind);
  expect(kindsOf("A[j] := case | j = x : True | y = j : False | _ : A[j]")).toEqual([
    "assign",
    "assign",
  ]);
  expect(kindsOf("A[x] := case | A[y] = True : False | _ : True")).toEqual(["assign"]);
  expect(kindsOf("A[j] := case | j = x : True | _ : False")).toEqual(["forall"]);
  expect(kindsOf("A[j] := case | _ : A[j]")).toEqual([]);
});

test.each([
  ["F := case | F = True : False | F = True : True", [true]],
  ["F := False; F := ?", [false, true]],
])("%s is read as in Cubicle, with a warning", (update, values) => {
  const text = `var F : bool init { true } transition t () { ${update} }`;
  expect(after(text, 1, { F: false }).map(({ F }) => F)).toEqual(values);
  expect(warningsOf(text)[0]).toContain("as in Cubicle");
});

test("the unsafes are one property, the invariants are hints, and step names are distinct", () => {
  const { system } = read(`${FLAGS}
    unsafe (x) { A[x] = True }
    invariant (x) { A[x] = False }
    unsafe { false }
    transition t () { } transition t () { } transition t_2 () { } transition t () { }`);
  const [{ name, alternatives }] = system.properties;
  expect([name, ...alternatives.map(({ label }) => label)]).toEqual([
    "safety",
    "the unsafe at line 2",
    "the unsafe at line 4",
  ]);
  expect(system.family.schema().hints).toHaveLength(1);
  expect(system.steps.map((step) => step.name)).toEqual(["t", "t_3", "t_2", "t_4"]);
});

test.each(["(* a lock *) var F : bool", "number_procs 2", `${FLAGS} unsafe (x) { true }`])(
  "%s is told from its text",
  (text) => {
    expect(readerOf({ name: "-", text }).format).toBe("cub");
  },
);
