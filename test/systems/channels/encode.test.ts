/** A system whose channels are kept in variables does just what it was declared to do. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { withPlainChannels } from "../../../systems/channels/encode.js";
import { talliesOf } from "../../../systems/channels/tallies.js";
import { evaluate } from "../../../systems/evaluate.js";
import { violates } from "../../../systems/semantics.js";
import { mayTranslateFlat } from "../../../translators/finite/flat/translate.js";
import { diceOf, product } from "../../support/dice.js";
import { randomTraffic } from "../../support/random-traffic.js";
import { runs } from "../../support/runs.js";
import { afterLosses, isShort, outcomesOf, withAllLosses } from "../../support/traffic.js";
import { reading } from "../diagnostics.js";

test("along random runs, the steps, faults and violations are the same", () => {
  const met = { taken: 0, faulty: 0, bad: 0 };
  const holds = ({ text }, seed) => {
    const { pick } = diceOf(seed);
    const declared = reading(text, { N: 2 }).system;
    const system = withPlainChannels(declared);
    fc.pre(system !== declared);
    const { declaredState, encodedState } = system.encoding;
    const verdicts = (of, state) => of.properties.map((each) => !!violates(of, each, state));

    let next = [{ values: [pick([0, 1]), pick([1, 2]), 0], queues: [[], [], []] }];
    for (let left = 8; left > 0 && next.length > 0; left--) {
      const state = pick(next);
      expect(declaredState(encodedState(state))).toEqual(state);
      const wanted = outcomesOf(declared, state);
      const found = outcomesOf(system, encodedState(state));
      const moves = found.taken.map(([name, after]) => [name, declaredState(after)]);
      const where = JSON.stringify(state);
      expect(found.faulty, where).toEqual(wanted.faulty);
      expect(withAllLosses(declared, moves).join(), where).toBe(
        withAllLosses(declared, wanted.taken).join(),
      );
      for (const [, after] of found.taken) {
        expect(encodedState(declaredState(after)).values.join()).toBe(after.values.join());
      }
      expect(verdicts(system, encodedState(state)), where).toEqual(verdicts(declared, state));

      met.taken += moves.length;
      met.faulty += found.faulty.length;
      met.bad += Number(verdicts(declared, state)[0]);
      next = wanted.taken.flatMap(([, after]) => afterLosses(declared, after)).filter(isShort);
    }
  };
  fc.assert(fc.property(randomTraffic, fc.integer(), holds), runs(25));
  expect(Math.min(met.taken, met.faulty, met.bad)).toBeGreaterThan(5);
});

test("a pattern that is taken to count messages holds of just those contents, in any order", () => {
  const words = [0, 1, 2, 3, 4].flatMap((length) => product(Array(length).fill([0, 1, 2])));
  const classes = [[0], [1], [0, 1], [0, 1, 2]].map((ranks) => ({ kind: "messages", ranks }));
  const { pattern: arbitrary } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...classes),
      tie("pattern").map((part) => ({ kind: "repeat", part })),
      fc.record({
        kind: fc.constantFrom("sequence", "sequence", "choice"),
        parts: fc.array(tie("pattern"), { maxLength: 3 }),
      }),
    ),
  }));
  let counting = 0;
  const holds = (pattern) => {
    const choices = talliesOf(pattern, 3);
    if (!choices) return true;
    counting++;
    return words.every((word) => {
      const isMet = ({ ranks, least, most }) => {
        const { length } = word.filter((rank) => ranks.includes(rank));
        return least <= length && length <= most;
      };
      const state = { values: [], queues: [word] };
      const matches = evaluate({ kind: "matches", channel: 0, pattern }, { state }) === 1;
      return matches === choices.some((tallies) => tallies.every(isMet));
    });
  };
  fc.assert(fc.property(arbitrary, holds), runs(300));
  expect(counting).toBeGreaterThan(100);
});

test("a system whose channels all have capacities is finite", () => {
  const { system } = reading(`system t
    channel a: lossy bool capacity 2  channel b[0..1]: unordered bool capacity 3
    go(m: bool): { a ? m, b[0] ! m }`);
  expect(mayTranslateFlat(withPlainChannels(system))).toBe(true);
});
