/** The states from which one rule leads into a pattern, as cubes. */
import type { Term } from "../../../logic/indexed/formula.js";
import type { Append, IndexedRule, Places, Write } from "../../../logic/indexed/theory.js";
import type { Cases } from "./cases.js";
import { bitOf } from "./cells.js";
import { type Condition, isPlain } from "./conditions.js";
import type { Word } from "./draft.js";
import type { Sum } from "./linear.js";
import {
  type Atom,
  type Bound,
  cellAt,
  type Literal,
  maskAt,
  type Pattern,
  plainImage,
  type Spot,
  wordAt,
} from "./pattern.js";
import { cellSum, FIRST_CELL, scaledSum, type Then } from "./terms.js";

const NO_WRITES: readonly Write[] = [];

export class Preimage {
  private readonly writes: Map<number, Write[]> = new Map();
  /** The parts of the guard that make no cases, and the others. */
  private readonly plain: readonly Condition[];
  private readonly rest: readonly Condition[];

  private atoms: readonly Atom[] = [];
  private image: readonly number[] = [];
  /** How many of the pattern's atoms the rule has changed, in the case at hand. */
  private changes: number = 0;

  constructor(
    private readonly cases: Cases,
    private readonly rule: IndexedRule,
  ) {
    for (const write of rule.writes) {
      this.writes.set(write.field, [...(this.writes.get(write.field) ?? []), write]);
    }
    const guard = cases.conditions.of(rule.guard, true);
    const parts = guard.kind === "all" ? guard.parts : [guard];
    this.plain = parts.filter(isPlain);
    this.rest = parts.filter((part) => !isPlain(part));
  }

  /** Whether the rule could make the atom true, where it was not. */
  mayMakeTrue(atom: Atom): boolean {
    switch (atom.kind) {
      case "literal": {
        const sort = this.cases.draft.table.sorts[atom.field];
        const fits = ({ value }: Write): boolean =>
          value.kind !== "value" || (atom.mask & bitOf(sort, value.value)) !== 0;
        return this.writes.get(atom.field)?.some(fits) ?? false;
      }
      case "bound":
        return atom.terms.some(({ field }) => this.writes.has(field));
      case "subword":
        return this.rule.appends.some(({ queue }) => queue === atom.queue);
      case "presence":
        return false;
    }
  }

  /**
   * Calls `then` for each case, with its `forall`s still waiting. The states that are in the
   * pattern already may be left out.
   */
  each(pattern: Pattern, then: Then): void {
    const { cases, rule } = this;
    cases.reset();
    cases.draft.parameters = rule.parameters;
    for (const sort of pattern.sorts) cases.draft.named[sort]++;
    this.atoms = pattern.atoms;
    this.image = plainImage(pattern);
    this.changes = 0;

    const finish = (): void => {
      if (this.changes > 0) this.takes(rule.takes.length, () => cases.all(this.rest, 0, then));
    };
    this.parameters(0, () => cases.all(this.plain, 0, () => this.afterwards(0, finish)));
  }

  private parameters(from: number, then: Then): void {
    const range = this.rule.parameters.at(from);
    if (!range) return then();
    const { terms } = this.cases;
    const take = (value: number): void => {
      terms.values[from] = value;
      this.parameters(from + 1, then);
    };

    if (range.kind === "finite") return range.names.forEach((_, value) => take(value));
    // A number is a cell of its own.
    if (range.kind !== "index") return take(0);
    for (const value of range.outside) take(value);
    terms.eachElement(range.sort, take);
  }

  /** Assumes that the atoms from this one on hold after the rule. */
  private afterwards(from: number, then: Then): void {
    const { draft } = this.cases;
    const length = draft.narrowed.length;
    for (let position = from; position < this.atoms.length; position++) {
      const atom = this.atoms[position];
      if (atom.kind === "literal" && !this.writes.has(atom.field)) {
        if (draft.narrow(cellAt(draft.table, atom, this.image), maskAt(atom, this.image))) continue;
      } else {
        this.atom(atom, () => this.afterwards(position + 1, then));
      }
      return draft.undo(length);
    }
    then();
    draft.undo(length);
  }

  private atom(atom: Atom, then: Then): void {
    switch (atom.kind) {
      case "literal":
        return this.literal(atom, then);
      case "bound":
        return this.bound(atom, 0, { weights: new Map(), constant: atom.constant }, then);
      case "subword": {
        const word = wordAt(this.cases.draft.table, atom, this.image);
        return this.subword(word, this.rule.appends.length, then);
      }
      case "presence":
        return then();
    }
  }

