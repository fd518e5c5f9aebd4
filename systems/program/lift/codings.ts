/**
 * The integers that stand for the values of a simple type, at every size. They are the program's
 * own, but for a union with a member of open size: its numbers are shifted so that this member's
 * count from 0, as they do outside the union. Undefined is always one below the least value.
 */
import type { Binder, Domain, Term } from "../../schema/schema.js";
import { FALSE } from "../../schema/terms.js";
import { scalarOf } from "../system.js";
import type { Bound, SimpleType, UnionType } from "../program.js";
import { type Ends, endsOf, plus, shifted } from "./linear.js";
import type { Terms } from "./terms.js";

export interface Coding extends Ends {
  readonly domain: Domain;
  readonly withUndefined: Domain;
  readonly undefinedValue: Term;
  /** For a union, what its members' own values are shifted by. */
  readonly offsets: ReadonlyMap<SimpleType, Term>;
  /** By position, what stands for any index of this type in the content of an array. */
  readonly anyIndex: Binder[];
}

export class Codings {
  private readonly known: Map<SimpleType, Coding> = new Map();

  constructor(
    private readonly terms: Terms,
    readonly valueOfBound: (bound: Bound) => Term,
  ) {}

  of(type: SimpleType): Coding {
    const coding = this.known.get(type) ?? this.make(type);
    this.known.set(type, coding);
    return coding;
  }

  isOpen(type: SimpleType): boolean {
    return this.of(type).domain.kind === "span";
  }

  anyIndex(type: SimpleType, position: number): Binder {
    const { anyIndex, domain } = this.of(type);
    anyIndex[position] ??= { name: "ijk".at(position) ?? `i${position}`, domain };
    return anyIndex[position];
  }

  /** Where the values of a member lie among those of a union. Undefined if it is no member. */
  endsIn(union: SimpleType, member: SimpleType): Ends | undefined {
    if (union === member) return this.of(member);
    const low = this.of(union).offsets.get(member);
    return low && { low, high: plus(this.terms, low, this.of(member).high) };
  }

  private make(type: SimpleType): Coding {
    const { terms } = this;
    const offsets = type.kind === "union" ? this.offsetsIn(type) : new Map<SimpleType, Term>();
    const { low, high } = this.ends(type, offsets);
    if (low.kind !== "constant") {
      throw terms.obstacle("the lower bound of a range here depends on an open constant");
    }
    const undefinedValue = shifted(terms, low, -1);
    const shared = { low, high, undefinedValue, offsets, anyIndex: [] };
    const name = type.kind === "boolean" ? undefined : type.name;
    if (high.kind !== "constant") {
      const domain: Domain = { kind: "span", low, high, name };
      return { ...shared, domain, withUndefined: { kind: "span", low: undefinedValue, high } };
    }
    const scalar = scalarOf(type);
    const withUndefined = { ...scalar, low: scalar.low - 1, mayBeUndefined: true };
    return { ...shared, domain: { ...scalar, name }, withUndefined };
  }

  private ends(type: SimpleType, offsets: ReadonlyMap<SimpleType, Term>): Ends {
    const { terms, valueOfBound } = this;
    switch (type.kind) {
      case "range":
        return { low: valueOfBound(type.low), high: valueOfBound(type.high) };
      case "scalarset":
        return { low: FALSE, high: shifted(terms, valueOfBound(type.size), -1) };
      case "union": {
        const starts = [...offsets.values()];
        const last = this.of(type.members[type.members.length - 1]);
        return { low: starts[0], high: plus(terms, starts[starts.length - 1], last.high) };
      }
      default:
        return endsOf(terms, scalarOf(type));
    }
  }

  private offsetsIn({ members }: UnionType): Map<SimpleType, Term> {
    const { terms } = this;
    const open = members.filter((member) => this.isOpen(member));
    if (open.length > 1) throw terms.obstacle("a union here has two scalarsets of open size");

    const offsets = new Map<SimpleType, Term>();
    let next = FALSE;
    for (const member of members) {
      offsets.set(member, next);
      next = shifted(terms, plus(terms, next, this.of(member).high), 1);
    }
    const origin = offsets.get(open[0]) ?? FALSE;
    return new Map([...offsets].map(([member, at]) => [member, plus(terms, at, origin, -1)]));
  }
}
