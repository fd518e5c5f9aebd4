import { expect, test } from "vitest";
import { errorsOf } from "../diagnostics.js";

test.each([
  ["var count: nat = 0\nnever n: cuont > 1", "3:10 unknown name 'cuont'; did you mean 'count'?"],
  ["var x: Bol = true", "2:8 unknown type 'Bol'; did you mean 'bool'?"],
  [
    "process P { states idle\ngo: idel -> idle }",
    "3:5 'P' has no state 'idel'; did you mean 'idle'?",
  ],
  [
    "process P { states idle }\nnever n: P.idl",
    "3:12 'P' has no state or variable 'idl'; did you mean 'idle'?",
  ],
  ["process P { go: }\nmonitor m { P.og: }", "3:15 'P' has no step 'og'"],
  ["var x: bool = 1", "2:15 expected a bool, found a number"],
  ["var x: 0..3 = 4", "2:15 4 is outside 0..3"],
  ["var x: 3..1 = 2", "2:8 the range 3..1 is empty"],
  ["var x: nat = 0\nt: { x' = x * x }", "3:13 '*' on unbounded numbers is not affine"],
  ["var x: nat = 0\nt: { x' = 1, x' = 2 }", "3:14 'x' is assigned twice in one step"],
  ["var x: nat = 0\nvar x: nat = 0", "3:5 'x' is declared twice"],
  ["var x: nat = 0\nvar y: 0..x = 0", "3:11 a constant is needed here"],
  ["const A = B\nconst B = A", "2:7 'A' is defined in terms of itself"],
  ["let a = not a", "2:5 'a' is defined in terms of itself"],
  ["let unused = nothing", "2:14 unknown name 'nothing'"],
  ["const A = 1 / 0", "2:11 this divides by 0"],
  ["const A = 9007199254740993", "2:11 this number is past 2^53"],
  ["const A = 9007199254740991 + 2", "past 2^53"],
  ["channel c: lossy nat", "2:18 a channel needs a finite type"],
  ["t(p: nat):", "2:6 a parameter needs a finite type"],
  ["channel c: lossy bool\nt: when empty(c)", "3:9 only a 'never' may look at a channel's content"],
  ["t: when deadlock", "2:9 'deadlock' can stand only in a 'never'"],
  ["var x: bool = true\nt: when x'", "3:9 only a monitor may read the value after a step"],
  ["var x: bool = true\nt:\nmonitor m { t: { x' = false } }", "4:18 a monitor only watches"],
  ["t: when m.a\nmonitor m { states a }", "2:11 'a' belongs to a monitor"],
  ["process P[any] { states a }\nnever n: P.a", "3:10 'P' has any number of copies"],
  ["never in_range: true", "2:7 'in_range' is the name of a built-in property"],
  [
    "var x: nat = 0\nnever n: x = 1",
    "3:12 expected a declaration or a step, found '='; to compare, write '=='",
  ],
  [
    "var x: nat = 0\nt: { x = 1 }",
    "3:8 expected a prime ('), '!' or '?', found '='; an assignment is written x' = value",
  ],
  ["proces P { }", "2:8 expected '(' or ':', found 'P'; did you mean 'process' for 'proces'?"],
  [
    "channel c: losy bool",
    "2:12 expected 'lossy', 'perfect' or 'unordered', found 'losy'; did you mean 'lossy'?",
  ],
  ["never n: 1 +", "2:13 expected an expression, found the end of the file"],
  ["var a[0..999999]: bool = false", "2:5 this is past the limit of 100,000 variables"],
  [`never n: ${"(".repeat(20000)}`, "levels of nesting"],
])("%#: a located message", (body, message) => {
  const errors = errorsOf(`system t\n${body}`);
  expect(errors).toHaveLength(1);
  expect(errors[0]).toContain(message);
});

test("all type errors come at once, and a faulty declaration causes no others", () => {
  const errors = errorsOf(
    [
      "system t",
      "var x: Nope = 0",
      "var y: bool = false",
      "process P[i: 0..3] { go: when y + 1 > 0 { x' = 1, z' = 2 } }",
      "never n: w",
    ].join("\n"),
  );
  expect(errors.map((error) => error.split(" ")[0])).toEqual(["2:8", "4:31", "4:51", "5:10"]);
});

test("a syntax error in each declaration is found", () => {
  expect(
    errorsOf("system t\nvar x nat = 0\nvar y: bool = false\nnever n: y &&\nprocess P {").map(
      (error) => error.split(" ")[0],
    ),
  ).toEqual(["2:7", "4:12", "5:12"]);
});
