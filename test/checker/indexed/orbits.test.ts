/** Orbits with each single thing in them damaged in turn. Only invariants may be accepted. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Undecided } from "../../../checker/cover.js";
import { orbitsFlaw } from "../../../checker/indexed/orbits.js";
import { Evaluator } from "../../../logic/indexed/evaluate.js";
import { NEVER } from "../../../logic/indexed/formula.js";
import { searchInstances } from "../../../prover/indexed/instances/search.js";
import { product } from "../../support/dice.js";
import { translated } from "../../support/faithful.js";
import {
  findingsOf,
  naiveInitialFacts,
  naiveSuccessors,
  randomFixedTheory,
} from "../../support/random-indexed-theory.js";
import { runs } from "../../support/runs.js";

const upTo = (length) => [...Array(length).keys()];

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) =>
    permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]),
  );
}

/** Every state that the orbits stand for, or undefined if they list what is no state. */
function statesOf(evaluator, { sizes, count, cells, words }) {
  const { fields, queues } = evaluator.theory;
  const isOrdered = (sort) => sort === 0 && fields.some(({ position }) => position);
  const renamings = product(
    sizes.map((size, sort) => (isOrdered(sort) ? [upTo(size)] : permutations(upTo(size)))),
  );
  const states = [];
  let isSound = true;
  for (const names of renamings) {
    let next = 0;
    const renamed = (value, range) => {
      isSound &&= range !== undefined && evaluator.isInRange(value, range);
      return range?.kind === "index" && value >= 0 ? names[range.sort][value] : value;
    };
    const arrayOf = (dimensions, content) => {
      const array = [];
      for (const at of product(dimensions.map((sort) => names[sort]))) {
        const place = at.reduce((sum, one, index) => sum * sizes[dimensions[index]] + one, 0);
        array[place] = content(cells[next++]);
      }
      return array;
    };
    const wordOf = (id, ranges) => {
      isSound &&= words[id]?.every(({ length }) => length === ranges.length);
      return words[id]?.map((letter) => letter.map((part, at) => renamed(part, ranges[at])));
    };
    for (let row = 0; row < count; row++) {
      states.push({
        values: fields.map(({ position, dimensions, range }) =>
          position ? [] : arrayOf(dimensions, (value) => renamed(value, range)),
        ),
        words: queues.map(({ dimensions, letter }) =>
          arrayOf(dimensions, (id) => wordOf(id, letter)),
        ),
      });
    }
    isSound &&= next === cells.length;
  }
  return isSound ? states : undefined;
}

/** Of the one queue that a random theory may have. */
function afterOneLoss({ theory }, { values, words }) {
  return (theory.queues[0]?.lossy ? words[0] : []).flatMap((word, place) =>
    word.map((_, lost) => ({ values, words: [words[0].with(place, word.toSpliced(lost, 1))] })),
  );
}

function isInvariant(evaluator, initial, goals, orbits) {
  const states = statesOf(evaluator, orbits);
  if (!states) return false;
  const listed = new Set(states.map((fact) => JSON.stringify(fact)));
  const isListed = (fact) => listed.has(JSON.stringify(fact));
  const isBad = (fact) => goals.some((at) => evaluator.holds(evaluator.theory.goals[at].bad, fact));
  return (
    initial.every(isListed) &&
    states.every((fact) => afterOneLoss(evaluator, fact).every(isListed)) &&
    states.every((fact) => !isBad(fact) && naiveSuccessors(evaluator, fact).every(isListed))
  );
}

function* damaged(orbits) {
  const cells = Float64Array.from(orbits.cells);
  const width = cells.length / orbits.count;
  for (const [at, value] of cells.entries()) {
    for (const other of [value - 1, value + 1, value + 0.5]) {
      yield { ...orbits, cells: cells.with(at, other) };
    }
    const row = at - (at % width);
    const copy = cells.with(at, value === 0 ? 1 : 0).subarray(row, row + width);
    yield { ...orbits, cells: Float64Array.from([...cells, ...copy]), count: orbits.count + 1 };
  }
  for (const [at, word] of orbits.words.entries()) {
    const letters = word.map((letter) => letter.map((part) => part + 1));
    for (const other of [word.slice(1), word.toReversed(), [...word, []], letters]) {
      yield { ...orbits, words: orbits.words.with(at, other) };
    }
  }
  yield { ...orbits, count: orbits.count - 1 };
  yield { ...orbits, count: 0, cells: new Int8Array() };
}

