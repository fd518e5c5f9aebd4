/**
 * How to run each tool on a row, and how to read its answer. A peer takes part if it is on the
 * PATH.
 */
import { writeFileSync } from "node:fs";
import { COUNTERMODEL, measure, type Measurement, onPath } from "./measure.js";
import { CMURPHI, RUMUR } from "./murphi-tools.js";
import { scratchFile } from "./scratch.js";
import type { Tool } from "./tool.js";

function szs({ output }: Measurement): string | undefined {
  const status = /SZS status (\w+)/.exec(output)?.[1] ?? "";
  if (/^(Theorem|Unsatisfiable|ContradictoryAxioms)$/.test(status)) return "proved";
  return /^(Counter)?Satisfiable$/.test(status) ? "model" : undefined;
}

/** Horn clauses are satisfiable when there is an invariant. */
function hornVerdict({ output }: Measurement): string | undefined {
  if (output.startsWith("unsat")) return "unsafe";
  return output.startsWith("sat") ? "safe" : undefined;
}

function systemVerdict({ status, output }: Measurement): string | undefined {
  if (status === 0 && output.includes(": safe")) return "safe";
  return status === 1 && output.includes(": unsafe") ? "unsafe" : undefined;
}

export const OURS: Tool = {
  name: "countermodel",
  attempts: ({ path, flags }, seconds) => {
    const job = /\.(in|p)$/.test(path) ? "solve" : "verify";
    return [{ command: [...COUNTERMODEL, job, path, ...flags, "--timeout", String(seconds)] }];
  },
  verdict: (run) => (run.output.includes("SZS status") ? szs(run) : systemVerdict(run)),
};

function peer(
  name: string,
  extension: string,
  args: (path: string) => readonly string[],
  verdict: Tool["verdict"],
  settings: readonly (readonly string[])[] = [[]],
): Tool {
  const attempts: Tool["attempts"] = ({ path }) => {
    if (!path.endsWith(extension)) return [];
    return settings.map((flags) => ({ command: [name, ...args(path), ...flags] }));
  };
  return { name, attempts, verdict };
}

/** Our own export, which is made before the clock starts. */
function hornFile(path: string): string {
  const file = scratchFile("system.smt2");
  writeFileSync(file, measure([...COUNTERMODEL, "export", path, "--format", "smtlib"]).output);
  return file;
}

/** With `-quiet` it is fastest, but calls a system unsafe without replaying the trace. */
export const CUBICLE: Tool = {
  ...peer(
    "cubicle",
    ".cub",
    (path) => ["-nocolor", "-quiet", path],
    ({ output }) => /\b(?:UN)?SAFE\b/.exec(output)?.[0].toLowerCase(),
    [["-brab", "2"], ["-brab", "2", "-forward-depth", "5"], []],
  ),
  retracts: (command, verdict, seconds) => {
    const replaying = command.filter((word) => word !== "-quiet");
    return (
      verdict === "unsafe" && measure(replaying, 2 * seconds).output.includes("Spurious trace")
    );
  },
};

export const PEERS: readonly Tool[] = [
  peer(
    "prover9",
    ".in",
    (path) => ["-f", path],
    ({ output }) => (output.includes("THEOREM PROVED") ? "proved" : undefined),
  ),
  peer(
    "mace4",
    ".in",
    (path) => ["-b", "4000", "-f", path],
    ({ output }) => (output.includes("= MODEL =") ? "model" : undefined),
  ),
  peer("eprover", ".p", (path) => ["--auto", "--silent", path], szs),
  peer("cvc5", ".p", (path) => ["--lang=tptp", "--finite-model-find", path], szs),
  peer(
    "mist",
    ".spec",
    (path) => ["--backward", path],
    ({ output }) => /concludes (safe|unsafe)/.exec(output)?.[1],
  ),
  peer("z3", ".spec", (path) => [hornFile(path)], hornVerdict),
  CUBICLE,
  CMURPHI,
  RUMUR,
].filter(({ name, program = name }) => onPath(program));
