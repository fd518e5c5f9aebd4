/** The obligations of a regular invariant at one size: its automaton is run along the instance. */
import {
  AN_ELEMENT,
  type Resolved,
  type Track,
  valuesOf,
} from "../../logic/indexed/words/layout.js";
import { shortContents } from "../../logic/indexed/words/short-queues.js";
import type { System } from "../../systems/system.js";
import { rankOf } from "../../systems/types.js";
import { refusal } from "../../text/diagnostic.js";
import { InstanceReader } from "../indexed/traces.js";
import type { IndexedTranslation } from "../indexed/translation.js";
import { inductive } from "./obligations.js";
import { SmtSystem } from "./system.js";
import { all, any, between, equal, integer, not, word } from "./text.js";

/** The conditions that an instance's state has some header, or some letter at an element. */
class Spelling {
  private readonly reader: InstanceReader;

  constructor(
    private readonly system: System,
    private readonly state: readonly string[],
    private readonly translation: IndexedTranslation,
    private readonly sizes: readonly number[],
    private readonly words: Resolved,
  ) {
    this.reader = new InstanceReader(translation, sizes, system);
  }

  of(tracks: readonly Track[], code: number, element?: number): string {
    const parts = valuesOf(tracks, code).map((value, at) => {
      const { field } = tracks[at];
      const { name } = this.words.theory.fields[field];
      const queue = this.translation.theory.queues.findIndex((one) => one.name === name);
      return queue < 0 ? this.ofField(field, value, element) : this.ofQueue(queue, value, element);
    });
    return all(parts);
  }

  /** A cell that the instance lacks keeps its first value in the theory. */
  private ofField(field: number, value: number, element?: number): string {
    const { reader } = this;
    const { coding } = this.translation.fields[field];
    const { range } = coding;
    const slot = reader.slots[field][range.kind === "index" ? 0 : (element ?? 0)];
    if (slot === undefined) return String(value === 0);

    const is = (own: number): string =>
      equal(this.state[slot], integer(reader.integerOf(coding, own)));
    if (range.kind !== "index") return is(value);
    if (element !== undefined) return value === 1 ? is(element) : not(is(element));
    if (value !== AN_ELEMENT) return is(range.outside[value - 1]);
    const [first, last] = [0, this.sizes[range.sort] - 1].map((own) =>
      reader.integerOf(coding, own),
    );
    return between(this.state[slot], first, last);
  }

  private ofQueue(queue: number, value: number, element: number = 0): string {
    const { reader, system, translation } = this;
    const content = shortContents(translation.theory.queues[queue]).at(value);
    const channel = reader.channels[queue][element];
    if (!content) return "true";
    if (channel === undefined) return String(content.length === 0);

    const { letter: codings } = translation.queues[queue];
    const letters = content.map((parts) => {
      const numbers = parts.map((part, at) => reader.integerOf(codings[at], part));
      return rankOf(system.channels[channel].message, numbers);
    });
    return equal(this.state[system.variables.length + channel], word(letters));
  }
}

/** `sizes` gives the number of elements that each sort has in this system. */
export function regularObligations(
  system: System,
  translation: IndexedTranslation,
  sizes: readonly number[],
  properties: readonly string[],
  words: Resolved,
): string[] {
  if (translation.homes.length > 0) {
    throw refusal(
      "a regular invariant over unordered channels or capacities cannot be written as SMT-LIB; " +
        "'check' confirms it as it is",
    );
  }
  const { invariant, layout, headers, letters } = words;
  const { starts, next, accepting } = invariant;
  const smt = new SmtSystem(system);
  if (next.length === 0) return inductive(smt, properties, "false");

  // Each `let` binds q0, q1 and so on anew: whether the automaton can now be in that state.
  const opening = (isIn: (state: number) => string): string =>
    `(let (${next.map((_, state) => `(q${state} ${isIn(state)})`).join(" ")})\n  `;
  const leadsTo = (state: number, row: readonly number[], cases: readonly string[]): string =>
    any(cases.filter((_, at) => row[at] === state));

  const spelling = new Spelling(system, smt.state, translation, sizes, words);
  const isHeader = headers.map((code) => spelling.of(layout.globals, code));
  const lets = [opening((state) => leadsTo(state, starts, isHeader))];
  for (let element = 0; element < sizes[layout.sort]; element++) {
    const isLetter = letters.map((code) => spelling.of(layout.locals, code, element));
    const isIn = (state: number): string =>
      any(next.map((row, from) => all([`q${from}`, leadsTo(state, row, isLetter)])));
    lets.push(opening(isIn));
  }

  const accepts = any(accepting.flatMap((isEnd, state) => (isEnd ? `q${state}` : [])));
  return inductive(smt, properties, lets.join("") + accepts + ")".repeat(lets.length));
}
