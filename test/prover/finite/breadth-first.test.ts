import { describe, expect, it } from "vitest";
import { searchStates } from "../../../prover/finite/breadth-first.js";
import { OutOfRoom } from "../../../text/limits.js";
import {
  apply,
  arrayOver,
  cell,
  choice,
  equal,
  FAULTY,
  load,
  never,
  not,
  register,
  rule,
  store,
  sum,
  theoryOf,
} from "../../checker/finite/theories.js";
import { lengthsOf, outcomeOf, rulingOn } from "./outcomes.js";

const FAULT = { name: "fault", kind: "fault" };
const FRAME = { kind: "frame" };
const set = (number, value) => ({ kind: "set", register: number, value });
const call = (routine, ...inputs) => ({ kind: "call", routine, arguments: inputs });
const holds = (condition) => ({ kind: "require", condition });
const search = (theory, options) => outcomeOf(searchStates, theory, options);
const listsOf = ({ instalments }) =>
  instalments.filter(({ offset }) => offset === 0).map(({ renamed }) => renamed);

/** Counters that each go up by one, from 0 to below their size. */
function counters(count, size, goals = [FAULT]) {
  const own = load(register(0));
  const up = rule([apply("<", own, size - 1)], [store(register(0), sum(own, 1))], {
    parameters: [count],
  });
  const sorts = [{ name: "Node", size: count }];
  return theoryOf({ sorts, cells: arrayOver(0, count, size), rules: [up], goals });
}

/** The first cell of each state that a start leads to. */
function resultsOf(start, routines = []) {
  const theory = theoryOf({ cells: [cell(256)], starts: [start], routines, goals: [FAULT] });
  return [...search(theory).instalments[0].block].sort((left, right) => left - right);
}

describe("the list", () => {
  it("has each state once, across blocks and larger tables", () => {
    const theory = counters(3, 45);
    const outcome = search(theory, { renames: false });
    const words = outcome.instalments.flatMap(({ block }) => [...block]);
    expect([words.length, new Set(words).size]).toEqual([45 ** 3, 45 ** 3]);
    expect(outcome.instalments.at(-1).expanded).toBe(45 ** 3);
  });

  it("has one state for each orbit", () => {
    const theory = counters(12, 3);
    const outcome = search(theory);
    expect([outcome.tally.states, rulingOn(theory, outcome)]).toEqual([91, "safe"]);
  });

  it("holds cells of 31 bits, and cells of none", () => {
    const largest = 2 ** 31 - 1;
    const cells = [cell(2 ** 31), cell(2), cell(1), cell(2 ** 31)];
    const rules = [rule([], [store(0, largest), store(1, 1)]), rule([], [store(3, load(0))])];
    const goals = [FAULT, never("copied", rule([equal(load(3), largest)]))];
    const theory = theoryOf({ cells, rules, goals, largest });
    const outcome = search(theory);
    expect(outcome.derivations.get("copied").moves.at(-1).cells).toEqual([largest, 1, 0, largest]);
    expect([outcome.tally.states, rulingOn(theory, outcome)]).toEqual([3, "safe"]);
  });

  it("is empty if no start is enabled", () => {
    const theory = theoryOf({ cells: [cell(2)], starts: [rule([0])], goals: [FAULT] });
    const outcome = search(theory);
    expect([outcome.safe, rulingOn(theory, outcome)]).toEqual([["fault"], "safe"]);
  });

  it("stops at its bytes", () => {
    const tally = { states: 0, bytes: 0 };
    const options = { renames: false, bytes: 400_000, tally };
    expect(() => search(counters(4, 100), options)).toThrow(OutOfRoom);
    expect(tally.bytes).toBeLessThanOrEqual(400_000);
  });
});

describe("goals", () => {
  const high = never("high", rule([equal(load(register(0)), 39)], [], { parameters: [3] }));
  const stuck = { name: "stuck", kind: "deadlock", orStutters: false };

  it("each get a shortest run, and the list goes on for the others", () => {
    const outcome = search(counters(3, 40, [high, stuck, FAULT]));
    expect([lengthsOf(outcome), outcome.safe]).toEqual([{ high: 40, stuck: 118 }, ["fault"]]);
  });

  it("are left alone once they are closed", () => {
    const standing = (goal) => (goal === 0 ? "closed" : "open");
    const outcome = search(counters(3, 40, [high, FAULT]), { standing });
    expect([lengthsOf(outcome), outcome.safe]).toEqual([{}, ["fault"]]);
  });

  it("take a step that only reorders a bag as a stutter", () => {
    const theory = theoryOf({
      cells: [cell(3), cell(3)],
      bags: [{ start: 0, width: 1, count: 2 }],
      starts: [rule([], [store(1, 2)])],
      rules: [
        rule([], [set(0, load(0)), store(0, load(1)), store(1, register(0))], { registers: 1 }),
      ],
      goals: [stuck, { name: "idle", kind: "deadlock", orStutters: true }],
    });
    const outcome = search(theory);
    expect([lengthsOf(outcome), outcome.safe]).toEqual([{ idle: 1 }, ["stuck"]]);
  });
});

