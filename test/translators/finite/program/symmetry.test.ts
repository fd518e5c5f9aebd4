import { describe, expect, test } from "vitest";
import { withDeadlock } from "../../../../systems/system.js";
import { translateProgram } from "../../../../translators/finite/program/translate.js";
import { diceOf } from "../../../support/dice.js";
import { arbitraryStates, expectSymmetric, samplesOf, systemOf, translated } from "./claims.js";

const model = (node, body) => `type Node: ${node}; Count: 0..4; Flags: array [Node] of boolean;
var a, b: Flags; link: array [Node] of Node; owner: Node; n: Count; x: boolean; ptr: 0..3;
  net, spare: multiset [3] of Node;
procedure Mark(k: Node); var t: boolean; begin t := b[k]; a[k] := t end;
procedure Bump(var count: Count); begin count := count + 1 end;
procedure Pull(var into, source: Flags); begin for k: Node do into[k] := source[link[k]] end end;
procedure Down(k: Node; depth: Count); begin if depth > 0 then Down(k, depth - 1) else owner := k end end;
function Odd(k: Count): boolean; begin return k > 0 & !Odd(k - 1) end;
function Take(k: Node): boolean; begin a[k] := false; return b[k] end;
function Any(): boolean; begin for k: Node do if a[k] then return true end end; return false end;
function First(): Node; begin for k: Node do if a[k] then return k end end; return owner end;
ruleset h: Node; g: Node do startstate begin MultiSetAdd(h, net); MultiSetAdd(g, net) end end;
ruleset i: Node do
${body}
end`;

const rule = (statements) => `rule var t: boolean; last: Node; begin ${statements} end`;
const loop = (statements) => rule(`for j: Node do ${statements} end`);

/** The theory, once its claims have been tried. */
function checked(node, body) {
  const translation = translated(model(node, body));
  const dice = diceOf(1);
  expectSymmetric(translation, samplesOf(translation.system, dice, 3), dice);
  return translation.theory;
}

describe("a loop over a scalarset", () => {
  test.each([
    loop("a[j] := !a[j] & b[owner]"),
    loop("Mark(j)"),
    loop("alias f: a[j] do f := x end"),
    loop("if a[j] then x := true; owner := i end"),
    loop("if a[j] then Bump(n) end; n := n + (b[j] ? 1 : 0)"),
    loop("if a[j] then MultiSetAdd(j, spare) end"),
    loop("if j != i then a[j] := a[i] end"),
    loop("if j = owner then x := !x end"),
    loop("t := b[j]; a[j] := t"),
    loop("if a[j] then return end"),
    loop("x := x | a[j]"),
    loop("x := a[j] & x & b[link[j]]; for k: Node do x := x & link[k] != j end"),
    rule("Pull(a, b)"),
    rule("x := Any() | exists j: Node do b[j] end"),
  ])("has no order in %s", (body) => {
    const { sorts, rules } = checked("scalarset(3)", body);
    expect(sorts).toEqual([{ name: "Node", size: 3 }]);
    expect(rules[0].ordered).toEqual([]);
  });

  test.each([
    loop("if a[j] then owner := j end"),
    loop("a[j] := !a[i]"),
    loop("a[link[j]] := b[j]"),
    loop("if a[j] then x := true else x := false end"),
    loop("if a[j] then n := n + 1 else n := n - 1 end"),
    loop("if n < 2 then Bump(n); a[j] := true end"),
    loop("last := j; owner := last"),
    loop("if a[j] then t := b[j] end; a[j] := t"),
    loop("a[j] := true; if b[j] then return end"),
    loop("x := x | a[j]; x := x & b[j]"),
    loop("x := x | a[j]; b[j] := x"),
    loop("x := x | Take(j)"),
    loop("alias y: x do x := x | a[j]; y := y & b[j] end"),
    loop("assume a[j]"),
    loop("Down(j, 1)"),
    loop("if MultiSetCount(p: spare, true) = 0 then MultiSetAdd(j, spare) end"),
    rule("for j: Node do t := b[j] end; x := t"),
    rule("Pull(a, a)"),
    rule("owner := First()"),
    rule("x := exists j: Node do Take(j) end"),
  ])("is ordered in %s", (body) => {
    expect(checked("scalarset(3)", body).rules[0].ordered).toEqual([0]);
  });

  test("orders an invariant that calls it, and every rule if an assumption does", () => {
    const { goals } = checked("scalarset(3)", `${rule("")}; invariant First() = i | x`);
    expect(goals[0].test.ordered).toEqual([0]);
    const { rules } = checked("scalarset(3)", `${rule("")}; assume First() = i | x`);
    expect(rules[0].ordered).toEqual([0]);
  });

  test("costs the sort if it is ordered and has too many renamings, and says where", () => {
    const body = loop("owner := j");
    expect(translated(model("scalarset(5)", body)).notes).toEqual([]);
    const { theory, notes } = translated(model("scalarset(6)", body));
    expect(theory.sorts).toEqual([]);
    const message = "the symmetry of Node is not used: this loop may depend on its order";
    expect(notes).toMatchObject([{ line: 14, column: 40, message }]);
  });
});

