import { expect, it } from "vitest";
import { Evaluator } from "../../../logic/indexed/evaluate.js";
import { traceOf } from "../../../translators/indexed/traces.js";
import { translated } from "../../support/faithful.js";

const HEAD = "system s const N >= 1 type Id = 1..N ";

/** The trace of these rules at size 2, from the state in which every field is `start`. */
function traceAfter(text, moves, start = 0) {
  const { family, translation } = translated(HEAD + text);
  const { theory } = translation;
  const evaluator = new Evaluator(theory, [2]);
  const filled = (make) => (part) => Array.from({ length: 2 ** part.dimensions.length }, make);
  const facts = [
    { values: theory.fields.map(filled(() => start)), words: theory.queues.map(filled(() => [])) },
  ];
  const steps = moves.map(([rule, ...inputs]) => {
    facts.push(evaluator.successors(theory.rules[rule], inputs, facts.at(-1))[0]);
    return { rule, inputs };
  });
  expect(evaluator.holds(theory.goals[0].bad, facts.at(-1))).toBe(true);
  return traceOf(translation, { sizes: [2], facts, steps, goal: 0 }, family);
}

it("names copies, arguments and choices as the instance does", () => {
  const { values, trace } = traceAfter(
    `var w: 0..N = 1  process P[i: Id] { states u, v  go(k: 3..4): u -> v { w' = any, one u -> v } }
     never n: w == 0`,
    [[0, 1, 1, 0, -1]],
  );
  expect(values).toEqual([2]);
  expect(trace.steps).toEqual([
    {
      step: "P[2].go",
      arguments: { k: 4 },
      choices: { w: 0, one: 1 },
      state: { w: 0, "P[1]": "v", "P[2]": "v" },
    },
  ]);
});

it("ends a trace of in_range with the step that faults", () => {
  const { trace } = traceAfter(
    "var a[Id]: bool = false  s(i: Id): when not a[i] { a[i]' = true }" +
      " t(i: Id): when a[i] { a[i + 1]' = true }",
    [[0, 1]],
  );
  expect(trace.steps.map((taken) => [taken.step, taken.arguments])).toEqual([
    ["s", { i: 2 }],
    ["t", { i: 2 }],
  ]);
});

it("leaves out the steps that choose values ahead", () => {
  const { trace } = traceAfter(
    "var a[Id]: bool = false  s: { forall(j: Id) { a[j]' = any } }  never n: exists(i: Id) a[i]",
    [[1, 1, 1], [0]],
  );
  expect(trace.steps).toMatchObject([{ step: "s", choices: { "a[1]": false, "a[2]": true } }]);
});

const QUEUE = `{ x, y, z }  put(i: Id, m: { x, y, z }): { c[i] ! m }  get(i: Id): { c[i] ? z }
  never n: exists(i: Id) matches(c[i], x y)`;
const MOVES = [
  [0, 0, 2],
  [0, 0, 0],
  [0, 0, 2],
  [1, 0],
  [0, 0, 1],
];

it("loses the messages that a pattern has no room for", () => {
  const { trace } = traceAfter(`channel c[Id]: lossy ${QUEUE}`, MOVES);
  expect(trace.steps.map(({ state }) => state["c[1]"].join(""))).toEqual([
    "z",
    "zx",
    "zx",
    "x",
    "xy",
  ]);
});

it("gives no trace where a perfect channel only seemed to match", () => {
  expect(traceAfter(`channel c[Id]: perfect ${QUEUE}`, MOVES)).toBeUndefined();
});
