/** The contents of queues, numbered so that a slot can hold one. The empty word is 0. */
import { MOST_OUTSIDE_VALUES } from "../../../logic/indexed/theory.js";
import type { Range } from "../../../logic/indexed/theory.js";
import type { Cells, Layout } from "./layout.js";
import { mixed } from "./random.js";

export type Letter = readonly number[];

/** Hears that a take removed this many letters, of which it used the last. */
type TakeListener = (slot: number, removed: number) => void;

const UNKNOWN = -1;
const BYTES_FOR_A_WORD = 120;

/** What is added to a part of a letter to make it a digit of the letter's code. */
export function shiftOf(range: Range): number {
  return range.kind === "index" ? MOST_OUTSIDE_VALUES : 0;
}

/** The code of a letter has its queue as the lowest digit, and then its parts from the first. */
export class Words {
  onTake: TakeListener | undefined;
  private readonly prefixes: number[] = [0];
  private readonly lasts: number[] = [UNKNOWN];
  private readonly firsts: number[] = [UNKNOWN];
  /** By word, what is left without its first letter, once that has been asked. */
  private readonly rests: number[] = [0];
  private readonly extensions: Map<number, Map<number, number>> = new Map();
  private readonly letters: Map<number, Letter> = new Map();

  constructor(private readonly layout: Layout) {}

  get size(): number {
    return this.lasts.length;
  }

  get bytes(): number {
    return this.size * BYTES_FOR_A_WORD;
  }

  append(word: number, code: number): number {
    let byWord = this.extensions.get(code);
    if (!byWord) this.extensions.set(code, (byWord = new Map<number, number>()));
    let longer = byWord.get(word);
    if (longer === undefined) {
      longer = this.lasts.length;
      this.prefixes.push(word);
      this.lasts.push(code);
      this.firsts.push(word === 0 ? code : this.firsts[word]);
      this.rests.push(word === 0 ? 0 : UNKNOWN);
      byWord.set(word, longer);
    }
    return longer;
  }

  canTake(word: number, code: number, lossy: boolean): boolean {
    if (!lossy) return this.firsts[word] === code;
    for (let rest = word; rest !== 0; rest = this.prefixes[rest]) {
      if (this.lasts[rest] === code) return true;
    }
    return false;
  }

  /** A lossy queue loses just what is in the way, and so keeps all that it could. */
  take(state: Cells, slot: number, code: number, lossy: boolean): boolean {
    let word = state[slot];
    if (!this.canTake(word, code, lossy)) return false;

    let removed = 1;
    for (; this.firsts[word] !== code; removed++) word = this.restOf(word);
    state[slot] = this.restOf(word);
    this.onTake?.(slot, removed);
    return true;
  }

  private restOf(word: number): number {
    const { rests, prefixes } = this;
    if (rests[word] !== UNKNOWN) return rests[word];

    const pending: number[] = [];
    for (let part = word; rests[part] === UNKNOWN; part = prefixes[part]) pending.push(part);
    for (const part of pending.reverse()) {
      rests[part] = this.append(rests[prefixes[part]], this.lasts[part]);
    }
    return rests[word];
  }

  /** Whether the word has these letters in this order, perhaps with others between. */
  holds(word: number, codes: readonly number[]): boolean {
    let missing = codes.length;
    for (let rest = word; rest > 0 && missing > 0; rest = this.prefixes[rest]) {
      if (this.lasts[rest] === codes[missing - 1]) missing--;
    }
    return missing === 0;
  }

  /** A number that tells a word's first letter and its last, and whether it has only one. */
  outlineOf(word: number): number {
    return mixed(this.firsts[word], this.prefixes[word] === 0 ? UNKNOWN : this.lasts[word]);
  }

  codesOf(word: number): number[] {
    const codes: number[] = [];
    for (let rest = word; rest !== 0; rest = this.prefixes[rest]) codes.push(this.lasts[rest]);
    return codes.reverse();
  }

  wordOf(codes: readonly number[]): number {
    return codes.reduce((word, code) => this.append(word, code), 0);
  }

  letterOf(code: number): Letter {
    const known = this.letters.get(code);
    if (known) return known;

    const { queues } = this.layout.theory;
    let digits = Math.floor(code / queues.length);
    const letter = queues[code % queues.length].letter.map((range) => {
      const digit = digits % this.radixOf(range);
      digits = (digits - digit) / this.radixOf(range);
      return digit - shiftOf(range);
    });
    this.letters.set(code, letter);
    return letter;
  }

  codeOf(queue: number, letter: Letter): number {
    const { queues } = this.layout.theory;
    const digits = queues[queue].letter.reduceRight(
      (higher, range, part) => higher * this.radixOf(range) + letter[part] + shiftOf(range),
      0,
    );
    return queue + queues.length * digits;
  }

  private radixOf(range: Range): number {
    if (range.kind === "index") return this.layout.sizes[range.sort] + MOST_OUTSIDE_VALUES;
    return range.kind === "finite" ? range.names.length : 1;
  }
}
