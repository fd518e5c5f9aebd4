/** Lists that are right, and lists that are wrong in one way. */
import { afterEach, describe, expect, test, vi } from "vitest";
import { Closure } from "../../../checker/finite/closure.js";
import { ListCheck } from "../../../checker/finite/list-check.js";
import * as canonical from "../../../logic/finite/canonical.js";
import {
  arrayOver,
  cell,
  checkOf,
  choice,
  equal,
  FAULTY,
  groundsOf,
  instalmentOf,
  inWords,
  load,
  never,
  not,
  register,
  rule,
  ruling,
  store,
  sum,
  theoryOf,
} from "./theories.js";

afterEach(() => vi.restoreAllMocks());

const NODES = { sorts: [{ name: "Node", size: 3 }], cells: arrayOver(0, 3, 3) };
const own = load(register(0));
const total = sum(load(0), load(1), load(2));
const each = { parameters: [3] };
const ordered = { ordered: [0] };
const MISSING = "rejected: a step leads to a state that is not listed";

/** One node at a time holds a lock. */
const enter = rule([equal(total, 0)], [store(register(0), 1)], each);
const leave = rule([own], [store(register(0), 0)], each);
const lock = theoryOf({
  ...NODES,
  rules: [enter, leave, rule([equal(own, 2)], [], each)],
  goals: [never("two", rule([equal(total, 2)])), never("one", rule([own], [], each))],
});
const FREE = [0, 0, 0];
const HOLDERS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Whichever holder stands for the three. */
function rulings(changes, properties = [], more = []) {
  const theory = { ...lock, ...changes };
  const all = HOLDERS.map((held) => ruling(theory, [held, FREE, ...more], ["Node"], properties));
  return [...new Set(all)];
}

describe("a list", () => {
  test("may have any state of an orbit", () => {
    expect(rulings({}, ["two"])).toEqual(["safe"]);
  });

  test("needs each state, where nothing is renamed", () => {
    expect(ruling(lock, [FREE, ...HOLDERS], [], ["two"])).toBe("safe");
    expect(ruling(lock, [FREE, ...HOLDERS.slice(1)], [], ["two"])).toBe(MISSING);
  });

  test("needs each orbit", () => {
    expect(ruling(lock, [FREE], ["Node"])).toBe(MISSING);
    expect(ruling(lock, HOLDERS, ["Node"])).toBe("rejected: an initial state is not listed");
    expect(inWords(checkOf(lock).conclude([]))).toBe("rejected: an initial state is not listed");
  });

  test("may have no bad state, even one that cannot be reached", () => {
    expect(rulings({}, ["two"], [[1, 1, 0]])).toEqual(["rejected: a listed state breaks two"]);
  });

  test("shows the properties that it meets, and no other", () => {
    const check = checkOf(lock, instalmentOf(lock, [FREE, ...HOLDERS]));
    expect(inWords(check.conclude(["two", "one"]))).toBe("rejected: a listed state breaks one");
    expect(inWords(check.conclude(["six"]))).toBe("rejected: the system has no property 'six'");
    expect(check.conclude(["two"])).toMatchObject({
      verdict: "safe",
      properties: ["two"],
      countermodel: { kind: "states", list: { count: 4 }, unused: [3] },
    });
  });

  test("says nothing of a property that it was not held against", () => {
    const check = new ListCheck(groundsOf(lock), [], ["two"]);
    check.take(instalmentOf(lock, [FREE, ...HOLDERS]));
    expect(check.conclude(["one"]).verdict).toBe("undecided");
  });

  test("of one instance among several gives no verdict", () => {
    const check = new ListCheck(groundsOf(lock, [{ name: "N", least: 2, most: 5 }]), [3], ["two"]);
    check.take(instalmentOf(lock, [FREE, ...HOLDERS]));
    expect(check.conclude(["two"])).toMatchObject({ verdict: "safe at one size", sizes: { N: 3 } });
  });

  test("renames only the sorts of the theory", () => {
    expect(ruling(lock, [FREE, ...HOLDERS], ["Data"])).toMatch("rejected: it renames 'Data'");
  });

  test.each([
    ["a value past its size", [3, 0, 0]],
    ["a spare bit", [0, 0, 4]],
    ["the last spare bit", [2 ** 31, 0, 0]],
  ])("may not have %s", (_, state) => {
    expect(rulings({}, [], [state])).toEqual(["rejected: a listed state has a value out of range"]);
  });

  test("may have its bags in any order", () => {
    const bags = [{ start: 0, width: 1, count: 3 }];
    const theory = { ...lock, cells: [cell(3), cell(3), cell(3)], bags };
    expect(HOLDERS.map((held) => ruling(theory, [FREE, held]))).toEqual(["safe", "safe", "safe"]);
  });
});

