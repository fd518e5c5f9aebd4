/** The state that moves are run on, kept so that each of them can be undone. */
import type { Cells } from "./layout.js";

export class Snapshot {
  private readonly saved: Cells;
  /** The same memory as far as it fills whole words, which are compared faster than cells. */
  private readonly currentWords: Int32Array;
  private readonly savedWords: Int32Array;
  private readonly cellsInWords: number;

  /** `current` is at the beginning of its buffer. */
  constructor(private readonly current: Cells) {
    const words = current.byteLength >> 2;
    this.saved = current.slice();
    this.currentWords = new Int32Array(current.buffer, 0, words);
    this.savedWords = new Int32Array(this.saved.buffer, 0, words);
    this.cellsInWords = (4 * words) / current.BYTES_PER_ELEMENT;
  }

  load(state: Cells): void {
    this.saved.set(state);
    this.restore();
  }

  restore(): void {
    this.current.set(this.saved);
  }

  isUnchanged(): boolean {
    const { current, saved, currentWords, savedWords } = this;
    for (let word = 0; word < savedWords.length; word++) {
      if (currentWords[word] !== savedWords[word]) return false;
    }
    for (let cell = this.cellsInWords; cell < saved.length; cell++) {
      if (current[cell] !== saved[cell]) return false;
    }
    return true;
  }
}
