/** What the order of a sort's elements implies, as cubes that hold in no instance. */
import type { Cube, Membership } from "./cubes.js";
import { type IndexedTheory, orderedSort, type Position } from "./theory.js";

/** The axioms hold for every size from a sort's `least`, or from this one if that is smaller. */
export const MOST_ASSUMED_ELEMENTS = 3;

/** Undefined if the theory has no field to say it with. */
type Fact = Membership | undefined;
type Axiom = readonly [elements: number, ...facts: Fact[]];

interface Vocabulary {
  readonly before: (earlier: number, later: number) => Fact;
  readonly first: (element: number) => Fact;
  readonly last: (element: number) => Fact;
  /** Two ways to say that `to` follows `from` on the ring. */
  readonly next: Link;
  readonly previous: Link;
}

type Link = (from: number, to: number) => Fact;

const [A, B, C] = [0, 1, 2];

export function positionAxioms(theory: IndexedTheory): Cube[] {
  return theory.sorts.flatMap(({ least }, sort) => {
    const words = vocabularyOf(theory, sort);
    const assumed = Math.min(least, MOST_ASSUMED_ELEMENTS);
    const axioms = [
      ...orderAxioms(words, assumed),
      ...inverseAxioms(words),
      ...ringAxioms(words, words.next, assumed),
      ...ringAxioms(words, words.previous, assumed),
    ];
    return axioms.flatMap(([count, ...facts]) => {
      if (!facts.every((fact) => fact !== undefined)) return [];
      const elements = theory.sorts.map((_, other) => (other === sort ? count : 0));
      return [{ elements, memberships: facts, inequalities: [], subwords: [] }];
    });
  });
}

function vocabularyOf({ fields }: IndexedTheory, sort: number): Vocabulary {
  const fact = (wanted: Position, at: number[], value: number): Fact => {
    const field = fields.findIndex(
      (other) => other.position === wanted && orderedSort(other) === sort,
    );
    return field < 0 ? undefined : { field, at, values: [value], negated: false };
  };
  return {
    before: (earlier, later) => fact("before", [earlier, later], 1),
    first: (element) => fact("first", [], element),
    last: (element) => fact("last", [], element),
    next: (from, to) => fact("next", [from], to),
    previous: (from, to) => fact("previous", [to], from),
  };
}

function not(fact: Fact): Fact {
  return fact && { ...fact, negated: true };
}

/** How many elements to name where `count` of them cannot be all that there are. */
function moreThan(count: number, assumed: number): number {
  return assumed > count ? count : count + 1;
}

function orderAxioms({ before, first, last }: Vocabulary, assumed: number): Axiom[] {
  return [
    [1, before(A, A)],
    [2, before(A, B), before(B, A)],
    [2, not(before(A, B)), not(before(B, A))],
    [3, before(A, B), before(B, C), before(C, A)],
    [2, first(B), before(A, B)],
    [2, last(A), before(A, B)],
    [moreThan(1, assumed), first(A), last(A)],
  ];
}

function inverseAxioms({ next, previous }: Vocabulary): Axiom[] {
  return [
    [3, next(A, C), next(B, C)],
    [3, previous(A, B), previous(A, C)],
    [2, next(A, B), not(previous(A, B))],
    [2, previous(A, B), not(next(A, B))],
    [1, next(A, A), not(previous(A, A))],
    [1, previous(A, A), not(next(A, A))],
  ];
}

function ringAxioms({ before, first, last }: Vocabulary, link: Link, assumed: number): Axiom[] {
  // With an order, the other axioms leave no room for a fourth element beside a cycle of three.
  const cycleOfThree: Axiom[] = before(A, B) ? [] : [[4, link(A, B), link(B, C), link(C, A)]];
  return [
    [moreThan(1, assumed), link(A, A)],
    [moreThan(2, assumed), link(A, B), link(B, A)],
    ...cycleOfThree,

    // The ring closes from the last element to the first.
    [2, last(A), first(B), not(link(A, B))],
    [2, last(A), link(A, B), not(first(B))],
    [2, first(B), link(A, B), not(last(A))],
    [1, last(A), first(A), not(link(A, A))],
    [1, link(A, A), not(first(A))],
    [1, link(A, A), not(last(A))],

    // Nothing lies between neighbours, and only the closing link goes down.
    [3, link(A, B), before(A, C), before(C, B)],
    [3, link(A, B), before(B, A), before(A, C)],
    [3, link(A, B), before(B, A), before(C, B)],
    [2, link(A, B), before(B, A), not(last(A))],
    [2, link(A, B), before(B, A), not(first(B))],
  ];
}
