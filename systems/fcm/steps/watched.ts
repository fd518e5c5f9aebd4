/** The head of a monitor's line: which steps it watches, and its names for their parameters. */
import { Problem } from "../../../text/problems.js";
import { suggestion } from "../../../text/words.js";
import { type Expr, TRUE } from "../../expression.js";
import type { Reaction } from "../../system.js";
import { showType } from "../../types.js";
import { type Context, type Globals, withInputs } from "../context.js";
import { type Domain, domainOf, isSameDomain, moves } from "../ranges/domain.js";
import type { Copy, Process, Scope } from "../scope.js";
import type { Name, Reference, TypeTerm, WatchDeclaration } from "../syntax.js";
import { processNamed } from "../terms/access.js";
import { isBareLiteral, readAs } from "../terms/operands.js";
import { equal, type Typed } from "../typed.js";
import type { UnwatchedStep } from "./draft.js";
import { type Input, readParameterDomain } from "./parameters.js";

/** A step as a monitor can name it. */
export interface Watchable {
  readonly name: string;
  readonly process?: Process;
  readonly copy?: Copy;
  /** Undefined if the step has an error of its own. */
  readonly step?: UnwatchedStep;
  readonly inputs: readonly Input[];
  readonly monitors: Reaction[][];
}

export function stepsNamed(
  { owner, name: { text, at } }: WatchDeclaration,
  steps: readonly Watchable[],
  globals: Globals,
): Watchable[] {
  const process = owner ? processNamed(owner.name, globals) : undefined;
  const own = steps.filter((step) => step.process === process);
  const named = own.filter((step) => step.name === text);
  if (named.length > 0) return named;

  const known = own.map((step) => step.name);
  const elsewhere = steps.find((step) => step.name === text)?.process?.declaration.name.text;
  const advice =
    suggestion(text, known) || (elsewhere ? `; did you mean '${elsewhere}.${text}'?` : "");
  const subject = owner ? `'${owner.name.text}'` : "the system";
  throw new Problem(at, `${subject} has no step '${text}'${advice}`);
}

/** Whether the line is about this copy. The `j` of `P[j].go` fits any, and names its index. */
export function matchCopy(
  { owner }: WatchDeclaration,
  { copy }: Watchable,
  inputs: Scope,
  context: Context,
): Expr {
  if (!owner?.index) return TRUE;
  const { name, index } = owner;
  const value = copy?.index;
  if (!value) throw new Problem(name.at, `'${name.text}' takes no index`);

  const isBinder = !("kind" in index);
  if (isBinder || (index.kind === "reference" && isFreshName(index, context))) {
    inputs.declare(index.name, { kind: "constant", value: () => value });
    return TRUE;
  }
  return equal(readAs(index, value, context), value);
}

function isFreshName(term: Reference, context: Context): boolean {
  if (!isBareLiteral(term, context)) return false;
  return !context.globals.enumerations.has(term.name.text);
}

/** Something of the step that a line may give a name to. */
interface Offer {
  readonly name: string;
  readonly domain: Domain;
  readonly value: Typed;
}

function copyIndex({ process, copy }: Watchable): Offer | undefined {
  const binder = process?.declaration.copies;
  if (!process?.index || !copy?.index || !binder || binder === "any") return undefined;
  return { name: binder.name.text, domain: domainOf(process.index), value: copy.index };
}

export function bindParameters(
  watch: WatchDeclaration,
  watched: Watchable,
  inputs: Scope,
  context: Context,
): void {
  const parameters = watched.inputs.map((input) => ({ ...input, name: input.binder.name.text }));
  const offers = offersFor<Offer>(watch, copyIndex(watched), parameters);
  watch.parameters.forEach(({ name, type }, position) => {
    const offer = offers(position);
    if (type) requireSameDomain(type, offer, inputs, context);
    inputs.declare(name, { kind: "parameter", value: () => offer.value });
  });
}

/**
 * What each name in the line's list stands for. A full list binds by position, with the copy's
 * index first if it is one longer. A shorter list binds by name.
 */
export function offersFor<T extends { readonly name: string }>(
  watch: WatchDeclaration,
  index: T | undefined,
  parameters: readonly T[],
): (position: number) => T {
  const all = index ? [index, ...parameters] : parameters;
  const namesIndex =
    watch.parameters.some(({ name }) => name.text === index?.name) &&
    !parameters.some(({ name }) => name === index?.name);
  const fullLists = namesIndex ? [all] : [all, parameters];
  const positional = fullLists.find(({ length }) => length === watch.parameters.length);
  return (position) =>
    positional?.[position] ?? offerNamed(watch.parameters[position].name, all, watch);
}

function requireSameDomain(term: TypeTerm, offer: Offer, inputs: Scope, outside: Context): void {
  const { name, domain } = offer;
  const inside = withInputs({ ...outside, expanded: new Map() }, inputs);
  if (isSameDomain(readParameterDomain(term, outside, inside), domain)) return;
  throw new Problem(
    term.at,
    moves(domain)
      ? `the step's '${name}' has another range; a monitor may leave it out`
      : `the step's '${name}' has the type ${showType(domain.hull)}`,
  );
}

function offerNamed<T extends { readonly name: string }>(
  { text, at }: Name,
  offers: readonly T[],
  watch: WatchDeclaration,
): T {
  const offer = offers.findLast(({ name }) => name === text);
  if (offer) return offer;
  const known = offers.map(({ name }) => name);
  throw new Problem(
    at,
    `'${watch.name.text}' has no parameter '${text}'${suggestion(text, known)}`,
  );
}
