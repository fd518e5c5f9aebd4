/** The engines on an indexed theory. */
import { namesOf } from "../../logic/indexed/names.js";
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import { withWitnesses } from "../../logic/indexed/witnesses.js";
import type { EngineStatus } from "../../logic/progress.js";
import { IndexedPortfolio } from "../../prover/indexed/portfolio.js";
import type { IndexedAssignment, IndexedFinding } from "../../prover/indexed/search.js";
import { type IndexedRow, searchesOn } from "../../prover/indexed/searches.js";
import type { Search } from "../../prover/scheduler.js";
import type { Answer, IndexedSurveyTask, IndexedTask } from "../messages.js";
import { close, standingOf } from "../standings.js";
import { answering, type Running } from "./running.js";

type Found = Answer | Promise<unknown>;

const REGULAR = { keeps: "automata", until: "verdict", share: 3 } as const;
/**
 * Most bugs show in small instances at once, and then the finder need not be loaded. It waits
 * longer where there are many fields, since its letters are then too many to be of much use.
 */
const FINDER_HANDICAP = { least: 20, forAField: 10, fewFields: 12 };
/** Where the cubes share a thread, they go first, since they settle most systems soonest. */
const HANDICAP_BESIDE_CUBES = 40;
/** In a survey, most goals are reached at once, and need no search for a proof. */
const CUBES_HANDICAP = 20;

export async function searchFamily(task: IndexedTask, bytes: number): Promise<Running> {
  const { theory, goals, standings, searches } = task;
  const rows = searchesOn(theory).filter(({ role }) => searches.includes(role));
  const entries = searches.includes("regular") ? [...rows, REGULAR] : rows;
  const shares = entries.reduce((total, { share }) => total + share, 0);
  const question = { theory, goals, bytes: bytes / shares };
  const portfolio = new IndexedPortfolio<Found>(question, (goal) => standingOf(standings, goal));

  const wait = searches.includes("cubes") ? HANDICAP_BESIDE_CUBES : 0;
  for (const row of rows) {
    const start = await row.load();
    portfolio.enter({ ...row, handicap: row.role === "cubes" ? 0 : wait }, (assignment) =>
      mapped(start(assignment), (finding) => answerOf(theory, finding, row)),
    );
  }
  if (searches.includes("regular")) {
    const { least, forAField, fewFields } = FINDER_HANDICAP;
    const handicap = wait + least + forAField * Math.max(0, theory.fields.length - fewFields);
    portfolio.enter({ ...REGULAR, handicap }, findRegular);
  }
  return running(portfolio);
}

/** A run is not sent, since only what is never reached is reported. */
export async function surveyFamily(task: IndexedSurveyTask, bytes: number): Promise<Running> {
  const { theory, goals, standings, known } = task;
  const rows = searchesOn(theory).filter(({ until }) => until !== "smallest");
  const question = { theory, goals, known, isHasty: true, bytes: bytes / rows.length };
  const portfolio = new IndexedPortfolio<Found>(question, (goal) => standingOf(standings, goal));

  const sighted = (finding: IndexedFinding, row: IndexedRow): Answer => {
    if (finding.kind !== "run") return answerOf(theory, finding, row);
    const reached = [finding.derivation.goal];
    close(standings, reached);
    return { kind: "reached", goals: reached };
  };
  for (const row of rows) {
    const start = await row.load();
    const handicap = row.role === "cubes" ? CUBES_HANDICAP : 0;
    portfolio.enter({ ...row, share: 1, handicap }, function* (assignment) {
      const open = assignment.goals.filter(assignment.isOpen);
      yield* mapped(start({ ...assignment, goals: open }), (finding) => sighted(finding, row));
    });
  }
  return running(portfolio);
}

function* findRegular(assignment: IndexedAssignment): Search<Found> {
  let finder: typeof import("../../finder/regular/search.js") | undefined;
  yield import("../../finder/regular/search.js").then((loaded) => (finder = loaded));
  if (!finder) return;

  yield* mapped(finder.findRegularInvariants(assignment), ({ goals, invariant }) => ({
    kind: "countermodel",
    goals,
    countermodel: { kind: "regular", invariant },
  }));
}

function* mapped<Finding>(search: Search<Finding>, map: (found: Finding) => Answer): Search<Found> {
  for (const finding of search) yield finding && map(finding);
}

function answerOf(theory: IndexedTheory, finding: IndexedFinding, { until }: IndexedRow): Answer {
  if (finding.kind === "run") return { ...finding, final: until === "smallest" };
  const { goals, ...evidence } = finding;
  const witnesses = evidence.kind === "cubes" ? (evidence.witnesses ?? []) : [];
  const names = namesOf(withWitnesses(theory, witnesses));
  return { kind: "countermodel", goals, countermodel: { ...evidence, names } };
}

function running(portfolio: IndexedPortfolio<Found>): Running {
  const search = answering(
    portfolio.run(),
    (found) => found,
    () => ({
      reason: [...portfolio.setbacks].join("; ") || "its searches ended without an answer",
    }),
  );
  const status = (): EngineStatus => {
    const { kept } = portfolio;
    return { clauses: Object.values(kept).reduce((total, count) => total + count, 0), kept };
  };
  return { search, status };
}
