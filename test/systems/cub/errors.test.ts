import { expect, test } from "vitest";
import { readCub } from "../../../systems/cub/read.js";
import { InputError } from "../../../text/diagnostic.js";

const HEAD =
  "type t = Idle | Busy var X : t var R : real const K : int array S[proc] : t init { true }\n";
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(" ");

function errorsOf(text, set = {}) {
  try {
    readCub({ name: "t.cub", text }, set);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  }
}

test.each([
  ["(* open (* twice *)", "1: this comment is never closed; comments nest"],
  [
    "unsafe { X != Idle }",
    "12: expected a comparison such as '=' or '<>', found '!'; write 'not' or '<>'",
  ],
  ["unsafe { X = Idle", "18: expected '&&', '||' or '}', found the end of the file"],
  [
    "unsafe (x, y) { true }",
    "10: expected a process variable or ')', found ','; only spaces separate parameters",
  ],
  ["var\u00a0Zé : t", "6: expected ':', found 'é'; outside comments, this language is ASCII"],
  ["unsafe (x x) { true }", "11: there are two variables named 'x'"],
  ["unsafe { X = Idel }", "14: unknown name 'Idel'; did you mean 'Idle'?"],
  ["unsafe { S[x] = Idle }", "12: unknown variable 'x'"],
  ["unsafe (x) { S[x, x] = Idle }", "14: 'S' takes 1 index, not 2"],
  ["unsafe (x) { X[x] = Idle }", "14: 'X' is not an array"],
  ["unsafe { X = True }", "14: this has type bool, not t"],
  ["unsafe { R = 0 }", "14: this has type int, not real; write 0.0"],
  ["unsafe { R + K = R }", "14: this has type int, and is added to a value of type real"],
  ["unsafe { X + 1 = X }", "10: this has type t, not int or real"],
  ["unsafe { X < Busy }", "10: the values of type t have no order"],
  ["unsafe { R = 0.0000001 }", "14: a real may have at most 6 decimals"],
  ["unsafe { K = 9007199254740993 }", "14: this is past 2^53, the limit of exact integers"],
  ["unsafe { S[#1] = Idle }", "12: a process has a number only under 'number_procs'"],
  ["predicate p() { p() }", "17: unknown predicate 'p'; it must be defined before its use"],
  ["predicate p(a) { true } unsafe { p() }", "34: 'p' takes 1 argument, not 0"],
  ["var y : t", "5: expected the name of the var, found 'y'; it must begin with a capital letter"],
  ["var Idle : t", "5: 'Idle' is declared twice"],
  ["var Y : boool", "9: unknown type 'boool'; did you mean 'bool'?"],
  ["array B[t] : t", "9: expected 'proc', found 't'"],
  ["init { true }", "1: a file may have only one 'init'"],
  [
    "transition t () require { true } { }",
    "17: expected 'requires' or '{', found 'require'; did you mean 'requires'?",
  ],
  ["transition t () { K := 1 }", "19: the const 'K' cannot change"],
  ["transition t () { X := Idle; X := Busy }", "30: 'X' is assigned twice"],
  [
    "transition t (x y) { S[x] := Idle; S[y] := Busy }",
    "36: the array 'S' is updated twice; use one 'case' for both",
  ],
])("%s", (text, error) => {
  expect(errorsOf(HEAD + text)).toEqual([`2:${error}`]);
});

test("a file needs an init", () => {
  expect(errorsOf(" ")).toEqual(["1:1: the file is empty; it should have an 'init'"]);
  expect(errorsOf("var X : bool\n")).toEqual(["1:13: the file has no 'init'"]);
});

test("each declaration and each update gives its own error", () => {
  expect(
    errorsOf(`${HEAD}unsafe { A = B } transition t () requires { C = D } { E := F; G := H }`),
  ).toHaveLength(4);
});

test.each([
  ["brackets", `unsafe { ${"(".repeat(9000)} }`, "levels of nesting"],
  ["implications", `unsafe { ${"true => ".repeat(9000)} true }`, "levels of nesting"],
  ["parameters", `unsafe (${many(9000, (n) => `x${n}`)}) { true }`, "levels of nesting"],
  [
    "calls",
    `predicate p0() { true } ${many(9000, (n) => `predicate p${n + 1}() { p${n}() }`)} unsafe (x) { p9000() }`,
    "levels of nesting",
  ],
  [
    "predicates that double",
    `predicate p0() { true } ${many(60, (n) => `predicate p${n + 1}() { p${n}() && p${n}() }`)} unsafe { p60() }`,
    "written out",
  ],
  [
    "lets that double",
    `transition t () { let a = R in ${"let a = a + a in ".repeat(60)} R := a }`,
    "written out",
  ],
])("too many %s are refused at their place", (_, text, limit) => {
  expect(errorsOf(HEAD + text)).toEqual([expect.stringMatching(new RegExp(`^2:.*${limit}`))]);
});

test("an instance that is too large says its size", () => {
  expect(errorsOf(HEAD, { N: 1e6 })[0]).toContain(
    "variables, channels or copies (with N = 1000000)",
  );
});
