/** Between a pattern, a draft, and the cube of an invariant. */
import type { Cube, Membership } from "../../../logic/indexed/cubes.js";
import {
  bitOf,
  type CellTable,
  ELEMENT_BITS,
  indexBit,
  NO_SORT,
  UNNAMED_BIT,
  valuesIn,
} from "./cells.js";
import type { Draft } from "./draft.js";
import { addTightest, type Linear, without } from "./linear.js";
import {
  type Atom,
  type Bound,
  bound,
  cellAt,
  linearAt,
  type Literal,
  literal,
  maskAt,
  type Pattern,
  plainImage,
  renamedWord,
  type Spot,
  subword,
  wordAt,
} from "./pattern.js";

/**
 * Gives the elements of a draft or a cube, which count from 0 in each sort, a pattern's numbers.
 */
export class Numbering {
  readonly sorts: number[];

  constructor(
    private readonly table: CellTable,
    private readonly named: readonly number[],
  ) {
    this.sorts = named.flatMap((count, sort) => new Array<number>(count).fill(sort));
  }

  readonly element = (element: number, sort: number): number => this.sorts.indexOf(sort) + element;

  spot(field: number, at: readonly number[]): Spot {
    const { dimensions } = this.table.theory.fields[field];
    return { field, at: at.map((element, index) => this.element(element, dimensions[index])) };
  }

  literal(spot: Spot, mask: number): Literal {
    const sort = this.table.sorts[spot.field];
    if (sort === NO_SORT) return literal(spot, mask, []);

    const usual = mask & UNNAMED_BIT ? ELEMENT_BITS : 0;
    const unusual = valuesIn((mask ^ usual) & ELEMENT_BITS, sort, this.named[sort]);
    const flipped = unusual.map((element) => this.element(element, sort));
    return literal(spot, (mask & ~ELEMENT_BITS) | usual, flipped);
  }

  bound({ cells, weights, constant, strict }: Linear): Bound {
    const terms = cells.map((cell, at) => ({ ...this.spotOfCell(cell), weight: weights[at] }));
    return bound(terms, constant, strict);
  }

  spotOfCell(cell: number): Spot {
    return this.spot(this.table.fields[cell], this.table.indicesOf(cell));
  }
}

/** The draft's inequalities, for some values of the parameters. Undefined if there are none. */
function withoutParameters(draft: Draft): Linear[] | undefined {
  let inequalities: Linear[] | undefined = [];
  for (const inequality of draft.inequalities) addTightest(inequalities, inequality);
  const cells = new Set(inequalities.flatMap((inequality) => inequality.cells));
  for (const cell of cells) {
    if (cell < draft.table.size) continue;
    inequalities &&= without([...inequalities, ...draft.boundsOf(cell)], cell);
  }
  return inequalities;
}

/** Undefined if its inequalities turn out to have no solution. */
export function patternOfDraft(draft: Draft): Pattern | undefined {
  const inequalities = withoutParameters(draft);
  if (!inequalities) return undefined;

  const { table, masks } = draft;
  const numbering = new Numbering(table, draft.named);
  const literals = [...new Set(draft.narrowed)].flatMap((cell) => {
    // That i is not before j says no more than that j is before i, which the draft has too.
    const isMirror = table.theory.fields[table.fields[cell]].position === "before";
    return isMirror && masks[cell] === 1
      ? []
      : numbering.literal(numbering.spotOfCell(cell), masks[cell]);
  });
  const atoms: Atom[] = [
    ...literals,
    ...inequalities.map((inequality) => numbering.bound(inequality)),
    ...draft.words.map((word) => subword(table, renamedWord(table, word, numbering.element))),
  ];
  return { sorts: numbering.sorts, atoms };
}

/** Adds the pattern to an empty draft. Says whether it can hold, as far as its masks tell. */
export function load(draft: Draft, pattern: Pattern): boolean {
  const { table } = draft;
  const image = plainImage(pattern);
  for (const sort of pattern.sorts) draft.named[sort]++;
  for (const atom of pattern.atoms) {
    if (atom.kind === "bound") draft.inequalities.push(linearAt(table, atom, image));
    if (atom.kind === "subword") draft.words = [...draft.words, wordAt(table, atom, image)];
    if (atom.kind !== "literal") continue;
    if (!draft.narrow(cellAt(table, atom, image), maskAt(atom, image))) return false;
  }
  return true;
}

export function patternOfCube(table: CellTable, cube: Cube): Pattern {
  const numbering = new Numbering(table, cube.elements);
  const literals = cube.memberships.map(({ field, at, values, negated }) => {
    const listed = values.reduce((mask, value) => mask | bitOf(table.sorts[field], value), 0);
    const mask = negated ? table.full[field] & ~listed : listed;
    return numbering.literal(numbering.spot(field, at), mask);
  });
  const bounds = cube.inequalities.map(({ terms, constant, strict }) => {
    const spots = terms.map(({ field, at, weight }) => ({ ...numbering.spot(field, at), weight }));
    return bound(spots, constant, strict);
  });
  const words = cube.subwords.map((word) => renamedWord(table, word, numbering.element));
  const atoms = [...literals, ...bounds, ...words.map((word) => subword(table, word))];
  return { sorts: numbering.sorts, atoms };
}

export function cubeOf(table: CellTable, pattern: Pattern): Cube {
  const { sorts, atoms } = pattern;
  const image = plainImage(pattern);
  const indices = (at: readonly number[]): number[] => at.map((element) => image[element]);

  const masks = new Map<number, number>();
  for (const atom of atoms.filter((atom) => atom.kind === "literal")) {
    const cell = cellAt(table, atom, image);
    masks.set(cell, (masks.get(cell) ?? -1) & maskAt(atom, image));
  }
  const elements = table.theory.sorts.map((_, own) => sorts.filter((sort) => sort === own).length);
  return {
    elements,
    memberships: [...masks].map(([cell, mask]) => membershipOf(table, elements, cell, mask)),
    inequalities: atoms
      .filter((atom) => atom.kind === "bound")
      .map(({ terms, constant, strict }) => ({
        terms: terms.map(({ field, at, weight }) => ({ field, at: indices(at), weight })),
        constant,
        strict,
      })),
    subwords: atoms
      .filter((atom) => atom.kind === "subword")
      .map((atom) => wordAt(table, atom, image)),
  };
}

function membershipOf(
  table: CellTable,
  named: readonly number[],
  cell: number,
  mask: number,
): Membership {
  const field = table.fields[cell];
  const sort = table.sorts[field];
  const inside = valuesIn(mask & table.full[field], sort, named[sort]);
  const outside = valuesIn(~mask & table.full[field], sort, named[sort]);
  const negated =
    sort === NO_SORT ? outside.length < inside.length : (mask & indexBit(named[sort])) !== 0;
  return { field, at: table.indicesOf(cell), values: negated ? outside : inside, negated };
}
