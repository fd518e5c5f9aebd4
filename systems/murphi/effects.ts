/** What routines change beside their own variables. Guards and invariants may change nothing. */
import type { Problems } from "../../text/problems.js";

/** The state, or the caller of the running routine through the parameter of this number. */
export type Owner = "state" | number;

interface CallMade {
  readonly name: string;
  readonly callee: Effects;
  /** Of each argument's cells. */
  readonly owners: readonly (Owner | undefined)[];
  readonly at: number;
}

export class Effects {
  /** With "assume" if an `assume` can be reached. */
  readonly changed: Set<Owner | "assume"> = new Set();
  readonly calls: CallMade[] = [];
}

export interface Condition {
  /** Such as "a guard". */
  readonly what: string;
  readonly effects: Effects;
}

export function requireNoEffects(
  routines: readonly Effects[],
  conditions: readonly Condition[],
  problems: Problems,
): void {
  // A routine calls only earlier ones and itself, perhaps with its parameters in another order.
  for (const { changed, calls } of routines) {
    for (let before = -1; before < changed.size;) {
      before = changed.size;
      for (const effect of calls.flatMap(effectsOf)) changed.add(effect);
    }
  }

  for (const { what, effects } of conditions) {
    for (const call of effects.calls) {
      const [effect] = effectsOf(call);
      if (effect === undefined) continue;
      const deed = effect === "assume" ? "has an 'assume'" : "changes the state";
      problems.note(call.at, `'${call.name}' ${deed}, so ${what} cannot call it`);
    }
  }
}

function effectsOf({ callee, owners }: CallMade): (Owner | "assume")[] {
  return [...callee.changed].flatMap((effect) =>
    typeof effect === "number" ? (owners[effect] ?? []) : effect,
  );
}
