/** What the names of a file stand for. */
import type { Expr } from "../expression.js";
import type { Type } from "../types.js";
import { Problem } from "../../text/problems.js";
import type { Name, ProcessDeclaration, Term } from "./syntax.js";
import type { Typed } from "./typed.js";

/** A variable or a channel, or an array of them. */
export interface Layout {
  readonly index?: Type;
  readonly type: Type;
  /** For each element, the slots of its scalars, or the number of its channel. */
  readonly elements: readonly (readonly number[])[];
}

export interface VariableEntity {
  readonly kind: "variable";
  readonly layout: () => Layout;
  readonly monitor?: Process;
  /** Set for a local variable of a crowd's copy. Its "slots" then index these scalars of the local state. */
  readonly fields?: readonly Expr[];
}

export type Entity =
  | VariableEntity
  | { readonly kind: "constant" | "parameter"; readonly value: () => Typed }
  | { readonly kind: "let"; readonly name: Name; readonly term: Term; readonly scope: Scope }
  | { readonly kind: "channel"; readonly layout: () => Layout }
  | { readonly kind: "process"; readonly process: () => Process };

export class Scope {
  readonly own: Map<string, Entity> = new Map();

  constructor(private readonly parent?: Scope) {}

  declare({ text, at }: Name, entity: Entity): void {
    if (this.own.has(text)) throw new Problem(at, `'${text}' is declared twice`);
    this.own.set(text, entity);
  }

  lookup(name: string): Entity | undefined {
    return this.own.get(name) ?? this.parent?.lookup(name);
  }

  names(): string[] {
    return [...this.own.keys(), ...(this.parent?.names() ?? [])];
  }
}

export interface Copy {
  readonly process: Process;
  /** `P` or `P[2]`. */
  readonly name: string;
  /** The copy's own variables and `let`s. */
  readonly members: Scope;
  /** The control state, where the process has one. */
  readonly control?: Expr;
  readonly index?: Typed;
}

export interface Process {
  readonly declaration: ProcessDeclaration;
  readonly states: readonly string[];
  readonly index?: Type;
  /** Empty for a crowd. */
  readonly copies: readonly Copy[];
  readonly crowd?: {
    readonly number: number;
    readonly localState: Type;
    readonly firstSlot: number;
    /** The copy whose local state has these scalars. */
    readonly copy: (fields: readonly Expr[]) => Copy;
  };
}

/** What holds throughout a file. */
export interface Globals {
  readonly scope: Scope;
  readonly types: Map<string, () => Type>;
  /** For each name that an enumeration lists, those enumerations. */
  readonly enumerations: Map<string, (readonly string[])[]>;
  /** Nodes built so far, to stop nested quantifiers in time. */
  work: number;
}

/** Where an expression stands. */
export interface Context {
  readonly globals: Globals;
  readonly scope: Scope;
  readonly position: "constant" | "initially" | "step" | "monitor" | "never";
  readonly self?: Copy;
  /** The parameters of the step. A `let` sees them too, so that a wire can read a circuit's inputs. */
  readonly inputs?: Scope;
  /** Inside `count`, the copy that is being tested. */
  readonly counted?: Copy;
  readonly primed?: boolean;
  /** The `let`s written out so far. An entry is undefined while its `let` is being read. */
  readonly expanded: Map<Entity, Typed | undefined>;
}

export function contextAt(globals: Globals, position: Context["position"], self?: Copy): Context {
  return { globals, position, self, scope: self?.members ?? globals.scope, expanded: new Map() };
}

export function binding(context: Context, name: Name, value: Typed): Context {
  const scope = new Scope(context.scope);
  scope.declare(name, { kind: "constant", value: () => value });
  return { ...context, scope };
}
