/**
 * Functions of the state, each written once in a normal form and known by its number. Operands
 * whose order does not matter are sorted, so a symmetric function mostly keeps its number when the
 * state is renamed. Two with the same number are always the same function.
 */
import { OutOfRoom } from "../../../../text/limits.js";

/** The negation of a condition has a minus sign, except that of an `among`. */
export type Form = number;

/** A variable before the step, or after it. */
interface Reading {
  readonly slot: number;
  readonly isAfter: boolean;
}

export type Node =
  /** The cell holds one of the numbers whose bits are set. */
  | ({ readonly kind: "among"; readonly numbers: bigint } & Reading)
  /** The value of a variable that holds no element of a sort. */
  | ({ readonly kind: "value" } & Reading)
  /** The event that the cell is assigned: this number, or without one, whatever is said beside. */
  | { readonly kind: "assigned"; readonly slot: number; readonly number?: number }
  | { readonly kind: "and"; readonly parts: readonly Form[] }
  /** Any other function of the parts, which the label names. A bag's ignores their order. */
  | { readonly kind: "list" | "bag"; readonly label: string; readonly parts: readonly Form[] };

/** The empty `and`. */
export const ALWAYS: Form = 1;
export const NEVER: Form = -ALWAYS;

/** In operands. About a second. */
const MOST_WORK = 2_000_000;

export class Forms {
  private readonly nodes: Node[] = [];
  private readonly numbers: Map<string, Form> = new Map();
  private work: number = 0;

  /** `sizes` are those of the cells. */
  constructor(private readonly sizes: readonly number[]) {
    this.numbered("and", { kind: "and", parts: [] });
  }

  node(form: Form): Node {
    return this.nodes[Math.abs(form) - 1];
  }

  spend(work: number): void {
    this.work += work;
    if (this.work > MOST_WORK) throw new OutOfRoom("the system is too large to compare");
  }

  among({ slot, isAfter }: Reading, numbers: bigint): Form {
    if (numbers === 0n) return NEVER;
    if (numbers === this.everything(slot)) return ALWAYS;
    const key = `among ${slot} ${isAfter} ${numbers.toString(32)}`;
    return this.numbered(key, { kind: "among", slot, isAfter, numbers });
  }

  value({ slot, isAfter }: Reading): Form {
    return this.numbered(`value ${slot} ${isAfter}`, { kind: "value", slot, isAfter });
  }

  assigned(slot: number, number?: number): Form {
    return this.numbered(`assigned ${slot} ${number}`, { kind: "assigned", slot, number });
  }

  list(label: string, parts: readonly Form[]): Form {
    return this.numbered(`list ${parts.join()} ${label}`, { kind: "list", label, parts });
  }

  bag(label: string, unsorted: readonly Form[]): Form {
    const parts = unsorted.toSorted(ascending);
    return this.numbered(`bag ${parts.join()} ${label}`, { kind: "bag", label, parts });
  }

  not(condition: Form): Form {
    const node = this.node(condition);
    if (node.kind !== "among") return -condition;
    return this.among(node, this.everything(node.slot) ^ node.numbers);
  }

  or(conditions: readonly Form[]): Form {
    if (conditions.length === 1) return conditions[0];
    return this.not(this.and(conditions.map((condition) => this.not(condition))));
  }

  /** All that is asked of one cell becomes one operand. */
  and(conditions: readonly Form[]): Form {
    if (conditions.length === 2 && conditions[0] === ALWAYS) return conditions[1];
    const given = conditions.filter((condition) => condition !== ALWAYS);
    if (given.includes(NEVER)) return NEVER;
    if (given.length <= 1) return given[0] ?? ALWAYS;

    const others = new Set<Form>();
    const byCell = new Map<number, Form>();
    for (const condition of given.flatMap((each) => this.conjuncts(each))) {
      const node = this.node(condition);
      if (node.kind !== "among") {
        others.add(condition);
        continue;
      }
      const cell = 2 * node.slot + Number(node.isAfter);
      const earlier = this.node(byCell.get(cell) ?? ALWAYS);
      const both =
        earlier.kind === "among" ? this.among(node, node.numbers & earlier.numbers) : condition;
      if (both === NEVER) return NEVER;
      byCell.set(cell, both);
    }

    const parts = [...others, ...byCell.values()].sort(ascending);
    if (parts.some((part) => others.has(-part))) return NEVER;
    if (parts.length === 1) return parts[0];
    return this.numbered(`and ${parts.join()}`, { kind: "and", parts });
  }

  private conjuncts(condition: Form): readonly Form[] {
    const node = this.node(condition);
    return condition > 0 && node.kind === "and" ? node.parts : [condition];
  }

  private everything(slot: number): bigint {
    return (1n << BigInt(this.sizes[slot])) - 1n;
  }

  private numbered(key: string, node: Node): Form {
    this.spend("parts" in node ? 1 + node.parts.length : 1);
    let form = this.numbers.get(key);
    if (form === undefined) {
      form = this.nodes.push(node);
      this.numbers.set(key, form);
    }
    return form;
  }
}

function ascending(a: number, b: number): number {
  return a - b;
}
