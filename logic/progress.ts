/** How far the engines have come on a theory. */

export type EngineName = "finder" | "prover";

/** How far an engine has come. */
export interface EngineStatus {
  /** For the finder, the SAT clauses so far. For the prover, the clauses that it has kept. */
  readonly clauses: number;
  /** The domain sizes that the finder is trying, by sort. */
  readonly sizes?: Readonly<Record<string, number>>;
  /** On a family, what each search has kept, such as `{ cubes: 80 }`. `clauses` is their sum. */
  readonly kept?: Readonly<Record<string, number>>;
  /** While it lists states, how many it has added in a second. */
  readonly rate?: number;
  /** The instance of a family that it is working on, such as "N = 4". */
  readonly instance?: string;
  /** Why its search on all the instances at once gave up, if it has gone on to single ones. */
  readonly setback?: string;
  /** Why the engine has stopped, if it has. */
  readonly stopped?: string;
  /** Whether it stopped because its search was complete. */
  readonly exhausted?: boolean;
}

export interface Progress {
  readonly seconds: number;
  readonly finder?: EngineStatus;
  readonly prover?: EngineStatus;
}

/** Where the engines stood when a race ended, and why it did. */
export interface Finish extends Progress {
  readonly cause: "settled" | "timeout" | "exhausted";
}
