/** What the variables of a formula stand for. */
import type { Formula } from "../../../logic/indexed/formula.js";

export interface Scope {
  /** The cells of the rule's parameters. */
  readonly parameters: readonly number[];
  /** By variable, the code of its element. */
  readonly bound: readonly (number | undefined)[];
}

export const NO_VARIABLES: Scope = { parameters: [], bound: [] };

export function binding(scope: Scope, id: number, code: number): Scope {
  const bound = scope.bound.slice();
  bound[id] = code;
  return { parameters: scope.parameters, bound };
}

/** By formula, and by the codes of the variables that are bound around it. */
export class ByInstance {
  private readonly tables = new Map<Formula, Map<string, number | undefined>>();

  get(formula: Formula, { bound }: Scope): number | undefined {
    return this.tables.get(formula)?.get(bound.join());
  }

  set(formula: Formula, { bound }: Scope, value: number | undefined): void {
    const table = this.tables.get(formula) ?? new Map<string, number | undefined>();
    this.tables.set(formula, table.set(bound.join(), value));
  }
}
