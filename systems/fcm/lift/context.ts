/** What the names of a file stand for in its schema, and where a term stands. */
import type {
  Binder,
  NamePieces,
  SchemaArray,
  SchemaChannel,
  SizeConstant,
  Term,
} from "../../schema/schema.js";
import type { Definition, Indexed, ProcessDeclaration, Term as Syntax } from "../syntax.js";
import type { Shape } from "../typed.js";
import type { Budget } from "./budget.js";
import { boundOver, type LiftedType, termsOf, type Value } from "./values.js";

/** A variable or a channel, or an array of them. */
export interface Layout {
  readonly index?: LiftedType;
  readonly type: LiftedType;
  /** The array of each scalar of the type, or the one array of channels. */
  readonly arrays: readonly number[];
}

export interface LetEntity {
  readonly kind: "let";
  readonly definition: Definition;
  /** The copy whose own `let` it is. */
  readonly copy?: Copy;
}

export interface VariableEntity {
  readonly kind: "variable";
  readonly layout: () => Layout;
  /** The copy whose own variable it is. */
  readonly copy?: Copy;
}

export type Entity =
  | LetEntity
  | VariableEntity
  | { readonly kind: "constant" | "parameter"; readonly value: () => Value }
  | { readonly kind: "channel"; readonly layout: () => Layout }
  | { readonly kind: "process"; readonly process: () => Process };

export type Scope = (name: string) => Entity | undefined;

export interface Process {
  readonly declaration: ProcessDeclaration;
  readonly name: NamePieces;
  readonly states: readonly string[];
  readonly index?: LiftedType;
  /** The array of its control states, if it has any. */
  readonly control?: number;
  readonly variables: ReadonlyMap<string, Layout>;
}

/** The copy of a process whose index has some value. */
export interface Copy {
  readonly process: Process;
  readonly index?: Value;
  /** The scalars of `index`. */
  readonly indices: readonly Term[];
  /** Its own variables and `let`s. */
  readonly members: ReadonlyMap<string, Entity>;
  readonly scope: Scope;
}

export interface Globals {
  readonly constants: readonly SizeConstant[];
  readonly names: Map<string, Entity>;
  readonly types: Map<string, () => LiftedType>;
  /** For each name that an enumeration lists, those enumerations. */
  readonly enumerations: ReadonlyMap<string, readonly (readonly string[])[]>;
  readonly arrays: SchemaArray[];
  readonly channels: SchemaChannel[];
  /** What the declarations say of the initial values. */
  readonly initially: Term[];
  readonly budget: Budget;
  /** Lifts a term of any form, so that no form need know what others there are. */
  readonly liftTerm: (term: Syntax, context: Context, hint?: Shape) => Value;
}

export interface Context {
  readonly globals: Globals;
  readonly scope: Scope;
  /** Set where the state may not be read. */
  readonly constant?: boolean;
  /** The copy whose step or line this is. */
  readonly actor?: Copy;
  /** The same, or inside `P[i].x` that copy. */
  readonly self?: Copy;
  /** The step's parameters, which a `let` sees too. */
  readonly inputs?: ReadonlyMap<string, Entity>;
  /** Inside `count`, the copy that is being tested. */
  readonly counted?: Copy;
  readonly primed?: boolean;
  /** The `let`s that have been lifted here. */
  readonly expanded: Map<Entity, Value>;
}

export function contextOf(globals: Globals, self?: Copy): Context {
  const scope = self?.scope ?? globalScope(globals);
  return { globals, scope, actor: self, self, expanded: new Map() };
}

export function globalScope({ names }: Globals): Scope {
  return (name) => names.get(name);
}

export function asConstant(context: Context): Context {
  return { ...context, constant: true, expanded: new Map() };
}

export function binding(context: Context, name: string, value: Value): Context {
  const entity: Entity = { kind: "constant", value: () => value };
  return { ...context, scope: (other) => (other === name ? entity : context.scope(other)) };
}

export function withInputs(context: Context, inputs: ReadonlyMap<string, Entity>): Context {
  return { ...context, inputs, scope: (name) => inputs.get(name) ?? context.scope(name) };
}

/** Reads the state after the step, or the one before. A `let` differs between the two. */
export function withPrime(context: Context, primed: boolean): Context {
  if (Boolean(context.primed) === primed) return context;
  return { ...context, primed, expanded: new Map() };
}

export function lookup({ name }: Indexed, { scope, inputs }: Context): Entity | undefined {
  return scope(name.text) ?? inputs?.get(name.text);
}

/** The `i` of `process P[i: Id]`. Empty if there is none. */
export function indexNameOf({ declaration: { copies } }: Process): string {
  return copies && copies !== "any" ? copies.name.text : "";
}

/** The copy whose index is some new binders. */
export function anyCopy(
  process: Process,
  globals: Globals,
  name: string = indexNameOf(process),
): { copy: Copy; binders: readonly Binder[] } {
  const index = process.index && boundOver(name, process.index);
  return { copy: copyAt(process, index?.value, globals), binders: index?.binders ?? [] };
}

export function copyAt(process: Process, index: Value | undefined, globals: Globals): Copy {
  const indexName = indexNameOf(process);
  const indexEntity: Entity | undefined = index && { kind: "constant", value: () => index };
  const members = new Map<string, Entity>();
  const scope: Scope = (name) =>
    members.get(name) ?? (name === indexName ? indexEntity : globals.names.get(name));
  const copy: Copy = { process, index, indices: index ? termsOf(index) : [], members, scope };

  for (const definition of process.declaration.members) {
    if (definition.kind !== "let") continue;
    members.set(definition.name.text, { kind: "let", definition, copy });
  }
  for (const [name, layout] of process.variables) {
    members.set(name, { kind: "variable", layout: () => layout, copy });
  }
  return copy;
}
