/** Random theories and damaged lists, against a check that writes out every renaming. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { generated, product } from "../../support/dice.js";
import { runs } from "../../support/runs.js";
import {
  apply,
  arrayOver,
  cell,
  checkOf,
  choice,
  equal,
  FAULTY,
  instalmentOf,
  load,
  never,
  not,
  register,
  rule,
  store,
  sum,
  theoryOf,
} from "./theories.js";

// A state has a flag for each of three nodes, a pointer to a node or none, a mark for each of two
// colours, and a bag of up to two colours.
const [POINTER, MARKS, BAG] = [3, 4, 6];
const holding = (sort, size) => cell(size + 1, { holds: [{ sort, first: 1 }] });
const SHAPE = {
  sorts: [
    { name: "Node", size: 3 },
    { name: "Colour", size: 2 },
  ],
  cells: [
    ...arrayOver(0, 3, 2),
    holding(0, 3),
    ...arrayOver(1, 2, 2),
    holding(1, 2),
    holding(1, 2),
  ],
  bags: [{ start: BAG, width: 1, count: 2 }],
};

function randomRule(dice, isTest = false) {
  const ordered = [0, 1].filter(() => dice.maybe(4));
  const [node, colour] = [0, 1].map((sort) =>
    ordered.includes(sort) ? dice.below(2) : register(sort),
  );
  const [mark, entry] = [sum(MARKS, colour), sum(BAG, register(2))];
  const tries = [0, 1, 2].map((at) =>
    choice(load(at), 1, choice(equal(load(POINTER), at + 1), FAULTY, 0)),
  );
  const exists = choice({ kind: "renamed", sort: 0 }, apply("<", 0, sum(...tries)), {
    kind: "or",
    operands: tries,
  });

  const atoms = [
    load(node),
    load(mark),
    equal(load(POINTER), sum(node, 1)),
    equal(load(entry), sum(colour, 1)),
  ];
  const guard = dice.some(isTest ? 3 : 0, 3, () =>
    dice.maybe() ? dice.pick(atoms) : not(dice.pick(atoms)),
  );
  if (dice.maybe(6)) guard.push(exists);
  if (dice.maybe(6)) guard.splice(dice.below(2), 0, choice(dice.pick(atoms), FAULTY, 1));
  const effects = [
    store(node, dice.below(2)),
    store(mark, not(load(mark))),
    store(POINTER, dice.pick([0, sum(node, 1)])),
    store(entry, dice.pick([0, sum(colour, 1)])),
  ];
  const body = isTest ? [] : dice.some(0, 2, () => dice.pick(effects));
  if (!isTest && dice.maybe(8)) body.push({ kind: dice.pick(["fault", "abandon"]) });
  return rule(guard, body, { parameters: [3, 2, 2], ordered });
}

function valueOf(term, state, registers) {
  const of = (operand) => valueOf(operand, state, registers);
  if (typeof term === "number") return term;
  if (term === FAULTY) throw "fault";
  if (term.kind === "renamed") return 0;
  if (term.kind === "register") return registers[term.register];
  if (term.kind === "load") return state[of(term.address)];
  if (term.kind === "not") return 1 - of(term.operand);
  if (term.kind === "sum") return term.operands.reduce((total, operand) => total + of(operand), 0);
  if (term.kind === "or") return Number(term.operands.some(of));
  if (term.kind === "if") return of(of(term.condition) ? term.yes : term.no);
  return Number(of(term.left) === of(term.right));
}

const sorted = (state) => [...state.slice(0, BAG), ...state.slice(BAG).sort().reverse()];

/** For each choice that is enabled, a state or "fault". */
function outcomesOf({ parameters, guard, body }, state) {
  const ranges = parameters.map(({ high }) => [...Array(high + 1).keys()]);
  return product(ranges).flatMap((registers) => {
    const next = [...state];
    const of = (term) => valueOf(term, next, registers);
    try {
      if (!guard.every(({ condition }) => of(condition))) return [];
      for (const { kind, address, value } of body) {
        if (kind !== "store") throw kind;
        next[of(address)] = of(value);
      }
      return [sorted(next)];
    } catch (ending) {
      return ending === "fault" ? [ending] : [];
    }
  });
}

