/** Every expression that a system can evaluate, with what is known of the state when it does. */
import type { Expr } from "./expression.js";
import { Intervals } from "./intervals.js";
import { type Assignment, ifItHappens, type Step, type System, type Transfer } from "./system.js";

type Evaluation = readonly [expr: Expr, bounds: Intervals];

/** Parts are given too, but not those that the types and the conditions before them rule out. */
export function* evaluationsIn(system: System): Generator<Evaluation> {
  for (const root of rootsOf(system)) {
    const pending = [root];
    for (let next = pending.pop(); next; next = pending.pop()) {
      yield next;
      const [expr, bounds] = next;
      for (const part of bounds.reached(expr)) pending.push(part);
    }
  }
}

function* rootsOf({ variables, initially, steps, properties }: System): Generator<Evaluation> {
  yield [initially, new Intervals(variables)];
  for (const { bad } of properties) yield [bad, new Intervals(variables)];
  for (const step of steps) yield* inStep(step, new Intervals(variables));
}

function* inStep(step: Step, before: Intervals): Generator<Evaluation> {
  yield [step.guard, before];
  if (!before.canBe(step.guard, true)) return;
  const enabled = before.given(step.guard, true);

  const moves = step.migrations.flatMap((migration) => migration.moves);
  const transfers = [...step.receives, ...step.sends];
  const effects = [
    ...moves.flatMap(({ from, to }) => [from, to]),
    ...transfers.flatMap(exprsOf),
    ...step.assignments.flatMap(exprsOf),
  ];
  for (const effect of effects) yield [effect, enabled];

  for (const { guard, assignments } of step.monitors.flat()) {
    yield [guard, enabled];
    if (!enabled.canBe(guard, true)) continue;
    for (const effect of assignments.flatMap(exprsOf)) yield [effect, enabled.given(guard, true)];
  }
}

function exprsOf(effect: Assignment | Transfer): Expr[] {
  const parts = [effect.place.index, "value" in effect ? effect.value : effect.message];
  return parts.map((part) => ifItHappens(effect, part));
}
