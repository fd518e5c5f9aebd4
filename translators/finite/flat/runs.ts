/** A derivation in the finite theory of a written-out system, as a run of that system. */
import type { FiniteDerivation } from "../../../logic/finite/theory.js";
import { isInitial, takeStep } from "../../../systems/semantics.js";
import type { State, System } from "../../../systems/system.js";
import type { Run } from "../../../systems/trace.js";
import { contains } from "../../../systems/types.js";
import { rangesOf } from "./steps.js";

/** Move 0 is the start, and the steps follow. Undefined if the system cannot take that run. */
export function runOfMoves(system: System, { moves }: FiniteDerivation): Run | undefined {
  const { variables } = system;
  const cells = moves.at(0)?.cells;
  if (cells?.length !== variables.length) return undefined;
  const values = cells.map((cell, slot) => cell + variables[slot].type.low);
  const initial: State = { values, queues: [] };
  if (!isInitial(system, initial)) return undefined;

  const steps: Run["steps"][number][] = [];
  let state = initial;
  for (const { move, inputs } of moves.slice(1)) {
    const step = move > 0 ? system.steps.at(move - 1) : undefined;
    if (!step) return undefined;
    if (!rangesOf(step).every((range, at) => contains(range, inputs[at]))) return undefined;

    const outcome = takeStep(system, step, inputs, state);
    const isLast = steps.length === moves.length - 2;
    if (outcome.kind === "taken") state = outcome.state;
    else if (outcome.kind === "disabled" || !isLast) return undefined;
    steps.push({ step, inputs, state });
  }
  return { initial, steps };
}
