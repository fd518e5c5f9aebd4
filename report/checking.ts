/** Checks a stored certificate against a system that has been read and translated afresh. */
import { checkClaim, type Verdict } from "../checker/verdict.js";
import { type Budget, OutOfTime } from "../race/budget.js";
import { type ReadOptions, type Subject, subjectOf } from "../race/subject.js";
import type { Source } from "../text/source.js";
import { readCertificate, type StoredCertificate } from "./certificate-reader.js";
import { type Checking, overall, type PropertyResult, rounded } from "./results.js";
import { describeVerdict } from "./verdicts.js";
import { warningsOf } from "./verification.js";

export function checkSource(source: Source, data: unknown, budget: Budget, options: ReadOptions, file?: string): Checking {
  const refuse = (system: string, reason: string, unfinished?: true): Checking => (
    { version: 1, system, accepted: false, unfinished, verdict: "unknown", reason, properties: [], warnings: [], seconds: rounded(budget.elapsedSeconds()) }
  );
  try {
    return budget.within(() => {
      const subject = subjectOf(source, options);
      const { system, theory, goals } = subject;
      const stored = readCertificate(data, file);
      if (typeof stored === "string") return refuse(system.name, stored);

      const verdicts = new Map<string, Verdict>();
      for (const claim of stored.claims) {
        const verdict = checkClaim(system, theory, claim);
        if ("reason" in verdict) return refuse(system.name, verdict.reason + differences(subject, stored, options), verdict.verdict === "undecided" || undefined);
        for (const name of verdict.verdict === "safe" ? verdict.properties : [verdict.property]) verdicts.set(name, verdict);
      }
      const seconds = rounded(budget.elapsedSeconds());
      const asked = [options.property ?? []].flat();
      const missing = asked.find((name) => !verdicts.has(name));
      if (missing) return refuse(system.name, `it says nothing of ${missing}`);
      const properties = theory.goals.flatMap(({ name }, goal): PropertyResult[] => {
        const verdict = verdicts.get(name);
        if (!goals.includes(goal) && (!verdict || asked.length > 0)) return [];
        return [verdict ? { name, ...describeVerdict(system, verdict), seconds } : { name, verdict: "unknown", seconds, reason: "the certificate says nothing of it" }];
      });
      return { version: 1, system: system.name, accepted: true, verdict: overall(properties), properties, warnings: warningsOf(subject, properties), seconds };
    });
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return refuse(source.name, `the check was not done in ${budget.seconds} s`, true);
  }
}

/** The flags in a certificate are never applied, since they could turn the system into a safe one. They only explain a rejection. */
function differences({ system }: Subject, { system: made }: StoredCertificate, { set = {}, lossy = false }: ReadOptions): string {
  const flags = (settings: object, isLossy: boolean): string => [...Object.entries(settings).map(([name, value]) => `--set ${name}=${String(value)}`).sort(), ...(isLossy ? ["--lossy"] : [])].join(" ");
  if (made.name !== system.name) return `; it was made for the system ${made.name}`;
  return flags(made.set, made.lossy) === flags(set, lossy) ? "" : `; it was made with ${flags(made.set, made.lossy) || "no flags"}`;
}
