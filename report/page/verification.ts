/** The page of `verify --report`. */
import { storedClaims } from "../../checker/certificates/write.js";
import type { Safe } from "../../checker/verdict.js";
import type { Encoding } from "../../logic/reachability/theory.js";
import { isOpenFamily } from "../../systems/instances.js";
import { type Diagnostic, formatDiagnostic, InputError } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { grouped, listed } from "../../text/words.js";
import { indexedTheoryText } from "../indexed-theory-text.js";
import { describeModel } from "../models.js";
import {
  type Question,
  safeVerdictsOn,
  type SystemOutcome,
  type TheoryOutcome,
} from "../outcomes.js";
import { copiesNeeded, headline, provenance, sizesKnown } from "../phrases.js";
import type { PropertyResult, Verification } from "../results.js";
import { theoryText } from "../theory-text.js";
import { diagramsOf } from "./diagrams.js";
import { badge, type Html, html, page, type Part, scrolling } from "./html.js";
import { invariantOf, unusedOf } from "./safety.js";
import { playerOf } from "./sequence.js";
import { stepper } from "./stepper.js";

const LONGEST_TEXT = 500_000;

export async function systemPage(
  { source, subject, decisions }: SystemOutcome,
  result: Verification,
  encoding?: Encoding,
): Promise<string> {
  const { system, flat, goals } = subject;
  const { unused, invariants = [] } = result;
  const dead = new Set([...(unused?.steps ?? []), ...(unused?.states ?? [])]);
  const diagrams = await diagramsOf(system, dead, !flat);

  const failures: Html[] = [];
  for (const [index, { name, trace }] of result.properties.entries()) {
    const verdict = decisions.get(goals[index])?.verdict;
    if (!trace || verdict?.verdict !== "unsafe") continue;
    const own = flat ? diagrams : await diagramsOf(verdict.system, dead);
    failures.push(failureOf(name, index, playerOf(verdict.system, trace, own)));
  }
  const sections = [
    failures,
    failures.length === 0 && system.processes.length > 0 && html`<h2>Processes</h2>${diagrams}`,
    invariants.length > 0 && html`<h2>Why it is safe</h2>${invariants.map(invariantOf)}`,
    unused && html`<h2>What never runs</h2>${unusedOf(unused)}`,
  ];
  const theory = theoryOf(subject, encoding);
  const appendices = [
    safeVerdictsOn(goals, decisions).map(countermodelOf),
    theory !== undefined && folded("The theory, in Prover9's syntax", theory),
  ];
  return whole(source, result, sections, appendices);
}

export function theoryPage(
  { source, problem, solutions }: TheoryOutcome,
  result: Verification,
): string {
  const { proof } = result.properties[0];
  const solved = solutions.at(0);
  const tables = solved?.kind === "model" && describeModel(problem, solved.model, 1, true).text;
  return whole(source, result, [
    proof && html`<h2>The proof</h2>${preformatted(proof.join("\n"))}`,
    tables !== false && html`<h2>The countermodel</h2>${preformatted(tables)}`,
  ]);
}

/** For a job that ended before there was anything to show but its input. */
export function barePage(source: Source, result: Verification): string {
  return whole(source, result, []);
}

function whole(
  source: Source,
  result: Verification,
  sections: Part,
  appendices: Part = [],
): string {
  const { system, verdict, properties, warnings } = result;
  const remark = result.reason ?? "An independent checker has accepted each verdict.";
  const body = html`<h1>${system} ${badge(verdict)}</h1>
<p class="faint">Countermodel's report on <code>${source.name}</code>. ${remark}</p>
<ul class="verdicts">${properties.map(verdictOf)}</ul>
${warnings.map(warningOf)}
${sections}<h2>The evidence in full</h2>${appendices}${folded("The input", source.text)}`;
  return page(`${system}: ${verdict}`, body, stepper);
}

function verdictOf(property: PropertyResult, index: number): Html {
  const { name, verdict, trace, countermodel, tried = [], advice = [] } = property;
  const title = trace ? html`<a href="#property${index}">${name}</a>` : name;
  const notes = [
    ...(trace ? copiesNeeded(trace) : []),
    ...(countermodel ? [`certificate: ${countermodel.size}`] : []),
    ...provenance(property),
    ...sizesKnown(property),
    ...tried,
    ...advice,
  ];
  const details = html`<div class="faint">${notes.join("; ")}</div>`;
  return html`<li><b>${title}</b> is ${badge(verdict)}${headline(property)}${details}</li>`;
}

function warningOf({ excerpt, ...warning }: Diagnostic): Html {
  const quotation = excerpt && html`<br><code>${excerpt}</code>`;
  return html`<p class="warning">${formatDiagnostic(warning)}${quotation}</p>`;
}

function failureOf(name: string, index: number, player: Part): Html {
  return html`<h2 id="property${index}">How ${name} fails</h2>
<p class="faint">Step with the left and right arrow keys, or pick a row.</p>${player}`;
}

/** A list of states is stored in a form that nobody can read, and may have millions. */
function countermodelOf(verdict: Safe): Part {
  const { countermodel } = verdict;
  const parts = countermodel.kind === "size by size" ? countermodel.parts : [verdict];
  if (parts.some((part) => part.countermodel.kind === "states")) return false;

  const startOfItem = /(?=\{"(values|name|bounds|inequalities|words|elements)")/g;
  const claims = storedClaims([verdict]).map((claim) => JSON.stringify(claim));
  const json = claims.join("\n").replace(startOfItem, "\n");
  return folded(
    `The countermodel of ${listed(verdict.properties)}, as a certificate holds it`,
    json,
  );
}

/** Undefined if the verdicts were reached with no one theory of all that was asked. */
function theoryOf({ flat, theories, goals }: Question, encoding?: Encoding): string | undefined {
  try {
    if (flat) return theoryText({ theory: flat.theory, goals }, "prover9", encoding);
    const { constants } = theories;
    const theory = isOpenFamily(constants) ? theories.indexed()?.theory : undefined;
    if (!theory) return undefined;
    const isExact = theories.obstaclesTo(goals).length === 0;
    return indexedTheoryText({ theory, goals, constants, isExact }, "prover9");
  } catch (error) {
    if (error instanceof RangeError) return "It cannot be written out: it is too large.";
    if (!(error instanceof InputError)) throw error;
    return `It cannot be written out: ${error.diagnostics[0].message}.`;
  }
}

function preformatted(text: string): Html {
  const excess = text.length - LONGEST_TEXT;
  const rest = excess > 0 && `\n... and ${grouped(excess)} more characters`;
  return scrolling(html`<pre>${text.slice(0, LONGEST_TEXT)}${rest}</pre>`);
}

function folded(title: string, text: string): Html {
  return html`<details><summary>${title}</summary>${preformatted(text)}</details>`;
}
