/** A stored list of states: as it is, for other models, damaged, and as `verify` writes it now. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chunksOf, statesIn } from "../../../checker/certificates/chunks.js";
import { check, InputError } from "../../../index.js";
import { cli, ROOT, scratch } from "../../support/cli.js";
import { damaged, stringsIn } from "../../support/damage.js";

const read = (name) => readFileSync(join(ROOT, "test/fixtures/version-2", name), "utf8");
const source = { name: "states.m", text: read("states.m") };
const certificate = JSON.parse(read("states.json"));
const [claim] = certificate.claims;
const { countermodel } = claim;

const edited = (...edit) => ({ ...source, text: source.text.replace(...edit) });
const withList = (changes) => ({
  ...certificate,
  claims: [{ ...claim, countermodel: { ...countermodel, ...changes } }],
});
const listOf = (states) => ({ count: states.length, chunks: chunksOf([states], 1) });
const states = statesIn(countermodel.chunks[0], 1);
const twin = edited("isundefined(holder) ==>", "true ==>");

test("it is accepted, in any order", () => {
  for (const stored of [certificate, withList(listOf(states.toReversed()))]) {
    expect(check(source, stored)).toMatchObject({ accepted: true, verdict: "safe" });
  }
});

test("it needs each of its states", () => {
  for (const row of states.keys()) {
    const rest = states.filter((_, other) => other !== row);
    expect(check(source, withList(listOf(rest))).reason).toMatch("is not listed");
  }
});

test.each([
  ["grant leads to a state that is not listed", twin],
  ["a listed state breaks alone", edited("-> c = d", "-> c != d")],
  ["have 'requests{0}?' where the system has 'phase[Client_4]'", edited("N: 3", "N: 4")],
  ["'phase[Client_1]' has 4 values, and in the system 5", edited("inside }", "inside, gone }")],
])("another model is told that %s", (reason, model) => {
  expect(check(model, certificate).reason).toContain(reason);
});

test.each([
  ["it is damaged at chunk 0 of its states", { chunks: ["?"] }],
  ["it does not have the 6 states that it announces", { count: 6 }],
  ["it does not have the 8 states that it announces", { count: 8 }],
  ["states need more memory than --memory allows", { count: 2 ** 50 }],
  ["its states have 10 values, and the system's 11", { cells: countermodel.cells.slice(0, -1) }],
  ["it renames 'Phase', and the system has no such symmetry", { renamed: ["Phase"] }],
  ["not listed", { renamed: [] }],
])("damage shows as: %s", (reason, changes) => {
  expect(check(source, withList(changes))).toMatchObject({
    accepted: false,
    reason: expect.stringContaining(reason),
  });
});

test("no damage makes it fit a twin that is unsafe", () => {
  const { cells, ...rest } = countermodel;
  const changes = [...damaged(rest, [...stringsIn(rest), "__proto__", ""])];
  const accepted = changes.filter((changed) => {
    const claims = [{ ...claim, countermodel: changed && { cells, ...changed } }];
    try {
      return check(twin, { ...certificate, claims }).accepted;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
  expect(accepted).toEqual([]);
});

test("verify writes one that check accepts, and keeps the list out of the page", () => {
  const cwd = scratch({ "states.m": source.text });
  const flags = [
    "--engine",
    "prover",
    "--explain",
    "--certificate",
    "c.json",
    "--report",
    "r.html",
  ];
  const { stdout } = cli(["verify", "states.m", ...flags], { cwd });
  expect(stdout).toContain("an invariant of 7 states, up to symmetry");
  expect(stdout).toContain("the state is one of a list, up to symmetry");

  const written = JSON.parse(readFileSync(join(cwd, "c.json"), "utf8"));
  expect(written.version).toBe(2);
  expect(check(source, written).accepted).toBe(true);
  expect(readFileSync(join(cwd, "r.html"), "utf8")).not.toContain("chunks");
});
