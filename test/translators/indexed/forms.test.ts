/** Each form of the language, held against the semantics at sizes 1 to 4. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Obstacle } from "../../../systems/schema/schema.js";
import { InputError } from "../../../text/diagnostic.js";
import { expectFaithful } from "../../support/faithful.js";
import { randomIndices } from "../../support/random-indices.js";
import { runs } from "../../support/runs.js";

const FROM_0 = "type Id = 0..N - 1  var a[Id]: bool = any";
const FROM_1 = "type Id = 1..N  var a[Id]: bool = any";
const COPIES = "type Id = 1..N  process P[i: Id] { states u, v  go: u -> v }";

function faithful(text, options = {}) {
  const met = expectFaithful(`system s const N >= 1 ${text}`, { states: 16, ...options });
  expect(met.taken + met.fault).toBeGreaterThan(0);
  return met;
}

describe("an index", () => {
  const STEPS = ["i + 1", "i - 1", "i + 2", "(i + 1) % N", "(i + N - 1) % N", "(i - 1) % N"];
  const MORE = ["(i + 2) % N", "i % N + 1", "if i == N then 1 else i + 1", "(i + 1) % (N + 1)"];
  it.each([...STEPS, ...MORE])("steps by %s", (index) => {
    for (const ids of [FROM_0, FROM_1]) {
      faithful(`${ids} s(i: Id): { a[i]' = false, a[${index}]' = true }`);
    }
  });

  it.each(["==", "<", ">="])("is compared by %s", (relation) => {
    const sides = ["j", "j + 1", "j - 2", "0", "1", "2", "3", "N", "N - 1", "N - 3", "N - j", "w"];
    const steps = sides.map((side, at) => `s${at}(i: Id, j: Id): when i ${relation} ${side}`);
    faithful(`type Id = 1..N  var w: -1..N + 1 = any ${steps.join(" ")}`);
    faithful(`type Id = 0..N - 1  var w: 0..N = any ${steps.join(" ")}`);
  });

  it("is folded by the one size that is asked for", () => {
    const steps =
      "s(i: Id): when i < 6 or i == 7 { a[(i + 5) % 8]' = true } t: { a[6]' = a[N / 2] }";
    faithful(`${FROM_0} ${steps}`, { set: { N: "8" }, states: 4 });
  });
});

it.each(
  Object.entries({
    "a pointer that may be nobody": `${FROM_1} var w: 0..N = 0
      s(i: Id): { w' = i }  t: when a[w] { w' = w - 1 }  u: { w' = any }  never n: a[w]`,
    "a narrower type": `${FROM_0} var x: 0..N - 1 = any  var y: 1..N = any
      s: { x' = y }  t: { y' = x }  u: { x' = any }`,
    "arrays over different ranges": `${FROM_1} var gap[0..N]: 0..2 = 1
      s(i: 0..N): when a[i] { gap[i - 1]' = gap[i] + 1 }`,
    "ranges that move": `${FROM_0} s(i: Id, j: i + 1..N - 1): when forall(k: i..j) a[k]
      never n: exists(i: 1..N - 1) forall(j: 0..i - 1) a[j]`,
    "a fault that an earlier element hides": `${FROM_0}
      s: when exists(i: Id) a[i + 1]  never n: forall(i: Id) a[i + 1]`,
    "closed indices": `${FROM_1} var k: 0..3 = any  var f[({ x, y }, Id)], g[0..2]: bool = any
      s(c: { x, y }, i: Id): when g[k] { f[(c, i)]' = true, g[i]' = false, g[k]' = true }`,
    "two sorts": `const M >= 1 ${FROM_1} var job[Id]: 0..M = 0  var busy[1..M]: bool = false
      s(i: Id, j: 1..M): when j > 1 { job[i]' = j, busy[job[i]]' = true }`,
    "finite arithmetic": `${FROM_1} var x, y: 0..3 = any
      s(p: 1..2): when x * p > y { x' = (x + p) % 4, y' = y / x - 1 + p }`,
    "wide ranges and counters": `${FROM_1} var w: 0..99 = any  var n: nat = any  var z: int = any
      s(i: Id): { w' = (w + 1) % 100, n' = n - 1, z' = z - 2 * n }  t(p: 0..40): { w' = w + p }
      u: { forall(j: Id) when a[j] { n' = n - 2 } }  v: { z' = any, w' = n }`,
    reals: `${FROM_1} var t[Id], now: real = any
      s(i: Id): when t[i] < now + 0.5 { t[i]' = now - 1.0 }  u: { now' = any }`,
    "a size as a number": `${FROM_1} var n: nat = any  var x: 0..2 * N = 0
      s(i: Id): when n < N { n' = n + i, x' = x + 2 }`,
    "effects on many": `${FROM_0} var to[Id]: Id = any  var m[(Id, Id)]: bool = false
      s(i: Id): { forall(j: Id) when j != i { a[(j + 1) % N]' = a[j] }, a[i]' = true }
      t: { forall(j: Id) { m[(j, to[j])]' = a[j], m[(j, j)]' = true } }
      u: { forall(j: Id) when a[j] { a[to[j]]' = true, a[j]' = false } }`,
    "a condition around an empty range": `${FROM_1} var m[(Id, Id)]: bool = false
      s: { forall(i: 0..N) when a[i] { forall(j: 1..i) { m[(i, j)]' = true } } }`,
    "any value for each element": `${FROM_1} var x: 0..2 = 0
      s(i: Id): when a[i] { forall(j: Id) when j != i { a[j]' = any }, x' = any }`,
    "one and others": `type Id = 1..N  process P[i: Id] { states u, v, w  var x: bool = any
      go: u -> v { x' = any, one u -> w, others v -> u }  back: * -> u }`,
    channels: `${FROM_1} channel c[Id]: lossy (bool, 0..N)  channel d[0..1]: perfect bool
      var k: 0..2 = any  s(i: Id, j: Id): { c[i] ? (a[j], j), c[j + 1] ! (true, i - 1) }
      t: { d[k] ? true, d[0] ? false, forall(j: Id) when a[j] { c[j % N + 1] ! (false, j) } }
      never n: exists(i: Id) empty(c[i]) and not empty(d[0])`,
    patterns: `${FROM_1} channel c[Id]: lossy { x, y }  s(i: Id): { c[i] ! x }
      never up: exists(i: Id) matches(c[i], _* x _* y _*)
      never down: forall(i: Id) matches(c[i], x* y*)
      never roughly: exists(i: Id) matches(c[i], x y+) and not matches(c[i], (x y)*)`,
    monitors: `${FROM_1} s(i: Id): { forall(j: Id) when j <= i { a[j]' = not a[j] } }
      monitor m { states p, q  var last: 0..N = 0  var n: nat = 0
        s(i): p -> q when a[last]' { last' = i + 1, n' = n - 1 }
        s(i): * -> p when forall(j: Id) a[j]' { last' = i } }`,
  }),
)("translates %s", (_, text) => {
  faithful(text, { most: 3 });
});

it.each(["==", "<=", ">"])("compares counts by %s", (relation) => {
  const sides = ["0", "1", "2", "9", "N", "N - 1", "count(P.u)", "3 - 2 * count(P.u)"];
  const properties = sides.map((side, at) => `never n${at}: count(P.v) ${relation} ${side}`);
  faithful(`${COPIES} ${properties.join(" ")} never big: N ${relation} 3`);
});

it("translates a .cub file", () => {
  const text = `var Home : proc  var T : int  array A[proc] : bool  array M[proc, proc] : proc
    init (p) { Home <> p && A[p] = False }  unsafe (p q) { A[p] = True && M[p, q] = Home }
    transition t (p q) requires { p < q && forall_other r. A[r] = False }
    { T := T + 1; A[r] := case | r = p : True | r = q : False; M[p, q] := Home }`;
  expect(expectFaithful(text, { most: 3, states: 8, walk: 1 }).taken).toBeGreaterThan(0);
});

it("agrees with the semantics on random texts", () => {
  const agrees = ({ text, set }) => {
    try {
      expectFaithful(text, { set, states: 6, most: 3 });
    } catch (error) {
      fc.pre(!(error instanceof Obstacle || error instanceof InputError));
      throw error;
    }
  };
  fc.assert(fc.property(randomIndices, agrees), runs(16));
});
