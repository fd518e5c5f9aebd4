/** The words beside a trace's picture on a terminal. */
import { showValue } from "../../systems/types.js";
import { printable } from "../../text/words.js";
import type { ChannelMessage, Trace, Valuation, Value } from "../results.js";
import { changedBetween, showContent } from "./story.js";

/** With more variables than this, a whole state is shown without those that are 0. */
const MOST_SHOWN = 16;
const MOST_ELEMENTS = 48;
/** What a picture must leave for the words beside it. */
export const LEAST_TEXT = 36;

/** What a picture is drawn from. `states` and `numbers` are for the start, and then each step. */
export interface Scene {
  readonly trace: Trace;
  readonly states: readonly Valuation[];
  /** The margin of a line. All are equally wide, and the first is blank. */
  readonly numbers: readonly string[];
  readonly width: number;
}

export function assignments(state: Valuation, names: readonly string[]): string {
  return printable(names.map((name) => `${name} = ${showContent(state[name])}`).join(", "));
}

export function changes(before: Valuation, after: Valuation): string {
  return assignments(after, changedBetween(before, after));
}

export function wholeState(
  state: Valuation,
  names: readonly string[] = Object.keys(state),
): string {
  const shown = names.length > MOST_SHOWN ? names.filter((name) => state[name] !== 0) : names;
  const rest = shown.length < names.length ? "all else 0" : "";
  return joined([assignments(state, shown), rest], ", ");
}

/**
 * In a family or a large system, an array whose elements are alike is written once, as
 * `flag[_] = false`. What is false or 0 in a wide state is left out.
 */
export function startOf({ trace, states: [state] }: Scene): string {
  const elements = Object.keys(state).filter((name) => name.includes("["));
  if (!trace.sizes && elements.length <= MOST_ELEMENTS) return wholeState(state);

  const arrays = new Map<string, string[]>();
  for (const name of Object.keys(state)) {
    const array = name.replace(/(?<=\[|, )-?\d+(?=[\],])/g, "_");
    arrays.set(array, [...(arrays.get(array) ?? []), name]);
  }
  const entries = [...arrays].flatMap(([array, names]): [string, Value][] => {
    const isUniform = new Set(names.map((name) => showContent(state[name]))).size === 1;
    if (isUniform && names.length > 1) return [[array, state[names[0]]]];
    return names.map((name) => [name, state[name]]);
  });

  const isWide = entries.length > MOST_SHOWN;
  const shown = entries.filter(([, value]) => !isWide || (value !== false && value !== 0));
  const rest = shown.length < entries.length ? "all else false or 0" : "";
  const text = assignments(
    Object.fromEntries(shown),
    shown.map(([name]) => name),
  );
  return joined([text, rest], ", ");
}

export function transfer({ channel, message }: ChannelMessage, verb: string): string {
  return printable(`${channel} ${verb} ${showValue(message)}`);
}

/** Empty parts are left out. */
export function joined(parts: readonly string[], separator: string): string {
  return parts.filter(Boolean).join(separator);
}
