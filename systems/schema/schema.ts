/**
 * A system before it is written out: its arrays are still arrays, its quantifiers still quantify,
 * and the constants that give their sizes are still names. Every value is an integer, and every
 * form means what the same form of a `System` does, faults and order of evaluation included.
 */
import type { Discipline } from "../channels/discipline.js";
import type { ContentPattern, Operator } from "../expression.js";
import type { Scalar } from "../types.js";

/** The integers from `low` to `high`. Only the range of a binder may read more than constants. */
export interface Span {
  readonly kind: "span";
  readonly low: Term;
  readonly high: Term;
  /** The name of its type, if it has one. */
  readonly name?: string;
}

export type Domain = (Scalar & Pick<Span, "name">) | Span;

/** A parameter, or the variable of a quantifier. Terms refer to this very object. */
export interface Binder {
  readonly name: string;
  readonly domain: Domain;
}

/**
 * The text around the indices in the name of an element or a step of an instance. `["P[", "].x"]`
 * gives `P[2].x`, and a name with no index is one piece.
 */
export type NamePieces = readonly string[];

/** An array of scalars, or with no indices a single one. Tuples and processes are made of these. */
export interface SchemaArray {
  readonly name: NamePieces;
  readonly indices: readonly Domain[];
  readonly type: Domain;
  /** Set for the control state of a process. Its name is then the process's own. */
  readonly control?: boolean;
  /** Set for what belongs to a monitor. */
  readonly observer?: boolean;
  readonly at: number;
}

export interface SchemaChannel extends Discipline {
  readonly name: NamePieces;
  readonly indices: readonly Domain[];
  /** The scalars of a message. */
  readonly message: readonly Domain[];
  /** The text around those scalars, where a message is written otherwise than as their list. */
  readonly written?: NamePieces;
  /** What names each of those scalars, such as `.kind`, where a message has parts. */
  readonly suffixes?: readonly string[];
  /** Set where all messages are alike, and the name stands for how many there are. */
  readonly isTally?: boolean;
  readonly at: number;
}

/** An element of an array or of an array of channels. An index outside its domain is a fault. */
export interface Access {
  readonly of: number;
  readonly indices: readonly Term[];
}

/** `at` is an offset into the source, for saying what stands in the way of a proof. */
export type Term = { readonly at?: number } & (
  | { readonly kind: "constant"; readonly value: number }
  /** The value of one of the schema's `constants`. */
  | { readonly kind: "size"; readonly constant: number }
  | { readonly kind: "bound"; readonly binder: Binder }
  /** `after` reads the state after the step, and is for monitors. */
  | ({ readonly kind: "element" | "after" } & Access)
  | { readonly kind: "not"; readonly operand: Term }
  | { readonly kind: "and" | "or" | "sum"; readonly operands: readonly Term[] }
  | {
      readonly kind: "binary";
      readonly operator: Operator | "<";
      readonly left: Term;
      readonly right: Term;
    }
  | { readonly kind: "if"; readonly condition: Term; readonly yes: Term; readonly no: Term }
  /** `count` is the number of values for which the body holds. */
  | { readonly kind: "forall" | "exists" | "count"; readonly binder: Binder; readonly body: Term }
  /** Only `empty` can speak of a channel whose messages have a `Span`. */
  | ({ readonly kind: "matches"; readonly pattern: ContentPattern } & Access)
  | ({ readonly kind: "empty" } & Access)
  | { readonly kind: "deadlock" }
);

/** A value outside the type of its array or of a message that is sent is a fault. */
export type Effect = { readonly at: number } & (
  | { readonly kind: "assign"; readonly place: Access; readonly value: Term | "any" }
  | { readonly kind: "send" | "receive"; readonly place: Access; readonly message: readonly Term[] }
  /** The effects, for each value of the binder from the least for which the condition holds. */
  | {
      readonly kind: "forall";
      readonly binder: Binder;
      readonly condition: Term;
      readonly effects: readonly Effect[];
    }
);

/** One line of a monitor. */
export interface SchemaReaction {
  readonly guard: Term;
  readonly effects: readonly Effect[];
}

export interface SchemaStep {
  /** It has a gap for each of `copy`. */
  readonly name: NamePieces;
  /** The index of the copy that takes the step. */
  readonly copy: readonly Binder[];
  /** As they are declared. One of a tuple type has a binder for each scalar. */
  readonly parameters: readonly {
    readonly name: string;
    readonly scalars: readonly Binder[];
    /** Set for the partner that a `one` picks. */
    readonly implicit?: boolean;
  }[];
  readonly guard: Term;
  /** Where the step may violate `in_range`, beside doing what it does. No instance has this. */
  readonly doubt?: Term;
  readonly effects: readonly Effect[];
  /** For each monitor that may watch the step, its lines. The first that fits is taken, if any. */
  readonly monitors: readonly (readonly SchemaReaction[])[];
  readonly at: number;
}

export interface SchemaProperty {
  readonly name: string;
  readonly bad: Term;
  /** Set where `bad` is the `or` of parts that a user can tell apart. */
  readonly alternatives?: readonly { readonly label: string; readonly bad: Term }[];
}

/** A constant that is kept as a name, and the values that a verdict is to cover. */
export interface SizeConstant {
  readonly name: string;
  readonly least: number;
  /** Infinity if there is no bound. */
  readonly most: number;
  /** What it is the number of, in the plural, where the text itself gives it no name. */
  readonly counts?: string;
}

export interface Looseness {
  readonly at: number;
  readonly cause: string;
  readonly goal?: string;
}

export interface Schema {
  readonly name: string;
  readonly constants: readonly SizeConstant[];
  readonly arrays: readonly SchemaArray[];
  readonly channels: readonly SchemaChannel[];
  /** All that holds of an initial state, with the initial values. Channels start empty. */
  readonly initially: Term;
  readonly steps: readonly SchemaStep[];
  readonly properties: readonly SchemaProperty[];
  /** States that the author takes to be unreachable. They are used only once that is proved. */
  readonly hints: readonly Term[];
  /** Where it has more than its text does: in one property, or without a `goal` in the steps. */
  readonly approximations?: readonly Looseness[];
  /** Set where it is known that no step ever assigns one element twice. */
  readonly assignsOnce?: boolean;
  /** Set where the built-in `deadlock` has a meaning of its own. Throws an `Obstacle`. */
  readonly deadlock?: () => Term;
}

/** What keeps a system from being treated for all its sizes at once. It is no error in the file. */
export class Obstacle extends Error {
  constructor(
    readonly at: number,
    message: string,
  ) {
    super(message);
  }
}
