import { expect, test } from "vitest";
import { withDeadlock } from "../../../../systems/system.js";
import { translateProgram } from "../../../../translators/finite/program/translate.js";
import { diceOf } from "../../../support/dice.js";
import {
  arbitraryStates,
  expectFaithful,
  expectSymmetric,
  systemOf,
  translated,
} from "./claims.js";

/** Makes a routine too long to be written where it is called. */
const LONG = "assert true;".repeat(20);

const model = (rules, padding) => `type Small: -2..2; Hub: enum { Home }; Node: scalarset(2);
  Far: enum { Up, Down }; Any: union { Hub, Node, Far }; Other: union { Far, Node };
  Row: array [0..2] of Small; Item: record n: Small; row: Row end; Wide: array [0..9] of boolean;
  Box: record n: Small; bag: multiset [2] of Small end;
var n, m: Small; k: 0..5; x: boolean; node: Node; any: Any; other: Other; item, next: Item;
  items: array [0..1] of Item; wide, wider: Wide; boxes: array [0..2] of Box;
  big: 2147483640..2147483643; above: 3..4;
function Bump(): 0..1; begin ${padding} n := -n; item.n := 1; return n > 0 ? 1 : 0 end;
function Made(v: Small): Item; var made: Item; begin ${padding} made.n := v; return made end;
function Sum(v: 0..5): 0..10; begin ${padding} return v = 0 ? 0 : v + Sum(v - 1) end;
function Nest(v: 0..5): Item;
begin ${padding} if v = 0 then return item end; alias inner: Nest(v - 1) do return inner end end;
function Maybe(): Small; begin ${padding} if x then return m end end;
function Asks(): boolean; begin ${padding} assume x; return true end;
function Step(var v: Small): Small; begin ${padding} v := v + 1; return v end;
procedure Both(var p, q: Small); begin ${padding} p := 1; q := q + 1 end;
procedure Late(v: Small; old: Item); begin ${padding} n := 0; item.n := 0; m := v; next := old end;
ruleset h: Node do startstate begin clear item; n := 1; node := h end end;
${rules}`;

const rule = (statements) => `rule var l: Small; new: Item; begin ${statements} end`;
const cases = Array.from({ length: 70 }, (_, at) => `case ${at - 30}: k := ${at % 6};`).join(" ");
const chain = Array.from({ length: 40 }, (_, at) => `elsif n * k = ${at - 9} then k := 1`).join(
  " ",
);

test.each([
  rule("m := n / m"),
  rule("m := n % m; k := (k * 2 - 1) / -3 + 7 % k"),
  rule("if x then n := n / 0 end"),
  rule("k := n; m := k; big := big + n; x := big * 4194304 - 9007199225380864 + 1 < m"),
  rule("above := UNDEFINED; if x then m := item.row[above] else n := above end"),
  rule("other := any"),
  rule("any := other; node := any; x := any = node | IsMember(other, Far)"),
  rule("switch any case Home, Up: k := 1; else switch n * k " + cases + " end end"),
  rule(`if x then k := 0 ${chain} else return end; x := true`),
  rule("m := n + Bump() - n"),
  rule("item.row[Bump()] := n; items[Bump()] := item"),
  rule("x := item = Made(Bump()) | wide = wider | Made(n) = Made(m)"),
  rule("next := Nest(k); k := Sum(k)"),
  rule("Maybe(); m := Maybe()"),
  rule("k := 1 / n + (Asks() ? 1 : 0)"),
  rule("l := n; Both(l, l); m := l"),
  rule("l := n; m := l + Step(l) - l"),
  rule("Late(n, item)"),
  rule("Late(n + 0, Made(UNDEFINED))"),
  rule("alias r: item.row[k]; v: n + 1 do k := 0; n := 0; r := v end"),
  rule("for j := n to m do n := 0; k := k + 1 end; for j := k to -1 by -2 do m := m + 1 end"),
  rule("while k < 5 do k := k + 1; if k = 3 then return end end; x := true"),
  rule("for j := 0 to 1 do l := 0; while x & (l < 1 | n = 2) do l := 1 end end"),
  rule("clear boxes; MultiSetAdd(n, boxes[k].bag); k := MultiSetCount(p: boxes[1].bag, true)"),
  rule("new := item; new.n := item.row[k]; new.row[0] := item.n; m := new.n; item := new"),
  rule("new := item; new.n := 0; if x then return end; item := new"),
  `${rule("n := m; if x then return end; k := 0")};
   ruleset j: Any do assume "a" j = any -> n < k end; assume "b" m != 0`,
  `ruleset j: Any do alias r: items[k] do invariant exists h: Any do h = j & r.n < m end end end;
   ${rule("")}`,
])("the theory is faithful to %s", (rules) => {
  for (const padding of ["", LONG]) {
    const translation = translated(model(rules, padding));
    const dice = diceOf(1);
    const states = arbitraryStates(translation.system, dice, 16);
    expectFaithful(translation, states);
    expectSymmetric(translation, states.slice(0, 2), dice);
  }
});

const COUNTER = `var n: 0..2; startstate n := 0 end;
ruleset step: 1..2; idle: 0..9 do rule n := n + step end end; invariant "small" n < 2`;

test("the goals are the properties and then in_range", () => {
  expect(translateProgram(withDeadlock(systemOf(COUNTER))).theory.goals).toMatchObject([
    { name: "small", kind: "state" },
    { name: "deadlock", kind: "deadlock", orStutters: true },
    { name: "in_range", kind: "fault" },
  ]);
});

test("a parameter that is not read has one value", () => {
  expect(translated(COUNTER).theory.rules[0].parameters).toEqual([
    { low: 1, high: 2 },
    { low: 0, high: 0 },
  ]);
});

test("a derivation is a run only if the program can take it", () => {
  const { runOf } = translated(COUNTER);
  const [start, step] = [
    { move: 0, inputs: [] },
    { move: 1, inputs: [2, 0] },
  ];
  expect(runOf({ moves: [start, step], goal: 0 }).steps[1].state.values).toEqual([2, 1]);
  expect(runOf({ moves: [step], goal: 0 })).toBeUndefined();
});

test.each([
  ["var n: 0..2000000000;\nrule n := n * n % 7 end", /t\.m:2:\d+.*may be past 2\^53/],
  [
    "\nvar n: -2000000000..2000000000; rule n := 0 end",
    /t\.m:2:5.*values in the type of a Murphi variable/,
  ],
  ["var n: 0..1;\nrule var l: array [1..70000] of boolean; begin end", /t\.m:2:10.*65,536 cells/],
  ["var n: 0..1;\nrule for j := n to 9007199254740991 do n := 0 end end", /t\.m:2:\d+.*count past/],
])("%j is refused", (text, message) => {
  expect(() => translated(`${text}; startstate n := 0 end`)).toThrow(message);
});

test("a chain that is too long for the stack is refused where it lies", () => {
  const text = `var n: 0..1; startstate n := 0 end;\nrule n := n${" + n".repeat(20000)} end`;
  expect(() => translated(text)).toThrow(/t\.m:2:\d+.*levels of nesting/);
});
