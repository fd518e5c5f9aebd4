/** Verdicts as text for a person. Each line that holds a user's words passes `printable`. */
import { hanging } from "../../text/layout.js";
import { printable } from "../../text/words.js";
import { copiesNeeded, headline, introduction, provenance, sizesKnown } from "../phrases.js";
import type { Checking, Explanation, PropertyResult, Verdict, Verification } from "../results.js";
import { formatTrace } from "../trace/text.js";
import { formatSteps } from "./coverage.js";

/** Gives a verdict's word its colour, or leaves it plain. */
export type Paint = (verdict: Verdict, text: string) => string;

const WIDTH = 80;
const INDENT = "  ";

export function formatVerification(verification: Verification, paint: Paint): string {
  const { system, verdict, reason, properties, invariants = [] } = verification;
  const remark = reason ? ` (${printable(reason)})` : "";
  return paragraphs([
    ...properties.map((property) => formatProperty(property, paint)),
    ...invariants.map(formatExplanation),
    [`${printable(system)}: ${paint(verdict, verdict)}${remark}`],
  ]);
}

export function formatChecking(checking: Checking, paint: Paint): string {
  const { reason, properties, steps } = checking;
  const remark = reason ? `: ${printable(reason)}` : "";
  return paragraphs([
    ...properties.map((property) => formatProperty(property, paint)),
    ...(steps ? [formatSteps(steps)] : []),
    [`certificate ${rulingOf(checking, paint)}${remark}`],
  ]);
}

function rulingOf({ accepted, unfinished }: Checking, paint: Paint): string {
  if (accepted) return paint("safe", "accepted");
  return unfinished ? paint("unknown", "not checked") : paint("unsafe", "rejected");
}

function paragraphs(blocks: readonly (readonly string[])[]): string {
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function formatProperty(property: PropertyResult, paint: Paint): string[] {
  const { name, verdict, countermodel, trace, proof = [], tried = [], advice = [] } = property;
  const title = printable(`${name}: ${verdict}${headline(property)}`);
  const heading = hanging("", title, WIDTH - INDENT.length, INDENT).join("\n");
  // A name is free text, and may itself hold the verdict's word.
  let inName = printable(name).split(verdict).length - 1;
  const painted = heading.replaceAll(verdict, (word) =>
    inName-- === 0 ? paint(verdict, word) : word,
  );
  const traceLines = trace ? formatTrace(trace, WIDTH - INDENT.length) : [];

  return [
    painted,
    ...labelled("", trace ? copiesNeeded(trace) : []),
    ...traceLines.map((line) => INDENT + line),
    ...proof.map((line) => INDENT + printable(line)),
    ...labelled("certificate: ", countermodel ? [countermodel.size] : []),
    ...labelled("", sizesKnown(property)),
    ...labelled("tried: ", tried),
    ...labelled("next:  ", advice),
    ...labelled("", provenance(property)),
  ];
}

/** The label stands before the first remark, and the others line up under that. */
function labelled(label: string, remarks: readonly string[]): string[] {
  return remarks.flatMap((remark, index) => {
    const margin = index === 0 ? label : " ".repeat(label.length);
    return hanging(INDENT + margin, printable(remark), WIDTH);
  });
}

function formatExplanation(explanation: Explanation): string[] {
  const opening = hanging("", printable(introduction(explanation)), WIDTH);
  const body = explanation.lines.map((line) => (INDENT + printable(line)).trimEnd());
  return [...opening, ...body];
}
