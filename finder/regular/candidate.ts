/** An automaton that may be an invariant, and the shortest words that show that it is not. */
import type { Pausable, State, Word, WordSystem } from "./word-system.js";

export const DEAD = -1;

/** A symbol that a row does not reach leads to `DEAD`. */
export interface Candidate {
  readonly starts: readonly number[];
  readonly next: readonly (readonly number[])[];
  readonly accepting: readonly boolean[];
}

/** The lengths of the words that matter. */
export interface Lengths {
  readonly shortest: number;
  readonly longest: number;
}

export type Objection =
  /** An initial word is not accepted, or a bad one is. */
  | { readonly role: "initial" | "goal"; readonly word: Word }
  /** The word is accepted, and a rule makes of it one that is not. */
  | { readonly role: "rule"; readonly word: Word; readonly after: Word };

/** The three automata after some symbols. */
interface Visit {
  readonly state: State;
  readonly before: number;
  readonly after: number;
  /** The number of letters so far, which is -1 ahead of the header. */
  readonly length: number;
  readonly read: number;
  readonly written: number;
  readonly parent?: Visit;
}

const VISITS_PER_PAUSE = 64;
const READS_NOTHING = [0];

/** Searches the products with the automata that start at `starts`, breadth first. */
export function* objectionTo(
  candidate: Candidate,
  system: WordSystem,
  starts: readonly State[],
  { shortest, longest }: Lengths,
): Pausable<Objection | undefined> {
  const size = candidate.next.length + 1;
  const seen = new Set<number>();
  const queue = starts.map((state): Visit => ({
    state,
    before: 0,
    after: 0,
    length: -1,
    read: 0,
    written: 0,
  }));

  for (const [visits, parent] of queue.entries()) {
    if (visits % VISITS_PER_PAUSE === 0) yield;
    if (parent.length >= longest) break;
    const { state } = parent;
    const length = parent.length + 1;
    const rowOf = (at: number): readonly number[] =>
      state.isStart ? candidate.starts : (candidate.next[at] ?? []);
    const readRow = state.role === "initial" ? READS_NOTHING : rowOf(parent.before);
    const writtenRow = rowOf(parent.after);

    for (let read = 0; read < readRow.length; read++) {
      const before = readRow[read];
      if (before === DEAD) continue;
      for (const { written, to } of system.edgesOf(state, read)) {
        const after = writtenRow[written] ?? DEAD;
        const place = (to.id * size + before) * size + after + 1;
        const key = place * (shortest + 1) + Math.min(length, shortest);
        if (seen.has(key)) continue;
        seen.add(key);

        const visit = { state: to, before, after, length, read, written, parent };
        if (length >= shortest && isWrong(candidate, visit)) return objectionAt(visit);
        queue.push(visit);
      }
    }
  }
  return undefined;
}

function isWrong({ accepting }: Candidate, { state, before, after }: Visit): boolean {
  if (!state.accepts) return false;
  if (state.role === "goal") return accepting[before];
  return (state.role === "initial" || accepting[before]) && (after === DEAD || !accepting[after]);
}

function objectionAt(last: Visit): Objection {
  const read: number[] = [];
  const written: number[] = [];
  for (let visit = last; visit.parent; visit = visit.parent) {
    read.unshift(visit.read);
    written.unshift(visit.written);
  }
  const { role } = last.state;
  return role === "rule" ? { role, word: read, after: written } : { role, word: written };
}

/** The same language, without the states that no accepted word passes. */
export function trimmed({ starts, next, accepting }: Candidate): Candidate {
  const sources = next.map((): number[] => []);
  for (const [state, row] of next.entries()) {
    for (const target of new Set(row)) sources[target]?.push(state);
  }
  const live = new Set([...accepting.keys()].filter((state) => accepting[state]));
  for (const state of live) for (const source of sources[state]) live.add(source);

  const numbers = new Map<number, number>();
  const renumbered = (row: readonly number[]): number[] =>
    Array.from(row, (state) => {
      if (live.has(state) && !numbers.has(state)) numbers.set(state, numbers.size);
      return numbers.get(state) ?? DEAD;
    });
  const kept = { starts: renumbered(starts), next: [] as number[][], accepting: [] as boolean[] };
  for (const state of numbers.keys()) {
    kept.next.push(renumbered(next[state]));
    kept.accepting.push(accepting[state]);
  }
  return kept;
}
