import fc from "fast-check";
import { expect, test } from "vitest";
import { generated } from "../../../support/dice.js";
import { murphiModel } from "../../../support/random-murphi.js";
import { runs } from "../../../support/runs.js";
import {
  arbitraryStates,
  expectFaithful,
  expectSymmetric,
  samplesOf,
  translated,
} from "./claims.js";
import { numberModel } from "./random-numbers.js";
import { loopModel } from "./random-loops.js";

test.each([
  ["protocols", murphiModel, 16],
  ["loops and choices", loopModel, 40],
])("the theories of random %s are faithful, and as symmetric as they say", (_, modelOf, count) => {
  let unordered = 0;
  const models = generated((dice) => ({ ...modelOf(dice), dice }));
  const property = fc.property(models, ({ text, dice }) => {
    const translation = translated(text);
    const { system, theory } = translation;
    const states = samplesOf(system, dice, 8);
    expectFaithful(translation, states);
    expectSymmetric(translation, states, dice);
    const isOrdered = theory.rules.some(({ ordered }) => ordered.length > 0);
    if (theory.sorts.length > 0 && !isOrdered) unordered++;
  });
  fc.assert(property, runs(count));
  expect(unordered).toBeGreaterThan(count / 5);
});

test("the theories of random arithmetic are faithful", () => {
  const models = generated((dice) => ({ ...numberModel(dice), dice }));
  const property = fc.property(models, ({ text, dice }) => {
    const translation = translated(text);
    expectFaithful(translation, arbitraryStates(translation.system, dice, 12));
  });
  fc.assert(property, runs(20));
});
