/** `deadlock` on systems whose guards can fail in 2^24 ways. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, exportTheory, verify } from "../support/built.js";
import { ROOT } from "../support/cli.js";
import { subject, verdicts } from "../support/engines.js";

const STAGES = 24;
const each = (count, write, separator = "\n") =>
  Array.from({ length: count }, (_, at) => write(at)).join(separator);

/** Two tokens move together from each stage to the next. */
function net(moreRules = "") {
  const move = (at) =>
    `a${at} >= 1, b${at} >= 1 -> a${at}' = a${at} - 1, b${at}' = b${at} - 1, ` +
    `a${at + 1}' = a${at + 1} + 1, b${at + 1}' = b${at + 1} + 1;`;
  const text = `vars laps ${each(STAGES + 1, (at) => `a${at} b${at}`)}
    rules ${each(STAGES, move)} ${moreRules}
    init laps = 0, a0 = 1, b0 = 1, ${each(STAGES, (at) => `a${at + 1} = 0, b${at + 1} = 0`, ", ")}
    target a0 >= 2`;
  return { name: "net.spec", text };
}

const advance = (at) =>
  `go${at}: s${at} -> s${at + 1} { fuel[${at}]' = fuel[${at}] - 1, turn' = ${at + 1} }`;

const CROWD = `system crowd
  var turn: 0..${STAGES} = 0
  var fuel[0..${STAGES}]: nat = 1
  process P[any] {
    states ${each(STAGES + 1, (at) => `s${at}`, ", ")}
    ${each(STAGES, advance)}
  }
  never last: exists(at: 1..${STAGES}) turn == at and deadlock
  never busy: turn == 3 and not deadlock`;

const relay = (at) =>
  `s${at}: { c${at} ? true, d${at} ? true, c${at + 1} ! true, d${at + 1} ! true }`;

const CHANNELS = `system channels
  ${each(STAGES + 1, (at) => `channel c${at}, d${at}: perfect bool`)}
  var started: bool = false
  start: when not started { started' = true, c0 ! true, d0 ! true }
  ${each(STAGES, relay)}
  never stuck: deadlock
  never early: deadlock and empty(c${STAGES})`;

describe("past the cases that can be listed", () => {
  test("deadlock is one case", () => {
    const { name, text } = net();
    const { theory, goals } = subject(text, { name, property: "deadlock" });
    expect(theory.goals[goals[0]].cases).toEqual([
      { bounds: [], conditions: [], inequalities: [], languages: [], stuck: true },
    ]);
  });

  test("a net that gets stuck has a trace", async () => {
    const { properties } = await verify(net(), { property: "deadlock" });
    expect(properties).toMatchObject([{ verdict: "unsafe", trace: { stuck: true } }]);
    expect(properties[0].trace.steps).toHaveLength(STAGES);
  });

  test("a net with infinitely many states that never gets stuck has a certificate", async () => {
    const source = net(`a${STAGES} >= 1 -> laps' = laps + 1;`);
    const { properties, certificate } = await verify(source, { property: "deadlock" });
    expect(properties).toMatchObject([{ verdict: "safe" }]);
    expect(check(source, certificate)).toMatchObject({ accepted: true });
    expect(check(net(), certificate)).toMatchObject({ accepted: false });
  });

  test("a crowd's properties may use deadlock in a formula", async () => {
    const { properties } = await verify({ name: "crowd.fcm", text: CROWD });
    expect(properties.map(({ verdict, trace }) => [verdict, trace.steps.length])).toEqual([
      ["unsafe", STAGES],
      ["unsafe", 3],
    ]);
  });

  test("and so may those of a system with channels", () => {
    expect(verdicts(CHANNELS)).toEqual({ stuck: STAGES + 1, early: "safe", in_range: "safe" });
  });

  test("the finder says that it cannot help", async () => {
    const { properties } = await verify(net(), { property: "deadlock", engine: "finder" });
    expect(properties).toMatchObject([{ verdict: "unknown", reason: "nothing was left to try" }]);
    expect(JSON.stringify(properties[0].tried)).toContain("deadlock has too many cases");
  });

  test("export names the limit, and still writes SMT-LIB", () => {
    expect(() => exportTheory(net(), { property: "deadlock" })).toThrow(
      "'deadlock' is past the limit of 1,000,000 cases in the translation",
    );
    expect(exportTheory(net(), { property: "deadlock", format: "smtlib" })).toContain("; deadlock");
  });
});

const STORED = join(ROOT, "test/fixtures/deadlock");
const inputs = readdirSync(STORED).filter((name) => !name.endsWith(".json"));

test.each(inputs)("the version 1 certificate of deadlock in %s is accepted", (name) => {
  const text = readFileSync(join(STORED, name), "utf8");
  const certificate = readFileSync(join(STORED, name.replace(/\.\w+$/, ".json")), "utf8");
  expect(check({ name, text }, JSON.parse(certificate))).toMatchObject({ accepted: true });
});

// This repeats the long listing of the last test, so it is left to the soak.
test.runIf(process.env.SOAK)("export lists the cases that a search goes without", () => {
  const file = join(STORED, "wide.fcm");
  const { theory } = subject(readFileSync(file, "utf8"));
  expect(theory.goals[0].cases).toMatchObject([{ stuck: true }]);
  expect(exportTheory(file)).toMatch(/-> bad # label\("stuck"\)/);
});
