/** Unordered channels and capacities: what they mean, and what is told of them. */
import { expect, test } from "vitest";
import { checkClaim } from "../../../checker/verdict.js";
import { read, verify } from "../../../index.js";
import { withBagsGathered } from "../../../report/invariant/bags.js";
import { journeysOf } from "../../../report/trace/story.js";
import { bundledSource } from "../../support/bundled.js";
import { subject, verdicts } from "../../support/engines.js";
import { errorsOf, reading } from "../diagnostics.js";

const TWO_SENDS = `process S { states s0, s1, s2  first: s0 -> s1 { c ! a }  second: s1 -> s2 { c ! b } }
  process R { states r0, got_a, got_b  take_a: r0 -> got_a { c ? a }  take_b: r0 -> got_b { c ? b } }
  never overtaken: R.got_b  never gone: S.s2 and R.r0 and empty(c)  never both: matches(c, _ _)`;

test.each([
  ["unordered T", { overtaken: 3, gone: "safe", both: 2 }],
  ["perfect unordered T", { overtaken: 3, gone: "safe", both: 2 }],
  ["lossy unordered T", { overtaken: 3, gone: 2, both: 2 }],
  ["perfect T capacity 2", { overtaken: "safe", gone: "safe", both: 2 }],
  ["unordered T capacity 2", { overtaken: 3, gone: "safe", both: 2 }],
  ["unordered T capacity 1", { overtaken: "safe", gone: "safe", both: "safe" }],
  ["lossy T capacity 1", { overtaken: 3, gone: 2, both: "safe" }],
  ["lossy unordered T capacity 1", { overtaken: 3, gone: 2, both: "safe" }],
])("two messages on %s", (kind, expected) => {
  expect(verdicts(`system t type T = { a, b } channel c: ${kind} ${TWO_SENDS}`)).toEqual({
    ...expected,
    in_range: "safe",
  });
});

test.each([
  [
    "a receive makes room for a send of its step",
    `channel c: perfect bool capacity 1  fill: { c ! false }  turn: { c ? false, c ! true }
     never turned: matches(c, true)`,
    { turned: 2 },
  ],
  [
    "all the sends of a step must find room",
    `channel c[0..1]: perfect bool capacity 1  var done: bool = false  var i: 0..1 = 0
     go: { c[i] ! true, forall(j: 0..1) { c[j] ! false }, done' = true }  never went: done`,
    { went: "safe" },
  ],
  [
    "a lossy channel may lose an earlier send of a step, and keep a later",
    `channel c: lossy bool capacity 1  go: { c ! false, c ! true }  never later: matches(c, true)`,
    { later: 1 },
  ],
  [
    "a full channel is a deadlock, unless it can lose",
    `channel c: unordered bool capacity 2  go: { c ! true }  never stuck: deadlock`,
    { stuck: 2 },
  ],
  [
    "a message that can be lost is no deadlock",
    `channel c: lossy unordered bool  process P { states a, b  go: a -> b { c ! true } }
     never waiting: deadlock and not empty(c)  never stuck: deadlock`,
    { waiting: "safe", stuck: 1 },
  ],
  [
    "two receives need two messages, and an unordered channel has no bound",
    `channel c: unordered 0..1  var sent, taken: nat = 0
     put: { c ! 1, sent' = sent + 1 }  take(m: 0..2): { c ? m, c ? 1, taken' = taken + 2 }
     never twice: taken >= 4  never zero: matches(c, _* 0 _*)`,
    { twice: 6, zero: "safe" },
  ],
  [
    "a message outside its type violates in_range even where there is no room for it",
    `channel c: lossy 0..1 capacity 1  var x: 0..2 = 2  go: { c ! x, c ! 0 }`,
    { in_range: 1 },
  ],
  [
    "a step that waits for room violates nothing",
    `channel c: perfect 0..1 capacity 1  var x: 0..2 = 2  go: { c ! x, c ! 0 }`,
    { in_range: "safe" },
  ],
])("%s", (_, body, expected) => {
  expect(verdicts(`system t ${body}`)).toMatchObject(expected);
});

test("--lossy keeps the order and the capacity", () => {
  const text = `system t type T = { a, b } channel c: unordered T capacity 1 ${TWO_SENDS}`;
  expect(verdicts(text, { lossy: true })).toMatchObject({ overtaken: 3, gone: 2, both: "safe" });
});

test("the library's outline has the channels, and not the variables that keep them", () => {
  const { variables, channels } = read("directory");
  expect([variables.length, channels]).toEqual([5, ["net"]]);
});

