import fc from "fast-check";
import { expect, test } from "vitest";
import { isDeadlocked, isInitial, takeStep } from "../../../systems/semantics.js";
import { isFlat } from "../../../systems/system.js";
import { describeRun, runOf } from "../../../systems/trace.js";
import { numbersOf, REAL, valueOf } from "../../../systems/types.js";
import { hornClauses } from "../../../translators/smtlib/horn.js";
import { translate } from "../../../translators/translate.js";
import { runs } from "../../support/runs.js";
import { errorsOf, reading } from "../diagnostics.js";

const CLOCK = `system t
const Step = 0.25
var k: int = -1
var t: real >= -1.5
var u: real = 0.0
tick: when t < 1.0 { k' = 2 * k - 1, t' = -(t - Step) * 3, u' = any }`;

test("ints go below zero, and reals are exact decimals", () => {
  const { system } = reading(CLOCK);
  const [step] = system.steps;
  const initial = { values: [-1, 100_000, 0], queues: [] };
  const { state } = takeStep(system, step, [-1], initial);
  const run = { initial, steps: [{ step, inputs: [-1], state }] };
  const trace = JSON.parse(JSON.stringify(describeRun(system, run)));

  expect(trace.steps).toEqual([
    { step: "tick", choices: { u: -0.000001 }, state: { k: -3, t: 0.45, u: -0.000001 } },
  ]);
  expect(runOf(system, trace)).toEqual(run);
  const starts = [-1_500_000, -1_500_001].map((t) =>
    isInitial(system, { values: [-1, t, 0], queues: [] }),
  );
  expect(starts).toEqual([true, false]);
});

test("a step with endlessly many choices is enabled or not", () => {
  const { system } = reading(CLOCK);
  const stuck = [0, 1_000_000].map((t) => isDeadlocked(system, { values: [0, t, 0], queues: [] }));
  expect(stuck).toEqual([false, true]);
});

test("a real constant can be set", () => {
  const { system } = reading("system t const D = 1.0 var t: real = D", { D: -2.5 });
  expect(system.variables[0].initial.low).toBe(-2_500_000);
  expect(errorsOf(CLOCK, { set: { Step: "1.." } })).toEqual([
    "cannot set 'Step' to '1..': expected a real with at most 6 decimals",
  ]);
});

test("every real comes back from JSON as it was, and nothing else is a real", () => {
  fc.assert(
    fc.property(fc.oneof(fc.integer(), fc.maxSafeInteger()), (millionths) => {
      const written = JSON.parse(JSON.stringify(valueOf(REAL, [millionths])));
      expect(numbersOf(REAL, written)).toEqual([millionths]);
    }),
    runs(300),
  );
  for (const value of [0.1 + 0.2, 1e-7, 1e10, "1.5", true, null, [1], Object.create(null)]) {
    expect(numbersOf(REAL, value)).toBeUndefined();
  }
});

test.each([
  ["var k: int = 0", false],
  ["var t: (bool, real) = any", false],
  ["var n: nat = 0 s: { n' = any }", false],
  ["var n: nat = any var b: bool = false s: { b' = any }", true],
  ["type int = 0..3 type real = bool var k: int = 0 var r: real = true", true],
])("%s is flat: %s", (body, expected) => {
  const { system } = reading(`system t ${body}`);
  expect(isFlat(system)).toBe(expected);
  expect(system.family?.constants).toEqual(expected ? undefined : []);
});

test("a system that is not flat is not written out", () => {
  const { system } = reading(CLOCK);
  expect(() => translate(system)).toThrow("its steps cannot be written out one by one");
  expect(() => hornClauses(system, [])).toThrow("its steps cannot be written out one by one");
});

test.each([
  ["never n: t > 0", "2:14 expected a real, found a whole number; the two do not mix"],
  ["never n: k + t > 0", "2:14 expected a whole number, found a real"],
  ["s: { k' = 1.0 }", "2:11 expected a whole number, found a real"],
  ["never n: t * 2.0 > t", "2:12 this '*' cannot take a real"],
  ["never n: x * t > t", "2:12 this '*' cannot take a real"],
  ["never n: t / 2 > t", "2:12 this '/' cannot take a real"],
  ["never n: k * k > 0", "2:12 '*' on unbounded numbers is not affine"],
  ["never n: (if x == 0 then 1 else k) % 2 > 0", "2:36 '%' on unbounded numbers is not affine"],
  ["never n: t > 0.1234567", "2:14 a real has at most 6 decimals"],
  ["never n: t > 9007199255.0", "2:14 this number is past 2^53 millionths"],
  ["var y: 0..1.5 = 0", "2:11 expected a whole number, found a real"],
  ["s(p: int):", "2:6 a parameter needs a finite type, and int is unbounded"],
  ["channel c: lossy real", "2:18 a channel needs a finite type, and real is unbounded"],
])("%s is refused", (text, start) => {
  const errors = errorsOf(`system t var k: int = 0 var t: real = 0.0 var x: 0..1 = 0\n${text}`);
  expect(errors.map((error) => error.slice(0, start.length))).toEqual([start]);
});
