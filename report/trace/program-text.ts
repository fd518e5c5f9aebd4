/** A program's trace on a terminal: each rule with its parameters, and under it what it changed. */
import { formatDiagnostic } from "../../text/diagnostic.js";
import { hanging, widthOf } from "../../text/layout.js";
import { printable } from "../../text/words.js";
import type { ModelError, Trace } from "../results.js";
import {
  callsOf,
  changesBy,
  remarkOnEnd,
  startTitle,
  summaryOf,
  variablesOf,
} from "./program-story.js";
import { statesOf, titleOf } from "./story.js";

export function formatProgramTrace(trace: Trace, width: number): string[] {
  const variables = variablesOf(trace);
  const states = statesOf(trace);
  const digits = String(trace.steps.length).length;
  const moment = (number: string, title: string, details: readonly string[]): string[] => [
    ...broken(`${number.padStart(digits)}  `, printable(title), width, " ".repeat(digits + 6)),
    ...packed(" ".repeat(digits + 4), details, width),
  ];

  const start = trace.start
    ? moment("", startTitle(trace), summaryOf(variables, trace.initial))
    : [];
  const steps = trace.steps.flatMap((step, index) => {
    const title = trace.start ? titleOf(step) : `start: ${titleOf(step)}`;
    return moment(String(index + 1), title, changesBy(variables, states[index], step));
  });
  const remark = remarkOnEnd(trace);
  const last =
    trace.stuck && steps.length > 0 ? summaryOf(variables, states[states.length - 1]) : [];
  return [
    ...start,
    ...steps,
    ...(remark === undefined ? [] : hanging("", printable(remark), width)),
    ...packed("  ", last, width),
    ...(trace.error ? errorLines(trace.error, width) : []),
  ];
}

/** As many to a line as fit, with commas between. One that fits no line gets lines of its own. */
function packed(
  first: string,
  items: readonly string[],
  width: number,
  rest: string = first,
): string[] {
  const lines: string[] = [];
  let hasRoom = false;
  for (const [index, item] of items.entries()) {
    const text = printable(item) + (index < items.length - 1 ? "," : "");
    const longer = `${lines.at(-1)} ${text}`;
    if (hasRoom && widthOf(longer) <= width) {
      lines[lines.length - 1] = longer;
    } else {
      const own = broken(index === 0 ? first : rest, text, width, `${rest}  `);
      lines.push(...own);
      hasRoom = own.length === 1;
    }
  }
  return lines;
}

/** At its commas, if it has any. */
function broken(first: string, text: string, width: number, rest: string): string[] {
  if (widthOf(first + text) <= width) return [first + text];
  if (text.includes(", ")) return packed(first, text.split(", "), width, rest);
  return hanging(first, text, width - (rest.length - first.length), rest);
}

/** The place is never broken, so that an editor can follow it. */
function errorLines(error: ModelError, width: number): string[] {
  const [place, ...quotation] = formatDiagnostic({
    ...error,
    severity: "error",
    message: "",
  }).split("\n");
  const message = printable(error.message);
  const fits = widthOf(place + message) <= width;
  const heading = fits ? [place + message] : [place.trimEnd(), ...hanging("  ", message, width)];
  const calls = callsOf(error).flatMap((call) => hanging("  ", printable(call), width));
  return [...heading, ...quotation, ...calls];
}
