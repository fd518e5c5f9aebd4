/** The sorts of a program, and where their elements lie among the values of its types. */
import type { Sort } from "../../../../logic/finite/theory.js";
import type { Quantifier } from "../../../../systems/program/program.js";
import type { SimpleType } from "../../../../systems/program/types.js";

/** The values from `first` on are the elements of a sort. */
export interface Piece {
  readonly sort: number;
  readonly first: number;
  readonly size: number;
}

export interface Sorts {
  readonly list: readonly Sort[];
  readonly piecesOf: (type: SimpleType) => readonly Piece[];
  /** Those that a quantifier goes through, which it then does upward and by ones. */
  readonly piecesOver: (quantifier: Quantifier) => readonly Piece[];
}

export const NO_SORTS: Sorts = { list: [], piecesOf: () => [], piecesOver: () => [] };
