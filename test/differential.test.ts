/** Every way to a verdict, against naive search on a twin that shares no code with the product. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { check, cover, exportTheory, verify } from "../index.js";
import { problemOf } from "../race/problem.js";
import { printFcm } from "../systems/fcm/print.js";
import { sourceOf } from "../text/source.js";
import { withStepGoals } from "../translators/probes.js";
import { diceOf } from "./support/dice.js";
import { find, prove, solveBriefly, subject } from "./support/engines.js";
import { explicitSearch, replays } from "./support/explicit.js";
import { randomScm, randomSpec } from "./support/random-foreign.js";
import { randomSystem } from "./support/random-system.js";
import { runs } from "./support/runs.js";

const anySystem = fc.oneof({ arbitrary: randomSystem, weight: 3 }, randomSpec, randomScm);
const read = ({ text, name }) => subject(text, { name });

/** `results` has a verdict by property, with a trace if it is unsafe. */
function expectAgreement(twin, { lengths, complete }, results, tally = {}) {
  for (const [name, { verdict, trace, shortest = trace?.shortest }] of results) {
    tally[verdict] = (tally[verdict] ?? 0) + 1;
    if (verdict === "unknown") continue;
    if (lengths.has(name) || complete) expect(verdict, name).toBe(lengths.has(name) ? "unsafe" : "safe");
    if (trace) expect(replays(twin, name, JSON.parse(JSON.stringify(trace))), name).toBe(true);
    if (shortest) expect(trace.steps.length, name).toBeLessThanOrEqual(lengths.get(name) ?? Infinity);
  }
}

function expectSameVerdicts(ours, theirs, rename = (name) => name) {
  const common = [...ours].filter(([name]) => theirs.has(rename(name)));
  for (const [name, { verdict }] of common) expect(theirs.get(rename(name)).verdict, name).toBe(verdict);
  return common.length;
}

test.each([[".fcm", randomSystem, 250], [".spec", randomSpec, 100], [".scm", randomScm, 100]])("both engines agree with the twins of random %s files, on properties and on steps", (_, arbitrary, count) => {
  const [proved, found] = [{}, {}];
  let goals = 0;
  fc.assert(fc.property(arbitrary, (twin) => {
    const [translation, search] = [read(twin), explicitSearch(twin)];
    const [byProver, byFinder] = [prove(translation, 25), find(translation, 2)];
    goals += translation.theory.goals.length;
    expectAgreement(twin, search, byProver, proved);
    expectAgreement(twin, search, byFinder, found);
    expectSameVerdicts(byProver, byFinder);
    expectAgreement(twin, search, prove(withStepGoals(translation), 25));
  }), runs(count));
  expect(Math.min(proved.safe, proved.unsafe, found.safe)).toBeGreaterThan(goals / 10);
  expect(proved.safe + proved.unsafe).toBeGreaterThan(0.9 * goals);
});

test("the whole of verify, cover and check agrees too, with the invariants minimised", async () => {
  const tally = {};
  await fc.assert(fc.asyncProperty(anySystem, async (twin) => {
    const [input, search] = [{ name: twin.name, text: twin.text }, explicitSearch(twin)];
    const [verified, covered] = [await verify(input, { timeout: 1, explain: true }), await cover(input, { timeout: 1 })];
    expectAgreement(twin, search, verified.properties.map((property) => [property.name, property]), tally);
    expectAgreement(twin, search, covered.steps.map(({ step, verdict, trace }) => [`step ${step}`, { verdict: { covered: "unsafe", never: "safe" }[verdict] ?? verdict, trace }]));
    expectAgreement(twin, search, (verified.unused?.steps ?? []).map((step) => [`step ${step}`, { verdict: "safe" }]));
    for (const { certificate } of [verified, covered]) if (certificate) expect(check(input, JSON.parse(JSON.stringify(certificate))).accepted).toBe(true);
  }), runs(12));
  expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(0);
});

test("so does the paper's encoding, and solving an export in either syntax", () => {
  const tally = {};
  fc.assert(fc.property(anySystem, fc.constantFrom("prover9", "tptp"), fc.constantFrom("default", "paper"), (twin, format, encoding) => {
    const [translation, search] = [read(twin), explicitSearch(twin)];
    expectAgreement(twin, search, find(translation, 2, "paper"));
    const [property] = Object.keys(twin.properties);
    const solved = solveBriefly(problemOf(sourceOf("export", exportTheory({ name: twin.name, text: twin.text }, { property, format, encoding })), {}));
    const results = new Map(solved ? [[property, { verdict: solved.kind === "proof" ? "unsafe" : "safe" }]] : []);
    expectAgreement(twin, search, results, tally);
    expectSameVerdicts(results, prove(translation, 25));
  }), runs(25));
  expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(0);
});

test("show keeps the verdicts of a .spec or .scm file", () => {
  let compared = 0;
  fc.assert(fc.property(fc.oneof(randomSpec, randomScm), (twin) => {
    compared += expectSameVerdicts(prove(read(twin), 25), prove(subject(printFcm(read(twin).system)), 25));
  }), runs(80));
  expect(compared).toBeGreaterThan(80);
});

test("renaming, reordering and an unrelated process change no verdict", () => {
  const BYSTANDER = "channel aside: lossy bool process Bystander { states early, late var seen: nat = 0 go: early -> late { seen' = seen + 1, aside ! true } }";
  const rename = (text) => text.replace(/\b([a-fhkmnptxCPQ]|[cpqsw]\d|red|green|wire|watcher|bad\d)\b/g, (name) => `${{ red: "z", green: "a" }[name] ?? "é"}_${name}`);
  let compared = 0;
  fc.assert(fc.property(randomSystem, fc.integer(), ({ text, parts }, seed) => {
    const changed = rename(["system other", ...diceOf(seed).shuffled(parts)].join("\n"));
    // No process is unrelated to deadlock.
    const whole = text.includes("deadlock") ? changed : `${changed}\n${BYSTANDER}`;
    compared += expectSameVerdicts(prove(subject(text), 25), prove(subject(whole), 25), rename);
  }), runs(80));
  expect(compared).toBeGreaterThan(160);
});
