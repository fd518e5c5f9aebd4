/** Whether a pattern may hold at the start, and an initial state that shows it. */
import type { Demand } from "../instances/starts.js";
import { Cases } from "./cases.js";
import { valuesIn } from "./cells.js";
import type { Conditions } from "./conditions.js";
import { load, patternOfDraft } from "./conversion.js";
import { Coverage } from "./coverage.js";
import { Draft } from "./draft.js";
import { smallSolution } from "./linear.js";
import type { Matchable } from "./matching.js";
import type { Oracle } from "./oracle.js";
import { levelOf, wholeQuery } from "./query.js";
import { cellAt, type Image, maskAt, type Pattern, plainImage } from "./pattern.js";
import type { Sample, Example } from "./sample.js";
import { TooManyCases } from "./terms.js";

const MOST_IMAGES = 20;
/** Beside the named elements, an instance may need this many for the gaps between them. */
const SPARE_ELEMENTS = 2;
const MOST_OPEN_IN_AXIOM = 4;

export class Starts {
  private readonly cases: Cases;
  private readonly coverage: Coverage;

  constructor(
    conditions: Conditions,
    private readonly axioms: readonly Matchable[],
    private readonly oracle: Oracle,
  ) {
    this.cases = new Cases(new Draft(conditions.table), conditions);
    this.coverage = new Coverage(this.cases.draft);
  }

  /** A part of the pattern that may be initial. Undefined if there is certainly none. */
  overlap(pattern: Pattern): Pattern | undefined {
    const { cases, coverage } = this;
    const { draft } = cases;
    if (pattern.atoms.some(({ kind }) => kind === "subword")) return undefined;
    cases.reset();
    if (!load(draft, pattern)) return undefined;

    let found: Pattern | undefined;
    const note = (): void => {
      if (found || coverage.bySeveral(coverage.remainders(this.axioms, MOST_OPEN_IN_AXIOM))) return;
      found = patternOfDraft(draft);
    };
    try {
      cases.formula(draft.table.theory.initial, true, () => cases.universals(() => !!found, note));
    } catch (error) {
      if (!(error instanceof TooManyCases)) throw error;
      return found ?? pattern;
    }
    return found;
  }

  /** Tries to add an initial state of the pattern to a sample. */
  example(pattern: Pattern): Example | undefined {
    const needed = levelOf(wholeQuery(pattern));
    const numbers = this.numbersFor(pattern);
    let tried = 0;
    for (let spare = 0; spare <= SPARE_ELEMENTS; spare++) {
      this.oracle.reach(needed + spare);
      for (const { sample } of this.oracle.levels.slice(tried)) {
        const example = this.exampleIn(sample, pattern, numbers);
        if (example) return example;
      }
      tried = this.oracle.levels.length;
    }
    return undefined;
  }

  private numbersFor(pattern: Pattern): Map<number, number> {
    const { draft } = this.cases;
    this.cases.reset();
    load(draft, pattern);
    const cells = new Set(draft.inequalities.flatMap((inequality) => inequality.cells));
    const ranges = [...cells].flatMap((cell) => draft.boundsOf(cell));
    return smallSolution([...draft.inequalities, ...ranges]) ?? new Map<number, number>();
  }

  private exampleIn(
    sample: Sample,
    pattern: Pattern,
    numbers: ReadonlyMap<number, number>,
  ): Example | undefined {
    let tries = 0;
    let row = 0;
    const image = sample.someImage(pattern.sorts, (tried) => {
      const demands = tries < MOST_IMAGES && this.demandsOf(sample, pattern, tried, numbers);
      if (!demands) return false;
      tries++;
      const state = sample.instance.initialState(this.oracle.random, demands);
      if (!state) return false;
      row = sample.rows.add(state);
      return pattern.atoms.every((atom) => sample.has(row, atom, tried));
    });
    return image && { sample, row, image };
  }

  /** Undefined if the image does not have the pattern's positions. */
  private demandsOf(
    sample: Sample,
    pattern: Pattern,
    image: Image,
    numbers: ReadonlyMap<number, number>,
  ): Demand[] | undefined {
    const { table } = this.cases.draft;
    const demands: Demand[] = [];
    for (const atom of pattern.atoms) {
      if (atom.kind === "literal") {
        const slot = sample.slotOf(atom, image);
        if (slot < 0 && !sample.hasPosition(atom, image)) return undefined;
        const sort = table.sorts[atom.field];
        const mask = maskAt(atom, image) & table.full[atom.field];
        if (slot >= 0) {
          demands.push({ slot, values: valuesIn(mask, sort, sample.instance.sizes[sort]) });
        }
      }
      for (const term of atom.kind === "bound" ? atom.terms : []) {
        const value = numbers.get(cellAt(table, term, plainImage(pattern)));
        if (value !== undefined) {
          demands.push({ slot: sample.slotOf(term, image), values: [value] });
        }
      }
    }
    return demands;
  }
}
