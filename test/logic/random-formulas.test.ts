import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkSolution } from "../../checker/solution.js";
import { Finder } from "../../finder/finder.js";
import { clausify } from "../../logic/first-order/clausify/clausify.js";
import { named } from "../../logic/first-order/model.js";
import { printProver9 } from "../../logic/prover9/print.js";
import { printTptp } from "../../logic/tptp/print.js";
import { SuperpositionProver } from "../../prover/superposition/portfolio.js";
import { strategiesFor } from "../../prover/superposition/strategies.js";
import { FINDER_BYTES } from "../support/engines.js";
import { holdsNaively, randomInterpretation, randomProblem } from "../support/random-formulas.js";
import { runs } from "../support/runs.js";
import { read } from "../support/theories.js";

describe("on random formulas", () => {
  test("printing and reading again keeps the meaning, in both syntaxes", () => {
    fc.assert(
      fc.property(randomProblem, randomInterpretation, (problem, interpretation) => {
        const meaning = (version) =>
          version.statements.map((statement) => [
            statement.role,
            holdsNaively(version, statement, interpretation),
          ]);
        for (const print of [printProver9, printTptp]) {
          expect(meaning(read(print(problem, [])))).toEqual(meaning(problem));
        }
      }),
      runs(300),
    );
  });

  test("every proof and every model is accepted, and no problem has both", () => {
    const tally = { proof: 0, model: 0, neither: 0 };
    fc.assert(
      fc.property(randomProblem, (problem) => {
        const clauses = clausify(problem, "proof");
        const first = (search, steps) => {
          for (const found of search) if (found || --steps === 0) return found;
          return undefined;
        };
        const provers = ["main", "reserve"]
          .flatMap((schedule) => strategiesFor(clauses.clauses, schedule))
          .map((strategy) => new SuperpositionProver(clauses, FINDER_BYTES, [strategy]));
        const proofs = provers.flatMap((prover) => first(prover.run(), 3) ?? []);
        const finder = new Finder(clauses, FINDER_BYTES, { sizes: { least: 1, most: 3 } });
        const found = first(finder.search(), 10_000);
        for (const proof of proofs) {
          expect(checkSolution(problem, { kind: "proof", proof })).toMatchObject({ kind: "proof" });
        }
        if (found) {
          expect(
            checkSolution(problem, { kind: "model", model: named(problem.signature, found.model) }),
          ).toMatchObject({ kind: "model" });
        }
        if (proofs.length > 0) {
          expect([found, provers.some(({ saturated }) => saturated)]).toEqual([undefined, false]);
        }
        tally[found ? "model" : proofs.length > 0 ? "proof" : "neither"]++;
      }),
      runs(100),
    );
    expect(Math.min(tally.proof, tally.model)).toBeGreaterThan(5 * tally.neither);
  });
});
