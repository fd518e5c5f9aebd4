/**
 * Checks a regular invariant: its automaton accepts every initial word, accepts what a rule makes
 * of a word that it accepts, and accepts no bad word. Each is a walk over the product of the
 * invariant with one of the theory's automata, and so covers words of every length at once.
 */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import { type Move, type Role, WordAutomata } from "../../logic/indexed/words/automata.js";
import { type Condition, holdsAtEnd } from "../../logic/indexed/words/conditions.js";
import type { Resolved } from "../../logic/indexed/words/layout.js";
import { Undecided } from "../cover.js";
import { undecidedAtLimits } from "./limits.js";
import { Misshapen, resolved } from "./regular-shape.js";

const REJECTED = -1;
const MOST_PLACES = 5_000_000;

/** Where the three automata are after some letters. */
interface Place {
  /** The invariant's state on the word that is read, and on the word that is written. */
  readonly before: number;
  readonly after: number;
  readonly state: Condition;
}

class Product {
  private readonly headerAt: ReadonlyMap<number, number>;
  private readonly letterAt: ReadonlyMap<number, number>;
  /** By state, and then by the invariant's letter. */
  private readonly moves: Map<Condition, Move[][]> = new Map();
  /** The rules share this: a place that one has passed without fault has none for another. */
  private readonly seen: Map<string, number> = new Map();

  constructor(
    private readonly automata: WordAutomata,
    private readonly words: Resolved,
    private readonly role: Role,
  ) {
    this.headerAt = new Map(words.headers.map((code, at) => [code, at]));
    this.letterAt = new Map(words.letters.map((code, at) => [code, at]));
  }

  /** The least length of a word on which the invariant fails this automaton, if there is one. */
  failingLength(start: Condition): number | undefined {
    const { invariant, layout } = this.words;
    const { most } = this.automata.theory.sorts[layout.sort];
    let places = this.afterHeader(start);
    for (let length = 0; length <= most && places.length > 0; length++) {
      places = places.filter((place) => this.isNew(place, length));
      if (length >= invariant.shortest && places.some((place) => this.fails(place))) return length;
      places = places.flatMap((place) => this.afterLetter(place));
    }
    return undefined;
  }

  /** From `shortest` on, a place is worth a second visit only by a shorter word. */
  private isNew({ before, after, state }: Place, length: number): boolean {
    const key = `${before} ${after} ${state.id} ${Math.min(length, this.words.invariant.shortest)}`;
    if ((this.seen.get(key) ?? Infinity) <= length) return false;
    if (this.seen.size >= MOST_PLACES) throw new Undecided("its product has too many states");
    this.seen.set(key, length);
    return true;
  }

  private fails({ before, after, state }: Place): boolean {
    const accepts = (at: number): boolean => at !== REJECTED && this.words.invariant.accepting[at];
    const isFromInside = this.role === "initial" || accepts(before);
    const isToOutside = this.role === "goal" || !accepts(after);
    return isFromInside && isToOutside && holdsAtEnd(state);
  }

  private afterHeader(start: Condition): Place[] {
    const { starts } = this.words.invariant;
    const movesOn = (at: number): Move[] =>
      this.automata.headerMoves(this.role, start, this.words.headers[at]);
    return this.stepped(starts, starts, this.headerAt, movesOn);
  }

  private afterLetter({ before, after, state }: Place): Place[] {
    const { next } = this.words.invariant;
    const known = this.moves.get(state) ?? [];
    this.moves.set(state, known);
    const movesOn = (at: number): Move[] =>
      (known[at] ??= this.automata.letterMoves(this.role, state, this.words.letters[at]));
    return this.stepped(
      next[before],
      after === REJECTED ? [] : next[after],
      this.letterAt,
      movesOn,
    );
  }

  /** The rows give the invariant's next state for each header or letter that is read or written. */
  private stepped(
    readRow: readonly number[],
    writtenRow: readonly number[],
    indexOf: ReadonlyMap<number, number>,
    movesOn: (at: number) => readonly Move[],
  ): Place[] {
    const places: Place[] = [];
    // The initial states read nothing, so they have one case.
    for (const [at, before] of (this.role === "initial" ? [0] : readRow).entries()) {
      if (before === REJECTED) continue;
      for (const { written, to } of movesOn(at)) {
        const column = this.role === "goal" ? undefined : indexOf.get(written);
        const after = column === undefined ? REJECTED : (writtenRow[column] ?? REJECTED);
        places.push({ before, after, state: to });
      }
    }
    return places;
  }
}

function flawOf(words: Resolved, goals: readonly number[]): string | undefined {
  const { theory } = words;
  const { least } = theory.sorts[words.layout.sort];
  const { shortest } = words.invariant;
  if (shortest > least) return `the invariant holds only from size ${shortest}, not from ${least}`;

  const automata = new WordAutomata(theory, words.layout);
  const initial = new Product(automata, words, "initial");
  const missed = initial.failingLength(automata.ofFormula(theory.initial));
  if (missed !== undefined) return `an initial state of size ${missed} is outside the invariant`;

  const steps = new Product(automata, words, "rule");
  for (const [rule, { label }] of theory.rules.entries()) {
    const size = steps.failingLength(automata.ofRule(rule));
    if (size !== undefined) return `the step ${label} leaves the invariant at size ${size}`;
  }

  const bad = new Product(automata, words, "goal");
  for (const goal of goals) {
    const { name, bad: formula } = theory.goals[goal];
    const size = bad.failingLength(automata.ofFormula(formula));
    if (size !== undefined) return `a state of size ${size} in the invariant violates ${name}`;
  }
  return undefined;
}

/**
 * Why the value is not a `RegularInvariant` that excludes these goals, if it is not. It may be any
 * JSON at all. Throws `Undecided` at its own limits.
 */
export function regularFlaw(
  theory: IndexedTheory,
  goals: readonly number[],
  invariant: unknown,
): string | undefined {
  try {
    return undecidedAtLimits(() => flawOf(resolved(theory, invariant), goals));
  } catch (error) {
    if (error instanceof Misshapen) return error.message;
    throw error;
  }
}