describe("a suggestion", () => {
  const suggesting = (renaming, meddle = () => {}) =>
    vi.spyOn(canonical, "suggesterFor").mockReturnValue({
      renaming: Int32Array.from(renaming),
      suggest: (cells) => meddle(cells) ?? true,
    });

  test.each([[[0, 0, 0]], [[0, 1, 3]], [[-1, 0, 1]], [[0, 1]]])("%j is no renaming", (renaming) => {
    suggesting(renaming);
    expect(rulings({})).toEqual(["rejected: what was suggested as a renaming is no permutation"]);
  });

  test("need not be canonical", () => {
    suggesting([1, 2, 0]);
    expect(rulings({})).toEqual(["safe"]);
    expect(ruling(lock, [FREE], ["Node"])).toBe(MISSING);
  });

  test("cannot change the state", () => {
    suggesting([0, 1, 2], (cells) => void cells.fill(0));
    expect(ruling(lock, [FREE], ["Node"])).toBe(MISSING);
  });
});

describe("what depends on the order of a sort", () => {
  test("is run on every renaming: a rule", () => {
    const rules = [enter, leave, rule([equal(load(1), 1)], [store(1, 2)], ordered)];
    expect(rulings({ rules })).toEqual([MISSING]);
    expect(rulings({ rules }, [], [[2, 0, 0]])).toEqual(["safe"]);
  });

  test("is run on every renaming: a test, a fault, and a step that is taken", () => {
    const rules = [enter, rule([load(1)], [], ordered), rule([load(2), FAULTY], [], ordered)];
    const goals = [
      never("test", rule([load(0)], [], ordered)),
      { kind: "fault", name: "fault" },
      { kind: "taken", name: "taken", moves: [2] },
      { kind: "taken", name: "faults", moves: [3] },
    ];
    for (const name of ["test", "fault", "taken"]) {
      expect(rulings({ rules, goals }, [name])).toEqual([
        `rejected: a listed state breaks ${name}`,
      ]);
    }
    expect(rulings({ rules, goals }, ["faults"])).toEqual(["safe"]);
  });

  test("leaves a deadlock if one renaming is stuck", () => {
    const goals = [{ kind: "deadlock", name: "deadlock", orStutters: false }];
    const leaving = [0, 1, 2].map((node) => rule([load(node)], [store(node, 0)], ordered));
    expect(rulings({ rules: [enter, ...leaving], goals }, ["deadlock"])).toEqual(["safe"]);
    expect(rulings({ rules: [enter, ...leaving.slice(1)], goals }, ["deadlock"])).toEqual([
      "rejected: a listed state breaks deadlock",
    ]);
  });

  test("is undecided where the renamings are too many", () => {
    const many = { sorts: [{ name: "Node", size: 20 }], cells: arrayOver(0, 20, 2) };
    const theory = theoryOf({ ...many, rules: [rule([load(0)], [], ordered)] });
    expect(ruling(theory, [Array(20).fill(0)], ["Node"])).toMatch("undecided");
  });
});

test("a fault that comes only of renaming hides no step", () => {
  const wary = choice({ kind: "renamed", sort: 0 }, FAULTY, 1);
  const rules = [enter, leave, rule([equal(own, 1), wary], [store(register(0), 2)], each)];
  expect(rulings({ rules })).toEqual([MISSING]);
  expect(rulings({ rules }, [], [[2, 0, 0]])).toEqual(["safe"]);
});

