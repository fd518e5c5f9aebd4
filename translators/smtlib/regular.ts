/** The obligations of a regular invariant at one size: its automaton is run along the instance. */
import {
  AN_ELEMENT,
  type Resolved,
  type Track,
  valuesOf,
} from "../../logic/indexed/words/layout.js";
import type { System } from "../../systems/system.js";
import { InstanceReader } from "../indexed/traces.js";
import type { IndexedTranslation } from "../indexed/translation.js";
import { inductive } from "./obligations.js";
import { SmtSystem } from "./system.js";
import { all, any, between, equal, integer, not } from "./text.js";

/** `sizes` gives the number of elements that each sort has in this system. */
export function regularObligations(
  system: System,
  translation: IndexedTranslation,
  sizes: readonly number[],
  properties: readonly string[],
  { invariant, layout, headers, letters }: Resolved,
): string[] {
  const smt = new SmtSystem(system);
  const reader = new InstanceReader(translation, sizes, system);
  const length = sizes[layout.sort];

  /** Of the header, or of the letter of an element. */
  const has = ({ field }: Track, value: number, element?: number): string => {
    const { coding } = translation.fields[field];
    const { range } = coding;
    const slot = reader.slots[field][range.kind === "index" ? 0 : (element ?? 0)];
    if (slot === undefined) return String(value === 0);

    const is = (own: number): string =>
      equal(smt.state[slot], integer(reader.integerOf(coding, own)));
    if (range.kind !== "index") return is(value);
    if (element !== undefined) return value === 1 ? is(element) : not(is(element));
    if (value !== AN_ELEMENT) return is(range.outside[value - 1]);
    return between(
      smt.state[slot],
      reader.integerOf(coding, 0),
      reader.integerOf(coding, length - 1),
    );
  };
  const spells = (tracks: readonly Track[], code: number, element?: number): string =>
    all(valuesOf(tracks, code).map((value, at) => has(tracks[at], value, element)));
  const leadsTo = (state: number, row: readonly number[], cases: readonly string[]): string =>
    any(cases.filter((_, at) => row[at] === state));

  // Each `let` binds q0, q1 and so on anew: whether the automaton is now in that state.
  const { starts, next, accepting } = invariant;
  const opening = (isIn: (state: number) => string): string =>
    `(let (${next.map((_, state) => `(q${state} ${isIn(state)})`).join(" ")})\n  `;
  const isHeader = headers.map((code) => spells(layout.globals, code));
  const steps = Array.from({ length }, (_, element) => {
    const isLetter = letters.map((code) => spells(layout.locals, code, element));
    return opening((state) =>
      any(next.map((row, from) => all([`q${from}`, leadsTo(state, row, isLetter)]))),
    );
  });

  const lets =
    next.length > 0 ? [opening((state) => leadsTo(state, starts, isHeader)), ...steps] : [];
  const accepts = any(accepting.flatMap((isEnd, state) => (isEnd ? `q${state}` : [])));
  return inductive(smt, properties, lets.join("") + accepts + ")".repeat(lets.length));
}
