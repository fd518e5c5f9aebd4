/** z3 confirms quantified invariants for every size, and does not confirm damaged ones. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { storedIndexed } from "../../checker/certificates/write-indexed.js";
import { cubesFlaw } from "../../checker/indexed/cubes.js";
import { exportTheory } from "../../index.js";
import { namesOf } from "../../logic/indexed/names.js";
import { searchCubes } from "../../prover/indexed/cubes/search.js";
import { lacks, ROOT } from "../support/cli.js";
import { EVERY_SIZE, indexedTheoryOf, QUANTIFIED, withCubes } from "../support/quantified.js";

const smtlib = (source, certificate, set = EVERY_SIZE) =>
  exportTheory(source, { format: "smtlib", certificate, set });

function answers(input) {
  const { stdout } = spawnSync("z3", ["-in"], { input, encoding: "utf8", timeout: 60_000 });
  return [...new Set(stdout.trim().split("\n"))].sort();
}

const withClaim = (claim) => ({ ...QUANTIFIED[0].certificate, claims: [claim] });

/** Of the search on cubes alone, which in a race another search might beat. */
function claimsAbout(theory, properties) {
  const goals = properties.map((name) => theory.goals.findIndex((goal) => goal.name === name));
  const assignment = { theory, goals, isOpen: () => true, bytes: 2 ** 30, tally: { kept: 0 } };
  const claims = [];
  for (const finding of searchCubes(assignment)) {
    if (!finding) continue;
    expect(cubesFlaw(theory, finding.goals, finding.cubes)).toBeUndefined();
    const countermodel = storedIndexed({ ...finding, names: namesOf(theory) });
    const shown = finding.goals.map((goal) => theory.goals[goal].name);
    claims.push({ verdict: "safe", properties: shown, countermodel });
  }
  expect(claims.flatMap((claim) => claim.properties).sort()).toEqual(properties);
  return claims;
}

describe.skipIf(lacks("z3"))("z3", () => {
  test.each([
    ["german", ["not_alone", "stale_copy"], { ...EVERY_SIZE, D: "1.." }],
    ["mcs-lock", ["two_inside"], EVERY_SIZE],
    ["szymanski", ["two_inside"], EVERY_SIZE],
    ["two-phase-commit", ["split"], EVERY_SIZE],
    ["lossy-directory", ["two_owners"], EVERY_SIZE],
    ["token-ring", ["two_inside"], EVERY_SIZE],
  ])("confirms the quantified invariant of %s", (name, properties, set) => {
    const text = readFileSync(join(ROOT, "systems/protocols", `${name}.fcm`), "utf8");
    const claims = claimsAbout(indexedTheoryOf({ name: `${name}.fcm`, text }, set), properties);
    expect(answers(smtlib(name, { ...QUANTIFIED[0].certificate, claims }, set))).toEqual(["unsat"]);
  });

  test.each(QUANTIFIED)(
    "confirms the stored invariant of $name, and refutes it without its last cube",
    ({ certificate, ...source }) => {
      expect(answers(smtlib(source, certificate))).toEqual(["unsat"]);
      const fewer = withCubes(certificate, certificate.claims[0].countermodel.cubes.slice(0, -1));
      expect(answers(smtlib(source, fewer))).toEqual(["sat", "unsat"]);
    },
  );

  test("confirms one at a single large size", () => {
    const { certificate, ...source } = QUANTIFIED[2];
    expect(answers(smtlib(source, certificate, { N: "400" }))).toEqual(["unsat"]);
  });
});

describe("the export of a family to SMT-LIB", () => {
  const { certificate, ...source } = QUANTIFIED[0];

  test("needs one size or a certificate", () => {
    expect(() => smtlib(source, undefined)).toThrow(
      "Horn clauses in SMT-LIB are for one value of N; give one, as in --set N=2, or give a --certificate",
    );
    expect(smtlib(source, undefined, { N: "2" })).toContain("(set-logic HORN)");
  });

  test("refuses a cube that does not fit", () => {
    const cubes = [{ elements: [1], in: [["inside[]", [1], [1]]] }];
    expect(() => smtlib(source, withCubes(certificate, cubes))).toThrow(
      "the certificate is not for this system: cube 1 does not fit the system",
    );
  });

  test("leaves no verdict out in silence", () => {
    const regular = withClaim({ ...certificate.claims[0], countermodel: { kind: "regular" } });
    expect(() => smtlib(source, regular)).toThrow("for one size at a time");
  });
});
