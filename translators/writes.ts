/** What a step writes, as expressions over the state before it. Nothing here splits a case. */
import { between, type Expression, not, operation } from "../logic/reachability/expression.js";
import { TRUE } from "../systems/expression.js";
import type { Assignment, Reaction, Step, System } from "../systems/system.js";
import { all, any, type Bindings, lower } from "./lower.js";

/** The new value of each slot that is written. */
export type Writes = Map<number, Expression>;

export function valueAfter(writes: Writes, slot: number): Expression {
  return writes.get(slot) ?? { column: slot };
}

export function add(writes: Writes, slot: number, amount: Expression): void {
  writes.set(slot, operation("sum", [valueAfter(writes, slot), amount]));
}

/** `remaining` has the counters of the crowds, without the single copies that move. */
export function afterBroadcasts({ crowds }: System, step: Step, remaining: Writes): Writes {
  const writes = new Map(remaining);
  for (const { crowd, broadcast } of step.migrations) {
    const { firstSlot } = crowds[crowd];
    for (const from of broadcast.keys()) writes.set(firstSlot + from, 0);
    for (const [from, to] of broadcast) {
      add(writes, firstSlot + to, valueAfter(remaining, firstSlot + from));
    }
  }
  return writes;
}

/**
 * Adds the assignments to `writes`, to happen if `when` holds. Gives the condition under which they
 * violate `in_range`.
 */
export function assign(
  { variables }: System,
  assignments: readonly Assignment[],
  bindings: Bindings,
  when: Expression,
  writes: Writes,
): Expression {
  const faults: Expression[] = [];
  /** For each slot, the condition under which an earlier assignment has written it. */
  const written = new Map<number, Expression>();
  for (const assignment of assignments) {
    const { options } = assignment.place;
    const happens = lower(assignment.condition ?? TRUE, bindings);
    if (happens.fault !== 0) faults.push(happens.fault);
    if (happens.value === 0) continue;
    const index = lower(assignment.place.index, bindings);
    const { value, fault } = lower(assignment.value, bindings);
    const [first] = options;
    const { type } = variables[first];

    const always = happens.value === 1;
    const isCertain = when === 1 && always && index.value === 0 && index.fault === 0 && fault === 0;
    if (isCertain && type.kind === "nat" && !written.has(first)) {
      written.set(first, 1);
      writes.set(first, value);
      continue;
    }

    const leavesType = type.kind === "nat" ? 0 : not(between(value, type.low, type.high));
    if (always) faults.push(index.fault, fault, leavesType);
    else faults.push(all(happens.value, any(index.fault, fault, leavesType)));
    for (const [option, slot] of options.entries()) {
      const isMeant = operation("equal", [index.value, option]);
      if (isMeant === 0) continue;
      const here = always ? isMeant : all(happens.value, isMeant);
      const earlier = written.get(slot) ?? 0;
      faults.push(all(here, earlier));
      written.set(slot, any(here, earlier));
      writes.set(slot, operation("if", [all(when, here), value, valueAfter(writes, slot)]));
    }
  }
  return all(when, operation("or", faults));
}

/** The same for a monitor, which takes the first of its lines that fits. */
export function react(
  system: System,
  reactions: readonly Reaction[],
  bindings: Bindings,
  writes: Writes,
): Expression {
  const faults: Expression[] = [];
  let unmatched: Expression = 1;
  for (const { guard, assignments } of reactions) {
    const { value: fits, fault } = lower(guard, bindings);
    faults.push(all(unmatched, fault));
    faults.push(assign(system, assignments, bindings, all(unmatched, fits), writes));
    unmatched = all(unmatched, not(fits));
  }
  return operation("or", faults);
}
