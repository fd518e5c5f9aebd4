/**
 * Replaces a cube by a far more general one that nothing shows to be reachable, as in the backward
 * reachability with approximations of Conchon, Goel, Krstić, Mebsout and Zaïdi. Each sampled state
 * that refutes a try tells which atoms a better one needs, so the smallest is a hitting set.
 */
import { consequencesOf, isOrder, piecesOf } from "./atoms.js";
import type { CellTable } from "./cells.js";
import type { Evidence } from "./evidence.js";
import { HittingSets, MOST_ATOMS } from "./hitting.js";
import { type Atom, type Pattern, subPattern } from "./pattern.js";
import { NO_IMAGE, type Example } from "./sample.js";
import { widened } from "./widening.js";

const MOST_TRIES = 400;
const ATOM_COST = 10;
const DISTANCE_COST = 25;

/** A pattern that turns out to be reachable comes back as it is, and falls in its turn. */
export function guess(table: CellTable, evidence: Evidence, pattern: Pattern): Pattern {
  evidence.visit(pattern);
  const { sorts } = pattern;
  let pieces = piecesOf(table, pattern);
  if (pieces.length > MOST_ATOMS) pieces = thinned(evidence, sorts, pieces, MOST_ATOMS);

  const choices = [...pieces, ...consequencesOf(table, pattern)].slice(0, MOST_ATOMS);
  const chosen =
    (pieces.length <= MOST_ATOMS ? cheapest(evidence, { sorts, atoms: choices }) : undefined) ??
    thinned(evidence, sorts, pieces, 0);
  return subPattern(table, sorts, widened(table, evidence, { sorts, atoms: chosen }));
}

/** Lemmas on how far two numbers are apart tend to come without end, one for each distance. */
function costOf(atom: Atom): number {
  if (atom.kind === "presence") return 1;
  if (atom.kind !== "bound" || atom.terms.length === 1) return ATOM_COST;
  return ATOM_COST + atom.terms.length + (isOrder(atom) ? 0 : DISTANCE_COST);
}

function cheapest(evidence: Evidence, choices: Pattern): Atom[] | undefined {
  const { sorts, atoms } = choices;
  const everything = 2 ** atoms.length - 1;
  const sets = new HittingSets(
    atoms.map(costOf),
    atoms.map(({ uses }) => uses),
  );

  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const set = sets.cheapest();
    if (set === undefined) break;
    const chosen = atoms.filter((_, position) => set & (1 << position));
    const objection = evidence.against({ sorts, atoms: chosen });
    if (!objection) return chosen;
    const reachable = objection === true ? set : atomsThatHold(choices, objection);
    sets.add(everything & ~reachable);
  }
  return undefined;
}

/** In the example's state, with each element that has no image yet put where most atoms hold. */
function atomsThatHold({ sorts, atoms }: Pattern, example: Example): number {
  const { sample, row } = example;
  const image = [...example.image];
  let placed = image.reduce((bits, value, at) => (value === NO_IMAGE ? bits : bits | (1 << at)), 0);
  const holding = (needed: number): number[] =>
    [...atoms.keys()].filter((position) => {
      const { uses } = atoms[position];
      const isReady = (uses & ~placed) === 0 && (uses & needed) === needed;
      return isReady && sample.has(row, atoms[position], image);
    });

  const found = holding(0);
  for (const [element, sort] of sorts.entries()) {
    if (image[element] !== NO_IMAGE) continue;
    const taken = image.filter((_, other) => sorts[other] === sort);
    let best = { value: NO_IMAGE, held: [] as number[] };
    placed |= 1 << element;
    for (const value of sample.survivors(row, sort)) {
      if (taken.includes(value)) continue;
      image[element] = value;
      const held = holding(1 << element);
      if (held.length > best.held.length) best = { value, held };
    }
    image[element] = best.value;
    if (best.value === NO_IMAGE) placed ^= 1 << element;
    found.push(...best.held);
  }
  return found.reduce((set, position) => set | (1 << position), 0);
}

/** Drops whole elements and then single atoms, as far as it can or until only `most` are left. */
function thinned(evidence: Evidence, sorts: Pattern["sorts"], all: Atom[], most: number): Atom[] {
  let atoms = all;
  const keepOnly = (isKept: (atom: Atom) => boolean): void => {
    const fewer = atoms.filter(isKept);
    const isWorthTrying = atoms.length > most && fewer.length < atoms.length;
    if (isWorthTrying && !evidence.against({ sorts, atoms: fewer })) atoms = fewer;
  };
  for (let element = sorts.length - 1; element >= 0; element--) {
    keepOnly(({ uses }) => !(uses & (1 << element)));
  }
  for (const dropped of atoms.toReversed()) keepOnly((atom) => atom !== dropped);
  return atoms;
}
