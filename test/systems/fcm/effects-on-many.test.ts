import { expect, test } from "vitest";
import { takeStep } from "../../../systems/semantics.js";
import { subject, verdicts } from "../../support/engines.js";
import { errorsOf, reading } from "../diagnostics.js";

/** Each row gives, for some properties, "safe" or the length of a shortest trace. */
test.each([
  [
    "the effects happen for each value that meets the condition",
    `var valid[0..2]: bool = true
     drop(i: 0..2): when valid[i] { forall(j: 0..2) when j != i { valid[j]' = false } }
     never none: forall(j: 0..2) not valid[j]
     never last: valid[2] and not valid[0] and not valid[1]`,
    { none: "safe", last: 1, in_range: "safe" },
  ],
  [
    "the condition reads the state before the step",
    `var a[0..2]: bool = false
     spread: { a[0]' = true, forall(j: 1..2) when a[j - 1] { a[j]' = true } }
     never end: a[2]`,
    { end: 3 },
  ],
  [
    "several binders are nested",
    `var less[(0..2, 0..2)]: bool = false
     fill: { forall(i: 0..2, j: i..2) when i != j { less[i, j]' = true } }
     never wrong: exists(i: 0..2, j: 0..2) less[i, j] and i >= j
     never all: less[0, 1] and less[0, 2] and less[1, 2]`,
    { wrong: "safe", all: 1 },
  ],
  [
    "messages are sent and received from the least value up",
    `channel c: perfect 0..2
     var skip: 0..2 = any
     var sent, taken: bool = false
     put: when not sent { sent' = true, forall(j: 0..2) when j != skip { c ! j } }
     get: when sent { taken' = true, forall(j: 0..2) when j != skip { c ? j } }
     never order: matches(c, _* (2 _ | 1 0) _*)
     never left: taken and not empty(c)
     never done: taken and skip == 1`,
    { order: "safe", left: "safe", done: 2 },
  ],
  [
    "an effect that does not happen evaluates nothing",
    `var a[0..1]: 0..1 = 0
     var on: bool = false
     var n: nat = 0
     channel c: perfect 0..1
     s: { a[0]' = 1, forall(j: 0..2) when on { a[j]' = 1 / a[1] + 5, n' = n - 1, c ! 7, c ? 0 } }
     never taken: a[0] == 1`,
    { taken: 1, in_range: "safe" },
  ],
  [
    "two that happen to one element violate in_range",
    `var x: 0..1 = 0
     var top: 0..1 = 0
     raise: { top' = 1 }
     s: { forall(j: 0..top) { x' = j } }`,
    { in_range: 2 },
  ],
  [
    "and so they do where constants show it",
    "var x: 0..1 = 0 s: { x' = 0, forall(j: 0..0) { x' = j } }",
    { in_range: 1 },
  ],
  [
    "so does a condition that cannot be evaluated",
    "var a[0..1]: bool = false s: { forall(j: 0..1) when a[j + 1] { a[j]' = true } }",
    { in_range: 1 },
  ],
  [
    "a nat that would go below zero disables the step",
    `var n[0..1]: nat = 0
     var due[0..1]: bool = true
     var done: bool = false
     give: { n[0]' = n[0] + 1 }
     waive: { due[1]' = false }
     pay: { done' = true, forall(j: 0..1) when due[j] { n[j]' = n[j] - 1 } }
     never paid: done`,
    { paid: 3 },
  ],
  [
    "a range may end at a nat, where the values past the array all violate in_range",
    `var a[0..2]: bool = false
     var n: nat = 0
     grow: { n' = n + 1 }
     mark: { forall(j: 0..n - 1) { a[j]' = true } }
     never full: a[2]`,
    { full: 4, in_range: 5 },
  ],
  [
    "or all fail the condition",
    `var a[0..2]: bool = false
     var n: nat >= 1
     mark: { forall(j: 0..n) when j < 2 { a[j]' = true } }
     never full: a[2]
     never some: a[1]`,
    { full: "safe", some: 1, in_range: "safe" },
  ],
  [
    "a copy moves and changes the others",
    `process P[i: 0..2] {
       states idle, owner
       var robbed: bool = false
       take: idle -> owner { forall(j: 0..2) when P[j].owner { P[j].state' = idle, P[j].robbed' = true } }
     }
     never two: count(P.owner) > 1
     never robbed: P[1].robbed`,
    { two: "safe", robbed: 2, in_range: "safe" },
  ],
  [
    "any step may assign a state",
    `process P[i: 0..1] { states a, b }
     process Q { states c, d }
     push(k: 0..1): { P[k].state' = b }
     copy: when P[0].b { P[1].state' = P[0].state, Q.state' = d }
     never all: P[0].b and P[1].b and Q.d`,
    { all: 2 },
  ],
  [
    "a variable called state comes first",
    `process P { states a, b var state: bool = false }
     s: { P.state' = true }
     never moved: P.b
     never set: P.state`,
    { moved: "safe", set: 1 },
  ],
  [
    "a copy among any number may use one on its own variables",
    `process P[any] {
       var seen[0..1]: bool = false
       look(k: 0..1): { forall(j: 0..1) when j <= k { seen[j]' = true } }
     }
     never gap: count(P.seen[1] and not P.seen[0]) > 0
     never both: count(P.seen[1]) > 0`,
    { gap: "safe", both: 1 },
  ],
  [
    "and so may a monitor",
    `tick(k: 0..1):
     monitor credit {
       var left[0..1]: nat = 1
       tick(k): { forall(j: 0..1) when j == k { left[j]' = left[j] - 1 } }
     }`,
    { credit: 2 },
  ],
  [
    "'any' takes every value of the type",
    `var t: (0..2, bool) = (0, false)
     var a[0..1]: { red, green } = red
     s(k: 0..1): { t' = any, a[k]' = any }
     never far: t == (2, true) and a[1] == green`,
    { far: 1, in_range: "safe" },
  ],
  [
    "unless the file gives that name a meaning",
    `var x: { none, any, all } = none
     process P { var any: 0..2 = 1 var y: 0..2 = 0 s: { y' = any } }
     s: { x' = any }
     never chosen: x == all or P.y == 2
     never named: x == any and P.y == 1`,
    { chosen: "safe", named: 2 },
  ],
])("%s", (_, body, expected) => {
  expect(verdicts(`system t ${body}`)).toMatchObject(expected);
});

