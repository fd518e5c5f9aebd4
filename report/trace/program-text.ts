/** A program's trace on a terminal: each rule with its parameters, and under it what it changed. */
import { formatDiagnostic } from "../../text/diagnostic.js";
import { hanging, widthOf } from "../../text/layout.js";
import { printable } from "../../text/words.js";
import type { ModelError, Trace } from "../results.js";
import {
  callsOf,
  changesBy,
  entriesOfTrace,
  remarkOnEnd,
  startTitle,
  summaryOf,
} from "./program-story.js";
import { statesOf, titleOf } from "./story.js";

export function formatProgramTrace(trace: Trace, width: number): string[] {
  const entries = entriesOfTrace(trace).flat();
  const states = statesOf(trace);
  const digits = String(trace.steps.length).length;
  const moment = (number: string, title: string, details: readonly string[]): string[] => [
    ...hanging(`${number.padStart(digits)}  `, printable(title), width),
    ...packed(" ".repeat(digits + 4), details, width),
  ];

  const start = trace.start ? moment("", startTitle(trace), summaryOf(entries, trace.initial)) : [];
  const steps = trace.steps.flatMap((step, index) => {
    const title = trace.start ? titleOf(step) : `start: ${titleOf(step)}`;
    return moment(String(index + 1), title, changesBy(entries, states[index], step));
  });
  const remark = remarkOnEnd(trace);
  const last = trace.stuck && steps.length > 0 ? summaryOf(entries, states[states.length - 1]) : [];
  return [
    ...start,
    ...steps,
    ...(remark === undefined ? [] : hanging("", printable(remark), width)),
    ...packed("  ", last, width),
    ...(trace.error ? errorLines(trace.error, width) : []),
  ];
}

/** As many to a line as fit. One is broken only if it is wider than a line. */
function packed(margin: string, items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const [index, item] of items.entries()) {
    const text = printable(item) + (index < items.length - 1 ? "," : "");
    const longer = `${lines.at(-1)} ${text}`;
    if (index > 0 && widthOf(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(...hanging(margin, text, width - 2, `${margin}  `));
  }
  return lines;
}

function errorLines(error: ModelError, width: number): string[] {
  const [heading, ...quotation] = formatDiagnostic({ severity: "error", ...error }).split("\n");
  const calls = callsOf(error).flatMap((call) => hanging("  ", printable(call), width));
  return [...hanging("", heading, width - 2, "  "), ...quotation, ...calls];
}