function orbitOf(state, renamed) {
  const permutations = SHAPE.sorts.map(({ name, size }) => {
    const identity = [...Array(size).keys()];
    if (!renamed.includes(name)) return [identity];
    return product(identity.map(() => identity)).filter((images) => new Set(images).size === size);
  });
  return product(permutations).map(([nodes, colours]) => {
    const pointed = (images, value) => value && images[value - 1] + 1;
    return sorted([
      ...nodes.map((_, node) => state[nodes.indexOf(node)]),
      pointed(nodes, state[POINTER]),
      ...colours.map((_, colour) => state[MARKS + colours.indexOf(colour)]),
      ...state.slice(BAG).map((value) => pointed(colours, value)),
    ]);
  });
}

const ZEROS = SHAPE.cells.map(() => 0);
const isState = (outcome) => outcome !== "fault";

/** A random state of each orbit of the least invariant. */
function leastList({ starts, rules }, renamed, dice) {
  const seen = new Map();
  const list = [];
  const add = (state) => {
    if (seen.has(String(state))) return;
    const orbit = orbitOf(state, renamed);
    for (const member of orbit) seen.set(String(member), member);
    list.push(dice.pick(orbit));
  };
  outcomesOf(starts[0], ZEROS).forEach(add);
  for (const state of seen.values()) {
    rules
      .flatMap((each) => outcomesOf(each, state))
      .filter(isState)
      .forEach(add);
  }
  return list;
}

/** The goals that the list shows and the moves that it leaves unused, if it is closed. */
function bruteForce({ starts, rules, goals }, renamed, list) {
  const states = new Map(
    list.flatMap((state) => orbitOf(state, renamed)).map((state) => [String(state), state]),
  );
  const steps = [...states.values()].map((state) => [
    state,
    rules.map((each) => outcomesOf(each, state)),
  ]);
  const outcomes = [
    ...outcomesOf(starts[0], ZEROS),
    ...steps.flatMap(([, byRule]) => byRule.flat()),
  ];
  if (outcomes.filter(isState).some((state) => !states.has(String(state)))) return undefined;

  const isUnused = (move) => steps.every(([, byRule]) => !byRule[move - 1].some(isState));
  const isMet = ({ kind, test, moves, orStutters }) => {
    if (kind === "fault") return !outcomes.every(isState);
    if (kind === "taken") return !moves.every(isUnused);
    if (kind === "state") return steps.some(([state]) => outcomesOf(test, state).length > 0);
    return steps.some(([state, byRule]) =>
      byRule.flat().every((next) => orStutters && String(next) === String(state)),
    );
  };
  return {
    shown: goals.filter((goal) => !isMet(goal)).map(({ name }) => name),
    unused: rules.map((_, at) => at + 1).filter(isUnused),
  };
}

const cases = generated((dice) => {
  const randomState = () => SHAPE.cells.map(({ size }) => dice.below(size));
  const theory = theoryOf({
    ...SHAPE,
    starts: [
      rule(
        [],
        randomState().map((value, at) => store(at, value)),
      ),
    ],
    rules: dice.some(2, 4, () => randomRule(dice)),
    goals: [
      never("bad", randomRule(dice, true)),
      { kind: "fault", name: "fault" },
      { kind: "deadlock", name: "stuck", orStutters: false },
      { kind: "deadlock", name: "idle", orStutters: true },
      { kind: "taken", name: "taken", moves: [1] },
    ],
  });
  const renamed = ["Node", "Colour"].filter(() => !dice.maybe(4));
  const list = dice.shuffled(leastList(theory, renamed, dice));
  if (dice.maybe(3)) list.pop();
  if (dice.maybe(4)) list.push(randomState());
  return { theory, renamed, list };
});

function findingsOf(theory, check) {
  const { verdict, countermodel } = check.conclude([]);
  if (verdict === "rejected") return undefined;
  const names = theory.goals.map(({ name }) => name);
  const shown = names.filter((name) => check.conclude([name]).verdict === "safe");
  return { shown, unused: countermodel.unused };
}

test("the checker agrees with brute force, on a whole list and on a stream", () => {
  const seen = new Set();
  const agrees = ({ theory, renamed, list }) => {
    const expected = bruteForce(theory, renamed, list);
    expect(findingsOf(theory, checkOf(theory, instalmentOf(theory, list, renamed)))).toEqual(
      expected,
    );
    for (const { name } of theory.goals) seen.add(`${name} ${expected?.shown.includes(name)}`);

    const stream = checkOf(theory);
    for (const [offset, state] of list.entries()) {
      const expanded = offset === list.length - 1 ? offset >> 1 : 0;
      stream.take({ ...instalmentOf(theory, [state], renamed), offset, expanded });
      stream.advance();
    }
    expect(findingsOf(theory, stream)).toEqual(expected);
  };
  fc.assert(fc.property(cases, agrees), runs(120));
  expect(seen.size).toBe(15);
});
