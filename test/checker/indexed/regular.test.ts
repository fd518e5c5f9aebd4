/** Regular invariants with each single thing damaged. What is accepted must be inductive. */
import { expect, test } from "vitest";
import { regularFlaw } from "../../../checker/indexed/regular.js";
import { damaged, stringsIn } from "../../support/damage.js";
import { inductiveAt } from "../../support/naive-words.js";
import { example, ONE_TOKEN, SWEEP, SWEEP_ALPHABET, theoryOf } from "../../support/regular.js";

const TOKEN = {
  sort: "Seat",
  shortest: 2,
  globals: [],
  locals: ["token[]", "Node[]"],
  headers: [[]],
  letters: [
    ["false", "idle"],
    ["true", "idle"],
    ["true", "critical"],
  ],
  starts: [0],
  next: [
    [0, 1, 1],
    [1, -1, -1],
  ],
  accepting: [false, true],
};
const PARITY = {
  ...TOKEN,
  locals: ["token[]"],
  letters: [["false"], ["true"]],
  next: [
    [0, 1],
    [1, 0],
  ],
};
const SWEPT = {
  ...SWEEP_ALPHABET,
  starts: [0, 0, 0],
  next: [
    [-1, 0, 1],
    [1, -1, -1],
  ],
  accepting: [true, true],
};

test.each([
  ["a token ring", ONE_TOKEN, TOKEN],
  ["annihilation", example("annihilation"), PARITY],
  ["a sweep", SWEEP, SWEPT],
])("no damaged invariant of %s is accepted unless it is still one", (_, text, invariant) => {
  const theory = theoryOf(text);
  const goals = [...theory.goals.keys()];
  expect(regularFlaw(theory, goals, invariant)).toBeUndefined();

  const strings = [...new Set([...stringsIn(invariant), "next[]", "__proto__"])];
  const candidates = [null, 0, "", [], ...damaged(invariant, strings)];
  const accepted = candidates.filter((one) => regularFlaw(theory, goals, one) === undefined);
  const tests = [2, 3, 4].map((size) => inductiveAt(theory, size));
  expect(accepted.filter((one) => !tests.every((holds) => holds(one, goals)))).toEqual([]);
  expect(accepted.length).toBeLessThan(candidates.length / 10);
});

test.each([
  [{ starts: [1] }, "an initial state of size 2 is outside the invariant"],
  [
    {
      next: [
        [0, 1, -1],
        [1, -1, -1],
      ],
    },
    "the step Node[i].enter leaves the invariant at size 2",
  ],
  [{ accepting: [true, true] }, "a state of size 2 in the invariant violates token_lost"],
  [{ sort: "Id" }, "the system has no index type 'Id'"],
  [{ locals: ["token[]", "P[]"] }, "the system has no 'P[]' that a word can hold"],
  [{ starts: [2] }, "a header leads to no state"],
])("a flaw is named: %j", (change, reason) => {
  expect(regularFlaw(theoryOf(ONE_TOKEN), [0, 1], { ...TOKEN, ...change })).toBe(reason);
});

test("the order of the fields and of the letters does not matter", () => {
  const reordered = {
    ...TOKEN,
    locals: TOKEN.locals.toReversed(),
    letters: TOKEN.letters.map((letter) => letter.toReversed()).toReversed(),
    next: TOKEN.next.map((row) => row.toReversed()),
  };
  expect(regularFlaw(theoryOf(ONE_TOKEN), [0, 1], reordered)).toBeUndefined();
});
