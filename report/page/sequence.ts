/** A trace's sequence chart, state and diagrams, with the means to step through them. */
import type { System } from "../../systems/system.js";
import { printable } from "../../text/words.js";
import type { Trace, Valuation } from "../results.js";
import { showContent, statesOf, titleOf } from "../trace/story.js";
import { chartOf } from "./chart.js";
import { type Html, html } from "./html.js";
import { markings } from "./markings.js";
import { player, tooLong } from "./player.js";
import { programPlayerOf } from "./program-player.js";
import type { Frame } from "./stepper.js";

/** With more variables than this, those that stay 0 are left out. */
const MOST_SHOWN = 16;

export function playerOf(system: System, trace: Trace, diagrams: Html): Html {
  if (trace.variables) return programPlayerOf(trace);

  const states = statesOf(trace);
  const names = shownNames(states, trace.sizes !== undefined);
  const excuse = tooLong(trace, names.length);
  if (excuse) return excuse;

  const marks = markings(system, trace);
  const frames = states.map((state, moment): Frame => ({
    caption: printable(captionOf(trace, moment)),
    values: names.map((name) => printable(showContent(state[name]))),
    ...marks[moment],
  }));
  const [{ values }] = frames;
  const rows = names.map(
    (name, at) => html`<tr><th scope="row">${name}</th><td>${values[at]}</td></tr>`,
  );
  const chart = html`<div class="scroll sequence" tabindex="0">${chartOf(trace, states)}</div>`;
  const table = html`<div class="scroll state" tabindex="0"><table class="values"><tbody>${rows}</tbody></table></div>`;
  // A family that has no diagrams needs the room for its lanes.
  const isBare = trace.sizes !== undefined && system.processes.length === 0;
  const stage = isBare
    ? html`<div class="stage bare"><div>${chart}</div><div>${table}</div></div>`
    : html`<div class="stage"><div>${chart}\n${table}</div>\n<div>${diagrams}</div></div>`;
  return player(frames, stage);
}

/** Channels come first. In a wide state of a family, so does all else that ever changes. */
function shownNames(states: readonly Valuation[], isOfFamily: boolean): string[] {
  const all = Object.keys(states[0]);
  const isUsed = (name: string): boolean => states.some((state) => state[name] !== 0);
  const shown = all.length <= MOST_SHOWN ? all : all.filter(isUsed);
  const isChannel = (name: string): boolean => typeof states[0][name] === "object";
  const changes = (name: string): boolean =>
    states.some((state) => state[name] !== states[0][name]);
  const isFirst = (name: string): boolean =>
    isChannel(name) || (isOfFamily && all.length > MOST_SHOWN && changes(name));
  return [...shown.filter(isFirst), ...shown.filter((name) => !isFirst(name))];
}

function captionOf({ steps, fault, stuck, violated }: Trace, moment: number): string {
  const title =
    moment === 0
      ? "At the start"
      : `Step ${moment} of ${steps.length}: ${titleOf(steps[moment - 1])}`;
  if (moment < steps.length) return title;
  if (fault) return `${title}, which goes out of range: ${fault}`;
  if (violated) return `${title}, and this is ${violated}`;
  return stuck ? `${title}, and now it is stuck` : `${title}, and the property is violated`;
}
