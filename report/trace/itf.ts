/** A trace in the Informal Trace Format, which Apalache's ADR-015 defines. */
import { isList } from "../../systems/types.js";
import type { Shape, Trace, TraceStep, Valuation, Value } from "../results.js";
import { itemsOf, type Part, partsOf, wholeOf } from "./shapes.js";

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
  if (typeof value !== "object") return value;
  if (isList(value)) return { "#tup": value.map(encoded) };
  return Object.fromEntries(Object.entries(value).map(([field, item]) => [field, encoded(item)]));
}

/** At the top of a state, a list is a channel's content. */
function encodedVariable(value: Value): unknown {
  return isList(value) ? value.map(encoded) : encoded(value);
}

/** An array is a map. So is a multiset, from each of its elements to how often it is there. */
function encodedAs(shape: Shape, value: Value): unknown {
  const items = itemsOf(value);
  switch (shape.kind) {
    case "simple":
      return encoded(value);
    case "record":
      return Object.fromEntries(
        shape.fields.map((field, at) => [field.name, encodedAs(field.shape, items[at])]),
      );
    case "array": {
      const elements = items.map((item) => encodedAs(shape.element, item));
      return { "#map": shape.indices.map((index, at) => [encoded(index), elements[at]]) };
    }
    case "multiset": {
      const texts = items.map((item) => JSON.stringify(item));
      const pairs = [...new Set(texts)].map((text) => [
        encodedAs(shape.element, items[texts.indexOf(text)]),
        encoded(texts.filter((other) => other === text).length),
      ]);
      return { "#map": pairs };
    }
  }
}

/** A record or an array as one value, from the parts that the state names. */
function gathered(part: Part, state: Valuation): Value {
  const { kind } = part.shape;
  if (kind === "simple" || kind === "multiset") return state[part.name];
  return partsOf(part).map((inner) => gathered(inner, state));
}

function variablesIn({ variables }: Trace, state: Valuation): [string, unknown][] {
  if (!variables) {
    return Object.entries(state).map(([name, value]) => [name, encodedVariable(value)]);
  }
  return variables.map(({ name, shape }) => [
    name,
    encodedAs(shape, gathered(wholeOf(name, shape), state)),
  ]);
}

/** The fields of a `#meta` that are our own. */
function extras(form: ItfForm, fields: object): object {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  if (form === "plain") return Object.fromEntries(present);
  return Object.fromEntries(present.map(([name, value]) => [name, JSON.stringify(value)]));
}

function stateOf(form: ItfForm, trace: Trace, moment: Moment, index: number): object {
  const { step, state, arguments: values, lost } = moment;
  return {
    "#meta": { index, ...extras(form, { arguments: values, lost }) },
    ...Object.fromEntries(variablesIn(trace, state)),
    [ACTION]: step,
  };
}

export function itfOf(trace: Trace, source: string, property: string, form: ItfForm): object {
  const { start, initial, steps, sizes, error } = trace;
  const moments: Moment[] = [{ step: "init", ...start, state: initial }, ...steps];
  return {
    "#meta": {
      format: "ITF",
      "format-description": "https://apalache-mc.org/docs/adr/015adr-trace.html",
      description: `A run that violates ${property}, written by Countermodel`,
      source,
      ...extras(form, { version: 1, sizes, error }),
    },
    vars: [...variablesIn(trace, initial).map(([name]) => name), ACTION],
    states: moments.map((moment, index) => stateOf(form, trace, moment, index)),
  };
}
