/** Traces of Murphi models, on a terminal, in JSON, in ITF and on a page. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkTrace } from "../../checker/verdict.js";
import { verify } from "../../index.js";
import { formatCoverage } from "../../report/terminal/coverage.js";
import { formatVerification } from "../../report/terminal/verification.js";
import { describeTrace } from "../../report/trace/describe.js";
import { itfOf } from "../../report/trace/itf.js";
import { formatTrace } from "../../report/trace/text.js";
import { readMurphi } from "../../systems/murphi/read.js";
import { rerun } from "../../systems/program/rerun.js";
import { withDeadlock } from "../../systems/system.js";
import { describeRun } from "../../systems/trace.js";
import { useBrowser } from "../support/browser.js";
import { cli, lacks, scratch } from "../support/cli.js";

const HOSTILE = "a.b[1] <img src=x onerror=alert(1)> \x1b[31m";

const MAIL = `type Node: scalarset(2);
  Letter: record from: Node; weight: 0..3 end;
var box: array [Node] of record sent: boolean; got: 0..1 end;
  net: multiset [3] of Letter;
  last: Node;
procedure Count(n: Node);
begin
  assert box[n].got = 0 "a second letter";
  box[n].got := 1;
end;
ruleset w: 0..1 do startstate "empty" for n: Node do box[n].sent := false; box[n].got := w end end end;
ruleset n: Node do
  rule "post" var l: Letter; begin l.from := n; MultiSetAdd(l, net); box[n].sent := true end;
  choose m: net do rule "${HOSTILE}" begin Count(n); MultiSetRemove(m, net) end end
end;
ruleset n: Node do
  invariant "quiet" forall k: Node do box[n].got = 1 -> !box[k].sent end
end`;

/** Each move is a step's name and its inputs. */
function checked(text, property, ...moves) {
  const system = withDeadlock(readMurphi({ name: "mail.m", text }).system);
  const taken = moves.map(([name, ...inputs]) => ({
    step: system.steps.find((step) => step.name === name),
    inputs,
  }));
  const trace = describeRun(system, rerun(system, taken));
  return checkTrace(system, { verdict: "unsafe", property, trace });
}

const traceOf = (...given) => describeTrace(checked(...given), true);

const DELIVERY = [
  ["empty", 0],
  ["post", 1],
  ["post", 1],
  [HOSTILE, 0, 1],
];
const SHOWN = "a.b[1] <img src=x onerror=alert(1)> \\x1b[31m";

test("a trace has the start, each rule with what it changed, and where the invariant fails", () => {
  expect(formatTrace(traceOf(MAIL, "quiet", ...DELIVERY), 100)).toEqual([
    "   start: empty(w = 0)",
    "     box[_].sent = false, box[_].got = 0, net = {}, all else undefined",
    "1  post(n = Node_2)",
    "     box[Node_2].sent = true, net gains {from: Node_2}",
    "2  post(n = Node_2)",
    "     net gains {from: Node_2}",
    `3  ${SHOWN}(n = Node_1, m = {from: Node_2})`,
    "     box[Node_1].got = 1, net loses m",
    "the invariant fails for n = Node_1, k = Node_2",
  ]);
});

test("an error of the model ends the trace at its line", () => {
  const trace = traceOf(MAIL, "in_range", ["empty", 1], ["post", 0], [HOSTILE, 0, 0]);
  expect(formatTrace(trace, 100).slice(-5)).toEqual([
    `2  ${SHOWN}(n = Node_1, m = {from: Node_1})`,
    "mail.m:8:3: error: assertion failed: a second letter",
    '  8 |   assert box[n].got = 0 "a second letter";',
    "    |   ^",
    "  in Count, called at line 14",
  ]);
  expect(trace.fault).toBe("mail.m:8:3: assertion failed: a second letter");
});

test("a start is a step only if it has the error itself", () => {
  const model = (start) => `var n: 0..1; startstate "s" ${start} end; rule n = 1 ==> n := 0 end`;
  const faulty = traceOf(model("n := n + 1"), "in_range", ["s"]);
  expect([faulty.start, faulty.steps.length]).toEqual([undefined, 1]);
  expect(formatTrace(faulty, 80).slice(0, 2)).toEqual([
    "1  start: s",
    "mail.m:1:34: error: an undefined n is used",
  ]);

  const stuck = traceOf(model("n := 0"), "deadlock", ["s"]);
  expect([stuck.start, stuck.initial, stuck.steps]).toEqual([{ step: "s" }, { n: 0 }, []]);
  expect(formatTrace(stuck, 80).at(-1)).toBe("it is stuck: no rule leads to another state");
});

