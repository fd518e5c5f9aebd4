/** Whether a cube is well formed for a theory. A stored one may be anything. */
import type { Cell, Cube, Inequality, Membership, Subword } from "../../../logic/indexed/cubes.js";
import type { IndexedTheory, Range } from "../../../logic/indexed/theory.js";

const TOO_MANY_ELEMENTS = 100;

export function misfit(theory: IndexedTheory, cubes: readonly Cube[]): string | undefined {
  const malformed = cubes.findIndex((cube) => !isWellFormed(theory, cube));
  return malformed < 0 ? undefined : `cube ${malformed + 1} does not fit the system`;
}

function isWellFormed(theory: IndexedTheory, cube: Cube): boolean {
  if (!isObject(cube)) return false;
  const { elements, memberships, inequalities, subwords } = cube;
  const shape = new Shape(theory, elements);
  return (
    isListOf(elements, (count) => isBelow(count, TOO_MANY_ELEMENTS)) &&
    elements.length === theory.sorts.length &&
    isListOf(memberships, (membership) => shape.isMembership(membership)) &&
    isListOf(inequalities, (inequality) => shape.isInequality(inequality)) &&
    isListOf(subwords, (subword) => shape.isSubword(subword))
  );
}

class Shape {
  constructor(
    private readonly theory: IndexedTheory,
    private readonly elements: readonly number[],
  ) {}

  isMembership(membership: Membership): boolean {
    const range = this.rangeOf(membership);
    return (
      (range?.kind === "finite" || range?.kind === "index") &&
      typeof membership.negated === "boolean" &&
      isListOf(membership.values, (value) => this.isValue(range, value))
    );
  }

  isInequality(inequality: Inequality): boolean {
    return (
      isObject(inequality) &&
      typeof inequality.strict === "boolean" &&
      Number.isSafeInteger(inequality.constant) &&
      isListOf(inequality.terms, (term) => {
        const kind = this.rangeOf(term)?.kind;
        return (kind === "integer" || kind === "real") && Number.isSafeInteger(term.weight);
      })
    );
  }

  isSubword(subword: Subword): boolean {
    if (!isObject(subword) || !isBelow(subword.queue, this.theory.queues.length)) return false;
    const { dimensions, letter: ranges } = this.theory.queues[subword.queue];
    const isLetter = (letter: readonly number[]): boolean =>
      letter?.length === ranges.length &&
      isListOf(letter, (value, part) => this.isValue(ranges[part], value));
    return this.isPlace(dimensions, subword.at) && isListOf(subword.letters, isLetter);
  }

  /** Undefined if it is no cell. */
  private rangeOf(cell: Cell): Range | undefined {
    if (!isObject(cell) || !isBelow(cell.field, this.theory.fields.length)) return undefined;
    const { dimensions, range } = this.theory.fields[cell.field];
    return this.isPlace(dimensions, cell.at) ? range : undefined;
  }

  private isPlace(sorts: readonly number[], at: readonly number[]): boolean {
    return (
      at?.length === sorts.length &&
      isListOf(at, (element, place) => isBelow(element, this.elements[sorts[place]]))
    );
  }

  private isValue(range: Range, value: number): boolean {
    if (range.kind === "finite") return isBelow(value, range.names.length);
    if (range.kind !== "index" || !Number.isInteger(value)) return false;
    return value >= 0
      ? value < this.elements[range.sort]
      : -value <= this.theory.sorts[range.sort].outside.length;
  }
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}

export function isBelow(value: number, limit: number): boolean {
  return Number.isSafeInteger(value) && value >= 0 && value < limit;
}

function isListOf<Item>(list: readonly Item[], test: (item: Item, at: number) => boolean): boolean {
  return Array.isArray(list) && list.findIndex((item: Item, at) => !test(item, at)) < 0;
}
