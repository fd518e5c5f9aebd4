/** What `--json` prints and the library returns. Fields may be added, and none is ever removed. */
import type { EngineName } from "../logic/progress.js";
import type { ModelError } from "../systems/program/interpreter/frame.js";
import type { Diagnostic } from "../text/diagnostic.js";

export type { ModelError };

/** The name of a theory's one property, which is that no goal follows. */
export const GOAL = "goal";

export type Verdict = "safe" | "unsafe" | "unknown";

/** A bool, a number, the name of an enumeration's value, a tuple, or a channel's content. */
export type Value = boolean | number | string | readonly Value[] | Valuation;

/** Values by name. A record of an `.fcm` file is one too. */
export interface Valuation {
  readonly [name: string]: Value;
}

/** The values of a family's open constants, by name. */
export type Sizes = Readonly<Record<string, number>>;

/** The values that an open constant takes. */
export interface SizeRange {
  readonly name: string;
  readonly least: number;
  /** Absent if there is no bound. */
  readonly most?: number;
}

export interface ChannelMessage {
  readonly channel: string;
  readonly message: Value;
}

/**
 * The type of a Murphi variable. A state names each simple value and each multiset in it. A
 * multiset is a list of its elements, in which an array is a list too.
 */
export type Shape =
  | { readonly kind: "simple" }
  | { readonly kind: "record"; readonly fields: readonly NamedShape[] }
  | { readonly kind: "array"; readonly indices: readonly Value[]; readonly element: Shape }
  | { readonly kind: "multiset"; readonly element: Shape };

interface NamedShape {
  readonly name: string;
  readonly shape: Shape;
}

export interface Move {
  readonly step: string;
  readonly arguments?: Valuation;
}

export interface TraceStep extends Move {
  /** The process or the copy that takes the step, or the system for a step outside any process. */
  readonly actor: string;
  /** The local state of the copy that moves, and of each copy that `one` picks. */
  readonly choices?: Valuation;
  readonly received?: readonly ChannelMessage[];
  readonly sent?: readonly ChannelMessage[];
  readonly lost?: readonly ChannelMessage[];
  /** After the step and its losses. */
  readonly state: Valuation;
  readonly locals?: Locals;
}

/**
 * The local state of each copy of a `process P[any]`, under a name such as "P 2". Absent where
 * there are very many.
 */
export type Locals = Readonly<Record<string, string>>;

export interface Trace {
  readonly initial: Valuation;
  readonly steps: readonly TraceStep[];
  /** In the order of their declarations. */
  readonly actors: readonly string[];
  /** At the start. */
  readonly locals?: Locals;
  /** Present where the property speaks of deadlock, and the last state is one. */
  readonly stuck?: true;
  /** Present only when it is established that no trace has fewer steps. */
  readonly shortest?: true;
  /** For each process with any number of copies, how many this trace has. */
  readonly copies?: Readonly<Record<string, number>>;
  /** Where constants are open, the instance that this is a trace of. */
  readonly sizes?: Sizes;
  /** For a property of several parts, the one that the last state violates. */
  readonly violated?: string;
  /** What left its type, if the trace ends that way. */
  readonly fault?: string;
  /** Present exactly for a Murphi model, to which the fields below belong too. */
  readonly variables?: readonly NamedShape[];
  /** The start state that leads to `initial`. One that has an error is the only step instead. */
  readonly start?: Move;
  /** The `fault`, in its parts. */
  readonly error?: ModelError;
  /** The values of the rulesets and the outer `forall`s for which the invariant fails. */
  readonly failsFor?: Valuation;
}

export interface PropertyResult {
  readonly name: string;
  readonly verdict: Verdict;
  /** What the verdict on `in_range` says of a Murphi model. */
  readonly meaning?: string;
  /** Absent where the verdict is unknown, or comes from a certificate. */
  readonly engine?: EngineName;
  readonly seconds: number;
  /** For a safe property, what the verdict holds for, such as "any number of Cache copies". */
  readonly covers?: readonly string[];
  /** For a safe property, the constants that are open. */
  readonly sizes?: readonly SizeRange[];
  /** For a safe property, the kind and the size of its countermodel. */
  readonly countermodel?: {
    readonly kind: "tables" | "invariant";
    readonly size: string;
    /** For an invariant of a family or a list of states, which sort it is. */
    readonly form?: "cubes" | "regular" | "orbits" | "states" | "size by size";
  };
  readonly trace?: Trace;
  /** For a theory with a verdict, its SZS status. */
  readonly status?: Solution["status"];
  /** For a theory whose goal follows, the lines of the proof. */
  readonly proof?: readonly string[];
  /** For an unknown property, why. */
  readonly reason?: string;
  /** For an unknown property, the instances in which the checker has accepted it as safe. */
  readonly safeSizes?: readonly Sizes[];
  /** For an unknown property, the place that stood in the way of a proof for every size. */
  readonly obstacle?: Diagnostic;
  readonly tried?: readonly string[];
  readonly advice?: readonly string[];
}

