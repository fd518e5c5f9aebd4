/**
 * One application of a rule, stated on the state before it. Every queue is taken as lossy, which
 * only adds steps.
 */
import type { Term } from "../../../logic/indexed/formula.js";
import type { IndexedRule, Places, Take, Write } from "../../../logic/indexed/theory.js";
import type { Letter } from "./atoms.js";
import { maskOf } from "./case.js";
import {
  type BoundCondition,
  cellOf,
  codesOf,
  type Condition,
  filledMask,
  type Filling,
  type WordCondition,
  wordOf,
} from "./conditions.js";
import type { Grounder } from "./formulas.js";
import { both, either, FALSE, type Ground, literal, TRUE } from "./ground.js";
import { cellSum, combined, constantSum, type Sum } from "./linear.js";
import { binding, type Scope } from "./scope.js";

export class Step {
  private readonly scope: Scope;
  /** By field. */
  private readonly writes: (Write[] | undefined)[];
  /** By field, the codes that a write may give it. */
  private readonly written: Int32Array;

  constructor(
    private readonly grounder: Grounder,
    private readonly rule: IndexedRule,
  ) {
    const { known } = grounder;
    this.scope = { parameters: rule.parameters.map((range) => known.addCell(range)), bound: [] };
    this.writes = known.theory.fields.map(() => undefined);
    this.written = new Int32Array(known.theory.fields.length);
    for (const write of rule.writes) {
      (this.writes[write.field] ??= []).push(write);
      this.written[write.field] |= codesGiven(write.value);
    }
  }

  /** False means that where the condition holds after the step, it held before. */
  mayBringAbout(condition: Condition): boolean {
    switch (condition.kind) {
      case "member": {
        const mask = condition.members.length > 0 ? -1 : condition.mask;
        return (this.written[condition.field] & mask) !== 0;
      }
      case "bound":
        return condition.terms.some(({ field }) => this.writes[field]);
      case "word":
        return this.rule.appends.some(({ queue }) => queue === condition.queue);
    }
  }

  /** That the step can be taken. */
  enabled(): Ground {
    const { grounder, scope, rule } = this;
    let result = grounder.formula(rule.guard, scope, true);
    for (const { queue, at } of rule.takes) {
      if (result === FALSE) break;
      result = both(
        result,
        grounder.place(at, scope, (codes) => this.beforeTakes(queue, codes, [])),
      );
    }
    return result;
  }

  /** Has the grounder list the places that the step writes, as a guide to what is worth naming. */
  visitPlaces(): void {
    for (const { each, at } of [...this.rule.writes, ...this.rule.appends]) {
      const fixed = at.filter((term) => !each.some(({ id }) => isVariable(term, id)));
      this.grounder.place(fixed, this.scope, () => TRUE);
    }
  }

  /** That the condition holds after the step. */
  after(condition: Condition, filling: Filling): Ground {
    if (condition.kind === "bound") return this.boundAfter(condition, filling);
    if (condition.kind === "word") return this.wordAfter(condition, filling);

    const { grounder } = this;
    const mask = filledMask(condition, filling);
    const kept = literal(grounder.known, cellOf(grounder.known, condition, filling), mask);
    if (!this.writes[condition.field]) return kept;
    return this.newValue(
      condition.field,
      codesOf(condition.at, filling),
      (value, scope) => grounder.member(value, scope, mask),
      () => kept,
    );
  }

  private boundAfter({ terms, constant, strict }: BoundCondition, filling: Filling): Ground {
    const { grounder } = this;
    const from = (next: number, total: Sum): Ground => {
      if (next === terms.length) return grounder.atom(grounder.atoms.bound(total, strict));
      const { field, weight } = terms[next];
      const at = codesOf(terms[next].at, filling);
      const add = (sum: Sum): Ground => from(next + 1, combined(1, total, weight, sum));
      return this.newValue(
        field,
        at,
        (value, scope) => grounder.sum(value, scope, add),
        () => add(cellSum(grounder.known.cellAt(field, at))),
      );
    };
    return from(0, constantSum(constant));
  }

