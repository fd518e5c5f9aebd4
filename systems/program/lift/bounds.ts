/** How far a number can reach, by the domains of its parts and by what is known of them. */
import { meet } from "../../interval-arithmetic.js";
import type { Domain, Term } from "../../schema/schema.js";
import type { Interval } from "../../types.js";
import { addTo, endsOf, type Linear, linearOf, plus, shifted, termOf } from "./linear.js";
import type { Terms } from "./terms.js";

/** Rounding must not make a bound too tight. */
function roundedUp(number: number): number {
  return Number.isSafeInteger(number) ? number : Infinity;
}

export class Bounds {
  constructor(
    private readonly terms: Terms,
    private readonly known: ReadonlyMap<Term, Interval>,
  ) {}

  of(term: Term): Interval {
    if (term.kind === "constant") return { low: term.value, high: term.value };
    return this.ofSum(linearOf(term));
  }

  ofSum(linear: Linear): Interval {
    const own = this.byParts(linear);
    if (linear.weights.size < 2) return own;
    // `i - N` is below 0 only if the size in the domain of `i` is set against the other.
    const high = this.byParts(this.inSizes(linear, 1)).high;
    return meet(own, { low: this.byParts(this.inSizes(linear, -1)).low, high });
  }

  /** A bound from above that reads nothing but sizes. Undefined if there is none. */
  ceilingOf(term: Term): Term | undefined {
    const { weights, constant } = this.inSizes(linearOf(term), 1);
    const sizes = new Map([...weights].filter(([atom]) => atom.kind === "size"));
    const others = new Map([...weights].filter(([atom]) => atom.kind !== "size"));
    const { high } = this.byParts({ weights: others, constant });
    return high < Infinity ? termOf(this.terms, { weights: sizes, constant: high }) : undefined;
  }

  private byParts({ weights, constant }: Linear): Interval {
    let [below, high] = [-constant, constant];
    for (const [atom, weight] of weights) {
      const own = this.ofAtom(atom);
      below = roundedUp(below + roundedUp(-weight * (weight > 0 ? own.low : own.high)));
      high = roundedUp(high + roundedUp(weight * (weight > 0 ? own.high : own.low)));
    }
    return { low: 0 - below, high };
  }

  /** The sum, with the top of its domain for each part that pulls it in this direction. */
  private inSizes({ weights, constant }: Linear, direction: 1 | -1): Linear {
    const total = { weights: new Map<Term, number>(), constant };
    for (const [atom, weight] of weights) {
      const domain = weight * direction > 0 ? this.domainOf(atom) : undefined;
      addTo(total, domain?.kind === "span" ? domain.high : atom, weight);
    }
    return total;
  }

  private domainOf(atom: Term): Domain | undefined {
    const { terms } = this;
    if (atom.kind === "element") return terms.contents[atom.of];
    if (atom.kind === "bound") return atom.binder.domain;
    if (atom.kind !== "count") return undefined;
    const { low, high } = endsOf(terms, atom.binder.domain);
    const most = shifted(terms, plus(terms, high, low, -1), 1);
    return { kind: "span", low: terms.constant(0), high: most };
  }

  private ofAtom(atom: Term): Interval {
    this.terms.spend(1);
    return this.known.get(atom) ?? this.byForm(atom);
  }

  private byForm(atom: Term): Interval {
    const domain = this.domainOf(atom);
    if (domain?.kind === "span") {
      return { low: this.of(domain.low).low, high: this.of(domain.high).high };
    }
    if (domain) return domain;
    if (atom.kind === "size") {
      const { least, most } = this.terms.sizes[atom.constant];
      return { low: least, high: most };
    }
    if (atom.kind === "if") {
      const [yes, no] = [this.of(atom.yes), this.of(atom.no)];
      return { low: Math.min(yes.low, no.low), high: Math.max(yes.high, no.high) };
    }
    if (atom.kind === "binary") {
      const [left, right] = [this.of(atom.left), this.of(atom.right)];
      if (atom.operator === "%" && right.low >= 0) return { low: 0, high: right.high - 1 };
      if (left.low >= 0 && right.low >= 0) {
        const high = atom.operator === "*" ? left.high * right.high : left.high;
        return { low: 0, high: roundedUp(high) };
      }
    }
    return { low: -Infinity, high: Infinity };
  }
}
