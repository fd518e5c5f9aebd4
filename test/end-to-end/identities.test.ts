/** Verdicts for every size, against naive search on a twin that shares no code with the product. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { expectIdentitiesAgree } from "../support/identities-agreement.js";
import { randomIdentities, randomMailers } from "../support/random-identities.js";
import { runs } from "../support/runs.js";

test.each([
  ["identities", randomIdentities, 17],
  ["identities in unordered channels and ones with a capacity", randomMailers, 5],
])(
  "verdicts on random systems with %s agree with their twins at sizes 1 to 4",
  async (_, systems, count) => {
    const options = runs(count);
    const tally = { safe: 0, unsafe: 0, unknown: 0 };
    await fc.assert(
      fc.asyncProperty(systems, async (system) => {
        const { name, text, set } = system;
        const result = await verify({ name, text }, { set, timeout: 2 });
        expectIdentitiesAgree(system, result, 400, tally);
      }),
      options,
    );
    expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(options.numRuns / 3);
  },
);
