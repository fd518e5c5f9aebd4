/** Results as text for a person. Every line that holds a user's words passes through `printable`. */
import { showValue } from "../systems/types.js";
import { listed, plural, printable } from "../text/words.js";
import type { ChannelMessage, Checking, PropertyResult, Trace, TraceStep, Valuation, Value, Verdict, Verification } from "./results.js";

/** Gives a verdict's word its colour, or leaves it plain. */
export type Paint = (verdict: Verdict, text: string) => string;

/** With more variables than this, the first state leaves out those that are 0. */
const MOST_SHOWN = 16;

export function formatVerification({ system, verdict, reason, properties }: Verification, paint: Paint): string {
  const blocks = properties.map((property) => formatProperty(property, paint).join("\n"));
  return [...blocks, `${printable(system)}: ${paint(verdict, verdict)}${reason ? ` (${printable(reason)})` : ""}`].join("\n\n") + "\n";
}

export function formatChecking({ accepted, unfinished, reason, properties }: Checking, paint: Paint): string {
  const blocks = properties.map((property) => formatProperty(property, paint).join("\n"));
  const ruling = accepted ? paint("safe", "accepted") : unfinished ? paint("unknown", "not checked") : paint("unsafe", "rejected");
  return [...blocks, `certificate ${ruling}${reason ? `: ${printable(reason)}` : ""}`].join("\n\n") + "\n";
}

function formatProperty({ name, verdict, engine, seconds, covers, countermodel, trace, proof, reason, tried = [], advice = [] }: PropertyResult, paint: Paint): string[] {
  const [heading, ...details] = trace
    ? formatTrace(trace)
    : proof
      ? [`, by a proof of ${plural(proof.length, "line")}${reason ? ` (${reason})` : ""}`, ...proof]
      : countermodel
        ? [` for ${listed(covers ?? [])}`, `certificate: ${countermodel.size}`]
        : [` (${reason ?? ""})`, ...labelled("tried", tried), ...labelled("next", advice)];
  if (engine) details.push(`found by the ${engine} and ${countermodel ? "accepted" : "replayed"} by the checker in ${seconds.toFixed(2)} s`);
  return [`${printable(name)}: ${paint(verdict, verdict)}${printable(heading)}`, ...details.map((line) => `  ${printable(line)}`.trimEnd())];
}

function labelled(label: string, lines: readonly string[]): string[] {
  return lines.map((line, index) => (index === 0 ? `${label}:` : "").padEnd(7) + line);
}

function formatTrace({ initial, steps, shortest, copies = {}, fault }: Trace): string[] {
  const crowds = Object.entries(copies).map(([name, count]) => `${plural(count, "copy", "copies")} of ${name}`);
  const length = steps.length === 0 ? " from the start" : ` in ${plural(steps.length, "step")}${shortest ? ", and no trace is shorter" : ", though a shorter trace may exist"}`;
  const titles = steps.map(({ step, arguments: values = {} }) => step + (Object.keys(values).length > 0 ? `(${assignments(Object.entries(values), showValue)})` : ""));
  const width = Math.min(40, titles.reduce((most, title) => Math.max(most, title.length), "start".length));
  const row = (number: string, title: string, text: string): string => `${number.padStart(String(steps.length).length)}  ${title.padEnd(width)}  ${text}`;
  const entries = Object.entries(initial);
  const shown = entries.length > MOST_SHOWN ? entries.filter(([, value]) => value !== 0) : entries;
  return [
    length + (crowds.length > 0 ? `; it needs ${listed(crowds)}` : ""),
    row("", "start", assignments(shown, showContent) + (shown.length < entries.length ? `${shown.length > 0 ? ", " : ""}all else 0` : "")),
    ...steps.map((step, index) => row(String(index + 1), titles[index], formatChange(steps[index - 1]?.state ?? initial, step))),
    ...(fault ? [`out of range: ${fault}`] : []),
  ];
}

function formatChange(before: Valuation, { state, received = [], sent = [], lost = [] }: TraceStep): string {
  const transfers = (messages: readonly ChannelMessage[], sign: string): string[] => messages.map(({ channel, message }) => `${channel} ${sign} ${showValue(message)}`);
  const changed = Object.entries(state).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name]));
  return [
    [...transfers(received, "?"), ...transfers(sent, "!")].join(", "),
    lost.map(({ channel, message }) => `${channel} loses ${showValue(message)}`).join(", "),
    assignments(changed, showContent),
  ].filter(Boolean).join("; ");
}

function assignments(entries: readonly (readonly [string, Value])[], show: (value: Value) => string): string {
  return entries.map(([name, value]) => `${name} = ${show(value)}`).join(", ");
}

/** In a state, a list is a channel's content. */
function showContent(value: Value): string {
  return typeof value === "object" ? `[${value.map(showValue).join(", ")}]` : String(value);
}
