/** A step, or a line of a monitor, does not apply where it would take a `nat` below zero. */
import type { Effect, SchemaArray, Term } from "./schema.js";
import { allOf, binary, constant, implies, is } from "./terms.js";

/** That the effects leave every `nat` at zero or above. */
export function staysNatural(effects: readonly Effect[], arrays: readonly SchemaArray[]): Term {
  const conditions = effects.flatMap((effect): Term | [] => {
    const { at } = effect;
    if (effect.kind === "forall") {
      const inner = staysNatural(effect.effects, arrays);
      if (is(inner, true)) return [];
      return { kind: "forall", binder: effect.binder, body: implies(effect.condition, inner), at };
    }
    if (effect.kind !== "assign" || effect.value === "any") return [];
    if (arrays[effect.place.of].type.kind !== "nat") return [];
    return { ...binary("<=", constant(0), effect.value), at };
  });
  return allOf(conditions);
}
