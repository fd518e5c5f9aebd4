import { expect, test } from "vitest";
import { nodeHost } from "../../host/node/host.js";
import { arenaOf } from "../../jobs/arena.js";
import { contextOf } from "../../jobs/context.js";
import { RejectedAnswer } from "../../jobs/stages/checking.js";
import { SystemReferee } from "../../jobs/stages/referee.js";
import { subject } from "../support/engines.js";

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
