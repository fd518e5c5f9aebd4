/** A theory as text for another prover, under a header that says what it means. */
import { clausesOf, REACHABLE } from "../logic/encoding/clauses.js";
import { byControlState } from "../logic/encoding/specialise.js";
import { asProblem } from "../logic/encoding/unsorted.js";
import type { Problem } from "../logic/first-order/problem.js";
import { printProver9 } from "../logic/prover9/print.js";
import { type Encoding, isNatural, type ReachabilityTheory } from "../logic/reachability/theory.js";
import { printTptp } from "../logic/tptp/print.js";
import { shortName } from "../text/source.js";
import { listed } from "../text/words.js";

export const PRINTERS = { prover9: printProver9, tptp: printTptp };

export type Syntax = keyof typeof PRINTERS;

export function isSyntax(format: string): format is Syntax {
  return Object.hasOwn(PRINTERS, format);
}

/** A problem that was read from `file`, in either syntax. */
export function problemText(file: string, problem: Problem, syntax: Syntax): string {
  const header = [`${shortName(file)}, converted by Countermodel.`];
  if (syntax === "tptp" && problem.signature.symbols.some(({ table }) => table)) {
    header.push(
      "Numerals have become ordinary constants, as Prover9 reads them, and need not be distinct.",
    );
  }
  return PRINTERS[syntax](problem, header);
}

export function theoryText(
  { theory, goals }: { readonly theory: ReachabilityTheory; readonly goals: readonly number[] },
  syntax: Syntax,
  encoding?: Encoding,
): string {
  const whole = clausesOf(theory, encoding);
  const split = encoding === "paper" ? undefined : byControlState(whole, REACHABLE);
  const finite = theory.columns.filter((column) => !isNatural(column));
  const columns = split ? theory.columns.filter(isNatural) : theory.columns;
  const properties = goals.map((goal) => theory.goals[goal].name);

  const header = [
    `The system ${theory.name} as a theory of reachability, written by Countermodel.`,
  ];
  if (split) {
    header.push(`The name of each 'reachable' predicate gives the values of: ${namesOf(finite)}.`);
  }
  header.push(
    `The arguments of 'reachable' are: ${namesOf([...columns, ...theory.queues])}.`,
    `'bad' follows if and only if a run violates ${listed(properties, "or")}.`,
    "So a proof is a run that goes wrong, and a countermodel shows that there is none.",
  );
  return PRINTERS[syntax](asProblem(theory.name, split ?? whole, goals), header);
}

function namesOf(items: readonly { name: string }[]): string {
  return items.map(({ name }) => name).join(", ");
}
