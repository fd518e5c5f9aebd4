import { expect, test } from "vitest";
import { readMurphi } from "../../../systems/murphi/read.js";
import { InputError } from "../../../text/diagnostic.js";

const HEAD = `const K: 2; type Id: scalarset(K); Color: enum { Red, Green }; var count: 0..3; \
id: Id; pair: record left: Color end; bag: multiset [2] of Color; \
procedure Zero(var cell: 0..3); begin cell := 0 end; startstate end;\n`;
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(" ");

function errorsOf(text, set = {}) {
  try {
    readMurphi({ name: "t.m", text }, set);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  }
}

/** A `§` marks where the error is. */
function expectOneError(marked, message) {
  const place = `2:${marked.indexOf("§") + 1}`;
  expect(errorsOf(HEAD + marked.replace("§", ""))).toEqual([`${place}: ${message}`]);
}

test.each([
  ["§/* open", "this comment is never closed"],
  ['rule §"open end', "this string is never closed"],
  ["§rulle end", "expected a declaration or a rule, found 'rulle'; did you mean 'rule'?"],
  ["rule count = 1 §begin end", "expected '==>', found 'begin'"],
  ["rule begin count §= 1 end", "expected ':=', found '='"],
  ["rule count := 1 §count := 2 end", "expected ';', found 'count'"],
  ["rule begin §undefin count end", "'undefin' begins no statement; did you mean 'undefine'?"],
  ["rule if true then §endfor end", "expected 'end' or 'endif', found 'endfor'"],
  [
    "var caf§é: Id",
    "expected ',' or ':', found 'é'; a name has only ASCII letters, digits and underscores",
  ],
  ["var x §boolean", "expected ',' or ':', found 'boolean'"],
  ["type T: enum { §rule }", "expected a name, found 'rule', which is a keyword"],
  ["invariant true -> true §-> true", "'->' after '->' needs parentheses"],
  ["invariant §cuont = 1", "unknown name 'cuont'; did you mean 'count'?"],
  ["rule §Later() end; procedure Later(); end", "'Later' is used before it is declared"],
  ["var §count: boolean", "'count' is declared twice"],
  ["invariant pair.§lfet = Red", "the record has no field 'lfet'; did you mean 'left'?"],
  ["invariant id = §1", "expected a value of Id, found a number"],
  ["invariant §id < id", "expected a number, found a value of Id"],
  ["invariant §count", "expected a boolean, found a number"],
  ["invariant §bag = bag", "multisets cannot be compared"],
  ["invariant isundefined(§pair)", "expected a simple value, found a record"],
  [
    "invariant count = §undefined",
    "'undefined' can only be assigned or passed; test with 'isundefined'",
  ],
  ["invariant §Zero(count)", "'Zero' is a procedure, and has no value"],
  ["rule §K := 1 end", "'K' is a constant, so it cannot be changed"],
  [
    "rule for i: Id do §i := id end end",
    "'i' is bound by a loop or a ruleset, so it cannot be changed",
  ],
  [
    "procedure P(k: 0..3); Zero(§k) end",
    "'k' is a parameter without 'var', so it cannot be changed",
  ],
  [
    "rule alias a: count + 1 do §a := 1 end end",
    "'a' is an alias of what is no variable, so it cannot be changed",
  ],
  ["rule Zero(§1) end", "the var parameter 'cell' needs a variable"],
  [
    "rule var k: 0..4; begin Zero(§k) end",
    "the var parameter 'cell' needs a variable of its very type",
  ],
  ["rule §Zero() end", "'Zero' takes 1 argument, and is given 0"],
  ["rule return §1 end", "only a function returns a value"],
  ["function F(): Id; §return end", "a function must return a value"],
  ["choose i: §pair do rule pair.left := bag[i] end end", "expected a multiset, found a record"],
  [
    "choose i: bag do rule count := §i end end",
    "'i' is a place in a multiset; it can only index one, or be removed from it",
  ],
  ["var x: 0..§count", "a bound of a range must be a constant"],
  ["var x: §K..1; rule x := 1 end", "the range 2..1 is empty"],
  ["const Z: §K / 0", "this divides by zero"],
  ["type T: scalarset(§K - 2)", "the size of a scalarset must be at least 1, not 0"],
  ["var x: §real(4, 10)", "real numbers are not supported in Murphi files"],
  ["rule §0.5 ==> end", "real numbers are not supported in Murphi files"],
  ["invariant §sqrt(4) = 2", "real numbers are not supported in Murphi files"],
  ['§externfun f(): Id "f.h";', "functions and procedures that are written in C are not supported"],
])("%s", expectOneError);

