/**
 * The engines in the test's own thread, with a budget of steps, so that results do not depend on
 * the clock.
 */
import { checkSolution } from "../../checker/solution.js";
import { checkClaim } from "../../checker/verdict.js";
import { Finder } from "../../finder/finder.js";
import { clausify } from "../../logic/first-order/clausify/clausify.js";
import { named } from "../../logic/first-order/model.js";
import { clausesOf } from "../../logic/encoding/clauses.js";
import { ReachabilityProver } from "../../prover/reachability/portfolio.js";
import { SuperpositionProver } from "../../prover/superposition/portfolio.js";
import { subjectOf } from "../../jobs/subject.js";
import { describeRun } from "../../systems/trace.js";
import { OutOfRoom } from "../../text/limits.js";
import { sourceOf } from "../../text/source.js";
import { runOfDerivation } from "../../translators/translate.js";

const BYTES = 2 ** 28;
/** MiniSat's heap is allocated whole, and a larger one costs a full collection each time. */
export const FINDER_BYTES = 2 ** 25;

export function subject(text, options = {}) {
  return subjectOf(sourceOf(options.name ?? "test.fcm", text), options);
}

function accepted({ system, theory }, claim) {
  const verdict = checkClaim(system, theory, claim);
  if (verdict.verdict === "rejected") throw new Error(`rejected: ${verdict.reason}`);
  return verdict;
}

/** By property, its checked verdict. A property that is still open after `slices` is missing. */
export function prove(translation, slices = 2000) {
  const { system, theory } = translation;
  const results = new Map();
  let left = slices;
  for (const finding of new ReachabilityProver(
    theory,
    [...theory.goals.keys()],
    () => "open",
    BYTES,
  ).run()) {
    // Waiting for the linear solver takes an event loop. Tests that go through `verify` cover that
    // search.
    if (finding?.kind === "waiting") break;
    if (finding?.kind === "invariant") {
      const properties = finding.goals.map((goal) => theory.goals[goal].name);
      const verdict = accepted(translation, {
        verdict: "safe",
        properties,
        countermodel: { kind: "invariant", invariant: finding.invariant },
      });
      if (verdict.verdict === "safe") for (const name of properties) results.set(name, verdict);
    } else if (finding?.kind === "derivation") {
      const property = theory.goals[finding.derivation.goal].name;
      const trace = describeRun(system, runOfDerivation(translation, finding.derivation));
      results.set(property, {
        ...accepted(translation, { verdict: "unsafe", property, trace }),
        shortest: finding.shortest,
      });
    }
    if (--left === 0) break;
  }
  return results;
}

export function find(translation, largest = 6, encoding = "default") {
  const { theory } = translation;
  const problem = clausesOf(theory, encoding);
  const finder = new Finder(problem, FINDER_BYTES);
  const results = new Map();
  let rounds = 0;
  try {
    for (const found of finder.search([...theory.goals.keys()])) {
      if (found) {
        const properties = found.goals.map((goal) => theory.goals[goal].name);
        const verdict = accepted(translation, {
          verdict: "safe",
          properties,
          countermodel: { kind: "tables", encoding, model: named(problem.signature, found.model) },
        });
        for (const name of properties) results.set(name, verdict);
      }
      if (
        Object.values(finder.sizes).some((size) => size > largest) ||
        ++rounds > 200 * largest ** 2
      ) {
        break;
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
  }
  return results;
}

/** A checked proof or model of a first-order problem, if either comes soon. */
export function solveBriefly(problem, slices = 10, largest = 5) {
  const checked = (claim) => {
    const solved = checkSolution(problem, claim);
    if (solved.reason) throw new Error(`rejected: ${solved.reason}`);
    return solved;
  };
  const proofs = new SuperpositionProver(clausify(problem, "proof"), BYTES).run();
  for (let step, left = slices; left-- > 0 && !(step = proofs.next()).done;) {
    if (step.value) return checked({ kind: "proof", proof: step.value });
  }
  const finder = new Finder(clausify(problem, "model"), FINDER_BYTES, {
    sizes: { least: 1, most: largest },
  });
  const models = finder.search();
  for (
    let step, left = 10 * slices;
    left-- > 0 && finder.satClauses < 50_000 && !(step = models.next()).done;
  ) {
    if (step.value) {
      return checked({ kind: "model", model: named(problem.signature, step.value.model) });
    }
  }
  return undefined;
}

/** "safe", or the length of a shortest trace, for each property. */
export function verdicts(text, options, slices) {
  const results = [...prove(subject(text, options), slices)];
  return Object.fromEntries(
    results.map(([name, result]) => [
      name,
      result.verdict === "safe" ? "safe" : result.shortest && result.trace.steps.length,
    ]),
  );
}
