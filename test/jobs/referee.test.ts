import { expect, test } from "vitest";
import { nodeHost } from "../../host/node/host.js";
import { arenaOf } from "../../jobs/arena.js";
import { contextOf } from "../../jobs/context.js";
import { RejectedAnswer } from "../../jobs/stages/checking.js";
import { SystemReferee } from "../../jobs/stages/referee.js";
import { readSystem } from "../../jobs/subject.js";
import { Theories } from "../../jobs/theories.js";
import { searchInstances } from "../../prover/indexed/instances/search.js";
import { sourceOf } from "../../text/source.js";
import { subject } from "../support/engines.js";
import { findingsOf } from "../support/random-indexed-theory.js";

const translation = subject("system t var x: 0..1 = 0 up: { x' = 1 } never high: x == 1");

test.each([
  [
    "countermodel",
    {
      kind: "countermodel",
      goals: [0],
      countermodel: {
        kind: "invariant",
        invariant: { tracking: "all", cells: [{ values: [0], excluded: [] }] },
      },
    },
  ],
  [
    "derivation",
    {
      kind: "derivation",
      shortest: true,
      derivation: { goal: 0, badCase: 0, rules: [], facts: [{ values: [1], words: [] }] },
    },
  ],
])("a wrong %s from an engine is a fault, and leaves no verdict", (_, answer) => {
  const referee = new SystemReferee(arenaOf(translation), [0], contextOf(nodeHost, {}).budget);
  expect(() => referee.judge(answer, "prover")).toThrow(RejectedAnswer);
  expect(referee.decisions.size).toBe(0);
});

test("a family's trace of a small instance waits for the ordinary searches to show it shortest", () => {
  const text = `system t const N = 3 var on[1..N]: bool = false
    set(i: 1..N): { on[i]' = true } never lit: exists(i: 1..N) on[i]`;
  const source = sourceOf("t.fcm", text);
  const patienceAt = (N) => {
    const { budget } = contextOf(nodeHost, { timeout: 200 });
    const theories = new Theories(source, readSystem(source, { set: { N } }), "properties");
    if (N === 3) theories.flat([N]);
    const [found] = findingsOf(searchInstances, theories.indexed().theory);
    const referee = new SystemReferee(theories, [0], budget);
    referee.judge({ ...found, final: true }, "finder");
    expect(referee.decisions.get(0).verdict.verdict).toBe("unsafe");
    return referee.patience();
  };
  expect(patienceAt(3)).toBeGreaterThan(0);
  expect(patienceAt(8)).toBe(0);
});
