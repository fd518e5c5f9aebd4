/**
 * Grounds the theory's formulas on the elements that a case names.
 *
 * The result is implied by the formula, and may be weaker: a universal speaks only of the named
 * elements, and an atom that looks at an unnamed one, or that counts, is taken as true in either
 * polarity. An existential reads its witness from a cell of its own.
 *
 * An atom with a read at an outside value is false in either polarity, since no formula's value
 * depends on one.
 */
import type { Formula, FormulaOf, Term, TermOf } from "../../../logic/indexed/formula.js";
import type { Atoms, Letter } from "./atoms.js";
import { type Case, codeOf, FIRST_ELEMENT, lowestCode, maskOf, NO_TOPIC } from "./case.js";
import { both, either, FALSE, type Ground, literal, type Literal, TRUE } from "./ground.js";
import { cellSum, combined, constantSum, negated, type Sum } from "./linear.js";
import { binding, ByInstance, type Scope } from "./scope.js";

type Junction = FormulaOf<"and" | "or">;
type Quantified = FormulaOf<"forall" | "exists">;

/** What is to hold of a value, in each of the cases that give it. */
type Then<Value> = (value: Value) => Ground;

/** Whether a claim holds in each of some cases that leave no state out. */
export type Split = (claim: () => boolean) => boolean;

export class Grounder {
  /** The cells whose being unnamed has weakened a formula. Like the next, it is only a guide. */
  readonly wanted = new Set<number>();
  /** What would remove the first list of a cell's values that is outside any universal. */
  split: Split | undefined;

  private universals = 0;
  /** The cell of an existential's witness. */
  private readonly witnesses = new ByInstance();
  /** The operand by which a disjunction is taken to hold, if it does. */
  private readonly chosen = new ByInstance();

  constructor(
    readonly known: Case,
    readonly atoms: Atoms,
  ) {}

  forgetGuides(): void {
    if (this.wanted.size > 0) this.wanted.clear();
    this.split = undefined;
  }

  /** That the formula has this truth value. */
  formula(formula: Formula, scope: Scope, truth: boolean): Ground {
    switch (formula.kind) {
      case "and":
      case "or":
        return (formula.kind === "and") === truth
          ? this.conjunction(formula, scope, truth)
          : this.disjunction(formula, scope, truth);
      case "not":
        return this.formula(formula.operand, scope, !truth);
      case "equal":
        return this.equal(formula.left, formula.right, scope, truth);
      case "compare":
        return this.sum(formula.term, scope, (sum) => this.comparison(formula, sum, truth));
      case "forall":
      case "exists":
        return (formula.kind === "forall") === truth
          ? this.universal(formula, scope, truth)
          : this.existential(formula, scope, truth);
      case "holds":
        return this.place(formula.at, scope, (at) =>
          this.word(formula.letters, scope, (word) =>
            this.atom(this.atoms.word(formula.queue, at, word), truth),
          ),
        );
    }
  }

  /** That the term's code is in the mask. */
  member(term: Term, scope: Scope, mask: number): Ground {
    if (term.kind === "value") return (maskOf(term.value) & mask) === 0 ? FALSE : TRUE;
    const code = this.plainCode(term, scope);
    if (code !== undefined) return ((1 << code) & mask) === 0 ? FALSE : TRUE;
    if (term.kind === "if") return this.choice(term, scope, (arm) => this.member(arm, scope, mask));
    const plain = this.plainCell(term, scope);
    if (plain !== undefined) return literal(this.known, plain, mask);
    return this.cell(term, scope, (cell) => literal(this.known, cell, mask));
  }

  sum(term: Term, scope: Scope, then: Then<Sum>): Ground {
    switch (term.kind) {
      case "value":
        return then(constantSum(term.value));
      case "count":
        return TRUE;
      case "if":
        return this.choice(term, scope, (arm) => this.sum(arm, scope, then));
      case "sum": {
        const from = (next: number, total: Sum): Ground => {
          if (next === term.parts.length) return then(total);
          const [weight, part] = term.parts[next];
          return this.sum(part, scope, (sum) => from(next + 1, combined(1, total, weight, sum)));
        };
        return from(0, constantSum(term.constant));
      }
      default:
        return this.cell(term, scope, (cell) => then(cellSum(cell)));
    }
  }

  /** The codes of some indices. */
  place(terms: readonly Term[], scope: Scope, then: Then<readonly number[]>): Ground {
    return this.codes(terms, scope, (at) =>
      at.every((code) => code >= FIRST_ELEMENT) ? then(at) : FALSE,
    );
  }

  codes(terms: readonly Term[], scope: Scope, then: Then<readonly number[]>): Ground {
    const from = (codes: readonly number[]): Ground =>
      codes.length === terms.length
        ? then(codes)
        : this.code(terms[codes.length], scope, (code) => from([...codes, code]));
    return from([]);
  }

  atom({ cell, mask }: Literal, truth = true): Ground {
    return literal(this.known, cell, truth ? mask : ~mask);
  }

  private word(letters: readonly (readonly Term[])[], scope: Scope, then: Then<Letter[]>): Ground {
    const from = (word: Letter[]): Ground =>
      word.length === letters.length
        ? then(word)
        : this.codes(letters[word.length], scope, (letter) => from([...word, letter]));
    return from([]);
  }

  private equal(left: Term, right: Term, scope: Scope, truth: boolean): Ground {
    const flip = truth ? 0 : -1;
    if (left.kind === "value" && right.kind === "value") {
      return (left.value === right.value) === truth ? TRUE : FALSE;
    }
    if (right.kind === "value") return this.member(left, scope, maskOf(right.value) ^ flip);
    if (left.kind === "value") return this.member(right, scope, maskOf(left.value) ^ flip);
    const code = this.plainCode(right, scope);
    if (code !== undefined) return this.member(left, scope, (1 << code) ^ flip);
    return this.code(left, scope, (each) => this.member(right, scope, (1 << each) ^ flip));
  }

