/**
 * Formulas as the search takes them: with negations pushed in, and the commonest atoms as masks.
 */
import type { Formula, FormulaOf, Term, TermOf } from "../../../logic/indexed/formula.js";
import { bitOf, type CellTable } from "./cells.js";

/** A cell whose indices are variables has a value in the mask, or is related to a variable. */
export interface Member {
  readonly kind: "member";
  readonly field: number;
  readonly at: readonly number[];
  readonly mask: number;
  /** If this is not -1, the bit of its value is flipped in the mask. */
  readonly variable: number;
}

export type Condition =
  | Member
  | { readonly kind: "all" | "any"; readonly parts: readonly Condition[] }
  | {
      readonly kind: "every" | "some";
      readonly variable: number;
      readonly sort: number;
      readonly body: Condition;
    }
  | { readonly kind: "equal"; readonly left: Term; readonly right: Term; readonly truth: boolean }
  /** `sign * term` is at most 0, or if `strict` below it. */
  | { readonly kind: "bound"; readonly term: Term; readonly sign: number; readonly strict: boolean }
  | FormulaOf<"holds">;

export type ConditionOf<Kind extends Condition["kind"]> = Condition & { readonly kind: Kind };

const ANYTHING: Condition = { kind: "all", parts: [] };

export class Conditions {
  private readonly whereTrue: Map<Formula, Condition> = new Map();
  private readonly whereFalse: Map<Formula, Condition> = new Map();

  constructor(readonly table: CellTable) {}

  /** It holds wherever the formula has this truth. What a cube cannot say is taken to hold. */
  of(formula: Formula, truth: boolean): Condition {
    const known = truth ? this.whereTrue : this.whereFalse;
    const condition = known.get(formula) ?? this.convert(formula, truth);
    known.set(formula, condition);
    return condition;
  }

  private convert(formula: Formula, truth: boolean): Condition {
    switch (formula.kind) {
      case "not":
        return this.of(formula.operand, !truth);
      case "and":
      case "or": {
        const kind = (formula.kind === "and") === truth ? "all" : "any";
        const parts = formula.operands.map((operand) => this.of(operand, truth));
        return junction(kind, parts);
      }
      case "forall":
      case "exists": {
        const kind = (formula.kind === "forall") === truth ? "every" : "some";
        const { id, sort } = formula.variable;
        return { kind, variable: id, sort, body: this.of(formula.body, truth) };
      }
      case "equal": {
        const { left, right } = formula;
        const member = this.member(left, right, truth) ?? this.member(right, left, truth);
        return member ?? { kind: "equal", left, right, truth };
      }
      case "compare":
        return comparison(formula, truth);
      case "holds":
        return truth ? formula : ANYTHING;
    }
  }

  private member(read: Term, other: Term, truth: boolean): Member | undefined {
    if (read.kind !== "read" || !read.at.every(isVariable)) return undefined;
    const { field } = read;
    const at = read.at.map(({ id }) => id);
    const rest = truth ? 0 : -1;
    if (other.kind === "variable") {
      return { kind: "member", field, at, mask: rest, variable: other.id };
    }
    if (other.kind !== "value") return undefined;
    const mask = rest ^ bitOf(this.table.sorts[field], other.value);
    return { kind: "member", field, at, mask, variable: -1 };
  }
}

function isVariable(term: Term): term is TermOf<"variable"> {
  return term.kind === "variable";
}

function comparison({ relation, term }: FormulaOf<"compare">, truth: boolean): Condition {
  const bound = (sign: number, strict: boolean): Condition => ({
    kind: "bound",
    term,
    sign,
    strict,
  });
  if (relation !== "==") return bound(truth ? 1 : -1, (relation === "<") === truth);
  return { kind: truth ? "all" : "any", parts: [bound(1, !truth), bound(-1, !truth)] };
}

/** Nested ones are flattened, and the masks of one cell are joined. */
function junction(kind: "all" | "any", given: readonly Condition[]): Condition {
  const parts: Condition[] = [];
  const positions = new Map<string, number>();
  for (const part of given.flatMap((part) => (part.kind === kind ? part.parts : part))) {
    if (part.kind !== "member" || part.variable >= 0) {
      parts.push(part);
      continue;
    }
    const cell = `${part.field} ${part.at.join()}`;
    const position = positions.get(cell) ?? parts.length;
    const earlier = parts.at(position) as Member | undefined;
    const { mask } = earlier ?? part;
    positions.set(cell, position);
    parts[position] = { ...part, mask: kind === "all" ? mask & part.mask : mask | part.mask };
  }

  // What needs no cases comes first, so that it can cut off the cases of the rest.
  if (kind === "all") parts.sort((a, b) => Number(!isPlain(a)) - Number(!isPlain(b)));
  return parts.length === 1 ? parts[0] : { kind, parts };
}

/** Whether it can be assumed without a choice among cases. */
export function isPlain(condition: Condition): boolean {
  if (condition.kind !== "equal") return condition.kind === "member";
  return isSettled(condition.left) && isSettled(condition.right);
}

export function isSettled(term: Term): term is TermOf<"value" | "variable"> {
  return term.kind === "value" || term.kind === "variable";
}
