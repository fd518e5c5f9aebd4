/** The theory of a system at all its sizes, as text for another prover. */
import { overArrays } from "../logic/indexed/first-order/arrays.js";
import { overWords } from "../logic/indexed/first-order/words.js";
import type { IndexedTheory } from "../logic/indexed/theory.js";
import type { SizeConstant } from "../systems/schema/schema.js";
import { listed } from "../text/words.js";
import { describeRange } from "./sizes.js";
import { PRINTERS, type Syntax } from "./theory-text.js";

interface Family {
  readonly theory: IndexedTheory;
  readonly goals: readonly number[];
  readonly constants: readonly SizeConstant[];
  /** Whether the goals hold only of the states that violate their properties. */
  readonly isExact: boolean;
}

export function indexedTheoryText(family: Family, syntax: Syntax): string {
  const { theory, goals, constants, isExact } = family;
  const words = overWords(theory, goals);
  const { problem, legend } = words ?? overArrays(theory, goals);

  const sizes = listed(constants.filter(({ least, most }) => least < most).map(describeRange));
  const properties = listed(
    goals.map((goal) => theory.goals[goal].name),
    "or",
  );
  const header = [
    `The system ${theory.name} as a theory of reachability, written by Countermodel.`,
    `It covers ${sizes}.`,
    ...legend,
    `'bad' follows ${isExact ? "if and only if" : "if"} a run of some size violates ${properties}.`,
    isExact
      ? "So a proof is a run that goes wrong, and a countermodel shows that there is none."
      : "So a countermodel shows that there is none. A proof may be a false alarm.",
    words
      ? "A finite countermodel is a regular invariant."
      : "Every countermodel is infinite, so this theory is for provers and not for model finders.",
  ];
  return PRINTERS[syntax](problem, header);
}
