/** Naive search on a system that has a program, by nothing but its own step semantics. */
import { upToOrder } from "../../systems/program/interpreter/steps.js";
import { inputsOf, isDeadlocked, takeStep, violates } from "../../systems/semantics.js";

export function beforeStart({ variables }) {
  return { values: variables.map(({ initial }) => initial.low), queues: [] };
}

/** Each start or rule that is enabled, with its `state`, or with its `cause` if it faults. */
export function movesFrom(system, state) {
  return system.steps.flatMap((step) =>
    [...inputsOf(step)]
      .map((inputs) => ({ step, inputs, ...takeStep(system, step, inputs, state) }))
      .filter(({ kind }) => kind !== "disabled"),
  );
}

/**
 * `lengths` has the steps of a shortest run, with its start, for each invariant that is violated,
 * "in_range", "deadlock" and each "step NAME". `states` has those that are reachable after a start,
 * one for all orders of their multisets. `complete` says that it did not stop at `most` of them.
 */
export function searchProgram(system, { most = 500 } = {}) {
  const lengths = new Map();
  const note = (name, length) => lengths.has(name) || lengths.set(name, length);
  const seen = new Map();
  let layer = [beforeStart(system)];
  for (let distance = 0; layer.length > 0 && seen.size <= most; distance++) {
    const next = [];
    for (const state of layer) {
      for (const property of system.properties) {
        if (violates(system, property, state)) note(property.name, distance);
      }
      if (isDeadlocked(system, state)) note("deadlock", distance);
      for (const { kind, step, state: after } of movesFrom(system, state)) {
        note(kind === "fault" ? "in_range" : `step ${step.name}`, distance + 1);
        const key = after && upToOrder(system, after);
        if (!after || seen.has(key)) continue;
        seen.set(key, after);
        next.push(after);
      }
    }
    layer = next;
  }
  return { lengths, states: [...seen.values()], complete: layer.length === 0 };
}
