/** Orbits with each single thing in them damaged in turn. Only invariants may be accepted. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { orbitsFlaw } from "../../../checker/indexed/orbits.js";
import { Evaluator } from "../../../logic/indexed/evaluate.js";
import { searchInstances } from "../../../prover/indexed/instances/search.js";
import { product } from "../../support/dice.js";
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
