/**
 * Constructors for terms and formulas, which fold what is constant, and ways to walk over them.
 * They keep operands in their order, so a read that was guarded from the left stays guarded.
 */
import { exact } from "../../text/limits.js";
import { ALWAYS, type Formula, NEVER, type Relation, type Term, type Variable } from "./formula.js";

export type Node = Term | Formula;
export type Part = readonly [weight: number, term: Term];

export function value(number: number): Term {
  return { kind: "value", value: number };
}

export function variable(id: number): Term {
  return { kind: "variable", id };
}

export function read(field: number, at: readonly Term[] = []): Term {
  return { kind: "read", field, at };
}

export function truth(holds: boolean): Formula {
  return holds ? ALWAYS : NEVER;
}

export function isAlways(formula: Formula): boolean {
  return formula.kind === "and" && formula.operands.length === 0;
}

export function isNever(formula: Formula): boolean {
  return formula.kind === "or" && formula.operands.length === 0;
}

function junction(kind: "and" | "or", parts: readonly Formula[]): Formula {
  const operands: Formula[] = [];
  // Most calls come before any code is compiled, and there an iterator is slow.
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (part.kind === kind) {
      for (let inner = 0; inner < part.operands.length; inner++) {
        operands.push(part.operands[inner]);
      }
    } else if ((part.kind === "and" || part.kind === "or") && part.operands.length === 0) {
      return truth(kind === "or");
    } else {
      operands.push(part);
    }
  }
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? truth(kind === "and"));
}

export function and(parts: readonly Formula[]): Formula {
  return junction("and", parts);
}

export function or(parts: readonly Formula[]): Formula {
  return junction("or", parts);
}

export function not(operand: Formula): Formula {
  if (isAlways(operand)) return NEVER;
  if (isNever(operand)) return ALWAYS;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

/** `yes` where the condition holds, and `no` elsewhere. */
export function either(condition: Formula, yes: Formula, no: Formula): Formula {
  if (isSame(yes, no)) return yes;
  if (isAlways(yes)) return or([condition, no]);
  if (isAlways(no)) return or([not(condition), yes]);
  return or([and([condition, yes]), and([not(condition), no])]);
}

export function conditional(condition: Formula, yes: Term, no: Term): Term {
  if (isAlways(condition) || isSame(yes, no)) return yes;
  return isNever(condition) ? no : { kind: "if", condition, yes, no };
}

/** A `value` is put on the right. */
export function equal(left: Term, right: Term): Formula {
  if (left.kind === "value") {
    return right.kind === "value" ? truth(left.value === right.value) : equal(right, left);
  }
  return isSame(left, right) ? ALWAYS : { kind: "equal", left, right };
}

/** Inner sums are opened, and like terms are gathered. */
export function sum(parts: readonly Part[], constant = 0): Term {
  const gathered: [number, Term][] = [];
  let offset = constant;
  const add = (weight: number, term: Term): void => {
    if (term.kind === "value") {
      offset = exact(offset + exact(weight * term.value));
    } else if (term.kind === "sum") {
      offset = exact(offset + exact(weight * term.constant));
      for (const [inner, part] of term.parts) add(exact(weight * inner), part);
    } else {
      const like = gathered.find(([, other]) => isSame(term, other));
      if (like) like[0] = exact(like[0] + weight);
      else gathered.push([weight, term]);
    }
  };
  for (const [weight, term] of parts) add(weight, term);

  const kept = gathered.filter(([weight]) => weight !== 0);
  if (kept.length === 0) return value(offset);
  if (kept.length === 1 && kept[0][0] === 1 && offset === 0) return kept[0][1];
  return { kind: "sum", parts: kept, constant: offset };
}

/** Compares a number with 0. */
export function compare(relation: Relation, term: Term): Formula {
  if (term.kind !== "value") return { kind: "compare", relation, term };
  if (relation === "==") return truth(term.value === 0);
  return truth(relation === "<" ? term.value < 0 : term.value <= 0);
}

/** A sort is never empty, so a body that does not mention the variable stands alone. */
export function quantified(kind: "forall" | "exists", bound: Variable, body: Formula): Formula {
  return mentions(body, bound.id) ? { kind, variable: bound, body } : body;
}

export function forall(variables: readonly Variable[], body: Formula): Formula {
  return variables.reduceRight((inner, bound) => quantified("forall", bound, inner), body);
}

export function exists(variables: readonly Variable[], body: Formula): Formula {
  return variables.reduceRight((inner, bound) => quantified("exists", bound, inner), body);
}

export function count(bound: Variable, body: Formula): Term {
  return isNever(body) ? value(0) : { kind: "count", variable: bound, body };
}

/** The terms and formulas directly inside a node, from the left. */
export function partsOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "value":
    case "variable":
      return [];
    case "read":
      return node.at;
    case "if":
      return [node.condition, node.yes, node.no];
    case "sum":
      return node.parts.map(([, term]) => term);
    case "count":
    case "forall":
    case "exists":
      return [node.body];
    case "and":
    case "or":
      return node.operands;
    case "not":
      return [node.operand];
    case "equal":
      return [node.left, node.right];
    case "compare":
      return [node.term];
    case "holds":
      return [...node.at, ...node.letters.flat()];
  }
}

