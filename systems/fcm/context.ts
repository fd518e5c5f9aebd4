/** Where a term stands, which settles what its names mean and what it may read. */
import { LIMITS } from "../../text/limits.js";
import { enforceAt, type Problems } from "../../text/problems.js";
import type { Expr } from "../expression.js";
import type { Variable } from "../system.js";
import type { Type } from "../types.js";
import type { Operations } from "./operations.js";
import { type Copy, type Entity, Scope } from "./scope.js";
import type { Sizes } from "./sizes.js";
import type { Name, Term } from "./syntax.js";
import { exprsOf, type Shape, type Typed } from "./typed.js";

/** What holds throughout a file. */
export interface Globals {
  readonly scope: Scope;
  readonly types: Map<string, () => Type>;
  /** For each name that an enumeration lists, those enumerations. */
  readonly enumerations: ReadonlyMap<string, readonly (readonly string[])[]>;
  /** By slot, those that have been laid out so far. */
  readonly variables: readonly Variable[];
  readonly problems: Problems;
  readonly sizes: Sizes;
  readonly operations: Operations;
  /** Whether an element that is certain to be assigned twice is an error, or left to `in_range`. */
  readonly refusesRepeats: boolean;
  /**
   * Reads a term of any form. Each form has a file in `terms/`, which reads its parts through this,
   * so that no form need know what others there are. `hint` is the type that the surroundings
   * expect. It only settles which enumeration a name belongs to.
   */
  readonly readTerm: (term: Term, context: Context, hint?: Shape) => Typed;
  /** Nodes built so far, to stop nested quantifiers in time. */
  work: number;
}

/** A `let` as it was written out, and how many levels deep it went. */
interface Expanded {
  readonly value: Typed;
  readonly height: number;
}

export interface Context {
  readonly globals: Globals;
  readonly scope: Scope;
  readonly position: "constant" | "initially" | "step" | "monitor" | "never";
  readonly self?: Copy;
  /** The step's parameters. A `let` sees them too, so that a wire can read a circuit's inputs. */
  readonly inputs?: Scope;
  /** Set where a `let` is checked alone, so that an unknown name may be one of those. */
  readonly mayLackInputs?: boolean;
  /** Inside `count`, the copy that is being tested. */
  readonly counted?: Copy;
  readonly primed?: boolean;
  /** Set where constants rule out that the term is evaluated. Its types are still checked. */
  readonly unreachable?: boolean;
  /** The `let`s written out so far. An entry is undefined while its `let` is being read. */
  readonly expanded: Map<Entity, Expanded | undefined>;
}

export function contextAt(globals: Globals, position: Context["position"], self?: Copy): Context {
  return { globals, position, self, scope: self?.members ?? globals.scope, expanded: new Map() };
}

export function binding(context: Context, name: Name, value: Typed): Context {
  const scope = new Scope(context.scope);
  const isConstant = exprsOf(value).every(({ kind }) => kind === "constant");
  scope.declare(name, { kind: isConstant ? "constant" : "parameter", value: () => value });
  return { ...context, scope };
}

export function withInputs(context: Context, inputs: Scope): Context {
  const scope = new Scope(context.scope);
  for (const [name, entity] of inputs.own) scope.own.set(name, entity);
  return { ...context, scope, inputs };
}

/** Reads the state after the step, or the one before. A `let` differs between the two. */
export function withPrime(context: Context, primed: boolean): Context {
  if (Boolean(context.primed) === primed) return context;
  return { ...context, primed, expanded: new Map() };
}

/** For a term that is evaluated only where the condition has this value. */
export function where(condition: Expr, truth: boolean, context: Context): Context {
  const isRuledOut = condition.kind === "constant" && condition.value !== Number(truth);
  return isRuledOut ? { ...context, unreachable: true } : context;
}

export function lookup(name: string, { scope, inputs }: Context): Entity | undefined {
  return scope.lookup(name) ?? inputs?.lookup(name);
}

/** Counts `nodes` more toward the limit on what is written out. */
export function spend(at: number, nodes: number, globals: Globals): void {
  globals.work += nodes;
  enforceAt(at, LIMITS.expression, globals.work);
}
