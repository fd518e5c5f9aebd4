/* eslint-disable max-lines -- types and expressions refer to each other, so they share a file */
/**
 * The steps of a system as statements that run in order, with every name resolved and every type
 * checked. Nothing is folded, so a constant that gives a size is still there by name.
 *
 * An error of the model is a *fault*. Operands, indices and arguments are evaluated from the left.
 * Every `at` is an offset into the source.
 */
import type { Source } from "../../text/source.js";

/** A `while` that would go round more often than this is a fault. */
export const MOST_ROUNDS = 1000;

export interface Program {
  readonly source: Source;
  /** Those declared at the top level, in order. */
  readonly constants: readonly Constant[];
  /** The state. Their cells follow each other in this order, and all start undefined. */
  readonly globals: readonly Variable[];
  /** A run begins with one of these, and goes on with `rules`. */
  readonly starts: readonly Rule[];
  readonly rules: readonly Rule[];
  readonly invariants: readonly Claim[];
  /** A start or a rule is not enabled if one of these is false after it, and faults if one does. */
  readonly assumptions: readonly Claim[];
}

// A simple value is an integer: false and true are 0 and 1, a range has its own numbers, and the
// values of an enumeration or a scalarset count from 0. A union numbers those of its members in a
// row. Enumerations and scalarsets are the same type only if they are the same object.

/** A number that is known when the text is read, and how it comes of the constants. */
export interface Bound {
  readonly value: number;
  readonly expression: Expression;
}

export interface RangeType {
  readonly kind: "range";
  /** That of its declaration. Each `low..high` in the text is one object, whatever it is called. */
  readonly name?: string;
  readonly low: Bound;
  readonly high: Bound;
}

export interface EnumType {
  readonly kind: "enum";
  readonly name?: string;
  readonly names: readonly string[];
}

/** Its values are shown as `NODE_1`, `NODE_2` and so on. No two scalarsets have one name. */
export interface ScalarsetType {
  readonly kind: "scalarset";
  readonly name: string;
  readonly size: Bound;
}

export interface UnionType {
  readonly kind: "union";
  readonly name?: string;
  readonly members: readonly (EnumType | ScalarsetType)[];
}

/** What one cell can hold. Any cell may also be undefined. */
export type SimpleType =
  { readonly kind: "boolean" } | RangeType | EnumType | ScalarsetType | UnionType;

export interface ArrayType {
  readonly kind: "array";
  readonly index: SimpleType;
  readonly element: DataType;
}

export interface RecordType {
  readonly kind: "record";
  readonly fields: readonly { readonly name: string; readonly type: DataType }[];
}

/**
 * It has `capacity` places. Each is a cell that says whether the place is taken, and then the cells
 * of an element. A free place has all these undefined, and a taken one has true in the first.
 */
export interface MultisetType {
  readonly kind: "multiset";
  readonly capacity: Bound;
  readonly element: DataType;
}

export type DataType = SimpleType | ArrayType | RecordType | MultisetType;

/** `integer` is for the results of arithmetic, counters of loops, and places in a multiset. */
export type ValueType = DataType | { readonly kind: "integer" };

export interface Constant {
  readonly name: string;
  readonly value: number;
  /** Absent if the value was given from outside the text. */
  readonly definition?: Expression;
}

/** Expressions refer to this very object. */
export interface Variable {
  readonly name: string;
  readonly type: ValueType;
  /**
   * A `local` has cells of its own, which are undefined each time that its routine or rule begins.
   * A `reference` stands for the cells of something else. A `value` is a simple value that is never
   * undefined and never assigned: a parameter of a rule, the variable of a loop, or an alias of a
   * computed number.
   */
  readonly storage: "global" | "local" | "reference" | "value";
  readonly at: number;
}

