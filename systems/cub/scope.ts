/** What the names in small letters stand for, at one place in a `.cub` file. */
import { LIMITS } from "../../text/limits.js";
import { enforceAt, Problem, type Problems } from "../../text/problems.js";
import type { Binder, Term } from "../schema/schema.js";
import { bound, equal, not } from "../schema/terms.js";
import { type CubType, PROC_TYPE, PROCESSES, type Symbols } from "./symbols.js";
import type { Name } from "./syntax.js";

export interface Typed {
  readonly term: Term;
  readonly type: CubType;
}

/** What all of one file's declarations share. */
export interface Context {
  readonly symbols: Symbols;
  readonly problems: Problems;
  /** The value of `number_procs`, or 0. */
  readonly processes: number;
  /** How much has been written out beyond the text itself. */
  written: number;
  /** The greatest `#1`, `#2` and so on that has been met. */
  lastNamed: number;
  /** Where a variable of type `proc` is first compared by order. */
  orderedAt?: number;
}

export interface Local {
  readonly name: string;
  /** Undefined for a formula that was passed to a predicate. */
  readonly value: Typed | undefined;
  readonly outer: Local | undefined;
}

export interface Scope {
  readonly context: Context;
  readonly locals?: Local;
  /** Those of the declaration. They are pairwise distinct, and `forall_other` skips them. */
  readonly parameters: readonly Binder[];
  /** The outermost call of a predicate that is being written out. */
  readonly callAt?: number;
}

export function withLocal(scope: Scope, name: string, value: Typed | undefined): Scope {
  const { context, locals, parameters, callAt } = scope;
  return { context, locals: { name, value, outer: locals }, parameters, callAt };
}

export function withProcesses(scope: Scope, binders: readonly Binder[]): Scope {
  return binders.reduce((inner, binder) => withLocal(inner, binder.name, process(binder)), scope);
}

export function process(binder: Binder): Typed {
  return { term: bound(binder), type: PROC_TYPE };
}

export function bindersOf(names: readonly Name[]): Binder[] {
  return names.map(({ text, at }, index) => {
    enforceAt(at, LIMITS.nesting, index + 1);
    if (names.findIndex((other) => other.text === text) === index) {
      return { name: text, domain: PROCESSES };
    }
    throw new Problem(at, `there are two variables named '${text}'`);
  });
}

/** The scope of a transition, an `unsafe` or an `invariant`. */
export function scopeOf(context: Context, names: readonly Name[]): Scope {
  const parameters = bindersOf(names);
  return withProcesses({ context, parameters }, parameters);
}

/** That the binders differ from each other, and from each of `others`. */
export function distinct(binders: readonly Binder[], others: readonly Binder[] = []): Term[] {
  return binders.flatMap((binder, index) => [
    ...others.map((other) => not(equal(bound(binder), bound(other)))),
    ...binders.slice(0, index).map((other) => not(equal(bound(other), bound(binder)))),
  ]);
}

export function spend({ context, callAt }: Scope, at: number, amount: number): void {
  context.written += amount;
  enforceAt(callAt ?? at, LIMITS.expression, context.written);
}