test("a step that only reorders a bag is a stutter", () => {
  const theory = theoryOf({
    cells: [cell(2), cell(2)],
    bags: [{ start: 0, width: 1, count: 2 }],
    starts: [rule([], [store(1, 1)])],
    rules: [rule([], [store(0, not(load(0))), store(1, not(load(1)))])],
    goals: [false, true].map((orStutters) => ({
      kind: "deadlock",
      name: `${orStutters}`,
      orStutters,
    })),
  });
  expect(ruling(theory, [[1, 0]], [], ["false"])).toBe("safe");
  expect(ruling(theory, [[1, 0]], [], ["true"])).toMatch("rejected");
});

describe("a list that comes in instalments", () => {
  const LAST = 2999;
  const counter = theoryOf({
    cells: [cell(LAST + 1), ...Array(200).fill(cell(2 ** 17))],
    rules: [rule([not(equal(load(0), LAST))], [store(0, sum(load(0), 1))])],
    goals: [never("last", rule([equal(load(0), LAST)]))],
  });
  function stretch(offset, end, expanded = end - 1) {
    const block = new Uint32Array(200 * (end - offset));
    for (let row = offset; row < end; row++) block[200 * (row - offset)] = row;
    return { renamed: [], width: 200, offset, block, expanded };
  }
  function catchUp(check) {
    while (check.advance());
    return check.checked;
  }

  test("is checked as far as it is expanded, and is given back whole", () => {
    const check = checkOf(counter, stretch(0, 700));
    expect(catchUp(check)).toBe(699);
    check.take(stretch(700, LAST + 1, 2000));
    expect(catchUp(check)).toBe(2000);
    check.close();
    expect(catchUp(check)).toBe(LAST + 1);

    const { blocks } = check.conclude([]).countermodel.list;
    expect(Buffer.concat(blocks.map(bytesOf)).equals(bytesOf(stretch(0, LAST + 1).block))).toBe(
      true,
    );
  });
  const bytesOf = ({ buffer, byteOffset, byteLength }) =>
    Buffer.from(buffer, byteOffset, byteLength);

  test("is checked to its end, whatever is said to be expanded", () => {
    const check = checkOf(counter, stretch(0, 700));
    catchUp(check);
    expect(inWords(check.conclude(["last"]))).toBe(MISSING);
  });

  test("is given up for one that begins anew", () => {
    const check = checkOf(counter, stretch(0, 5, 5));
    catchUp(check);
    check.take(stretch(0, LAST + 1));
    expect(check.checked).toBe(0);
    expect(inWords(check.conclude([]))).toBe("safe");
    check.take(stretch(0, 5));
    expect(inWords(check.conclude([]))).toBe(MISSING);
  });

  test("may have no gap, and no part of a state", () => {
    const rulingWith = (rest) => inWords(checkOf(counter, stretch(0, 5), rest).conclude([]));
    expect(rulingWith(stretch(6, LAST + 1))).toBe("rejected: a part of its list is missing");
    expect(rulingWith({ ...stretch(5, 6), block: new Uint32Array(7) })).toMatch("shape");
    expect(rulingWith({ ...stretch(5, 6), width: 100 })).toMatch("shape");
  });

  test("is not changed by what becomes of a block afterwards", () => {
    const instalment = stretch(0, LAST + 1);
    const check = checkOf(counter, instalment);
    instalment.block.fill(0);
    expect(inWords(check.conclude([]))).toBe("safe");
  });

  test("gets the same ruling after its check was broken off within a state", () => {
    const check = checkOf(counter, stretch(0, LAST + 1));
    vi.spyOn(Closure.prototype, "met").mockImplementationOnce(function () {
      this.checked++;
      throw new Error("broken off");
    });
    check.close();
    expect(() => catchUp(check)).toThrow("broken off");
    expect(inWords(check.conclude(["last"]))).toBe("rejected: a listed state breaks last");
  });
});
