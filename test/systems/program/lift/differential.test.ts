/** Schemas and written-out systems of random models, against the interpreter. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Obstacle } from "../../../../systems/schema/schema.js";
import { InputError } from "../../../../text/diagnostic.js";
import {
  excessOfSchema,
  excessOfShown,
  excessOfWrittenOut,
  murphiOf,
} from "../../../support/lifted.js";
import { randomLoops } from "../../../support/random-loops.js";
import { randomMurphi } from "../../../support/random-murphi.js";
import { runs } from "../../../support/runs.js";

const WALK = 12;

/** Most models must get past `expectRight` without a refusal. */
function holdsOfMost(models, count, share, expectRight) {
  const options = runs(count);
  let judged = 0;
  const property = fc.property(models, ({ text }) => {
    try {
      expectRight(text);
      judged++;
    } catch (error) {
      const isTooLarge = error instanceof InputError && /too many cases/.test(error.message);
      if (!isTooLarge && !(error instanceof Obstacle)) throw error;
    }
  });
  fc.assert(property, options);
  expect(judged).toBeGreaterThan(share * options.numRuns);
}

function expectCovering(text) {
  const system = murphiOf(text, { N: "1.." });
  const isExact = system.family.schema().approximations.length === 0;
  for (const size of [1, 2, 3]) {
    // A step that changes only what the schema leaves out is taken for none.
    const excess = excessOfSchema(system, size, WALK).filter((what) => what !== "deadlock");
    if (isExact) expect(excess).toEqual([]);
  }
}

test("a schema has all that its program does, and more only where it says so", () => {
  holdsOfMost(randomMurphi(), 10, 0.5, expectCovering);
});

test("so has that of loops whose rounds meet", () => {
  holdsOfMost(randomLoops(), 30, 0.2, expectCovering);
});

test("a program is written out exactly, and shown as text that means the same", () => {
  holdsOfMost(randomMurphi(), 8, 0.5, (text) => {
    expect(excessOfWrittenOut(murphiOf(text), WALK)).toEqual([]);
    expect(excessOfShown(murphiOf(text), WALK)).toEqual([]);
  });
});
