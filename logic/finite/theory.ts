/**
 * A finite theory: Horn clauses over one predicate R, whose arguments are a row of small integers,
 * and whose functions are given as code.
 *
 *     start:  enabled(0, p)          ->  R(run(0, p))
 *     rule:   R(x) & enabled(x, p)   ->  R(run(x, p))
 *     goal:   R(x) & bad(x)          ->  false
 *
 * The code works on a memory of 32-bit integers. The state is at its beginning, and a stack of
 * frames follows. Whoever wrote the code has seen to it that no address is out of bounds, that each
 * cell of the state stays within its size, that no number passes 2^53, that no register or cell of
 * a frame is read before it is written, and that every loop ends. It holds no text.
 */

/** A condition is 0 or 1. Operands are evaluated from the left. */
export type Term =
  | number
  /** Each rule, test and call has registers of its own. */
  | { readonly kind: "register"; readonly register: number }
  /** The address of its own frame. */
  | { readonly kind: "frame" }
  | { readonly kind: "load"; readonly address: Term }
  | { readonly kind: "not"; readonly operand: Term }
  /** `and` and `or` stop as soon as they can. */
  | { readonly kind: "and" | "or" | "sum"; readonly operands: readonly Term[] }
  /** `/` rounds toward 0, and `%` has the sign of its left operand. No divisor is 0. */
  | { readonly kind: Operator; readonly left: Term; readonly right: Term }
  | { readonly kind: "if"; readonly condition: Term; readonly yes: Term; readonly no: Term }
  /** The operand, and a fault if it lies outside the bounds. */
  | { readonly kind: "within"; readonly operand: Term; readonly low: number; readonly high: number }
  /** The arguments are the routine's first registers. */
  | { readonly kind: "call"; readonly routine: number; readonly arguments: readonly Term[] }
  /** 1 if states are taken up to renaming this sort, and else 0. See `Sort`. */
  | { readonly kind: "renamed"; readonly sort: number };

export type Operator = "-" | "*" | "/" | "%" | "==" | "<" | "<=";

export type Instruction =
  | { readonly kind: "set"; readonly register: number; readonly value: Term }
  /** The value is evaluated before the address. */
  | { readonly kind: "store"; readonly value: Term; readonly address: Term }
  /** The two stretches are the same or apart. `from` is evaluated first. */
  | { readonly kind: "copy"; readonly from: Term; readonly to: Term; readonly length: number }
  | { readonly kind: "fill"; readonly value: number; readonly to: Term; readonly length: number }
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly yes: readonly Instruction[];
      readonly no: readonly Instruction[];
    }
  | { readonly kind: "while"; readonly condition: Term; readonly body: readonly Instruction[] }
  /** In a rule's body it ends the step, which has then been taken. */
  | { readonly kind: "return"; readonly value: Term }
  | { readonly kind: "fault" }
  /** The rule is not enabled after all, whatever it has stored. It may stand in a routine. */
  | { readonly kind: "abandon" };

/** To reach the end of a body is to return 0. */
export interface Routine {
  readonly parameters: number;
  /** How many it uses, the parameters among them. */
  readonly registers: number;
  /** The cells of its frame. That of a routine which it calls comes next. */
  readonly frame: number;
  readonly body: readonly Instruction[];
}

/** The memory for frames that any run may count on. Only recursion can need more. */
export const STACK_CELLS = 2 ** 16;

/** Code that is run for each choice of its parameters, which are its first registers. */
export interface Test {
  readonly parameters: readonly { readonly low: number; readonly high: number }[];
  readonly registers: number;
  readonly frame: number;
  /**
   * Conditions that must all hold, and registers and frames to set on the way, in order. Nothing
   * here stores to the state, returns or abandons.
   */
  readonly guard: readonly (Instruction | { readonly kind: "require"; readonly condition: Term })[];
  /**
   * The sorts whose order it may depend on. Where one is renamed, it must be run on each renaming
   * of a state in that sort, and not only on the one that is listed.
   */
  readonly ordered: readonly number[];
}

/** One that faults, in its guard or in its body, leads to no state. */
export interface FiniteRule extends Test {
  /** It goes on with the registers and the frame of the guard. */
  readonly body: readonly Instruction[];
}

export type FiniteGoal = { readonly name: string } &
  /** For some choice of the parameters, the guard holds or faults. */
  (
    | { readonly kind: "state"; readonly test: Test }
    /** A start or a rule faults. */
    | { readonly kind: "fault" }
    /**
     * No rule faults, and none is taken. With `orStutters`, a rule does not count if it leads back
     * to the same state, up to the order in its bags.
     */
    | { readonly kind: "deadlock"; readonly orStutters: boolean }
    /** One of these is taken without a fault. They are numbered as in a `Move`. */
    | { readonly kind: "taken"; readonly moves: readonly number[] }
  );

/**
 * Interchangeable elements. To rename those of a state and then run a rule or a test gives the same
 * as to run it and then rename, but where it is `ordered`. Nothing of the kind holds of a start.
 *
 * A loop that stops early may miss a fault that a renaming would meet. So where `renamed` is 1, the
 * code goes on to the end, and it may then fault where no reachable state does.
 */
export interface Sort {
  readonly name: string;
  readonly size: number;
}

export interface Cell {
  /** It holds the numbers from 0 to one below this. */
  readonly size: number;
  /**
   * The arrays over a sort that it lies in. If `element` is renamed to `e`, the cell moves by
   * `(e - element) * stride`.
   */
  readonly indices: readonly {
    readonly sort: number;
    readonly element: number;
    readonly stride: number;
  }[];
  /** The numbers from `first` on are the elements of that sort, and are renamed with them. */
  readonly holds: readonly { readonly sort: number; readonly first: number }[];
}

/**
 * `count` entries of `width` cells each, from `start`, whose order makes no difference to any rule
 * or goal, but for which parameters do what. A listed state has them in descending order, as words.
 */
export interface Bag {
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

export interface FiniteTheory {
  readonly name: string;
  readonly cells: readonly Cell[];
  readonly sorts: readonly Sort[];
  /** One that lies in an entry of another comes before it. */
  readonly bags: readonly Bag[];
  readonly routines: readonly Routine[];
  /** No cell of the state or of a frame ever holds less than 0, or more than this. */
  readonly largest: number;
  /** They run on a state of zeros. */
  readonly starts: readonly FiniteRule[];
  readonly rules: readonly FiniteRule[];
  readonly goals: readonly FiniteGoal[];
}

export interface Move {
  /** Among the starts and then the rules. */
  readonly move: number;
  readonly inputs: readonly number[];
  /** The state after it, with nothing renamed or sorted. A move that faults has none. */
  readonly cells?: readonly number[];
}

/** A proof of a goal, in which `renamed` is 0. The first move is a start, the rest are rules. */
export interface FiniteDerivation {
  readonly moves: readonly Move[];
  readonly goal: number;
}

export function operandsOf(term: Term): readonly Term[] {
  if (typeof term === "number") return [];
  switch (term.kind) {
    case "register":
    case "frame":
    case "renamed":
      return [];
    case "load":
      return [term.address];
    case "not":
    case "within":
      return [term.operand];
    case "and":
    case "or":
    case "sum":
      return term.operands;
    case "if":
      return [term.condition, term.yes, term.no];
    case "call":
      return term.arguments;
    default:
      return [term.left, term.right];
  }
}
