/**
 * Learns the automaton of the reachable words, and stops at the first guess that is an invariant
 * (Chen, Hong, Lin and Rümmer 2017). A word is looked up in the instance of its length. The learner
 * is Kearns and Vazirani's, with one new suffix for each wrong word as in Rivest and Schapire's.
 */
import { OutOfRoom } from "../../text/limits.js";
import { type Candidate, DEAD, trimmed } from "./candidate.js";
import { judged, type Outcome, type Problem } from "./problem.js";
import type { Reachable } from "./reachable.js";
import type { Pausable, Word } from "./word-system.js";

/** A tree that sorts words. A leaf is a state, and any other node asks about one suffix. */
interface Sieve {
  state?: number;
  suffix?: Word;
  /** For the words that are not reachable with the suffix after them, and for those that are. */
  sides?: [Sieve, Sieve];
}

interface Learnt {
  /** A word that leads to the state. */
  readonly access: Word;
  readonly accepting: boolean;
  /** By letter, how far the longer word has been sorted. */
  readonly next: Sieve[];
}

const MOST_STATES = 500;
const MOST_LETTERS_IN_A_WORD = 64;

class Learner {
  private readonly root: Sieve = { suffix: [], sides: [{}, {}] };
  private readonly states: Learnt[] = [];
  private readonly starts: Sieve[] = [];
  /** Only the symbols of reachable words are worth asking about. */
  private readonly headers: Set<number> = new Set();
  private readonly letters: Set<number> = new Set();

  constructor(private readonly reachable: Reachable) {}

  private isReachable(word: Word): Pausable<boolean> {
    if (word.length > MOST_LETTERS_IN_A_WORD || this.states.length > MOST_STATES) {
      throw new OutOfRoom("its reachable states have no small automaton");
    }
    return this.reachable.has(word);
  }

  *guess(): Pausable<Candidate> {
    const starts = yield* this.rowAfter([], this.headers, this.starts);
    const next: number[][] = [];
    // The list grows as it is read.
    for (const state of this.states) {
      next.push(yield* this.rowAfter(state.access, this.letters, state.next));
      yield;
    }
    return { starts, next, accepting: this.states.map(({ accepting }) => accepting) };
  }

  private *rowAfter(access: Word, symbols: Set<number>, sieves: Sieve[]): Pausable<number[]> {
    const row = new Array<number>(Math.max(-1, ...symbols) + 1).fill(DEAD);
    for (const symbol of symbols) {
      let sieve = sieves[symbol] ?? this.root;
      while (sieve.sides && sieve.suffix) {
        const isReachable = yield* this.isReachable([...access, symbol, ...sieve.suffix]);
        sieve = sieve.sides[Number(isReachable)];
      }
      sieve.state ??= yield* this.newState([...access, symbol]);
      sieves[symbol] = sieve;
      row[symbol] = sieve.state;
    }
    return row;
  }

  private *newState(access: Word): Pausable<number> {
    return this.states.push({ access, accepting: yield* this.isReachable(access), next: [] }) - 1;
  }

  /** Takes a word on which the last guess was wrong, and gains a symbol or a state by it. */
  *correct(word: Word, guess: Candidate): Pausable<void> {
    const [header, ...letters] = word;
    const symbols = this.headers.size + this.letters.size;
    this.headers.add(header);
    for (const letter of letters) this.letters.add(letter);
    if (this.headers.size + this.letters.size > symbols) return;

    // Somewhere, to swap a prefix for its state's own word changes the answer.
    const truth = yield* this.isReachable(word);
    let from: number | undefined;
    for (const [at, symbol] of word.entries()) {
      const state: number = (from === undefined ? guess.starts : guess.next[from])[symbol];
      const suffix = word.slice(at + 1);
      if (truth !== (yield* this.isReachable([...this.states[state].access, ...suffix]))) {
        const leaf = (from === undefined ? this.starts : this.states[from].next)[symbol];
        leaf.state = undefined;
        leaf.suffix = suffix;
        leaf.sides = truth ? [{ state }, {}] : [{}, { state }];
        return;
      }
      from = state;
    }
  }
}

export function* learn(problem: Problem): Pausable<Outcome> {
  const { reachable } = problem;
  const learner = new Learner(reachable);
  for (;;) {
    const guess = yield* learner.guess();
    const candidate = trimmed(guess);
    const objection = yield* judged(problem, candidate);
    if (!objection) return { kind: "invariant", candidate };

    const { word } = objection;
    const isReachable = yield* reachable.has(word);
    if (isReachable && objection.role === "goal") {
      return { kind: "reached", length: word.length - 1 };
    }
    yield* learner.correct(
      isReachable && objection.role === "rule" ? objection.after : word,
      guess,
    );
  }
}
