/** `verify`, `cover` and `check` on random Murphi models, against naive search. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, cover, verify } from "../../index.js";
import { readMurphi } from "../../systems/murphi/read.js";
import { searchProgram } from "../support/program-search.js";
import { randomMurphi } from "../support/random-murphi.js";
import { runs } from "../support/runs.js";

const systemOf = ({ name, text }, set) => readMurphi({ name, text }, set).system;

/** As the naive search counts: with the start. */
const lengthOf = ({ start, steps }) => steps.length + (start ? 1 : 0);

function expectAgreement({ lengths, complete }, { name, verdict, trace }, tally) {
  tally[verdict] = (tally[verdict] ?? 0) + 1;
  if (verdict === "unknown") return;
  if (complete || lengths.has(name)) {
    expect(verdict, name).toBe(lengths.has(name) ? "unsafe" : "safe");
  }
  if (trace?.shortest && lengths.has(name)) expect(lengthOf(trace), name).toBe(lengths.get(name));
}

function expectAccepted(input, { certificate }, options) {
  if (!certificate) return;
  const { accepted, reason } = check(input, JSON.parse(JSON.stringify(certificate)), options);
  expect(accepted, reason).toBe(true);
}

test("at one size, on invariants, errors, deadlock and rules", async () => {
  const tally = {};
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(randomMurphi(), randomMurphi({ unruly: true })),
      async ({ name, text }) => {
        const input = { name, text };
        const search = searchProgram(systemOf(input), { most: 300 });
        fc.pre(search.complete);

        for (const options of [{}, { property: "deadlock" }]) {
          const verified = await verify(input, { timeout: 20, ...options });
          for (const property of verified.properties) expectAgreement(search, property, tally);
          for (const step of verified.unused?.steps ?? []) {
            expect(search.lengths.has(`step ${step}`), step).toBe(false);
          }
          expectAccepted(input, verified, options);
        }

        const covered = await cover(input, { timeout: 20 });
        for (const { step, verdict, trace } of covered.steps) {
          const outcome = { covered: "unsafe", never: "safe" }[verdict] ?? verdict;
          expectAgreement(search, { name: `step ${step}`, verdict: outcome, trace }, tally);
        }
        expectAccepted(input, covered);
      },
    ),
    runs(4),
  );
  expect(Object.keys(tally).sort()).toEqual(["safe", "unsafe"]);
});

test("over several sizes, against each of them", async () => {
  const tally = {};
  await fc.assert(
    fc.asyncProperty(randomMurphi({ liftable: true }), async ({ name, text }) => {
      const [input, options] = [{ name, text }, { set: { N: "1..3" } }];
      const searches = [1, 2, 3].map((N) => searchProgram(systemOf(input, { N }), { most: 200 }));
      fc.pre(searches.every(({ complete }) => complete));

      const verified = await verify(input, { timeout: 20, ...options });
      for (const property of verified.properties) {
        const { trace } = property;
        const concerned = trace ? [searches[trace.sizes.N - 1]] : searches;
        for (const search of concerned) expectAgreement(search, property, tally);
      }
      expectAccepted(input, verified, options);
    }),
    runs(3),
  );
  expect(Object.keys(tally).sort()).toEqual(["safe", "unsafe"]);
});
