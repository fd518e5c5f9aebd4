/** A program's trace on a page: its rules with their changes, beside the state by variable. */
import { printable } from "../../text/words.js";
import type { ModelError, Trace } from "../results.js";
import {
  callsOf,
  changesBy,
  remarkOnEnd,
  startTitle,
  variablesOf,
} from "../trace/program-story.js";
import { entriesOf, type Part, showShaped } from "../trace/shapes.js";
import { statesOf, titleOf } from "../trace/story.js";
import { type Html, html } from "./html.js";
import { player, tooLong } from "./player.js";
import type { Frame } from "./stepper.js";

export function programPlayerOf(trace: Trace): Html {
  const variables = variablesOf(trace);
  const entries = variables.flatMap(entriesOf);
  const states = statesOf(trace);
  const remark = remarkOnEnd(trace);
  const ending = html`${remark !== undefined && html`<p>At the end, ${remark}.</p>`}\
${trace.error && errorOf(trace.error)}`;
  const excuse = tooLong(trace, entries.length);
  if (excuse) return html`${ending}${excuse}`;

  const frames = states.map((state, moment): Frame => ({
    caption: printable(captionOf(trace, moment)),
    values: entries.map(({ name, shape }) => printable(showShaped(state[name], shape))),
    marked: [],
    places: [],
  }));
  const rows = trace.steps.map((step, index) =>
    rowOf(index + 1, titleOf(step), changesBy(variables, states[index], step)),
  );
  const groups = variables.map((variable) => groupOf(trace, variable));
  const stage = html`<div class="stage program">
<ol class="scroll sequence" tabindex="0">${rowOf(0, startTitle(trace), [])}${rows}</ol>
<div class="scroll state" tabindex="0">${groups}</div></div>`;
  return html`${ending}${player(frames, stage)}`;
}

function captionOf(trace: Trace, moment: number): string {
  const { steps, error } = trace;
  const step = moment > 0 ? steps[moment - 1] : undefined;
  const title = step ? `Step ${moment} of ${steps.length}: ${titleOf(step)}` : startTitle(trace);
  if (moment < steps.length) return title;
  if (error) return `${title}, and at line ${error.line}: ${error.message}`;
  return `${title}, and ${remarkOnEnd(trace) ?? "the property is violated"}`;
}

function rowOf(moment: number, title: string, changes: readonly string[]): Html {
  const lines = changes.map((change) => html`<div>${change}</div>`);
  return html`<li class="row" data-step="${moment}"><span class="faint">${moment}</span>\
<div><b>${title}</b><div class="values">${lines}</div></div></li>`;
}

/** A variable that has parts gets a heading, which stays in view while they scroll by. */
function groupOf({ initial }: Trace, variable: Part): Html {
  const entries = entriesOf(variable);
  const rows = entries.map(
    ({ name, shape }) =>
      html`<tr><th scope="row">${name}</th><td>${showShaped(initial[name], shape)}</td></tr>`,
  );
  const heading = entries[0] !== variable && html`<h3>${variable.name}</h3>`;
  return html`<section>${heading}<table class="values"><tbody>${rows}</tbody></table></section>`;
}

function errorOf(error: ModelError): Html {
  const { file, line, column, message, excerpt } = error;
  const calls = callsOf(error).map((call) => html`<br><span class="faint">${call}</span>`);
  return html`<p class="warning error">${file}:${line}:${column}: ${message}<br>\
<code>${excerpt}</code>${calls}</p>`;
}
