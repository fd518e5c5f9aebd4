/** The tree that `grammar.peggy` builds. Every `at` is an offset into the source. */

export interface Name {
  readonly text: string;
  readonly at: number;
}

export interface Indexed {
  readonly name: Name;
  readonly index: Term | null;
}

export interface Reference extends Indexed {
  readonly kind: "reference";
  readonly at: number;
  /** The `a` of `a.b`, which is a process or a record. */
  readonly owner: Indexed | null;
  /** The `c` and `d` of `a.b.c.d`. */
  readonly fields?: readonly Name[];
}

/** With `fields` it is a record. */
interface TupleOf<Item> {
  readonly kind: "tuple";
  readonly items: readonly Item[];
  readonly fields?: readonly Name[];
}

export type Comparator = "==" | "!=" | "<" | "<=" | ">" | ">=";

export type Term =
  | Reference
  | ({ readonly at: number } & (
      | { readonly kind: "number"; readonly value: number }
      /** `value` is in millionths. */
      | { readonly kind: "decimal"; readonly value: number }
      | { readonly kind: "boolean"; readonly value: boolean }
      | { readonly kind: "not"; readonly operand: Term }
      | { readonly kind: "negate"; readonly operand: Term }
      | { readonly kind: "primed"; readonly operand: Term }
      | { readonly kind: "and" | "or"; readonly operands: readonly Term[] }
      | { readonly kind: "sum"; readonly operands: readonly Term[] }
      | {
          readonly kind: "comparison";
          readonly first: Term;
          readonly rest: readonly { readonly operator: Comparator; readonly operand: Term }[];
        }
      | {
          readonly kind: "product";
          readonly operator: "*" | "/" | "%";
          readonly operatorAt: number;
          readonly left: Term;
          readonly right: Term;
        }
      | TupleOf<Term>
      | { readonly kind: "if"; readonly condition: Term; readonly yes: Term; readonly no: Term }
      | { readonly kind: "exists" | "forall"; readonly binder: Binder; readonly body: Term }
      | { readonly kind: "count"; readonly alternatives: readonly Term[] }
      | { readonly kind: "matches"; readonly channel: Reference; readonly pattern: PatternTerm }
    ));

export type TermOf<Kind extends Term["kind"]> = Term & { readonly kind: Kind };

export type PatternTerm =
  | { readonly kind: "any" }
  | { readonly kind: "message"; readonly value: Term }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly PatternTerm[] }
  | { readonly kind: "*" | "+" | "?"; readonly part: PatternTerm };

export type TypeTerm = { readonly at: number } & (
  | { readonly kind: "named"; readonly name: Name }
  | { readonly kind: "range"; readonly low: Term; readonly high: Term }
  | { readonly kind: "enum"; readonly names: readonly Name[] }
  | TupleOf<TypeTerm>
);

export type TypeTermOf<Kind extends TypeTerm["kind"]> = TypeTerm & { readonly kind: Kind };

export interface Binder {
  readonly name: Name;
  readonly type: TypeTerm;
}

export interface Move {
  readonly at: number;
  readonly from: "*" | readonly Name[];
  readonly to: Name;
}

export interface PlaceEffect {
  readonly kind: "assign" | "send" | "receive";
  readonly at: number;
  readonly place: Reference;
  /** In `x' = any` this is the reference `any`, since a file may declare that name. */
  readonly value: Term;
}

export interface CopyEffect {
  readonly kind: "one" | "others";
  readonly at: number;
  readonly move: Move;
}

/** Several binders are written as one of these inside another. */
export interface ForallEffect {
  readonly kind: "forall";
  readonly at: number;
  readonly binder: Binder;
  readonly condition: Term | null;
  readonly effects: readonly Effect[];
}

export type Effect = PlaceEffect | CopyEffect | ForallEffect;

interface Body {
  readonly name: Name;
  readonly move: Move | null;
  readonly guard: Term | null;
  readonly effects: readonly Effect[];
}

export interface StepDeclaration extends Body {
  readonly kind: "step";
  readonly parameters: readonly Binder[];
}

export interface WatchDeclaration extends Body {
  readonly kind: "watch";
  readonly owner: { readonly name: Name; readonly index: Binder | Term | null } | null;
  readonly parameters: readonly { readonly name: Name; readonly type: TypeTerm | null }[];
}

export interface Declared {
  readonly name: Name;
  readonly index: TypeTerm | null;
}

export interface VarDeclaration {
  readonly kind: "var";
  readonly places: readonly Declared[];
  readonly type: TypeTerm;
  readonly initial:
    { readonly kind: "any" } | { readonly kind: "exactly" | "atLeast"; readonly value: Term };
}

export interface ChannelDeclaration {
  readonly kind: "channel";
  readonly places: readonly Declared[];
  readonly lossy: boolean;
  readonly unordered: boolean;
  readonly type: TypeTerm;
  readonly capacity: Term | null;
}

export interface Definition {
  readonly kind: "const" | "let";
  readonly name: Name;
  readonly value: Term;
  /** Set for `const N >= 2`, whose `value` is then the least. */
  readonly open?: boolean;
}

export interface ProcessDeclaration {
  readonly kind: "process" | "monitor";
  readonly name: Name;
  readonly copies: Binder | "any" | null;
  readonly states: readonly Name[];
  readonly members: readonly (VarDeclaration | Definition | StepDeclaration | WatchDeclaration)[];
}

export interface TypeDeclaration {
  readonly kind: "type";
  readonly name: Name;
  readonly type: TypeTerm;
}

export interface NeverDeclaration {
  readonly kind: "never";
  readonly name: Name;
  readonly bad: Term;
}

interface HintDeclaration {
  readonly kind: "hint";
  readonly name: Name;
  readonly bad: Term;
}

export type Declaration =
  | VarDeclaration
  | ChannelDeclaration
  | Definition
  | ProcessDeclaration
  | StepDeclaration
  | TypeDeclaration
  | NeverDeclaration
  | HintDeclaration
  | { readonly kind: "initially"; readonly condition: Term };

export interface File {
  readonly name: Name;
  readonly declarations: readonly Declaration[];
}
