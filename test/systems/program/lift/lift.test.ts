import { describe, expect, it } from "vitest";
import { check, verify } from "../../../../index.js";
import { show } from "../../../../jobs/show.js";
import { writtenOut } from "../../../../systems/program/lift/written-out.js";
import { Obstacle } from "../../../../systems/schema/schema.js";
import { excessOfSchema, excessOfWrittenOut, murphiOf } from "../../../support/lifted.js";

const EVERY_SIZE = { N: "1.." };

const model = (body, declarations = "", node = "scalarset(N)") => `const N: 2;
  type NODE: ${node};
  var a, b: array [NODE] of boolean; f: boolean; p: NODE; n: 0..N;
  ${declarations}
  ruleset i: NODE do
    startstate clear a; clear b; f := false; p := i; n := 0 end;
    rule "flip" a[i] := !a[i] end;
    rule "it" ${body} end;
    invariant "seen" !(b[i] & f & p = i & n = 1);
  end;`;

const schemaOf = (text) => murphiOf(text, EVERY_SIZE).family.schema();

function excessOf(text) {
  const system = murphiOf(text, EVERY_SIZE);
  const excess = [1, 2, 3].flatMap((size) => excessOfSchema(system, size, 15));
  return [...new Set(excess)].filter((what) => what !== "deadlock");
}

describe("a loop over all nodes", () => {
  it.each([
    ["writes its own cells", "for j: NODE do b[j] := a[j]; if b[j] then a[j] := false end end"],
    ["reads a cell that it skips", "for j: NODE do if j != i then a[j] := a[i] end end"],
    ["sets a flag", "f := false; for j: NODE do if a[j] then f := true end end"],
    ["gathers a conjunction", "f := true; for j: NODE do f := f & a[j] end"],
    ["sets a flag in an array", "for j: NODE do if a[j] then b[i] := true end end"],
    ["counts", "n := 0; for j: NODE do if a[j] then n := n + 1 end end"],
    ["returns", "for j: NODE do if a[j] then return end end; f := true"],
    ["asserts", "for j: NODE do assert j = i | !a[j] end"],
    ["has a temporary", "var t: boolean; begin for j: NODE do t := !a[j]; b[j] := t end"],
    ["is nested", "for j: NODE do for k: NODE do if j != k & a[k] then b[j] := true end end end"],
  ])("is exact if it %s", (_, body) => {
    expect(schemaOf(model(body)).approximations).toEqual([]);
    expect(excessOf(model(body))).toEqual([]);
  });

  it("is exact between ends that move", () => {
    const text = model("for j := i to N by 2 do b[j] := a[j] end", "", "1..N");
    expect(excessOf(text)).toEqual([]);
  });

  it.each([
    ["last", "for j: NODE do if a[j] then p := j end end"],
    ["first", "f := false; for j: NODE do if !f & a[j] then f := true; p := j; b[j] := f end end"],
  ])("takes any node that qualifies for the %s", (_, body) => {
    const text = model(body);
    expect(schemaOf(text).approximations).toMatchObject([{ at: text.indexOf("for j") }]);
    expect(excessOf(text)).toEqual(["the step it"]);
  });

  it("makes no choice for what nothing depends on", () => {
    const text = model("for j: NODE do if a[j] then q := j end end", "q: NODE;");
    const { arrays, approximations } = schemaOf(text);
    expect(arrays.map(({ name }) => name[0])).not.toContain("q");
    expect(approximations).toEqual([]);
  });
});

it("keeps a step whose quantifier faults only in another order", () => {
  const body = "c[p] := true; f := exists j: NODE do c[j] end";
  expect(excessOf(model(body, "c: array [NODE] of boolean;"))).toEqual([
    "the fault of it",
    "the step it",
  ]);
});

it("has an undefined value only where a cell may hold it", () => {
  const { arrays } = schemaOf(model("if a[i] then undefine f end"));
  const partial = arrays.filter(({ type }) => type.mayBeUndefined);
  expect(partial.map(({ name }) => name[0])).toEqual(["f"]);
});

