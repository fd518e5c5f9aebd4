/** Our results beside CMurphi's and Rumur's, model by model. */
import { readFileSync } from "node:fs";
import { packingOf } from "../logic/finite/states.js";
import { readMurphi } from "../systems/murphi/read.js";
import { sizeOf } from "../systems/types.js";
import { printTable } from "./measure.js";
import { CMURPHI, RUMUR } from "./murphi-tools.js";
import type { Result } from "./suites.js";
import { OURS } from "./tools.js";

const PEERS = [CMURPHI, RUMUR];
const NONE = "-";
const BYTES_IN_A_WORD = 4;
/** With fewer states than this, a rate says more about starting a process than about the search. */
const MANY_STATES = 10_000;

/** Ours first, and then that of each peer. */
type Heat = readonly Result[];

export function printBesideMurphi(results: readonly Result[]): void {
  const rows = new Set(results.filter(({ tool }) => PEERS.includes(tool)).map(({ row }) => row));
  const tools = [OURS, ...PEERS].filter((tool) => results.some((result) => result.tool === tool));
  const heats = Array.from(rows, (row) =>
    tools.flatMap((tool) => results.filter((result) => result.row === row && result.tool === tool)),
  );
  if (heats.length === 0) return;

  const names = tools.map(({ name }) => name);
  printTable(["model", ...names.map((name) => `${name} s`), "lead"], heats.map(timesOf));
  printLeads(heats);

  const large = heats.filter((heat) => heat.some((result) => statesOf(result) >= MANY_STATES));
  const each = `(${names.join(", ")})`;
  printTable(
    ["model", `states ${each}`, "thousand states a second", "bytes a state", "peak MB"],
    large.map(ratesOf),
  );
}

/** The quickest peer's time over ours. A tool with no verdict has taken the whole limit. */
function leadOf([ours, ...peers]: Heat): number {
  return Math.min(...peers.map(({ seconds }) => seconds)) / ours.seconds;
}

function isDecided({ outcome }: Result): boolean {
  return outcome === "decided";
}

function timesOf(heat: Heat): string[] {
  const times = heat.map((result) => {
    if (result.outcome === "wrong") return "differs";
    return isDecided(result) ? result.seconds.toFixed(2) : NONE;
  });
  const [ours, ...peers] = heat;
  const bound = peers.some(isDecided) ? "" : "over ";
  return [ours.row.name, ...times, isDecided(ours) ? bound + leadOf(heat).toFixed(1) : NONE];
}

function printLeads(heats: readonly Heat[]): void {
  const line = (label: string, some: readonly Heat[]): string[] => {
    const ahead = some.filter((heat) => isDecided(heat[0]) && leadOf(heat) > 1);
    return [label, String(some.length), String(ahead.length)];
  };
  const byAPeer = heats.filter((heat) => heat.slice(1).some(isDecided));
  const byEachPeer = heats.filter((heat) => heat.slice(1).every(isDecided));
  printTable(
    ["models", "count", "countermodel is ahead of each peer"],
    [
      line("all", heats),
      line("that a peer decides", byAPeer),
      line("that each peer decides", byEachPeer),
    ],
  );
}

/** NaN unless the tool went through all the states. */
function statesOf({ tool, verdict, output = "" }: Result): number {
  if (verdict !== "safe") return NaN;
  const pattern = tool === OURS ? /invariant of ([\d,]+) state/ : /(\d+) states, \d+ rules fired/;
  return Number(pattern.exec(output)?.[1].replaceAll(",", ""));
}

/** Of the packed state alone, without its share of a table. */
function bytesOf({ tool, row, output = "" }: Result): number {
  if (tool !== OURS) return Number(/rounded up to (\d+) bytes/.exec(output)?.[1]);
  const { system } = readMurphi({ name: row.path, text: readFileSync(row.path, "latin1") });
  const cells = system.variables.map(({ type }) => ({ size: sizeOf(type) }));
  return BYTES_IN_A_WORD * packingOf(cells).width;
}

/** A peer's rate leaves out its compiling. Ours is of the whole process, the checker included. */
function ratesOf(heat: Heat): string[] {
  const column = (figure: (result: Result) => number): string =>
    heat.map((result) => (figure(result) >= 0 ? figure(result).toFixed(0) : NONE)).join(", ");
  return [
    heat[0].row.name,
    column(statesOf),
    column((result) => statesOf(result) / (result.seconds - result.buildSeconds) / 1000),
    column(bytesOf),
    column((result) => (isDecided(result) ? result.megabytes : NaN)),
  ];
}
