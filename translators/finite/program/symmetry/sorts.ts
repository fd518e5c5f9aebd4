/** The sorts of a program, and where their elements lie among the values of its types. */
import type { Sort } from "../../../../logic/finite/theory.js";
import type {
  DataType,
  Program,
  Quantifier,
  RangeType,
  ScalarsetType,
  SimpleType,
} from "../../../../systems/program/program.js";
import { valuesIn } from "../../../../systems/program/types.js";
import type { Interval } from "../../../../systems/types.js";
import { constantOf, dataType, membersOf } from "../syntax.js";
import { type Group, type Groups, typesIn } from "./groups.js";

/** Each element costs time in each state, and a wide range is seldom a set of names. */
const MOST_IN_A_RANGE = 32;

/** The values of a group between two of its cuts. */
export interface Candidate extends Sort {
  readonly group: Group;
  readonly first: number;
  readonly isScalarset: boolean;
}

/** The values from `first` on are the elements of a sort. */
export interface Piece {
  readonly sort: number;
  readonly first: number;
  readonly size: number;
}

export interface Sorts {
  readonly piecesOf: (type: SimpleType) => readonly Piece[];
  /** Those that a quantifier goes through, which it then does upward and by ones. */
  readonly piecesOver: (quantifier: Quantifier) => readonly Piece[];
}

/** The ranges and scalarsets that the state holds, or is indexed by. */
export function typesInState({ globals }: Program): (RangeType | ScalarsetType)[] {
  const types = new Set<DataType>(globals.map(({ type }) => dataType(type)));
  for (const type of types) for (const part of typesIn(type)) types.add(part);
  return [...types].filter((type) => type.kind === "range" || type.kind === "scalarset");
}

/** A stretch of a range is taken only if some ruleset goes through it. No two have one name. */
export function candidatesOf(program: Program, groups: Groups): Candidate[] {
  const chosen = [...program.starts, ...program.rules]
    .flatMap(({ parameters }) => parameters.map(({ over }) => over))
    .filter((over) => over.kind === "range");
  const isChosen = (group: Group, value: number): boolean =>
    chosen.some(
      (over) =>
        groups.ofType(over) === group && over.low.value <= value && value <= over.high.value,
    );

  const candidates: Candidate[] = [];
  for (const type of typesInState(program)) {
    const group = groups.ofType(type);
    if (group.spoiledAt !== undefined) continue;
    const { low, high } = valuesIn(type);
    const isScalarset = type.kind === "scalarset";
    const cuts = [...group.cuts].filter((cut) => low <= cut && cut <= high + 1);
    cuts.sort((a, b) => a - b);
    cuts.slice(0, -1).forEach((first, index) => {
      const size = cuts[index + 1] - first;
      const isWorthIt = isScalarset || (size <= MOST_IN_A_RANGE && isChosen(group, first));
      const isKnown = candidates.some((other) => other.group === group && other.first === first);
      if (size < 2 || !isWorthIt || isKnown) return;
      let name = type.name ?? `${first}..${first + size - 1}`;
      while (candidates.some((other) => other.name === name)) name += "'";
      candidates.push({ name, size, group, first, isScalarset });
    });
  }
  return candidates;
}

/** Each sort has its number in the list. */
export function sortsOf(list: readonly Candidate[], groups: Groups): Sorts {
  const piecesIn = (group: Group, { low, high }: Interval, shift: number = 0): Piece[] =>
    list.flatMap(({ group: own, first, size }, sort) =>
      own === group && low <= first && first + size - 1 <= high
        ? [{ sort, first: first + shift, size }]
        : [],
    );

  const piecesOf = (type: SimpleType): Piece[] =>
    membersOf(type).flatMap(({ member, first }) =>
      member.kind === "range" || member.kind === "scalarset"
        ? piecesIn(groups.ofType(member), valuesIn(member), first)
        : [],
    );

  const piecesOver = (quantifier: Quantifier): Piece[] => {
    if (quantifier.kind === "type") return piecesOf(quantifier.over);
    const [low, high] = [quantifier.from, quantifier.to].map(constantOf);
    if (low === undefined || high === undefined) return [];
    return piecesIn(groups.ofVariable(quantifier.variable), { low, high });
  };
  return { piecesOf, piecesOver };
}
