/** Assignments and sends, as the writes and appends of a rule, and where they fault. */
import { and, exists, isNever, isSame, not, or } from "../../logic/indexed/build.js";
import {
  ALWAYS,
  type Formula,
  NEVER,
  type Term,
  type Variable,
} from "../../logic/indexed/formula.js";
import type { Append, Write } from "../../logic/indexed/theory.js";
import type { Effect } from "../../systems/schema/schema.js";
import { stretchesOf } from "./binders.js";
import { encode, isSurelyIn, type Store } from "./codings.js";
import { type Condition, junction, plain } from "./conditions.js";
import { directPlace, directValue } from "./direct.js";
import { aligned, isSpread, meet, meetsItself } from "./places.js";
import { unwind } from "./ring.js";
import type { Scope } from "./scope.js";
import { type Computed, endsOf, exactCondition, isInside, locate, valueOf } from "./terms.js";
import type { Value } from "./values.js";

export type Simple = Effect & { readonly kind: "assign" | "send" | "receive" };

/** The `forall`s around an effect, but for those that are written out. */
export interface Loop extends Condition {
  readonly each: readonly Variable[];
}

const ONCE: Loop = { each: [], fault: NEVER, holds: ALWAYS };

/** Visits the effects of these kinds in order, with the variables of each `forall` bound. */
export function forEachEffect(
  scope: Scope,
  effects: readonly Effect[],
  kinds: readonly Simple["kind"][],
  visit: (effect: Simple, loop: Loop) => void,
  loop = ONCE,
): void {
  const isWanted = (effect: Effect): boolean =>
    effect.kind === "forall" ? effect.effects.some(isWanted) : kinds.includes(effect.kind);
  for (const effect of effects.filter(isWanted)) {
    scope.space.at = effect.at;
    if (effect.kind !== "forall") {
      visit(effect, loop);
      continue;
    }
    const ends = endsOf(scope, effect.binder.domain);
    for (const { value, bound, inside } of stretchesOf(scope.space, ends)) {
      scope.bindings.set(effect.binder, value);
      const own = exactCondition(scope, effect.condition);
      const all = junction("and", [loop, { fault: ends.fault, holds: inside }, own]);
      if (isNever(all.fault) && isNever(all.holds)) continue;
      const each = bound ? [...loop.each, bound] : loop.each;
      forEachEffect(scope, effect.effects, kinds, visit, { ...all, each });
    }
  }
}

/** What the effects of a step, or of one line of a monitor, change. */
export class Changes {
  readonly writes: Write[] = [];
  readonly appends: Append[] = [];
  private readonly faults: Formula[] = [];
  /** These may be evaluated only where there is no other fault. */
  private readonly clashes: Formula[] = [];
  /** The sends inside a `forall` over a sort, as they are written. */
  private readonly spread: Omit<Append, "letter">[] = [];

  /** `choose` gives the value of an `any`. Only a step has it. */
  constructor(
    private readonly scope: Scope,
    effects: readonly Effect[],
    private readonly choose?: (store: Store) => Value,
  ) {
    forEachEffect(scope, effects, ["assign", "send"], (effect, loop) => {
      if (effect.kind !== "assign") this.send(effect, loop);
      else if (loop !== ONCE || !this.assignDirectly(effect)) this.assign(effect, loop);
    });
  }

  get fault(): Formula {
    return or([...this.faults, ...this.clashes]);
  }

  private addFault(loop: Loop, faults: readonly Formula[]): void {
    const { fault } = junction("and", [loop, { ...plain(ALWAYS), fault: or(faults) }]);
    if (!isNever(fault)) this.faults.push(exists(loop.each, fault));
  }

  private assigned(effect: Effect & { kind: "assign" }, store: Store, loop: Loop): Computed {
    const { scope, choose } = this;
    if (effect.value === "any") {
      if (choose && loop === ONCE) return { fault: NEVER, value: choose(store) };
      throw scope.space.obstacle("this chooses 'any' nat inside a 'forall'");
    }
    const { fault, value } = valueOf(scope, effect.value);
    // A step that would take a counter below zero has been disabled by now.
    if (choose && store.domain.kind === "nat") return { fault, value };
    return { fault: or([fault, not(isInside(scope, store, value))]), value };
  }

