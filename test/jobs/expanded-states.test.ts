import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { chunksOf } from "../../checker/certificates/chunks.js";
import { check, exportTheory, verify } from "../../index.js";
import { lacks } from "../support/cli.js";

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

function answersTo(certificate, system = source) {
  const input = exportTheory(system, { format: "smtlib", certificate });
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

const MODEL = `type Id: scalarset(3); var held: array [Id] of boolean;
  startstate for i: Id do held[i] := false end end;
  ruleset i: Id do
    rule "take" forall j: Id do !held[j] end ==> held[i] := true end;
    rule "give" held[i] ==> held[i] := false end;
  end;
  invariant "one" forall i: Id; j: Id do held[i] & held[j] -> i = j end;`;

test.skipIf(lacks("z3"))("z3 confirms the list of a Murphi model, and of no other", async () => {
  const model = { name: "lock.m", text: MODEL };
  const certificate = JSON.parse(JSON.stringify((await verify(model)).certificate));
  expect(certificate.claims[0].countermodel.kind).toBe("states");
  expect(answersTo(certificate, model)).toEqual(["unsat"]);

  const eager = { ...model, text: MODEL.replace("forall j: Id do !held[j] end", "true") };
  expect(answersTo(certificate, eager)).toEqual(["sat", "unsat"]);
});

test("a list with multisets is refused", async () => {
  const text = `var net: multiset [2] of boolean; startstate undefine net end;
    rule "send" multisetcount(m: net, true) < 2 ==> multisetadd(true, net) end;`;
  const model = { name: "net.m", text };
  const certificate = JSON.parse(JSON.stringify((await verify(model)).certificate));
  expect(() => exportTheory(model, { format: "smtlib", certificate })).toThrow("with multisets");
});
