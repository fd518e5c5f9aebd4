/** Holds the lifting of a file to the limit on the size of an expression. */
import { LIMITS } from "../../../text/limits.js";
import { Obstacle, type Term } from "../../schema/schema.js";
import { partsOf } from "../../schema/terms.js";

const TOO_LARGE = "this is too large once its 'let's and constants are written out";

/** What folds into a number at one size may be a vast term while the size is open. */
export class Budget {
  private work: number = 0;
  private readonly sizes: WeakMap<Term, number> = new WeakMap();

  /** Counts one more term that is lifted. */
  spend(at: number): void {
    if (++this.work > LIMITS.expression.most) throw new Obstacle(at, TOO_LARGE);
  }

  /** For terms that may be used many times. They share their parts, which each use counts again. */
  enforce(at: number, terms: readonly Term[]): void {
    if (this.total(terms) > LIMITS.expression.most) throw new Obstacle(at, TOO_LARGE);
  }

  private total(terms: readonly Term[]): number {
    let total = 0;
    for (const term of terms) {
      const size = this.sizes.get(term) ?? 1 + this.total(partsOf(term));
      this.sizes.set(term, size);
      total += size;
    }
    return total;
  }
}
