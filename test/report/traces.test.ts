import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { formatVerification } from "../../report/terminal/verification.js";
import { CATALOGUE } from "../../systems/catalogue.js";
import { widthOf } from "../../text/layout.js";
import { cli, scratch } from "../support/cli.js";

const LOSS = `system loss
  channel c: lossy (0..1, bool)
  process A { put: { c ! (0, true), c ! (1, false) } }
  process B { states s, t get: s -> t { c ? (1, false) } }
  never got: B.t`;
const WIDE_NAME = "管道".repeat(30);
const LONG_NAME = "P".repeat(90);
/** Each of these takes seconds to explain. */
const SLOW = `reclosing-timer german lossy-directory mcs-lock sliding-window philosophers szymanski
  two-phase-commit ripple-counter stepper-motor fifo`.split(/\s+/);
const shown = async (input, options) =>
  formatVerification(await verify(input, options), (_, text) => text);

test("a chart has a lane for each process, and marks what is lost", async () => {
  const lines = (await shown({ text: LOSS })).split("\n");
  expect(lines.slice(1, 6).map((line) => line.slice(0, 20).trimEnd())).toEqual([
    "     A             B",
    "     |             |",
    "  1  *----------X  |",
    "     *---------->  |",
    "  2  |  ---------->*",
  ]);
  expect(lines[3]).toContain("c ! (0, true) (lost)");
});

test("a table follows each copy, as its own steps and those of others move it", async () => {
  const { trace } = (await verify("illinois-silent-write", { property: "stale_reader" }))
    .properties[0];
  expect(
    trace.steps.map(({ actor, locals }) => [actor, ...Object.values(locals)].join(" ")),
  ).toEqual([
    // Two traces are equally short, and either search may come first.
    expect.stringMatching(/^Cache 1 (dirty|exclusive) invalid$/),
    "Cache 2 shared shared",
    "Cache 1 dirty shared",
  ]);
});

test.each([
  ...CATALOGUE.filter(({ name }) => !SLOW.includes(name)).map(({ name }) => [name, name]),
  [
    "many copies",
    {
      text: `system t
        process Participant[any] { states uncommitted, committed go: uncommitted -> committed }
        never all: count(Participant.committed) >= 12`,
    },
  ],
  [
    "many lanes",
    {
      text: `system t channel c[0..11]: lossy bool
        process Station[i: 0..10] { states a, b go: a -> b { c[i] ? true, c[i + 1] ! true } }
        start: { c[0] ! true }
        never end: Station[10].b`,
    },
  ],
  [
    "long names",
    {
      text: `system t channel ${WIDE_NAME}: lossy bool
        process ${LONG_NAME} { states a, b ${"s".repeat(90)}: a -> b { ${WIDE_NAME} ! true } }
        never ${"n".repeat(90)}: ${LONG_NAME}.b`,
    },
  ],
])("the output for %s fits 80 columns", async (_, input) => {
  expect(
    (await shown(input, { explain: true, timeout: 20 }))
      .split("\n")
      .filter((line) => widthOf(line) > 80),
  ).toEqual([]);
});

test("a trace in ITF has the shape that the format's specification gives", () => {
  const cwd = scratch({ "loss.fcm": LOSS });
  expect(cli(["verify", "loss.fcm", "--trace", "t.itf.json"], { cwd }).status).toBe(1);
  const expression = v.lazy(() =>
    v.union([
      v.boolean(),
      v.string(),
      v.strictObject({ "#bigint": v.pipe(v.string(), v.regex(/^-?\d+$/)) }),
      v.strictObject({ "#tup": v.array(expression) }),
      v.array(expression),
    ]),
  );
  const state = v.objectWithRest({ "#meta": v.looseObject({ index: v.number() }) }, expression);
  const { vars, states } = v.parse(
    v.strictObject({
      "#meta": v.looseObject({}),
      vars: v.array(v.string()),
      states: v.array(state),
    }),
    JSON.parse(readFileSync(join(cwd, "t.itf.json"), "utf8")),
  );
  for (const each of states) expect(Object.keys(each)).toEqual(["#meta", ...vars]);
  expect(states.map((each) => [each["mbt::actionTaken"], each.B, each.c])).toEqual([
    ["init", "s", []],
    ["A.put", "s", [{ "#tup": [{ "#bigint": "1" }, false] }]],
    ["B.get", "t", []],
  ]);
});

test("without a trace, an earlier file is left alone", () => {
  const cwd = scratch({ "t.itf.json": "earlier" });
  expect(cli(["verify", "abp", "--trace", "t.itf.json"], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("not written"),
  });
  expect(readFileSync(join(cwd, "t.itf.json"), "utf8")).toBe("earlier");
});
