/** `matches(c, pattern)`, and `empty(c)`, which the grammar writes as one. */
import { Problem } from "../../../text/problems.js";
import { talliesOf } from "../../channels/tallies.js";
import { type ContentPattern, type Expr, select } from "../../expression.js";
import { rankOf, sizeOf } from "../../types.js";
import type { Context } from "../context.js";
import type { PatternTerm, Term, TermOf } from "../syntax.js";
import { boolean, type Typed } from "../typed.js";
import { readConstantInside } from "./operands.js";
import { channelPlace } from "./places.js";

const SPEAKS_OF_ORDER =
  "this channel is unordered, so a pattern may only count messages, as '_* a _* a _*', " +
  "'(a | b)*' and '_ _?' do; for two different ones, join two 'matches' by 'and'";

export function readMatches(term: TermOf<"matches">, context: Context): Typed {
  if (context.position !== "never") {
    throw new Problem(
      term.at,
      "only a 'never' may look at a channel's content; a step can only receive from it",
    );
  }
  const { place, type, unordered } = channelPlace(term.channel, context);
  const pattern = patternOf(term.pattern, sizeOf(type), (message) => [
    rankOf(type, readConstantInside(message, type, context)),
  ]);
  if (unordered && !talliesOf(pattern, sizeOf(type))) throw new Problem(term.at, SPEAKS_OF_ORDER);
  const tests = place.options.map((channel): Expr => ({ kind: "matches", channel, pattern }));
  return boolean(select(place.index, tests));
}

/** `messages` is the number of messages that the channel can hold. */
export function patternOf(
  term: PatternTerm,
  messages: number,
  ranksOf: (message: Term) => number[],
): ContentPattern {
  const read = (part: PatternTerm): ContentPattern => patternOf(part, messages, ranksOf);
  switch (term.kind) {
    case "any":
      return { kind: "messages", ranks: Array.from({ length: messages }, (_, rank) => rank) };
    case "message":
      return { kind: "messages", ranks: ranksOf(term.value) };
    case "sequence":
    case "choice":
      return { kind: term.kind, parts: term.parts.map(read) };
    case "*":
      return { kind: "repeat", part: read(term.part) };
    case "?":
      return { kind: "choice", parts: [read(term.part), { kind: "sequence", parts: [] }] };
    case "+": {
      const part = read(term.part);
      return { kind: "sequence", parts: [part, { kind: "repeat", part }] };
    }
  }
}
