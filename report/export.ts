/** A system's theory, for other provers. */
import { printProver9 } from "../logic/prover9/print.js";
import { isNatural } from "../logic/reachability.js";
import { clausesOf, REACHABLE } from "../logic/reachability-clauses.js";
import { byControlState } from "../logic/specialise.js";
import { asQuestion } from "../logic/unsorted.js";
import { naming, type ReadOptions, subjectOf } from "../race/subject.js";
import { refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { listed } from "../text/words.js";

export const EXPORT_FORMATS = ["prover9"] as const;

export interface ExportOptions extends ReadOptions {
  readonly format?: (typeof EXPORT_FORMATS)[number];
}

export function exportSource(source: Source, options: ExportOptions): string {
  const { format = "prover9" } = options;
  if (!EXPORT_FORMATS.includes(format)) throw refusal(`unknown format '${format as string}'; the formats are ${listed(EXPORT_FORMATS)}`);
  const { theory, goals } = subjectOf(source, options);
  const whole = naming(source.name, () => clausesOf(theory));
  const split = byControlState(whole, REACHABLE);
  const names = (items: readonly { name: string }[]): string => items.map(({ name }) => name).join(", ");
  const comments = [
    `The system ${theory.name} as a theory of reachability, written by Countermodel.`,
    ...(split ? [`The name of each 'reachable' predicate gives the values of: ${names(theory.columns.filter((column) => !isNatural(column)))}.`] : []),
    `The arguments of 'reachable' are: ${names([...theory.columns.filter((column) => !split || isNatural(column)), ...theory.queues])}.`,
    `'bad' follows if and only if a run violates ${listed(goals.map((goal) => theory.goals[goal].name), "or")}.`,
    "So a proof is a run that goes wrong, and a countermodel shows that there is none.",
  ];
  return printProver9(asQuestion(split ?? whole, goals), comments);
}
