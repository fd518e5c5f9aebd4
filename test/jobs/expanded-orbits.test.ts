import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { storedIndexed } from "../../checker/certificates/write-indexed.js";
import { exportTheory } from "../../index.js";
import { namesOf } from "../../logic/indexed/names.js";
import { searchInstances } from "../../prover/indexed/instances/search.js";
import { lacks } from "../support/cli.js";
import { translated } from "../support/faithful.js";
import { findingsOf } from "../support/random-indexed-theory.js";
import { QUORUM } from "../support/systems.js";

const BATON = `system baton
const N = 3
type Id = 1..N
var holder: Id = any
var held: bool = true
channel post[Id]: lossy Id
pass(to: Id): when held and to != holder { held' = false, post[to] ! holder }
catch(i: Id, from: Id): { post[i] ? from, holder' = i, held' = true }
never stray: held and exists(i: Id) not empty(post[i])`;

function certified(text, N) {
  const source = { name: "test.fcm", text };
  const { theory } = translated(text, { N }).translation;
  const { orbits } = findingsOf(searchInstances, theory).find(({ kind }) => kind === "orbits");
  const countermodel = storedIndexed({ kind: "orbits", orbits, names: namesOf(theory) });
  const certificate = {
    format: "countermodel-certificate",
    version: 2,
    system: { name: theory.name, set: { N }, lossy: false, variables: [], channels: [] },
    claims: [{ verdict: "safe", properties: [theory.goals[0].name], countermodel }],
  };
  const smtlib = (size = N) =>
    exportTheory(source, { format: "smtlib", set: { N: size }, certificate });
  return { countermodel, smtlib };
}

function answersTo(input) {
  const { stdout } = spawnSync("z3", ["-in"], { input, encoding: "utf8", timeout: 60_000 });
  return [...new Set(stdout.trim().split("\n"))].sort();
}

test.skipIf(lacks("z3")).each([
  ["a quorum", QUORUM],
  ["identities in lossy channels", BATON],
])("z3 confirms the orbits of %s, and refutes them with one less", (_, text) => {
  const { countermodel, smtlib } = certified(text, 3);
  expect(answersTo(smtlib())).toEqual(["unsat"]);
  expect(() => smtlib(4)).toThrow("its states are of another size");

  countermodel.cells.splice(-countermodel.cells.length / countermodel.count--);
  expect(answersTo(smtlib())).toEqual(["sat", "unsat"]);
});
