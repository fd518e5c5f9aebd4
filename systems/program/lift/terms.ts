/**
 * Makes the terms of one schema. Two that are written alike are one object.
 *
 * A term is a condition or a number, never both. None stands for a fault of the program, but one
 * may be meaningless where the conditions to its left fail, as `a[p]` is where `p` is undefined. So
 * a part may be dropped, and must never be moved ahead of what guards it.
 */
import { InputError } from "../../../text/diagnostic.js";
import { isStackOverflow } from "../../../text/limits.js";
import {
  type Binder,
  type Domain,
  Obstacle,
  type SizeConstant,
  type Term,
} from "../../schema/schema.js";
import { FALSE, partsOf, TRUE } from "../../schema/terms.js";

/** In nodes, as whoever reads the schema will meet them. */
const LARGEST_TERM = 200_000;

/** The operations that may still be spent on a program, in however many attempts. */
export interface Allowance {
  left: number;
}

interface Traits {
  readonly id: number;
  readonly nodes: number;
  readonly free: readonly Binder[];
}

export type TermOf<Kind extends Term["kind"]> = Term & { readonly kind: Kind };

export class Terms {
  /** The offset in the source of what is being executed. */
  at: number = 0;
  /** By array, the values of its elements. */
  readonly contents: Domain[] = [];
  private readonly byKey: Map<string, Term> = new Map();
  private readonly traits: Map<Term, Traits> = new Map();
  private readonly variables: Map<Binder, Term> = new Map();

  constructor(
    readonly sizes: readonly SizeConstant[],
    private readonly allowance: Allowance,
  ) {
    this.add("0", FALSE);
    this.add("1", TRUE);
  }

  obstacle(cause: string): Obstacle {
    return new Obstacle(this.at, cause);
  }

  /** A number or a nesting that passes a limit is in the way, and no error in the file. */
  withinLimits<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw this.obstacle(error.diagnostics[0].message);
      throw isStackOverflow(error) ? this.obstacle("this is nested too deeply") : error;
    }
  }

  spend(amount: number): void {
    this.allowance.left -= amount;
    if (this.allowance.left < 0) throw this.tooLarge();
  }

  idOf(term: Term): number {
    return this.traitsOf(term).id;
  }

  freeIn(term: Term): readonly Binder[] {
    return this.traitsOf(term).free;
  }

  mentions(term: Term, binder: Binder): boolean {
    return this.freeIn(term).includes(binder);
  }

  constant(value: number): Term {
    return this.byKey.get(`${value}`) ?? this.add(`${value}`, { kind: "constant", value });
  }

  size(constant: number): Term {
    return this.made(`size ${constant}`, { kind: "size", constant });
  }

  bound(binder: Binder): Term {
    const term = this.variables.get(binder) ?? this.record({ kind: "bound", binder }, [binder]);
    this.variables.set(binder, term);
    return term;
  }

  element(of: number, indices: readonly Term[]): Term {
    return this.made(`element ${of}`, { kind: "element", of, indices, at: this.at });
  }

  not(operand: Term): Term {
    if (operand.kind === "constant") return operand === TRUE ? FALSE : TRUE;
    return operand.kind === "not" ? operand.operand : this.made("not", { kind: "not", operand });
  }

  all(conditions: readonly Term[]): Term {
    return this.junction("and", conditions);
  }

  any(conditions: readonly Term[]): Term {
    return this.junction("or", conditions);
  }

  implies(premise: Term, conclusion: Term): Term {
    return this.any([this.not(premise), conclusion]);
  }

  junction(kind: "and" | "or", conditions: readonly Term[]): Term {
    const [neutral, decisive] = kind === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
    const operands = new Set<Term>();
    for (const condition of conditions) {
      for (const operand of condition.kind === kind ? condition.operands : [condition]) {
        if (operand === decisive) return decisive;
        if (operand !== neutral) operands.add(operand);
      }
    }
    if (operands.size < 2) return [...operands].at(0) ?? neutral;
    for (const operand of operands) {
      if (operand.kind === "not" && operands.has(operand.operand)) return decisive;
    }
    return this.made(kind, { kind, operands: [...operands], at: this.at });
  }

  /** A choice between two conditions. */
  either(condition: Term, yes: Term, no: Term): Term {
    if (yes === no) return yes;
    if (yes === TRUE) return this.any([condition, no]);
    if (no === TRUE) return this.implies(condition, yes);
    return this.any([this.all([condition, yes]), this.all([this.not(condition), no])]);
  }

  /** A choice between two numbers. */
  conditional(condition: Term, yes: Term, no: Term): Term {
    if (condition.kind === "constant") return condition === TRUE ? yes : no;
    if (yes === no) return yes;
    if (condition.kind === "not") return this.conditional(condition.operand, no, yes);
    if (yes.kind === "if" && (yes.no === no || yes.yes === no)) {
      const [inner, value] =
        yes.no === no ? [yes.condition, yes.yes] : [this.not(yes.condition), yes.no];
      return this.conditional(this.all([condition, inner]), value, no);
    }
    if (no.kind === "if" && (no.yes === yes || no.no === yes)) {
      const [inner, value] =
        no.yes === yes ? [no.condition, no.no] : [this.not(no.condition), no.yes];
      return this.conditional(this.any([condition, inner]), yes, value);
    }
    return this.made("if", { kind: "if", condition, yes, no, at: this.at });
  }

  /** 1 where the condition holds, and 0 elsewhere. */
  number(condition: Term): Term {
    return this.conditional(condition, TRUE, FALSE);
  }

  /** As it stands. `linear.ts` has the forms that are worth making. */
  sum(operands: readonly Term[]): Term {
    return this.made("sum", { kind: "sum", operands, at: this.at });
  }

  /** Likewise. */
  binary(operator: TermOf<"binary">["operator"], left: Term, right: Term): Term {
    return this.made(operator, { kind: "binary", operator, left, right, at: this.at });
  }

  /** The binder's domain is never empty, and no quantifier in the body has the same binder. */
  quantified(kind: "forall" | "exists" | "count", binder: Binder, body: Term): Term {
    if (kind === "count" ? body === FALSE : !this.mentions(body, binder)) return body;
    const key = `${kind} ${this.idOf(this.bound(binder))}`;
    return this.made(key, { kind, binder, body, at: this.at });
  }

  private tooLarge(): Obstacle {
    return this.obstacle("this has too many cases to write out");
  }

  private traitsOf(term: Term): Traits {
    const traits = this.traits.get(term);
    if (!traits) throw new Error("a term is not of this schema");
    return traits;
  }

  private made(label: string, term: Term): Term {
    let key = label;
    const parts = partsOf(term);
    for (const part of parts) key += ` ${this.idOf(part)}`;
    this.spend(1 + parts.length);
    return this.byKey.get(key) ?? this.add(key, term);
  }

  private add(key: string, term: Term): Term {
    const free = new Set(partsOf(term).flatMap((part) => this.freeIn(part)));
    if ("binder" in term) free.delete(term.binder);
    this.byKey.set(key, term);
    return this.record(term, [...free]);
  }

  private record(term: Term, free: readonly Binder[]): Term {
    const nodes = partsOf(term).reduce((total, part) => total + this.traitsOf(part).nodes, 1);
    if (nodes > LARGEST_TERM) throw this.tooLarge();
    this.traits.set(term, { id: this.traits.size, nodes, free });
    return term;
  }
}
