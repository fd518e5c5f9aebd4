/**
 * Damaged inputs of every format end in a result or a diagnostic, and never in a crash or a hang.
 */
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSuite } from "../../batch/suite.js";
import { check, exportTheory, InputError, verify } from "../../index.js";
import { clausify } from "../../logic/first-order/clausify/clausify.js";
import { clock } from "../../host/node/clock.js";
import { bundledSource } from "../support/bundled.js";
import { problemOf } from "../../jobs/problem.js";
import { readSystem, subjectOf } from "../../jobs/subject.js";
import { show } from "../../jobs/show.js";
import { CATALOGUE } from "../../systems/catalogue.js";
import { Obstacle } from "../../systems/schema/schema.js";
import { parseJson } from "../../text/json.js";
import { decode } from "../../text/source.js";
import { ROOT } from "../support/cli.js";
import { generated } from "../support/dice.js";
import { FIXTURES } from "../support/fixtures.js";
import { makeCub } from "../support/random-cub.js";
import { makeScm, makeSpec } from "../support/random-foreign.js";
import { murphiModel } from "../support/random-murphi.js";
import { makeSystem } from "../support/random-system.js";
import { runs } from "../support/runs.js";

const EXAMPLES = readdirSync(`${ROOT}/examples`).map((name) => ({
  name,
  text: readFileSync(`${ROOT}/examples/${name}`, "utf8"),
}));
const RICH = [
  {
    name: "rich.in",
    text: `op(400, infix_left, "++"). redeclare(negation, "~"). set(prolog_style_variables).
      assign(domain_size, 2).
      if(Mace4). formulas(sos). p([A : B]) | ~q(A ++ B') # label(l). end_of_list. end_if.
      list(distinct). [a, b]. end_of_list.
      formulas(goals). all X exists Y (p(X) <-> q("s")). end_of_list.`,
  },
  {
    name: "rich.p",
    text: `include('a.ax', [a]). /* c */
      fof(1, axiom, ! [X] : ? [Y] : ('p q'(X, "s") <~> ($true ~& X != 2)), file('f', [a])).
      cnf(c, negated_conjecture, ~ $distinct(a, b) | $false).`,
  },
];
const EVERY_SIZE = {
  name: "sizes.fcm",
  text: `system sizes
    const N >= 2 const Last = N - 1 const Tick = 0.5 type Id = 0..Last
    var seen[(Id, Id)]: bool = false var owner: Id = any var now: real >= 0.0 var debt: int = -1
    channel inbox[Id]: lossy Id
    type Note = { from: Id, urgent: bool } var last[Id]: Note = any
    channel net: lossy unordered Note channel desk[Id]: perfect Note capacity 2
    post(m: Note, to: Id): { net ? m, desk[to] ! { urgent: true, from: m.from }, last[to].from' = to }
    process P[i: Id] {
      states idle, busy var due: real = 1.5
      take: idle -> busy when due <= now {
        owner' = any, debt' = any, due' = now + 2 * Tick,
        forall(j: Id) when j != i and P[j].busy { P[j].state' = idle, inbox[j] ! i },
        forall(j: Id, k: 0..j) { seen[j, k]' = debt < 0 }
      }
      read: { forall(j: 0..owner) when seen[i, j] { inbox[i] ? j } }
    }
    hint late: exists(i: Id) P[i].due < 0.0
    never two: count(P.busy) > 1`,
};
const ODD = [
  "",
  "0",
  "-1",
  "99999999999999999999",
  "1e9",
  "0.5",
  "(",
  ")",
  "{",
  "}",
  "[",
  "]",
  "'",
  '"',
  ",",
  ".",
  "..",
  ":",
  "*",
  "->",
  "\0",
  "\n",
  "/*",
  "%",
  "#",
  "é",
  "≥",
  "💥",
  "any",
  "nat",
  "deadlock",
  "null",
  "constructor",
  "__proto__",
  "toString",
];

