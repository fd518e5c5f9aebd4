/** Every other route to a verdict on a random system gives the same one. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, cover, exportTheory, verify } from "../../index.js";
import { problemOf } from "../../jobs/problem.js";
import { printFcm } from "../../systems/fcm/print.js";
import { sourceOf } from "../../text/source.js";
import { anySystem, expectAgreement, expectSameVerdicts, read } from "../support/agreement.js";
import { diceOf } from "../support/dice.js";
import { find, prove, solveBriefly, subject } from "../support/engines.js";
import { explicitSearch } from "../support/explicit.js";
import { randomScm, randomSpec } from "../support/random-foreign.js";
import { randomSystem } from "../support/random-system.js";
import { runs } from "../support/runs.js";

test("the whole of verify, cover and check agrees with the twin, with the invariants minimised", async () => {
  const tally = {};
  await fc.assert(
    fc.asyncProperty(anySystem, async (twin) => {
      const [input, search] = [{ name: twin.name, text: twin.text }, explicitSearch(twin)];
      const [verified, covered] = [
        await verify(input, { timeout: 1, explain: true }),
        await cover(input, { timeout: 1 }),
      ];
      expectAgreement(
        twin,
        search,
        verified.properties.map((property) => [property.name, property]),
        tally,
      );
      expectAgreement(
        twin,
        search,
        covered.steps.map(({ step, verdict, trace }) => [
          `step ${step}`,
          { verdict: { covered: "unsafe", never: "safe" }[verdict] ?? verdict, trace },
        ]),
      );
      expectAgreement(
        twin,
        search,
        (verified.unused?.steps ?? []).map((step) => [`step ${step}`, { verdict: "safe" }]),
      );
      for (const { certificate } of [verified, covered]) {
        if (certificate) {
          expect(check(input, JSON.parse(JSON.stringify(certificate))).accepted).toBe(true);
        }
      }
    }),
    runs(8),
  );
  expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(0);
});

test("so does the paper's encoding, and solving an export in either syntax", () => {
  const tally = {};
  fc.assert(
    fc.property(
      anySystem,
      fc.constantFrom("prover9", "tptp"),
      fc.constantFrom("default", "paper"),
      (twin, format, encoding) => {
        const [translation, search] = [read(twin), explicitSearch(twin)];
        expectAgreement(twin, search, find(translation, 2, "paper"));
        const [property] = Object.keys(twin.properties);
        const solved = solveBriefly(
          problemOf(
            sourceOf(
              "export",
              exportTheory({ name: twin.name, text: twin.text }, { property, format, encoding }),
            ),
            {},
          ),
        );
        const results = new Map(
          solved ? [[property, { verdict: solved.kind === "proof" ? "unsafe" : "safe" }]] : [],
        );
        expectAgreement(twin, search, results, tally);
        expectSameVerdicts(results, prove(translation, 25));
      },
    ),
    runs(12),
  );
  expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(0);
});

test("show keeps the verdicts of a .spec or .scm file", () => {
  let compared = 0;
  fc.assert(
    fc.property(fc.oneof(randomSpec, randomScm), (twin) => {
      compared += expectSameVerdicts(
        prove(read(twin), 25),
        prove(subject(printFcm(read(twin).system)), 25),
      );
    }),
    runs(80),
  );
  expect(compared).toBeGreaterThan(80);
});

test("renaming, reordering and an unrelated process change no verdict", () => {
  const BYSTANDER = `channel aside: lossy bool
    process Bystander { states early, late var seen: nat = 0 go: early -> late { seen' = seen + 1, aside ! true } }`;
  const rename = (text) =>
    text.replace(
      /\b([a-fhkmnptxCPQ]|[cpqsw]\d|red|green|wire|watcher|bad\d)\b/g,
      (name) => `${{ red: "z", green: "a" }[name] ?? "é"}_${name}`,
    );
  let compared = 0;
  fc.assert(
    fc.property(randomSystem, fc.integer(), ({ text, parts }, seed) => {
      const changed = rename(["system other", ...diceOf(seed).shuffled(parts)].join("\n"));
      // No process is unrelated to deadlock.
      const whole = text.includes("deadlock") ? changed : `${changed}\n${BYSTANDER}`;
      compared += expectSameVerdicts(prove(subject(text), 25), prove(subject(whole), 25), rename);
    }),
    runs(80),
  );
  expect(compared).toBeGreaterThan(160);
});