  /** Says whether the assignment was so plain that nothing about it can fault. */
  private assignDirectly({ place, value: given }: Effect & { kind: "assign" }): boolean {
    const { scope, writes } = this;
    const shape = scope.layout.arrays[place.of];
    const field = shape.first;
    const at = directPlace(scope, shape, place.indices);
    const direct = at && given !== "any" && directValue(scope, given);
    if (!direct || !isSurelyIn(scope.space, shape.content[0], direct)) return false;
    const value = encode(scope.space, shape.content[0], direct);
    if (!value || writes.some((earlier) => earlier.field === field)) return false;
    writes.push({ field, each: [], condition: ALWAYS, at, value });
    return true;
  }

  private assign(effect: Effect & { kind: "assign" }, loop: Loop): void {
    const { space, layout } = this.scope;
    const shape = layout.arrays[effect.place.of];
    const { dimensions, content } = shape;
    const place = locate(this.scope, shape, effect.place.indices);
    const given = this.assigned(effect, content[0], loop);
    this.addFault(loop, [place.fault, given.fault]);

    const term = encode(space, content[0], given.value);
    if (!term) return;
    for (const { condition: isMeant, slice: field, at: indices } of place.targets) {
      const places = { each: loop.each, condition: and([loop.holds, isMeant]), at: indices };
      if (isNever(places.condition)) continue;
      const { each, condition, at, terms } = aligned(space, dimensions, {
        ...places,
        terms: [term],
      });
      const write = { field, each, condition, at, value: terms[0] };
      if (!space.schema.assignsOnce) {
        if (loop.each.length > 0) this.clashes.push(meetsItself(space, places));
        for (const earlier of this.writes) {
          if (earlier.field === field) this.clashes.push(meet(space, dimensions, earlier, write));
        }
      }
      this.writes.push(write);
    }
  }

  private send(effect: Effect & { kind: "send" | "receive" }, loop: Loop): void {
    const { scope } = this;
    const { space, layout } = scope;
    const shape = layout.channels[effect.place.of];
    const place = locate(scope, shape, effect.place.indices);
    const faults = [place.fault];
    const terms = effect.message.map((part, at) => {
      const { fault, value } = valueOf(scope, part);
      faults.push(fault, not(isInside(scope, shape.content[at], value)));
      return encode(space, shape.content[at], value);
    });
    this.addFault(loop, faults);

    if (!terms.every((term) => term !== undefined)) return;
    for (const { condition: isMeant, slice: queue, at: indices } of place.targets) {
      const places = { each: loop.each, condition: and([loop.holds, isMeant]), at: indices };
      if (isNever(places.condition)) continue;
      if (loop.each.length > 0) this.requireOrderless({ ...places, queue });
      const delivery = aligned(space, shape.dimensions, { ...places, terms });
      const { each, condition, at } = delivery;
      this.appends.push({ queue, each, condition, at, letter: delivery.terms });
    }
  }

  /** A rule appends one send's letters before the next one's, but a `forall` takes turns. */
  private requireOrderless(send: Omit<Append, "letter">): void {
    const { space } = this.scope;
    const keepsApart = (other: Omit<Append, "letter">): boolean =>
      send.each.every((bound) => {
        const isOwn = (index: Term, place: number): boolean => {
          const { base } = unwind(space, bound.sort, index);
          return base.kind === "variable" && base.id === bound.id && isSame(index, other.at[place]);
        };
        return !other.each.includes(bound) || send.at.some(isOwn);
      });
    const others = this.spread.filter(({ queue }) => queue === send.queue);
    if (!isSpread(space, send) || !others.every(keepsApart)) {
      throw space.obstacle("several rounds of this 'forall' may send on one channel");
    }
    this.spread.push(send);
  }
}
