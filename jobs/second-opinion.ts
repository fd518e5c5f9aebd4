/**
 * SMT-LIB for a system, or for its certificate. The certificate is not checked here: that is for
 * the solver, which would otherwise learn nothing.
 */
import { readCertificate } from "../checker/certificates/read.js";
import { malformation } from "../checker/invariant.js";
import { modelOf } from "../checker/tables.js";
import type { SafeClaim } from "../checker/verdict.js";
import type { Countermodel, IndexedCountermodel } from "../logic/answers.js";
import { clausesOf } from "../logic/encoding/clauses.js";
import { isCompact } from "../logic/reachability/theory.js";
import { mixesSorts } from "../logic/reachability/width.js";
import { type InputError, refusal } from "../text/diagnostic.js";
import { listed, printable } from "../text/words.js";
import { hornClauses } from "../translators/smtlib/horn.js";
import {
  counterModelObligations,
  invariantObligations,
  tableObligations,
} from "../translators/smtlib/obligations.js";
import { listedOut } from "./listed-out.js";
import { regularObligationsOf } from "./regular-obligations.js";
import type { Subject } from "./subject.js";

type Claim = SafeClaim<Countermodel | (IndexedCountermodel & { kind: "regular" })>;

export function smtlibOf(subject: Subject, certificate: unknown): string {
  const { system, theory, goals } = subject;
  const asked = goals.map((goal) => theory.goals[goal].name);
  if (certificate === undefined) return hornClauses(system, asked);

  const claims = safeClaimsIn(certificate, asked);
  const about = listed(claims.flatMap(({ properties }) => properties));
  const title = `Proof obligations for ${about} in the system ${system.name}`;
  return [
    printable(`; ${title}, written by Countermodel.`),
    "; The certificate is right if and only if every answer is 'unsat'.",
    "(set-logic ALL)",
    ...claims.flatMap((claim) => ["(push 1)", ...obligationsOf(subject, claim), "(pop 1)"]),
    "",
  ].join("\n");
}

/** Each is cut down to the properties that were asked for. */
function safeClaimsIn(certificate: unknown, asked: readonly string[]): Claim[] {
  const stored = readCertificate(certificate);
  if (typeof stored === "string") throw refusal(`the certificate cannot be read: ${stored}`);

  const claims: Claim[] = [];
  for (const claim of stored.claims) {
    if (claim.verdict !== "safe") continue;
    const { countermodel } = claim;
    if (countermodel.kind === "cubes" || countermodel.kind === "orbits" || claim.sizes) continue;
    const properties = claim.properties.filter((name) => asked.includes(name));
    if (properties.length > 0) claims.push({ verdict: "safe", properties, countermodel });
  }
  if (claims.length > 0) return claims;
  const silence = `the certificate does not say that ${listed(asked, "or")} is safe`;
  throw refusal(`${silence}, so it has no proof obligations`);
}

function obligationsOf(subject: Subject, claim: Claim): string[] {
  const { system, theory } = subject;
  const { properties, countermodel } = claim;
  if (countermodel.kind === "regular") {
    return regularObligationsOf(system, properties, countermodel.invariant);
  }
  if (countermodel.kind === "invariant") {
    const reason = malformation(theory, countermodel.invariant);
    if (reason) throw unfit(reason);
    return invariantObligations(system, theory, properties, countermodel.invariant);
  }

  const goals = [...theory.goals.keys()].filter((at) => properties.includes(theory.goals[at].name));
  // The finder takes no compact theory, so a model is of the listed one.
  const isPlain = !mixesSorts(theory) && !goals.some((goal) => isCompact(theory.goals[goal]));
  const modelled = isPlain ? theory : listedOut({ ...subject, goals }).theory;
  const clauses = clausesOf(modelled, countermodel.encoding);
  const model = modelOf(clauses.signature, countermodel.model);
  if (typeof model === "string") throw unfit(model);
  if (system.channels.length === 0) {
    return counterModelObligations(system, clauses, properties, model);
  }
  return tableObligations(clauses, goals, model);
}

function unfit(reason: string): InputError {
  return refusal(`the certificate is not for this system: ${reason}`);
}