test("an assignment to many elements is one rule", () => {
  const { theory } = subject(`system t
    var shared[0..39], stale[0..39]: bool = any
    write: { forall(j: 0..39) when shared[j] { stale[j]' = true } }`);
  expect(theory.rules.map(({ assignments }) => assignments.length)).toEqual([40]);
});

test("only the messages that are sent are reported", () => {
  const { system } = reading(`system t
    var on[0..2]: bool = any
    channel c[0..2]: lossy bool
    s: { forall(j: 0..2) when on[j] { c[j] ! true } }`);
  const { sent } = takeStep(system, system.steps[0], [], {
    values: [1, 0, 1],
    queues: [[], [], []],
  });
  expect(sent.map(({ channel }) => channel)).toEqual([0, 2]);
});

test("the value of an 'any' is a parameter with the name of its place", () => {
  const { system } = reading(`system t
    var x, a[0..2], b[0..1]: bool = false
    s(k: 0..2): { x' = any, a[k]' = any, a[2 - k]' = any, forall(j: 0..1) { b[j]' = any } }`);
  const chosen = system.steps[0].parameters.filter(({ implicit }) => implicit);
  expect(chosen.map(({ name }) => name)).toEqual(["x", "a[_]", "a[_] (2)", "b[0]", "b[1]"]);
});

test("a state that is assigned is drawn as another copy's move", () => {
  const { system } = reading(`system t
    process P[i: 0..1] {
      states a, b, c
      some: { forall(j: 0..1) when j != i and P[j].b { P[j].state' = c } }
      all: { P[1 - i].state' = a }
    }`);
  const arrows = system.processes[0].arrows.map(({ step, from, to }) => `${step} ${from}${to}`);
  expect(arrows).toEqual(["some 12", "all 10", "all 20"]);
});

const DECLARED = `system t var x: 0..1 = 0 var n: nat = 0 channel c: lossy bool
process P[i: 0..1] { states a, b } process Bare { }
`;

test.each([
  ["s: { forall(j: 0..1) { } }", "3:6 this 'forall' has no effects"],
  ["s: { forall(j: 0..1) when j { x' = 0 } }", "3:27 expected a bool, found a number"],
  ["s: { forall(j: 0..1) when false { x' = true } }", "3:40 expected a number, found a bool"],
  ["s: { forall(j: nat) { x' = 0 } }", "3:16 a 'forall' needs a finite type"],
  ["s: { forall(j: 0..n) { c ! true } }", "3:16 this range can take too many values"],
  ["s: { forall(j: 0..n) { c ? true, x' = 2 } }", "3:16 this range can take too many values"],
  ["s: { forall(j: 0..1) x' = 0 }", "3:22 expected"],
  ["s: { forall(j: 0..1) { one a -> b } }", "3:24 'one' cannot stand in a 'forall'"],
  ["s: { P[0].state' = b, others a -> b }", "3:23 this step assigns a 'state' of 'P'"],
  ["s: { P[0].state' = b, P[0].state' = a }", "3:23 'state' is assigned twice in one step"],
  ["s: { P[0].state' = 1 }", "3:20 expected one of { a, b }, found a number"],
  ["s: { Bare.state' = a }", "3:11 'Bare' has no state or variable 'state'"],
  ["s: monitor m { s: { m.state' = ok } }", "3:23 the state of a monitor cannot be assigned"],
  ["process C[any] { states u s: { C.state' = u } }", "3:34 the state of a process with any"],
  ["s: monitor m { s: { forall(j: 0..1) { c ! true } } }", "3:39 a monitor only watches"],
  ["s: monitor m { var h: bool = false s: { h' = any } }", "3:46 a monitor only watches"],
  ["s: { c ! any }", "3:10 unknown name 'any'"],
  ["var a[0..19]: bool = any s: { forall(j: 0..19) { a[j]' = any } }", "3:26 this is past the"],
])("%s is refused", (text, start) => {
  const errors = errorsOf(DECLARED + text).map((error) => error.slice(0, start.length));
  expect(errors).toEqual([start]);
});
