/** The corners of the theory's code. Each case is a start, whose state must be the one listed. */
import { expect, test } from "vitest";
import {
  apply,
  cell,
  choice,
  equal,
  FAULTY,
  load,
  not,
  register,
  rule,
  ruling,
  store,
  sum,
  theoryOf,
} from "./theories.js";

const call = (routine, ...given) => ({ kind: "call", routine, arguments: given });
const returning = (value) => ({ kind: "return", value });
const set = (number, value) => ({ kind: "set", register: number, value });
const when = (condition, ...yes) => ({ kind: "if", condition, yes, no: [] });
const routine = (parameters, frame, ...body) => ({
  parameters,
  registers: parameters,
  frame,
  body,
});
const FRAME = { kind: "frame" };

const routines = [
  // Counts its calls in the last cell.
  routine(0, 0, store(2, sum(load(2), 1)), returning(load(2))),
  // The sum up to a number, which it keeps in its frame during the call for the rest.
  routine(
    1,
    1,
    store(FRAME, register(0)),
    when(register(0), returning(sum(call(1, apply("-", register(0), 1)), load(FRAME)))),
  ),
  routine(0, 0, { kind: "abandon" }),
  routine(0, 1000, returning(call(3))),
  routine(0, 0, returning(call(4))),
  routine(0, 0, { kind: "fault" }),
];
const [NEXT, ABANDON] = [call(0), call(2)];

function theoryWith(body) {
  const starts = [rule([], body, { registers: 1, frame: 1 })];
  const goals = [{ kind: "fault", name: "in_range" }];
  return theoryOf({ cells: [cell(256), cell(256), cell(256)], routines, starts, goals });
}

test.each([
  ["a quotient rounds toward 0", sum(9, apply("/", -7, 2)), 6],
  [
    "a remainder has the sign of its left operand",
    sum(9, apply("%", -7, 2), apply("%", 7, -4)),
    11,
  ],
  ["a negative number can be taken away", apply("-", 1, -2), 3],
  ["products pass 32 bits", apply("%", apply("*", 2 ** 26 + 1, 2 ** 26 + 1), 251), 1],
  ["quotients pass 32 bits", apply("/", apply("/", 2 ** 50, 2), 2 ** 45), 16],
  ["a condition equals a number", sum(equal(apply("<", 1, 2), 1), equal(not(1), 0)), 2],
  ["so does a choice of conditions", equal(choice(1, apply("<=", 2, 2), 0), 1), 1],
  ["empty lists", sum({ kind: "and", operands: [] }, { kind: "or", operands: [] }, sum()), 1],
  ["and stops early", { kind: "and", operands: [0, FAULTY] }, 0],
  ["or stops early", { kind: "or", operands: [1, FAULTY] }, 1],
  ["bounds nest", { kind: "within", low: 3, high: 3, operand: sum({ ...FAULTY, high: 1 }, 2) }, 3],
  ["each call has a frame of its own", call(1, 10), 55],
  ["a start is run with nothing renamed", { kind: "renamed", sort: 0 }, 0],
])("%s", (_, term, value) => {
  const theory = { ...theoryWith([store(0, term)]), sorts: [{ name: "A", size: 2 }] };
  expect(ruling(theory, [[value, 0, 0]], ["A"], ["in_range"])).toBe("safe");
  expect(ruling(theory, [[value + 1, 0, 0]])).toBe("rejected: an initial state is not listed");
});

test.each([
  ["a value comes before its address", [store(apply("-", NEXT, 1), NEXT)], [0, 1, 2]],
  ["operands come from the left", [store(0, sum(9, apply("-", NEXT, NEXT)))], [8, 0, 2]],
  [
    "a copy finds its source first",
    [store(1, 7), { kind: "copy", from: NEXT, to: apply("-", NEXT, 2), length: 1 }],
    [7, 7, 2],
  ],
  ["a fill", [{ kind: "fill", value: 4, to: 1, length: 2 }], [0, 4, 4]],
  [
    "a call spares the caller's frame",
    [store(FRAME, 9), set(0, call(1, 2)), store(0, load(FRAME))],
    [9, 0, 0],
  ],
  [
    "a return ends a loop and the step",
    [{ kind: "while", condition: 1, body: [when(equal(NEXT, 3), returning(NEXT))] }, store(0, 1)],
    [0, 0, 4],
  ],
])("%s", (_, body, state) => {
  expect(ruling(theoryWith(body), [state], [], ["in_range"])).toBe("safe");
  expect(ruling(theoryWith(body), [])).toBe("rejected: an initial state is not listed");
});

test.each([
  [{ kind: "abandon" }, "safe"],
  [set(0, ABANDON), "safe"],
  [{ kind: "fault" }, "rejected: a listed state breaks in_range"],
  [set(0, FAULTY), "rejected: a listed state breaks in_range"],
  [set(0, call(3)), "undecided: a recursion is too deep"],
  [set(0, call(4)), "undecided: a recursion is too deep"],
])("%j leads to no state", (instruction, expected) => {
  expect(ruling(theoryWith([store(0, 1), instruction]), [], [], ["in_range"])).toBe(expected);
});

test("a choice of parameters sees nothing of the one before, even if that was abandoned", () => {
  const body = [store(register(0), 1), when(equal(register(0), 0), { kind: "abandon" }), set(0, 5)];
  const theory = { ...theoryWith([]), starts: [rule([], body, { parameters: [3] })] };
  expect(
    ruling(theory, [
      [0, 1, 0],
      [0, 0, 1],
    ]),
  ).toBe("safe");
  expect(ruling(theory, [[0, 1, 0]])).toMatch("rejected");
});

test.each([
  ["a fault before it is met", [choice(register(0), FAULTY, 1), 0], "rejected"],
  ["a fault in a routine before it is met", [choice(register(0), call(5), 1), 0], "rejected"],
  ["its own fault is met", [register(0), FAULTY], "rejected"],
  ["its own fault is not met behind a false condition", [equal(register(0), 5), FAULTY], "safe"],
])("of a condition that reads no parameter: %s", (_, conditions, verdict) => {
  const theory = { ...theoryWith([]), starts: [rule(conditions, [], { parameters: [2] })] };
  expect(ruling(theory, [], [], ["in_range"])).toMatch(verdict);
});

test("cells of every size are packed, in a state of many", () => {
  const sizes = Array.from(
    { length: 600 },
    (_, at) => [1, 2, 3, 300, 2 ** 16 + 1, 2 ** 31][at % 6],
  );
  const state = sizes.map((size) => size - 1);
  const starts = [
    rule(
      [],
      state.map((value, at) => store(at, value)),
    ),
  ];
  const theory = theoryOf({ cells: sizes.map((size) => cell(size)), starts, largest: 2 ** 31 - 1 });
  expect(ruling(theory, [state])).toBe("safe");
  expect(ruling(theory, [state.with(599, 0)])).toMatch("rejected");
});

test("text in place of a number is not run", () => {
  expect(() => ruling(theoryWith([set("0 = 1; r0", 1)]), [])).toThrow("only integers");
});
