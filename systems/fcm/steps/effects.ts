/** The effects `x' = e`, `c ! e` and `c ? e`. */
import { Problem } from "../../../text/problems.js";
import { placeName } from "../../choices.js";
import { allOf, binary, conditional, constant, type Expr } from "../../expression.js";
import type { Assignment, Place, Transfer } from "../../system.js";
import { scalarsOf, type Type } from "../../types.js";
import { type Context, lookup, spend } from "../context.js";
import type { PlaceEffect, Term } from "../syntax.js";
import { readAs } from "../terms/operands.js";
import { channelPlace, type Target } from "../terms/places.js";
import { checkedRank, exprsOf, rankExpr } from "../typed.js";
import type { Draft } from "./draft.js";

/** Where an effect stands, and the step that it is added to. */
export interface Site {
  readonly context: Context;
  readonly draft: Draft;
  /** Set inside a `forall`, even where it is always true. */
  readonly condition?: Expr;
}

/** Adds one assignment for each scalar of the target, and gives them. */
export function addAssignment(effect: PlaceEffect, target: Target, site: Site): Assignment[] {
  const { context, draft } = site;
  const { type, places, entity } = target;
  const values = isAny(effect.value, type, context)
    ? chooseValues(effect, target, site)
    : exprsOf(readAs(effect.value, type, context));

  const into = entity.fields ? draft.localAssignments : draft.assignments;
  const isRepeat = (place: Place): boolean => isAssigned(place, into, draft);
  if (context.globals.refusesRepeats && !site.condition && places.some(isRepeat)) {
    const { at, name, fields = [] } = effect.place;
    throw new Problem(at, `'${(fields.at(-1) ?? name).text}' is assigned twice in one step`);
  }
  const added = places.map((place, scalar) =>
    under(site, effect.at, { place, value: values[scalar] }),
  );
  for (const assignment of added) {
    into.push(assignment);
    if (site.condition) draft.fromForall.add(assignment);
  }
  if (entity.controlOf) draft.steered.add(entity.controlOf);
  return added;
}

/** Whether the term is the word `any`, and the file gives that no meaning of its own here. */
function isAny(term: Term, type: Type, context: Context): boolean {
  if (term.kind !== "reference" || term.owner || term.index) return false;
  if (term.name.text !== "any") return false;
  const isListed = type.kind === "enum" && type.names?.includes("any");
  const isState = context.self?.process.states.includes("any");
  return (
    !isListed && !isState && !lookup("any", context) && !context.globals.enumerations.has("any")
  );
}

/** Each scalar is an implicit parameter. */
function chooseValues({ place, value }: PlaceEffect, target: Target, site: Site): Expr[] {
  const { position, globals } = site.context;
  if (position === "monitor") {
    throw new Problem(value.at, "a monitor only watches, so it cannot choose 'any' value");
  }
  return scalarsOf(target.type).flatMap((type, scalar) => {
    const chosen = target.places[scalar];
    const [slot] = chosen.options;
    const first = target.entity.fields ? place.name.text : globals.variables[slot].name;
    return site.draft.addParameter({ name: placeName(first, chosen), type, implicit: true });
  });
}

/** Gives the effect the condition of its site. Each element that it may mean counts as work. */
function under<T extends Assignment | Transfer>(site: Site, at: number, effect: T): T {
  const { condition, context } = site;
  if (!condition) return effect;
  spend(at, effect.place.options.length, context.globals);
  return condition.kind === "constant" ? effect : { ...effect, condition };
}

/** Only what is certain. Whether two computed places are the same is a question for `in_range`. */
function isAssigned(
  { index, options }: Place,
  earlier: readonly Assignment[],
  draft: Draft,
): boolean {
  if (index.kind !== "constant") return false;
  return earlier.some((other) => {
    const { place } = other;
    const isSame = place.index.kind === "constant" && place.options[0] === options[0];
    return isSame && !draft.fromForall.has(other);
  });
}

export function addSend(effect: PlaceEffect, site: Site): void {
  const { context, draft } = site;
  const { place, type } = channelPlace(effect.place, context);
  const values = exprsOf(readAs(effect.value, type, context));
  const message = checkedRank(type, values, `the message on ${effect.place.name.text}`);
  draft.sends.push(under(site, effect.at, { place, message }));
}

export function addReceive(effect: PlaceEffect, site: Site): void {
  const { context, draft } = site;
  const { place, type } = channelPlace(effect.place, context);
  const values = exprsOf(readAs(effect.value, type, context));
  const inside = scalarsOf(type).flatMap(({ low, high }, index) => [
    binary("<=", constant(low), values[index]),
    binary("<=", values[index], constant(high)),
  ]);
  const message = conditional(allOf(inside), rankExpr(type, values), constant(-1));
  draft.receives.push(under(site, effect.at, { place, message }));
}
