import fc from "fast-check";
import { expect, test } from "vitest";
import { modelFlaw } from "../../checker/tables.js";
import { backtrackingSearch } from "../../finder/backtracking.js";
import { Finder } from "../../finder/finder.js";
import { named } from "../../logic/first-order/model.js";
import { FINDER_BYTES } from "../support/engines.js";
import { hasModelOfSize, randomClauses } from "../support/random-clauses.js";
import { runs } from "../support/runs.js";

function smallModel(problem, largest) {
  const finder = new Finder(problem, FINDER_BYTES);
  for (const found of finder.search()) {
    if (found) return found.model;
    if (finder.sizes.u > largest + 4) break;
  }
  return undefined;
}

test.each([
  ["unary functions", [0, 1, 2], [4, 5], 3],
  ["a binary function", [0, 2, 3], [4], 2],
  ["no functions", [0, 1], [4, 5], 3],
  ["a wide predicate", [0, 1, 2], [6, 6], 2],
])(
  "with %s, the finder has a model whenever brute force has",
  (_, functions, predicates, largest) => {
    const outcomes = new Set();
    fc.assert(
      fc.property(randomClauses(functions, predicates), (problem) => {
        const model = smallModel(problem, largest);
        outcomes.add(model && Math.min(2, model.sizes[0]));
        if (model) expect(modelFlaw(problem, [], named(problem.signature, model))).toBeUndefined();
        else {
          for (let size = 1; size <= largest; size++) {
            expect(hasModelOfSize(problem, size)).toBe(false);
          }
        }
        const [filled] = [...backtrackingSearch(problem, 2 ** 26, { least: 2, most: 2 })].filter(
          Boolean,
        );
        if (filled) {
          expect(modelFlaw(problem, [], named(problem.signature, filled))).toBeUndefined();
        } else expect(hasModelOfSize(problem, 2)).toBe(false);
      }),
      runs(60),
    );
    expect(outcomes).toEqual(new Set([undefined, 1, 2]));
  },
);
