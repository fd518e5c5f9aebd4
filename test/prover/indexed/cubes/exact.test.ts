import { expect, it } from "vitest";
import { cubesFlaw } from "../../../../checker/indexed/cubes.js";
import { searchExactCubes } from "../../../../prover/indexed/cubes/exact.js";
import { searchesOn } from "../../../../prover/indexed/searches.js";
import { indexedTheoryOf } from "../../../support/quantified.js";

/** A lock that its holder carries through stages. The goal forbids two holders, stage by stage. */
function stagedLock(stages, isForbidden) {
  const numbers = Array.from({ length: stages }, (_, at) => at + 1);
  const pairs = numbers.flatMap((a) => numbers.filter((b) => a <= b).map((b) => [a, b]));
  const alternatives = pairs
    .filter(isForbidden)
    .map(([a, b]) => `(exists(i: Id, j: Id) i != j and at[i] == s${a} and at[j] == s${b})`);
  const steps = numbers
    .slice(1)
    .map((n) => `to${n}(i: Id): when at[i] == s${n - 1} { at[i]' = s${n} }`);
  const text = `system s
    const N >= 2
    type Id = 0..N - 1
    type Stage = { s0, ${numbers.map((n) => `s${n}`).join(", ")} }
    var at[Id]: Stage = s0
    var held: bool = false
    take(i: Id): when at[i] == s0 and not held { at[i]' = s1, held' = true }
    ${steps.join("\n")}
    give(i: Id): when at[i] == s${stages} { at[i]' = s0, held' = false }
    never bad: ${alternatives.join(" or ")}`;
  return indexedTheoryOf({ name: "s.fcm", text }, {});
}

function findingsOn(theory) {
  const assignment = { theory, goals: [0], isOpen: () => true, bytes: 2 ** 26, tally: { kept: 0 } };
  return [...searchExactCubes(assignment)].filter(Boolean);
}

const isTried = (theory) => searchesOn(theory).some(({ name }) => name.includes("as they stand"));

it("completes a long goal that lacks a few lemmas", () => {
  const theory = stagedLock(8, () => true);
  expect(isTried(theory)).toBe(true);
  const [found] = findingsOn(theory);
  expect(found.kind).toBe("cubes");
  expect(cubesFlaw(theory, [0], found.cubes)).toBeUndefined();
});

it("gives up on a goal that lacks most of them", () => {
  const theory = stagedLock(8, ([first]) => first === 8);
  expect(isTried(theory)).toBe(false);
  expect(findingsOn(theory)).toEqual([]);
});
