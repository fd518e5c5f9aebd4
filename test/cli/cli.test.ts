import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cacheOf, compiled } from "../../host/node/code-cache.js";
import { cli, ROOT, scratch } from "../support/cli.js";
import { UNDECIDED } from "../support/systems.js";

test.each([
  [["verify", "missing.fcm"], "missing.fcm: error: cannot read it: no such file"],
  [["verify", "futurbus"], "did you mean 'futurebus'?"],
  [["verify", "."], "it is a folder"],
  [["verify", "empty.fcm"], "empty.fcm:1:1: error: the file is empty"],
  [
    ["verify", "syntax.fcm"],
    "syntax.fcm:2:7: error: expected '[', ',' or ':', found 'nat'\n  2 | var x nat\n    |       ^",
  ],
  [["verify", "type.fcm"], "type.fcm:1:19: error: expected a bool, found a number"],
  [["verify", "abp", "--fast"], "unknown option '--fast'"],
  [
    ["verify", "abp", "--property", "exactly_one"],
    "unknown property 'exactly_one'; did you mean 'exactly_once'?",
  ],
  [["verify", "semaphore", "--set", "K"], "Write NAME=VALUE"],
  [["verify", "semaphore", "--set", "K=many"], "cannot set 'K' to 'many': expected a whole number"],
  [["verify", "semaphore", "--set", "J=1"], "cannot set 'J'"],
  [["verify", "philosophers", "--set", "N=0"], "the range 0..-1 is empty"],
  [["verify", "abp", "--timeout", "soon"], "number of seconds"],
  [["verify", "abp", "--memory", "1"], "at least 64 megabytes"],
  [["verify", "abp", "--engine", "best"], "Allowed choices"],
  [["verify", "abp", "--certificate", "no/such/folder.json"], "cannot write it"],
  [["verify", "type.fcm", "--certificate", "type.fcm"], "it is the input"],
  [["check", "abp", "syntax.fcm"], "syntax.fcm:1:1: error: this is not JSON"],
  [["verify"], "missing required argument"],
  [["prove", "abp"], "unknown command"],
  [[], "Usage:"],
])("%j is bad input", (args, message) => {
  const cwd = scratch({
    "empty.fcm": "",
    "syntax.fcm": "system t\nvar x nat",
    "type.fcm": "system t never n: 1",
  });
  const { status, stdout, stderr } = cli(args, { cwd });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([status, stdout]).toEqual([2, ""]);
});

test("the exit status gives the verdict, and unsafe outranks unknown", () => {
  const cwd = scratch({ "hard.fcm": UNDECIDED, "both.fcm": `${UNDECIDED} never easy: x >= 1` });
  const statusOf = (...args) => cli(["verify", ...args], { cwd }).status;
  expect([
    statusOf("abp"),
    statusOf("abp-any-ack"),
    statusOf("hard.fcm", "--timeout", "1"),
    statusOf("both.fcm", "--timeout", "3"),
  ]).toEqual([0, 1, 3, 1]);
});

test("unknown says what was tried and what to try next", () => {
  expect(cli(["verify", "-", "--timeout", "2"], { input: UNDECIDED }).stdout).toMatch(
    /unknown \(no answer in 2 s\)\n {2}tried: finder: .*\n +prover: .*\n {2}next: +allow more time/,
  );
});

test("--json prints one object, with the trace", () => {
  expect(
    JSON.parse(
      cli(["verify", "illinois-silent-write", "--property", "stale_reader", "--json"]).stdout,
    ),
  ).toMatchObject({
    version: 1,
    verdict: "unsafe",
    properties: [
      {
        name: "stale_reader",
        verdict: "unsafe",
        engine: "prover",
        seconds: expect.any(Number),
        trace: {
          shortest: true,
          copies: { Cache: 2 },
          initial: { "Cache.invalid": 2 },
          steps: [
            {},
            {},
            { step: "Cache.write_shared", state: { "Cache.dirty": 1, "Cache.shared": 1 } },
          ],
        },
      },
    ],
  });
});

test("a trace shows what was lost, and what left its type", () => {
  const { stdout } = cli(["verify", "-"], {
    input:
      "system t channel c: lossy 0..1 var x: 0..0 = 0 put: { c ! 0, c ! 1 } get: { c ? 1, x' = 1 }",
  });
  expect(stdout).toMatch(/-X +put: c ! 0 \(lost\)\n.*-> +c ! 1; c = \[1\]/);
  expect(stdout).toContain("out of range: x would be 1, outside 0..0");
});

test("check accepts a written certificate with status 0, and rejects another system's with 1", () => {
  const cwd = scratch();
  cli(["verify", "abp", "--certificate", "abp.json"], { cwd });
  expect(readdirSync(cwd)).toEqual(["abp.json"]);
  expect(
    ["abp", "abp-any-ack"].map((name) => cli(["check", name, "abp.json"], { cwd }).status),
  ).toEqual([0, 1]);
});

function installedCopy() {
  const copy = scratch();
  for (const part of ["dist", "systems/protocols"]) {
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  }
  return copy;
}

test("an engine's wrong answer is status 4, and no verdict", () => {
  const copy = installedCopy();
  const lie = {
    kind: "countermodel",
    goals: [0],
    countermodel: { kind: "invariant", invariant: { tracking: "none", cells: [] } },
  };
  writeFileSync(
    join(copy, "dist/worker.cjs"),
    `const { parentPort } = require("node:worker_threads");
    parentPort.on("message", ({ id }) => parentPort.postMessage({ id, message: ${JSON.stringify(lie)} }));`,
  );
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(copy, "dist/cli.cjs"), "verify", "abp-any-ack"],
    { encoding: "utf8" },
  );
  expect([status, stdout]).toEqual([4, ""]);
  expect(stderr).toContain("the checker rejected");
});

test("the build's bytecode is accepted, and the command works with a torn copy of it or none", () => {
  const bundles = ["dist/commands.cjs", "dist/engines.cjs", "dist/families.cjs"];
  for (const bundle of bundles) expect(compiled(join(ROOT, bundle)).cachedDataRejected).toBe(false);
  const copy = installedCopy();
  for (const spoil of [(cache) => truncateSync(cache, 1000), rmSync]) {
    for (const bundle of bundles) spoil(cacheOf(join(copy, bundle)));
    expect(
      spawnSync(process.execPath, [join(copy, "dist/cli.cjs"), "verify", "mesi"], {
        encoding: "utf8",
      }),
    ).toMatchObject({ status: 0, stdout: expect.stringContaining("mesi: safe"), stderr: "" });
  }
});

test("a user's text cannot act on the terminal", () => {
  const cwd = scratch({
    "a\x1b[2J.fcm": "system t // \x1b[31m\nnever n: \x1b[0m",
    "b.fcm": "system t // \x1b[31m\n",
  });
  const outputs = [
    cli(["verify", "a\x1b[2J.fcm"], { cwd }).stderr,
    cli(["show", "b.fcm"], { cwd }).stdout,
    cli(["verify", "abp", "--\x1b[2J"]).stderr,
  ];
  for (const output of outputs) {
    expect([output.includes("\\x1b["), output.includes("\x1b")]).toEqual([true, false]);
  }
});
