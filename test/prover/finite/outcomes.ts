/** Runs a search on a finite theory, and gathers what it finds. */
import { ListCheck } from "../../../checker/finite/list-check.js";
import { readMurphi } from "../../../systems/murphi/read.js";
import { sourceOf } from "../../../text/source.js";
import { translateProgram } from "../../../translators/finite/program/translate.js";
import { groundsOf, inWords } from "../../checker/finite/theories.js";

export function translated(text) {
  return translateProgram(readMurphi(sourceOf("model.m", text)).system);
}

/** It is called off after `pauses` of them. */
export function outcomeOf(search, theory, { pauses = Infinity, ...more } = {}) {
  const tally = { states: 0, bytes: 0 };
  const goals = [...theory.goals.keys()];
  const assignment = { theory, goals, standing: () => "open", bytes: 2 ** 28, tally, ...more };
  const outcome = { derivations: new Map(), instalments: [], safe: [], tally };
  const nameOf = (goal) => theory.goals[goal].name;
  let left = pauses;
  for (const finding of search(assignment)) {
    if (!finding && left-- === 0) break;
    if (finding?.kind === "instalment") outcome.instalments.push(finding.instalment);
    if (finding?.kind === "all listed") outcome.safe = finding.goals.map(nameOf);
    if (finding?.kind === "finite derivation") {
      outcome.derivations.set(nameOf(finding.derivation.goal), finding.derivation);
    }
  }
  return outcome;
}

export function lengthsOf({ derivations }) {
  return Object.fromEntries([...derivations].map(([name, { moves }]) => [name, moves.length]));
}

/** What the checker says of the list. */
export function rulingOn(theory, { instalments, safe }) {
  const check = new ListCheck(groundsOf(theory), [], safe);
  for (const instalment of instalments) {
    check.take(instalment);
    while (check.advance());
  }
  return inWords(check.conclude(safe));
}