  /** The first write that speaks of the place gives its value. If none does, it keeps its own. */
  private newValue(
    field: number,
    at: readonly number[],
    written: (value: Term, scope: Scope) => Ground,
    kept: () => Ground,
    next = 0,
  ): Ground {
    const write = this.writes[field]?.[next];
    if (!write) return kept();
    const scope = this.scopeAt(write, at);
    const applies = this.speaksOf(write, scope, at, true);
    const first = applies === FALSE ? FALSE : both(applies, written(write.value, scope));
    const passes = this.speaksOf(write, scope, at, false);
    if (passes === FALSE) return first;
    return either(first, both(passes, this.newValue(field, at, written, kept, next + 1)));
  }

  /** The word's end is among the appended letters, and the rest follows the taken ones. */
  private wordAfter(condition: WordCondition, filling: Filling): Ground {
    const { queue } = condition;
    const at = codesOf(condition.at, filling);
    const appends = this.rule.appends.filter((append) => append.queue === queue);
    const before = (count: number, word: readonly Letter[]): Ground => {
      if (count === 0 || word.length === 0) return this.beforeTakes(queue, at, word);
      const append = appends[count - 1];
      const scope = this.scopeAt(append, at);
      const suppliesLast = both(
        this.speaksOf(append, scope, at, true),
        this.areCodes(append.letter, scope, word[word.length - 1], true),
      );
      const unaided = before(count - 1, word);
      if (suppliesLast === FALSE) return unaided;
      return either(both(suppliesLast, before(count - 1, word.slice(0, -1))), unaided);
    };
    return before(appends.length, wordOf(condition, filling));
  }

  /** That the queue has the letters that are taken from it, and then the word. */
  private beforeTakes(
    queue: number,
    at: readonly number[],
    word: readonly Letter[],
    takes: readonly Take[] = this.rule.takes.filter((take) => take.queue === queue),
  ): Ground {
    const { grounder, scope } = this;
    const last = takes.at(-1);
    if (!last) return grounder.atom(grounder.atoms.word(queue, at, word));

    const rest = (longer: readonly Letter[]): Ground =>
      this.beforeTakes(queue, at, longer, takes.slice(0, -1));
    const here = this.areCodes(last.at, scope, at, true);
    const elsewhere = this.areCodes(last.at, scope, at, false);
    const taken =
      here === FALSE ? FALSE : grounder.codes(last.letter, scope, (one) => rest([one, ...word]));
    return either(both(here, taken), elsewhere === FALSE ? FALSE : both(elsewhere, rest(word)));
  }

  private scopeAt({ each, at }: Places, codes: readonly number[]): Scope {
    let { scope } = this;
    for (const { id } of each) {
      scope = binding(scope, id, codes[at.findIndex((term) => isVariable(term, id))]);
    }
    return scope;
  }

  private speaksOf(places: Places, scope: Scope, at: readonly number[], truth: boolean): Ground {
    const isThere = this.areCodes(places.at, scope, at, truth);
    if (isThere === (truth ? FALSE : TRUE)) return isThere;
    const meets = this.grounder.formula(places.condition, scope, truth);
    return truth ? both(isThere, meets) : either(isThere, meets);
  }

  private areCodes(
    terms: readonly Term[],
    scope: Scope,
    codes: readonly number[],
    truth: boolean,
  ): Ground {
    let result = truth ? TRUE : FALSE;
    for (let i = 0; i < terms.length; i++) {
      const mask = 1 << codes[i];
      const part = this.grounder.member(terms[i], scope, truth ? mask : ~mask);
      result = truth ? both(result, part) : either(result, part);
    }
    return result;
  }
}

function isVariable(term: Term, id: number): boolean {
  return term.kind === "variable" && term.id === id;
}

/** At least the codes that a term can have. */
function codesGiven(term: Term): number {
  if (term.kind === "if") return codesGiven(term.yes) | codesGiven(term.no);
  return term.kind === "value" ? maskOf(term.value) : -1;
}
