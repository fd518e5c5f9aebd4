/** Chooses witnesses: one for each way in which an element can stand in the way of a `forall`. */
import { isWitnessOf, MOST_WITNESSES, type Witness } from "../../../logic/indexed/witnesses.js";
import { NO_SORT, valuesIn } from "./cells.js";
import type { Condition, Conditions } from "./conditions.js";

export function witnessesFor(conditions: Conditions, goals: readonly number[]): Witness[] {
  const { theory, full } = conditions.table;
  const found = new Map<string, Witness>();
  const visit = (condition: Condition, universal: readonly number[]): void => {
    if (condition.kind === "all" || condition.kind === "any") {
      for (const part of condition.parts) visit(part, universal);
    } else if (condition.kind === "every") {
      visit(condition.body, [...universal, condition.variable]);
    } else if (condition.kind === "some") {
      visit(condition.body, universal);
    } else if (condition.kind === "member" && condition.variable < 0) {
      const { field, at, mask } = condition;
      const witness = { field, values: valuesIn(full[field] & ~mask, NO_SORT, 0) };
      if (!universal.includes(at[0]) || !isWitnessOf(theory, witness)) return;
      found.set(`${field} ${witness.values.join()}`, witness);
    }
  };

  for (const goal of goals) visit(conditions.of(theory.goals[goal].bad, true), []);
  for (const { guard } of theory.rules) visit(conditions.of(guard, true), []);
  return [...found.values()].slice(0, MOST_WITNESSES);
}
