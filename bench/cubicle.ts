/** Our results beside Cubicle's, file by file. */
import { printTable } from "./measure.js";
import type { Result } from "./suites.js";
import { CUBICLE, OURS } from "./tools.js";

/** Below this, a time says more about starting a process than about the search. */
const SLOW_SECONDS = 1;

interface Pair {
  readonly ours: Result;
  readonly theirs: Result;
}

export function printBesideCubicle(results: readonly Result[]): void {
  const pairs = results.flatMap((theirs) => {
    const ours = results.find(({ tool, row }) => tool === OURS && row === theirs.row);
    return ours && theirs.tool === CUBICLE ? { ours, theirs } : [];
  });
  if (pairs.length === 0) return;

  const both = pairs.filter(({ ours, theirs }) => ours.verdict && theirs.verdict);
  const disputed = both.filter(({ ours, theirs }) => ours.verdict !== theirs.verdict);
  const alone = (side: keyof Pair): number =>
    pairs.filter((pair) => pair[side].verdict).length - both.length;
  const counts = [pairs.length, both.length, alone("ours"), alone("theirs"), disputed.length];
  printTable(
    ["files", "both decide", "only countermodel", "only cubicle", "disagreements"],
    [counts.map(String)],
  );
  if (disputed.length > 0) printDisagreements(disputed);
  printRatios(both.filter(isSlowAndAgreed));
}

function isSlowAndAgreed({ ours, theirs }: Pair): boolean {
  const isAgreed = ours.verdict === theirs.verdict && ours.outcome === "decided";
  return isAgreed && theirs.seconds > SLOW_SECONDS;
}

function printDisagreements(pairs: readonly Pair[]): void {
  printTable(
    ["disagreement", "countermodel", "cubicle"],
    pairs.map(({ ours, theirs }) => [ours.row.name, ours.verdict ?? "", theirs.verdict ?? ""]),
  );
}

function printRatios(pairs: readonly Pair[]): void {
  if (pairs.length === 0) return;
  const ratios = pairs.map(({ ours, theirs }) => theirs.seconds / ours.seconds);
  const lines = pairs.map(({ ours, theirs }, index) => [
    ours.row.name,
    ours.seconds.toFixed(2),
    theirs.seconds.toFixed(2),
    ratios[index].toFixed(1),
  ]);
  const meanLog = ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length;
  printTable(
    ["file", "countermodel s", "cubicle s", "ratio"],
    [
      ...lines,
      ["geometric mean", "", "", Math.exp(meanLog).toFixed(1)],
      ["least", "", "", Math.min(...ratios).toFixed(1)],
    ],
  );
}
