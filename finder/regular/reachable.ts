/**
 * The reachable words of each length. A set of words of one length is a decision diagram, since the
 * sets that have a small automaton for all lengths have a small diagram for each, however many
 * words they hold.
 */
import { OutOfRoom } from "../../text/limits.js";
import type { Pausable, State, Word, WordSystem } from "./word-system.js";

/** Equal sets are one object. The empty set is undefined. */
interface Words {
  readonly id: number;
  /** In rising order. */
  readonly symbols: readonly number[];
  readonly rests: readonly Words[];
}

const BYTES_PER_ENTRY = 200;
const WORK_PER_PAUSE = 2000;
/** The set of the empty word. */
const END: Words = { id: 0, symbols: [], rests: [] };

/** Breaks off an image. Its finished parts are remembered, so it goes on when asked again. */
const PAUSE = new Error("time to pause");

export class Reachable {
  private readonly byLength: Map<number, Words | undefined> = new Map();
  private readonly sets: Map<string, Words> = new Map();
  /** By the id of a state or of a set. */
  private readonly images: Map<Words, Words | undefined>[] = [];
  private readonly unions: Map<Words, Words>[] = [];
  private entries: number = 0;
  private workAtPause: number = 0;

  constructor(
    private readonly system: WordSystem,
    private readonly bytes: number,
  ) {}

  *has(word: Word): Pausable<boolean> {
    const length = word.length - 1;
    if (!this.byLength.has(length)) yield* this.explore(length);
    let words = this.byLength.get(length);
    for (const symbol of word) words = words?.rests[words.symbols.indexOf(symbol)];
    return words !== undefined;
  }

  /** Finds the reachable words with so many letters, or stops and says that one is bad. */
  *explore(length: number, goal?: State): Pausable<boolean> {
    let words = this.initial(this.system.initial, length + 1, new Map());
    for (let before: Words | undefined; words && words !== before;) {
      if (goal && (yield* this.pausedImage(words, goal))) return true;
      before = words;
      for (const rule of this.system.rules) {
        const image: Words | undefined = yield* this.pausedImage(words, rule);
        if (image) words = this.union(words, image);
      }
    }
    this.byLength.set(length, words);
    return false;
  }

  private initial(
    state: State,
    left: number,
    known: Map<string, Words | undefined>,
  ): Words | undefined {
    if (left === 0) return state.accepts ? END : undefined;
    const key = `${state.id} ${left}`;
    if (known.has(key)) return known.get(key);

    const rests = new Map<number, Words>();
    for (const { written, to } of this.system.edgesOf(state, 0)) {
      this.add(rests, written, this.initial(to, left - 1, known));
    }
    const words = this.setOf(rests);
    known.set(key, words);
    return words;
  }

  private *pausedImage(words: Words, start: State): Pausable<Words | undefined> {
    for (;;) {
      yield;
      this.workAtPause = this.entries + this.system.size;
      try {
        return this.image(words, start);
      } catch (error) {
        if (error !== PAUSE) throw error;
      }
    }
  }

  /** What the automaton writes as it reads these words. A goal's writes those that it accepts. */
  private image(words: Words, state: State): Words | undefined {
    if (words === END) return state.accepts ? END : undefined;
    const known = (this.images[state.id] ??= new Map());
    if (known.has(words)) return known.get(words);
    if (this.entries + this.system.size > this.workAtPause + WORK_PER_PAUSE) throw PAUSE;

    const rests = new Map<number, Words>();
    for (let at = 0; at < words.symbols.length; at++) {
      for (const { written, to } of this.system.edgesOf(state, words.symbols[at])) {
        this.add(rests, written, this.image(words.rests[at], to));
      }
    }
    const image = this.setOf(rests);
    this.spend(1);
    known.set(words, image);
    return image;
  }

  private union(a: Words, b: Words): Words {
    if (a === b) return a;
    if (a.id < b.id) return this.union(b, a);
    const known = (this.unions[a.id] ??= new Map());
    let union = known.get(b);
    if (union) return union;

    const rests = new Map<number, Words>();
    for (const { symbols, rests: after } of [a, b]) {
      for (let at = 0; at < symbols.length; at++) this.add(rests, symbols[at], after[at]);
    }
    union = this.setOf(rests) ?? a;
    this.spend(2);
    known.set(b, union);
    return union;
  }

  private add(rests: Map<number, Words>, symbol: number, rest: Words | undefined): void {
    if (!rest) return;
    const known = rests.get(symbol);
    rests.set(symbol, known ? this.union(known, rest) : rest);
  }

  private setOf(bySymbol: ReadonlyMap<number, Words>): Words | undefined {
    if (bySymbol.size === 0) return undefined;
    const symbols = [...bySymbol.keys()].sort((a, b) => a - b);
    const rests = symbols.map((symbol) => bySymbol.get(symbol) ?? END);
    let key = "";
    for (let at = 0; at < symbols.length; at++) key += `${symbols[at]} ${rests[at].id} `;

    let words = this.sets.get(key);
    if (!words) {
      this.spend(2 + symbols.length / 4);
      words = { id: this.sets.size + 1, symbols, rests };
      this.sets.set(key, words);
    }
    return words;
  }

  private spend(entries: number): void {
    this.entries += entries;
    if (this.entries * BYTES_PER_ENTRY > this.bytes) {
      throw new OutOfRoom("its instances have too many states");
    }
  }
}
