/** The places that an effect changes, in the form that a rule has, and where two of them meet. */
import {
  and,
  conditional,
  either,
  equal,
  exists,
  isAlways,
  isSame,
  mentions,
  type Node,
  not,
  or,
  read,
  rewriteFormula,
  rewriteTerm,
  someNode,
  variable,
} from "../../logic/indexed/build.js";
import {
  ALWAYS,
  type Formula,
  NEVER,
  type Term,
  type Variable,
} from "../../logic/indexed/formula.js";
import type { Places, Write } from "../../logic/indexed/theory.js";
import { replacing, same, turn, unwind } from "./ring.js";
import type { Workspace } from "./workspace.js";

/** What is put at the places. The variables of `each` may stand anywhere, until it is `aligned`. */
export interface Delivery extends Places {
  readonly terms: readonly Term[];
}

function isVariable(term: Term, id: number): boolean {
  return term.kind === "variable" && term.id === id;
}

function rewritten(space: Workspace, delivery: Delivery, terms: Map<number, Term>): Delivery {
  const rewrite = replacing(space, terms);
  return {
    each: delivery.each,
    condition: rewriteFormula(delivery.condition, rewrite),
    at: delivery.at.map((term) => rewriteTerm(term, rewrite)),
    terms: delivery.terms.map((term) => rewriteTerm(term, rewrite)),
  };
}

/** Whether each variable is an index, or some steps from one. No two values then share a place. */
export function isSpread(space: Workspace, { each, at }: Places): boolean {
  return each.every(({ id, sort }) =>
    at.some((index) => isVariable(unwind(space, sort, index).base, id)),
  );
}

/** The same places, with each variable as one of the indices and in no other. */
export function aligned(
  space: Workspace,
  dimensions: readonly number[],
  given: Delivery,
): Delivery {
  if (given.each.length === 0) return given;
  let delivery = given;
  const owners = new Map<number, number>();
  for (const { id, sort } of given.each) {
    const turned = delivery.at.map((index) => unwind(space, sort, index));
    const place = turned.findIndex(({ base }) => isVariable(base, id));
    if (place < 0) continue;
    owners.set(place, id);
    const { base, steps } = turned[place];
    if (steps === 0) continue;
    delivery = rewritten(space, delivery, new Map([[id, turn(space, sort, base, -steps)]]));
  }

  const isOwner = ({ id }: { id: number }): boolean => [...owners.values()].includes(id);
  const each = given.each.filter(isOwner);
  const others = given.each.filter((bound) => !isOwner(bound));
  if (others.some(({ id }) => delivery.terms.some((term) => mentions(term, id)))) {
    throw space.obstacle("this value depends on a variable of 'forall' that is not its index");
  }
  const conditions = [delivery.condition];
  const at = delivery.at.map((index, place) => {
    if (owners.has(place) || !given.each.some(({ id }) => mentions(index, id))) return index;
    const own = space.fresh(dimensions[place]);
    each.push(own);
    conditions.push(equal(index, variable(own.id)));
    return variable(own.id);
  });
  const condition = forSome(space, others, and(conditions));
  return { each, condition, at, terms: delivery.terms };
}

/** With new variables, since another effect of the same `forall` may be put inside it. */
function forSome(space: Workspace, bound: readonly Variable[], body: Formula): Formula {
  if (bound.length === 0) return body;
  const { copies, renaming } = copiesOf(space, bound);
  return exists(copies, rewriteFormula(body, replacing(space, renaming)));
}

function copiesOf(
  space: Workspace,
  bound: readonly Variable[],
): { copies: Variable[]; renaming: Map<number, Term> } {
  const copies = bound.map(({ sort }) => space.fresh(sort));
  return { copies, renaming: new Map(bound.map(({ id }, at) => [id, variable(copies[at].id)])) };
}

/** Where two values of the variables give the same place. */
export function meetsItself(space: Workspace, places: Places): Formula {
  if (isSpread(space, places)) return NEVER;
  const { copies, renaming } = copiesOf(space, places.each);
  const other = rewritten(space, { ...places, terms: [] }, renaming);
  const differ = or([...renaming].map(([id, copy]) => not(equal(variable(id), copy))));
  const meet = places.at.map((index, place) => equal(index, other.at[place]));
  const both = and([differ, places.condition, other.condition, ...meet]);
  return exists([...places.each, ...copies], both);
}

