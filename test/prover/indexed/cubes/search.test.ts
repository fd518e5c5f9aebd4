import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Undecided } from "../../../../checker/cover.js";
import { cubesFlaw } from "../../../../checker/indexed/cubes.js";
import { check, verify } from "../../../../index.js";
import { withWitnesses } from "../../../../logic/indexed/witnesses.js";
import { searchCubes } from "../../../../prover/indexed/cubes/search.js";
import { OutOfRoom } from "../../../../text/limits.js";
import { indexedTheoryOf } from "../../../support/quantified.js";
import {
  isDerivation,
  naiveReach,
  randomFixedTheory,
} from "../../../support/random-indexed-theory.js";
import { runs } from "../../../support/runs.js";

/** By goal: "safe" or "unsafe", once the checker or the plain evaluator has confirmed it. */
function verdictsOn(theory, pauses = 5000) {
  const verdicts = {};
  const nameOf = (goal) => theory.goals[goal].name;
  const isOpen = (goal) => !(nameOf(goal) in verdicts);
  const goals = [...theory.goals.keys()];
  try {
    for (const found of searchCubes({
      theory,
      goals,
      isOpen,
      bytes: 2 ** 26,
      tally: { kept: 0 },
    })) {
      if (found?.kind === "run") {
        expect(isDerivation(theory, found.derivation)).toBe(true);
        verdicts[nameOf(found.derivation.goal)] = "unsafe";
      } else if (found) {
        const wider = withWitnesses(theory, found.witnesses ?? []);
        expect(cubesFlaw(wider, found.goals, found.cubes)).toBeUndefined();
        for (const goal of found.goals) verdicts[nameOf(goal)] = "safe";
      }
      if (pauses-- === 0) break;
    }
  } catch (error) {
    if (!(error instanceof OutOfRoom || error instanceof Undecided)) throw error;
  }
  return verdicts;
}

const family = (body) => `system s\nconst N >= 2\ntype Id = 0..N - 1\n${body}`;
const verdictOf = (body) =>
  verdictsOn(indexedTheoryOf({ name: "s.fcm", text: family(body) }, {})).bad;

const TWO_INSIDE = "never bad: exists(i: Id, j: Id) i != j and inside[i] and inside[j]";

/** While the line is dirty, someone holds it, and so stands in the way of `reload`. */
const NEEDS_A_WITNESS = `
  var holds[Id]: bool = false
  var dirty, stale: bool = false
  take(i: Id): when not dirty { holds[i]' = true, dirty' = true }
  give(i: Id): when holds[i] { holds[i]' = false, dirty' = false }
  reload: when forall(j: Id) not holds[j] { stale' = dirty }
  never bad: stale`;

describe("the backward search on cubes", () => {
  it.each([
    [
      "a stored identity",
      `var owner: Id = any
       var inside[Id]: bool = false
       enter(i: Id): when owner == i { inside[i]' = true }
       leave(i: Id, j: Id): when owner == i { inside[i]' = false, owner' = j }
       ${TWO_INSIDE}`,
    ],
    [
      "a ring",
      `var inside[Id]: bool = any
       initially forall(i: Id) inside[i] == (i == 0)
       pass(i: Id): when inside[i] { inside[i]' = false, inside[(i + 1) % N]' = true }
       ${TWO_INSIDE}`,
    ],
    [
      "tickets",
      `var drawn, served: nat = 0
       var ticket[Id]: nat = 0
       var waits[Id], inside[Id]: bool = false
       draw(i: Id): when not waits[i] { waits[i]' = true, ticket[i]' = drawn, drawn' = drawn + 1 }
       enter(i: Id): when waits[i] and ticket[i] == served { inside[i]' = true }
       leave(i: Id): when inside[i] { inside[i]' = false, waits[i]' = false, served' = served + 1 }
       ${TWO_INSIDE}`,
    ],
    [
      "identities in a lossy queue",
      `channel asks: lossy Id
       var asked[Id], served[Id]: bool = false
       ask(i: Id): { asks ! i, asked[i]' = true }
       serve(i: Id): { asks ? i, served[i]' = true }
       never bad: exists(i: Id) served[i] and not asked[i]`,
    ],
    ["an element that must exist", NEEDS_A_WITNESS],
  ])("proves a system with %s", (_, body) => {
    expect(verdictOf(body)).toBe("safe");
  });

  it("finds a run that needs more elements than its first samples have", () => {
    const body = `
      var done[Id]: bool = false
      var total: 0..7 = 0
      add(i: Id): when not done[i] and total < 7 { done[i]' = true, total' = total + 1 }
      never bad: total == 5`;
    expect(verdictOf(body)).toBe("unsafe");
  });

  it("does not call a gap between two reals empty", () => {
    const gap = (width) => `var t: real = any\nnever bad: 0.0 < t and t < ${width}`;
    expect(verdictOf(gap("0.5"))).toBe("unsafe");
    expect(verdictOf(gap("0.000001"))).toBeUndefined();
    expect(verdictOf(gap("0.0"))).toBe("safe");
  });

  it("gives only answers that stand, on random theories", () => {
    const seen = { safe: 0, unsafe: 0 };
    fc.assert(
      fc.property(randomFixedTheory, fc.boolean(), (fixed, isOpen) => {
        const sorts = fixed.sorts.map((sort) => ({ ...sort, most: isOpen ? Infinity : sort.most }));
        for (const verdict of Object.values(verdictsOn({ ...fixed, sorts }, 60))) seen[verdict]++;
      }),
      runs(60),
    );
    expect(Math.min(seen.safe, seen.unsafe)).toBeGreaterThan(10);
  });
});

describe("a witness", () => {
  it("changes nothing that the other fields can reach", () => {
    const theory = indexedTheoryOf({ name: "s.fcm", text: family(NEEDS_A_WITNESS) }, {});
    const field = theory.fields.findIndex(({ dimensions }) => dimensions.length === 1);
    const reached = (given) => {
      const own = ({ fact }) => JSON.stringify(fact.values.slice(0, theory.fields.length));
      return new Set(naiveReach(given, [3]).map(own));
    };
    expect(reached(withWitnesses(theory, [{ field, values: [1] }]))).toEqual(reached(theory));
  });

  it("is stored, checked and explained", async () => {
    const input = { name: "s.fcm", text: family(NEEDS_A_WITNESS) };
    const result = await verify(input, { engine: "prover", explain: true, certificate: true });
    expect(result.invariants[0].legend).toBe(
      "witness 1 is the last i for which holds[i] became true",
    );

    const [claim] = result.certificate.claims;
    const watching = (witnesses) => ({
      ...result.certificate,
      claims: [{ ...claim, countermodel: { ...claim.countermodel, witnesses } }],
    });
    expect(claim.countermodel.witnesses).toEqual([["holds[]", [1]]]);
    expect((await check(input, result.certificate)).accepted).toBe(true);
    for (const wrong of [[], [["holds[]", [0]]], [["holds[]", [2]]], [["dirty", [1]]]]) {
      expect((await check(input, watching(wrong))).accepted).toBe(false);
    }
  });
});
