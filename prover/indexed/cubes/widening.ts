/** Makes each atom of a guess as weak as the evidence allows. */
import { type CellTable, NO_SORT } from "./cells.js";
import type { Evidence } from "./evidence.js";
import { type Atom, type Bound, type Literal, type Pattern, subword } from "./pattern.js";

/** Whether the guess would still stand with this in place of the atom at hand. */
type Stands = (atom: Atom) => boolean;

const MOST_DOUBLINGS = 12;

export function widened(table: CellTable, evidence: Evidence, pattern: Pattern): Atom[] {
  const { sorts } = pattern;
  let atoms = [...pattern.atoms];
  for (const [position, atom] of pattern.atoms.entries()) {
    const stands: Stands = (weaker) => {
      const tried = atoms.with(position, weaker);
      if (evidence.against({ sorts, atoms: tried })) return false;
      atoms = tried;
      return true;
    };

    if (atom.kind === "literal") widenMask(table, atom, stands);
    if (atom.kind === "bound") widenBound(table, atom, stands);
    if (atom.kind !== "subword") continue;
    let { letters } = atom;
    for (let at = letters.length - 1; at >= 0 && letters.length > 1; at--) {
      const shorter = letters.toSpliced(at, 1);
      if (stands(subword(table, { ...atom, letters: shorter }))) letters = shorter;
    }
  }
  return atoms;
}

function widenMask(table: CellTable, atom: Literal, stands: Stands): void {
  if (table.sorts[atom.field] !== NO_SORT) return;
  const full = table.full[atom.field];
  let { mask } = atom;
  for (let missing = full & ~mask; missing !== 0; missing &= missing - 1) {
    const wider = mask | (missing & -missing);
    if (wider !== full && stands({ ...atom, mask: wider })) mask = wider;
  }
}

/** An integer's own bound moves by bisection. Any other may only lose its constant. */
function widenBound(table: CellTable, atom: Bound, stands: Stands): void {
  const isReal = table.theory.fields[atom.terms[0].field].range.kind === "real";
  if (!isReal && atom.terms.length === 1) return bisect(atom, stands);

  const atMost = { ...atom, constant: 0, strict: false };
  const below = isReal ? { ...atMost, strict: true } : { ...atMost, constant: 1 };
  const isTighter = atom.constant > 0 || (atom.constant === 0 && atom.strict);
  if (isTighter && !stands(atMost) && atom.constant > below.constant) stands(below);
}

function bisect(atom: Bound, stands: Stands): void {
  let { constant } = atom;
  let stride = 1;
  for (let round = 0; round < MOST_DOUBLINGS; round++, stride *= 2) {
    if (!stands({ ...atom, constant: constant - stride })) break;
    constant -= stride;
  }
  for (stride >>= 1; stride > 0; stride >>= 1) {
    if (stands({ ...atom, constant: constant - stride })) constant -= stride;
  }
}
