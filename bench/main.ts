/**
 * `npm run bench -- [CORPUS [PREFIX...]] [--timeout SECONDS] [--plot FILE.svg]`. Without a corpus,
 * it takes the bundled systems, `batch`, and the paper's theories.
 */
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { cactusPlot, type Series } from "../report/page/cactus.js";
import { benchBatch } from "./batch.js";
import { benchBundled } from "./bundled.js";
import { readCorpus } from "./corpus.js";
import { printBesideCubicle } from "./cubicle.js";
import { printBesideMurphi } from "./murphi.js";
import { benchAgainstMace4, benchSuites, type Result } from "./suites.js";

const PAPER_THEORIES = ["futurebus-printed.in", "abp-repaired.in", "abp-printed.in"];

/** npm runs a script in the package's folder, wherever the user was. */
function asTyped(path: string): string {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

function seriesOf(results: readonly Result[]): Series[] {
  const tools = new Set(results.map(({ tool }) => tool));
  const decided = results.filter(({ outcome }) => outcome === "decided");
  return Array.from(tools, (tool) => ({
    name: tool.name,
    seconds: decided.filter((result) => result.tool === tool).map(({ seconds }) => seconds),
  }));
}

function benchCorpus(
  folder: string,
  prefixes: readonly string[],
  limit: number,
  plot?: string,
): void {
  const isWanted = (path: string): boolean =>
    prefixes.length === 0 || prefixes.some((prefix) => path.startsWith(join(folder, prefix)));
  const rows = readCorpus(folder).filter(({ path }) => isWanted(path));
  const results = benchSuites(rows, limit);
  printBesideCubicle(results);
  printBesideMurphi(results);
  if (plot) writeFileSync(asTyped(plot), cactusPlot(seriesOf(results), rows.length).text);
}

function benchOwnFiles(): void {
  benchBatch(benchBundled());
  const rows = PAPER_THEORIES.map((name) => ({
    suite: "examples",
    name,
    path: join("examples", name),
    flags: [],
    verdict: "model",
  }));
  benchAgainstMace4(rows);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { timeout: { type: "string", default: "10" }, plot: { type: "string" } },
});
const [corpus, ...prefixes] = positionals;
if (corpus) benchCorpus(asTyped(corpus), prefixes, Number(values.timeout), values.plot);
else benchOwnFiles();
