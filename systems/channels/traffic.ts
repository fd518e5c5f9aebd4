/**
 * What one step sends and receives on channels that are kept in variables, as tests and
 * assignments. A test evaluates just what `systems/semantics.ts` does at that point, so the same
 * steps violate `in_range`. Any two transfers may turn out to be on one channel.
 */
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  type Expr,
  FALSE,
  not,
  select,
  sum,
  TRUE,
  variable,
} from "../expression.js";
import { type Assignment, fixedPlace, type Place, type Transfer } from "../system.js";
import type { Store } from "./stores.js";

export interface Passage extends Transfer {
  /** Of the channels that the place may mean. They are alike but for their slots. */
  readonly stores: readonly Store[];
  readonly isSend: boolean;
  /** False where a send's message is lost. */
  readonly isKept: Expr;
}

const ZERO = constant(0);

function is(condition: Expr, truth: boolean): boolean {
  return condition.kind === "constant" && condition.value === Number(truth);
}

/** For conditions that have been evaluated before, so that nothing is lost by leaving them out. */
function both(...conditions: readonly Expr[]): Expr {
  return conditions.some((condition) => is(condition, false)) ? FALSE : allOf(conditions);
}

function countOf(conditions: readonly Expr[]): Expr {
  return sum(conditions.map((condition) => conditional(condition, TRUE, FALSE)));
}

function minus(left: Expr, right: Expr): Expr {
  return sum([left, binary("*", right, constant(-1))]);
}

function where(condition: Expr | undefined, test: Expr): Expr {
  return condition ? anyOf([not(condition), test]) : test;
}

function read({ options, index }: Place): Expr {
  return select(index, options.map(variable));
}

function onSameChannel({ place: ours }: Passage, { place: theirs }: Passage): Expr {
  if (!ours.options.some((channel) => theirs.options.includes(channel))) return FALSE;
  const channelOf = ({ options, index }: Place): Expr => select(index, options.map(constant));
  return binary("==", channelOf(ours), channelOf(theirs));
}

function onSameCounter(a: Passage, b: Passage): Expr {
  return both(onSameChannel(a, b), binary("==", a.message, b.message));
}

/** Whether the passage changes what it is on, where `isThere` says that this is what is meant. */
function takesEffect({ condition = TRUE, isKept }: Passage, isThere: Expr): Expr {
  return both(condition, isThere, isKept);
}

/** The sends less the receives, among the passages of which `isThere` holds. */
function balanceOf(passages: readonly Passage[], isThere: (passage: Passage) => Expr): Expr {
  const [sent, received] = [true, false].map((isSend) => {
    const own = passages.filter((passage) => passage.isSend === isSend);
    return countOf(own.map((passage) => takesEffect(passage, isThere(passage))));
  });
  return minus(sent, received);
}

function lengthPlace({ stores, place }: Passage): Place {
  return { options: stores.flatMap(({ length }) => length ?? []), index: place.index };
}

function counterPlace({ stores, place, message }: Passage): Place {
  if (message.kind === "constant") {
    // A receive of something outside the type gets no further than its test.
    const rank = Math.max(0, message.value);
    return { options: stores.map(({ slots }) => slots[rank]), index: place.index };
  }
  const start = binary("*", place.index, constant(stores[0].slots.length));
  return { options: stores.flatMap(({ slots }) => slots), index: sum([start, message]) };
}

/** The number that `place` holds once the passages have happened, given that `own` does. */
function amountAfter(
  passages: readonly Passage[],
  own: Passage,
  place: Place,
  isSame: (a: Passage, b: Passage) => Expr,
): Expr {
  const certain = passages.map((each) => (each === own ? { ...own, condition: undefined } : each));
  const position = passages.indexOf(own);
  const isThere = (other: Passage): Expr =>
    other === certain[position] ? TRUE : isSame(other, own);
  return sum([read(place), balanceOf(certain, isThere)]);
}

/** `passages` are the step's receives and then its sends. Says whether this one lets it go on. */
export function testOf(passage: Passage, passages: readonly Passage[]): Expr {
  const { condition, place, message, stores, isSend } = passage;
  const { unordered, capacity } = stores[0].channel;
  const soFar = passages.slice(0, passages.indexOf(passage) + 1);
  const length = (): Expr => amountAfter(soFar, passage, lengthPlace(passage), onSameChannel);
  if (isSend) {
    if (capacity === undefined) return TRUE;
    return where(condition, binary("<=", length(), constant(capacity)));
  }

  const isThere = unordered
    ? binary("<=", ZERO, amountAfter(soFar, passage, counterPlace(passage), onSameCounter))
    : isNext(passage, soFar.slice(0, -1));
  const tests = [
    binary("<=", ZERO, place.index),
    binary("<=", ZERO, message),
    capacity === undefined ? TRUE : binary("<=", ZERO, length()),
    isThere,
  ];
  return where(condition, allOf(tests));
}

