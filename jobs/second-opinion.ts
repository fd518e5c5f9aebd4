/**
 * SMT-LIB for a system, or for its certificate. The certificate is not checked here: that is for
 * the solver, which would otherwise learn nothing.
 */
import { readCertificate, type StoredSafe } from "../checker/certificates/read.js";
import { misfit } from "../checker/indexed/cubes/shape.js";
import { malformation } from "../checker/invariant.js";
import { modelOf } from "../checker/tables.js";
import { goalsNamed, propertiesOf, type SafeClaim } from "../checker/verdict.js";
import type { IndexedCountermodel } from "../logic/answers.js";
import { clausesOf } from "../logic/encoding/clauses.js";
import { placedIn } from "../logic/indexed/names.js";
import { isCompact } from "../logic/reachability/theory.js";
import { mixesSorts } from "../logic/reachability/width.js";
import { showSizes, valuesOf } from "../systems/instances.js";
import { writtenOut } from "../systems/program/lift/written-out.js";
import { IN_RANGE, type System } from "../systems/system.js";
import { type InputError, refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { listed, printable } from "../text/words.js";
import { hornClauses } from "../translators/smtlib/horn.js";
import { cubeObligations } from "../translators/smtlib/indexed/obligations.js";
import {
  counterModelObligations,
  invariantObligations,
  stateObligations,
  tableObligations,
} from "../translators/smtlib/obligations.js";
import type { Translation } from "../translators/translate.js";
import { expandedOrbits } from "./expanded-orbits.js";
import { expandedStates } from "./expanded-states.js";
import { listedOut } from "./listed-out.js";
import type { ReadOptions } from "./options.js";
import { regularObligationsOf } from "./regular-obligations.js";
import { goalNames, goalsAsked, readSystem, subjectOf, systemAsked } from "./subject.js";
import { Theories } from "./theories.js";

export function smtlibOf(source: Source, options: ReadOptions, certificate: unknown): string {
  if (certificate === undefined) return systemText(source, options);

  const reading = readSystem(source, options);
  const system = systemAsked(source, reading, options);
  const theories = new Theories(source, { ...reading, system }, "properties");
  const claims = safeClaimsIn(certificate, system, options);
  const about = listed([...new Set(claims.flatMap(({ properties }) => properties))]);
  const title = `Proof obligations for ${about} in the system ${system.name}`;
  // A queue's content and a count are stated only in part, so a "sat" may be unfounded.
  const isQuantified = claims.some(({ countermodel }) => countermodel.kind === "cubes");
  return [
    printable(`; ${title}, written by Countermodel.`),
    `; The certificate is right if${isQuantified ? "" : " and only if"} every answer is 'unsat'.`,
    "(set-logic ALL)",
    ...claims.flatMap((claim) => [
      "(push 1)",
      ...obligationsOf(system, theories, claim),
      "(pop 1)",
    ]),
    "",
  ].join("\n");
}

function systemText(source: Source, options: ReadOptions): string {
  const { system, theory, goals } = subjectOf(source, options);
  const open = system.family?.constants.find(({ least, most }) => least < most);
  if (open) {
    const remedy = `give one, as in --set ${open.name}=${open.least}, or give a --certificate`;
    throw refusal(
      `Horn clauses in SMT-LIB are for one value of ${open.name}; ${remedy}`,
      source.name,
    );
  }
  const asked = goals.map((goal) => theory.goals[goal].name);
  return hornClauses(system, asked);
}

/** Each is cut down to the properties that were asked for. */
function safeClaimsIn(certificate: unknown, system: System, options: ReadOptions): StoredSafe[] {
  const stored = readCertificate(certificate);
  if (typeof stored === "string") throw refusal(`the certificate cannot be read: ${stored}`);

  const names = goalNames(system);
  const speaksOfRange = stored.claims.flatMap(propertiesOf).includes(IN_RANGE);
  const asked = goalsAsked(system, speaksOfRange, options).map((goal) => names[goal]);
  const claims: StoredSafe[] = [];
  for (const claim of stored.claims) {
    if (claim.verdict !== "safe") continue;
    const properties = claim.properties.filter((name) => asked.includes(name));
    if (properties.length > 0) claims.push({ ...claim, properties });
  }
  if (claims.length > 0) return claims;
  const silence = `the certificate does not say that ${listed(asked, "or")} is safe`;
  throw refusal(`${silence}, so it has no proof obligations`);
}

function obligationsOf(system: System, theories: Theories, claim: StoredSafe): string[] {
  const { properties, countermodel, sizes = {} } = claim;
  if (countermodel.kind === "cubes") {
    return quantifiedObligations(theories, properties, countermodel);
  }
  if (system.program && (countermodel.kind === "regular" || countermodel.kind === "orbits")) {
    throw refusal(
      "this kind of certificate is not written as SMT-LIB for a Murphi model; 'check' confirms it",
    );
  }
  if (countermodel.kind === "regular") {
    const obligations = regularObligationsOf(system, theories, properties, countermodel.invariant);
    if (typeof obligations === "string") throw unfit(obligations);
    return obligations;
  }

  const values = valuesOf(theories.constants, sizes);
  if (typeof values === "string") throw unfit(values);
  const heading = claim.sizes ? [printable(`; For ${showSizes(sizes)}.`)] : [];
  if (countermodel.kind === "orbits" || countermodel.kind === "states") {
    const states =
      countermodel.kind === "orbits"
        ? expandedOrbits(theories, values, countermodel)
        : expandedStates(theories, values, countermodel);
    if (typeof states === "string") throw unfit(states);
    return [
      ...heading,
      ...stateObligations(writtenOut(theories.instance(values)), properties, states),
    ];
  }
  const flat = { verdict: "safe", properties, countermodel } as const;
  return [...heading, ...flatObligations(theories.flat(values), flat)];
}

function quantifiedObligations(
  theories: Theories,
  properties: readonly string[],
  stored: IndexedCountermodel & { readonly kind: "cubes" },
): string[] {
  const theory = theories.indexed()?.theory;
  if (!theory) throw unfit("the system cannot be translated for all its sizes at once");
  const goals = goalsNamed(theory.goals, properties);
  if (typeof goals === "string") throw unfit(goals);
  const placed = placedIn(theory, stored);
  if (typeof placed === "string") throw unfit(placed);
  const reason = misfit(placed.theory, placed.cubes);
  if (reason) throw unfit(reason);
  return cubeObligations(placed.theory, goals, placed.cubes);
}

function flatObligations(subject: Translation, claim: SafeClaim): string[] {
  const { system, theory } = subject;
  const { properties, countermodel } = claim;
  if (countermodel.kind === "invariant") {
    const reason = malformation(theory, countermodel.invariant);
    if (reason) throw unfit(reason);
    return invariantObligations(system, theory, properties, countermodel.invariant);
  }

  const goals = [...theory.goals.keys()].filter((at) => properties.includes(theory.goals[at].name));
  // The finder takes no compact theory, so a model is of the listed one.
  const isPlain = !mixesSorts(theory) && !goals.some((goal) => isCompact(theory.goals[goal]));
  const modelled = isPlain ? theory : listedOut({ ...subject, goals, warnings: [] }).theory;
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