it.each([
  ["for j: NODE do b[j] := b[p] end", "", "for j", "depend on each other through 'b[]'"],
  ["for j: NODE do f := !f end", "", "for j", "depend on each other through 'f'"],
  ["while n < N do n := n + 1 end", "", "while", "'while' has no bound"],
  ["f := true", "s: multiset [N] of boolean;", "s: multi", "capacity of a multiset"],
  ["f := true", "x: N - 1..N;", "x: N", "lower bound of a range"],
  ["f := true", "type B: scalarset(N); var u: union { NODE, B };", "u: un", "two scalarsets"],
  [
    "f := exists j: NODE do g(j) end",
    "function g(k: NODE): boolean; begin b[k] := true; return a[k] end;",
    "exists",
    "has an effect",
  ],
  ["h(n)", "procedure h(k: 0..N); begin if k > 0 then h(k - 1) end end;", "", "calls of 'h'"],
])("says what stands in the way of %s %s", (body, declarations, place, cause) => {
  const text = model(body, declarations);
  const thrown = (() => {
    try {
      return schemaOf(text);
    } catch (error) {
      return error;
    }
  })();
  expect(thrown).toBeInstanceOf(Obstacle);
  expect(thrown.message).toContain(cause);
  expect(text.slice(thrown.at, thrown.at + place.length)).toBe(place);
});

describe("at every size", () => {
  const lock = (guard) => `const N: 2;
    type NODE: scalarset(N); OWNER: union { enum { Nobody }, NODE };
    var owner: OWNER; inside: array [NODE] of boolean;
    startstate owner := Nobody; for j: NODE do inside[j] := false end end;
    ruleset o: OWNER do
      rule "hand over" ${guard} ==> owner := o end;
    end;
    ruleset i: NODE do
      rule "enter" owner = i ==> inside[owner] := true end;
      rule "leave" inside[i] ==> inside[i] := false end;
    end;
    invariant "one" forall i: NODE do forall j: NODE do inside[i] & inside[j] -> i = j end end;`;
  const set = { N: "2.." };

  it("proves invariants, and that there is no error", async () => {
    const input = { name: "lock.m", text: lock("owner = Nobody | !inside[owner]") };
    const { verdict, certificate } = await verify(input, { set });
    expect(verdict).toBe("safe");
    expect(check(input, certificate, { set }).accepted).toBe(true);
  });

  it("gives a trace in the program's own values", async () => {
    const { properties } = await verify({ name: "lock.m", text: lock("true") }, { set });
    const { trace } = properties.find(({ name }) => name === "one");
    const handed = trace.steps.filter(({ step }) => step === "hand over");
    expect(handed.map((step) => step.arguments.o).sort()).toEqual(["NODE_1", "NODE_2"]);
  });

  it("takes a rule that changes nothing for a deadlock", async () => {
    const text = `const N: 2; var a: array [1..N] of boolean; startstate clear a end;
      ruleset i: 1..N do rule a[i] := true end end; invariant a[1] | !a[1];`;
    const { verdict } = await verify({ name: "m.m", text }, { set, property: "deadlock" });
    expect(verdict).toBe("unsafe");
  });
});

describe("written out", () => {
  const text = `var n: 0..3; q: -3..3; s: multiset [2] of 0..1;
    function fall(k: 0..3): 0..3; begin if k = 0 then return 0 end; return fall(k - 1) + 1 end;
    startstate "begin (really)" n := 0; q := -3 end;
    rule "up \\ when" n := fall(n) + 1; q := (q - n) / 2 end;
    rule "down" while n > 1 do n := n - 1 end end;
    ruleset v: 0..1 do rule "send" multisetadd(v, s) end end;
    choose k: s do rule "again" var v: 0..1; begin
      v := s[k]; multisetremove(k, s); multisetadd(v, s)
    end end;
    invariant "not 3!" n != 3;`;

  it("has the steps of loops, recursion and multisets", () => {
    expect(excessOfWrittenOut(murphiOf(text), 60)).toEqual([]);
  });

  it("is shown with names that read back", async () => {
    const shown = { name: "m.fcm", text: show({ name: "m.m", text }, {}).text };
    const { properties } = await verify(shown);
    expect(properties.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
      "not_3_ unsafe",
      "in_range unsafe",
    ]);
  });

  it("is refused at a loop that has no bound", () => {
    const endless =
      "var n: 0..500;\nstartstate n := 0 end;\nrule while n > 0 do n := n - 1 end end";
    expect(() => writtenOut(murphiOf(endless))).toThrow(/m\.m:3:6.*'while' has no bound/s);
  });
});
