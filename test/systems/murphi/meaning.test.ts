/** The corners of Murphi's grammar and types, each by what a tiny model does. */
import { expect, test } from "vitest";
import { readMurphi } from "../../../systems/murphi/read.js";
import { searchProgram } from "../../support/program-search.js";

function search(text) {
  return searchProgram(readMurphi({ name: "t.m", text }).system);
}

const violated = ({ lengths }) =>
  [...lengths.keys()].filter((name) => name !== "deadlock" && !name.startsWith("step "));
const taken = ({ lengths }) =>
  [...lengths.keys()].flatMap((name) => /^step (.*)/.exec(name)?.[1] ?? []);

const HEAD = `
  const Two: 2; Yes: true;
  type Color: enum { Red, Green }; Id: scalarset(Two); Home: enum { Hub };
    Node: union { Home, Id }; Paint: union { Color, Home };
    Pair: record a, b: 0..3 end;
  var n: -9..9; flag: boolean; color: Color; node: Node; paint: Paint; p, q: Pair;
    row: array [0..2] of 0..3; bag: multiset [2] of 0..3;
  function Bump(): 0..1; begin n := n + 1; return 0 end;
  procedure Set(var cell: 0..3; to_: 0..3); begin cell := to_ end;
  procedure Tint(to_: Paint); begin paint := to_ end;
  procedure Dye(to_: Color); begin color := to_ end;
  procedure Fill(into: multiset [2] of 0..3); begin multisetadd(1, into) end;
  function Same(k: 0..3): 0..3; begin return k end;
  function Flag(): boolean; begin return flag end;
  function Hue(): Color; begin return color end;
  function Last(): Pair; var r: Pair; begin r.a := 3; return r end;`;

function outcome(statements, condition) {
  return violated(
    search(`${HEAD} startstate ${statements} end;
      invariant "holds" ${condition}; invariant "started" false`),
  );
}

test.each([
  ["", "1 + 2 * 3 = 7 & 7 - 2 - 1 = 4 & 8 / 2 / 2 = 2 & 0x1F = 31 & 07 = 7"],
  ["", "-7 / 2 = -3 & -7 % 2 = -1 & - -2 = +2 & 8 / -2 * 2 = -8"],
  ["", "!1 = 2 & (true | true & false) & !(true | true && false) & (false -> false)"],
  ["", "2 > 1 & !(1 > 1) & 1 >= 1 & !(0 >= 1) & TRUE = !False & Yes"],
  ["", "(false ? 1 : true ? 2 : 3) == 2"],
  ["n ≔ 6 ÷ 2 × 3 − 1", "n ≥ 8 ∧ n ≤ 8 ∧ (n ≠ 8 ∨ ¬false) ∧ ∀ i: Id do ∃ j: Id do i = j end end"],
  ["", "forall i: 0..1; j := i to 1 do i <= j endforall"],
  ["", Array(500).fill("true").join(" & ")],
  ["/* -- */ n := 1; -- /* \n ;; n := n + 1;;", "n = 2"],
  ["BEGIN IF false THEN n := 1 ElsIf true THEN n := 2 ELSE n := 3 EndIf", "n = 2"],
  ["n := 0; for i := 5 to 1 by -2; j: boolean: n := n + 1 endfor", "n = 6"],
  ["n := 0; while n < 3 do n := n + 1 endwhile; return; n := 0", "n = 3"],
  ["const K: Two + 1; type T: 0..K; var n: T; begin n := K; p.a := n", "p.a = 3 & isundefined(n)"],
  ["var k: 0..3; k := 2; n := k", "n = 2"],
  ["clear p; p.a := undefined; Set(p.b, undefined)", "isundefined(p.a) & isundefined(p.b)"],
  ["Dye(color); Dye(paint); Dye(Hue()); color := Hue(); n := p.a", "isundefined(color)"],
  ["Fill(bag); Fill(bag)", "multisetcount(i: bag, bag[i] = 1) = 2"],
  ["Set(row[1], 2); Set(p.a, row[1])", "p.a = 2"],
  ["n := 0; alias c: row[n]; k: n + 1; two: Two do n := 2; c := k + two end", "row[0] = 3"],
  ["alias r: Last() do n := r.a end", "n = 3"],
  ["clear p; q := p; flag := p = q; q.b := 1", "flag & p != q"],
  ["clear p; q := false ? p : Last()", "q.a = 3"],
  ["var c: Color; begin color := true ? c : color", "isundefined(color)"],
  ["node := Hub; paint := node", "paint = Hub & node = paint & paint != Red & !ismember(node, Id)"],
  ["paint := Green; color := paint", "color = Green & ismember(color, Color)"],
  ["for each: Node do node := each end", "node = Hub"],
  ["clear node", "node = Hub"],
  [
    "var r: array [Id] of record u: Node end; begin clear r; for i: Id do node := r[i].u end",
    "node = Hub",
  ],
  ["node := Hub; switch node case Hub: n := 1 else n := 2 endswitch", "n = 1"],
  ["n := 2; p.a := 1; switch n case 0, p.a: n := 5; case p.a + 1: n := 6 end", "n = 6"],
  ['n := 0; put "text"; put row; put p.a; put row[Bump()]', "n = 1"],
  ["n := 0; Bump()", "n = 1"],
  [
    "multisetadd(1, bag); MultiSetAdd(2, bag); multisetremovepred(i: bag, bag[i] = 1)",
    "multisetcount(i: bag, bag[i] = 2) = 1 & multisetcount(i: bag, true) = 1",
  ],
  [
    'assert "first" true; assert true "last"; invariant true',
    "forall i: Id do !isundefined(i) end",
  ],
])("after '%s' a condition holds (%#)", (statements, condition) => {
  expect(outcome(statements, condition)).toEqual(["started"]);
});