test("a record that becomes undefined is one change, and lines break between their parts", () => {
  const model = `var pair: record left, right: boolean end; startstate "s" clear pair end;
    ruleset first: boolean; second: boolean do rule "forget" begin undefine pair end end`;
  expect(formatTrace(traceOf(model, "step forget", ["s"], ["forget", 0, 1]), 34)).toEqual([
    "   start: s",
    "     pair.left = false,",
    "     pair.right = false",
    "1  forget(first = false,",
    "       second = true)",
    "     pair = undefined",
  ]);
});

test("the JSON has whole states, and none of the cells that are only ours", () => {
  const trace = traceOf(MAIL, "quiet", ...DELIVERY);
  expect(trace.steps[2].state).toEqual({
    "box[Node_1].sent": false,
    "box[Node_1].got": 1,
    "box[Node_2].sent": true,
    "box[Node_2].got": 0,
    net: [{ from: "Node_2", weight: "undefined" }],
    last: "undefined",
  });
  expect([trace.actors, trace.steps[2].actor]).toEqual([["mail"], "mail"]);
  expect(JSON.stringify(trace)).not.toContain("?");
});

test("ITF has records, arrays as maps, and multisets as maps to counts", () => {
  const { vars, states } = itfOf(traceOf(MAIL, "quiet", ...DELIVERY), "mail.m", "quiet", "plain");
  const whole = (digits) => ({ "#bigint": digits });
  expect(vars).toEqual(["box", "net", "last", "mbt::actionTaken"]);
  expect(states[0]).toMatchObject({
    "#meta": { arguments: { w: 0 } },
    "mbt::actionTaken": "empty",
  });
  expect(states[2]).toEqual({
    "#meta": { index: 2, arguments: { n: "Node_2" } },
    box: {
      "#map": [
        ["Node_1", { sent: false, got: whole("0") }],
        ["Node_2", { sent: true, got: whole("0") }],
      ],
    },
    net: { "#map": [[{ from: "Node_2", weight: "undefined" }, whole("2")]] },
    last: "undefined",
    "mbt::actionTaken": "post",
  });
});

test("cover lists a run from its start", () => {
  const trace = traceOf(MAIL, "step post", ["empty", 0], ["post", 1]);
  const steps = [{ step: "post", verdict: "covered", trace }];
  const summary = { covered: 1, never: 0, unknown: 0 };
  expect(formatCoverage({ system: "mail", steps, summary })).toMatch(
    /^post {2}covered {2}empty\(w = 0\); post\(n = Node_2\)\n/,
  );
});

test("only the verdict is painted, though a name has its word", () => {
  const properties = [{ name: "is it: safe", verdict: "safe", covers: ["runs of any length"] }];
  const text = formatVerification({ system: "s", verdict: "safe", properties }, () => "GREEN");
  expect(text.split("\n")[0]).toBe("is it: safe: GREEN for runs of any length");
});

test("a rule that always has an error is not said to be never enabled", async () => {
  const warningsOn = async (guard) => {
    const text = `var n: 0..1; startstate n := 0 end; invariant n = 0;
      rule "up, up" ${guard} ==> n := n + 2 end`;
    const { warnings } = await verify({ name: "up.m", text });
    return warnings.map(({ message }) => message);
  };
  expect(await warningsOn("n = 1")).toEqual(['1 rule can never fire: "up, up"']);
  expect(await warningsOn("n = 0")).toEqual([
    'in_range is violated, and "safe" says nothing of what happens after an error of the model',
    '1 rule can never fire without an error: "up, up"',
  ]);
});

describe.skipIf(lacks("chromium"))("in Chromium", () => {
  const open = useBrowser();

  test("the page steps through the rules, and marks what each changes", async () => {
    const cwd = scratch({ "mail.m": MAIL.replace("w: 0..1", "w: 0..0") });
    const { status, stdout } = cli(["verify", "mail.m", "--report", "page.html"], { cwd });
    expect(status).toBe(1);
    expect(stdout).toContain("in_range: unsafe (an error of the model) in 4 steps");

    const page = await open(join(cwd, "page.html"), { viewport: { width: 360, height: 700 } });
    const player = page.locator(".player").first();
    await player.getByLabel("Last step").click();
    expect(await player.locator(".row.on b").textContent()).toContain(SHOWN);
    expect(await player.locator("h3").allTextContents()).toEqual(["box"]);
    expect(await player.locator(".changed th").allTextContents()).toEqual([
      expect.stringMatching(/^box\[Node_\d\]\.got$/),
      "net",
    ]);
    expect(await page.textContent(".error")).toContain("mail.m:");
    expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth")).toBe(true);
  });
});
