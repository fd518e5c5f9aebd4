import { expect, test } from "vitest";
import { stateQuantified } from "../../report/invariant/cubes.js";
import { describeInstances } from "../../report/sizes.js";

const BOOL = { kind: "finite", names: ["false", "true"] };
const SEAT = { kind: "index", sort: 0, outside: [-1] };
const NUMBER = { kind: "integer", low: 0, high: Infinity };
const [CONTROL, LOCKED, OWNER, TICKET, BEFORE, NEXT, LAST] = [0, 1, 2, 3, 4, 5, 6];

const theory = {
  sorts: [{ name: "Seat", outside: ["0"] }],
  fields: [
    {
      name: ["P[", "]"],
      dimensions: [0],
      range: { kind: "finite", names: ["idle", "waiting", "critical"] },
      control: true,
    },
    { name: ["locked[", "]"], dimensions: [0], range: BOOL },
    { name: ["owner"], dimensions: [], range: SEAT },
    { name: ["ticket[", "]"], dimensions: [0], range: NUMBER },
    { name: [], dimensions: [0, 0], range: BOOL, position: "before" },
    { name: [], dimensions: [0], range: SEAT, position: "next" },
    { name: [], dimensions: [], range: SEAT, position: "last" },
  ],
  queues: [{ name: ["up[", "]"], dimensions: [0], letter: [BOOL, SEAT] }],
};

const is = (field, at, ...values) => ({ field, at, values, negated: false });
const isNot = (...parts) => ({ ...is(...parts), negated: true });
const ticket = (element, weight) => ({ field: TICKET, at: [element], weight });

function stated(count, parts, offset = 0, channel = {}) {
  const schema = { constants: [{ name: "N" }], channels: [channel] };
  const origins = {
    schema,
    theory,
    sorts: [{ constant: 0, surplus: 0, offset }],
    queues: [{ of: 0 }],
  };
  const cube = { elements: [count], memberships: [], inequalities: [], subwords: [], ...parts };
  return stateQuantified(origins, { cubes: [cube] }).facts[0];
}

test.each([
  [2, [is(LOCKED, [1], 1), is(CONTROL, [0], 2)], "no two i, j: P[i].critical and locked[j]"],
  [1, [is(CONTROL, [0], 1, 2), isNot(LOCKED, [0], 1)], "no i: not P[i].idle and not locked[i]"],
  [1, [isNot(OWNER, [], 0, -1)], "no i: owner != i and owner != 0"],
  [2, [is(OWNER, [], 0, 1)], "no two i, j: (owner == i or owner == j)"],
  [0, [is(OWNER, [], -1)], "never: owner == 0"],
  [3, [is(BEFORE, [0, 1], 1), is(BEFORE, [1, 2], 0)], "no three i, j, k: i < j and k < j"],
  [2, [is(NEXT, [0], 1), isNot(LAST, [], 0)], "no two i, j: j == (i + 1) % N and i != N - 1"],
])("a cube of %i elements and %j is a fact", (count, memberships, fact) => {
  expect(stated(count, { memberships })).toBe(fact);
});

test("a ring from 1 is written from 1", () => {
  expect(stated(2, { memberships: [is(NEXT, [0], 1), is(LAST, [], 0)] }, 1)).toBe(
    "no two i, j: j == i % N + 1 and i == N",
  );
});

test.each([
  [[ticket(0, 1), ticket(1, -1)], 1, "ticket[i] < ticket[j]"],
  [[ticket(0, 2), ticket(1, -1)], -3, "2 * ticket[i] <= ticket[j] + 3"],
  [[ticket(1, -1)], 4, "ticket[j] >= 4"],
  [[ticket(1, 1)], -4, "ticket[j] <= 4"],
])("the sum %j and %i is a comparison", (terms, constant, comparison) => {
  const inequalities = [{ terms, constant, strict: false }];
  expect(stated(2, { inequalities })).toBe(`no two i, j: ${comparison}`);
});

test("a subword is a pattern", () => {
  const letters = [
    [1, 1],
    [0, -1],
  ];
  expect(stated(2, { subwords: [{ queue: 0, at: [0], letters }] })).toBe(
    "no two i, j: matches(up[i], _* (true, j) _* (false, 0) _*)",
  );
});

test("a record in it has its fields, and messages that are all alike are counted", () => {
  const subwords = [{ queue: 0, at: [0], letters: Array(2).fill([1, 1]) }];
  expect(stated(2, { subwords }, 0, { written: ["{ on: ", ", to: ", " }"] })).toBe(
    "no two i, j: matches(up[i], _* { on: true, to: j } _* { on: true, to: j } _*)",
  );
  expect(stated(2, { subwords }, 0, { isTally: true })).toBe("no two i, j: up[i] >= 2");
});

test("sizes are named as ranges", () => {
  expect(describeInstances([2, 3, 4, 7].map((N) => ({ N })))).toBe("N = 2..4 and 7");
  expect(describeInstances([{ N: 2, D: 1 }])).toBe("(N = 2, D = 1)");
});
