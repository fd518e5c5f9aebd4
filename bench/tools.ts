/**
 * How to run each tool on a row, and how to read its answer. A peer takes part if it is on the
 * PATH.
 */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Row } from "./corpus.js";
import { COUNTERMODEL, measure, type Measurement, onPath } from "./measure.js";

export interface Tool {
  readonly name: string;
  /** Undefined if the tool cannot read the row. */
  readonly command: (row: Row, seconds: number) => readonly string[] | undefined;
  /** In the words of `expected.tsv`. Undefined if it has none. */
  readonly verdict: (run: Measurement) => string | undefined;
  /** Flags to try in turn. The quickest run that gives a verdict counts. */
  readonly settings?: readonly (readonly string[])[];
  /** Whether the tool takes its verdict back when it is asked again, off the clock. */
  readonly retracts?: (command: readonly string[], verdict: string, seconds: number) => boolean;
}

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
  command: ({ path, flags }, seconds) => [
    ...COUNTERMODEL,
    /\.(in|p)$/.test(path) ? "solve" : "verify",
    path,
    ...flags,
    "--timeout",
    String(seconds),
  ],
  verdict: (run) => (run.output.includes("SZS status") ? szs(run) : systemVerdict(run)),
};

function peer(
  name: string,
  extension: string,
  args: (path: string) => readonly string[],
  verdict: Tool["verdict"],
): Tool {
  return {
    name,
    command: ({ path }) => (path.endsWith(extension) ? [name, ...args(path)] : undefined),
    verdict,
  };
}

let scratch: string | undefined;

function folderUntilExit(): string {
  const folder = mkdtempSync(join(tmpdir(), "countermodel-bench-"));
  process.on("exit", () => {
    rmSync(folder, { recursive: true });
  });
  return folder;
}

/** Our own export, which is made before the clock starts. */
function hornFile(path: string): string {
  scratch ??= folderUntilExit();
  const file = join(scratch, "system.smt2");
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
  ),
  settings: [["-brab", "2"], ["-brab", "2", "-forward-depth", "5"], []],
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
].filter(({ name }) => onPath(name));