test.each([
  ["§liveness count = 0", "a 'liveness' property"],
  ['rule §cover "seen" true end', "a 'cover' property"],
  ["invariant (count §& 1) = 0", "the bitwise operator '&' on numbers"],
  ["invariant count §<< 1 = 0", "the bitwise operator '<<'"],
  ["rule count := §~count end", "the bitwise operator '~'"],
  ["var x: §0..0xffffffff", "a range past 32-bit integers"],
  ["const Z: §0xffffffffffffffff", "a 64-bit number"],
  ["rule for i := 0 to 3 by §count do end end", "a loop's step that is no constant"],
  ["ruleset i := 0 to §count do rule end end", "a ruleset whose bounds are not constants"],
  ["type U: union { Id, §boolean }", "a union of other types than enums and scalarsets"],
])("%s is Rumur's", (marked, construct) => {
  expectOneError(marked, `${construct} is an extension of Rumur, and is not supported`);
});

test("a number that the two dialects read differently is refused", () => {
  expect(errorsOf("const Z: 010")[0]).toContain("1:10: an octal number is an extension of Rumur");
});

test("a model needs a start", () => {
  expect(errorsOf("-- nothing")).toEqual(["1:1: the file is empty; it should have a 'startstate'"]);
  expect(errorsOf("rule end\n")[0]).toContain("1:9: the model has no 'startstate'");
});

test("a missing quote is pointed out, though the error shows on a later line", () => {
  expect(errorsOf('rule "one end\nrule "two" end\nrule "three" end')[0]).toMatch(
    /string at line \d/,
  );
});

test("a condition may call a function that changes only its own variables", () => {
  const swapping = `function F(var a, b: 0..3; again: boolean): boolean;
    begin if again then return F(b, a, false) end; Zero(a); return true end;`;
  const own = "function G(): boolean; var a, b: 0..3; begin return F(a, b, true) end;";
  const shared = "function G(): boolean; var a: 0..3; begin return F(a, count, true) end;";
  expect(errorsOf(`${HEAD}${swapping}${own} invariant G()`)).toEqual([]);
  expect(errorsOf(`${HEAD}${swapping}${shared}\nrule G() ==> end\ninvariant G()`)).toEqual([
    "4:6: 'G' changes the state, so a guard cannot call it",
    "5:11: 'G' changes the state, so an invariant cannot call it",
  ]);
  expectOneError(
    "function F(): boolean; assume true; return true end; alias a: §F() do rule end end",
    "'F' has an 'assume', so what stands around a rule cannot call it",
  );
});

test("each error is told once, and none follows from another", () => {
  const text = `var x: Colour;\nrule if x = Red then count := Red end; id := 1; x := Red end`;
  expect(errorsOf(HEAD + text)).toEqual([
    "2:8: unknown type 'Colour'; did you mean 'Color'?",
    "3:31: expected a number, found a value of Color",
    "3:46: expected a value of Id, found a number",
  ]);
});

test.each([
  [{ k: 1 }, "cannot set 'k': the system has no such constant; did you mean 'K'?"],
  [{ K: "many" }, "cannot set 'K' to 'many'"],
  [{ K: 0 }, "the size of a scalarset must be at least 1, not 0"],
])("the setting %j is refused", (set, message) => {
  expect(errorsOf(HEAD, set)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["levels of nesting", `invariant ${"(".repeat(300)}true${")".repeat(300)}`],
  ["levels of nesting", `rule ${"if true then ".repeat(300)}`],
  ["levels of nesting", `ruleset ${many(300, (i) => `i${i}: 0..0;`)} do end`],
  ["levels of nesting", `type T0: Id; ${many(300, (i) => `T${i + 1}: record f: T${i} end;`)}`],
  ["variables", "var x: array [0..999] of array [0..999] of boolean"],
  ["variables", "var x, y: array [0..60000] of boolean"],
  ["variables", "rule var x: multiset [60000] of boolean; begin end"],
  ["variables", `type T0: record end; ${many(40, (i) => `T${i + 1}: record a, b: T${i} end;`)}`],
  ["ground steps", "ruleset i: 0..999; j: 0..999 do rule end end"],
])("the limit on %s holds (%#)", (limit, text) => {
  expect(errorsOf(HEAD + text)).toEqual([
    expect.stringMatching(`^2:\\d+: this is past .* ${limit}`),
  ]);
});
