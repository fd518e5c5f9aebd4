/** How to run each tool on a row, and how to read its answer. A peer takes part if it is on the PATH. */
import type { Row } from "./corpus.js";
import { COUNTERMODEL, type Measurement, onPath } from "./measure.js";

export interface Tool {
  readonly name: string;
  /** Undefined if the tool cannot read the row. */
  readonly command: (row: Row, seconds: number) => readonly string[] | undefined;
  /** In the words of `expected.tsv`. Undefined if it has none. */
  readonly verdict: (run: Measurement) => string | undefined;
}

function szs({ output }: Measurement): string | undefined {
  const status = /SZS status (\w+)/.exec(output)?.[1] ?? "";
  return /^(Theorem|Unsatisfiable|ContradictoryAxioms)$/.test(status) ? "proved" : /^(Counter)?Satisfiable$/.test(status) ? "model" : undefined;
}

export const OURS: Tool = {
  name: "countermodel",
  command: ({ path, flags }, seconds) => [...COUNTERMODEL, /\.(in|p)$/.test(path) ? "solve" : "verify", path, ...flags, "--timeout", String(seconds)],
  verdict: (run) => (run.output.includes("SZS status") ? szs(run) : /: (safe|unsafe)\n$/.exec(run.output)?.[1]),
};

function peer(name: string, extension: string, args: (path: string) => readonly string[], verdict: Tool["verdict"]): Tool {
  return { name, command: ({ path }) => (path.endsWith(extension) ? [name, ...args(path)] : undefined), verdict };
}

export const PEERS: readonly Tool[] = [
  peer("prover9", ".in", (path) => ["-f", path], ({ output }) => (output.includes("THEOREM PROVED") ? "proved" : undefined)),
  peer("mace4", ".in", (path) => ["-b", "4000", "-f", path], ({ output }) => (output.includes("= MODEL =") ? "model" : undefined)),
  peer("eprover", ".p", (path) => ["--auto", "--silent", path], szs),
  peer("cvc5", ".p", (path) => ["--lang=tptp", "--finite-model-find", path], szs),
].filter(({ name }) => onPath(name));