test.each([
  "put row[3]",
  "put n + 1",
  "n := +n",
  "n := true ? p.a : p.b",
  "paint := Hub; color := paint",
  "paint := Red; flag := color = paint",
  "Set(p.a, 4)",
  "Set(p.a, n)",
  "Tint(color)",
  "paint := Hue()",
  "n := Same(undefined)",
  "flag := Flag()",
  "alias c: Hue() do end",
  "put Flag()",
  "multisetadd(p.a, bag)",
  'error "stop"',
])("'%s' is an error of the model", (statements) => {
  expect(outcome(statements, "true")).toEqual(["in_range"]);
});

const COUNTER = 'var n: 0..20; startstate "start" n := 0 endstartstate;';

test.each([
  ["rule n := 1 end", 2],
  ["procedure Up(); n := 1 endprocedure rule Up() endrule", 2],
  ["rule 3 > n ==> n := n + 1 end", 4],
  ["var late: boolean; rule late := true end const After: 1", 2],
  ["ruleset i := 7 to 1 by -3 do rule n = 0 ==> n := i end end", 4],
  ["ruleset i := 3 to 1 do rule n := 1 end end", 1],
  ["ruleset i: 1..2 do ruleset i: 5..7 do rule n := i end end end", 4],
  ["alias m: n do ruleset i: 1..2 do alias k: i + m do rule m < 2 ==> m := k end end end end", 4],
  ["rule n := n + 1 end assume n < 3", 3],
  ['rule assume "small" n < 3; n := n + 1 end', 4],
  ["var assume, cover, choose, real, log, in: boolean; rule cover := true; assume := cover end", 2],
  ["procedure cover(k: 0..3); n := k end; rule cover(2) end", 2],
])("'%s' reaches %i states", (rules, count) => {
  const found = search(`${COUNTER} ${rules}`);
  expect([found.states.length, violated(found)]).toEqual([count, []]);
});

test("a chosen place is compared, aliased and removed", () => {
  const found = search(`
    var bag: multiset [2] of boolean;
    startstate "start" multisetadd(true, bag); multisetadd(true, bag) end;
    choose i: bag do choose j: bag do alias k: j do
      rule "pair" i != k & bag[i] = bag[k] ==> multisetremove(k, bag) end
    end endchoose end`);
  expect([found.states.length, taken(found)]).toEqual([2, ["start", "pair"]]);
});

test("a rule waits while one of a lower priority number is enabled", () => {
  const found = search(`
    var bag: multiset [2] of 0..1; done: array [0..1] of boolean; idle: boolean;
    startstate "start" clear done; idle := false; multisetadd(0, bag); multisetadd(1, bag) end;
    rule 90 "idle" idle := true end;
    rule 95 "never" true ==> end;
    ruleset k: 0..1 do alias mine: done[k] do
      rule 20 "finish" !mine ==> mine := true end
    end end;
    choose i: bag do alias item: bag[i] do
      rule "drain" item < 2 ==> multisetremove(i, bag) end
    end end;
    invariant "drained first" done[0] | done[1] -> multisetcount(i: bag, true) = 0;
    invariant "idle last" idle -> done[0] & done[1]`);
  expect([taken(found), violated(found)]).toEqual([["start", "drain", "finish", "idle"], []]);
});

test("an invariant in a ruleset holds for all its values", () => {
  const found = search(`${COUNTER} rule n < 2 ==> n := n + 1 end
    ruleset i: 2..3 do assert n < i "below" end`);
  expect(found.lengths.get("below")).toBe(3);
});
