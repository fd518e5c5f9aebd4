/**
 * A pattern that does not depend on the order of the messages, as bounds on how many there are.
 * Two forms are known, and choices among them. `S S S? S*` has one class of messages throughout.
 * `F* S F* S F*` has one class that is counted, and one that may fill every gap.
 */
import type { ContentPattern } from "../expression.js";

/** That the channel has between so many messages with these ranks, taken together. */
export interface Tally {
  readonly ranks: readonly number[];
  readonly least: number;
  readonly most: number;
}

/** A stretch of a sequence: between so many messages of one class. */
type Run = Tally;

/** The pattern holds where all the tallies of some list do. Undefined if it has another form. */
export function talliesOf(pattern: ContentPattern, messages: number): Tally[][] | undefined {
  const runs = runsOf(pattern);
  if (runs) {
    const tallies = ofOneClass(runs, messages) ?? ofFilledGaps(runs, messages);
    return tallies && [tallies.filter((tally) => !isIdle(tally))];
  }
  const isWrapped = pattern.kind === "sequence" && pattern.parts.length === 1;
  if (pattern.kind !== "choice" && !isWrapped) return undefined;
  const choices = pattern.parts.map((part) => talliesOf(part, messages));
  return choices.every((choice) => choice !== undefined) ? choices.flat() : undefined;
}

function isIdle({ ranks, least, most }: Tally): boolean {
  return least === 0 && (most === Infinity || ranks.length === 0);
}

function runsOf(pattern: ContentPattern): Run[] | undefined {
  if (pattern.kind === "messages") return [{ ranks: pattern.ranks, least: 1, most: 1 }];
  if (pattern.kind === "repeat") {
    const run = asOneRun([pattern.part]);
    return run && [{ ranks: run.ranks, least: 0, most: Infinity }];
  }
  if (pattern.kind === "choice" && pattern.parts.length !== 1) {
    const run = asOneRun(pattern.parts);
    return run && [run];
  }
  const parts = pattern.parts.map(runsOf);
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

/** The choice among the parts, if none of them matches more than one message. */
function asOneRun(choices: readonly ContentPattern[]): Run | undefined {
  const parts = choices.map(runsOf);
  if (!parts.every((runs) => runs !== undefined)) return undefined;
  if (parts.some((runs) => runs.length > 1 || runs.some(({ most }) => most > 1))) return undefined;
  const mayBeEmpty = parts.some((runs) => runs.every(({ least }) => least === 0));
  const ranks = [...new Set(parts.flat().flatMap((run) => run.ranks))];
  return { ranks, least: mayBeEmpty ? 0 : 1, most: 1 };
}

function without(ranks: readonly number[], others: readonly number[]): number[] {
  const excluded = new Set(others);
  return ranks.filter((rank) => !excluded.has(rank));
}

function isSameClass(a: Run, b: Run): boolean {
  return a.ranks.length === b.ranks.length && without(a.ranks, b.ranks).length === 0;
}

function noneBut(ranks: readonly number[], messages: number): Tally {
  const all = Array.from({ length: messages }, (_, rank) => rank);
  return { ranks: without(all, ranks), least: 0, most: 0 };
}

function ofOneClass(runs: readonly Run[], messages: number): Tally[] | undefined {
  if (!runs.every((run) => isSameClass(run, runs[0]))) return undefined;
  const ranks = runs.at(0)?.ranks ?? [];
  const least = runs.reduce((total, run) => total + run.least, 0);
  const most = runs.reduce((total, run) => total + run.most, 0);
  return [noneBut(ranks, messages), { ranks, least, most }];
}

/** Some messages of the counted class are picked, and among them all that cannot fill a gap. */
function ofFilledGaps(runs: readonly Run[], messages: number): Tally[] | undefined {
  const counted = runs.filter(({ least }) => least > 0);
  const gaps: Run[][] = [[]];
  for (const run of runs) {
    if (run.least > 0) gaps.push([]);
    else gaps[gaps.length - 1].push(run);
  }
  const filling = [...new Set(gaps.flat().flatMap(({ ranks }) => ranks))];
  const fills = ({ ranks, most }: Run): boolean =>
    most === Infinity && ranks.length === filling.length;
  if (!gaps.every((gap) => gap.some(fills))) return undefined;
  if (!counted.every((run) => isSameClass(run, counted[0]))) return undefined;

  const ranks = counted.at(0)?.ranks ?? [];
  return [
    noneBut([...filling, ...ranks], messages),
    { ranks, least: counted.length, most: Infinity },
    { ranks: without(ranks, filling), least: 0, most: counted.length },
  ];
}
