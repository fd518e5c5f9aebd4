/**
 * What a rule or a claim may read and write, as a list in the order of its text, with every call
 * followed and every alias and parameter resolved.
 */
import type { MultisetType, Routine, Selection } from "../../../../systems/program/program.js";
import type { Gathering } from "../gathering.js";
import type { Of } from "../syntax.js";

/** Stands for a value. In one round of the loops around it, one name has one value. */
export interface Name {
  readonly id: number;
  /** The `id` of the last thing that it depends on. It is fixed in any loop that begins later. */
  readonly newest: number;
  readonly constant?: number;
}

/** The cells of a global, or of a local in one call. */
export interface Root {
  readonly id: number;
  readonly isGlobal: boolean;
}

export interface Path {
  readonly root: Root;
  /** A number is a field, and a name is an index or a place. */
  readonly steps: readonly (number | Name)[];
}

/** What a condition says of two values. */
export interface Fact {
  readonly sides: readonly [Name, Name];
  readonly areEqual: boolean;
}

/** One way through an `if` or a `switch`, or else the body of a loop. */
export interface Scope {
  readonly choice?: object;
  readonly facts: readonly Fact[];
}

export interface Access {
  /**
   * `raise` and `lower` move a counter one way. `empty` is `clear` or `undefine`. The path of a
   * `remove` ends in a place.
   */
  readonly kind: "read" | "assign" | "empty" | "raise" | "lower" | "add" | "remove";
  readonly path: Path;
  /** Among all of the list. */
  readonly index: number;
  /** From the outermost. */
  readonly scopes: readonly Scope[];
  /** What is assigned. */
  readonly value?: Name;
  /** The multiset that is added to. */
  readonly type?: MultisetType;
  /** Whether it assigns all of a local by its own name. */
  readonly defines?: boolean;
  /** Set for both the read and the write of its target. */
  readonly gathering?: Gathering;
}

/** The accesses from `start` up to `end`. */
interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Loop extends Stretch {
  readonly statement: Of<"for">;
  readonly variable: Name;
  /** Those around it. */
  readonly scopes: readonly Scope[];
  /** Whether its body may assume, or has a call that was not followed. */
  readonly isOpaque: boolean;
}

/** A variable for places, and the multiset that it is bound to or used on. */
export interface PlaceOf {
  readonly place: Name;
  readonly path: Path;
  readonly type: MultisetType;
  readonly at: number;
}

export interface Accesses {
  readonly list: Access[];
  readonly loops: Loop[];
  readonly choices: PlaceOf[];
  readonly selections: (PlaceOf & Stretch & { readonly node: Selection & { kind: string } })[];
  readonly placeUses: PlaceOf[];
  /** The variables whose values are read as such. */
  readonly values: Set<Name>;
  /** The routines of the calls that were not followed: recursive ones, and any past the budget. */
  readonly skipped: Set<Routine>;
}

export function pathThrough({ path, place }: PlaceOf): Path {
  return { root: path.root, steps: [...path.steps, place] };
}

export function isSamePath(a: Path, b: Path): boolean {
  const { length } = a.steps;
  return (
    a.root === b.root && length === b.steps.length && a.steps.every((s, n) => s === b.steps[n])
  );
}

/** False only if they have no cell in common. `areApart` may know more about two indices. */
export function mayOverlap(
  a: Path,
  b: Path,
  areApart: (first: Name, second: Name) => boolean = () => false,
): boolean {
  if (a.root !== b.root) return false;
  return a.steps.slice(0, b.steps.length).every((first, depth) => {
    const second = b.steps[depth];
    if (typeof first === "number" || typeof second === "number") return first === second;
    if (first.constant === undefined || second.constant === undefined) {
      return !areApart(first, second);
    }
    return first.constant === second.constant;
  });
}

export function shareALoop(a: readonly Scope[], b: readonly Scope[]): boolean {
  return a.some((scope, depth) => scope === b[depth] && !scope.choice);
}

/** False only if `later` never happens after `earlier` in one step. */
export function mayFollow(earlier: Access, later: Access): boolean {
  if (shareALoop(earlier.scopes, later.scopes)) return true;
  const areExclusive = earlier.scopes.some((scope, depth) => {
    const other = later.scopes.at(depth);
    return scope.choice !== undefined && scope !== other && scope.choice === other?.choice;
  });
  return earlier.index < later.index && !areExclusive;
}
