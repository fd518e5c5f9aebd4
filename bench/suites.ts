/** Every tool on every row that it can read, one run at a time. */
import type { Row } from "./corpus.js";
import { measure, median, printTable } from "./measure.js";
import { OURS, PEERS, type Tool } from "./tools.js";

const TOOLS = [OURS, ...PEERS];
const ROUNDS = 5;
const MACE4_SECONDS = 120;

export interface Result {
  readonly row: Row;
  readonly tool: Tool;
  readonly verdict?: string;
  readonly outcome: "decided" | "undecided" | "wrong";
  /** A row that is not decided counts as the whole limit. */
  readonly seconds: number;
  readonly megabytes: number;
}

function outcomeOf(row: Row, verdict: string): Result["outcome"] {
  return verdict === row.verdict || row.verdict === "open" ? "decided" : "wrong";
}

/** The quickest of the tool's settings that gives a verdict. */
function runBest(tool: Tool, row: Row, command: readonly string[], limit: number): Result {
  let best: Result = { row, tool, outcome: "undecided", seconds: limit, megabytes: NaN };
  for (const flags of tool.settings ?? [[]]) {
    const words = [...command, ...flags];
    const run = measure(words, Math.min(limit, Math.ceil(best.seconds)));
    const verdict = run.status === null ? undefined : tool.verdict(run);
    if (verdict && run.seconds < best.seconds && !tool.retracts?.(words, verdict, limit)) {
      const { seconds, megabytes } = run;
      best = { row, tool, verdict, outcome: outcomeOf(row, verdict), seconds, megabytes };
    } else if (!best.verdict) best = { ...best, megabytes: run.megabytes };
  }
  return best.outcome === "wrong" ? { ...best, seconds: limit } : best;
}

function runAll(row: Row, limit: number): Result[] {
  return TOOLS.flatMap((tool) => {
    const command = tool.command(row, limit);
    return command ? runBest(tool, row, command, limit) : [];
  });
}

function totalsOf(results: readonly Result[]): string[] {
  const count = (wanted: Result["outcome"]): number =>
    results.filter(({ outcome }) => outcome === wanted).length;
  const total = results.reduce((sum, { seconds }) => sum + seconds, 0);
  const peak = Math.max(...results.map(({ megabytes }) => megabytes || 0));
  const decided = `${count("decided")} of ${results.length}`;
  return [decided, String(count("wrong")), total.toFixed(1), peak.toFixed(0)];
}

function printTotals(results: readonly Result[]): void {
  const lines: string[][] = [];
  for (const suite of new Set(results.map(({ row }) => row.suite))) {
    for (const tool of TOOLS) {
      const own = results.filter((result) => result.tool === tool && result.row.suite === suite);
      if (own.length > 0) lines.push([suite, tool.name, ...totalsOf(own)]);
    }
  }
  printTable(["suite", "tool", "decided", "wrong", "total s", "peak MB"], lines);
}

function printLosses(results: readonly Result[]): void {
  const losses = results
    .filter(({ tool, outcome }) => tool === OURS && outcome !== "decided")
    .map(({ row }) => {
      const winners = results
        .filter((other) => other.row === row && other.outcome === "decided")
        .map(({ tool, seconds }) => `${tool.name} in ${seconds.toFixed(1)} s`);
      return [[row.name, ...row.flags].join(" "), winners.join(", ") || "none"];
    });
  if (losses.length > 0) printTable(["what countermodel does not decide", "peers that do"], losses);
}

export function benchSuites(rows: readonly Row[], limit: number): Result[] {
  const results = rows.flatMap((row) => runAll(row, limit));
  printTotals(results);
  printLosses(results);
  return results;
}

/** NaN if it does not. */
function secondsToDecide(tool: Tool, row: Row): number {
  const run = measure(tool.command(row, MACE4_SECONDS) ?? [], MACE4_SECONDS);
  return tool.verdict(run) === row.verdict ? run.seconds : NaN;
}

/** Single files against Mace4, which gets all the time that it needs. */
export function benchAgainstMace4(rows: readonly Row[]): void {
  const mace4 = PEERS.find(({ name }) => name === "mace4");
  if (!mace4 || rows.length === 0) return;
  const lines = rows.map((row) => {
    const rounds = Array.from({ length: ROUNDS }, () => ({
      ours: secondsToDecide(OURS, row),
      theirs: secondsToDecide(mace4, row),
    }));
    const ours = median(rounds.map((round) => round.ours));
    const theirs = median(rounds.map((round) => round.theirs));
    return [row.name, ours.toFixed(2), theirs.toFixed(2), (theirs / ours).toFixed(1)];
  });
  printTable(["file", "countermodel s", "mace4 s", "ratio"], lines);
}
