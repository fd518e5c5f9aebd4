import fc from "fast-check";
import { expect, test } from "vitest";
import { find, prove, subject } from "./support/engines.js";
import { explicitSearch } from "./support/explicit.js";
import { randomSystem } from "./support/random-system.js";
import { runs } from "./support/runs.js";

test("both engines agree with explicit search on random systems", () => {
  const tally = { safe: 0, unsafe: 0, unknown: 0, models: 0 };
  fc.assert(fc.property(randomSystem, (text) => {
    const translation = subject(text);
    const { lengths, complete } = explicitSearch(translation.system);
    const [proved, found] = [prove(translation, 40), find(translation, 3)];
    for (const { name } of translation.theory.goals) {
      const result = proved.get(name);
      tally[result?.verdict ?? "unknown"]++;
      tally.models += Number(found.has(name));
      if (lengths.has(name)) expect(result?.verdict ?? "unsafe", name).toBe("unsafe");
      if (complete && result) expect(result.verdict, name).toBe(lengths.has(name) ? "unsafe" : "safe");
      if (result?.shortest) expect(result.trace.steps.length, name).toBeLessThanOrEqual(lengths.get(name) ?? Infinity);
      if (found.has(name)) expect([lengths.has(name), result?.verdict === "unsafe"], name).toEqual([false, false]);
    }
  }), runs(100));
  expect(Math.min(tally.safe, tally.unsafe, tally.models)).toBeGreaterThan(10 * tally.unknown);
});
