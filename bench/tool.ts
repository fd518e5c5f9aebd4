/** What the benchmarks know of a tool: how to run it on a row, and how to read its answer. */
import type { Row } from "./corpus.js";
import type { Measurement } from "./measure.js";

export interface Attempt {
  /** What has to be run first. It is on the clock too. */
  readonly builds?: readonly (readonly string[])[];
  readonly command: readonly string[];
}

export interface Tool {
  readonly name: string;
  /** What has to be on the PATH, if not its name. */
  readonly program?: string;
  /** The quickest that gives a verdict counts. There are none if the tool cannot read the row. */
  readonly attempts: (row: Row, seconds: number) => readonly Attempt[];
  /** In the words of `expected.tsv`. Undefined if it has none. */
  readonly verdict: (run: Measurement) => string | undefined;
  /** Whether the tool takes its verdict back when it is asked again, off the clock. */
  readonly retracts?: (command: readonly string[], verdict: string, seconds: number) => boolean;
}
