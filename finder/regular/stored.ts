/** An automaton over the search's symbols, as the invariant that is checked and stored. */
import type { Entry, RegularInvariant } from "../../logic/indexed/words/invariant.js";
import { nameOf, type Track, valuesOf } from "../../logic/indexed/words/layout.js";
import { type Candidate, DEAD } from "./candidate.js";
import type { WordSystem } from "./word-system.js";

export function stored(
  system: WordSystem,
  candidate: Candidate,
  shortest: number,
): RegularInvariant {
  const { theory, layout } = system;
  const inUse = (codes: readonly number[], rows: readonly (readonly number[])[]): number[] =>
    [...codes.keys()]
      .filter((symbol) => rows.some((row) => (row[symbol] ?? DEAD) !== DEAD))
      .sort((a, b) => codes[a] - codes[b]);
  const headers = inUse(system.headers.codes, [candidate.starts]);
  const letters = inUse(system.letters.codes, candidate.next);

  const namesOf = (tracks: readonly Track[]): string[] =>
    tracks.map(({ field }) => nameOf(theory.fields[field]));
  const entriesOf = (tracks: readonly Track[], code: number): Entry[] =>
    valuesOf(tracks, code).map((value, at) => tracks[at].entries[value]);
  return {
    sort: theory.sorts[layout.sort].name,
    shortest,
    globals: namesOf(layout.globals),
    locals: namesOf(layout.locals),
    headers: headers.map((header) => entriesOf(layout.globals, system.headers.codes[header])),
    letters: letters.map((letter) => entriesOf(layout.locals, system.letters.codes[letter])),
    starts: headers.map((header) => candidate.starts[header]),
    next: candidate.next.map((row) => letters.map((letter) => row[letter] ?? DEAD)),
    accepting: candidate.accepting,
  };
}
