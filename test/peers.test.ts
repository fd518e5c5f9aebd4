/** Other tools read what we export, and agree with our verdicts. */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { exportTheory } from "../index.js";
import { lacks } from "./support/cli.js";

const run = (program, args, input) => spawnSync(program, args, { input, encoding: "utf8", timeout: 60_000 }).stdout;

test.skipIf(lacks("eprover"))("E proves the TPTP export of an unsafe protocol", () => {
  expect(run("eprover", ["--auto", "--silent"], exportTheory("abp-any-ack", { format: "tptp" }))).toContain("SZS status Theorem");
});

test.skipIf(lacks("cvc5"))("cvc5 finds a model of the TPTP export of a safe one", () => {
  expect(run("cvc5", ["--lang=tptp", "--finite-model-find"], exportTheory("mesi", { format: "tptp" }))).toMatch(/SZS status (Counter)?Satisfiable/);
});
