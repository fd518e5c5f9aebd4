/** A witness only watches: wherever it points, the goals and the steps are those of the theory. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator } from "../../../logic/indexed/evaluate.js";
import { isWitnessOf, withWitnesses } from "../../../logic/indexed/witnesses.js";
import {
  naiveReach,
  naiveSuccessors,
  randomFixedTheory,
} from "../../support/random-indexed-theory.js";
import { runs } from "../../support/runs.js";

test("a witness changes no goal and no step of a random theory", () => {
  let compared = 0;
  const property = fc.property(randomFixedTheory, (theory) => {
    const witness = [...theory.fields.keys()]
      .map((field) => ({ field, values: [1] }))
      .find((candidate) => isWitnessOf(theory, candidate));
    if (!witness) return;

    const sizes = theory.sorts.map(({ least }) => least);
    const behaviour = (evaluator, fact) => ({
      bad: evaluator.theory.goals.map(({ bad }) => evaluator.holds(bad, fact)),
      next: naiveSuccessors(evaluator, fact).map(({ values, words }) =>
        JSON.stringify([values.slice(0, theory.fields.length), words]),
      ),
    });
    const plain = new Evaluator(theory, sizes);
    const watched = new Evaluator(withWitnesses(theory, [witness]), sizes);
    const [sort] = theory.fields[witness.field].dimensions;
    for (const { fact } of naiveReach(theory, sizes, 100) ?? []) {
      for (let element = 0; element < sizes[sort]; element++) {
        const pointing = { ...fact, values: [...fact.values, [element]] };
        expect(behaviour(watched, pointing)).toEqual(behaviour(plain, fact));
        compared++;
      }
    }
  });
  fc.assert(property, runs(40));
  expect(compared).toBeGreaterThan(50);
});
