/** Every tool on every row that it can read, one run at a time. */
import type { Row } from "./corpus.js";
import { measure, median, printTable } from "./measure.js";
import type { Attempt, Tool } from "./tool.js";
import { OURS, PEERS } from "./tools.js";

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
  /** The part of them that went to compiling. */
  readonly buildSeconds: number;
  readonly megabytes: number;
  readonly output?: string;
}

function outcomeOf(row: Row, verdict: string): Result["outcome"] {
  return verdict === row.verdict || row.verdict === "open" ? "decided" : "wrong";
}

/** In seconds. Infinity if a command fails, or the limit is passed. */
function build({ builds = [] }: Attempt, limit: number): number {
  let spent = 0;
  for (const command of builds) {
    // A compiler has processes of its own, and this ends them all.
    const limited = ["timeout", "-s", "KILL", String(limit - spent), ...command];
    const { status, seconds } = measure(limited, 2 * limit);
    spent += seconds;
    if (status !== 0 || spent >= limit) return Infinity;
  }
  return spent;
}

/** The quickest of the tool's attempts that gives a verdict. */
function runBest(tool: Tool, row: Row, attempts: readonly Attempt[], limit: number): Result {
  const undecided = { outcome: "undecided", seconds: limit, buildSeconds: 0 } as const;
  let best: Result = { row, tool, ...undecided, megabytes: NaN };
  for (const attempt of attempts) {
    const allowed = Math.min(limit, Math.ceil(best.seconds));
    const buildSeconds = build(attempt, allowed);
    if (buildSeconds === Infinity) continue;

    const run = measure(attempt.command, allowed - buildSeconds);
    const { megabytes, output } = run;
    const seconds = buildSeconds + run.seconds;
    const verdict = run.status === null ? undefined : tool.verdict(run);
    if (verdict && seconds < best.seconds && !tool.retracts?.(attempt.command, verdict, limit)) {
      const outcome = outcomeOf(row, verdict);
      best = { row, tool, verdict, outcome, seconds, buildSeconds, megabytes, output };
    } else if (!best.verdict) best = { ...best, megabytes };
  }
  return best.outcome === "wrong" ? { ...best, seconds: limit } : best;
}

function runAll(row: Row, limit: number): Result[] {
  return TOOLS.flatMap((tool) => {
    const attempts = tool.attempts(row, limit);
    return attempts.length > 0 ? runBest(tool, row, attempts, limit) : [];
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
  const [{ command }] = tool.attempts(row, MACE4_SECONDS);
  const run = measure(command, MACE4_SECONDS);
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
