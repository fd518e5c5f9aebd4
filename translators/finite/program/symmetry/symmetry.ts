/**
 * The symmetry that a program can be shown to have. A scalarset only promises it, and a plain range
 * may have it all the same. Nothing is claimed of the starts.
 */
import type { Sort } from "../../../../logic/finite/theory.js";
import type { Claim, MultisetType, Program, Rule } from "../../../../systems/program/program.js";
import { type Diagnostic, diagnosticAt } from "../../../../text/diagnostic.js";
import { groupsOf } from "./flows.js";
import type { Groups } from "./groups.js";
import { type Candidate, candidatesOf, type Sorts, sortsOf, typesInState } from "./sorts.js";
import { Survey } from "./survey.js";

/** A sort is given up rather than have a rule run on more renamings than this. */
const MOST_RENAMINGS = 120;

type Setting = Rule | Claim;

export interface Symmetry extends Sorts {
  readonly sorts: readonly Sort[];
  /** The sorts on whose order a rule or an invariant may depend. */
  readonly orderedIn: (setting: Setting) => readonly number[];
  /** Where the order of the places in such a multiset may matter, if anywhere. */
  readonly orderMattersAt: (type: MultisetType) => number | undefined;
  /** Why a scalarset is not a sort, or not all of it. */
  readonly notes: readonly Diagnostic[];
}

export function symmetryOf(program: Program): Symmetry {
  const { rules, invariants, assumptions } = program;
  const settings = [...rules, ...invariants, ...assumptions];
  const groups = groupsOf(settings);
  const candidates = candidatesOf(program, groups);
  const all = sortsOf(candidates, groups);
  const survey = new Survey(program, all);

  // The assumptions are part of each rule.
  const assumed = assumptions.flatMap((claim) => survey.orderedLoops(claim));
  const ordered = new Map<Setting, Map<Candidate, number>>();
  for (const setting of [...rules, ...invariants]) {
    const loops = [...survey.orderedLoops(setting), ...("body" in setting ? assumed : [])];
    const places = loops.flatMap(({ quantifier, at }) =>
      all.piecesOver(quantifier).map(({ sort }) => [candidates[sort], at] as const),
    );
    ordered.set(setting, new Map(places));
  }

  const dropped = tooCostly(ordered.values());
  const kept = candidates.filter((candidate) => !dropped.has(candidate));
  return {
    ...sortsOf(kept, groups),
    sorts: kept.map(({ name, size }) => ({ name, size })),
    orderedIn: (setting) =>
      kept.flatMap((candidate, sort) => (ordered.get(setting)?.has(candidate) ? [sort] : [])),
    orderMattersAt: (type) => survey.orderMattersAt(type),
    notes: notesOn(program, groups, dropped),
  };
}

/**
 * Each with a loop that depends on its order. Where that is a range's, the order is likely to be
 * meant, and renaming would let in states that are not reachable.
 */
function tooCostly(ordered: Iterable<ReadonlyMap<Candidate, number>>): Map<Candidate, number> {
  const dropped = new Map<Candidate, number>();
  for (const loops of ordered) {
    let renamings = 1;
    for (const [candidate, at] of [...loops].sort(([a], [b]) => a.size - b.size)) {
      if (dropped.has(candidate)) continue;
      let more = renamings;
      for (let n = 2; n <= candidate.size && more <= MOST_RENAMINGS; n++) more *= n;
      if (candidate.isScalarset && more <= MOST_RENAMINGS) renamings = more;
      else dropped.set(candidate, at);
    }
  }
  return dropped;
}

function notesOn(
  program: Program,
  groups: Groups,
  dropped: ReadonlyMap<Candidate, number>,
): Diagnostic[] {
  const note = (at: number, message: string): Diagnostic[] => [
    diagnosticAt(program.source, at, message, "warning"),
  ];
  return typesInState(program).flatMap((type) => {
    if (type.kind !== "scalarset" || type.size.value < 2) return [];
    const group = groups.ofType(type);
    const { spoiledAt, clearedAt } = group;
    const unused = `the symmetry of ${type.name} is not used`;
    const [, loopAt] = [...dropped].find(([candidate]) => candidate.group === group) ?? [];
    if (spoiledAt !== undefined) return note(spoiledAt, `${unused}: this takes it for a number`);
    if (loopAt !== undefined) return note(loopAt, `${unused}: this loop may depend on its order`);
    if (clearedAt === undefined) return [];
    return note(
      clearedAt,
      `${unused} for ${type.name}_1, which this singles out; 'undefine' would not`,
    );
  });
}
