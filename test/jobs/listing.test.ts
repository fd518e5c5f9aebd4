import { expect, test } from "vitest";
import { nodeHost } from "../../host/node/host.js";
import { check, exportTheory, verify } from "../../index.js";
import { contextOf } from "../../jobs/context.js";
import { RejectedAnswer } from "../../jobs/stages/checking.js";
import { SystemReferee } from "../../jobs/stages/referee.js";
import { readSystem } from "../../jobs/subject.js";
import { Theories } from "../../jobs/theories.js";
import { searchStates } from "../../prover/finite/breadth-first.js";
import { progressLine } from "../../report/effort.js";
import { sourceOf } from "../../text/source.js";

const murphi = (text) => ({ name: "t.m", text });
const stored = (certificate) => JSON.parse(JSON.stringify(certificate));
const verdictsOf = ({ properties }) => properties.map(({ name, verdict }) => [name, verdict]);

const LAMPS = `const N: 3; type Id: scalarset(N); var on: array [Id] of boolean;
  startstate for i: Id do on[i] := false end end;
  ruleset i: Id do
    rule "flip" true ==> on[i] := !on[i] end;
    rule "both" on[i] & !on[i] ==> on[i] := false end;
  end;
  invariant "defined" forall i: Id do !isundefined(on[i]) end;`;

/** Its one bad state is among about 10^12. */
const ENDLESS = `var a, b: 0..999999;
  startstate a := 1; b := 1 end;
  rule "a" true ==> a := (a * 7 + b) % 1000000 end;
  rule "b" true ==> b := (b * 3 + a + 1) % 1000000 end;
  invariant "late" a != 123456 | b != 654321;`;

function listingOf(text) {
  const source = sourceOf("t.m", text);
  const theories = new Theories(source, readSystem(source, {}), "properties");
  const { theory } = theories.finite(theories.constants.map(({ least }) => least));
  const goals = [...theory.goals.keys()];
  const tally = { states: 0, bytes: 0 };
  const search = searchStates({ theory, goals, standing: () => "open", bytes: 2 ** 26, tally });
  const referee = new SystemReferee(theories, goals, contextOf(nodeHost, {}).budget);
  return { referee, findings: [...search].filter(Boolean), task: { kind: "finite" } };
}

test("states are checked as they come, and count only once they are all there", () => {
  const { referee, findings, task } = listingOf(LAMPS);
  for (const finding of findings.slice(0, -1)) referee.judge(finding, "prover", task);
  while (referee.work());
  expect(referee.decisions.size).toBe(0);

  referee.judge(findings.at(-1), "prover", task);
  expect(referee.decisions.get(0).verdict.countermodel.list.count).toBe(4);
  expect(referee.patience()).toBe(0);
});

test("a list that lacks a state is a fault, and leaves no verdict", () => {
  const { referee, findings, task } = listingOf(LAMPS);
  const [{ instalment }] = findings;
  const block = instalment.block.slice(0, instalment.width);
  referee.judge({ kind: "instalment", instalment: { ...instalment, block } }, "prover", task);
  expect(() => referee.judge(findings.at(-1), "prover", task)).toThrow(RejectedAnswer);
  expect(referee.decisions.size).toBe(0);
});

test("a model's dead rule is named, from the states that were checked", async () => {
  const result = await verify(murphi(LAMPS));
  expect(result.unused).toEqual({ steps: ["both"], states: [], complete: true });
});

test("the progress line has the states and their rate", async () => {
  const lines = [];
  const onProgress = (progress) => lines.push(progressLine(progress));
  const result = await verify(murphi(ENDLESS), { timeout: 1.5, onProgress });
  expect(result.verdict).toBe("unknown");
  expect(lines.join("\n")).toMatch(/prover: [\d,]+ states, [\d,]+ a second/);
});

test("the search on a model ends soon after a violation", async () => {
  const text = `${ENDLESS} invariant "early" a != 8;`;
  const result = await verify(murphi(text), { timeout: 600, property: ["late", "early"] });
  expect(verdictsOf(result)).toEqual([
    ["late", "unknown"],
    ["early", "unsafe"],
  ]);
  expect(result.properties[0].reason).toBe("the search stopped at the violation");
});

test("a range of sizes that cannot be kept open is listed size by size", async () => {
  const model = murphi(`const N: 2; var x: 0..N * N; seen: array [1..N] of boolean;
    startstate x := 0; clear seen end;
    rule "up" x < N * N ==> x := x + 1; seen[x % N + 1] := true end;
    invariant "low" x < 20;`);
  const set = { N: "2..4" };
  const { certificate, ...result } = await verify(model, { set });
  expect(result.verdict).toBe("safe");
  expect(await check(model, stored(certificate), { set })).toMatchObject({ verdict: "safe" });

  const { properties } = await verify(model, { set: { N: "2.." }, property: "low" });
  expect(properties[0]).toMatchObject({ verdict: "unsafe", trace: { sizes: { N: 5 } } });
});

test("a finite system of our own language is listed by the same search", async () => {
  const system = {
    text: `system mixer var a: 0..499 = 1 var b: 0..499 = 1
      left: { a' = (a * 7 + b * b) % 499 } right: { b' = (b * 3 + a * a + 1) % 499 }
      never top: a * b == 499`,
  };
  const { certificate, properties } = await verify(system, { engine: "prover" });
  expect(properties[0].verdict).toBe("safe");
  expect(await check(system, stored(certificate))).toMatchObject({ verdict: "safe" });
  expect(stored(certificate).claims[0].countermodel.kind).toBe("states");
});

test("an exported model tells undefined from the values of a parameter of that type", () => {
  const model = murphi(`type Colour: enum { red, green }; var lamp: Colour; lit: boolean;
    startstate lit := false end;
    ruleset c: Colour do rule "paint" true ==> lamp := c; lit := true end end;
    invariant "never green" lit -> lamp != green;`);
  const text = exportTheory(model, { format: "tptp" });
  expect(text).toMatch(/reachable\(undefined,undefined,is_false\)/);
  expect(text).toMatch(/=> reachable\(green,is_true,/);
});
