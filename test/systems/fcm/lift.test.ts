/** The schema of a file, written out at some size, is what the reader gives at that size. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../../systems/catalogue.js";
import { liftFcm } from "../../../systems/fcm/lift/lift.js";
import { parseFcm } from "../../../systems/fcm/parse.js";
import { readFcm } from "../../../systems/fcm/read.js";
import { instantiate } from "../../../systems/schema/instantiate.js";
import { Obstacle } from "../../../systems/schema/schema.js";
import { bundledSource } from "../../support/bundled.js";
import { diceOf } from "../../support/dice.js";
import { randomIdentities } from "../../support/random-identities.js";
import { randomSystem } from "../../support/random-system.js";
import { runs } from "../../support/runs.js";
import { expectSameSystems } from "../../support/same-systems.js";

const SOAK = Number(process.env.SOAK ?? 1);

/** Each of `sizes` has a value for each constant that is open. */
function expectFaithful(source, settings, sizes, states, tally = {}) {
  const open = Object.keys(sizes[0]).map((name) => {
    const least = Math.min(...sizes.map((size) => size[name]));
    return { name, least, most: Infinity };
  });
  const leasts = Object.fromEntries(open.map(({ name, least }) => [name, `${least}..`]));
  const schema = liftFcm(parseFcm(source), { ...settings, ...leasts }, open);
  for (const size of sizes) {
    const { system } = readFcm(source, { ...settings, ...size });
    expectSameSystems(instantiate(schema, Object.values(size)), system, diceOf(1), states, tally);
  }
}

const sourceOf = (body) => ({
  name: "t.fcm",
  text: `system t const N = 3 type Id = 1..N\n${body}`,
});

test.each(CATALOGUE.filter(({ name }) => !bundledSource(name).text.includes("[any]")))(
  "the schema of $name",
  ({ name, family }) => {
    const hasIdentities = family === "identities" || name === "philosophers";
    expectFaithful(bundledSource(name), {}, hasIdentities ? [{ N: 2 }, { N: 4 }] : [{}], 6 * SOAK);
  },
);

test("the schemas of random systems", () => {
  const tally = {};
  fc.assert(
    fc.property(
      randomSystem.filter(({ text }) => !text.includes("[any]")),
      (source) => expectFaithful(source, {}, [{ K: 2 }, { K: 3 }], 5, tally),
    ),
    runs(30),
  );
  expect(Math.min(tally.taken, tally.faults)).toBeGreaterThan(5);
});

test("the schemas of random systems with identities", () => {
  const tally = {};
  fc.assert(
    fc.property(randomIdentities, (source) => {
      const sizes = [
        { N: parseInt(source.set.N), M: 2 },
        { N: 3, M: 1 },
      ];
      expectFaithful(source, {}, sizes, 5, tally);
    }),
    runs(20),
  );
  expect(tally.taken).toBeGreaterThan(100);
});

