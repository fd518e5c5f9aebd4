import fc from "fast-check";
import { expect, test } from "vitest";
import { regularFlaw } from "../../../checker/indexed/regular.js";
import { findRegularInvariants } from "../../../finder/regular/search.js";
import { Evaluator } from "../../../logic/indexed/evaluate.js";
import { OutOfRoom } from "../../../text/limits.js";
import { generated } from "../../support/dice.js";
import { inductiveAt } from "../../support/naive-words.js";
import { naiveReach, randomFixedTheory } from "../../support/random-indexed-theory.js";
import { randomWordTheory } from "../../support/random-word-theories.js";
import { runs } from "../../support/runs.js";

const MOST_PAUSES = 400;

function findingsOf(theory) {
  const goals = [...theory.goals.keys()];
  const assignment = { theory, goals, isOpen: () => true, bytes: 2 ** 28, tally: { kept: 0 } };
  const findings = [];
  let pauses = 0;
  try {
    for (const finding of findRegularInvariants(assignment)) {
      if (finding) findings.push(finding);
      if (++pauses > MOST_PAUSES) break;
    }
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
  }
  return findings;
}

test("what the finder finds in a random theory is accepted, and is inductive in small instances", () => {
  let found = 0;
  const isRight = (theory) => {
    for (const { goals, invariant } of findingsOf(theory)) {
      found++;
      expect(regularFlaw(theory, goals, invariant)).toBeUndefined();
      for (let size = theory.sorts[0].least; size <= 2; size++) {
        expect(inductiveAt(theory, size)(invariant, goals)).toBe(true);
      }
    }
  };
  const theories = generated((dice) => randomWordTheory(dice, true));
  fc.assert(fc.property(theories, isRight), runs(30));
  expect(found).toBeGreaterThan(0);
});

test("with queues, numbers and further sorts too, no goal that it excludes is reached", () => {
  const isRight = (theory) => {
    const sizes = theory.sorts.map(({ least }) => least);
    const reached = naiveReach(theory, sizes);
    if (!reached) return;
    const evaluator = new Evaluator(theory, sizes);
    for (const { goals, invariant } of findingsOf(theory)) {
      expect(regularFlaw(theory, goals, invariant)).toBeUndefined();
      const isBad = ({ fact }) =>
        goals.some((goal) => evaluator.holds(theory.goals[goal].bad, fact));
      expect(reached.some(isBad)).toBe(false);
    }
  };
  fc.assert(fc.property(randomFixedTheory, isRight), runs(25));
});
