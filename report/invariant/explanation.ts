/** The invariant of a safe verdict, for a person. */
import type { Safe } from "../../checker/verdict.js";
import { type Countermodel, isIndexed } from "../../logic/answers.js";
import type { ReachabilityTheory } from "../../logic/reachability/theory.js";
import { leastValues } from "../../systems/instances.js";
import { aligned, hanging, widest } from "../../text/layout.js";
import { plural, printable } from "../../text/words.js";
import type { Question } from "../outcomes.js";
import type { Explanation } from "../results.js";
import { withBagsGathered } from "./bags.js";
import { stateQuantified } from "./cubes.js";
import { Wording } from "./facts.js";
import { stateModel } from "./finite-model.js";
import { stateInvariant } from "./patterns.js";
import { stateRegular } from "./regular.js";
import type { Statement, Table } from "./rows.js";

const MOST_LINES = 25;
const WIDTH = 78;
const NO_STATEMENT =
  "this finite model has no short statement in the system's words; --certificate has it whole";
const ORBITS = "the state is one of a list, up to symmetry; --certificate has the list";
const STATES = "the state is one of a list; --certificate has the list";
const SIZE_BY_SIZE = "each size has an invariant of its own; --set with one size states it";

export function explanationOf(question: Question, verdict: Safe): Explanation {
  const { properties } = verdict;
  const statement = statementOf(question, verdict.countermodel);
  if (typeof statement === "string") {
    return { properties, facts: [], lines: [statement], summarised: true };
  }

  const whole = `${sizeOf(statement)} in all; --json and --report have every one`;
  return { properties, ...statement, ...summary(linesOf(statement), whole) };
}

/** Or the reason why there is none. */
function statementOf(
  { theories }: Question,
  countermodel: Safe["countermodel"],
): (Statement & Pick<Explanation, "legend">) | string {
  if (countermodel.kind === "size by size") return SIZE_BY_SIZE;
  if (countermodel.kind === "states") return countermodel.list.renamed.length > 0 ? ORBITS : STATES;
  if (isIndexed(countermodel)) {
    const origins = theories.indexed()?.translation;
    if (!origins || countermodel.kind === "orbits") return ORBITS;
    if (countermodel.kind === "regular") {
      return { facts: stateRegular(origins.theory, countermodel.invariant) };
    }
    return stateQuantified(origins, countermodel);
  }

  const { system, theory } = theories.flat(leastValues(theories.constants));
  const wording = new Wording(system, theory);
  const statement = stateFlat(theory, wording, countermodel);
  if (!statement) return NO_STATEMENT;
  return { legend: wording.legend, ...withBagsGathered(statement, system) };
}

function stateFlat(
  theory: ReachabilityTheory,
  wording: Wording,
  countermodel: Countermodel,
): Statement | undefined {
  if (countermodel.kind === "invariant") {
    return stateInvariant(theory, wording, countermodel.invariant);
  }
  if (countermodel.encoding === "paper") return undefined;
  return stateModel(theory, wording, countermodel.model);
}

function sizeOf({ facts, table }: Statement): string {
  const counts: string[] = [];
  if (facts.length > 0) counts.push(plural(facts.length, "fact"));
  if (table) counts.push(plural(table.rows.length, "row"));
  return counts.join(" and ");
}

/** `whole` says what there is, and where to see it. */
export function summary(
  lines: readonly string[],
  whole: string,
): Pick<Explanation, "lines" | "summarised"> {
  if (lines.length <= MOST_LINES) return { summarised: false, lines };
  const remark = hanging("", `summarised, as it is too long to read: ${whole}`, WIDTH);
  return { summarised: true, lines: [...lines.slice(0, MOST_LINES - 3), "...", ...remark] };
}

/** It may stop short, once there are too many to show. */
function linesOf({ facts, table }: Statement): string[] {
  const factLines = facts.flatMap((fact) => wrappedAfter("", fact));
  if (table) return [...factLines, "the state fits one of these rows:", ...tableLines(table)];
  return facts.length > 0 ? factLines : ["true"];
}

function wrappedAfter(opening: string, text: string): string[] {
  return hanging(opening, printable(text), WIDTH - 2, " ".repeat(opening.length + 2));
}

/** A variable goes without its process's name where that is clear. */
function headingOf(columns: readonly string[]): string[] {
  const short = columns.map((name) => name.replace(/^.*\.(?=\p{L})/u, ""));
  const isClear = (name: string): boolean => short.indexOf(name) === short.lastIndexOf(name);
  return short.map((name, at) => (isClear(name) ? name : columns[at]));
}

/** The columns that do not fit go under their row. */
function tableLines({ columns, rows }: Table): string[] {
  const heading = headingOf(columns);
  const shown = rows.slice(0, MOST_LINES);
  const grid = [heading, ...shown.map(({ values }) => values)].map((row) => row.map(printable));
  const firstColumns = (count: number): string[] =>
    aligned(grid.map((row) => row.slice(0, count))).map((line) => line.trimEnd());

  let fitting = heading.length;
  while (fitting > 1 && widest(firstColumns(fitting)) > WIDTH) fitting--;
  const [headingLine, ...rowLines] = firstColumns(fitting);

  const body = shown.flatMap(({ facts }, at) => {
    const overflow = grid[at + 1].map((value, column) => `${heading[column]}: ${value}`);
    return [
      rowLines[at],
      ...overflow.slice(fitting).flatMap((cell) => wrappedAfter("    ", cell)),
      ...facts.flatMap((fact) => wrappedAfter("    and ", fact)),
    ];
  });
  return [headingLine, ...body];
}