export type Selector =
  /** An index outside the array is a fault. It has the array's index type, or is an integer. */
  | { readonly kind: "index"; readonly index: Expression }
  | { readonly kind: "field"; readonly field: number }
  /** The element at a place of a multiset. The variable is bound to the places of one. */
  | { readonly kind: "place"; readonly place: Variable };

/** Some cells. Its variable is never a `value`. */
export interface Designator {
  readonly kind: "designator";
  readonly variable: Variable;
  readonly selectors: readonly Selector[];
  readonly type: DataType;
  readonly at: number;
}

/** The variable is a `value`. */
export type Quantifier = { readonly variable: Variable } & (
  | { readonly kind: "type"; readonly over: SimpleType }
  /** `from` and `to` are evaluated once, before the loop. `by` is not 0, and may be negative. */
  | {
      readonly kind: "count";
      readonly from: Expression;
      readonly to: Expression;
      readonly by: number;
    }
);

/**
 * Integers are exact. `/` rounds toward 0, `%` has the sign of its left operand, and both fault on
 * 0. `&`, `|` and `->` evaluate their right operand only if they must.
 */
export type Operator = "+" | "-" | "*" | "/" | "%" | "<" | "<=" | "=" | "&" | "|" | "->";

/**
 * Only a designator, a call, `undefined`, or a conversion of one of these can be undefined.
 *
 * Such a value is *copied* without a fault: by an assignment, as an argument, by `return`, and into
 * a multiset. A copy into a range checks a defined value against its bounds. The two sides of any
 * other copy have the same layout and the same simple types.
 *
 * Any other use of an undefined value is a fault, but for this: `=` on scalarsets and on unions
 * takes undefined as one more value, which `switch` and `member` find in no case and no member.
 */
export type Expression =
  | Designator
  | ({ readonly type: ValueType; readonly at: number } & (
      | { readonly kind: "literal"; readonly value: number }
      | { readonly kind: "constant"; readonly constant: Constant }
      | { readonly kind: "value"; readonly variable: Variable }
      /** It stands only where it is copied, and has the type of what it is copied to. */
      | { readonly kind: "undefined" }
      | { readonly kind: "not"; readonly operand: Expression }
      /**
       * The operands of `=` are both numbers, or else of one type. Records and arrays are equal if
       * all their cells are, with undefined as one more value. They hold no multiset.
       */
      | {
          readonly kind: "binary";
          readonly operator: Operator;
          readonly left: Expression;
          readonly right: Expression;
        }
      /** `yes` and `no` are simple, and are used, not copied. */
      | {
          readonly kind: "conditional";
          readonly condition: Expression;
          readonly yes: Expression;
          readonly no: Expression;
        }
      /** It stops at the first value that settles it. */
      | {
          readonly kind: "forall" | "exists";
          readonly quantifier: Quantifier;
          readonly body: Expression;
        }
      /**
       * Between a union and a member, or between two unions. A defined value that `type` lacks is a
       * fault, and undefined stays undefined.
       */
      | { readonly kind: "convert"; readonly operand: Expression }
      /** Of a compound designator, whether all its cells are undefined. */
      | { readonly kind: "is undefined"; readonly operand: Designator }
      /** The operand has a union's type, and `of` is one of its members. */
      | { readonly kind: "member"; readonly operand: Expression; readonly of: SimpleType }
      /** How many of the taken places meet the condition. */
      | ({ readonly kind: "count" } & Selection)
      | ({ readonly kind: "call" } & Call)
    ));

/** `place` is a `value`, and goes through the taken places from the first. */
export interface Selection {
  readonly multiset: Designator;
  readonly place: Variable;
  readonly condition: Expression;
}

export interface Call {
  readonly routine: Routine;
  readonly arguments: readonly Expression[];
}

