import { expect, test } from "vitest";
import { Obstacle } from "../../../systems/schema/schema.js";
import { takeStep } from "../../../systems/semantics.js";
import { withDeadlock, withLossyChannels } from "../../../systems/system.js";
import { errorsOf, reading } from "../diagnostics.js";

const RING = `system t
const N = 3
const FAST = false
var token[0..N - 1]: bool = false
channel link[0..N - 1]: perfect bool`;

const familyOf = (text, set) => reading(text, set).system.family;
const rangesOf = (text, set) =>
  familyOf(text, set)?.constants.map(({ name, least, most }) => `${name}=${least}..${most}`);

test.each([
  [undefined, 3, 3],
  [5, 5, 5],
  ["5", 5, 5],
  ["2..", 2, Infinity],
  [" 2 .. 6 ", 2, 6],
  ["4..4", 4, 4],
  ["any", 1, Infinity],
])("N=%s is read at its least size", (N, least, most) => {
  const { system } = reading(RING, N && { N });
  expect(system.family.constants).toEqual([{ name: "N", least, most }]);
  expect(system.variables).toHaveLength(least);
});

test("a file may leave constants open, and a setting overrides that", () => {
  const text = "system t const N >= 2 const K ≥ 1 - 1 var a[1..N]: 0..K = 0";
  expect(rangesOf(text)).toEqual(["N=2..Infinity", "K=0..Infinity"]);
  expect(rangesOf(text, { N: 1, K: "3..4" })).toEqual(["N=1..1", "K=3..4"]);
  expect(rangesOf(text, { K: 7 })).toEqual(["N=2..Infinity"]);

  const { variables } = familyOf(text).instance([3, 5]);
  expect(variables.map(({ name, type }) => `${name} ${type.high}`).join()).toBe(
    "a[1] 5,a[2] 5,a[3] 5",
  );
});

test.each([
  ["const N = 2 var x: 0..N = 0", undefined],
  ["const N = 2 process P[i: 1..N] { }", ["N=2..2"]],
  ["const N = 2 process P { let top = N var a[0..top]: bool = false }", ["N=2..2"]],
  ["const N = 2 const Last = N - 1 type Id = 0..Last channel c[Id]: lossy bool", ["N=2..2"]],
  ["const B = true const N = if B then 4 else 2 var a[1..N]: bool = false", ["N=4..4"]],
  ["var a[(1..M, 1..N)]: bool = false const N = 2 const M = 3", ["N=2..2", "M=3..3"]],
])("the sizes of %s are %s", (body, expected) => {
  expect(rangesOf(`system t ${body}`)).toEqual(expected);
});

test("a derived constant follows its size, unless it is set", () => {
  const text = "system t const N = 2 const Last = N - 1 var a[0..Last]: bool = false";
  expect(familyOf(text).instance([4]).variables).toHaveLength(4);
  expect(rangesOf(text, { Last: 5 })).toEqual(["Last=5..5"]);
});

test.each([
  [{ N: "6..2" }, "cannot set 'N' to 6..2: the range is empty"],
  [
    { N: "..4" },
    "cannot set 'N' to '..4': expected a whole number, a range such as 2..6 or 2.., or 'any'",
  ],
  [
    { N: "1..9007199254740993" },
    "cannot set 'N' to 9007199254740993: it is past 2^53, the limit of exact integers",
  ],
  [{ FAST: "0..1" }, "cannot set 'FAST' to '0..1': expected a bool"],
  [{ FAST: "any", N: "2.." }, "cannot set 'FAST' to 'any': expected a bool"],
])("the setting %j is refused", (set, message) => {
  expect(errorsOf(RING, { set })).toEqual([message]);
});

test("only a whole number is open, from a value that is fixed", () => {
  expect(errorsOf("system t const B >= true")).toEqual([
    "1:21 only a whole number can be open, and this is a bool",
  ]);
  const text = "system t const N >= 1 const M >= N + 1";
  expect(errorsOf(text)[0]).toMatch(/^1:34 the least value of 'M' cannot depend on 'N', which/);
  expect(rangesOf(text, { N: 4 })).toEqual(["M=5..Infinity"]);
});

test("an error that belongs to one size names it", () => {
  const text = "system t const N = 3 const K >= 1\nvar x: 0..N - 1 = 2\nnever n: oops";
  expect(errorsOf(text, { set: { N: "any" } })).toEqual([
    "2:19 2 is outside 0..0 (with N = 1 and K = 1)",
    "3:10 unknown name 'oops'",
  ]);
  const { instance } = familyOf("system t const N >= 1 var x: 0..3 = N");
  expect(() => instance([4])).toThrow("test.fcm:1:37: error: 4 is outside 0..3 (with N = 4)");
});

test("an element that is assigned twice only at a greater size violates in_range there", () => {
  const text = `system t const N >= 1 var a[0..N]: bool = false
process P[i: 1..N] { go: { a[i - 1]' = true, a[1]' = false } }`;
  const system = familyOf(text).instance([2]);
  const state = { values: system.variables.map(() => 0), queues: [] };
  const outcomes = system.steps.map((step) => takeStep(system, step, [], state).kind);
  expect(outcomes).toEqual(["taken", "fault"]);
  expect(errorsOf(text, { set: { N: 2 } })).toEqual(["2:46 'a' is assigned twice in one step"]);
});

test("lossy channels and deadlock carry over", () => {
  const { family } = withDeadlock(withLossyChannels(reading(RING, { N: "2.." }).system));
  const { channels, properties } = family.instance([3]);
  expect(channels.map(({ lossy }) => lossy)).toEqual([true, true, true]);
  expect(properties.map(({ name }) => name)).toEqual(["deadlock"]);
  expect(family.schema().channels.map(({ lossy }) => lossy)).toEqual([true]);
});

test("the schema is made once, and so is what stands in its way", () => {
  const { schema } = familyOf(RING);
  expect(schema()).toBe(schema());

  const crowd = familyOf(`${RING} process C[any] { states a }`);
  const [first, second] = [1, 2].map(() => {
    try {
      return crowd.schema();
    } catch (error) {
      return error;
    }
  });
  expect(first).toBeInstanceOf(Obstacle);
  expect(second).toBe(first);
});

test("a hint goes into the schema, and gets no verdict", () => {
  const { system } = reading(`${RING} hint both: token[0] and token[1] hint: never hint: false`);
  expect(system.family.schema().hints).toHaveLength(1);
  expect([system.steps, system.properties].flat().map(({ name }) => name)).toEqual([
    "hint",
    "hint",
  ]);
  expect(errorsOf("system t hint h: 1 hint h: true")).toEqual([
    "1:18 expected a bool, found a number",
    "1:25 the hint 'h' is declared twice",
  ]);
});
