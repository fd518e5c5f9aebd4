/** Both searches on random Murphi models, against a naive search with the interpreter. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { replay } from "../../../checker/replay.js";
import { searchStates } from "../../../prover/finite/breadth-first.js";
import { huntStates } from "../../../prover/finite/hunt.js";
import { searchProgram } from "../../support/program-search.js";
import { orbitOf } from "../../support/random-layouts.js";
import { randomMurphi } from "../../support/random-murphi.js";
import { runs } from "../../support/runs.js";
import { lengthsOf, outcomeOf, rulingOn, translated } from "./outcomes.js";

/** With every kind of goal. The last is never met, so that the whole list is made. */
function withAllGoals({ system, theory, movesOf }) {
  const taken = system.steps.map(({ name }, step) => ({
    name: `step ${name}`,
    kind: "taken",
    moves: movesOf[step],
  }));
  const deadlock = { name: "deadlock", kind: "deadlock", orStutters: true };
  const nothing = { name: "nothing", kind: "taken", moves: [] };
  return { ...theory, goals: [...theory.goals, deadlock, ...taken, nothing] };
}

function expectRealRuns({ system, runOf }, { derivations }) {
  for (const [name, derivation] of derivations) {
    const run = runOf(derivation);
    expect(run).toBeDefined();
    if (name.startsWith("step ")) expect(`step ${run.steps.at(-1).step.name}`).toBe(name);
    else if (name !== "deadlock") expect(replay(system, name, run)).not.toBeTypeOf("string");
  }
}

test("the searches agree with the interpreter", () => {
  const property = fc.property(randomMurphi(), ({ text }) => {
    const translation = translated(text);
    const { system } = translation;
    const { lengths, states, complete } = searchProgram(system, { most: 150 });
    fc.pre(complete);
    const theory = withAllGoals(translation);
    const cells = states.map(({ values }) =>
      values.map((value, slot) => value - system.variables[slot].type.low),
    );

    for (const renames of [true, false]) {
      const outcome = outcomeOf(searchStates, theory, { renames });
      expect(lengthsOf(outcome)).toEqual(Object.fromEntries(lengths));
      expectRealRuns(translation, outcome);
      expect(outcome.safe.length + lengths.size).toBe(theory.goals.length);
      expect(rulingOn(theory, outcome)).toBe("safe");

      const { renamed } = outcome.instalments.at(-1);
      const sorts = renamed.map((name) => theory.sorts.findIndex((sort) => sort.name === name));
      const orbits = new Set(cells.map((state) => orbitOf(theory, sorts, state))).size;
      const isExact = !renames || theory.rules.every(({ ordered }) => ordered.length === 0);
      if (isExact) expect(outcome.tally.states).toBe(orbits);
      else expect(outcome.tally.states).toBeGreaterThanOrEqual(orbits);
    }

    const hunted = outcomeOf(huntStates, theory, { pauses: 60 });
    expectRealRuns(translation, hunted);
    for (const [name, length] of Object.entries(lengthsOf(hunted))) {
      expect(length).toBeGreaterThanOrEqual(lengths.get(name));
    }
  });
  fc.assert(property, runs(30));
});
