/** The atoms that a guess may be made of: those of a pattern, and weaker ones that follow. */
import { type CellTable, ELEMENT_BITS, NO_SORT, UNNAMED_BIT } from "./cells.js";
import { Numbering } from "./conversion.js";
import { addTightest, type Linear, resolvent, weightOf } from "./linear.js";
import {
  type Atom,
  type Bound,
  linearAt,
  type Literal,
  literal,
  type Pattern,
  plainImage,
} from "./pattern.js";

const MOST_CELLS_IN_CONSEQUENCE = 2;
const MOST_CONSEQUENCES = 24;

/** The pattern's own atoms, in their smallest pieces. */
export function piecesOf(table: CellTable, { sorts, atoms }: Pattern): Atom[] {
  const pieces = atoms.flatMap((atom): Atom[] =>
    atom.kind === "literal" && isExclusion(table, atom) ? exclusions(table, atom, sorts) : [atom],
  );
  return [
    ...pieces,
    ...sorts.map((_, element): Atom => ({ kind: "presence", uses: 1 << element })),
  ];
}

export function consequencesOf(table: CellTable, pattern: Pattern): Atom[] {
  const pointers = pattern.atoms
    .filter((atom) => atom.kind === "literal")
    .filter((atom) => table.sorts[atom.field] !== NO_SORT && !isExclusion(table, atom))
    .filter(({ field }) => !table.theory.fields[field].position);
  return [
    ...sums(table, pattern),
    ...pointers.flatMap((atom) => exclusions(table, atom, pattern.sorts)),
  ];
}

/** Whether it says no more than that one number is below another, or not above it. */
export function isOrder({ terms, constant }: Bound): boolean {
  return (
    terms.length === 2 && terms[0].weight === -terms[1].weight && (constant === 0 || constant === 1)
  );
}

function isExclusion(table: CellTable, { field, mask }: Literal): boolean {
  return table.sorts[field] !== NO_SORT && (mask & UNNAMED_BIT) !== 0;
}

/** For an index: that it is not this element, not that one, and none of those outside values. */
function exclusions(table: CellTable, atom: Literal, sorts: Pattern["sorts"]): Literal[] {
  const { field, mask, flipped } = atom;
  const full = table.full[field];
  const excluded = [...sorts.keys()].filter(
    (element) =>
      sorts[element] === table.sorts[field] &&
      flipped.includes(element) === isExclusion(table, atom),
  );
  const pieces = excluded.map((element) => literal(atom, full, [element]));
  const inside = (mask | ELEMENT_BITS) & full;
  return inside === full ? pieces : [literal(atom, inside, []), ...pieces];
}

/** Short inequalities that follow from adding up those of the pattern. */
function sums(table: CellTable, pattern: Pattern): Atom[] {
  const image = plainImage(pattern);
  const given = pattern.atoms
    .filter((atom) => atom.kind === "bound")
    .map((atom) => linearAt(table, atom, image));

  const all: Linear[] = [...given];
  for (let at = 0; at < all.length && all.length < given.length + MOST_CONSEQUENCES; at++) {
    const ours = all[at];
    for (const theirs of given) {
      for (const cell of ours.cells) {
        const weight = weightOf(ours, cell);
        if (weight * weightOf(theirs, cell) >= 0) continue;
        const sum = weight > 0 ? resolvent(ours, theirs, cell) : resolvent(theirs, ours, cell);
        const length = sum?.cells.length ?? 0;
        if (sum && length > 0 && length <= MOST_CELLS_IN_CONSEQUENCE) addTightest(all, sum);
      }
    }
  }

  const named = table.theory.sorts.map((_, own) => pattern.sorts.filter((s) => s === own).length);
  const numbering = new Numbering(table, named);
  const orders = all
    .filter(({ cells, constant }) => cells.length === 2 && constant > 1)
    .map((sum) => ({ ...sum, constant: Number(sum.integral), strict: !sum.integral }));
  const derived = [...all.filter((sum) => !given.includes(sum)), ...orders].map((sum) =>
    numbering.bound(sum),
  );
  return [...derived.filter(isOrder), ...derived.filter((atom) => !isOrder(atom))];
}
