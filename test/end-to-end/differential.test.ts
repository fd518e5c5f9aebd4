/** Both engines, against naive search on a twin that shares no code with the product. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkClaim } from "../../checker/verdict.js";
import { isCompact } from "../../logic/reachability/theory.js";
import { withDeadlock } from "../../systems/system.js";
import { withStepGoals } from "../../translators/probes.js";
import { translate } from "../../translators/translate.js";
import { expectAgreement, expectSameVerdicts, read } from "../support/agreement.js";
import { NO_WORK, refineDeadlock } from "../support/deadlock.js";
import { find, prove } from "../support/engines.js";
import { explicitSearch } from "../support/explicit.js";
import { randomScm, randomSpec } from "../support/random-foreign.js";
import { randomNetwork, randomSystem } from "../support/random-system.js";
import { runs } from "../support/runs.js";

test.each([
  [".fcm", randomSystem, 70],
  [".fcm (with records, unordered channels and capacities)", randomNetwork, 30],
  [".spec", randomSpec, 100],
  [".scm", randomScm, 50],
])(
  "both engines agree with the twins of random %s files, on properties and on steps",
  (_, arbitrary, count) => {
    const [proved, found] = [{}, {}];
    let goals = 0;
    fc.assert(
      fc.property(arbitrary, (twin) => {
        const [translation, search] = [read(twin), explicitSearch(twin)];
        const [byProver, byFinder] = [prove(translation, 25), find(translation, 2)];
        goals += translation.theory.goals.length;
        expectAgreement(twin, search, byProver, proved);
        expectAgreement(twin, search, byFinder, found);
        expectSameVerdicts(byProver, byFinder);
        expectAgreement(twin, search, prove(withStepGoals(translation), 25));
      }),
      runs(count),
    );
    expect(Math.min(proved.safe, proved.unsafe, found.safe)).toBeGreaterThan(goals / 10);
    expect(proved.safe + proved.unsafe).toBeGreaterThan(0.9 * goals);
  },
);

test.each([
  [".fcm", randomSystem, 50],
  [".fcm (with records, unordered channels and capacities)", randomNetwork, 30],
  [".spec", randomSpec, 100],
  [".scm", randomScm, 60],
])(
  "the compact form of deadlock agrees with the twins of random %s files",
  (_, arbitrary, count) => {
    let goals = 0;
    const proved = {};
    const refined = {};
    fc.assert(
      fc.property(arbitrary, (plain) => {
        const isStuck = (state) =>
          plain.lossy.every((channel) => state[channel].length === 0) &&
          plain.moves(state).length === 0;
        const twin = { ...plain, properties: { ...plain.properties, deadlock: isStuck } };
        const search = explicitSearch(twin);
        const compact = translate(withDeadlock(read(twin).system), NO_WORK);
        const results = prove(compact, 25);
        expectAgreement(twin, search, results);
        expectAgreement(twin, search, refineDeadlock(compact, 6000), refined);

        // The checker must not let the invariant of one property pass for another that is violated.
        const { system, theory } = compact;
        const names = theory.goals.filter(isCompact).map(({ name }) => name);
        goals += names.length;
        const violated = names.filter((name) => search.lengths.has(name));
        for (const [name, { verdict, countermodel }] of results) {
          if (names.includes(name)) proved[verdict] = (proved[verdict] ?? 0) + 1;
          for (const other of countermodel ? violated : []) {
            const claim = { verdict: "safe", properties: [other], countermodel };
            expect(checkClaim(system, theory, claim).verdict).not.toBe("safe");
          }
        }
      }),
      runs(count),
    );
    expect(Math.min(proved.safe, proved.unsafe)).toBeGreaterThan(count / 20);
    expect(proved.safe + proved.unsafe).toBeGreaterThan(0.7 * goals);
    expect(refined.safe + refined.unsafe).toBeGreaterThan(count / 10);
  },
);
