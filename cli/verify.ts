/** `verify` and `solve`: the commands that search. */
import { Budget } from "../race/budget.js";
import { sourceFor } from "../race/input.js";
import { type Run, runSolve, runVerify } from "../report/run.js";
import { formatVerification } from "../report/terminal.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Flags } from "./flags.js";
import { paint, printDiagnostics, printJson, requireWritable, writeWhole } from "./output.js";
import { ProgressLine } from "./progress.js";
import { STATUS } from "./status.js";

export async function verifyCommand(system: string, flags: Flags): Promise<number> {
  const { verdict } = await search(system, flags, runVerify, (verification) => formatVerification(verification, paint));
  return STATUS[verdict];
}

export async function solveCommand(theory: string, flags: Flags): Promise<number> {
  const { engine, complete, models } = await search(theory, flags, runSolve, async (solution) => (await import("../report/solution.js")).formatSolution(solution));
  const hasAll = complete !== false || models?.length === flags.models;
  return engine && hasAll ? STATUS.safe : STATUS.unknown;
}

type Runner<Result> = (...args: Parameters<typeof runVerify>) => Promise<Run<Result>>;

async function search<Result extends { warnings: readonly Diagnostic[] }>(input: string, flags: Flags, run: Runner<Result>, format: (result: Result) => string | Promise<string>): Promise<Result> {
  const budget = new Budget(flags.timeout, flags.memory, 0);
  const source = sourceFor(input);
  if (flags.certificate !== undefined) requireWritable(flags.certificate, input);
  const progress = new ProgressLine();
  const { result, certificate } = await run(source, budget, { ...flags, onProgress: progress.show }).finally(() => { progress.clear(); });
  if (flags.json) printJson(result);
  else process.stdout.write(await format(result));
  printDiagnostics(result.warnings);
  if (flags.certificate !== undefined) {
    const made = certificate();
    if (made) writeWhole(flags.certificate, `${JSON.stringify(made)}\n`);
    else printDiagnostics([{ severity: "warning", file: flags.certificate, message: "not written, since there is no verdict to certify" }]);
  }
  return result;
}