  private comparison({ relation }: FormulaOf<"compare">, sum: Sum, truth: boolean): Ground {
    const below = this.atom(this.atoms.bound(sum, relation === "<"), truth);
    if (relation !== "==") return below;
    const above = this.atom(this.atoms.bound(negated(sum), false), truth);
    return truth ? both(below, above) : either(below, above);
  }

  private conjunction({ operands }: Junction, scope: Scope, truth: boolean): Ground {
    let result = TRUE;
    for (let i = 0; i < operands.length && result !== FALSE; i++) {
      result = both(result, this.formula(operands[i], scope, truth));
    }
    return result;
  }

  private disjunction(formula: Junction, scope: Scope, truth: boolean): Ground {
    const { operands } = formula;
    const chosen = this.chosen.get(formula, scope);
    if (chosen !== undefined) return this.formula(operands[chosen], scope, truth);

    const { split } = this;
    let result = FALSE;
    for (let i = 0; i < operands.length && result !== TRUE; i++) {
      result = either(result, this.formula(operands[i], scope, truth));
    }
    // The operands are taken in turn first, so that the splits in each add up and do not multiply.
    if (this.split !== split) this.split = (claim) => this.givenEachOperand(formula, scope, claim);
    return result;
  }

  private givenEachOperand(formula: Junction, scope: Scope, claim: () => boolean): boolean {
    return formula.operands.every((_, operand) => {
      this.chosen.set(formula, scope, operand);
      const holds = claim();
      this.chosen.set(formula, scope, undefined);
      return holds;
    });
  }

  private universal(formula: Quantified, scope: Scope, truth: boolean): Ground {
    const { id, sort } = formula.variable;
    let result = TRUE;
    this.universals++;
    for (let element = 0; element < this.known.named[sort] && result !== FALSE; element++) {
      const inner = binding(scope, id, FIRST_ELEMENT + element);
      result = both(result, this.formula(formula.body, inner, truth));
    }
    this.universals--;
    return result;
  }

  /** The witness is a function of the state, the parameters and the bound variables. */
  private existential(formula: Quantified, scope: Scope, truth: boolean): Ground {
    const { id, sort } = formula.variable;
    let witness = this.witnesses.get(formula, scope);
    if (witness === undefined) {
      const ages = scope.bound.flatMap((code) => (code ? code - FIRST_ELEMENT + 1 : []));
      const range = { kind: "index", sort, outside: [] } as const;
      witness = this.known.addCell(range, NO_TOPIC, Math.max(0, ...ages));
      this.witnesses.set(formula, scope, witness);
    }
    return this.values(witness, (code) =>
      this.formula(formula.body, binding(scope, id, code), truth),
    );
  }

  private choice({ condition, yes, no }: TermOf<"if">, scope: Scope, then: Then<Term>): Ground {
    const holds = this.formula(condition, scope, true);
    const fails = this.formula(condition, scope, false);
    const first = holds === FALSE ? FALSE : both(holds, then(yes));
    return fails === FALSE ? first : either(first, both(fails, then(no)));
  }

  private code(term: Term, scope: Scope, then: Then<number>): Ground {
    const code = this.plainCode(term, scope);
    if (code !== undefined) return then(code);
    if (term.kind === "if") return this.choice(term, scope, (arm) => this.code(arm, scope, then));
    return this.cell(term, scope, (cell) => this.values(cell, then));
  }

  private values(cell: number, then: Then<number>): Ground {
    const { known } = this;
    const unnamed = known.unnamed(cell);
    const mask = known.masks[cell];
    if ((mask & unnamed) !== 0) this.wanted.add(cell);
    if (this.universals === 0 && (mask & (mask - 1)) !== 0) {
      this.split ??= (claim) => known.givenEachValue(cell, claim);
    }

    let result = literal(known, cell, unnamed);
    for (let rest = mask & ~unnamed; rest !== 0; rest &= rest - 1) {
      result = either(result, both(literal(known, cell, rest & -rest), then(lowestCode(rest))));
    }
    return result;
  }

  private cell(term: Term, scope: Scope, then: Then<number>): Ground {
    const plain = this.plainCell(term, scope);
    if (plain !== undefined) return then(plain);
    if (term.kind !== "read") throw new Error(`a term of kind ${term.kind} is out of place`);
    return this.place(term.at, scope, (at) => then(this.known.cellAt(term.field, at)));
  }

  /** The cell that a term reads, if that takes no cases. */
  private plainCell(term: Term, scope: Scope): number | undefined {
    if (term.kind === "variable") return scope.parameters[term.id];
    if (term.kind !== "read") return undefined;
    if (term.at.length === 0) return this.known.bases[term.field];
    const at: number[] = [];
    for (let i = 0; i < term.at.length; i++) {
      const code = this.plainCode(term.at[i], scope);
      if (code === undefined || code < FIRST_ELEMENT) return undefined;
      at.push(code);
    }
    return this.known.cellAt(term.field, at);
  }

  /** The code of a constant, or of a variable that has just one. */
  private plainCode(term: Term, scope: Scope): number | undefined {
    if (term.kind === "value") return codeOf(term.value);
    if (term.kind !== "variable") return undefined;
    if (term.id >= scope.parameters.length) return scope.bound[term.id];
    // One bit is a named element, unless it is the sign bit, which stands for all the unnamed.
    const cell = scope.parameters[term.id];
    const mask = this.known.masks[cell];
    return (mask & (mask - 1)) === 0 && mask > 0 ? lowestCode(mask) : undefined;
  }
}