  private literal(atom: Literal, then: Then): void {
    const { terms, draft } = this.cases;
    const mask = maskAt(atom, this.image);
    const sort = draft.table.sorts[atom.field];
    this.written(atom, (value) => {
      if (!value) return terms.narrow(cellAt(draft.table, atom, this.image), mask, then);
      terms.outcome(value, (outcome) => {
        if (outcome >= FIRST_CELL) terms.narrow(outcome - FIRST_CELL, mask, then);
        else if (mask & bitOf(sort, outcome)) then();
      });
    });
  }

  private bound(atom: Bound, from: number, total: Sum, then: Then): void {
    const { cases } = this;
    const term = atom.terms.at(from);
    if (!term) return cases.bound(total, atom.strict, then);

    const add = (part: Sum | undefined): void => {
      if (part) this.bound(atom, from + 1, scaledSum(total, term.weight, part), then);
      else then();
    };
    this.written(term, (value) => {
      if (value) cases.terms.sum(value, add);
      else add(cellSum(cellAt(cases.draft.table, term, this.image)));
    });
  }

  /** Gives the term that the rule writes to the spot, or undefined where it leaves it alone. */
  private written({ field, at }: Spot, then: (value: Term | undefined) => void): void {
    const writes = this.writes.get(field) ?? NO_WRITES;
    const elements = at.map((element) => this.image[element]);
    const from = (position: number): void => {
      const write = writes.at(position);
      if (!write) return then(undefined);
      const hit = (): void => this.changing(() => then(write.value));
      this.among(write, elements, 0, hit, () => from(position + 1));
    };
    from(0);
  }

  private changing(then: Then): void {
    this.changes++;
    then();
    this.changes--;
  }

  /** Splits on whether the elements are one of the places. The indices before `from` agree. */
  private among(places: Places, elements: number[], from: number, yes: Then, no?: Then): void {
    const { cases } = this;
    const { terms } = cases;
    const { each, at, condition } = places;
    if (from < each.length) {
      const { id } = each[from];
      const index = at.findIndex((term) => term.kind === "variable" && term.id === id);
      return terms.bind(id, elements[index], () => this.among(places, elements, from + 1, yes, no));
    }

    const indices = (index: number): void => {
      if (index === at.length) return yes();
      terms.outcome(at[index], (outcome) => {
        terms.equate(outcome, elements[index], true, () => indices(index + 1));
        if (no) terms.equate(outcome, elements[index], false, no);
      });
    };
    // An index is read only where the condition holds, but a plain one can settle it sooner.
    const misses = (term: Term, index: number): boolean =>
      term.kind === "variable" && terms.values[term.id] !== elements[index];
    if (at.some(misses)) return no?.();
    cases.formula(condition, true, () => indices(0));
    if (no) cases.formula(condition, false, no);
  }

  /** The word must be there once the first `count` appends are done. Any of them may be lost. */
  private subword(word: Word, count: number, then: Then): void {
    const { draft } = this.cases;
    const last = word.letters.at(-1);
    if (!last) return then();
    if (count === 0) return this.withWords([...draft.words, word], then);

    this.subword(word, count - 1, then);
    const append = this.rule.appends[count - 1];
    if (append.queue !== word.queue) return;
    const shorter = { ...word, letters: word.letters.slice(0, -1) };
    this.among(append, [...word.at], 0, () => {
      this.spells(append, last, 0, () =>
        this.changing(() => this.subword(shorter, count - 1, then)),
      );
    });
  }

  private spells(append: Append, letter: readonly number[], from: number, then: Then): void {
    if (from === letter.length) return then();
    const { terms } = this.cases;
    terms.outcome(append.letter[from], (outcome) => {
      terms.equate(outcome, letter[from], true, () => this.spells(append, letter, from + 1, then));
    });
  }

  /** Puts the letters of the first `count` takes back at the front of their queues. */
  private takes(count: number, then: Then): void {
    if (count === 0) return then();
    const { terms, draft } = this.cases;
    const { queue, at, letter } = this.rule.takes[count - 1];
    terms.elements(at, (elements) => {
      terms.allValues(letter, (taken) => {
        const isHere = (word: Word): boolean =>
          word.queue === queue && word.at.every((element, index) => element === elements[index]);
        const here = draft.words.filter(isHere);
        if (here.length === 0) here.push({ queue, at: elements, letters: [] });
        const longer = here.map((word) => ({ ...word, letters: [taken, ...word.letters] }));
        const elsewhere = draft.words.filter((word) => !isHere(word));
        this.withWords([...elsewhere, ...longer], () => this.takes(count - 1, then));
      });
    });
  }

  private withWords(words: readonly Word[], then: Then): void {
    const { draft } = this.cases;
    const earlier = draft.words;
    draft.words = words;
    then();
    draft.words = earlier;
  }
}
