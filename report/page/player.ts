/** The controls that step through a trace, around whatever shows it. */
import { grouped } from "../../text/words.js";
import type { Trace } from "../results.js";
import { type Html, html } from "./html.js";
import type { Frame } from "./stepper.js";

const MOST_VALUES = 2_000_000;

const BUTTONS = [
  { move: -Infinity, name: "First step", text: "«" },
  { move: -1, name: "Previous step", text: "‹ Back" },
  { move: 1, name: "Next step", text: "Next ›" },
  { move: Infinity, name: "Last step", text: "»" },
];

export function player(frames: readonly Frame[], stage: Html): Html {
  const buttons = BUTTONS.map(
    ({ move, name, text }) =>
      html`<button type="button" data-move="${move}" aria-label="${name}">${text}</button>`,
  );
  return html`<div class="player" data-frames="${JSON.stringify(frames)}">
<div class="controls">${buttons}<output aria-live="polite">${frames[0].caption}</output></div>
${stage}</div>`;
}

/** What stands in for a trace whose states, of so many values each, would swamp the page. */
export function tooLong({ steps }: Trace, values: number): Html | undefined {
  if (values * (steps.length + 1) <= MOST_VALUES) return undefined;
  const count = grouped(steps.length);
  return html`<p>Its ${count} steps are too many for a page. <code>--trace</code> writes them all.</p>`;
}
