/**
 * Which values of a program's ranges and scalarsets its rules and invariants can tell apart.
 *
 * Types whose values are copied to each other, compared for equality or used as each other's
 * indices form a group. A constant *cuts* its group on both its sides, a comparison with a constant
 * makes one cut, and so does each bound of a range. The values between two cuts are
 * interchangeable, but for the order of loops. Any other use as a number *spoils* the group.
 */
import type {
  DataType,
  RangeType,
  ScalarsetType,
  Variable,
} from "../../../../systems/program/program.js";
import { countOf, isCompound, valuesIn } from "../../../../systems/program/types.js";
import { membersOf } from "../syntax.js";

export interface Group {
  readonly kind: "group";
  /** Set once it has become part of another, which then has all that is known. */
  parent?: Group;
  /** A cut at `n` lies just below `n`. */
  readonly cuts: Set<number>;
  /** Where a value is used as a number. */
  spoiledAt?: number;
  /** Where `clear` singles out the least value. */
  clearedAt?: number;
}

/** What a value belongs to. One that has a range's type or none belongs to a group. */
export type Carrier = DataType | Group;

export class Groups {
  private readonly known: Map<RangeType | ScalarsetType | Variable, Group> = new Map();

  fresh(cuts: readonly number[] = []): Group {
    return { kind: "group", cuts: new Set(cuts) };
  }

  ofType(type: RangeType | ScalarsetType): Group {
    const { low, high } = valuesIn(type);
    return this.of(type, [low, high + 1]);
  }

  /** For a variable that is an integer. */
  ofVariable(variable: Variable): Group {
    return this.of(variable, []);
  }

  carrierOf(variable: Variable): Carrier {
    return variable.type.kind === "integer" ? this.ofVariable(variable) : variable.type;
  }

  cut(carrier: Carrier, below: number): void {
    if (carrier.kind !== "union") return void this.groupOf(carrier)?.cuts.add(below);
    for (const { member, first } of membersOf(carrier)) {
      if (first < below && below < first + countOf(member)) this.cut(member, below - first);
    }
  }

  singleOut(carrier: Carrier, value: number): void {
    this.cut(carrier, value);
    this.cut(carrier, value + 1);
  }

  clear(type: DataType, at: number): void {
    if (type.kind === "record") type.fields.forEach((field) => this.clear(field.type, at));
    else if (type.kind === "array") this.clear(type.element, at);
    else if (type.kind === "union") this.clear(type.members[0], at);
    else if (type.kind === "range" || type.kind === "scalarset") {
      this.singleOut(type, valuesIn(type).low);
      this.ofType(type).clearedAt ??= at;
    }
  }

  spoil(carrier: Carrier, at: number): void {
    if (carrier.kind === "group" || carrier.kind === "range" || carrier.kind === "scalarset") {
      const group = this.groupOf(carrier);
      if (group) group.spoiledAt ??= at;
    } else for (const part of typesIn(carrier)) this.spoil(part, at);
  }

  /** A value of the one is taken as a value of the other. */
  join(a: Carrier, b: Carrier, at: number): void {
    if (a === b) return;
    const [first, second] = [a, b].map((side) => isNumber(side) && this.groupOf(side));
    if (first && second) return merge(first, second);

    if (a.kind !== "group" && b.kind !== "group" && a.kind === b.kind && a.kind !== "scalarset") {
      const [ofA, ofB] = [typesIn(a), typesIn(b)];
      if (ofA.length === ofB.length && ofA.every((part, index) => areAlike(part, ofB[index]))) {
        return ofA.forEach((part, index) => this.join(part, ofB[index], at));
      }
    }
    this.spoil(a, at);
    this.spoil(b, at);
  }

  private groupOf(carrier: Carrier): Group | undefined {
    if (carrier.kind === "group") return rootOf(carrier);
    const isGrouped = carrier.kind === "range" || carrier.kind === "scalarset";
    return isGrouped ? this.ofType(carrier) : undefined;
  }

  private of(key: RangeType | ScalarsetType | Variable, cuts: readonly number[]): Group {
    const group = rootOf(this.known.get(key) ?? this.fresh(cuts));
    this.known.set(key, group);
    return group;
  }
}

/** The types that one is directly made of. */
export function typesIn(type: DataType): readonly DataType[] {
  switch (type.kind) {
    case "record":
      return type.fields.map((field) => field.type);
    case "array":
      return [type.index, type.element];
    case "multiset":
      return [type.element];
    case "union":
      return type.members;
    default:
      return [];
  }
}

function isNumber({ kind }: Carrier): boolean {
  return kind === "group" || kind === "range";
}

/** Parts of compound values are copied cell by cell, so they must be numbered alike. */
function areAlike(a: DataType, b: DataType): boolean {
  if (isCompound(a) || isCompound(b)) return a.kind === b.kind;
  return valuesIn(a).low === valuesIn(b).low && countOf(a) === countOf(b);
}

function rootOf(group: Group): Group {
  let root = group;
  while (root.parent) root = root.parent;
  return root;
}

function merge(a: Group, b: Group): void {
  if (a === b) return;
  const [large, small] = a.cuts.size >= b.cuts.size ? [a, b] : [b, a];
  small.parent = large;
  for (const cut of small.cuts) large.cuts.add(cut);
  large.spoiledAt ??= small.spoiledAt;
}