/** Whether the node, or any at any depth inside it, passes the test. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || partsOf(node).some((part) => someNode(part, test));
}

export function mentions(node: Node, id: number): boolean {
  return someNode(node, (inner) => inner.kind === "variable" && inner.id === id);
}

/** True only if the two are written alike. */
export function isSame(a: Node, b: Node): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || labelOf(a) !== labelOf(b)) return false;
  const ours = partsOf(a);
  const theirs = partsOf(b);
  return ours.length === theirs.length && ours.every((part, at) => isSame(part, theirs[at]));
}

/** What tells nodes of one kind apart, beside their parts. */
function labelOf(node: Node): number | string | undefined {
  switch (node.kind) {
    case "value":
      return node.value;
    case "variable":
      return node.id;
    case "read":
      return node.field;
    case "sum":
      return `${node.constant} ${node.parts.map(([weight]) => weight).join()}`;
    case "count":
    case "forall":
    case "exists":
      return `${node.variable.id} ${node.variable.sort}`;
    case "compare":
      return node.relation;
    case "holds":
      return `${node.queue} ${node.letters.length}`;
    default:
      return undefined;
  }
}

/** Gives what stands for a `variable` or a `read`, whose indices are rewritten already. */
export type Rewrite = (leaf: Term & { readonly kind: "variable" | "read" }) => Term;

/** Builds the term again, from the leaves up. Nothing is renamed, so nothing may be captured. */
export function rewriteTerm(term: Term, rewrite: Rewrite): Term {
  const inner = (part: Term): Term => rewriteTerm(part, rewrite);
  switch (term.kind) {
    case "value":
      return term;
    case "variable":
      return rewrite(term);
    case "read":
      return rewrite({ kind: "read", field: term.field, at: term.at.map(inner) });
    case "if":
      return conditional(rewriteFormula(term.condition, rewrite), inner(term.yes), inner(term.no));
    case "sum":
      return sum(
        term.parts.map(([weight, part]) => [weight, inner(part)]),
        term.constant,
      );
    case "count":
      return count(term.variable, rewriteFormula(term.body, rewrite));
  }
}

export function rewriteFormula(formula: Formula, rewrite: Rewrite): Formula {
  const term = (part: Term): Term => rewriteTerm(part, rewrite);
  const inner = (part: Formula): Formula => rewriteFormula(part, rewrite);
  switch (formula.kind) {
    case "and":
    case "or":
      return junction(formula.kind, formula.operands.map(inner));
    case "not":
      return not(inner(formula.operand));
    case "equal":
      return equal(term(formula.left), term(formula.right));
    case "compare":
      return compare(formula.relation, term(formula.term));
    case "forall":
    case "exists":
      return quantified(formula.kind, formula.variable, inner(formula.body));
    case "holds": {
      const letters = formula.letters.map((letter) => letter.map(term));
      return { ...formula, at: formula.at.map(term), letters };
    }
  }
}

/** The rewrite that puts terms in place of the variables with these ids. */
export function substitution(terms: ReadonlyMap<number, Term>): Rewrite {
  return (leaf) => (leaf.kind === "variable" ? (terms.get(leaf.id) ?? leaf) : leaf);
}
