import { expect, test } from "vitest";
import { show } from "../../../jobs/show.js";
import { readCub } from "../../../systems/cub/read.js";
import { readFcm } from "../../../systems/fcm/read.js";
import { diceOf } from "../../support/dice.js";
import { expectSameSystems } from "../../support/same-systems.js";

const source = {
  name: "two words.cub",
  text: `type nat = Idle | Busy type data
    var Home : proc var D : data var Clock : real const Tick : real
    array S[proc] : nat array M[proc, proc] : bool
    init (p q) { Home <> p && S[p] = Idle && M[p, q] = False && 0.0 < Tick && Clock = -0.5 }
    predicate free(p) { forall x. M[p, x] = False }
    invariant { Tick <= 0.0 }
    unsafe (x y) { S[x] = Busy && S[y] = Busy }
    unsafe { Clock < -1.0 }
    transition when (x) requires { free(x) } { D := .; Clock := Clock - 2 * Tick; S[x] := Busy }
    transition clear (or) { M[i, j] := case | i = or && j < i : False | _ : M[i, j] }`,
};

test("a .cub file is shown as .fcm, with other names for those that it cannot spell", () => {
  const { text } = show(source, {});
  expect(text).toMatchInlineSnapshot(`
    "system two_words

    const N >= 1
    const DATA >= 1
    type proc = 1..N
    type data = 1..DATA
    type nat_ = { Idle, Busy }

    var Home: 0..N = 0
    var D: data = any
    var Clock: real = -0.5
    var Tick: real = any
    var S[proc]: nat_ = Idle
    var M[(proc, proc)]: bool = false
    initially 0.0 < Tick

    when_(x: proc): when forall(x_: proc) not M[x, x_] {
      D' = any,
      Clock' = Clock - 2 * Tick,
      S[x]' = Busy
    }

    clear(or_: proc): { forall(j: proc) when j < or_ { M[or_, j]' = false } }

    never safety:
      // the unsafe at line 7
      (exists(x: proc, y: proc) x != y and S[x] == Busy and S[y] == Busy) or
      // the unsafe at line 8
      Clock < -1.0

    hint invariant1: Tick <= 0.0
    "
  `);
  const set = { N: 2, DATA: 2 };
  const renamed = { ...source, text: source.text.replace(/\b(when|or)\b/g, "$&_") };
  const theirs = readFcm({ name: "t.fcm", text }, set).system;
  expectSameSystems(readCub(renamed, set).system, theirs, diceOf(1), 10);
});

test.each([
  [3, "const N = 3\n"],
  [5000, "const N = 5000\n"],
  ["2..", "const N >= 2\n"],
  ["2..6", "const N >= 2 // --set N=2..6 stops at 6\n"],
])("--set N=%s is shown in the constant", (N, line) => {
  expect(show(source, { set: { N } }).text).toContain(line);
});