function damage({ below, pick, maybe }, text) {
  const tokens = text.replace(/^\s*(\/\/|%).*/gm, "").match(/\w+|\s+|[^]/gu);
  for (let edits = maybe() ? 1 : 1 + below(4); edits > 0; edits--) {
    const at = below(tokens.length);
    const alike = tokens.filter(
      (token) =>
        /^\d/.test(token) === /^\d/.test(tokens[at]) &&
        /^\w/.test(token) === /^\w/.test(tokens[at]),
    );
    pick([
      () => tokens.splice(at, 1 + (maybe(4) ? below(12) : 0), " "),
      () => tokens.splice(at, below(2), pick(ODD)),
      () => tokens.splice(at, 0, ...tokens.slice(below(tokens.length)).slice(0, 1 + below(12))),
      ...Array(4).fill(() => (tokens[at] = pick(alike))),
      () =>
        ((name, odd) => tokens.forEach((token, index) => token === name && (tokens[index] = odd)))(
          tokens[at],
          pick(ODD.slice(-7)),
        ),
    ])();
  }
  const bytes = Buffer.from(tokens.join(""));
  if (maybe(20)) bytes[below(bytes.length + 1)] = below(256);
  return maybe(20) ? bytes.subarray(0, below(bytes.length + 1)) : bytes;
}

const ending = (extension) => (dice) =>
  dice.pick([...EXAMPLES, ...FIXTURES, ...RICH].filter(({ name }) => name.endsWith(extension)));
const asSystem = (source) =>
  subjectOf(source, {}) && source.text.length < 1000 && exportTheory(source, { format: "smtlib" });
const asFamily = (source) => {
  const { family } = readSystem(source, {}).system;
  family?.instance(family.constants.map(({ least }) => least + 1));
  try {
    family?.schema();
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
  }
};
const asTheory = (source) =>
  clausify(
    problemOf(
      { ...source, includes: { '["rich.p","a.ax"]': { name: "a.ax", text: "fof(a, axiom, p)." } } },
      {},
    ),
    "proof",
  );

test.each([
  [
    "a bundled .fcm file",
    ({ pick }) => ({ ...bundledSource(pick(CATALOGUE).name), name: "t.fcm" }),
    asSystem,
  ],
  ["a random .fcm file", (dice) => makeSystem(dice, dice.maybe(3)), asSystem],
  ["an .fcm file of every size", () => EVERY_SIZE, asFamily],
  ["a .spec file", makeSpec, asSystem],
  ["a .scm file", makeScm, asSystem],
  ["a .cub file", makeCub, (source) => show(source, {})],
  ["a Murphi file", (dice) => murphiModel(dice), asFamily],
  ["a Prover9 file", ending(".in"), asTheory],
  ["a TPTP file", ending(".p"), asTheory],
  ["a suite", ending(".json"), readSuite],
  [
    "a certificate",
    ({ pick }) =>
      ((input) => ({ input, name: "c.json", text: JSON.stringify(input.certificate) }))(
        pick(FIXTURES),
      ),
    (source, { input }) => check(input, parseJson(source)),
  ],
])("%s that is damaged is read, or refused with a place", (_, sample, read) => {
  const tally = { read: 0, refused: 0 };
  const inputs = generated((dice) => {
    const original = sample(dice);
    return { ...decode(original.name, damage(dice, original.text)), original };
  });
  fc.assert(
    fc.property(inputs, ({ name, text, original }) => {
      try {
        clock.within(20_000, () => read({ name, text }, original));
        tally.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        tally.refused++;
        // Only what concerns the input as a whole has no place.
        for (const { line, column, message } of error.diagnostics) {
          if (!/limit|certificate/.test(message)) {
            expect(line >= 1 && line <= text.split("\n").length && column >= 1, message).toBe(true);
          }
        }
      }
    }),
    runs(150),
  );
  expect(Math.min(tally.read, tally.refused)).toBeGreaterThan(10);
});

test("with extreme numbers, the engines end in a verdict, an unknown or a refusal", async () => {
  const EXTREME = [
    17,
    1000,
    65536,
    999999999,
    2 ** 31 - 1,
    2 ** 31,
    2 ** 32 + 1,
    10 ** 15,
    2 ** 53 - 1,
  ];
  const inputs = generated((dice) => {
    const { name, text } = dice.pick([makeSpec, makeSpec, makeSystem])(dice);
    return {
      name,
      text: text.replace(/\b\d\b/g, (digit) =>
        dice.maybe(name.endsWith("spec") ? 6 : 25) ? dice.pick(EXTREME) : digit,
      ),
    };
  });
  let decided = 0;
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      const outcome = await verify(input, { timeout: 0.7, explain: true }).catch((error) =>
        error instanceof InputError ? {} : Promise.reject(error),
      );
      if (outcome.certificate && ++decided) {
        expect(check(input, JSON.parse(JSON.stringify(outcome.certificate))).accepted).toBe(true);
      }
    }),
    runs(15),
  );
  expect(decided).toBeGreaterThan(0);
});
