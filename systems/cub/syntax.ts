/** The tree of a `.cub` file. `at` is an offset into the source. */

export interface Name {
  readonly text: string;
  readonly at: number;
}

export type Operand = { readonly at: number } & (
  | { readonly kind: "number"; readonly text: string }
  /** `#1`, where `number_procs` is given. */
  | { readonly kind: "process"; readonly number: number }
  | { readonly kind: "name"; readonly text: string }
  | { readonly kind: "element"; readonly text: string; readonly indices: readonly Operand[] }
);

export interface Summand {
  readonly factor: number;
  readonly operand: Operand;
}

export type Value =
  Operand | { readonly kind: "sum"; readonly at: number; readonly summands: readonly Summand[] };

export type Relation = "=" | "<>" | "<" | "<=" | ">" | ">=";

export interface Comparison {
  readonly kind: "comparison";
  readonly at: number;
  readonly relation: Relation;
  readonly left: Value;
  readonly right: Value;
}

export interface Quantifier {
  readonly kind: "forall" | "exists";
  readonly at: number;
  /** They are pairwise distinct. */
  readonly variables: readonly Name[];
  /** Set for `forall_other` and `exists_other`. */
  readonly skipsParameters: boolean;
  readonly body: Formula;
}

export interface Call {
  readonly kind: "call";
  readonly at: number;
  readonly predicate: Predicate;
  /** Undefined for a formula, which may be passed although a body has no way to use it. */
  readonly values: readonly (Value | undefined)[];
}

export type Formula =
  | Comparison
  | Quantifier
  | Call
  | { readonly kind: "true" | "false"; readonly at: number }
  | {
      readonly kind: "not" | "&&" | "||" | "=>" | "<=>" | "if";
      readonly at: number;
      readonly operands: readonly Formula[];
    };

export interface Predicate {
  readonly parameters: readonly Name[];
  readonly body: Formula;
}

/** An `init`, an `unsafe` or an `invariant`. */
export interface Statement {
  readonly at: number;
  readonly parameters: readonly Name[];
  readonly body: Formula;
}

export interface Case {
  readonly at: number;
  /** Undefined for `_`. */
  readonly condition?: Formula;
  readonly value: Value;
}

export interface Update {
  readonly target: Name;
  readonly indices: readonly Operand[];
  readonly value: Value | { readonly kind: "any" } | { readonly kind: "case"; cases: Case[] };
}

export interface Transition {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly guard?: Formula;
  readonly lets: readonly { readonly name: Name; readonly value: Value }[];
  readonly updates: readonly Update[];
}

export interface TypeDeclaration {
  readonly name: Name;
  /** An abstract type has none. */
  readonly constructors: readonly Name[];
}

export interface Storage {
  readonly name: Name;
  readonly isConst: boolean;
  readonly dimensions: number;
  readonly type: Name;
}

export interface File {
  /** The value of `number_procs`, or 0 for any number. */
  readonly processes: number;
  readonly types: TypeDeclaration[];
  readonly storage: Storage[];
  readonly init: Statement[];
  readonly unsafe: Statement[];
  readonly invariant: Statement[];
  readonly transitions: Transition[];
}
