/** What reading and assigning share: which element or copy is meant. */
import { Problem } from "../../../text/problems.js";
import type { Access, Term } from "../../schema/schema.js";
import {
  allOf,
  binary,
  boundsOf,
  conditional,
  constant,
  element,
  equal,
  FALSE,
  located,
  partsOf,
  TRUE,
} from "../../schema/terms.js";
import { isRecord, splitFields } from "../records.js";
import type { Indexed, Name, Reference } from "../syntax.js";
import { canFault, isInside } from "./bounds.js";
import {
  type Context,
  type Copy,
  copyAt,
  type Globals,
  type Layout,
  lookup,
  type Process,
  withPrime,
} from "./context.js";
import { liftAs } from "./operands.js";
import { domainsOf, type LiftedType, shapeOf, termsOf, type Value } from "./values.js";

export function requireState({ text, at }: Name, context: Context): void {
  if (context.constant) throw new Problem(at, `'${text}' changes as the system runs`);
}

/** In `a[i]'`, the prime is on the element, and `i` is read before the step. */
function liftIndex(
  type: LiftedType | undefined,
  { name, index }: Indexed,
  context: Context,
): Value | undefined {
  if (!type) return undefined;
  if (!index) throw new Problem(name.at, `'${name.text}' needs an index`);
  return liftAs(index, shapeOf(type), withPrime(context, false));
}

export function indicesOf(layout: Layout, reference: Indexed, context: Context): Term[] {
  const index = liftIndex(layout.index, reference, context);
  return index ? termsOf(index) : [];
}

/** Whether the `a` of `a.b` is a value, by the rule of `terms/access.ts`. */
export function namesValue(name: Name, context: Context): boolean {
  const entity = context.counted?.members.get(name.text) ?? lookup({ name, index: null }, context);
  if (!entity || entity.kind === "process" || entity.kind === "channel") return false;
  if (context.globals.names.get(name.text)?.kind !== "process") return true;
  if (entity.kind === "let") return false;
  return isRecord(entity.kind === "variable" ? entity.layout().type : entity.value());
}

export function withFields(reference: Reference, context: Context): ReturnType<typeof splitFields> {
  const { owner } = reference;
  return splitFields(reference, owner !== null && namesValue(owner.name, context));
}

export function processNamed({ text, at }: Name, { names }: Globals): Process {
  const entity = names.get(text);
  if (entity?.kind !== "process") throw new Problem(at, `'${text}' is not a process`);
  return entity.process();
}

/** The copy that `P` or `P[i]` stands for. */
export function copyOf(owner: Indexed, context: Context): Copy {
  const { globals, counted, self } = context;
  requireState(owner.name, context);
  const process = processNamed(owner.name, globals);
  const implied = [counted, self].find((copy) => copy?.process === process);
  if (implied && !owner.index) return implied;
  return copyAt(process, liftIndex(process.index, owner, context), globals);
}

export function channelOf(
  reference: Reference,
  context: Context,
): { place: Access; type: LiftedType } {
  const { text, at } = reference.name;
  const entity = context.globals.names.get(text);
  if (entity?.kind !== "channel") throw new Problem(at, `'${text}' is not a channel`);
  const layout = entity.layout();
  const place = { of: layout.arrays[0], indices: indicesOf(layout, reference, context) };
  return { place, type: layout.type };
}

/**
 * The term, made to violate `in_range` where there is no such copy. A copy's `let` need not read
 * any of its variables, which would see to that.
 */
export function requiringCopy(copy: Copy, term: Term, at: number, globals: Globals): Term {
  const { process, indices } = copy;
  const domains = domainsOf(process.index);
  const isSafe = (index: Term, place: number): boolean =>
    !canFault(index, globals) && isInside(index, domains[place], globals);
  if (indices.every(isSafe) || alwaysReads(term, copy)) return term;
  return located(conditional(existenceOf(copy), term, term), at);
}

/** Holds if the copy exists, and violates `in_range` otherwise. */
function existenceOf({ process, indices }: Copy): Term {
  const plain = [...process.variables.values()].find(({ index }) => !index);
  const array = process.control ?? plain?.arrays[0];
  if (array !== undefined) return equal(element(array, indices), element(array, indices));

  const inside = domainsOf(process.index).flatMap((domain, place) => {
    const { low, high } = boundsOf(domain);
    return [binary("<=", low, indices[place]), binary("<=", indices[place], high)];
  });
  return conditional(allOf(inside), TRUE, binary("/", constant(1), FALSE));
}

/** Whether each evaluation of the term reads one of the copy's own elements. */
function alwaysReads(term: Term, copy: Copy): boolean {
  const { control, variables } = copy.process;
  const isOwn = (array: number): boolean =>
    array === control || [...variables.values()].some(({ arrays }) => arrays.includes(array));
  return alwaysEvaluates(
    term,
    (part) =>
      (part.kind === "element" || part.kind === "after") &&
      isOwn(part.of) &&
      copy.indices.every((index, place) => part.indices[place] === index),
  );
}

/** Whether each evaluation of the term comes to a part that passes the test, or faults before. */
export function alwaysEvaluates(term: Term, test: (part: Term) => boolean): boolean {
  if (test(term)) return true;
  if ("binder" in term) return false;
  const isLazy = term.kind === "and" || term.kind === "or" || term.kind === "if";
  const strict = isLazy ? partsOf(term).slice(0, 1) : partsOf(term);
  return strict.some((part) => alwaysEvaluates(part, test));
}
