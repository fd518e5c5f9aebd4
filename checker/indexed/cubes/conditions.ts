/**
 * A cube, laid out for matching. Each element that it mentions is a slot, to be filled with the
 * code of a named element.
 */
import type { Cube, Inequality, Membership, Subword } from "../../../logic/indexed/cubes.js";
import type { IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import type { Atoms, Letter } from "./atoms.js";
import { type Case, codeOf, FIRST_ELEMENT, maskOf, MOST_NAMED } from "./case.js";
import type { Literal } from "./ground.js";
import { cellSum, combined, constantSum } from "./linear.js";

/** By slot, the code of its element. */
export type Filling = readonly number[];

/** In all three, `at` has slots. */
export type Condition = MemberCondition | BoundCondition | WordCondition;

export interface MemberCondition {
  readonly kind: "member";
  readonly field: number;
  readonly at: readonly number[];
  /** The mask, but for the bits of `members`, which are the other way round. */
  readonly mask: number;
  readonly members: readonly number[];
}

interface AtomCondition {
  readonly slots: readonly number[];
  /** By the codes of `slots`. */
  readonly literals: Map<number | string, Literal>;
}

export interface BoundCondition extends AtomCondition, Inequality {
  readonly kind: "bound";
}

export interface WordCondition extends AtomCondition {
  readonly kind: "word";
  readonly queue: number;
  readonly at: readonly number[];
  readonly letters: readonly (readonly ({ slot: number } | { code: number })[])[];
}

export interface Pattern {
  /** By sort, how many elements there must be. */
  readonly elements: readonly number[];
  /** By slot. */
  readonly sorts: readonly number[];
  readonly conditions: readonly Condition[];
  /** By how many of the slots they need, the same conditions. */
  readonly stages: readonly (readonly Condition[])[];
}

export function patternOf(theory: IndexedTheory, cube: Cube): Pattern {
  const layout = new Layout(theory);
  const byWidth = cube.memberships.toSorted((a, b) => a.at.length - b.at.length);
  for (const membership of byWidth) layout.addMembership(membership);
  for (const subword of cube.subwords) layout.addSubword(subword);
  for (const inequality of cube.inequalities) layout.addInequality(inequality);
  const { sorts, stages } = layout;
  return { elements: cube.elements, sorts, conditions: stages.flat(), stages };
}

class Layout {
  readonly sorts: number[] = [];
  readonly stages: Condition[][] = [[]];
  private readonly elements: number[] = [];
  /** The slots of the condition at hand. */
  private used: number[] = [];

  constructor(private readonly theory: IndexedTheory) {}

  addMembership({ field, at, values, negated }: Membership): void {
    const { dimensions, range } = this.theory.fields[field];
    const slots = this.slotsOf(dimensions, at);
    const members: number[] = [];
    let mask = 0;
    for (const value of new Set(values)) {
      if (isElement(range, value)) members.push(this.slotOf(range.sort, value));
      else mask |= maskOf(value);
    }
    this.add({ kind: "member", field, at: slots, mask: negated ? ~mask : mask, members });
  }

  addInequality({ terms: stated, constant, strict }: Inequality): void {
    const terms = stated.map(({ field, at, weight }) => {
      return { field, at: this.slotsOf(this.theory.fields[field].dimensions, at), weight };
    });
    this.add({ kind: "bound", terms, constant, strict, slots: this.used, literals: new Map() });
  }

  addSubword({ queue, at: elements, letters: values }: Subword): void {
    const { dimensions, letter: ranges } = this.theory.queues[queue];
    const at = this.slotsOf(dimensions, elements);
    const letters = values.map((letter) =>
      ranges.map((range, part) =>
        isElement(range, letter[part])
          ? { slot: this.slotOf(range.sort, letter[part]) }
          : { code: codeOf(letter[part]) },
      ),
    );
    this.add({ kind: "word", queue, at, letters, slots: this.used, literals: new Map() });
  }

  private add(condition: Condition): void {
    this.stages[Math.max(-1, ...this.used) + 1].push(condition);
    this.used = [];
  }

  private slotsOf(sorts: readonly number[], elements: readonly number[]): number[] {
    return elements.map((element, place) => this.slotOf(sorts[place], element));
  }

  private slotOf(sort: number, element: number): number {
    let slot = this.elements.findIndex((other, i) => other === element && this.sorts[i] === sort);
    if (slot < 0) {
      slot = this.sorts.push(sort) - 1;
      this.elements.push(element);
      this.stages.push([]);
    }
    if (!this.used.includes(slot)) this.used.push(slot);
    return slot;
  }
}

function isElement(range: Range, value: number): range is Range & { kind: "index" } {
  return range.kind === "index" && value >= 0;
}

export function codesOf(slots: readonly number[], filling: Filling): number[] {
  return slots.map((slot) => filling[slot]);
}

/** As `cellAt`, with no list made on the way. */
export function cellOf(known: Case, { field, at }: MemberCondition, filling: Filling): number {
  let offset = 0;
  for (let i = 0; i < at.length; i++) offset = offset * MOST_NAMED + filling[at[i]] - FIRST_ELEMENT;
  return known.bases[field] + offset;
}

export function filledMask({ mask, members }: MemberCondition, filling: Filling): number {
  let filled = mask;
  for (let i = 0; i < members.length; i++) filled ^= 1 << filling[members[i]];
  return filled;
}

export function wordOf({ letters }: WordCondition, filling: Filling): Letter[] {
  return letters.map((letter) =>
    letter.map((part) => ("slot" in part ? filling[part.slot] : part.code)),
  );
}

/** So many codes fit in one exact number. */
const MOST_PACKED = 10;

export function atomOf(
  known: Case,
  atoms: Atoms,
  condition: BoundCondition | WordCondition,
  filling: Filling,
): Literal {
  const { slots, literals } = condition;
  let packed = 0;
  for (let i = 0; i < slots.length; i++) packed = packed * 32 + filling[slots[i]];
  const key = slots.length <= MOST_PACKED ? packed : codesOf(slots, filling).join();
  let atom = literals.get(key);
  if (atom) return atom;

  if (condition.kind === "word") {
    atom = atoms.word(condition.queue, codesOf(condition.at, filling), wordOf(condition, filling));
  } else {
    let sum = constantSum(condition.constant);
    for (const { field, at, weight } of condition.terms) {
      sum = combined(1, sum, weight, cellSum(known.cellAt(field, codesOf(at, filling))));
    }
    atom = atoms.bound(sum, condition.strict);
  }
  literals.set(key, atom);
  return atom;
}