test.each(["x := x | a[j]", "x := b[j] & x"])("%s faults alike in any order", (statement) => {
  const translation = translated(model("scalarset(3)", loop(statement)));
  const dice = diceOf(2);
  expectSymmetric(translation, arbitraryStates(translation.system, dice, 120), dice);
});

test("clear leaves the first element out of its sort", () => {
  const body = rule("clear owner; link[i] := owner");
  expect(checked("scalarset(3)", body).sorts).toEqual([{ name: "Node", size: 2 }]);
  expect(translated(model("scalarset(3)", body)).notes[0].message).toContain("Node_1");
});

test.each([
  [rule("owner := i; a[link[i]] := true"), [3]],
  [rule("if ptr = 0 then ptr := i else a[ptr] := ptr > 0 end"), [3]],
  [rule("for j := 1 to 3 do a[j] := j = i end"), [3]],
  [rule("Mark(ptr)"), [3]],
  [rule("a[1] := b[i]"), [2]],
  [rule("x := i < 3"), [2]],
  [rule("clear owner"), [2]],
  [rule("a[2] := b[i]"), []],
  [rule("x := i < owner"), []],
  [rule("owner := i % 3 + 1"), []],
  [rule("n := i; n := n + 1"), []],
  [rule("for j := 1 to i do a[j] := true end"), []],
  [loop("owner := j"), []],
])("of a plain range, %s leaves sorts of sizes %j", (body, sizes) => {
  expect(checked("1..3", body).sorts.map(({ size }) => size)).toEqual(sizes);
});

describe("a multiset", () => {
  const choosing = (statements) => `choose p: net do ${rule(statements)} end`;

  test.each([
    choosing("owner := net[p]; MultiSetRemove(p, net); MultiSetAdd(i, net)"),
    choosing("MultiSetAdd(i, net); net[p] := owner; MultiSetRemove(p, net)"),
    choosing("if x then MultiSetRemove(p, net); MultiSetAdd(i, net) else owner := net[p] end"),
    choosing("MultiSetRemove(p, net); MultiSetAdd(i, spare); owner := net[p]"),
    rule("MultiSetRemovePred(p: net, net[p] = i)"),
    choosing("if Odd(n) then MultiSetRemove(p, net) end"),
    `choose q: net do ${choosing("if p != q then MultiSetRemove(q, net) end")} end`,
    choosing("n := MultiSetCount(q: net, q != p & net[q] = i); MultiSetRemove(p, net)"),
  ])("is a bag with %s", (body) => {
    expect(checked("scalarset(2)", body).bags).toHaveLength(2);
  });

  test.each([
    choosing("MultiSetRemove(p, net); MultiSetAdd(i, net); owner := net[p]"),
    choosing("alias m: net[p] do MultiSetRemove(p, net); MultiSetAdd(i, net); owner := m end"),
    choosing("MultiSetRemove(p, net); net[p] := i"),
    choosing("net := spare; owner := net[p]"),
    choosing("owner := spare[p]"),
    choosing("n := MultiSetCount(q: spare, q = p)"),
    choosing("MultiSetRemove(p, net); MultiSetAdd(i, net); n := MultiSetCount(q: net, q = p)"),
    rule("MultiSetRemovePred(p: net, MultiSetCount(q: net, true) > 1)"),
    rule("n := MultiSetCount(p: net, Take(net[p]))"),
  ])("is none with %s, so deadlock is refused", (body) => {
    expect(checked("scalarset(2)", body).bags).toEqual([]);
    const system = withDeadlock(systemOf(model("scalarset(2)", body)));
    expect(() => translateProgram(system)).toThrow(/t\.m:14:\d+.*order in a multiset/);
  });
});
