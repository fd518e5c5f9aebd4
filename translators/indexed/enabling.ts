/**
 * What is asked of a state before a step is taken, in the order of `systems/semantics.ts`. A fault
 * counts only if all before it has held.
 */
import { and, isNever, not, or } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, NEVER } from "../../logic/indexed/formula.js";
import type { Take } from "../../logic/indexed/theory.js";
import { staysNatural } from "../../systems/schema/counters.js";
import type { Effect } from "../../systems/schema/schema.js";
import { is } from "../../systems/schema/terms.js";
import { encode } from "./codings.js";
import { type Condition, junction } from "./conditions.js";
import { forEachEffect, type Loop, type Simple } from "./effects.js";
import type { Scope } from "./scope.js";
import { exactCondition, isInside, locate, valueOf } from "./terms.js";

interface Stage extends Condition {
  /** It is asked for once the condition holds. */
  readonly take?: Take;
}

/** A rule takes letters from queues that are known, so a step may need several rules. */
export type Way = readonly Stage[];

const MOST_WAYS = 1024;

/** No two of the ways are open at once. */
export function waysOf(scope: Scope, guard: Condition, effects: readonly Effect[]): Way[] {
  let ways: Way[] = [[guard]];
  forEachEffect(scope, effects, ["receive"], (effect, loop) => {
    const stages = receiving(scope, effect, loop);
    ways = ways.flatMap((way) => stages.map((stage) => [...way, stage]));
    if (ways.length > MOST_WAYS) throw scope.space.obstacle("these receives have too many cases");
  });
  const counters = staysNatural(effects, scope.space.schema.arrays);
  if (is(counters, true)) return ways;
  const last = exactCondition(scope, counters);
  return ways.map((way) => [...way, last]);
}

function receiving(scope: Scope, effect: Simple, loop: Loop): Stage[] {
  const { space, layout } = scope;
  if (effect.kind === "assign") throw new Error("an assignment is no receive");
  if (loop.each.length > 0) throw space.obstacle("this receives from any number of channels");

  const shape = layout.channels[effect.place.of];
  const place = locate(scope, shape, effect.place.indices);
  const conditions: Condition[] = [loop, { fault: place.fault, holds: ALWAYS }];
  const letter = effect.message.map((part, at) => {
    const { fault, value } = valueOf(scope, part);
    conditions.push({ fault, holds: isInside(scope, shape.content[at], value) });
    return encode(space, shape.content[at], value);
  });
  const { fault, holds } = junction("and", conditions);

  const stages: Stage[] = [];
  if (letter.every((part) => part !== undefined)) {
    for (const { condition, slice: queue, at } of place.targets) {
      stages.push({ fault, holds: and([holds, condition]), take: { queue, at, letter } });
    }
  }
  const isSkipped = not(loop.holds);
  const hasOther = stages.length === 0 || !isNever(isSkipped);
  return hasOther ? [...stages, { fault, holds: isSkipped }] : stages;
}

/**
 * Where some stage faults, or all hold and then `end` does. `atFront` says whether a take can
 * follow the earlier ones, and the result holds the more widely the more widely that does.
 */
export function reaches(
  way: Way,
  end: Formula,
  atFront: (take: Take, earlier: readonly Take[]) => Formula,
): Formula {
  return way.reduceRight((rest, { fault, holds, take }, at) => {
    if (isNever(rest)) return fault;
    const front = take ? atFront(take, takesOf(way.slice(0, at))) : ALWAYS;
    return or([fault, isNever(front) ? NEVER : and([holds, front, rest])]);
  }, end);
}

export function takesOf(way: Way): Take[] {
  return way.flatMap(({ take }) => take ?? []);
}
