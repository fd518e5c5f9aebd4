/**
 * A sequence chart in plain ASCII. A `*` is a step, and an arrow a message. A send leaves its lane,
 * a receive arrives at its own, and a loss ends in `X`.
 */
import { isList, showValue } from "../../systems/types.js";
import { clipped, hanging, padded, widthOf } from "../../text/layout.js";
import { printable } from "../../text/words.js";
import type { Trace, Value } from "../results.js";
import { changes, joined, LEAST_TEXT, type Scene, startOf, transfer } from "./captions.js";
import { destinationOf, type Journey, journeysOf, titleOf } from "./story.js";

const LANE_GAPS = { least: 6, most: 14 };
const GAPS_WITHOUT_ARROWS = { least: 2, most: 8 };

/** The ends of an arrow that lies to the right of its lane, and of one that lies to the left. */
const ARROWS = {
  received: { right: ["*<", ""], left: ["", ">*"] },
  sent: { right: ["*", ">"], left: ["<", "*"] },
  lost: { right: ["*", "X"], left: ["X", "*"] },
};

interface Lanes {
  /** From one lane to the next. */
  readonly gap: number;
  /** A lone lane has one too, on its right. */
  readonly gaps: number;
  /** A line on which nothing happens. */
  readonly empty: string;
}

/** One line of the chart. */
interface Event {
  readonly drawing: string;
  readonly text: string;
}

/** Undefined if the lanes do not fit, or would show neither messages nor a family's processes. */
export function chart(scene: Scene): string[] | undefined {
  const { trace, states, numbers, width } = scene;
  const [margin] = numbers;
  const journeys = journeysOf(trace);
  const hasProcesses = trace.sizes !== undefined && !trace.locals && trace.actors.length > 1;
  const gaps = journeys.length > 0 ? LANE_GAPS : GAPS_WITHOUT_ARROWS;
  const lanes = lanesOf(trace.actors, width - margin.length - LEAST_TEXT - 3, gaps);
  if (!lanes || (journeys.length === 0 && !hasProcesses)) return undefined;

  const row = (number: string, drawing: string, text: string): string[] =>
    hanging(`${number}${drawing}  `, text, width - 2, `${margin}${lanes.empty}    `);
  const rows = trace.steps.flatMap((step, index) => {
    const events = eventsOf(trace, journeys, lanes, index);
    const changed = changes(states[index], states[index + 1]);
    return events.flatMap(({ drawing, text }, at) => {
      const words = at === events.length - 1 ? joined([text, changed], "; ") : text;
      if (at > 0) return row(margin, drawing, `  ${words}`);
      return row(numbers[index + 1], drawing, joined([printable(titleOf(step)), words], ": "));
    });
  });
  const headings = headingsOf(trace.actors, lanes).map((line) =>
    clipped(margin + line, width).trimEnd(),
  );
  const start = startOf(scene);
  if (trace.sizes) return [...hanging("start: ", start, width), ...headings, ...rows];
  return [...headings, ...row(margin, lanes.empty, `start: ${start}`), ...rows];
}

function lanesOf(
  actors: readonly string[],
  room: number,
  { least, most }: typeof LANE_GAPS,
): Lanes | undefined {
  const gaps = Math.max(1, actors.length - 1);
  const gap = Math.min(most, Math.floor(room / gaps));
  if (gap < least) return undefined;
  const bars = actors.map(() => "|").join(" ".repeat(gap - 1));
  return { gap, gaps, empty: padded(bars, gaps * gap + 1) };
}

/** Names that do not fit side by side get a line each. */
function headingsOf(actors: readonly string[], { gap, empty }: Lanes): string[] {
  const names = actors.map(printable);
  const fit = names.slice(0, -1).every((name) => widthOf(name) < gap);
  if (fit) return [names.map((name) => padded(name, gap)).join("")];
  return names.map((name, lane) => empty.slice(0, lane * gap) + name);
}

/** What a step receives, and then what it sends. There is at least one. */
function eventsOf(trace: Trace, journeys: readonly Journey[], lanes: Lanes, step: number): Event[] {
  const laneOf = (index: number): number => trace.actors.indexOf(trace.steps[index].actor);
  const lane = laneOf(step);
  const events: Event[] = [];

  for (const journey of journeys.filter(({ receivedAt }) => receivedAt === step)) {
    const drawing = arrow(lanes, lane, laneOf(journey.sentAt), journey.message, "received");
    events.push({ drawing, text: transfer(journey, "?") });
  }
  for (const journey of journeys.filter(({ sentAt }) => sentAt === step)) {
    const fate = journey.lostAt === undefined ? "sent" : "lost";
    const drawing = arrow(lanes, lane, destinationOf(trace, journey), journey.message, fate);
    events.push({ drawing, text: transfer(journey, "!") + (fate === "lost" ? " (lost)" : "") });
  }
  return events.length > 0 ? events : [{ drawing: drawn(lanes, lane * lanes.gap, "*"), text: "" }];
}

function drawn({ empty }: Lanes, column: number, text: string): string {
  return empty.slice(0, column) + text + empty.slice(column + text.length);
}

/** It lies beside `lane`, on the side of `other`. */
function arrow(
  lanes: Lanes,
  lane: number,
  other: number,
  message: Value,
  kind: keyof typeof ARROWS,
): string {
  const { gap, gaps } = lanes;
  const isRight = other > lane || (other === lane && lane < gaps);
  const [opening, closing] = ARROWS[kind][isRight ? "right" : "left"];
  const column = isRight ? lane * gap : (lane - 1) * gap + 3;
  return drawn(lanes, column, opening + shaftOf(message, gap - 4) + closing);
}

/** A short message in ASCII is written on it, and of a record the first field. */
function shaftOf(message: Value, length: number): string {
  const isRecord = typeof message === "object" && !isList(message);
  const text = showValue(isRecord ? Object.values(message)[0] : message);
  const label = /^[ -~]*$/.test(text) && text.length <= length - 2 ? text : "";
  return label.padStart((length + label.length) >> 1, "-").padEnd(length, "-");
}