function isNext(receive: Passage, earlier: readonly Passage[]): Expr {
  const taken = countOf(earlier.map((other) => takesEffect(other, onSameChannel(other, receive))));
  const heads = receive.stores.map((store) => cellAfter(store, 0, taken, earlier.length));
  return binary("==", select(receive.place.index, heads), sum([receive.message, constant(1)]));
}

/** What a cell holds once `taken` messages have been received, which are no more than `most`. */
function cellAfter({ slots }: Store, place: number, taken: Expr, most: number): Expr {
  const cells = Array.from({ length: most + 1 }, (_, shift) =>
    place + shift < slots.length ? variable(slots[place + shift]) : ZERO,
  );
  return select(taken, cells);
}

/**
 * That the counter of a send stays within the capacity. This follows from the test of the length,
 * but only in states that can be reached, so without it the step would seem to violate `in_range`.
 */
export function counterFits(send: Passage, passages: readonly Passage[]): Expr {
  const { unordered, capacity } = send.stores[0].channel;
  if (!send.isSend || !unordered || capacity === undefined) return TRUE;
  const count = amountAfter(passages, send, counterPlace(send), onSameCounter);
  return where(send.condition, binary("<=", count, constant(capacity)));
}

export function assignmentsOf(passages: readonly Passage[]): Assignment[] {
  const counted = passages.filter(({ stores }) => stores[0].channel.unordered);
  const bounded = passages.filter(({ stores }) => stores[0].length !== undefined);
  const queued = passages.filter((passage) => !counted.includes(passage));
  const queues = new Set(queued.flatMap(({ stores }) => stores));
  return [
    ...recounted(counted, counterPlace, onSameCounter),
    ...recounted(bounded, lengthPlace, onSameChannel),
    ...[...queues].flatMap((store) => refilled(store, queued)),
  ];
}

/** The first passage that is on a number assigns it, for all of them. */
function recounted(
  passages: readonly Passage[],
  placeOf: (passage: Passage) => Place,
  isSame: (a: Passage, b: Passage) => Expr,
): Assignment[] {
  return passages.flatMap((passage, position) => {
    const earlier = passages.slice(0, position);
    const isTaken = earlier.map((other) => both(other.condition ?? TRUE, isSame(other, passage)));
    if (isTaken.some((taken) => is(taken, true))) return [];
    const condition = allOf([passage.condition ?? TRUE, not(anyOf(isTaken))]);
    const place = placeOf(passage);
    const value = amountAfter(passages.slice(position), passage, place, isSame);
    return is(condition, true) ? { place, value } : { place, value, condition };
  });
}

/** The cells of an ordered channel move up past what is received, and the sends come after. */
function refilled(store: Store, passages: readonly Passage[]): Assignment[] {
  const own = passages.filter(({ stores }) => stores.includes(store));
  const isThere = ({ stores, place }: Passage): Expr =>
    binary("==", place.index, constant(stores.indexOf(store)));
  const receives = own.filter(({ isSend }) => !isSend);
  const sends = own.filter(({ isSend }) => isSend);
  const taken = countOf(receives.map((receive) => takesEffect(receive, isThere(receive))));
  const length = store.length === undefined ? ZERO : variable(store.length);
  const condition = anyOf(own.map((passage) => both(passage.condition ?? TRUE, isThere(passage))));
  // A message outside the type violates `in_range` even if it is lost. These evaluate it.
  const evaluations = sends.map((send) => {
    const isSent = both(send.condition ?? TRUE, isThere(send));
    return conditional(isSent, binary("*", send.message, ZERO), ZERO);
  });

  return store.slots.map((slot, place) => {
    let value = cellAfter(store, place, taken, receives.length);
    for (const send of sends) {
      const end = sum([length, balanceOf(own.slice(0, own.indexOf(send)), isThere)]);
      const isHere = both(takesEffect(send, isThere(send)), binary("==", end, constant(place)));
      value = conditional(isHere, sum([send.message, constant(1)]), value);
    }
    if (place === 0 && store.channel.lossy) value = sum([value, ...evaluations]);
    return { place: fixedPlace(slot), value, ...(!is(condition, true) && { condition }) };
  });
}
