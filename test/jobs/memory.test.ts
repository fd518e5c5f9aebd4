/** The memory bounds the whole run, and running out of it is "unknown" at every stage. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { nodeHost } from "../../host/node/host.js";
import { verify } from "../../index.js";
import { contextOf } from "../../jobs/context.js";
import { runJob } from "../../jobs/run.js";
import { cli, scratch } from "../support/cli.js";
import { childrenOf, HAS_PROC, isRunning, start, until } from "../support/processes.js";
import { UNDECIDED } from "../support/systems.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** One line, whose translation takes some hundreds of megabytes. */
const SWELLING =
  "system t var x: 0..999 = 0 s(a: 0..499, b: 0..499): { x' = (x * a + b) % 1000 } never n: x == 7";
const LONG_NET = `vars x rules ${lines(150_000, (n) => `x >= ${n} -> x' = x + 1;`)} init x = 0 target x >= 1`;
const LONG_THEORY = lines(100_000, (n) => `cnf(c${n}, axiom, p${n}(X, f(Y)) | ~q${n}(g(X), Y)).`);

const OUT_OF_MEMORY = "out of memory; allow more memory, such as --memory 128";

function within64(args, files) {
  const { status, stdout, stderr } = cli([...args, "--memory", "64", "--json"], {
    cwd: scratch(files),
  });
  return { status, stderr, result: JSON.parse(stdout) };
}

test.each([
  ["reading", ["verify", "t.spec"], { "t.spec": LONG_NET }, { verdict: "unknown" }],
  ["translating", ["verify", "t.fcm"], { "t.fcm": SWELLING }, { verdict: "unknown" }],
  ["covering", ["cover", "t.fcm"], { "t.fcm": SWELLING }, { steps: [] }],
  ["reading a theory", ["solve", "t.p"], { "t.p": LONG_THEORY }, { status: "MemoryOut" }],
  ["loading a file", ["verify", "t.fcm"], { "t.fcm": " ".repeat(17e6) }, { verdict: "unknown" }],
  [
    "checking",
    ["check", "abp", "c.json"],
    { "c.json": `[${"[{}],".repeat(2e6)} 0]` },
    { accepted: false, unfinished: true },
  ],
])("%s past the limit is unknown", (_, args, files, expected) => {
  expect(within64(args, files)).toMatchObject({
    status: 3,
    stderr: "",
    result: { ...expected, reason: OUT_OF_MEMORY },
  });
});

test("so it is for a job of a batch, and the next one gets its verdict", () => {
  const { status, result } = within64(["batch", "t.fcm", "mesi", "--jobs", "1"], {
    "t.fcm": SWELLING,
  });
  expect(status).toBe(3);
  expect(result.results).toMatchObject([
    { verdict: "unknown", reason: "out of memory" },
    { verdict: "safe" },
  ]);
});

test("within the limit, a job gives all that it gives without one", async () => {
  // It has just one shortest trace, so it does not matter which search comes first.
  const text =
    "system t process P[any] { states a, b, c  go: a -> b  on: b -> c } never n: count(P.c) >= 1";
  const free = await verify({ text }, { engine: "prover" });
  const bound = await verify({ text }, { engine: "prover", memory: 64, log() {} });
  expect(bound.certificate).toEqual(free.certificate);
  expect(bound.properties[0].trace).toEqual(free.properties[0].trace);

  await expect(
    verify({ name: "mine", text: "system t\nnever n: x" }, { memory: 64 }),
  ).rejects.toMatchObject({
    name: "InputError",
    diagnostics: [{ file: "mine", line: 2, column: 10 }],
  });
});

test("a job in its own process reports progress, and can be aborted", async () => {
  const controller = new AbortController();
  const onProgress = ({ prover }) => prover?.clauses > 0 && controller.abort(new Error("enough"));
  const options = { memory: 512, signal: controller.signal, onProgress };
  await expect(verify({ text: UNDECIDED }, options)).rejects.toThrow("enough");
});

test.skipIf(!HAS_PROC)("a signal ends that process too, however busy it is", async () => {
  const file = join(scratch({ "t.fcm": SWELLING }), "t.fcm");
  const run = start(["verify", file, "--memory", "2G"]);
  await until(() => childrenOf(run).length > 0);
  const [child] = childrenOf(run);

  // Stopped, it cannot end by itself.
  process.kill(child, "SIGSTOP");
  run.child.kill("SIGTERM");
  expect(await run.ended).toBe("SIGTERM");
  await until(() => !isRunning(child));
});

test.each([
  ["stays in a roomy heap", { used: 0, limit: 2 ** 32 }, 0],
  ["leaves a heap that its text could fill", { used: 0, limit: 1000 }, 1],
])("without a limit, a job %s", async (_, heap, moves) => {
  let started = 0;
  const startProcess = (...args) => (started++, nodeHost.startProcess(...args));
  const context = contextOf({ ...nodeHost, heap: () => heap, startProcess }, {});
  const { result } = await runJob("verify", "mesi", {}, context);
  expect([result.verdict, started]).toEqual(["safe", moves]);
});

test("a translation that would fill the caller's small heap is moved out of it", () => {
  const text = SWELLING.replaceAll("499", "249").replace("x == 7", "x == 0");
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=96" };
  const { status, stdout } = cli(["verify", "-", "--engine", "prover"], { input: text, env });
  expect([status, stdout]).toEqual([1, expect.stringContaining("n: unsafe from the start")]);
});