/** A procedure or a function. It may call itself. */
export interface Routine {
  readonly name: string;
  /**
   * Each is a `reference`. Where the argument is a designator, it stands for those cells, unless
   * their type is a range and not the same object as the parameter's. Any other argument is copied
   * to fresh cells first, and the routine then changes nothing in them but a multiset.
   */
  readonly parameters: readonly Variable[];
  readonly locals: readonly Variable[];
  /** Set for a function. To reach the end of one without a `return` is a fault at `end`. */
  readonly result?: DataType;
  readonly body: readonly Statement[];
  readonly at: number;
  readonly end: number;
}

/**
 * If the value is a designator, the variable is a `reference` to the cells that it names on entry.
 * Otherwise it is a `value`, or for a call a `local` that the result is copied to.
 */
export interface Alias {
  readonly kind: "alias";
  readonly variable: Variable;
  readonly value: Expression;
}

export type Statement = { readonly at: number } &
  /** The value is evaluated before the target's indices. */
  (
    | { readonly kind: "assign"; readonly value: Expression; readonly target: Designator }
    /** `clear` gives each cell its least value, and empties each multiset, as `undefine` does. */
    | { readonly kind: "clear" | "undefine"; readonly target: Designator }
    | {
        readonly kind: "if";
        readonly condition: Expression;
        readonly yes: readonly Statement[];
        readonly no: readonly Statement[];
      }
    /** The subject is evaluated once. Each label is a number or has its type, and is a constant. */
    | {
        readonly kind: "switch";
        readonly subject: Expression;
        readonly cases: readonly {
          readonly labels: readonly Bound[];
          readonly body: readonly Statement[];
        }[];
        readonly otherwise: readonly Statement[];
      }
    | { readonly kind: "for"; readonly quantifier: Quantifier; readonly body: readonly Statement[] }
    | {
        readonly kind: "while";
        readonly condition: Expression;
        readonly body: readonly Statement[];
      }
    | (Alias & { readonly body: readonly Statement[] })
    /** A function's result is dropped. */
    | ({ readonly kind: "call" } & Call)
    /** In a rule or a start, it ends the step, which has then been taken. */
    | { readonly kind: "return"; readonly value?: Expression }
    /** A fault if the condition is false. Without one it is an `error`, and always a fault. */
    | { readonly kind: "assert"; readonly condition?: Expression; readonly message?: string }
    /** If it is false, the step is not enabled after all. No guard or claim reaches one. */
    | { readonly kind: "assume"; readonly condition: Expression }
    /** Copies the value to the first free place. A full multiset is a fault. */
    | { readonly kind: "add"; readonly value: Expression; readonly multiset: Designator }
    /** Frees that place. One that is free already is a fault. */
    | { readonly kind: "remove"; readonly place: Variable; readonly multiset: Designator }
    /** Frees each place as soon as it is found to meet the condition. */
    | ({ readonly kind: "remove where" } & Selection)
  );

/** The parameter is a place of the multiset. The rule is enabled only if that place is taken. */
interface Choice {
  readonly kind: "choose";
  readonly variable: Variable;
  readonly multiset: Designator;
}

/** A `value`. A range of numbers or of places is given as a range type, and may not be empty. */
export interface Parameter {
  readonly variable: Variable;
  readonly over: SimpleType;
}

/** What the rulesets, aliases and choices around a rule or a claim give it. */
export interface Setting {
  /** No two starts or rules have one name, and no two invariants. */
  readonly name: string;
  /** From the outermost. No two have one name. */
  readonly parameters: readonly Parameter[];
  /**
   * These are evaluated first, in order. Where a `Choice` or a filter fails, a rule is not enabled
   * and a claim holds. Nothing here, in a guard or in a claim changes the state.
   */
  readonly prelude: readonly (
    Alias | Choice | { readonly kind: "filter"; readonly condition: Expression }
  )[];
  readonly at: number;
}

export interface Rule extends Setting {
  readonly guard?: Expression;
  readonly locals: readonly Variable[];
  readonly body: readonly Statement[];
}

/** It must hold for all values of its parameters. An invariant that faults is violated. */
export interface Claim extends Setting {
  readonly condition: Expression;
}
