import fc from "fast-check";
import { expect, test } from "vitest";
import { check, verify } from "../../index.js";
import { isSubword } from "../../logic/reachability/automaton.js";
import { tuplesOver } from "../../logic/first-order/model.js";
import { accepted } from "../../report/invariant/automaton-words.js";
import { avoiding, oneOfLetters } from "../../report/invariant/contents.js";
import { arenaOf } from "../../jobs/arena.js";
import { explanationOf } from "../../report/invariant/explanation.js";
import { bundledSource } from "../support/bundled.js";
import { violates } from "../../systems/semantics.js";
import { find, subject } from "../support/engines.js";
import { runs } from "../support/runs.js";

const LETTERS = ["a", "b", "c"];
const oneOf = (letters) => oneOfLetters(letters, LETTERS);
const WORDS = [0, 1, 2, 3, 4, 5].flatMap((length) =>
  Array.from(tuplesOver(Array(length).fill(3)), (word) => [...word]),
);
const matching = (text) =>
  WORDS.filter((word) =>
    new RegExp(`^(${text.replaceAll(" ", "").replaceAll("_", ".")})$`).test(
      word.map((letter) => LETTERS[letter]).join(""),
    ),
  );

test("the expression for avoiding some words matches exactly the words that do", () => {
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.nat(2), { minLength: 1, maxLength: 3 }), { maxLength: 3 }),
      (words) => {
        expect(matching(avoiding(words, LETTERS))).toEqual(
          WORDS.filter((word) => !words.some((part) => isSubword(part, word))),
        );
      },
    ),
    runs(100),
  );
});

test("the expression for an automaton matches exactly its words", () => {
  const table = fc.array(fc.nat(3), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(table, table, table, fc.subarray([1, 2, 3]), (a, b, c, others) => {
      const accepting = [a[0], ...others];
      expect(matching(accepted(new Map([a, b, c].entries()), 0, accepting, oneOf))).toEqual(
        WORDS.filter((word) =>
          accepting.includes(word.reduce((state, letter) => [a, b, c][letter][state], 0)),
        ),
      );
    }),
    runs(100),
  );
});

test.each(["abp", "mesi", "illinois", "futurebus"])(
  "%s has an invariant of at most 25 lines, which is its certificate",
  async (name) => {
    const { invariants, certificate } = await verify(name, { explain: true });
    expect(invariants).toMatchObject([{ summarised: false }]);
    expect(invariants[0].lines.length).toBeLessThanOrEqual(25);
    const [
      {
        countermodel: { cells },
      },
    ] = certificate.claims;
    expect(invariants[0].table?.rows.length ?? invariants[0].facts.length).toBe(
      name === "abp" ? cells.length : cells[0].excluded.length,
    );
    expect(check(name, JSON.parse(JSON.stringify(certificate))).accepted).toBe(true);
  },
);

test("facts are merged into sums", async () => {
  expect((await verify("illinois", { explain: true })).invariants[0].facts).toEqual([
    "exclusive + dirty <= 1",
    "shared >= 1 implies exclusive + dirty == 0",
  ]);
  expect((await verify("semaphore", { explain: true, set: { K: 7 } })).invariants[0].facts).toEqual(
    ["permits + working <= 7"],
  );
});

test("a long invariant is summarised, and says so", async () => {
  const [{ lines, summarised, table }] = (await verify("sliding-window", { explain: true }))
    .invariants;
  expect([summarised, lines.length <= 25, table.rows.length]).toEqual([true, true, 40]);
  expect(lines.join(" ")).toContain("summarised");
});

test.each(["futurebus", "pacemaker", "philosophers"])(
  "the facts of %s, read back, hold of exactly the states that its certificate holds",
  async (name) => {
    const {
      invariants: [{ facts, properties }],
      certificate,
    } = await verify(name, { explain: true });
    const shown = facts
      .map((fact) => `(${fact.replace(/^(.*) implies (.*)$/, "not ($1) or ($2)")})`)
      .join(" and ");
    const { system } = subject(`${bundledSource(name).text}\nnever shown: ${shown}`);
    const [{ excluded }] = certificate.claims.find((claim) =>
      claim.properties?.includes(properties[0]),
    ).countermodel.cells;
    const state = fc.tuple(
      ...system.variables.map(({ type }) =>
        fc.oneof(
          { arbitrary: fc.constant(0), weight: 3 },
          fc.nat(Math.min(type.high, name === "pacemaker" ? 9 : 2)),
        ),
      ),
    );
    const seen = new Set();
    fc.assert(
      fc.property(state, (values) => {
        const isInside = !excluded.some(
          ({ bounds = [], inequalities = [] }) =>
            bounds.every(
              ([slot, low, high = Infinity]) => low <= values[slot] && values[slot] <= high,
            ) &&
            inequalities.every(
              ({ terms, constant }) =>
                terms.reduce((total, [slot, weight]) => total + weight * values[slot], constant) >=
                0,
            ),
        );
        seen.add(isInside);
        expect(violates(system, system.properties.at(-1), { values, queues: [] })).toBe(isInside);
      }),
      runs(1000),
    );
    expect(seen.size).toBe(2);
  },
);

test.each([
  ["var n: nat = 0 up: { n' = n + 2 } down: { n' = n - 2 } never odd: n == 1", [["0,2,.."]]],
  [
    "channel c: perfect { a, b } put: { c ! a, c ! b } get: { c ? a, c ? b } never odd: matches(c, (_ _)* _)",
    [["(_ _)*"]],
  ],
])("a finite model is stated as the numbers and words that it holds: %s", (text, rows) => {
  const translation = subject(`system t ${text}`);
  const { table } = explanationOf({ theories: arenaOf(translation) }, find(translation).get("odd"));
  expect(table.rows.map(({ values }) => values)).toEqual(rows);
});
