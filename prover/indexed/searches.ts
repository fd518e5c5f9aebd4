/** Every search on an indexed theory. The code of each is loaded only where it runs. */
import { countAlternatives, type IndexedTheory } from "../../logic/indexed/theory.js";
import type { IndexedSearch } from "./search.js";

/** Two threads may share the work: one guesses cubes, and the other mostly goes into instances. */
export type IndexedRole = "cubes" | "instances";

export interface IndexedRow {
  readonly name: string;
  readonly role: IndexedRole;
  readonly appliesTo: (theory: IndexedTheory) => boolean;
  /** What its tally counts. */
  readonly keeps: string;
  /**
   * For a goal that has a run already, it stops, looks for a "smaller" one, or finds the "smallest"
   * that any search will.
   */
  readonly until: "verdict" | "smaller" | "smallest";
  /** Of the thread's time and memory. */
  readonly share: number;
  readonly load: () => Promise<IndexedSearch>;
}

/** One step in a larger instance takes so long that the other searches would starve. */
const MOST_ELEMENTS = 2000;
const FEW_ELEMENTS = 6;
const MANY_ALTERNATIVES = 30;

/** The fewest that the largest sort may have. */
const elementsOf = ({ sorts }: IndexedTheory): number =>
  Math.max(0, ...sorts.map(({ least }) => least));
const canStep = (theory: IndexedTheory): boolean => elementsOf(theory) <= MOST_ELEMENTS;

const SEARCHES: readonly IndexedRow[] = [
  {
    name: "backward, on cubes",
    role: "cubes",
    appliesTo: () => true,
    keeps: "cubes",
    until: "verdict",
    share: 10,
    load: async () => withShrunkRuns((await import("./cubes/search.js")).searchCubes),
  },
  {
    name: "forward, through the instances from the smallest",
    role: "instances",
    appliesTo: canStep,
    keeps: "states",
    until: "smallest",
    share: 2,
    load: async () => (await import("./instances/search.js")).searchInstances,
  },
  {
    name: "backward, on cubes as they stand",
    role: "instances",
    appliesTo: ({ goals }) => goals.some((goal) => countAlternatives(goal) >= MANY_ALTERNATIVES),
    keeps: "cubes",
    until: "verdict",
    share: 20,
    load: async () => withShrunkRuns((await import("./cubes/exact.js")).searchExactCubes),
  },
  {
    name: "forward, deep into the instances",
    role: "instances",
    appliesTo: canStep,
    keeps: "states",
    until: "smaller",
    share: 1,
    load: async () => (await import("./instances/hunt.js")).huntInstances,
  },
  {
    name: "forward, in instances that are smaller than those asked about",
    role: "instances",
    appliesTo: (theory) => elementsOf(theory) > FEW_ELEMENTS && canStep(theory),
    keeps: "states",
    until: "smaller",
    share: 1,
    load: async () => (await import("./instances/padding.js")).huntSmaller,
  },
];

export function searchesOn(theory: IndexedTheory): IndexedRow[] {
  return SEARCHES.filter(({ appliesTo }) => appliesTo(theory));
}

/** For a search whose runs come from random walks. */
async function withShrunkRuns(search: IndexedSearch): Promise<IndexedSearch> {
  const { shrunk } = await import("./instances/shrinking.js");
  return function* (assignment) {
    for (const finding of search(assignment)) {
      if (finding?.kind !== "run" || assignment.isHasty) yield finding;
      else yield { kind: "run", derivation: yield* shrunk(assignment.theory, finding.derivation) };
    }
  };
}
