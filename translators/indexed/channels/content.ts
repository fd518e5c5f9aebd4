/** What a property says of a channel's content, said of the channel's home. */
import { matchesCells } from "../../../systems/channels/spans.js";
import { talliesOf, type Tally } from "../../../systems/channels/tallies.js";
import type { ContentPattern } from "../../../systems/expression.js";
import { Obstacle, type Term } from "../../../systems/schema/schema.js";
import {
  allOf,
  anyOf,
  binary,
  bound,
  conditional,
  constant,
  equal,
  FALSE,
  not,
  quantified,
  sum,
  TRUE,
} from "../../../systems/schema/terms.js";
import { numbersAt, sizeOf, type Type } from "../../../systems/types.js";
import { bindersOver, type Home, type QueueHome, type RowHome } from "./homes.js";
import { areEqual, isFilled, rowAt } from "./rows.js";

type Look = Term & { readonly kind: "matches" | "empty" };

/** Ways to share a number of messages among their queues. */
const MOST_SHARES = 256;
const ONE_LETTER: ContentPattern = { kind: "messages", ranks: [0] };

export function housedLook(look: Look, home: Home): Term {
  if (home.kind === "queue") return { ...look, of: home.of };
  const isEmpty = isEmptyAt(home, look.indices);
  if (look.kind === "empty") return isEmpty;

  const items = home.channel.message.flatMap((domain) => (domain.kind === "span" ? [] : domain));
  const type: Type = { kind: "tuple", items };
  const matches = home.kind === "row" ? ofRow(look, home, type) : ofTallies(look, home, type);
  // An index is evaluated even if the pattern holds of every content.
  return look.indices.length === 0 ? matches : allOf([anyOf([isEmpty, not(isEmpty)]), matches]);
}

function isEmptyAt(home: Home, indices: readonly Term[]): Term {
  if (home.kind === "row") return equal(rowAt(home, indices).length, FALSE);
  const binders = bindersOver(home.channel.message);
  const all = [...indices, ...binders.map(bound)];
  return quantified("forall", binders, { kind: "empty", of: home.of, indices: all });
}

function messageAt(type: Type, rank: number): Term[] {
  return numbersAt(type, rank).map(constant);
}

function byTallies(
  pattern: ContentPattern,
  type: Type,
  atLeast: (ranks: Tally["ranks"], count: number) => Term,
): Term {
  const choices = talliesOf(pattern, sizeOf(type));
  if (!choices) throw new Error("a pattern speaks of the order of an unordered channel");
  const isMet = ({ ranks, least, most }: Tally): Term =>
    allOf([atLeast(ranks, least), most < Infinity ? not(atLeast(ranks, most + 1)) : TRUE]);
  return anyOf(choices.map((tallies) => allOf(tallies.map(isMet))));
}

function ofRow({ indices, pattern }: Look & { kind: "matches" }, home: RowHome, type: Type): Term {
  const row = rowAt(home, indices);
  const holdsOneOf = (place: number, ranks: readonly number[]): Term =>
    ranks.length === sizeOf(type)
      ? TRUE
      : anyOf(ranks.map((rank) => areEqual(row.cells[place], messageAt(type, rank))));
  if (!home.channel.unordered) {
    const hasLength = (length: number): Term => equal(row.length, constant(length));
    return matchesCells(pattern, {
      capacity: row.cells.length,
      hasLength,
      holdsOneOf,
      allOf,
      anyOf,
    });
  }
  return byTallies(pattern, type, (ranks, count) => {
    const hits = row.cells.map((_, place) =>
      allOf([isFilled(row, place), holdsOneOf(place, ranks)]),
    );
    return binary("<=", constant(count), sum(hits.map((hit) => conditional(hit, TRUE, FALSE))));
  });
}

function ofTallies(look: Look & { kind: "matches" }, { of }: QueueHome, type: Type): Term {
  const has = (rank: number, count: number): Term => {
    const parts = Array<ContentPattern>(count).fill(ONE_LETTER);
    const pattern: ContentPattern = {
      kind: "sequence",
      parts: [...parts, { kind: "repeat", part: ONE_LETTER }],
    };
    return { ...look, of, indices: [...look.indices, ...messageAt(type, rank)], pattern };
  };

  let shares = 0;
  const atLeast = (ranks: readonly number[], count: number): Term => {
    if (count === 0) return TRUE;
    if (++shares > MOST_SHARES) throw new Obstacle(look.at ?? 0, "this pattern has too many cases");
    // Each case is named by the first message that it has any of.
    const cases = ranks.flatMap((rank, at) =>
      Array.from({ length: count }, (_, left) =>
        allOf([has(rank, count - left), atLeast(ranks.slice(at + 1), left)]),
      ),
    );
    return anyOf(cases);
  };
  return byTallies(look.pattern, type, atLeast);
}