const CORNERS = {
  "derived and set constants": `const Last = N - 1  const Fast = false  const Pair = (Last, Fast)
    const Mode = slow  const Step = 1  type Speed = { slow, quick }
    var t: (0..Last, bool) = Pair  var s: Speed = Mode  var x: 0..2 * N >= Last
    go: when Fast and s == quick { x' = x + Step, t' = (x, not Fast) }`,
  "tuple and enum indices": `var a[(Id, (bool, { u, v }))]: (Id, bool) = (N, true)
    channel c[(Id, bool)]: lossy (Id, bool)
    process P[k: (Id, bool)] { states p, q  var own[{ u, v }]: (Id, bool) = k
      go(w: { u, v }): p -> q { own[w]' = a[1, (true, w)], c[k] ! k, one p -> q } }
    process E[w: { u, v }] { states r, s  go(m: (Id, bool)): r -> s { c[m] ? P[m].own[w] } }
    never two: count(P.q | E.s) > 2 or exists(k: (Id, bool)) not empty(c[k])`,
  "a let of a copy that may not exist": `var x: 0..N + 1 = any
    process P[i: Id] { states p, q  let odd = i % 2 == 1  let late = i > 1 and q  go: p -> q }
    process Bare[i: Id] { let twice = 2 * i }
    a: when P[x].odd  b: when P[x].late  c: when Bare[x].twice > 2
    never counted: count(P[x].odd | P[1].q | P.late) == 1`,
  "names with several meanings": `type T = { p, q, x }  var t: T = q  var x: Id = 1
    let wide = k > 1
    process P[i: Id] { states p, q  var own[bool]: bool = any
      go(k: Id): p -> q when p and t != p and wide { t' = x, x' = k }
      look(j: Id): when P[j].own[q] and P.state == q { P[j].own[p]' = P.own[true] } }
    never n: count(P.p and own[true]) == N`,
  "the types of parameters": `var x: 0..N + 1 = any  var a[Id]: Id = any
    shadow(N: 0..1, b: 0..N): { x' = b }
    chain(k: Id, b: k + 1..N): { x' = b }
    process P[i: Id] { states p, q
      below(j: 1..i - 1): p -> q { x' = j }
      risky(j: 1..a[x]): p -> q { x' = j } }`,
  "one and others": `process P[i: Id] { states p, q, r
      pair: p -> q { one p -> r, one p | q -> p }
      all: q -> r { others p -> q, one r -> p, others * -> r } }
    process Q[i: 0..N] { states s, t }
    both: { one s -> t, others q -> p, one p -> q }`,
  "effects on many": `var a[(Id, Id)]: bool = any  var n[Id]: nat = 0  var x: 0..N = any
    channel c[Id]: lossy Id
    process P[i: Id] { states p, q  var y: Id = i % N + 1
      go: p -> q { forall(j: Id) when j != i { P[j].state' = p, P[j].y' = i, c[j] ! y } } }
    flip: { forall(i: Id, j: 1..i) when a[j, i] { a[i, j]' = not a[i, j] } }
    drain: { forall(i: 1..x) { n[i]' = n[i] - 1, c[i] ? i } }
    clash: { forall(i: Id) when n[i] > 1 { x' = i } }
    pick(i: Id): { P[i].y' = any, x' = any }`,
  "ints and reals": `var d[Id]: int >= -1  var r[Id]: real = 0.5  var now: real >= 0.0
    go(i: Id): when r[i] - now < 1.5 { d[i]' = d[i] - N, r[i]' = 2 * now + 0.25 }
    hint h: exists(i: Id) r[i] < 0.0`,
  monitors: `var x: Id = any
    process P[i: Id] { states p, q  go(k: Id): p -> q { x' = k }  back: q -> p  stay(k: bool): }
    monitor M { states m, n  var seen[Id]: nat = 0
      P[N].go: m -> n when x' != x
      P[1].go(k): { seen[k]' = seen[k] + 1 }
      P[x].back: { forall(j: Id) when P[j].q' { seen[j]' = seen[j] - 1 } }
      P[j].stay(b): when b or P[j].p' }
    monitor Other { P.go(who, what): when who <= what  P.stay(i): when i < N }`,
  patterns: `channel c[Id]: lossy 0..2  var x: 0..N = any  go(i: Id, m: 0..2): { c[i] ! m }
    never twice: exists(i: Id, m: 0..2) matches(c[i], m m)
    never at: matches(c[x], _* 1 | 0+)  never stuck: deadlock`,
  "initial values that go round": `process P[i: Id] {
      var right: Id = if i == N then 1 else i + 1
      var left: Id = if i > 1 then i - 1 else N
      var half: 0..N / 2 = 0 }`,
};

test.each(Object.entries(CORNERS))("%s", (_, body) => {
  const settings = body.includes("Fast") ? { Fast: true, Mode: "quick", Step: 2 } : {};
  expectFaithful(sourceOf(body), settings, [{ N: 1 }, { N: 2 }, { N: 3 }], 12 * SOAK);
});

test.each([
  ["process «P[any] { states a }", "the copies of 'P' have no index, so they can only be counted"],
  ["var x: 0..3 = «N", "this value may be outside the variable's type at some size"],
  ["var x: «N..5 = any", "this range may be empty at some size"],
  ["var a[Id]: bool = any go(k: «0..6 / (N - 4)):", "this range may divide by 0 at some size"],
  ["const K = «6 / (N - 4)", "this may divide by 0 at some size"],
  [
    "process P[i: Id] { var x: «0..i = 0 }",
    "this type differs from one copy of the process to the next",
  ],
  [
    "channel c: lossy Id never n: «matches(c, 1)",
    "a pattern cannot speak of messages whose type depends on the size",
  ],
  [
    "channel c: lossy 0..9 never n: matches(c, «N)",
    "a pattern can only name messages that are the same at every size",
  ],
  [
    "process P[i: (Id, Id)] { states a } never n: «count(P.a) > 1",
    "'P' has two indices that depend on the size, and is counted",
  ],
  [
    "var x: Id = 1 process P[i: Id] { go: } monitor M { P[if N == 2 then 1 else x].«go: }",
    "which copies this line watches may differ from one size to the next",
  ],
])("%s is an obstacle", (marked, message) => {
  const at = sourceOf(marked).text.indexOf("«");
  const { family } = readFcm(sourceOf(marked.replace("«", "")), { N: "2.." }).system;
  expect(family.schema).toThrow(Obstacle);
  expect(family.schema).toThrow(expect.objectContaining({ at, message }));
});

test("a value that fits at the one size that is asked for is no obstacle", () => {
  const { family } = readFcm(sourceOf("var a[Id]: 0..3 = N * N - 6"), {}).system;
  expect(family.schema().arrays.map(({ name }) => name)).toEqual([["a[", "]"]]);
});

test("a hint that a schema cannot say is left out", () => {
  const body = "channel c: lossy Id hint one: matches(c, 1) hint any: not empty(c)";
  const { hints } = readFcm(sourceOf(body), { N: "2.." }).system.family.schema();
  expect(hints).toMatchObject([{ kind: "not", operand: { kind: "empty", of: 0 } }]);
});
