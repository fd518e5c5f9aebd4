/**
 * A trace in plain ASCII: a sequence chart where messages travel, a table where copies move, and
 * else a list.
 */
import { aligned, hanging, padded, widest, widthOf } from "../../text/layout.js";
import { printable } from "../../text/words.js";
import type { Trace } from "../results.js";
import {
  assignments,
  changes,
  joined,
  LEAST_TEXT,
  type Scene,
  startOf,
  transfer,
  wholeState,
} from "./captions.js";
import { chart } from "./chart.js";
import { formatProgramTrace } from "./program-text.js";
import { changedBetween, showContent, statesOf, titleOf } from "./story.js";

const WIDEST_TITLE = 28;

export function formatTrace(trace: Trace, width: number): string[] {
  if (trace.variables) return formatProgramTrace(trace, width);

  const states = statesOf(trace);
  const digits = String(trace.steps.length).length;
  const numbers = states.map((_, moment) => `${String(moment || "").padStart(digits)}  `);
  const scene = { trace, states, numbers, width };

  const picture = chart(scene) ?? table(scene) ?? list(scene);
  const last = states[states.length - 1];
  const stuck = trace.stuck ? hanging("stuck in: ", wholeState(last), width) : [];
  const fault = trace.fault ? hanging("out of range: ", printable(trace.fault), width) : [];
  const part = trace.violated ? hanging("this is ", printable(trace.violated), width) : [];
  return [...picture, ...stuck, ...fault, ...part];
}

function list(scene: Scene): string[] {
  const { trace, numbers, width } = scene;
  const titles = ["start", ...trace.steps.map((step) => printable(titleOf(step)))];
  const column = widest(titles.filter((title) => widthOf(title) <= WIDEST_TITLE));
  return titles.flatMap((title, moment) => {
    const text = effectsAt(scene, moment);
    if (widthOf(title) <= column) {
      return hanging(`${numbers[moment]}${padded(title, column)}  `, text, width);
    }
    const under = text ? hanging(`${numbers[0]}${" ".repeat(column)}  `, text, width) : [];
    return [...hanging(numbers[moment], title, width), ...under];
  });
}

function effectsAt(scene: Scene, moment: number): string {
  const { trace, states } = scene;
  if (moment === 0) return startOf(scene);
  const { received = [], sent = [], lost = [] } = trace.steps[moment - 1];
  const effects = [
    ...received.map((message) => transfer(message, "?")),
    ...sent.map((message) => transfer(message, "!")),
    ...lost.map((message) => transfer(message, "loses")),
    changes(states[moment - 1], states[moment]),
  ];
  return joined(effects, "; ");
}

function table(scene: Scene): string[] | undefined {
  const { trace, states, numbers, width } = scene;
  if (!trace.locals || trace.steps.some(({ sent }) => sent)) return undefined;
  const copies = Object.keys(trace.locals);
  const others = Object.keys(states[0]).filter((name) => !copies.includes(name));
  const [heading, ...rows] = gridOf(scene, copies);
  const roomForOthers = others.length > 0 ? LEAST_TEXT / 2 : 0;
  if (widthOf(numbers[0] + heading) + roomForOthers > width) return undefined;

  const othersAt = (moment: number): string => {
    if (moment === 0) return wholeState(states[0], others);
    const changed = changedBetween(states[moment - 1], states[moment]);
    const names = changed.filter((name) => others.includes(name));
    return assignments(states[moment], names);
  };
  const lines = rows.flatMap((row, moment) => {
    if (others.length === 0) return (numbers[moment] + row).trimEnd();
    return hanging(`${numbers[moment]}${row}  `, othersAt(moment), width);
  });
  const legend = trace.steps.length > 0 ? [`${numbers[0]}(* takes the step)`] : [];
  return [(numbers[0] + heading).trimEnd(), ...lines, ...legend];
}

/** A heading, and a line for each state with a column for each copy. */
function gridOf({ trace, states }: Scene, copies: readonly string[]): string[] {
  const heading = ["", ...copies.map((copy) => ` ${copy}`)];
  const rows = states.map((state, moment) => {
    const step = moment === 0 ? undefined : trace.steps[moment - 1];
    const cells = copies.map(
      (copy) => (step?.actor === copy ? "*" : " ") + showContent(state[copy]),
    );
    return [step ? titleOf(step) : "start", ...cells];
  });
  return aligned([heading, ...rows].map((row) => row.map(printable)));
}
