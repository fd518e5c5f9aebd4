/** Records: what they mean, how they are shown, and what is said when one is wrong. */
import { expect, test } from "vitest";
import { itfOf } from "../../../report/trace/itf.js";
import { readFcm } from "../../../systems/fcm/read.js";
import { instantiate } from "../../../systems/schema/instantiate.js";
import { runOf } from "../../../systems/trace.js";
import { diceOf } from "../../support/dice.js";
import { prove, subject, verdicts } from "../../support/engines.js";
import { expectSameSystems } from "../../support/same-systems.js";
import { errorsOf } from "../diagnostics.js";

const HEAD = `system t const N = 2 type Id = 1..N type Kind = { get, put }
type M = { kind: Kind, from: Id }
`;

const MEANINGS = [
  [
    "fields are matched by name, in any order",
    `var m: M = { from: 2, kind: put }  var a[Id]: bool = false
     const Same = { from: 2, kind: put }  let other = { from: 1, kind: m.kind }
     go: { m' = if m == Same then other else m }
     never wrong: m.kind != put or Same.from != 2  never moved: { from: 1, kind: put } == m`,
    { wrong: "safe", moved: 1 },
  ],
  [
    "a field of an element is assigned alone, at any depth",
    `var line[Id]: { dirty: bool, last: M } = { dirty: false, last: { kind: get, from: 1 } }
     mark(i: Id): { line[i].dirty' = true, line[i].last.from' = i }
     never kind: line[2].last.kind == put  never from: line[2].last.from == 2
     never apart: line[2].last.from == 2 and not line[2].dirty`,
    { kind: "safe", from: 1, apart: "safe" },
  ],
  [
    "'any' chooses a record, or one field",
    `var m, n: M = { kind: get, from: 1 }  var a[Id]: bool = false
     go: { m' = any, n.from' = any }
     never both: m == { kind: put, from: 2 } and n.from == 2  never kind: n.kind == put`,
    { both: 1, kind: "safe" },
  ],
  [
    "a record is an index, and what a quantifier ranges over",
    `var seen[M]: bool = false  process P[m: M] { go: when m.kind == put { seen[m]' = true } }
     never got: exists(m: M) seen[m] and m.kind == get  never put2: seen[{ kind: put, from: 2 }]`,
    { got: "safe", put2: 1 },
  ],
  [
    "a copy has records of its own, which count can read",
    `process P[i: Id] { var own: M = { kind: get, from: i }
       go: when count(own.kind == put) == 0 { own.kind' = put } }
     steer(m: M): when P[m.from].own.kind == put { P[m.from].own.from' = 1 }
     never two: count(P.own.kind == put) > 1  never moved: P[2].own.from == 1`,
    { two: "safe", moved: 2 },
  ],
  [
    "a record is sent, received and matched, and a monitor reads its fields",
    `channel c[Id]: perfect M
     ask(i: Id): { c[1] ! { kind: get, from: i } }  serve(m: M): { c[1] ? m }
     monitor m { serve(m): when m.kind == get }  monitor first { serve(m): when m.from == 1 }
     never order: matches(c[1], { from: 2, kind: get } { kind: get, from: 1 })`,
    { m: "safe", first: 2, order: 2 },
  ],
  [
    "a field outside its type violates in_range",
    "var m: { only: Id } = { only: 1 }  var a[Id]: bool = false  go: { m.only' = m.only + 1 }",
    { in_range: 2 },
  ],
];

test.each(MEANINGS)("%s", (_, body, expected) => {
  expect(verdicts(HEAD + body)).toMatchObject(expected);
});

test.each(MEANINGS)("for every size too, %s", (_, body) => {
  // A pattern over messages that hold an index stands in the way.
  const text = HEAD + body.replace(/never order: .*/, "");
  const read = (N) => readFcm({ name: "t.fcm", text }, { N }).system;
  expectSameSystems(instantiate(read("2..").family.schema(), [3]), read(3), diceOf(1), 6);
});

test("the copies of a crowd have records", () => {
  const text = `${HEAD} process P[any] { states a, b  var own: { on: bool, k: Kind } = { on: false, k: get }
      go: a -> b { own.on' = true }  again: b -> b when own.on { own' = { k: put, on: own.on } } }
    never off: count(P.b and not P.own.on) > 0  never two: count(P.own.k == put) > 1`;
  expect(verdicts(text)).toMatchObject({ off: "safe", two: 4 });
  expect(subject(text).system.variables[1].name).toBe("P.a(own.on=false, own.k=put)");
});

test("a trace has its records by field, and is read back only with just those fields", () => {
  const translation = subject(`${HEAD} channel c: perfect M  var t: (M, bool) = any
    ask(m: M): when m.from == 2 and m.kind == put { c ! m }  never sent: not empty(c)`);
  const { trace } = prove(translation).get("sent");
  const [step] = trace.steps;
  expect(Object.keys(trace.initial)).toEqual(["t.1.kind", "t.1.from", "t.2", "c"]);
  expect([step.arguments.m, ...step.state.c]).toEqual(Array(2).fill({ kind: "put", from: 2 }));
  expect(itfOf(trace, "t.fcm", "sent", "plain").states[1].c).toEqual([
    { kind: "put", from: { "#bigint": "2" } },
  ]);

  const readWith = (m) => () =>
    runOf(translation.system, { ...trace, steps: [{ ...step, arguments: { m } }] });
  expect(readWith({ from: 2, kind: "put" })().steps[0].inputs).toEqual([1, 2]);
  for (const wrong of [["put", 2], { kind: "put" }, { kind: "put", from: 2, to: 1 }, null]) {
    expect(readWith(wrong)).toThrow("'m' has a value outside its type");
  }
});

test.each([
  ["never n: m.knd == get", "4:12 the record has no field 'knd'; did you mean 'kind'?"],
  ["never n: m.size == 1", "4:12 the record has no field 'size'; it has 'kind' and 'from'"],
  ["never n: m.from.x", "4:17 only a record has fields, and this is a number"],
  ["never n: m.from[1] == 1", "4:17 'from' is a field, and takes no index"],
  ["go: { m' = { kind: get } }", "4:12 this record lacks the field 'from'"],
  [
    "go: { m' = { kind: get, frm: 1 } }",
    "4:25 the record has no field 'frm'; did you mean 'from'?",
  ],
  ["go: { m' = { kind: get, kind: put } }", "4:25 the field 'kind' is given twice"],
  ["type T = { a: bool, a: bool }", "4:21 the field 'a' is given twice"],
  ["go: { m' = (get, 1) }", "4:12 expected a record { kind: one of { get, put }, from: a number }"],
  ["go: { m.from' = 1, m' = m }", "4:20 'm' is assigned twice in one step"],
  ["go(p: M): { p.from' = 1 }", "4:13 'p' is a parameter, and only a variable can be assigned"],
  ["go(message: M): when mesage.from == 1", "4:22 unknown name 'mesage'; did you mean 'message'?"],
  ["never n: m < m", "4:10 '<' cannot compare a record"],
  ["go: { m' = { kind = get } }", "4:19 expected ':', found '='"],
])("%s is refused", (body, message) => {
  const errors = errorsOf(`${HEAD}var m: M = any\n${body}`);
  expect(errors).toHaveLength(1);
  expect(errors[0]).toContain(message);
});

test("a 'let' may read a field of a step's parameter", () => {
  expect(errorsOf(`${HEAD} let sender = m.from  go(m: M): when sender == 1`)).toEqual([]);
});
