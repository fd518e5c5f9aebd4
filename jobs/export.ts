/** `export`: a system's theory, or a theory in another syntax, for other provers. */
import type { Files } from "../host/host.js";
import { isSyntax, problemText, type Syntax, theoryText } from "../report/theory-text.js";
import { isOpenFamily } from "../systems/instances.js";
import { refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { blameOf } from "./blame.js";
import { familyText } from "./export-family.js";
import { isTheory } from "./formats.js";
import { listedOut } from "./listed-out.js";
import { naming } from "./naming.js";
import type { EncodingOptions, ReadOptions } from "./options.js";
import { problemOf } from "./problem.js";
import { smtlibOf } from "./second-opinion.js";
import { readSystem, subjectIn } from "./subject.js";

export interface ExportOptions extends ReadOptions, EncodingOptions {
  /** The default is "prover9". */
  readonly format?: "prover9" | "tptp" | "smtlib";
  /**
   * With "smtlib": a certificate, as parsed JSON, whose proof obligations are written in place of
   * the system.
   */
  readonly certificate?: unknown;
}

export function exportSource(source: Source, options: ExportOptions, files: Files): string {
  const { format = "prover9", certificate } = options;
  const blame = blameOf(source, options, files);
  if (format === "smtlib") {
    if (isTheory(source)) {
      throw refusal("only a system can be written as SMT-LIB, and this is a theory", source.name);
    }
    return naming(source.name, () => smtlibOf(source, options, certificate), blame);
  }

  if (!isSyntax(format)) {
    throw refusal(`unknown format '${String(format)}'; the formats are prover9, tptp and smtlib`);
  }
  if (certificate !== undefined) {
    throw refusal("a certificate's proof obligations are written only with --format smtlib");
  }
  const write = (): string =>
    isTheory(source)
      ? problemText(source.name, problemOf(source, options, files), format)
      : systemText(source, options, format);
  return naming(source.name, write, blame);
}

function systemText(source: Source, options: ExportOptions, syntax: Syntax): string {
  const reading = readSystem(source, options);
  if (isOpenFamily(reading.system.family?.constants ?? [])) {
    if (options.encoding === "paper") {
      throw refusal(
        "the paper's encoding is for one size at a time; choose one with --set",
        source.name,
      );
    }
    return familyText(source, reading, options, syntax);
  }
  return theoryText(listedOut(subjectIn(source, reading, options)), syntax, options.encoding);
}
