/**
 * What holds of a term at every size and in every state. A term is bounded from below by linear
 * forms in the constants. An answer of false only means that nothing was shown.
 */
import { isDivision } from "../../expression.js";
import type { Binder, Domain, Schema, Term } from "../../schema/schema.js";
import { boundsOf, constant, negative, partsOf, somePart, sum } from "../../schema/terms.js";

type Ends = ReturnType<typeof boundsOf>;

interface Facts extends Pick<Schema, "constants" | "arrays"> {
  /** What the conditions around a term say of the binders in it. */
  readonly narrowed?: ReadonlyMap<Binder, Ends>;
}

/** A weight for each constant, and then an offset. */
type Form = readonly number[];

/** Each `if` doubles the forms. */
const MOST_FORMS = 64;

export function isAtMost(left: Term, right: Term, facts: Facts): boolean {
  // Both are integers, and a quotient's bounds are not.
  return leastOf(sum([right, negative(left)]), facts) > -0.5;
}

export function isInside(term: Term, domain: Domain, facts: Facts): boolean {
  const { low, high } = boundsOf(domain);
  const isOpenAbove = domain.kind !== "span" && domain.high === Infinity;
  const isOpenBelow = domain.kind !== "span" && domain.low === -Infinity;
  if (!isOpenBelow && !isAtMost(low, term, facts)) return false;
  return isOpenAbove || isAtMost(term, high, facts);
}

export function canFault(term: Term, facts: Facts): boolean {
  return somePart(term, (part) => {
    if (part.kind === "binary" && part.operator !== "<" && isDivision(part.operator)) {
      return (
        !isAtMost(constant(1), part.right, facts) && !isAtMost(part.right, constant(-1), facts)
      );
    }
    if (part.kind === "matches" || part.kind === "empty") return part.indices.length > 0;
    if (part.kind !== "element" && part.kind !== "after") return false;
    const domains = facts.arrays[part.of].indices;
    return part.indices.some((index, place) => !isInside(index, domains[place], facts));
  });
}

/** Whether one size differs from another in any of the constants that the terms read. */
export function varies(terms: readonly Term[], { constants }: Facts): boolean {
  const isOpen = (term: Term): boolean => {
    if (term.kind === "size") return constants[term.constant].least < constants[term.constant].most;
    const domain = term.kind === "bound" ? term.binder.domain : undefined;
    return (domain?.kind === "span" ? [domain.low, domain.high] : partsOf(term)).some(isOpen);
  };
  return terms.some(isOpen);
}

function leastOf(term: Term, facts: Facts): number {
  const least = (form: Form): number =>
    facts.constants.reduce(
      (total, { least, most }, at) => total + form[at] * (form[at] < 0 ? most : least),
      form[facts.constants.length],
    );
  return Math.min(...formsBelow(term, 1, facts).map(least));
}

function offsetBy(offset: number, { constants }: Facts): Form[] {
  return [[...constants.map(() => 0), offset]];
}

/** In each state, `weight * term` is at least one of these. */
function formsBelow(term: Term, weight: number, facts: Facts): Form[] {
  const between = ({ low, high }: Ends): Form[] =>
    formsBelow(weight > 0 ? low : high, weight, facts);
  if (weight === 0) return offsetBy(0, facts);
  switch (term.kind) {
    case "constant":
      return offsetBy(weight * term.value, facts);
    case "size":
      return [offsetBy(0, facts)[0].with(term.constant, weight)];
    case "bound":
      return between(facts.narrowed?.get(term.binder) ?? boundsOf(term.binder.domain));
    case "element":
    case "after":
      return between(boundsOf(facts.arrays[term.of].type));
    case "sum":
      return term.operands
        .map((operand) => formsBelow(operand, weight, facts))
        .reduce((left, right) => added(left, right, facts));
    case "if":
      return [
        ...formsBelow(term.yes, weight, given(term.condition, true, facts)),
        ...formsBelow(term.no, weight, given(term.condition, false, facts)),
      ];
    case "binary":
      return formsBelowBinary(term, weight, facts);
    case "count":
      return offsetBy(weight > 0 ? 0 : -Infinity, facts);
    default:
      return offsetBy(Math.min(0, weight), facts);
  }
}

function added(left: readonly Form[], right: readonly Form[], facts: Facts): Form[] {
  if (left.length * right.length > MOST_FORMS) return offsetBy(-Infinity, facts);
  return left.flatMap((ours) => right.map((theirs) => ours.map((own, at) => own + theirs[at])));
}

function formsBelowBinary(term: Term & { kind: "binary" }, weight: number, facts: Facts): Form[] {
  const { left, right } = term;
  const unknown = offsetBy(-Infinity, facts);
  switch (term.operator) {
    case "*": {
      if (right.kind === "constant") return formsBelow(left, weight * right.value, facts);
      if (left.kind === "constant") return formsBelow(right, weight * left.value, facts);
      const [a, b] = [leastOf(left, facts), leastOf(right, facts)];
      return weight > 0 && a >= 0 && b >= 0 ? offsetBy(weight * a * b, facts) : unknown;
    }
    case "/": {
      if (right.kind !== "constant" || right.value < 1) return unknown;
      const lost = constant(weight > 0 ? 1 - right.value : 0);
      return formsBelow(sum([left, lost]), weight / right.value, facts);
    }
    case "%":
      if (weight > 0) return offsetBy(0, facts);
      if (leastOf(right, facts) < 0) return unknown;
      return formsBelow(sum([right, constant(-1)]), weight, facts);
    default:
      return offsetBy(Math.min(0, weight), facts);
  }
}

/** Learns from a comparison of a binder with constants, as in `if i == N then 1 else i + 1`. */
function given(condition: Term, truth: boolean, facts: Facts): Facts {
  if (condition.kind === "not") return given(condition.operand, !truth, facts);
  if (condition.kind !== "binary") return facts;
  const { operator, left, right } = condition;
  const [variable, limit] = left.kind === "bound" ? [left, right] : [right, left];
  if (variable.kind !== "bound" || !isOfConstants(limit)) return facts;

  const ends = facts.narrowed?.get(variable.binder) ?? boundsOf(variable.binder.domain);
  const narrow = (change: Partial<Ends>): Facts => ({
    ...facts,
    narrowed: new Map(facts.narrowed).set(variable.binder, { ...ends, ...change }),
  });
  const below = (gap: number): Facts => narrow({ high: sum([limit, constant(-gap)]) });
  const above = (gap: number): Facts => narrow({ low: sum([limit, constant(gap)]) });
  if (operator === "==") {
    if (truth) return narrow({ low: limit, high: limit });
    if (isAtMost(ends.high, limit, facts)) return below(1);
    return isAtMost(limit, ends.low, facts) ? above(1) : facts;
  }
  const gap = Number((operator === "<") === truth);
  return (variable === left) === truth ? below(gap) : above(gap);
}

function isOfConstants(term: Term): boolean {
  return !readsState(term) && !somePart(term, ({ kind }) => kind === "bound");
}

export function readsState(term: Term): boolean {
  return somePart(term, (part) => "of" in part || part.kind === "deadlock");
}
