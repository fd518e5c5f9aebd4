/** What the names of one running rule, claim or routine stand for, and how it faults. */
import { diagnosticAt } from "../../../text/diagnostic.js";
import type { Source } from "../../../text/source.js";
import { RangeFault } from "../../evaluate.js";
import type { Routine, Statement, Variable } from "../program.js";
import type { Cell, Location } from "./cells.js";

export interface Frame {
  readonly source: Source;
  readonly globals: ReadonlyMap<Variable, Location>;
  /** Its locals and references. */
  readonly locations: Map<Variable, Location>;
  readonly values: Map<Variable, number>;
  /** Set for a routine. */
  readonly call?: { readonly routine: Routine; readonly at: number; readonly caller: Frame };
  /** Runs statements, for a call in an expression. */
  readonly execute: (body: readonly Statement[], frame: Frame) => Return | undefined;
}

/** A `return` has been reached. Only that of a function has cells. */
export interface Return {
  readonly result: readonly Cell[];
}

/** An error of the model, and where in the text it happens. */
export interface ModelError {
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The text of that line. */
  readonly excerpt: string;
  /** The routines that are running, from the innermost, each with the line that calls it. */
  readonly calls: readonly { readonly routine: string; readonly line: number }[];
}

export class ProgramFault extends RangeFault {
  readonly error: ModelError;

  constructor(error: ModelError) {
    super(`${error.file}:${error.line}:${error.column}: ${error.message}`);
    this.error = error;
  }
}

/** A recursion may be thousands of calls deep, and its first few tell enough. */
const MOST_CALLS_TOLD = 8;

export function fault(frame: Frame, at: number, message: string): never {
  const { source } = frame;
  const calls: ModelError["calls"][number][] = [];
  for (let { call } = frame; call && calls.length < MOST_CALLS_TOLD; call = call.caller.call) {
    calls.push({ routine: call.routine.name, line: diagnosticAt(source, call.at, "").line ?? 1 });
  }
  const { line = 1, column = 1, excerpt = "" } = diagnosticAt(source, at, message);
  throw new ProgramFault({ message, file: source.name, line, column, excerpt, calls });
}

export function locationOf(variable: Variable, frame: Frame): Location {
  const scope = variable.storage === "global" ? frame.globals : frame.locations;
  return scope.get(variable) ?? illFormed(`'${variable.name}' has no cells`);
}

export function boundValue(variable: Variable, frame: Frame): number {
  return frame.values.get(variable) ?? illFormed(`'${variable.name}' has no value`);
}

/** The reader's mistake, and not the model's. */
export function illFormed(reason: string): never {
  throw new Error(`a program is ill-formed: ${reason}`);
}
