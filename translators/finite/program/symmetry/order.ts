/**
 * Whether a loop gives the same in any order of its rounds. It does if no round reads what another
 * writes, and all writes to one cell commute. Each round then does the same whenever it is run, so
 * whether some round faults does not depend on the order either.
 */
import type { MultisetType } from "../../../../systems/program/program.js";
import { gatheringsIn } from "../gathering.js";
import {
  type Access,
  type Loop,
  mayOverlap,
  type Name,
  type Root,
  shareALoop,
} from "./accesses.js";

/** For two rounds whose values are elements of one sort. The loop does not return. */
export function isUnordered(
  loop: Loop,
  list: readonly Access[],
  isBag: (type: MultisetType) => boolean,
): boolean {
  if (loop.isOpaque) return false;
  const byRoot = new Map<Root, Access[]>();
  for (const access of list.slice(loop.start, loop.end)) {
    const { root } = access.path;
    // The locals of what a round calls are its own.
    if (!root.isGlobal && root.id > loop.variable.id) continue;
    const accesses = byRoot.get(root) ?? [];
    accesses.push(access);
    byRoot.set(root, accesses);
  }

  // The code meets the faults of these in any order.
  const gathered = new Set(gatheringsIn(loop.statement).map(({ statement }) => statement));
  const operatorOf = ({ gathering }: Access): string | undefined =>
    gathering && gathered.has(gathering.statement) ? gathering.operator : undefined;
  const gatherAlike = (a: Access, b: Access): boolean =>
    operatorOf(a) !== undefined && operatorOf(a) === operatorOf(b);

  return [...byRoot].every(([root, accesses]) => {
    const isHarmless = (write: Access): boolean =>
      accesses.every(
        (other) =>
          commute(write, other, loop, isBag) ||
          gatherAlike(write, other) ||
          areApart(write, other, loop.variable),
      );
    const writes = accesses.filter(({ kind }) => kind !== "read");
    return writes.every(isHarmless) || isScratch(root, loop, list);
  });
}

function commute(
  a: Access,
  b: Access,
  { variable }: Loop,
  isBag: (type: MultisetType) => boolean,
): boolean {
  if (a.kind !== b.kind || a.path.steps.length !== b.path.steps.length) return false;
  if (a.type) return isBag(a.type);
  if (a.value) return a.value === b.value && a.value.newest < variable.id;
  // A counter that only rises leaves its range in one order if it does in any.
  return a.kind === "raise" || a.kind === "lower";
}

/** Whether they cannot touch one cell in two different rounds. */
function areApart(a: Access, b: Access, variable: Name): boolean {
  const sameInBoth = comparedWith(variable, a, true);
  if (comparedWith(variable, b, true).some((name) => sameInBoth.includes(name))) return true;

  // No constant is an element of a sort.
  const differs = (access: Access, other: Name): boolean =>
    other === variable ||
    other.constant !== undefined ||
    comparedWith(variable, access, false).includes(other);
  return !mayOverlap(
    a.path,
    b.path,
    (first, second) =>
      (first === variable && differs(a, second)) || (second === variable && differs(b, first)),
  );
}

/** The values, the same in all rounds, that the variable is known to be, or not to be. */
function comparedWith(variable: Name, { scopes }: Access, areEqual: boolean): Name[] {
  return scopes
    .flatMap(({ facts }) => facts)
    .filter((fact) => fact.areEqual === areEqual && fact.sides.includes(variable))
    .flatMap(({ sides }) => sides.filter(({ newest }) => newest < variable.id));
}

/** Whether it is a local, and what a round leaves in it is assigned anew before it is read. */
function isScratch(root: Root, loop: Loop, list: readonly Access[]): boolean {
  if (root.isGlobal) return false;
  const accesses = list.filter(({ path }) => path.root === root);
  return accesses.every(({ kind, index, scopes }) => {
    if (kind === "assign" || kind === "empty") return true;
    if (index < loop.start) return !shareALoop(scopes, loop.scopes);
    const since = index < loop.end ? loop.start : loop.end;
    return accesses.some(
      (write) =>
        write.defines &&
        since <= write.index &&
        write.index < index &&
        write.scopes.every((scope, depth) => scope === scopes[depth]),
    );
  });
}
