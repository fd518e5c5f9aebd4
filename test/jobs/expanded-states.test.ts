import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chunksOf } from "../../checker/certificates/chunks.js";
import { check, exportTheory } from "../../index.js";
import { lacks, ROOT } from "../support/cli.js";

const source = {
  name: "lock.fcm",
  text: `system lock
const N = 3
type Id = 1..N
var level[Id]: 4..5 = 4
enter(i: Id): when forall(j: Id) level[j] == 4 { level[i]' = 5 }
leave(i: Id): when level[i] == 5 { level[i]' = 4 }
never both: exists(i: Id) exists(j: Id) i != j and level[i] == 5 and level[j] == 5`,
};

/** A state has a bit for each level. */
function certificateOf(...states) {
  const countermodel = {
    kind: "states",
    cells: [1, 2, 3].map((id) => [`level[${id}]`, 2]),
    renamed: ["Id"],
    count: states.length,
    chunks: chunksOf([Uint32Array.from(states)], 1),
  };
  return {
    format: "countermodel-certificate",
    version: 2,
    system: { name: "lock", set: {}, lossy: false, variables: [], channels: [] },
    claims: [{ verdict: "safe", properties: ["both"], countermodel }],
  };
}

function answersTo(certificate) {
  const input = exportTheory(source, { format: "smtlib", certificate });
  const { stdout } = spawnSync("z3", ["-in"], { input, encoding: "utf8", timeout: 60_000 });
  return [...new Set(stdout.trim().split("\n"))].sort();
}

test.skipIf(lacks("z3")).each([
  [[0b000, 0b010], true],
  [[0b000], false],
  [[0b000, 0b010, 0b110], false],
])("z3 and the checker agree on the list %j", (states, isRight) => {
  expect(check(source, certificateOf(...states)).accepted).toBe(isRight);
  expect(answersTo(certificateOf(...states))).toEqual(isRight ? ["unsat"] : ["sat", "unsat"]);
});

test("a list that is not the system's is refused", () => {
  const smtlib = (certificate, set) => () =>
    exportTheory(source, { format: "smtlib", certificate, set });
  expect(smtlib(certificateOf(0, 1), { N: 4 })).toThrow(
    "its states have 3 values, and the system's 4",
  );
  expect(smtlib(certificateOf(0, 8))).toThrow("a listed state has a value out of range");
});

test("so is that of a Murphi model", () => {
  const read = (name) => readFileSync(join(ROOT, "test/fixtures/version-2", name), "utf8");
  const model = { name: "states.m", text: read("states.m") };
  const certificate = JSON.parse(read("states.json"));
  expect(() => exportTheory(model, { format: "smtlib", certificate })).toThrow(
    "cannot be written in SMT-LIB",
  );
});
