/** Writes a question as input that Prover9 and Mace4 both read. It has no numerals, which the two read differently. */
import { printable } from "../../text/words.js";
import { EQUALS, type Term } from "../clauses.js";
import { Identifiers } from "../identifiers.js";
import type { Question } from "../unsorted.js";

const RESERVED = ["all", "exists", "v", "if", "end_if", "end_of_list", "formulas", "clauses", "list", "label", "answer", "set", "clear", "assign", "op", "true", "false"];

export function printProver9({ signature, clauses, bad }: Question, comments: readonly string[]): string {
  const symbolNames = new Identifiers("lower", RESERVED);
  const names: string[] = [];
  const nameOf = (symbol: number): string => {
    const { name } = signature.symbols[symbol];
    return (names[symbol] ??= symbolNames.fresh(name === "true" || name === "false" ? `is_${name}` : name));
  };
  const goal = nameOf(bad);
  const lines = clauses.map(({ label, variables, literals }) => {
    const variableNames = new Identifiers("upper");
    const local = variables.map(({ name }) => variableNames.fresh(name));
    const show = (term: Term): string => {
      if (typeof term === "number") return local[term];
      if (term.symbol === EQUALS) return term.args.map(show).join(" = ");
      return nameOf(term.symbol) + (term.args.length > 0 ? `(${term.args.map(show).join(", ")})` : "");
    };
    const side = (sign: boolean): string[] => literals.filter(({ positive }) => positive === sign).map(({ atom }) => show(atom));
    const formula = [side(false).join(" & "), side(true).join(" | ")].filter(Boolean).join(" -> ");
    return `${formula}  # label("${label.normalize("NFD").replace(/[^\w.,()[\] =-]/g, "")}").`;
  });
  const heading = comments.map((comment) => `% ${printable(comment)}`);
  return [...heading, "", "set(prolog_style_variables).", "", "formulas(assumptions).", ...lines, "end_of_list.", "", "formulas(goals).", `${goal}.`, "end_of_list.", ""].join("\n");
}
