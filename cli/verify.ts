import { Budget } from "../race/budget.js";
import { sourceFor } from "../race/input.js";
import { verifySource } from "../race/verify.js";
import { certificateOf } from "../report/certificate.js";
import { formatVerification } from "../report/terminal.js";
import { verificationOf } from "../report/verification.js";
import type { Flags } from "./flags.js";
import { paint, printDiagnostics, printJson, requireWritable, writeWhole } from "./output.js";
import { ProgressLine } from "./progress.js";
import { STATUS } from "./status.js";

export async function verifyCommand(system: string, flags: Flags): Promise<number> {
  const budget = new Budget(flags.timeout, flags.memory, 0);
  const source = sourceFor(system);
  if (flags.certificate !== undefined) requireWritable(flags.certificate, system);
  const progress = new ProgressLine();
  const outcome = await verifySource(source, budget, { ...flags, onProgress: progress.show }).finally(() => { progress.clear(); });
  const verification = verificationOf(outcome);
  if (flags.json) printJson(verification);
  else process.stdout.write(formatVerification(verification, paint));
  printDiagnostics(verification.warnings);
  if (flags.certificate !== undefined) {
    const certificate = certificateOf(outcome, flags);
    if (certificate) writeWhole(flags.certificate, `${JSON.stringify(certificate)}\n`);
    else printDiagnostics([{ severity: "warning", file: flags.certificate, message: "not written, since there is no verdict to certify" }]);
  }
  return STATUS[verification.verdict];
}
