/** The content of one channel with a capacity, as terms, and what a transfer makes of it. */
import type { Domain, Effect, Term } from "../../../systems/schema/schema.js";
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  element,
  equal,
  FALSE,
  sum,
  TRUE,
} from "../../../systems/schema/terms.js";
import type { RowHome } from "./homes.js";

export interface Row {
  readonly home: RowHome;
  readonly length: Term;
  /** By place and scalar. */
  readonly cells: readonly (readonly Term[])[];
}

export function rowAt(home: RowHome, indices: readonly Term[]): Row {
  const cells = home.cells.map((arrays) => arrays.map((array) => element(array, indices)));
  return { home, length: element(home.length, indices), cells };
}

/** What an empty cell holds, which keeps the states few. To name an index would set it apart. */
export function restingValue(domain: Domain): Term | undefined {
  return domain.kind === "span" ? undefined : constant(domain.low);
}

export function areEqual(left: readonly Term[], right: readonly Term[]): Term {
  return allOf(left.map((term, at) => equal(term, right[at])));
}

export function isFilled({ length }: Row, place: number): Term {
  return binary("<", constant(place), length);
}

/** The message is inside the channel's type. */
export function canReceive(row: Row, message: readonly Term[]): Term {
  const cells = row.home.channel.unordered ? row.cells : row.cells.slice(0, 1);
  return anyOf(cells.map((cell, place) => allOf([isFilled(row, place), areEqual(cell, message)])));
}

export function hasRoom({ length, cells }: Row): Term {
  return binary("<", length, constant(cells.length));
}

export function afterReceive(row: Row, when: Term, message: readonly Term[]): Row {
  if (!row.home.channel.unordered) return afterRemoval(row, when, () => TRUE);
  const isTaken = row.cells.map((cell) => areEqual(cell, message));
  return afterRemoval(row, when, (place) => anyOf(isTaken.slice(0, place + 1)));
}

/** `movesUp` holds of the place of the message that goes, and of those behind it. */
export function afterRemoval(row: Row, when: Term, movesUp: (place: number) => Term): Row {
  const { home, length } = row;
  const cells = row.cells.map((cell, place) =>
    cell.map((own, scalar) => {
      const next = row.cells.at(place + 1)?.[scalar] ?? restingValue(home.channel.message[scalar]);
      return next ? conditional(allOf([when, movesUp(place)]), next, own) : own;
    }),
  );
  return { home, cells, length: sum([length, conditional(when, constant(-1), FALSE)]) };
}

/** A channel that is not lossy has room. */
export function afterSend(row: Row, when: Term, message: readonly Term[]): Row {
  const { home, length } = row;
  const cells = row.cells.map((cell, place) => {
    const isHere = allOf([when, equal(length, constant(place))]);
    return cell.map((own, scalar) => conditional(isHere, message[scalar], own));
  });
  const arrives = home.channel.lossy ? allOf([when, hasRoom(row)]) : when;
  return { home, cells, length: sum([length, conditional(arrives, TRUE, FALSE)]) };
}

/** The effects that give the channel at these indices that content. */
export function storing(row: Row, indices: readonly Term[], at: number): Effect[] {
  const { length, cells } = row.home;
  const values = [row.length, ...row.cells.flat()];
  return [length, ...cells.flat()].map((of, position) => ({
    kind: "assign",
    place: { of, indices },
    value: values[position],
    at,
  }));
}
