/** The meaning of programs, corner by corner. They are written in Murphi, for short. */
import { describe, expect, test } from "vitest";
import { readMurphi } from "../../../systems/murphi/read.js";
import { isDeadlocked, violates } from "../../../systems/semantics.js";
import { describeState } from "../../../systems/trace.js";
import { InputError } from "../../../text/diagnostic.js";
import { beforeStart, movesFrom, searchProgram } from "../../support/program-search.js";

const read = (text) => readMurphi({ name: "t.m", text }).system;

const DECLARATIONS = `type Small: 0..3; Twin: 0..3; Colour: enum { Red, Blue }; Hub: enum { Home };
  Node: scalarset(2); Any: union { Hub, Node }; Item: record n: Small; at: Node end;
var out: -9..99; n, m: Small; twin: Twin; wide: 0..9; yes: boolean; colour: Colour; node, peer: Node;
  any: Any; item: Item; row: array [0..1] of Small; bag: multiset [2] of Colour;
function Same(x: Small): Small; begin return x end;
function Wide(): Small; begin return wide end;
function Maybe(x: boolean): Small; begin if x then return 1 end end;
function Bump(): Small; begin n := n + 1; return n end;
function Sum(x: Small): 0..6; begin return x = 0 ? 0 : x + Sum(x - 1) end;
function Fresh(): boolean; var l, was: boolean; begin was := IsUndefined(l); l := true; return was end;
procedure Keep(x: Small); begin m := x end;
procedure Late(x: Small); begin n := 2; twin := 2; out := x end;
procedure Both(var x, y: Small); begin x := 1; y := 2; out := x end;
`;

/** What is defined after the statements, or their fault. */
function after(statements) {
  const system = read(`${DECLARATIONS}startstate ${statements} end; rule begin end`);
  const [{ state, error }] = movesFrom(system, beforeStart(system));
  if (error) return error.message;
  const cells = Object.entries(describeState(system, state)).slice(0, -1);
  const defined = cells.filter(([name, value]) => value !== "undefined" && !name.includes("?"));
  return defined.map((cell) => cell.join("=")).join(" ");
}

test.each([
  ["m := n; n := wide; any := node; node := any; Keep(n); Keep(Same(n))", ""],
  ["m := 1; Keep(UNDEFINED)", ""],
  ["yes := node = peer & any != Home & !IsMember(any, Node)", "yes=true"],
  ["switch any case Home: out := 1; else out := 2 end", "out=2"],
  ["n := 1; switch n case 0, 1: out := 1; case 2: out := 2 end", "out=1 n=1"],
  ["yes := false & n = 0; yes := (yes -> n = 0) | n = 0", "yes=true"],
  ["row[0] := 1; yes := exists i: 0..1 do row[i] = 1 end", "yes=true row[0]=1"],
  ["for i: Node do any := i end; node := any", "node=Node_2 any=Node_2"],
  ["n := 3; out := (0 - n) / 2 * 2 + (0 - n) % 2", "out=-3 n=3"],
  ["out := 0; n := 3; for i := 0 to n do n := 1; out := out + 1 end", "out=4 n=1"],
  ["out := 0; for i := 3 to 0 by -2 do out := out + i end", "out=4"],
  ["n := 1; Late(n)", "out=2 n=2 twin=2"],
  ["n := 1; Late(n + 0)", "out=1 n=2 twin=2"],
  ["twin := 1; Late(twin)", "out=1 n=2 twin=2"],
  ["Both(n, n)", "out=2 n=2"],
  ["out := Sum(3); yes := Fresh() & Fresh()", "out=6 yes=true"],
  ["n := 0; row[n] := Bump()", "n=1 row[1]=1"],
  ["n := 0; out := Bump() - Bump()", "out=-1 n=2"],
  ["n := 0; alias x: row[n]; y: n + 1 do n := 1; x := y end", "n=1 row[0]=1"],
  ["for i: Small do n := i; if i = 1 then return end end; m := 0", "n=1"],
  ["clear colour; clear row; clear out", "out=-9 colour=Red row[0]=0 row[1]=0"],
  ["MultiSetAdd(Red, bag); clear bag; out := MultiSetCount(i: bag, true)", "out=0"],
  [
    `MultiSetAdd(Red, bag); MultiSetAdd(Blue, bag); MultiSetRemovePred(i: bag, bag[i] = Red);
     MultiSetAdd(Blue, bag); out := MultiSetCount(i: bag, bag[i] = Blue)`,
    "out=2 bag{0}=Blue bag{1}=Blue",
  ],
  [
    "out := 0; wide := 0; while wide < 9 | out < 99 do out := (out + 1) % 100; " +
      "if out = 0 then wide := wide + 1 end end",
    "out=99 wide=9",
  ],
])("%s", (statements, state) => {
  expect(after(statements)).toBe(state);
});

