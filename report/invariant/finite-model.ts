/**
 * The statement of a finite model of the default encoding. An element stands for the numbers or the
 * words that evaluate to it.
 */
import type { NamedModel } from "../../logic/first-order/model.js";
import { isNatural, type ReachabilityTheory } from "../../logic/reachability/theory.js";
import { accepted } from "./automaton-words.js";
import { oneOfLetters } from "./contents.js";
import type { Wording } from "./facts.js";
import { merged, rowOf, type Statement } from "./rows.js";

/** Undefined if the words take too long to say. */
export function stateModel(
  { columns, queues }: ReachabilityTheory,
  wording: Wording,
  model: NamedModel,
): Statement | undefined {
  const showPlace = (elements: readonly number[], place: number): string | undefined => {
    if (place >= columns.length) return wordsOf(model, queues[place - columns.length], elements);
    if (isNatural(columns[place])) return numbersOf(model, elements);
    const values = elements.map((element) => element + columns[place].low);
    return wording.among(place, values);
  };

  const [reachable] = model.symbols;
  const tuples = "tuples" in reachable ? reachable.tuples : [];
  const tupleRows = tuples.map((tuple) => rowOf(tuple, undefined));
  const texts = merged(tupleRows).map(({ places }) => places.map(showPlace));
  if (!texts.every((row): row is string[] => !row.includes(undefined))) return undefined;

  // An element that nothing evaluates to has no text, and its row holds no state.
  const inhabited = texts.filter((values) => !values.includes(""));
  return {
    facts: [],
    table: {
      columns: [...wording.names, ...queues.map(({ name }) => name)],
      rows: inhabited.map((values) => ({ values, facts: [] })),
    },
  };
}

function tableOf({ symbols }: NamedModel, name: string): readonly number[] | undefined {
  for (const symbol of symbols) {
    if (symbol.name === name && "table" in symbol) return symbol.table;
  }
  return undefined;
}

/** The elements for 0, 1, 2 and so on. After the last comes the one at `loopStart` again. */
function orbitOfZero(model: NamedModel): { orbit: number[]; loopStart: number } {
  const zero = tableOf(model, "zero")?.[0] ?? 0;
  const successor = tableOf(model, "s");
  const orbit: number[] = [];
  let element = zero;
  while (!orbit.includes(element)) {
    orbit.push(element);
    element = successor?.[element] ?? zero;
  }
  return { orbit, loopStart: orbit.indexOf(element) };
}

function numbersOf(model: NamedModel, elements: readonly number[]): string {
  const { orbit, loopStart } = orbitOfZero(model);
  const period = orbit.length - loopStart;
  const allFrom = orbit.findLastIndex((element) => !elements.includes(element)) + 1;
  if (allFrom === 0) return "any";

  const isOpenEnded = allFrom <= loopStart;
  const parts: string[] = [];
  for (const [value, element] of (isOpenEnded ? orbit.slice(0, allFrom) : orbit).entries()) {
    if (!elements.includes(element)) continue;
    parts.push(value < loopStart ? String(value) : `${value},${value + period},..`);
  }
  if (isOpenEnded) parts.push(`${allFrom}..`);
  return parts.join("|");
}

function wordsOf(
  model: NamedModel,
  { name, letters }: ReachabilityTheory["queues"][number],
  elements: readonly number[],
): string | undefined {
  const next = new Map<number, readonly number[]>();
  for (const [letter, text] of letters.entries()) {
    const table = tableOf(model, `${name}_append_${text}`);
    if (table) next.set(letter, table);
  }

  const reached = new Set(tableOf(model, `${name}_empty`));
  for (const state of reached) {
    for (const table of next.values()) reached.add(table[state]);
  }
  if (!elements.some((element) => reached.has(element))) return "";
  const [start] = reached;
  return accepted(next, start, elements, (some) => oneOfLetters(some, letters));
}
