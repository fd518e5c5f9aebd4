/** The result of `cover`, as text for a person. */
import { showSizes } from "../../systems/instances.js";
import { hanging, padded, widest, widthOf } from "../../text/layout.js";
import { plural, printable } from "../../text/words.js";
import { copiesIn } from "../phrases.js";
import type { Coverage, StepCoverage, Trace } from "../results.js";
import { titleOf } from "../trace/story.js";

const WIDTH = 80;
/** A longer name gets a line of its own. */
const WIDEST_NAME = 30;

export function formatCoverage({ system, steps, summary, reason }: Coverage): string {
  const { covered, never, unknown } = summary;
  const counts = [
    `${covered} of ${plural(steps.length, "step")} covered`,
    `${never} never taken`,
    `${unknown} unknown`,
  ];
  const closing = printable(`${system}: ${reason ? `unknown (${reason})` : counts.join(", ")}`);
  const table = steps.length > 0 ? [...formatSteps(steps), ""] : [];
  return [...table, closing, ""].join("\n");
}

export function formatSteps(steps: readonly StepCoverage[]): string[] {
  const names = steps.map(({ step }) => printable(step));
  const column = widest(names.filter((name) => widthOf(name) <= WIDEST_NAME));

  return steps.flatMap((step, index) => {
    const name = names[index];
    const isLong = widthOf(name) > column;
    const margin = `${padded(isLong ? "" : name, column)}  ${step.verdict.padEnd(7)}  `;
    const lines = hanging(margin, printable(evidenceOf(step)), WIDTH);
    return isLong ? [name, ...lines] : lines;
  });
}

function evidenceOf({ trace, countermodel, reason = "" }: StepCoverage): string {
  if (!trace) return countermodel ? `certificate: ${countermodel.size}` : reason;

  const described = [runIn(trace), ...copiesIn(trace)].join(", with ");
  if (trace.sizes) return `${described}, with ${showSizes(trace.sizes)}`;
  return trace.shortest ? described : `${described} (a shorter run may exist)`;
}

/** The name of a rule may have spaces of its own. */
function runIn({ start, steps }: Trace): string {
  if (start) return [start, ...steps].map(titleOf).join("; ");
  return steps.map((step) => titleOf(step).replaceAll(" ", "")).join(" ");
}
