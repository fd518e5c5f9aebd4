import fc from "fast-check";
import { expect, test } from "vitest";
import { show } from "../../../jobs/show.js";
import { readCub } from "../../../systems/cub/read.js";
import { readFcm } from "../../../systems/fcm/read.js";
import { isInitial, violates } from "../../../systems/semantics.js";
import { describeState } from "../../../systems/trace.js";
import { keyOf, movesOf, randomState } from "../../support/behaviour.js";
import { generated } from "../../support/dice.js";
import { makeCub } from "../../support/random-cub.js";
import { runs } from "../../support/runs.js";
import { expectSameSystems } from "../../support/same-systems.js";

const files = generated((dice) => ({ ...makeCub(dice), dice, size: 1 + dice.below(3) }));

test("a random file has the steps, the initial states and the bad states of its twin", () => {
  let moves = 0;
  fc.assert(
    fc.property(files, (twin) => {
      const system = readCub(twin).system.family.instance([twin.size]);
      for (let tries = 0; tries < 3; tries++) {
        const state = randomState(twin.dice, system);
        const at = {
          state: describeState(system, state),
          processes: [1, 2, 3].slice(0, twin.size),
        };
        const ours = movesOf(system, state).map((move) =>
          keyOf([move.step, ...Object.values(move.arguments ?? {})], move.state),
        );
        expect(new Set(ours)).toEqual(new Set(twin.moves(at).map((m) => keyOf(m.step, m.state))));
        expect(isInitial(system, state)).toBe(twin.isInitial(at));
        expect(violates(system, system.properties[0], state)).toBe(twin.isBad(at));
        moves += ours.length;
      }
    }),
    runs(80),
  );
  expect(moves).toBeGreaterThan(200);
});

test("what show prints reads back to the same system, and fits in 100 columns", () => {
  const tally = {};
  fc.assert(
    fc.property(files, (twin) => {
      const { text } = show(twin, {});
      const set = { N: twin.size };
      const [ours, theirs] = [readCub(twin, set), readFcm({ name: "t.fcm", text }, set)];
      expectSameSystems(ours.system, theirs.system, twin.dice, 2, tally);
      expect(text).not.toMatch(/.{101}/);
    }),
    runs(30),
  );
  expect(tally.taken).toBeGreaterThan(50);
});