test.each([
  ["n := 1; out := row[n] + 1", "an undefined row[1] is used"],
  ["alias x: item do yes := x.n = 0 end", "an undefined item.n is used"],
  ["switch colour case Red: out := 1 end", "an undefined colour is used"],
  ["out := Same(n) + 1", "an undefined result of Same is used"],
  ["Keep(twin)", "an undefined twin is used"],
  ["wide := 4; n := wide", "n would be 4, outside its range 0..3"],
  ["wide := 4; Keep(wide)", "x would be 4, outside its range 0..3"],
  ["wide := 4; out := Wide()", "the result of Wide would be 4, outside its range 0..3"],
  ["n := 2; row[n] := 0", "the index of row would be 2, outside 0..1"],
  ["any := Home; node := any", "Home is not a value of Node"],
  ["n := 0; out := 3 % n", "3 would be divided by 0"],
  ["n := 0; while n = 0 do end", "the loop goes past 1,000 rounds"],
  ["for i := 1 to 3 do MultiSetAdd(Red, bag) end", "the multiset bag is full"],
  ["n := Maybe(false)", "the function Maybe ends without a return"],
  ['n := 0; assert n = 1 "one"', "assertion failed: one"],
  ['error "lost"', "error statement reached: lost"],
])("%s is a fault", (statements, cause) => {
  expect(after(statements)).toBe(cause);
});

test("a fault has its place, and the calls that led there", () => {
  const system = read(`var n: 0..1;
procedure Inner(); begin n := n + 1 end;
procedure Outer(); begin Inner() end;
startstate Outer() end; rule begin end`);
  const [{ cause, error }] = movesFrom(system, beforeStart(system));
  expect(cause).toBe("t.m:2:31: an undefined n is used");
  expect(error.excerpt).toBe("procedure Inner(); begin n := n + 1 end;");
  expect(error.calls).toEqual([
    { routine: "Inner", line: 3 },
    { routine: "Outer", line: 4 },
  ]);
});

test("endless recursion is a limit, and no fault", () => {
  const system = read(
    `var n: 0..1; procedure P(); begin P() end; startstate P() end; rule begin end`,
  );
  expect(() => movesFrom(system, beforeStart(system))).toThrow(InputError);
});

describe("before a start", () => {
  const system = read(`var n: 0..1;
    ruleset i: 0..1 do startstate "s" n := i end end;
    rule "r" begin n := 0 end;
    invariant "i" n = 0`);
  const stepsFrom = (state) => movesFrom(system, state).map(({ step }) => step.name);

  test("only the starts are enabled, and never again", () => {
    expect(stepsFrom(beforeStart(system))).toEqual(["s", "s"]);
    expect(stepsFrom(movesFrom(system, beforeStart(system))[0].state)).toEqual(["r"]);
  });

  test("nothing is violated", () => {
    expect(violates(system, system.properties[0], beforeStart(system))).toBe(false);
    expect(isDeadlocked(system, beforeStart(system))).toBe(false);
  });
});

test.each([
  ["no rule is enabled", "rule n = 1 ==> n := 0 end", 1],
  ["a rule changes nothing", "rule begin n := 0 end", 1],
  [
    "a rule only reorders a multiset",
    "rule begin clear bag; MultiSetAdd(true, bag); MultiSetAdd(false, bag) end",
    1,
  ],
  ["a rule faults", "rule begin n := n - 1 end", undefined],
  ["a rule goes to and fro", "rule begin n := 1 - n end", undefined],
])("deadlock, where %s", (_, rule, length) => {
  const system = read(`var n: 0..1; bag: multiset [2] of boolean;
    startstate n := 0; MultiSetAdd(false, bag); MultiSetAdd(true, bag) end; ${rule}`);
  expect(searchProgram(system).lengths.get("deadlock")).toBe(length);
});

test("a choice is among the places that are taken, and an element is removed only once", () => {
  const system = read(`var bag: multiset [3] of boolean;
    startstate MultiSetAdd(false, bag); MultiSetAdd(true, bag) end;
    choose i: bag do
      rule begin MultiSetRemove(i, bag) end;
      rule bag[i] ==> MultiSetRemove(i, bag); MultiSetRemove(i, bag) end
    end`);
  const moves = movesFrom(system, movesFrom(system, beforeStart(system))[0].state);
  expect(moves.map(({ inputs, error }) => [inputs, error?.message])).toEqual([
    [[0], undefined],
    [[1], undefined],
    [[1], "bag[i] has been removed already"],
  ]);
});

test("an invariant holds for every value of its rulesets, and is violated where it faults", () => {
  const system = read(`var row: array [0..1] of boolean;
    startstate row[0] := true end;
    rule IsUndefined(row[1]) ==> row[1] := false end;
    ruleset i: 0..1 do
      invariant "guarded" IsUndefined(row[i]) | row[i];
      invariant "bare" row[i] | true
    end`);
  const { lengths } = searchProgram(system);
  expect(["guarded", "bare", "in_range"].map((name) => lengths.get(name))).toEqual([
    2,
    1,
    undefined,
  ]);
});
