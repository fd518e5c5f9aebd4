/** Reads a regular invariant, which may be any JSON, against the theory that it is for. */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import type { RegularInvariant } from "../../logic/indexed/words/invariant.js";
import {
  codeOf,
  fits,
  layoutOf,
  nameOf,
  type Resolved,
  type Track,
} from "../../logic/indexed/words/layout.js";
import { withShortQueues } from "../../logic/indexed/words/short-queues.js";

export class Misshapen extends Error {}

function demand(holds: boolean, complaint: string): asserts holds {
  if (!holds) throw new Misshapen(complaint);
}

function isListOf(value: unknown, test: (item: unknown) => boolean, length?: number): boolean {
  if (!Array.isArray(value) || (length !== undefined && value.length !== length)) return false;
  return Array.from(value).every(test);
}

function shaped(value: unknown): RegularInvariant {
  demand(typeof value === "object" && value !== null, "the invariant is not an object");
  const invariant = value as RegularInvariant;
  const { sort, shortest, globals, locals, headers, letters, starts, next, accepting } = invariant;

  const isName = (name: unknown): boolean => typeof name === "string";
  const areNames = isName(sort) && isListOf(globals, isName) && isListOf(locals, isName);
  demand(areNames, "the invariant does not name its sort and its fields");
  demand(Number.isInteger(shortest) && shortest >= 1, "the invariant has no least size");

  const areRows = (rows: unknown, width: number): boolean =>
    isListOf(rows, (row) => isListOf(row, () => true, width));
  demand(areRows(headers, globals.length), "a header does not have one value for each field");
  demand(areRows(letters, locals.length), "a letter does not have one value for each field");

  const isFlag = (flag: unknown): boolean => typeof flag === "boolean";
  demand(isListOf(accepting, isFlag), "the automaton does not say which states accept");
  const isState = (state: unknown): boolean =>
    typeof state === "number" && Number.isInteger(state) && state >= -1 && state < accepting.length;
  const isRow = (row: unknown): boolean => isListOf(row, isState, letters.length);
  demand(isListOf(starts, isState, headers.length), "a header leads to no state");
  demand(isListOf(next, isRow, accepting.length), "a letter leads to no state");
  return invariant;
}

function codesOf(
  theory: IndexedTheory,
  tracks: readonly Track[],
  names: readonly string[],
  rows: readonly (readonly unknown[])[],
): number[] {
  const columns = tracks.map(({ field }) => names.indexOf(nameOf(theory.fields[field])));
  const isComplete = columns.length === names.length && !columns.includes(-1);
  demand(isComplete, "the invariant has a field in the wrong part of its words");

  const codes = rows.map((row) => {
    const values = tracks.map(({ entries }, at) =>
      entries.findIndex((entry) => entry === row[columns[at]]),
    );
    demand(!values.includes(-1), "the invariant gives a field a value that it cannot have");
    return codeOf(tracks, values);
  });
  demand(new Set(codes).size === codes.length, "the invariant lists a header or a letter twice");
  return codes;
}

/** Throws `Misshapen` with the reason if it cannot. */
export function resolved(given: IndexedTheory, value: unknown): Resolved {
  const invariant = shaped(value);
  const theory = withShortQueues(given);
  const sort = theory.sorts.findIndex(({ name }) => name === invariant.sort);
  demand(sort >= 0, `the system has no index type '${invariant.sort}'`);

  const fields = [...new Set([...invariant.globals, ...invariant.locals])].map((name) => {
    const field = theory.fields.findIndex((other) => nameOf(other) === name && fits(other, sort));
    demand(field >= 0, `the system has no '${name}' that a word can hold`);
    return field;
  });
  const layout = layoutOf(theory, sort, fields);
  return {
    invariant,
    theory,
    layout,
    headers: codesOf(theory, layout.globals, invariant.globals, invariant.headers),
    letters: codesOf(theory, layout.locals, invariant.locals, invariant.letters),
  };
}
