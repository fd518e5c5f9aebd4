/** A Murphi file as it is written. Every `at` is an offset into the source. */

export interface Name {
  readonly text: string;
  readonly at: number;
}

/** Two or more terms with operators of one precedence between them, from the left. */
export interface Chain {
  readonly kind: "chain";
  readonly first: Term;
  readonly rest: readonly { readonly operator: Name; readonly operand: Term }[];
  readonly at: number;
}

/** A name, with any indices and fields after it. */
export interface Path {
  readonly kind: "path";
  readonly name: Name;
  readonly selectors: readonly ({ readonly index: Term } | { readonly field: Name })[];
  readonly at: number;
}

export interface CallTerm {
  readonly kind: "call";
  readonly name: Name;
  readonly arguments: readonly Term[];
  readonly at: number;
}

/** The `i: net` that names the places of a multiset. */
export interface Places {
  readonly name: Name;
  readonly multiset: Path;
}

export interface SelectionTerm extends Places {
  readonly condition: Term;
}

export type Term =
  | Chain
  | Path
  | CallTerm
  | ({ readonly at: number } & (
      | { readonly kind: "number"; readonly value: number }
      | { readonly kind: "truth"; readonly value: boolean }
      | { readonly kind: "undefined" }
      | { readonly kind: "!" | "-" | "+"; readonly operand: Term }
      | { readonly kind: "?"; readonly condition: Term; readonly yes: Term; readonly no: Term }
      | { readonly kind: "forall" | "exists"; readonly binder: Binder; readonly body: Term }
      | { readonly kind: "isundefined"; readonly operand: Term }
      | { readonly kind: "ismember"; readonly operand: Term; readonly type: TypeTerm }
      | ({ readonly kind: "multisetcount" } & SelectionTerm)
    ));

export type Binder =
  | { readonly name: Name; readonly type: TypeTerm }
  | { readonly name: Name; readonly from: Term; readonly to: Term; readonly by?: Term };

/** Fields, variables or parameters of one type. */
export interface Group {
  readonly names: readonly Name[];
  readonly type: TypeTerm;
}

export type TypeTerm = { readonly at: number } & (
  | { readonly kind: "boolean" }
  | { readonly kind: "named"; readonly name: Name }
  | { readonly kind: "range"; readonly low: Term; readonly high: Term }
  | { readonly kind: "enum"; readonly names: readonly Name[] }
  | { readonly kind: "scalarset"; readonly size: Term }
  | { readonly kind: "union"; readonly members: readonly TypeTerm[] }
  | { readonly kind: "record"; readonly fields: readonly Group[] }
  | { readonly kind: "array"; readonly index: TypeTerm; readonly element: TypeTerm }
  | { readonly kind: "multiset"; readonly capacity: Term; readonly element: TypeTerm }
);

/** A constant or an alias. */
export interface Definition {
  readonly name: Name;
  readonly value: Term;
}

export interface Branch {
  readonly condition: Term;
  readonly body: readonly Command[];
  readonly at: number;
}

/** A statement. */
export type Command =
  | CallTerm
  | ({ readonly at: number } & (
      | { readonly kind: "assign"; readonly target: Path; readonly value: Term }
      | { readonly kind: "clear" | "undefine"; readonly target: Path }
      | {
          readonly kind: "if";
          readonly branches: readonly Branch[];
          readonly otherwise: readonly Command[];
        }
      | {
          readonly kind: "switch";
          readonly subject: Term;
          readonly cases: readonly {
            readonly labels: readonly Term[];
            readonly body: readonly Command[];
          }[];
          readonly otherwise: readonly Command[];
        }
      | { readonly kind: "for"; readonly binder: Binder; readonly body: readonly Command[] }
      | { readonly kind: "while"; readonly condition: Term; readonly body: readonly Command[] }
      | {
          readonly kind: "alias";
          readonly aliases: readonly Definition[];
          readonly body: readonly Command[];
        }
      /** A `put` of a string has no value. */
      | { readonly kind: "return" | "put"; readonly value?: Term }
      | { readonly kind: "assert"; readonly condition?: Term; readonly message?: string }
      | { readonly kind: "assume"; readonly condition: Term }
      | { readonly kind: "multisetadd"; readonly value: Term; readonly multiset: Path }
      | { readonly kind: "multisetremove"; readonly place: Term; readonly multiset: Path }
      | ({ readonly kind: "multisetremovepred" } & SelectionTerm)
    ));

export type Declaration =
  ({ readonly kind: "const" } & Definition) | ({ readonly kind: "type" | "var" } & Group);

export interface Block {
  readonly declarations: readonly Declaration[];
  readonly body: readonly Command[];
}

export interface RoutineItem extends Block {
  readonly kind: "routine";
  readonly name: Name;
  readonly parameters: readonly (Group & { readonly isVar: boolean })[];
  readonly result?: TypeTerm;
  readonly end: number;
}

export interface RuleItem extends Block {
  readonly kind: "rule" | "startstate";
  readonly label?: string;
  readonly priority: number;
  readonly guard?: Term;
  readonly at: number;
}

export interface ClaimItem {
  readonly kind: "invariant" | "assume";
  readonly label?: string;
  readonly condition: Term;
  readonly at: number;
}

/** One name that a `ruleset`, an `alias` or a `choose` gives to the rules inside it. */
export type Enclosure =
  | { readonly kind: "ruleset"; readonly binder: Binder }
  | ({ readonly kind: "alias" } & Definition)
  | ({ readonly kind: "choose" } & Places);

export interface Nest {
  readonly kind: "nest";
  readonly enclosures: readonly Enclosure[];
  readonly members: readonly Member[];
  readonly at: number;
}

export type Member = RuleItem | ClaimItem | Nest;

export interface File {
  readonly items: readonly (Declaration | RoutineItem | Member)[];
  /** The values of all its enumerations. */
  readonly enumValues: readonly string[];
  /** Whether it has an `assert` or an `error`. */
  readonly hasAssertion: boolean;
}
