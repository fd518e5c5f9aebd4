/** What the terminal and the page say of a program's trace. Nothing here is `printable` yet. */
import { UNDEFINED } from "../../systems/types.js";
import { grouped } from "../../text/words.js";
import type { ModelError, Shape, Trace, TraceStep, Valuation, Value } from "../results.js";
import { entriesOf, itemsOf, type Part, partsOf, showShaped, wholeOf } from "./shapes.js";
import { showArguments, titleOf } from "./story.js";

/** A whole state is cut short after this many of its parts. */
const MOST_SHOWN = 60;

export function variablesOf({ variables = [] }: Trace): Part[] {
  return variables.map(({ name, shape }) => wholeOf(name, shape));
}

/** Where the start itself goes wrong it is the first step, and nothing comes before it. */
export function startTitle({ start }: Trace): string {
  return start ? `start: ${titleOf(start)}` : "before the start";
}

/** Elements that are all alike are written once, as `cache[_].state = I`. */
export function summaryOf(variables: readonly Part[], state: Valuation): string[] {
  const alike = new Map<string, Part[]>();
  for (const entry of variables.flatMap(entriesOf)) {
    if (!alike.get(entry.pattern)?.push(entry)) alike.set(entry.pattern, [entry]);
  }
  const pairs = [...alike].flatMap(([pattern, parts]) => {
    const texts = parts.map(({ name, shape }) => showShaped(state[name], shape));
    if (parts.length > 1 && new Set(texts).size === 1) return [[pattern, texts[0]]];
    return parts.map(({ name }, at) => [name, texts[at]]);
  });

  const defined = pairs.filter(([, text]) => text !== UNDEFINED).map((pair) => pair.join(" = "));
  const excess = defined.length - MOST_SHOWN;
  if (excess > 0) return [...defined.slice(0, MOST_SHOWN), `and ${grouped(excess)} more`];
  if (defined.length === pairs.length) return defined;
  return [...defined, defined.length > 0 ? "all else undefined" : "all undefined"];
}

/** A record or an array that has become undefined all through is told as one change. */
export function changesBy(parts: readonly Part[], before: Valuation, step: TraceStep): string[] {
  return parts.flatMap((part) => {
    const { name, shape } = part;
    const [old, now] = [before[name], step.state[name]];
    if (shape.kind === "simple") return old === now ? [] : `${name} = ${showShaped(now, shape)}`;
    if (shape.kind === "multiset") {
      return [
        ...without(old, now, shape.element).map((text) => `${name} loses ${called(text, step)}`),
        ...without(now, old, shape.element).map((text) => `${name} gains ${text}`),
      ];
    }

    const changes = changesBy(partsOf(part), before, step);
    const isUndefined = (entry: Part): boolean => step.state[entry.name] === UNDEFINED;
    const isWiped = changes.length > 1 && entriesOf(part).every(isUndefined);
    return isWiped ? `${name} = ${UNDEFINED}` : changes;
  });
}

/** A record or an array that a `choose` has picked stands in the step's title already. */
function called(element: string, { arguments: values = {} }: TraceStep): string {
  const parameter = Object.keys(values).find((name) => values[name] === element);
  return parameter !== undefined && /^[{[]/.test(element) ? parameter : element;
}

/** The elements of one multiset, in words, less as many of each as the other has. */
function without(multiset: Value, other: Value, element: Shape): string[] {
  const unmatched = itemsOf(other).map((item) => showShaped(item, element));
  const left: string[] = [];
  for (const text of itemsOf(multiset).map((item) => showShaped(item, element))) {
    const match = unmatched.indexOf(text);
    if (match < 0) left.push(text);
    else unmatched.splice(match, 1);
  }
  return left;
}

/** What is wrong with the last state, beside any error. */
export function remarkOnEnd({ stuck, failsFor, error }: Trace): string | undefined {
  if (stuck) return "it is stuck: no rule leads to another state";
  if (!failsFor) return undefined;
  return `the invariant ${error ? "cannot be evaluated" : "fails"} for ${showArguments(failsFor)}`;
}

export function callsOf({ calls }: ModelError): string[] {
  return calls.map(({ routine, line }) => `in ${routine}, called at line ${line}`);
}