test("a message that the state gives is one case for each of its values", () => {
  const { theory } = subject(`system t var x, y: 0..5 = any
    channel c: unordered (0..5, 0..5)  go: { c ! (x, y) }`);
  expect(theory.rules).toHaveLength(36);
});

test.each([
  ["type unordered = 0..1  channel c: lossy unordered  var x: bool = any", {}],
  ["const unordered = 0  channel c: lossy unordered..1", {}],
  ["type unordered = 0..1  channel c: lossy unordered unordered", { unordered: true }],
  ["channel c: lossy bool  capacity: { c ! true }", {}],
  ["channel c: lossy bool  capacity(m: bool): { c ! m }", {}],
  ["const capacity = 2  channel c: lossy bool capacity (capacity + 1)  go:", { capacity: 3 }],
])("no word is reserved: %s", (body, expected) => {
  const [{ unordered, capacity }] = reading(`system t ${body}`).system.channels;
  expect({ unordered, capacity }).toEqual(expected);
});

test.each([
  ["channel c: perfect bool capacity 0", "2:34 a capacity is at least 1, and this is 0"],
  ["var n: 1..2 = 1 channel c: perfect bool capacity n", "2:50 a constant is needed here"],
  ["channel c: perfect bool capacity 1000000", "2:9 this is past the limit of 100,000 variables"],
  ["channel c: unordered nat", "2:22 a channel needs a finite type"],
  ["channel c: unordered 0..1 never n: matches(c, _* 0 _* 1 _*)", "2:36 this channel is unordered"],
  ["channel c: unordered 0..1 never n: matches(c, 0 _*)", "2:36 this channel is unordered"],
  ["channel c: ordered bool", "a channel that keeps order is 'perfect' or 'lossy'"],
  ["channel c: lossy bool capacty 2", "did you mean 'capacity' for 'capacty'?"],
  ["channel c: unordered lossy bool", "write 'lossy unordered'"],
])("%s is refused", (body, message) => {
  expect(errorsOf(`system t\n${body}`).join()).toContain(message);
});

test("a trace that leaves a lossy channel past its capacity is rejected", () => {
  const { system, theory } = subject(`system t channel c: lossy bool capacity 1
    go: { c ! true, c ! true }  never sent: not empty(c)`);
  const verdictWith = (c) => {
    const trace = { initial: { c: [] }, steps: [{ step: "go", state: { c } }] };
    return checkClaim(system, theory, { verdict: "unsafe", property: "sent", trace }).verdict;
  };
  expect([verdictWith([true]), verdictWith([true, true])]).toEqual(["unsafe", "rejected"]);
});

test("a trace follows each message of an unordered channel", async () => {
  const text = `system t channel c: lossy unordered 0..2
    process P { states a, b, d  put: a -> b { c ! 2, c ! 1, c ! 0 }  take: b -> d { c ? 0 } }
    never left: P.d and matches(c, 2)`;
  const [{ trace }] = (await verify({ name: "t.fcm", text })).properties;
  expect(journeysOf(trace)).toEqual([
    { channel: "c", message: 2, sentAt: 0 },
    { channel: "c", message: 1, sentAt: 0, lostAt: 0 },
    { channel: "c", message: 0, sentAt: 0, receivedAt: 1 },
  ]);
});

test.each([
  ["directory", "unordered Message", "safe", ["unordered channels of any size"]],
  ["directory", "lossy Message capacity 2", "safe", ["channels of capacity 2"]],
  ["directory-hasty", "unordered Message", "unsafe", undefined],
  ["directory-hasty", "unordered Message capacity 2", "unsafe", undefined],
  ["directory-hasty", "perfect Message", "safe", ["channels of any length"]],
])("%s over %s is %s for every size", async (name, kind, verdict, covers) => {
  const text = bundledSource(name).text.replace("unordered Message", kind);
  const options = { set: { N: "2.." }, property: "two_owners" };
  const [property] = (await verify({ name: "t.fcm", text }, options)).properties;
  expect([property.verdict, property.covers?.slice(1)]).toEqual([verdict, covers]);
});

test("a table of states shows an unordered channel by its content", () => {
  const { system } = subject("system t var x: bool = any channel c: unordered { a, b, d }");
  const columns = system.variables.map(({ name }) => name);
  const rows = [{ values: ["true", "1", "0", "2..3"], facts: [] }];
  expect(withBagsGathered({ facts: [], table: { columns, rows } }, system).table).toEqual({
    columns: ["x", "c"],
    rows: [{ values: ["true", "[a, 2..3 of d]"], facts: [] }],
  });
});
