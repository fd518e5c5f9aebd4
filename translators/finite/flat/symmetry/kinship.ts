/**
 * Which indices and which stored values of a schema are of one kind, because they are compared,
 * assigned to each other, or used for each other. It is only a guess at what can be renamed.
 */
import type {
  Access,
  Binder,
  Domain,
  Effect,
  Schema,
  Term,
} from "../../../../systems/schema/schema.js";
import { partsOf, somePart } from "../../../../systems/schema/terms.js";

/** An index of an array or a channel, or a scalar of what it holds. */
export interface Use {
  /** Among the arrays and then the channels. */
  readonly owner: number;
  /** The indices come first. */
  readonly position: number;
  readonly domain: Domain;
}

/** Stands for all that is computed, or put in order. */
const NUMBER = Symbol("a number");

const ARITHMETIC = ["sum", "*", "/", "%"];

type Member = Use | Binder | typeof NUMBER;

/** Only the kinds whose values are chosen freely somewhere, and never added to or put in order. */
export function kindsIn(schema: Schema): Use[][] {
  const kinship = new Kinship(schema);
  for (const { bad } of schema.properties) kinship.visit(bad);
  for (const step of schema.steps) {
    for (const { guard, effects } of [step, ...step.monitors.flat()]) {
      kinship.visit(guard);
      for (const effect of effects) kinship.visitEffect(effect);
    }
  }
  return kinship.kinds();
}

class Kinship {
  /** By owner and position. */
  private readonly uses: readonly (readonly Use[])[];
  private readonly firstChannel: number;
  private readonly parents: Map<Member, Member> = new Map();
  private readonly chosen: Set<Member> = new Set();
  private readonly visited: Map<Term, Member | undefined> = new Map();

  constructor({ arrays, channels }: Schema) {
    const domains = [
      ...arrays.map(({ indices, type }) => [...indices, type]),
      ...channels.map(({ indices, message }) => [...indices, ...message]),
    ];
    this.uses = domains.map((own, owner) =>
      own.map((domain, position) => ({ owner, position, domain })),
    );
    this.firstChannel = arrays.length;
  }

  kinds(): Use[][] {
    const kinds = new Map<Member, Use[]>();
    for (const use of this.uses.flat()) {
      const root = this.root(use);
      kinds.set(root, [...(kinds.get(root) ?? []), use]);
    }
    const free = new Set(Array.from(this.chosen, (member) => this.root(member)));
    free.delete(this.root(NUMBER));
    return [...kinds].flatMap(([root, uses]) => (free.has(root) ? [uses] : []));
  }

  visitEffect(effect: Effect): void {
    if (effect.kind === "forall") {
      this.visit(effect.condition);
      for (const inner of effect.effects) this.visitEffect(inner);
    } else if (effect.kind === "assign") {
      const place = this.access(effect.place);
      if (effect.value === "any") this.chosen.add(place);
      else this.join(place, this.visit(effect.value));
    } else {
      this.bind(this.firstChannel + effect.place.of, [...effect.place.indices, ...effect.message]);
    }
  }

  /** Gives what the term's value is a copy of. */
  visit(term: Term): Member | undefined {
    if (!this.visited.has(term)) this.visited.set(term, this.memberOf(term));
    return this.visited.get(term);
  }

  private memberOf(term: Term): Member | undefined {
    if (term.kind === "bound") {
      this.chosen.add(term.binder);
      return term.binder;
    }
    if (term.kind === "element" || term.kind === "after") return this.access(term);
    if (term.kind === "empty" || term.kind === "matches") {
      this.bind(this.firstChannel + term.of, term.indices);
      return undefined;
    }

    const parts = partsOf(term).map((part) => this.visit(part));
    if (term.kind === "if") return this.join(parts[1], parts[2]);
    if (term.kind === "count") return NUMBER;
    const operator = term.kind === "binary" ? term.operator : term.kind;
    if (operator === "==") this.join(parts[0], parts[1]);

    const members = parts.filter((part) => part !== undefined);
    // A comparison with a constant may only tell the elements from a value for "nobody".
    const isOrder = (operator === "<" || operator === "<=") && members.length === 2;
    const isComputed = ARITHMETIC.includes(operator) && somePart(term, varies);
    if (isOrder || isComputed) for (const member of members) this.join(NUMBER, member);
    return isComputed ? NUMBER : undefined;
  }

  private access({ of, indices }: Access): Member {
    this.bind(of, indices);
    return this.uses[of][indices.length];
  }

  private bind(owner: number, terms: readonly Term[]): void {
    terms.forEach((term, position) => this.join(this.uses[owner][position], this.visit(term)));
  }

  private join(a: Member | undefined, b: Member | undefined): Member | undefined {
    if (a && b && this.root(a) !== this.root(b)) this.parents.set(this.root(b), this.root(a));
    return a ?? b;
  }

  private root(member: Member): Member {
    let root = member;
    for (let next = this.parents.get(root); next; next = this.parents.get(root)) root = next;
    if (root !== member) this.parents.set(member, root);
    return root;
  }
}

function varies({ kind }: Term): boolean {
  return kind === "bound" || kind === "element" || kind === "after";
}
