/** What a Murphi file gives beside its steps: names, sizes and warnings. */
import { expect, test } from "vitest";
import { readerOf } from "../../../jobs/formats.js";
import { readMurphi } from "../../../systems/murphi/read.js";
import { Obstacle } from "../../../systems/schema/schema.js";

const read = (text, ...rest) => readMurphi({ name: "t.m", text }, ...rest);
const names = (items) => items.map(({ name }) => name);

test("rules and invariants have their own names, told apart by their lines", () => {
  const { system } = read(`startstate end; rule " go  on " end; rule “say \\"a\\"” end
    rule end; rule "" end; rule "twice" end; rule "put[1]" end
    rule "twice" end; rule "put[2]" end; invariant true; invariant "twice" true
    invariant "deadlock" true; invariant "in_range" true; invariant "step go on" true`);
  expect(names(system.steps)).toEqual([
    "startstate at line 1",
    "go on",
    'say "a"',
    "rule at line 2",
    "rule at line 2 #2",
    "twice (line 2)",
    "put[1] (line 2)",
    "twice (line 3)",
    "put[2] (line 3)",
  ]);
  expect(names(system.properties)).toEqual([
    "invariant at line 3",
    "twice",
    "deadlock (line 4)",
    "in_range (line 4)",
    "invariant step go on",
  ]);
});

test("no two values of a union, and no two parameters, are shown alike", () => {
  const { system } = read(`type P: scalarset(1); U: union { P, enum { P_1 } };
    ruleset i: U; j: boolean do ruleset i: boolean do startstate end end end`);
  const { parameters } = system.steps[0];
  expect(names(parameters)).toEqual(["i", "j", "i'"]);
  expect(parameters[0].type.names).toEqual(["P__1", "P_1"]);
});

const SIZED = `
  const N: 3; Last: N - 1; Ids: 2; Top: 9; Fast: false;
  type Mode: enum { On, Off }; Id: scalarset(Ids);
  const First: On;
  var row: array [0..Last] of 0..Top; owner: Id;
  startstate end`;

test("the sizes are the constants behind scalarsets and indices, and the open ones", () => {
  const sizes = (set) => read(SIZED, set).system.family.constants.map(Object.values);
  expect(sizes({})).toEqual([
    ["N", 3, 3],
    ["Ids", 2, 2],
  ]);
  expect(sizes({ Last: 1, Ids: "any", Top: "2..6" })).toEqual([
    ["Last", 1, 1],
    ["Ids", 1, Infinity],
    ["Top", 2, 6],
  ]);
});

test("an instance is read again with its sizes, and keeps the other settings", () => {
  const { family } = read(SIZED, { N: "2..", Fast: "TRUE", First: "Off", Top: 4 }).system;
  const { constants } = family.instance([5, 2]).program;
  expect(constants.map(({ value }) => value)).toEqual([5, 4, 2, 4, 1, 1]);
  expect(() => family.instance([0, 2])).toThrow("the range 0..-1 is empty (with N = 0, Ids = 2)");
});

test("a small instance stands in for one that is past the limits", () => {
  expect(() => read(SIZED, { N: 1e6 })).toThrow("past the limit of 100,000 variables");
  expect(read(SIZED, { N: 1e6 }, true).system.variables).toHaveLength(6);
});

test.each([
  ["for i := 0 to 5 by N do end", "this step depends on a size"],
  ["a := b", "these types are the same only at some sizes"],
])("'%s' is right for one size alone", (statement, cause) => {
  const text = `const N: 2; var a: array [1..N] of boolean; b: array [1..2] of boolean;
    startstate ${statement} end`;
  const { schema } = read(text, { N: "2.." }).system.family;
  expect(schema).toThrow(Obstacle);
  expect(schema).toThrow(cause);
});

test.each([
  ["invariant true", "the model has no rule"],
  ["rule end", "the model has no invariant and no assertion"],
  ['rule for i := 3 to 1 do error "" end end', "this loop steps away from its end"],
])("'%s' earns one warning", (text, warning) => {
  const { warnings } = read(`startstate end; ${text}`);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ["-- a lock\nvar x: boolean; startstate end", "murphi"],
  ["/* a lock */ CONST\n  N : 2; startstate end", "murphi"],
  ["var x: boolean;\nruleset i: 0..1 do\n  StartState end end", "murphi"],
  ["var x: boolean; startstate x := true end", "murphi"],
  ["system s\nvar x: bool = false\nstartstate: { x' = true }", "fcm"],
  ["var x: bool = false", "fcm"],
  ["const K : int\ninit { true }\nunsafe { K = 0 }", "cub"],
  ["type t = A | B\nvar X : t\nunsafe { X = A }", "cub"],
])("without an extension, %j is %s", (text, format) => {
  expect(readerOf({ name: "-", text }).format).toBe(format);
});
