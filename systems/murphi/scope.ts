/** What each name means at a point of the text, and all else that reading a file keeps. */
import { type Limit, pastLimit } from "../../text/limits.js";
import { Problem, type Problems } from "../../text/problems.js";
import { suggestion } from "../../text/words.js";
import type {
  DataType,
  EnumType,
  Expression,
  MultisetType,
  Routine,
  Variable,
} from "../program/program.js";
import type { Effects, Owner } from "./effects.js";
import type { Name, Term } from "./syntax/tree.js";

export type Meaning =
  | { readonly kind: "type"; readonly type: DataType }
  /** A constant, a value or some cells. */
  | {
      readonly kind: "expression";
      readonly expression: Expression;
      /** Why it cannot be assigned, such as "a constant". */
      readonly readOnly?: string;
      /** Whose cells these are, unless they are the running routine's or rule's own. */
      readonly owner?: Owner;
    }
  | { readonly kind: "place"; readonly variable: Variable; readonly multiset: MultisetType }
  | RoutineMeaning
  /** Its declaration has an error, which each use meets again. */
  | { readonly kind: "faulty"; readonly error: unknown };

interface RoutineMeaning {
  readonly kind: "routine";
  readonly routine: Routine;
  /** For each parameter, whether it is declared with `var`. */
  readonly byReference: readonly boolean[];
  readonly effects: Effects;
}

/** Something that is right for these values of the constants, and perhaps for no others. */
interface Pin {
  readonly expressions: readonly Expression[];
  readonly cause: string;
  readonly at: number;
}

export interface Context {
  readonly problems: Problems;
  /** The limits that this instance passes. They count only if it is written out. */
  readonly excesses: Problems;
  readonly pins: Pin[];
  /** The sizes of scalarsets, and the bounds of the ranges that index arrays. */
  readonly sizes: Expression[];
  /** The enumerations and scalarsets, with their order in the text. */
  readonly ranks: Map<DataType, number>;
  /** For each union that lists an enumeration before an older member, that enumeration. */
  readonly listedFirst: Map<DataType, EnumType>;
  /** Of each compound type, its levels and its parts, with an array's elements counted as one. */
  readonly shapes: Map<DataType, { readonly depth: number; readonly parts: number }>;
  /** Names that a scalarset may not be shown by. */
  readonly takenNames: Set<string>;
  /** Types and statements hold terms, and terms hold types, so the way back is passed in. */
  readonly read: (term: Term, scope: Scope) => Expression;
  /** The names that are declared at the top level, anywhere in the file. */
  readonly topNames: ReadonlySet<string>;
}

/** The routine, rule or condition that is being read. */
interface Frame {
  readonly effects: Effects;
  readonly result?: DataType;
}

export class Scope {
  private readonly meanings: Map<string, Meaning> = new Map();

  constructor(
    readonly context: Context,
    readonly frame: Frame,
    private readonly outer?: Scope,
  ) {}

  inner(frame: Frame = this.frame): Scope {
    return new Scope(this.context, frame, this);
  }

  declare({ text, at }: Name, meaning: Meaning): void {
    if (this.meanings.has(text)) this.context.problems.note(at, `'${text}' is declared twice`);
    else this.meanings.set(text, meaning);
  }

  /** Runs a declaration. If it fails, the names are still known, so that no use is a new error. */
  declaring<T>(names: readonly Name[], read: () => T): T | undefined {
    return this.context.problems.attempt(names[0].at, () => {
      try {
        return read();
      } catch (error) {
        for (const name of names) this.declare(name, { kind: "faulty", error });
        throw error;
      }
    });
  }

  find(text: string): Meaning | undefined {
    return this.meanings.get(text) ?? this.outer?.find(text);
  }

  /** `what` is the sort of thing that is looked for, such as "type". */
  lookUp({ text, at }: Name, what: string): Exclude<Meaning, { kind: "faulty" }> {
    const meaning = this.find(text);
    if (!meaning) {
      const comesLater = this.context.topNames.has(text);
      if (comesLater) throw new Problem(at, `'${text}' is used before it is declared`);
      throw new Problem(at, `unknown ${what} '${text}'${suggestion(text, this.names())}`);
    }
    if (meaning.kind === "faulty") throw meaning.error;
    return meaning;
  }

  private names(): string[] {
    return [...this.meanings.keys(), ...(this.outer?.names() ?? ["boolean", "true", "false"])];
  }
}

export function demand({ excesses }: Context, at: number, limit: Limit, amount: number): void {
  if (amount > limit.most) excesses.note(at, `this is ${pastLimit(limit)}`);
}

export function expressionOf(variable: Variable): Expression {
  const { type, at } = variable;
  return variable.storage === "value" || type.kind === "integer"
    ? { kind: "value", variable, type, at }
    : { kind: "designator", variable, selectors: [], type, at };
}

export function meaningOf(variable: Variable, readOnly?: string, owner?: Owner): Meaning {
  return { kind: "expression", expression: expressionOf(variable), readOnly, owner };
}