describe("where the order of a sort matters", () => {
  const flags = (size, parts) =>
    theoryOf({ sorts: [{ name: "Node", size }], cells: arrayOver(0, size, 2), ...parts });
  const raise = rule([], [store(register(0), 1)], { parameters: [3] });

  it("it finds the renaming that makes a run real", () => {
    const lastAlone = rule([not(load(0)), not(load(1)), load(2)], [], { ordered: [0] });
    const outcome = search(flags(3, { rules: [raise], goals: [never("last", lastAlone), FAULT] }));
    expect(outcome.derivations.get("last").moves.at(-1)).toEqual({
      move: 1,
      inputs: [2],
      cells: [0, 0, 1],
    });
    expect(listsOf(outcome).at(-1)).toEqual(["Node"]);
  });

  it("it lists afresh if no renaming does", () => {
    const first = rule([], [store(0, 1)], { ordered: [0] });
    const two = rule([equal(sum(load(0), load(1), load(2)), 2)]);
    const theory = flags(3, { rules: [first], goals: [never("two", two)] });
    const outcome = search(theory);
    expect([outcome.safe, listsOf(outcome).at(-1)]).toEqual([["two"], []]);
    expect(rulingOn(theory, outcome)).toBe("safe");
  });

  it.each([3, 8])("a fault that only `renamed` brings on hides no step, among %i", (size) => {
    const wary = choice({ kind: "renamed", sort: 0 }, FAULTY, 1);
    const raiseAll = rule([wary], [{ kind: "fill", value: 1, to: 0, length: size }]);
    const raised = never("raised", rule([load(register(0))], [], { parameters: [size] }));
    for (const goals of [[raised], [raised, FAULT]]) {
      expect(lengthsOf(search(flags(size, { rules: [raiseAll], goals })))).toEqual({ raised: 2 });
    }
  });
});

describe("the compiled code", () => {
  const routine = (body, more) => ({ parameters: 0, registers: 0, frame: 0, body, ...more });

  it("evaluates an operand before a call to its right", () => {
    const bump = routine([store(0, sum(load(0), 10)), { kind: "return", value: 1 }]);
    const start = rule([], [store(0, sum(load(0), call(0), load(0), call(0), load(0)))]);
    expect(resultsOf(start, [bump])).toEqual([32]);
  });

  it("rounds toward 0", () => {
    const value = sum(100, apply("*", 10, apply("/", -7, 2)), apply("%", -7, 2));
    expect(resultsOf(rule([], [store(0, value)]))).toEqual([69]);
  });

  it("undoes what a move stored before a routine abandoned it", () => {
    const odd = { kind: "if", condition: register(0), yes: [{ kind: "abandon" }], no: [] };
    const picky = routine([odd], { parameters: 1, registers: 1 });
    const body = [
      store(0, sum(load(0), register(0), 5)),
      set(0, call(0, apply("%", register(0), 2))),
    ];
    expect(resultsOf(rule([], body, { parameters: [4] }), [picky])).toEqual([5, 7]);
  });

  it.each([
    ["register", (value) => set(1, value), register(1)],
    ["frame", (value) => store(FRAME, value), load(FRAME)],
  ])("sets a %s anew for each input, if the body overwrites it", (_, write, value) => {
    const guard = [write(10), holds(apply("<", register(0), 3))];
    const body = [write(sum(value, register(0))), store(0, value)];
    const start = rule([], body, { parameters: [4], registers: 2, frame: 1, guard });
    expect(resultsOf(start)).toEqual([10, 11, 12]);
  });

  it.each([
    ["after a condition that never holds", [apply("<", register(0), 0), FAULTY], {}],
    ["after a condition that holds for one input", [equal(register(0), 2), FAULTY], { fault: 1 }],
    ["before a condition that is false", [choice(register(0), FAULTY, 1), 0], { fault: 1 }],
  ])("keeps a fault in its place %s", (_, conditions, lengths) => {
    const starts = [rule(conditions, [], { parameters: [3] })];
    expect(lengthsOf(search(theoryOf({ cells: [cell(2)], starts, goals: [FAULT] })))).toEqual(
      lengths,
    );
  });

  it.each([0, 100])("runs out of room in a recursion with frames of %i cells", (frame) => {
    const endless = routine([{ kind: "return", value: call(0) }], { frame });
    expect(() => resultsOf(rule([call(0)]), [endless])).toThrow(OutOfRoom);
  });
});
