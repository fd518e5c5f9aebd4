/** Builds an unsorted first-order problem whose goal is `bad`, one statement at a time. */
import {
  type Application,
  apply,
  EQUALS,
  type SymbolInfo,
  type Term,
} from "../../first-order/clauses.js";
import {
  closure,
  FALSE,
  type Formula,
  junction,
  negation,
  TRUE,
} from "../../first-order/formula.js";
import { Identifiers } from "../../first-order/identifiers.js";
import {
  ONE_SORT,
  type Problem,
  type Statement,
  unsortedSymbol,
} from "../../first-order/problem.js";

export type Operation = (...args: readonly Term[]) => Application;
export type Predicate = (...args: readonly Term[]) => Formula;

/** A problem, and the lines that say what its symbols stand for. */
export interface Encoded {
  readonly problem: Problem;
  readonly legend: readonly string[];
}

export class Writer {
  private readonly identifiers: Identifiers = new Identifiers("lower");
  private readonly symbols: SymbolInfo[] = [];
  private readonly statements: Statement[] = [];
  private variables: string[] = [];
  readonly bad: Formula = this.predicate("bad", 0)();

  private newSymbol(wanted: string, arity: number, isPredicate: boolean): number {
    const name = this.identifiers.fresh(wanted);
    return this.symbols.push(unsortedSymbol(name, arity, isPredicate)) - 1;
  }

  operation(wanted: string, arity: number): Operation {
    const symbol = this.newSymbol(wanted, arity, false);
    return (...args) => apply(symbol, ...args);
  }

  predicate(wanted: string, arity: number): Predicate {
    const symbol = this.newSymbol(wanted, arity, true);
    return (...args) => ({ kind: "atom", atom: apply(symbol, ...args) });
  }

  nameOf(operation: Operation): string {
    return this.symbols[operation().symbol].name;
  }

  /** A new variable of the statement that is being built. */
  variable(name: string): number {
    return this.variables.push(name) - 1;
  }

  /** Assumes the formula for all values of its free variables, which have these names. */
  assume(label: string, names: readonly string[], build: (...terms: number[]) => Formula): void {
    this.variables = [...names];
    const open = build(...names.keys());
    if (open === TRUE) return;
    const { variables } = this;
    this.statements.push({ name: label, role: "assumption", formula: closure(open), variables });
  }

  problem(name: string): Problem {
    const goal: Statement = { role: "goal", formula: this.bad, variables: [] };
    const signature = { sorts: ONE_SORT, symbols: this.symbols };
    return { name, signature, statements: [...this.statements, goal], warnings: [] };
  }
}

export function same(left: Term, right: Term): Formula {
  return left === right ? TRUE : { kind: "atom", atom: apply(EQUALS, left, right) };
}

export function not(operand: Formula): Formula {
  if (operand === TRUE) return FALSE;
  if (operand === FALSE) return TRUE;
  return operand.kind === "not" ? operand.operand : negation(operand);
}

function folded(kind: "and" | "or", parts: readonly Formula[]): Formula {
  const [neutral, decisive] = kind === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  if (parts.includes(decisive)) return decisive;
  const operands = parts.flatMap((part) => (part.kind === kind ? part.operands : [part]));
  return operands.length === 0 ? neutral : junction(kind, operands);
}

export function all(parts: readonly Formula[]): Formula {
  return folded("and", parts);
}

export function any(parts: readonly Formula[]): Formula {
  return folded("or", parts);
}

export function implies(left: Formula, right: Formula): Formula {
  if (left === FALSE || right === TRUE) return TRUE;
  return left === TRUE ? right : { kind: "implies", left, right };
}

export function iff(left: Formula, right: Formula): Formula {
  return { kind: "iff", left, right };
}

export function choice(condition: Formula, yes: Formula, no: Formula): Formula {
  return all([any([not(condition), yes]), any([condition, no])]);
}