/** An accepted invariant: all its facts hold, and the state fits some row of its table. */
export interface Explanation {
  /** The properties that it rules out. */
  readonly properties: readonly string[];
  readonly legend?: string;
  readonly facts: readonly string[];
  readonly table?: {
    readonly columns: readonly string[];
    readonly rows: readonly {
      readonly values: readonly string[];
      readonly facts: readonly string[];
    }[];
  };
  /** As the command prints it. */
  readonly lines: readonly string[];
  /** Whether `lines` leaves something out. */
  readonly summarised: boolean;
}

/** What was shown never to happen. */
export interface Unused {
  readonly steps: readonly string[];
  readonly states: readonly string[];
  /** Whether every other step and state was seen in use. */
  readonly complete: boolean;
}

export interface Verification {
  readonly version: 1;
  readonly system: string;
  /** Unsafe outranks unknown, and unknown outranks safe. */
  readonly verdict: Verdict;
  /** Set where the verdict is unknown and no property says why. */
  readonly reason?: string;
  readonly properties: readonly PropertyResult[];
  /** Under `explain`. */
  readonly invariants?: readonly Explanation[];
  /** Present after a safe verdict on a system. */
  readonly unused?: Unused;
  readonly warnings: readonly Diagnostic[];
  readonly seconds: number;
}

export interface Checking extends Verification {
  readonly accepted: boolean;
  /** Set where the certificate was not shown wrong either, as when the time ran out. */
  readonly unfinished?: true;
  /** For a certificate of `cover`, in place of properties. */
  readonly steps?: readonly StepCoverage[];
}

export interface StepCoverage extends Pick<PropertyResult, "trace" | "countermodel" | "reason"> {
  readonly step: string;
  /** A covered step is the last one of its `trace`. */
  readonly verdict: "covered" | "never" | "unknown";
}

export interface Coverage extends Pick<
  Verification,
  "version" | "system" | "reason" | "warnings" | "seconds"
> {
  readonly summary: Readonly<Record<StepCoverage["verdict"], number>>;
  readonly steps: readonly StepCoverage[];
}

export interface ModelResult {
  readonly size: number;
  /**
   * A function has a `table`, with the last argument varying fastest. A predicate has the `tuples`
   * of which it holds.
   */
  readonly symbols: readonly {
    readonly name: string;
    readonly arity: number;
    readonly table?: readonly number[];
    readonly tuples?: readonly (readonly number[])[];
  }[];
  /** As the command prints it. */
  readonly text: string;
}

export interface Solution {
  readonly version: 1;
  readonly problem: string;
  /** From the SZS ontology. The last three are no answer. */
  readonly status:
    | "Theorem"
    | "Unsatisfiable"
    | "CounterSatisfiable"
    | "Satisfiable"
    | "GaveUp"
    | "Timeout"
    | "MemoryOut";
  /** Present exactly when there is an answer. */
  readonly engine?: EngineName;
  readonly proof?: readonly string[];
  readonly models?: readonly ModelResult[];
  /** Where several models were asked for, whether that size has no others, up to isomorphism. */
  readonly complete?: boolean;
  /** Why there is no answer, or a remark on the one that there is. */
  readonly reason?: string;
  readonly tried?: readonly string[];
  readonly warnings: readonly Diagnostic[];
  readonly seconds: number;
}

export function overall(properties: readonly PropertyResult[]): Verdict {
  const has = (verdict: Verdict): boolean =>
    properties.some((property) => property.verdict === verdict);
  if (has("unsafe")) return "unsafe";
  return has("safe") && !has("unknown") ? "safe" : "unknown";
}

export function rounded(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
