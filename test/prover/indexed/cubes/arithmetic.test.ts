import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HittingSets } from "../../../../prover/indexed/cubes/hitting.js";
import { linearOf, mayHaveSolution } from "../../../../prover/indexed/cubes/linear.js";
import { product } from "../../../support/dice.js";
import { runs } from "../../../support/runs.js";

const small = fc.integer({ min: -2, max: 2 });
const inequality = fc.record({
  weights: fc.tuple(small, small).filter((weights) => weights.some((weight) => weight !== 0)),
  constant: small,
  strict: fc.boolean(),
});

function holds({ weights, constant, strict }, point) {
  const sum = constant + weights[0] * point[0] + weights[1] * point[1];
  return strict ? sum < 0 : sum <= 0;
}

describe("the elimination of the search on cubes", () => {
  it.each([
    ["integers", true, [-3, -2, -1, 0, 1, 2, 3]],
    ["reals", false, [-2, -1.5, -1, -0.5, -0.25, 0, 0.25, 0.5, 1, 1.5, 2]],
  ])("refutes nothing that has a solution in the %s", (_, integral, values) => {
    const points = product([values, values]);
    let refuted = 0;
    fc.assert(
      fc.property(fc.array(inequality, { minLength: 2, maxLength: 5 }), (given) => {
        const linears = given.map(({ weights, constant, strict }) =>
          linearOf({ weights: new Map(weights.entries()), constant }, strict, integral),
        );
        if (mayHaveSolution(linears)) return;
        refuted++;
        expect(points.find((point) => given.every((one) => holds(one, point)))).toBeUndefined();
      }),
      runs(400),
    );
    expect(refuted).toBeGreaterThan(40);
  });
});

describe("a hitting set", () => {
  it("is the cheapest, after each set that is added", () => {
    const costs = [3, 1, 4, 1, 5, 9];
    const costOf = (set) => costs.reduce((sum, cost, atom) => sum + cost * ((set >> atom) & 1), 0);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 63 }), { minLength: 1 }), (sets) => {
        const hitting = new HittingSets(costs, Array(6).fill(0));
        let hitters = [...Array(64).keys()];
        for (const set of sets) {
          hitting.add(set);
          hitters = hitters.filter((other) => other & set);
          const found = hitting.cheapest();
          expect(hitters).toContain(found);
          expect(costOf(found)).toBe(Math.min(...hitters.map(costOf)));
        }
      }),
      runs(100),
    );
  });
});
