/**
 * What one step sends and receives on channels with a capacity, as tests and assignments. Any two
 * transfers may turn out to be on one channel, so each takes the others into account.
 */
import { giving, rewritten } from "../../../systems/schema/rewrite.js";
import { type Binder, type Effect, Obstacle, type Term } from "../../../systems/schema/schema.js";
import {
  allOf,
  anyOf,
  binary,
  conditional,
  FALSE,
  implies,
  is,
  not,
  quantified,
  TRUE,
} from "../../../systems/schema/terms.js";
import { areInside, type RowHome, UNIT } from "./homes.js";
import {
  afterReceive,
  afterSend,
  areEqual,
  canReceive,
  hasRoom,
  type Row,
  rowAt,
  storing,
} from "./rows.js";

/** A `forall` over a range that is not written out. `outer` is evaluated before the range is. */
export interface Round {
  readonly outer: Term;
  readonly binder: Binder;
}

export interface Passage {
  readonly isSend: boolean;
  readonly home: RowHome;
  readonly indices: readonly Term[];
  readonly message: readonly Term[];
  readonly round?: Round;
  readonly condition: Term;
  /** False where a send's message is lost at once, so that a later one finds room. */
  readonly isKept: Term;
  readonly at: number;
}

/** The effects, where the condition holds. */
export function when(condition: Term, effects: readonly Effect[], at: number): Effect[] {
  if (is(condition, true)) return [...effects];
  if (is(condition, false) || effects.length === 0) return [];
  return [{ kind: "forall", binder: { name: "once", domain: UNIT }, condition, effects, at }];
}

/** Which index of the channel is the variable of the `forall`. */
function spreadOf({ indices, round }: Passage): number {
  return indices.findIndex((index) => index.kind === "bound" && index.binder === round?.binder);
}

/** Each round must have channels of its own, so that the order of the rounds does not matter. */
export function requireSpread(passages: readonly Passage[]): void {
  for (const passage of passages.filter(({ round }) => round)) {
    const { isSend, round, home, at } = passage;
    if (!isSend) throw new Obstacle(at, "this receives from any number of channels");
    const beside = passages.filter((other) => other.round === round && other.home === home);
    const spread = spreadOf(passage);
    if (spread < 0 || beside.some((other) => spreadOf(other) !== spread)) {
      throw new Obstacle(at, "several rounds of this 'forall' may send on one channel");
    }
  }
}

/** Whether the passage happens on the channel that `own` is on, and its message there. */
function seenFrom(own: Passage, passage: Passage): { happens: Term; message: readonly Term[] } {
  const { round, indices, message, condition } = passage;
  if (passage === own) return { happens: TRUE, message };
  if (!round || round === own.round) {
    return { happens: allOf([condition, areEqual(indices, own.indices)]), message };
  }
  const value = own.indices[spreadOf(passage)];
  const there = (term: Term): Term => rewritten(term, giving(new Map([[round.binder, value]])));
  const isThere = areEqual(indices.map(there), own.indices);
  const inRange = areInside([value], [round.binder.domain]);
  return {
    happens: allOf([round.outer, inRange, there(condition), isThere]),
    message: message.map(there),
  };
}

/** The channel that `own` is on, after these passages. */
function rowAfter(own: Passage, passages: readonly Passage[]): Row {
  let row = rowAt(own.home, own.indices);
  for (const passage of passages.filter(({ home }) => home === own.home)) {
    const { happens, message } = seenFrom(own, passage);
    row = passage.isSend
      ? afterSend(row, allOf([happens, passage.isKept]), message)
      : afterReceive(row, happens, message);
  }
  return row;
}

/** Whether the passage lets the step go on. It evaluates what `systems/semantics.ts` does there. */
export function testOf(passage: Passage, earlier: readonly Passage[]): Term {
  const { isSend, home, indices, message, condition } = passage;
  const exists = binary("<=", FALSE, rowAt(home, indices).length);
  const row = rowAfter(passage, earlier);
  if (isSend) return implies(condition, home.channel.lossy ? exists : hasRoom(row));
  const tests = [exists, areInside(message, home.channel.message), canReceive(row, message)];
  return implies(condition, allOf(tests));
}

/** The test of all the sends, which come after the receives. A `forall` goes round by round. */
export function roomFor(passages: readonly Passage[]): Term {
  const sends = passages.filter(({ isSend }) => isSend);
  const test = (send: Passage): Term => testOf(send, passages.slice(0, passages.indexOf(send)));
  const tests = sends.map((send) => {
    const { round } = send;
    if (!round) return test(send);
    const own = sends.filter((other) => other.round === round);
    if (send !== own[0]) return TRUE;
    return implies(round.outer, quantified("forall", [round.binder], allOf(own.map(test))));
  });
  return allOf(tests);
}

/** The first passage that is on a channel assigns it, for all of them. */
export function assignmentsOf(passages: readonly Passage[]): Effect[] {
  return passages.flatMap((passage, position): Effect[] => {
    const { home, indices, round, at } = passage;
    const alike = (other: Passage): boolean => other.home === home;
    const earlier = passages.slice(0, position).filter(alike);
    const isTaken = anyOf(earlier.map((other) => seenFrom(passage, other).happens));
    const condition = allOf([passage.condition, not(isTaken)]);

    const rest = passages.slice(position).filter(alike);
    const row = rest.reduce((own, other) => checking(own, passage, other), rowAfter(passage, rest));
    const effects = storing(row, indices, at);
    if (!round) return when(condition, effects, at);
    return when(
      round.outer,
      [{ kind: "forall", binder: round.binder, condition, effects, at }],
      at,
    );
  });
}

/** A message outside the type violates `in_range` even if it is lost, so a cell is given it. */
function checking(row: Row, own: Passage, passage: Passage): Row {
  const { channel } = row.home;
  if (!passage.isSend || !channel.lossy) return row;
  const { happens, message } = seenFrom(own, passage);
  const isWrong = allOf([happens, not(areInside(message, channel.message))]);
  const [first, ...others] = row.cells;
  const checked = first.map((cell, scalar) => conditional(isWrong, message[scalar], cell));
  return { ...row, cells: [checked, ...others] };
}
