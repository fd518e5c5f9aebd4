/** Other tools read what we export, and agree with our verdicts. */
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { exportTheory, verify } from "../../index.js";
import { CATALOGUE } from "../../systems/catalogue.js";
import { invariantObligations } from "../../translators/smtlib/obligations.js";
import { lacks } from "../support/cli.js";
import { prove, subject } from "../support/engines.js";
import { randomSystem } from "../support/random-system.js";
import { runs } from "../support/runs.js";

const run = (program, args, input) =>
  spawnSync(program, args, { input, encoding: "utf8", timeout: 60_000 }).stdout;

test.skipIf(lacks("eprover"))("E proves the TPTP export of an unsafe protocol", () => {
  expect(
    run("eprover", ["--auto", "--silent"], exportTheory("abp-any-ack", { format: "tptp" })),
  ).toContain("SZS status Theorem");
});

test.skipIf(lacks("cvc5"))("cvc5 finds a model of the TPTP export of a safe one", () => {
  expect(
    run("cvc5", ["--lang=tptp", "--finite-model-find"], exportTheory("mesi", { format: "tptp" })),
  ).toMatch(/SZS status (Counter)?Satisfiable/);
});

const answers = (smtlib) => [...new Set(run("z3", ["-in"], smtlib).trim().split("\n"))].sort();
const SAFE_CACHES = CATALOGUE.filter(
  ({ family, expected }) => family === "caches" && expected === "safe",
).map(({ name }) => name);
const CERTIFIED = [
  ...SAFE_CACHES.map((name) => [name, "prover"]),
  ["semaphore", "prover"],
  ["futurebus", "finder"],
  ["semaphore", "finder"],
  ["abp", "finder"],
  ["philosophers", "prover"],
];

test.skipIf(lacks("z3")).each(CERTIFIED)(
  "z3 confirms the certificate of %s by the %s, and refutes it once it is damaged",
  async (name, engine) => {
    const certificate = JSON.parse(JSON.stringify((await verify(name, { engine })).certificate));
    expect(answers(exportTheory(name, { format: "smtlib", certificate }))).toEqual(["unsat"]);
    const { cells, symbols } = certificate.claims[0].countermodel;
    (symbols?.[0].tuples ?? (cells.length > 1 ? cells : cells[0].excluded)).shift();
    expect(answers(exportTheory(name, { format: "smtlib", certificate }))).toEqual([
      "sat",
      "unsat",
    ]);
  },
);

test.skipIf(lacks("z3")).each([
  ["mesi", "sat", {}],
  ["illinois-silent-write", "unsat", {}],
  ["philosophers", "unsat", { N: 3 }],
])("z3 answers the Horn clauses of %s with %s", (name, expected, set) => {
  expect(answers(exportTheory(name, { format: "smtlib", set }))).toEqual([expected]);
});

test.skipIf(lacks("z3"))(
  "z3 confirms the prover's invariants of random systems, from their steps",
  () => {
    let confirmed = 0;
    fc.assert(
      fc.property(randomSystem, ({ text }) => {
        if (text.includes("channel")) return;
        const translation = subject(text);
        for (const { verdict, properties, countermodel } of new Set(
          prove(translation, 20).values(),
        )) {
          if (verdict !== "safe") continue;
          const obligations = invariantObligations(
            translation.system,
            translation.theory,
            properties,
            countermodel.invariant,
          );
          // Products of variables can keep z3 busy for good, so an unfinished run counts for
          // nothing.
          const { stdout, error } = spawnSync("z3", ["-in"], {
            input: obligations.join("\n"),
            encoding: "utf8",
            timeout: 3000,
          });
          expect(stdout).toMatch(/^((unsat|unknown)\n)*$/);
          confirmed += Number(!error && !stdout.includes("unknown"));
        }
      }),
      runs(80),
    );
    expect(confirmed).toBeGreaterThan(10);
  },
);