/** Whether the write is to this place, and what it puts there. */
function writeAt(
  space: Workspace,
  dimensions: readonly number[],
  write: Write,
  at: readonly Term[],
): { readonly happens: Formula; readonly value: Term } {
  const terms = new Map(
    write.each.map(({ id }) => [id, at[write.at.findIndex((index) => isVariable(index, id))]]),
  );
  const delivery = { ...write, terms: [write.value] };
  const here = terms.size > 0 ? rewritten(space, delivery, terms) : delivery;
  const meet = here.at.map((index, place) => coincide(space, dimensions[place], index, at[place]));
  return { happens: and([here.condition, ...meet]), value: here.terms[0] };
}

/** Case by case, so that `i` and the element after it are seen to differ. */
function coincide(space: Workspace, sort: number, a: Term, b: Term): Formula {
  if (isSame(a, b)) return ALWAYS;
  if (a.kind !== "if") {
    return b.kind === "if" ? coincide(space, sort, b, a) : same(space, sort, a, b);
  }
  space.spendOn(a.condition);
  return either(a.condition, coincide(space, sort, a.yes, b), coincide(space, sort, a.no, b));
}

/** Where two writes to one field have a place in common. */
export function meet(space: Workspace, dimensions: readonly number[], a: Write, b: Write): Formula {
  const [narrow, wide] = a.each.length <= b.each.length ? [a, b] : [b, a];
  const { happens } = writeAt(space, dimensions, wide, narrow.at);
  return exists(narrow.each, and([narrow.condition, happens]));
}

/** What a cell holds after the writes. */
export function afterWrites(
  space: Workspace,
  dimensions: readonly number[],
  writes: readonly Write[],
  cell: { readonly field: number; readonly at: readonly Term[] },
): Term {
  const { field, at } = cell;
  const own = writes.filter((write) => write.field === field);
  // A variable of the index could otherwise come to shadow itself.
  const binds = (node: Node): boolean => "variable" in node;
  if (own.some(({ each }) => each.length > 0) && at.some((index) => someNode(index, binds))) {
    throw space.obstacle("a quantifier stands in the index of a value after the step");
  }
  return own.reduceRight(
    (otherwise, write) => {
      const { happens, value } = writeAt(space, dimensions, write, at);
      space.spendOn(value);
      return conditional(happens, value, otherwise);
    },
    read(field, at),
  );
}

/**
 * A write to all of an array that keeps all but a few elements, as writes to those. Their order
 * matters, since the first that speaks of a place counts.
 */
export function pointWrites(space: Workspace, write: Write): Write[] {
  const { field, each, at } = write;
  if (each.length === 0 || !isAlways(write.condition)) return [write];

  const points: Write[] = [];
  let rest = write.value;
  while (rest.kind === "if") {
    const terms = pointOf(space, write, rest.condition);
    if (!terms) return [write];
    const point = rewritten(space, { each, condition: ALWAYS, at, terms: [rest.yes] }, terms);
    const left = each.filter(({ id }) => !terms.has(id));
    points.push({ field, each: left, condition: ALWAYS, at: point.at, value: point.terms[0] });
    rest = rest.no;
  }
  return isSame(rest, read(field, at)) ? points : [write];
}

/** If the condition only equates variables of the write with parameters that are elements. */
function pointOf(
  space: Workspace,
  write: Write,
  condition: Formula,
): Map<number, Term> | undefined {
  const isOwn = (id: number): boolean => write.each.some((bound) => bound.id === id);
  const terms = new Map<number, Term>();
  for (const atom of condition.kind === "and" ? condition.operands : [condition]) {
    if (atom.kind !== "equal") return undefined;
    const { left, right } = atom;
    if (left.kind !== "variable" || right.kind !== "variable") return undefined;
    const [own, other] = isOwn(left.id) ? [left, right] : [right, left];
    if (!isOwn(own.id) || isOwn(other.id) || space.isLoose(other.id)) return undefined;
    if (terms.has(own.id)) return undefined;
    terms.set(own.id, other);
  }
  return terms;
}
