/** What the names of a file stand for. */
import { Problem } from "../../text/problems.js";
import { suggestion } from "../../text/words.js";
import type { Expr } from "../expression.js";
import type { Type } from "../types.js";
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
  /** Set for a local variable of a crowd's copy. Its "slots" then index this local state. */
  readonly fields?: readonly Expr[];
  /** Set for `P.state`, which is no declared variable. */
  readonly controlOf?: Process;
}

export interface LetEntity {
  readonly kind: "let";
  readonly name: Name;
  readonly term: Term;
  readonly scope: Scope;
}

export type Entity =
  | VariableEntity
  | LetEntity
  | { readonly kind: "constant" | "parameter"; readonly value: () => Typed }
  | { readonly kind: "channel"; readonly layout: () => Layout; readonly unordered: boolean }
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

  namesOf(kind: Entity["kind"]): string[] {
    return this.names().filter((name) => this.lookup(name)?.kind === kind);
  }
}

/** Thrown for a name that means nothing where it stands. */
export class UnknownName extends Problem {
  readonly text: string;

  constructor({ text, at }: Name, known: Iterable<string>) {
    super(at, `unknown name '${text}'${suggestion(text, known)}`);
    this.text = text;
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

/** The copies of a `process P[any]`. */
export interface Crowd {
  /** Its position among the system's crowds. */
  readonly number: number;
  readonly localState: Type;
  readonly firstSlot: number;
  /** The copy whose local state has these scalars. */
  readonly copy: (fields: readonly Expr[]) => Copy;
}

export interface Process {
  readonly declaration: ProcessDeclaration;
  readonly states: readonly string[];
  readonly index?: Type;
  /** Empty for a crowd. */
  readonly copies: readonly Copy[];
  readonly crowd?: Crowd;
}

/** The process, if it is a monitor. */
export function asMonitor(process: Process): Process | undefined {
  return process.declaration.kind === "monitor" ? process : undefined;
}
