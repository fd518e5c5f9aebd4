/** A run of a system that has a program, from nothing but its steps and their inputs. */
import { takeStep } from "../semantics.js";
import type { State, Step, System } from "../system.js";
import type { Run } from "../trace.js";

export interface Taken {
  readonly step: Step;
  readonly inputs: readonly number[];
}

/** Undefined if a step is not enabled, or if any but the last faults. */
export function rerun(system: System, moves: readonly Taken[]): Run | undefined {
  const initial: State = { values: system.variables.map(({ initial }) => initial.low), queues: [] };
  const steps: Run["steps"][number][] = [];
  let state = initial;
  for (const [index, { step, inputs }] of moves.entries()) {
    const outcome = takeStep(system, step, inputs, state);
    if (outcome.kind === "disabled") return undefined;
    if (outcome.kind === "fault" && index < moves.length - 1) return undefined;
    if (outcome.kind === "taken") state = outcome.state;
    steps.push({ step, inputs, state });
  }
  return { initial, steps };
}
