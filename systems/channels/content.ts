/** What a property says of a channel's content, as a condition on the variables that keep it. */
import {
  allOf,
  anyOf,
  binary,
  constant,
  type ContentPattern,
  type Expr,
  isOneOf,
  sum,
  TRUE,
  variable,
} from "../expression.js";
import { sizeOf } from "../types.js";
import { matchesCells } from "./spans.js";
import type { Store } from "./stores.js";
import { talliesOf, type Tally } from "./tallies.js";

export function isEmptyStore({ slots, length }: Store): Expr {
  const counted = length === undefined ? slots : [length];
  return binary("<=", sum(counted.map(variable)), constant(0));
}

export function matchesStore(store: Store, pattern: ContentPattern): Expr {
  const { channel, slots, length } = store;
  const messages = sizeOf(channel.message);
  if (channel.unordered || length === undefined) {
    const choices = talliesOf(pattern, messages);
    if (!choices) throw new Error("a pattern speaks of the order of an unordered channel");
    return anyOf(choices.map((tallies) => allOf(tallies.map((tally) => isMet(tally, store)))));
  }

  return matchesCells(pattern, {
    capacity: slots.length,
    hasLength: (wanted) => binary("==", variable(length), constant(wanted)),
    holdsOneOf: (place, ranks) => {
      const codes = ranks.map((rank) => rank + 1);
      return ranks.length === messages ? TRUE : isOneOf(variable(slots[place]), codes);
    },
    allOf,
    anyOf,
  });
}

function isMet({ ranks, least, most }: Tally, { slots, length }: Store): Expr {
  const isWhole = length !== undefined && ranks.length === slots.length;
  const count = isWhole ? variable(length) : sum(ranks.map((rank) => variable(slots[rank])));
  return allOf([
    least > 0 ? binary("<=", constant(least), count) : TRUE,
    most < Infinity ? binary("<=", count, constant(most)) : TRUE,
  ]);
}
