/** A trace in the Informal Trace Format, which Apalache's ADR-015 defines. */
import type { Trace, TraceStep, Value } from "../results.js";

/**
 * The variable in which Quint records the action that led to a state. No variable of ours has a
 * colon in its name.
 */
const ACTION = "mbt::actionTaken";

/**
 * The format leaves `#meta` open, and "plain" puts any JSON there. Rust's `itf` crate takes only
 * strings in the fields that it does not know, so "strict" gives each of those as JSON text.
 */
export type ItfForm = "plain" | "strict";

type Moment = Pick<TraceStep, "step" | "state" | "arguments" | "lost">;

function encoded(value: Value): unknown {
  if (typeof value === "number") return { "#bigint": String(value) };
  if (typeof value === "object") return { "#tup": value.map(encoded) };
  return value;
}

/** At the top of a state, a list is a channel's content. */
function encodedVariable(value: Value): unknown {
  return typeof value === "object" ? value.map(encoded) : encoded(value);
}

/** The fields of a `#meta` that are our own. */
function extras(form: ItfForm, fields: object): object {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  if (form === "plain") return Object.fromEntries(present);
  return Object.fromEntries(present.map(([name, value]) => [name, JSON.stringify(value)]));
}

function stateOf(form: ItfForm, moment: Moment, index: number): object {
  const { step, state, arguments: values, lost } = moment;
  const variables = Object.entries(state).map(
    ([name, value]) => [name, encodedVariable(value)] as const,
  );
  return {
    "#meta": { index, ...extras(form, { arguments: values, lost }) },
    ...Object.fromEntries(variables),
    [ACTION]: step,
  };
}

export function itfOf(
  { initial, steps, sizes }: Trace,
  source: string,
  property: string,
  form: ItfForm,
): object {
  const moments: Moment[] = [{ step: "init", state: initial }, ...steps];
  return {
    "#meta": {
      format: "ITF",
      "format-description": "https://apalache-mc.org/docs/adr/015adr-trace.html",
      description: `A run that violates ${property}, written by Countermodel`,
      source,
      ...extras(form, { version: 1, sizes }),
    },
    vars: [...Object.keys(initial), ACTION],
    states: moments.map((moment, index) => stateOf(form, moment, index)),
  };
}
