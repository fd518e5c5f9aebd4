/**
 * Random cubes are dropped one at a time, as the checker objects to them, until it accepts the
 * rest. So what it accepts lies at the edge of what it refuses.
 */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Undecided } from "../../../checker/cover.js";
import { cubesFlaw } from "../../../checker/indexed/cubes.js";
import { generated } from "../../support/dice.js";
import { naiveFlaw, naiveInstances } from "../../support/naive-cubes.js";
import { randomCubes } from "../../support/random-cubes.js";
import { runs } from "../../support/runs.js";

/** Each question that was put to the checker, with its answer. */
function rulings(theory, cubes, goals = []) {
  const flaw = cubesFlaw(theory, goals, cubes);
  const ruling = { cubes, goals, flaw };
  if (goals.length > 0) return [ruling];
  if (!flaw) return [ruling, ...rulings(theory, cubes, [0])];
  const blamed = Number(/cube (\d+)/.exec(flaw)[1]) - 1;
  return [ruling, ...rulings(theory, cubes.toSpliced(blamed, 1))];
}

test("what the checker accepts is an inductive invariant of the small instances", () => {
  let kept = 0;
  let undecided = 0;
  const isSound = ({ theory, cubes }) => {
    let last;
    try {
      last = rulings(theory, cubes).findLast(({ flaw }) => !flaw);
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      undecided++;
      return;
    }
    kept += last.cubes.length;
    expect(naiveFlaw(naiveInstances(theory, 4, 60), last.goals, last.cubes)).toBeUndefined();
  };
  const options = runs(60);
  fc.assert(
    fc.property(
      generated((dice) => randomCubes(dice, false)),
      isSound,
    ),
    options,
  );
  expect(kept).toBeGreaterThan(options.numRuns);
  expect(undecided).toBeLessThan(options.numRuns / 20);
});

test("where the sorts are small, the checker accepts exactly the inductive invariants", () => {
  const isExact = ({ theory, cubes }) => {
    const instances = naiveInstances(theory, 3, 600);
    fc.pre(instances.every(({ isWhole }) => isWhole));
    for (const { cubes: tried, goals, flaw } of rulings(theory, cubes)) {
      const naive = naiveFlaw(instances, goals, tried);
      expect(flaw === undefined, `${flaw}, against ${naive}`).toBe(naive === undefined);
    }
  };
  fc.assert(
    fc.property(
      generated((dice) => randomCubes(dice, true)),
      isExact,
    ),
    runs(40),
  );
});
