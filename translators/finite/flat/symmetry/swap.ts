/**
 * The exchange of two neighbouring elements of a sort, as the cells of a finite theory describe it.
 * Such exchanges generate every renaming of the elements that they touch.
 */
import type { Cell } from "../../../../logic/finite/theory.js";
import type { Variable } from "../../../../systems/system.js";
import type { Form, Forms, Node } from "./forms.js";
import type { GroundSystem } from "./ground-system.js";

export class Swap {
  private readonly renamed: Map<Form, Form> = new Map();

  /** It exchanges `element` with the next. */
  constructor(
    private readonly forms: Forms,
    private readonly cells: readonly Cell[],
    private readonly sort: number,
    private readonly element: number,
  ) {}

  /** Whether each cell moves to one that is like it, but for the exchanged index. */
  fits(variables: readonly Variable[]): boolean {
    this.forms.spend(this.cells.length);
    return this.cells.every(({ size, indices, holds }, slot) => {
      const target = this.slot(slot);
      if (target < 0 || target >= this.cells.length) return false;
      const moved = indices.map((index) =>
        index.sort === this.sort ? { ...index, element: this.exchanged(index.element) } : index,
      );
      return (
        JSON.stringify(this.cells[target]) === JSON.stringify({ size, indices: moved, holds }) &&
        variables[target].type.low === variables[slot].type.low &&
        holds.length <= 1 &&
        holds.every(({ sort, first }) => sort !== this.sort || this.isInside(first, size))
      );
    });
  }

  /** Whether it maps the ground steps to themselves, and each property to itself. */
  keeps({ steps, properties }: GroundSystem): boolean {
    return (
      properties.every((property) => this.form(property) === property) &&
      [...steps].every((step) => steps.has(this.form(step)))
    );
  }

  private isInside(first: number, size: number): boolean {
    return first >= 0 && first + this.element + 1 < size;
  }

  private exchanged(element: number): number {
    if (element === this.element) return element + 1;
    return element === this.element + 1 ? this.element : element;
  }

  private slot(slot: number): number {
    let target = slot;
    for (const { sort, element, stride } of this.cells[slot].indices) {
      if (sort === this.sort) target += (this.exchanged(element) - element) * stride;
    }
    return target;
  }

  /** The number of the sort's first element in this cell, if it holds them. */
  private firstIn(slot: number): number | undefined {
    return this.cells[slot].holds.find(({ sort }) => sort === this.sort)?.first;
  }

  private form(form: Form): Form {
    if (form < 0) return this.forms.not(this.form(-form));
    const renamed = this.renamed.get(form) ?? this.node(this.forms.node(form), form);
    this.renamed.set(form, renamed);
    return renamed;
  }

  private node(node: Node, form: Form): Form {
    const { forms } = this;
    if ("parts" in node) {
      forms.spend(1);
      const parts = node.parts.map((part) => this.form(part));
      if (parts.every((part, at) => part === node.parts[at])) return form;
      return node.kind === "and" ? forms.and(parts) : forms[node.kind](node.label, parts);
    }

    const slot = this.slot(node.slot);
    const first = this.firstIn(slot);
    if (node.kind === "among") {
      const numbers = first === undefined ? node.numbers : this.bits(node.numbers, first);
      return forms.among({ slot, isAfter: node.isAfter }, numbers);
    }
    if (first === undefined) {
      return node.kind === "value"
        ? forms.value({ ...node, slot })
        : forms.assigned(slot, node.number);
    }
    if (node.kind === "value" || node.number === undefined) {
      throw new Error("an element is taken for a plain number");
    }
    return forms.assigned(slot, first + this.exchanged(node.number - first));
  }

  private bits(numbers: bigint, first: number): bigint {
    const pair = 3n << BigInt(first + this.element);
    const isAlike = (numbers & pair) === pair || (numbers & pair) === 0n;
    return isAlike ? numbers : numbers ^ pair;
  }
}
