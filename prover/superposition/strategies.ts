/** The strategies, and which of them a problem gets. No one of them is best, so several share the time. */
import { EQUALS } from "../../logic/clauses.js";
import type { InputClause } from "../../logic/clausify/clausify.js";
import type { QueueSpec } from "./passive.js";
import type { Selection } from "./selection.js";

export interface Strategy {
  readonly ordering: "kbo" | "lpo";
  /** Which symbols are greatest: the rarest, those with the most arguments, or those with one. */
  readonly precedence: "rarity" | "arity" | "unary";
  readonly selection: Selection;
  /** Whether a clause is split as soon as it is drawn, or only once it is given. */
  readonly splits?: "eagerly" | "lazily";
  readonly namesGoalTerms?: boolean;
  readonly queues: readonly QueueSpec[];
  /** Use only the statements within this distance of the goal. */
  readonly relevance?: { readonly tolerance: number; readonly distance: number };
}

const SMALLEST: QueueSpec[] = [{ by: "size", turns: 5 }, { by: "age", turns: 1 }];
const BROAD: QueueSpec[] = [{ by: "size", turns: 1 }, { by: "age", turns: 1 }];
const TOWARD_GOAL: QueueSpec[] = [{ by: "cost", turns: 5 }, { by: "size", turns: 4, offGoal: 4 }, { by: "cost", turns: 1, offGoal: 100 }, { by: "age", turns: 1 }];
const FROM_GOAL: QueueSpec[] = [{ by: "cost", turns: 6, offGoal: 3 }, { by: "size", turns: 1 }, { by: "age", turns: 1 }];

const GENERAL: Strategy[] = [
  { ordering: "kbo", precedence: "rarity", selection: "largest", queues: TOWARD_GOAL },
  { ordering: "kbo", precedence: "arity", selection: "specific", splits: "lazily", queues: TOWARD_GOAL },
  { ordering: "lpo", precedence: "arity", selection: "largest", queues: BROAD },
  { ordering: "lpo", precedence: "rarity", selection: "maximal", splits: "lazily", queues: FROM_GOAL },
  { ordering: "kbo", precedence: "rarity", selection: "balanced", splits: "eagerly", queues: SMALLEST },
];

const EQUATIONAL: Strategy[] = [
  { ordering: "kbo", precedence: "rarity", selection: "largest", queues: TOWARD_GOAL },
  { ordering: "lpo", precedence: "unary", selection: "largest", queues: SMALLEST },
  { ordering: "kbo", precedence: "unary", selection: "largest", queues: SMALLEST, namesGoalTerms: true },
];

/** With more statements than this, some strategies see only the relevant ones. */
const LARGE = 60;

/** The reserve runs on a second thread, once the finder has no use for it. */
export type Schedule = "main" | "reserve";

export function strategiesFor(clauses: readonly InputClause[], schedule: Schedule = "main"): Strategy[] {
  const isLarge = new Set(clauses.map(({ statement }) => statement)).size > LARGE && clauses.some(({ deniesGoal }) => deniesGoal);
  const main = clauses.every(({ literals }) => literals.length === 1 && literals[0].atom.symbol === EQUALS) ? EQUATIONAL
    : isLarge ? [...GENERAL, { ...GENERAL[0], splits: "lazily", relevance: { tolerance: 1.5, distance: 3 } } as const] : GENERAL;
  return schedule === "main" ? main : main.map((strategy) => ({ ...strategy, ordering: strategy.ordering === "kbo" ? "lpo" : "kbo" }));
}
