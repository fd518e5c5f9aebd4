/** The compiled instances and their searches, held against the plain evaluator. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { orbitsFlaw } from "../../../../checker/indexed/orbits.js";
import { Evaluator } from "../../../../logic/indexed/evaluate.js";
import { factOf, stateOf } from "../../../../prover/indexed/instances/derivation.js";
import { Exploration } from "../../../../prover/indexed/instances/exploration.js";
import { huntInstances } from "../../../../prover/indexed/instances/hunt.js";
import { Instance } from "../../../../prover/indexed/instances/instance.js";
import { randomFrom } from "../../../../prover/indexed/instances/random.js";
import { searchInstances } from "../../../../prover/indexed/instances/search.js";
import { Stepper } from "../../../../prover/indexed/instances/stepper.js";
import {
  findingsOf,
  isDerivation,
  naiveReach,
  naiveSuccessors,
  randomFixedTheory,
} from "../../../support/random-indexed-theory.js";
import { runs } from "../../../support/runs.js";

/** Gives the test a theory, its sizes, its reachable states, and the distance to each goal. */
function forSmallTheories(count, check) {
  const property = fc.property(randomFixedTheory, (theory) => {
    const sizes = theory.sorts.map(({ least }) => least);
    const reached = naiveReach(theory, sizes);
    if (!reached) return;
    const evaluator = new Evaluator(theory, sizes);
    const distances = theory.goals.map(
      ({ bad }) => reached.find(({ fact }) => evaluator.holds(bad, fact))?.depth,
    );
    check({ theory, sizes, evaluator, reached, distances });
  });
  fc.assert(property, runs(count));
}

const textsOf = (facts) => new Set(facts.map((fact) => JSON.stringify(fact)));

test("the machine has the evaluator's steps and initial states", () => {
  forSmallTheories(30, ({ theory, sizes, evaluator, reached }) => {
    const instance = new Instance(theory, sizes);
    const initial = reached.filter(({ depth }) => depth === 0).map(({ fact }) => fact);
    const random = randomFrom(1);
    expect(instance.initialState(random) !== undefined).toBe(initial.length > 0);
    for (const fact of initial.slice(-3)) {
      const state = stateOf(instance, fact);
      const demands = [...state].map((value, slot) => ({ slot, values: [value] }));
      expect(instance.initialState(random, demands)).toEqual(state);
      const some = instance.initialState(random, demands.slice(0, 1));
      expect(some[0]).toBe(state[0]);
      expect(evaluator.holds(theory.initial, factOf(instance, some))).toBe(true);
    }
    if (theory.queues.some(({ lossy }) => lossy)) return;

    for (const { fact } of reached.slice(-20)) {
      const state = stateOf(instance, fact);
      const successors = [];
      for (let at = instance.enabled(state) - 1; at >= 0; at--) {
        const move = instance.moves[at];
        const next = instance.blank();
        expect(instance.moveOf(instance.ruleOf(move), instance.inputsOf(move))).toBe(move);
        expect(instance.isEnabled(move, state) && instance.apply(move, state, next)).toBe(true);
        successors.push(factOf(instance, next));
      }
      expect(textsOf(successors)).toEqual(textsOf(naiveSuccessors(evaluator, fact)));
    }
  });
});

test("the search gives a shortest run to each goal, or orbits that the checker accepts", () => {
  forSmallTheories(60, ({ theory, reached, distances }) => {
    const findings = findingsOf(searchInstances, theory);
    distances.forEach((distance, goal) => {
      const { derivation } = findings.find(({ derivation }) => derivation?.goal === goal) ?? {};
      expect(derivation?.steps.length).toBe(distance);
      if (derivation) expect(isDerivation(theory, derivation)).toBe(true);
      expect(findings.some(({ goals }) => goals?.includes(goal))).toBe(!derivation);
    });
    for (const { goals, orbits } of findings.filter(({ kind }) => kind === "orbits")) {
      expect(orbits.count).toBeLessThanOrEqual(reached.length);
      expect(orbitsFlaw(theory, goals, orbits)).toBeUndefined();
      if (orbits.count === 0) continue;

      // Each listed state is the only one of its orbit, so none can be spared.
      const width = orbits.cells.length / orbits.count;
      for (const row of [0, orbits.count >> 1, orbits.count - 1]) {
        const cells = orbits.cells.filter((_, at) => Math.floor(at / width) !== row);
        const fewer = { ...orbits, cells, count: orbits.count - 1 };
        expect(orbitsFlaw(theory, goals, fewer)).toMatch(/not listed/);
      }
    }
  });
});

test("cells that are chosen only when read give the same distances", () => {
  forSmallTheories(40, ({ theory, sizes, distances }) => {
    const stepper = new Stepper(new Instance(theory, sizes), true);
    const assignment = { theory, isOpen: () => true, bytes: 2 ** 26, tally: { kept: 0 } };
    const derivations = [...new Exploration(assignment, stepper, [0, 1]).run()].filter(Boolean);
    distances.forEach((distance, goal) => {
      const derivation = derivations.find((one) => one.goal === goal);
      expect(derivation?.steps.length).toBe(distance);
      if (derivation) expect(isDerivation(theory, derivation)).toBe(true);
    });
  });
});

test("the hunt reaches what can be reached, by real runs", () => {
  forSmallTheories(12, ({ theory, distances }) => {
    const isReachable = distances.map((distance) => distance !== undefined);
    const findings = findingsOf(huntInstances, theory, isReachable.every(Boolean) ? 1e5 : 20);
    for (const { derivation } of findings) expect(isDerivation(theory, derivation)).toBe(true);
    if (isReachable.every(Boolean)) expect(findings).toHaveLength(2);
  });
});
