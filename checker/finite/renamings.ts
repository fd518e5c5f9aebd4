/** All the renamings of a state in some sorts, one after another. */
import { Undecided } from "../cover.js";
import type { Cells, Layout, Renaming } from "./layout.js";

const MOST_RENAMINGS = 4_000_000;

export class Renamings {
  /** A permutation within each sort, at all times. */
  private readonly renaming: Renaming;
  /** Each place of it that has a choice, and where the places of its sort end. */
  private readonly choices: { readonly place: number; readonly end: number }[] = [];
  private readonly count: number = 1;
  private readonly image: Cells;

  constructor(
    private readonly layout: Layout,
    sorts: readonly number[],
  ) {
    const { offsets, theory } = layout;
    this.renaming = Int32Array.from(theory.sorts.flatMap(({ size }) => [...Array(size).keys()]));
    this.image = layout.newCells();
    for (const sort of new Set(sorts)) {
      const end = offsets[sort + 1];
      for (let place = offsets[sort]; place < end - 1; place++) {
        this.choices.push({ place, end });
        this.count *= end - place;
      }
    }
  }

  /** Whether one passes the test. The bags of `state` are sorted, and so are those of each. */
  some(state: Cells, test: (image: Cells) => boolean): boolean {
    if (this.count === 1) return test(state);
    if (this.count > MOST_RENAMINGS) throw new Undecided("a state has too many renamings to try");
    return this.someFrom(0, state, test);
  }

  private someFrom(choice: number, state: Cells, test: (image: Cells) => boolean): boolean {
    if (choice === this.choices.length) {
      this.image.set(this.layout.imageOf(state, this.renaming));
      return test(this.image);
    }

    const { place, end } = this.choices[choice];
    for (let other = place; other < end; other++) {
      this.swap(place, other);
      const isFound = this.someFrom(choice + 1, state, test);
      this.swap(place, other);
      if (isFound) return true;
    }
    return false;
  }

  private swap(left: number, right: number): void {
    const element = this.renaming[left];
    this.renaming[left] = this.renaming[right];
    this.renaming[right] = element;
  }
}
