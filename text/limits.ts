import { InputError, refusal } from "./diagnostic.js";
import { grouped } from "./words.js";

/** What an input may ask for. Each is far above real use; `docs/limits.md` lists them. */
export const LIMITS = {
  fileBytes: { most: 64 * 2 ** 20, of: "bytes in a file" },
  certificateBytes: { most: 500 * 2 ** 20, of: "bytes in a certificate" },
  tokens: { most: 4_000_000, of: "words and signs in an input" },
  nesting: { most: 200, of: "levels of nesting" },
  variables: { most: 100_000, of: "variables, channels or copies" },
  names: { most: 10_000, of: "names in an enumeration, states in a process or parts in a tuple" },
  messages: { most: 10_000, of: "different messages on a channel" },
  allMessages: { most: 200_000, of: "different messages on all channels together" },
  expression: {
    most: 1_000_000,
    of: "operations that arrays, quantifiers and 'let's add when they are written out",
  },
  groundSteps: {
    most: 300_000,
    of: "ground steps (a step counts once for each choice of its parameters)",
  },
  effects: { most: 5_000_000, of: "effects in all ground steps together" },
  cases: { most: 1_000_000, of: "cases in the translation" },
  automatonStates: { most: 10_000, of: "states in the automaton of a channel pattern" },
  cellValues: { most: 2 ** 31 - 1, of: "values in the type of a Murphi variable" },
  distinct: { most: 1000, of: "terms that are declared distinct" },
  includes: { most: 10_000, of: "included files" },
  jobs: { most: 500_000, of: "jobs in a batch" },
  firstOrderRange: { most: 2 ** 31 - 1, of: "values in a range of the first-order theory" },
  rangeBesideNatural: {
    most: 2 ** 14,
    of: "values in a range that meets a natural in the first-order theory",
  },
  firstOrderSize: { most: 2_000_000, of: "symbols in the first-order theory" },
} as const;

export interface Limit {
  readonly most: number;
  readonly of: string;
}

export function pastLimit({ most, of }: Limit): string {
  return `past the limit of ${grouped(most)} ${of}`;
}

export function enforce(limit: Limit, amount: number): void {
  if (amount > limit.most) throw refusal(`the input is ${pastLimit(limit)}`);
}

export const TOO_DEEP = `this is ${pastLimit(LIMITS.nesting)}`;
export const PAST_EXACT = "past 2^53, the limit of exact integers";

/** Arithmetic has left the exact integers. Only a reader can tell where in the input. */
export class Inexact extends InputError {
  constructor() {
    super([{ severity: "error", message: `a number is ${PAST_EXACT}` }]);
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** Integers are exact or refused. Adding 0 turns -0 into 0. */
export function exact(value: number): number {
  if (!Number.isSafeInteger(value)) throw new Inexact();
  return value + 0;
}

/**
 * A search has outgrown its memory, or would need more cases than it is worth. It ends, and the
 * others go on.
 */
export class OutOfRoom extends Error {}