test("the checker accepts damaged orbits just where they are still an invariant", () => {
  const judged = { true: 0, false: 0 };
  const property = fc.property(randomFixedTheory, (theory) => {
    const found = findingsOf(searchInstances, theory, 300).find(({ kind }) => kind === "orbits");
    if (!found?.orbits.count || found.orbits.cells.length > 40) return;
    const evaluator = new Evaluator(theory, found.orbits.sizes);
    const initial = naiveInitialFacts(evaluator);
    if (!initial) return;

    const claims = [...damaged(found.orbits)].map((orbits) => [found.goals, orbits]);
    for (const [goals, orbits] of [...claims, [[0, 1], found.orbits]]) {
      const isValid = isInvariant(evaluator, initial, goals, orbits);
      expect(orbitsFlaw(theory, goals, orbits) === undefined).toBe(isValid);
      judged[isValid]++;
    }
    for (const sizes of [[], found.orbits.sizes.map((size) => size + 1)]) {
      expect(orbitsFlaw(theory, found.goals, { ...found.orbits, sizes })).toMatch(/sizes/);
    }
  });
  fc.assert(property, runs(12));
  expect(Math.min(judged.true, judged.false)).toBeGreaterThan(10);
});

const orbitsOf = (size, states, words = []) => ({
  sizes: [size],
  count: states.length,
  cells: Float64Array.from(states.flat()),
  words,
});

function theoryOf(size, body) {
  const text = `system t const N = 2 type Id = 0..N - 1 ${body} never none: false`;
  return translated(text, { N: size }).translation.theory;
}

/** Each element points at the next of its cycle. */
function cycles(...lengths) {
  const targets = [];
  for (const length of lengths) {
    const start = targets.length;
    targets.push(...upTo(length).map((step) => start + ((step + 1) % length)));
  }
  return targets;
}

test("a renaming is found where no surroundings tell the elements apart", () => {
  const given = theoryOf(14, "var to[Id]: Id = any  var on: bool = false  go: { on' = true }");
  const theory = { ...given, initial: NEVER };
  const before = [...cycles(2, 2, 2, 2, 2, 4), 0];
  const flawWith = (after) => orbitsFlaw(theory, [0], orbitsOf(14, [before, [...after, 1]]));

  expect(flawWith(cycles(4, 2, 2, 2, 2, 2))).toBeUndefined();
  expect(flawWith(cycles(4, 2, 2, 2, 4))).toBe("go leads to a state that is not listed");
});

test("a renaming is found where elements differ only in which part of a letter they are", () => {
  const given = theoryOf(2, "var on: bool = false  var up[Id]: bool = false  go: { on' = true }");
  const part = { kind: "index", sort: 0, outside: [-1] };
  const theory = {
    ...given,
    sorts: [{ ...given.sorts[0], outside: ["none"] }],
    queues: [{ name: ["c[", "]"], dimensions: [0], letter: [part, part], lossy: false }],
    initial: NEVER,
  };
  const words = [[[0, -1]], [[-1, 1]], [[-1, 0]], [[1, -1]]];
  const states = [
    [0, 0, 0, 0, 1],
    [1, 0, 0, 2, 3],
  ];
  expect(orbitsFlaw(theory, [0], orbitsOf(2, states, words))).toBeUndefined();
});

test.each([
  ["var x: int = any  initially x == 1 or x == 5", 1, "there are too many initial states to list"],
  ["var x: int = 1  pick: { x' = any }", 1, "a parameter has too many values"],
  [`var x: int = ${2 ** 52}  grow: { x' = x + x }`, 2 ** 52, "a number is too large"],
])("a limit of the checker's own is no rejection: %s", (body, x, reason) => {
  const theory = theoryOf(2, `${body}  var up[Id]: bool = false`);
  const check = () => orbitsFlaw(theory, [0], orbitsOf(2, [[x, 0, 0]]));
  expect(check).toThrow(Undecided);
  expect(check).toThrow(reason);
});
