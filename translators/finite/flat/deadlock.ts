/** `deadlock` as a term, for a property that says more than that. */
import type { Instruction, Term } from "../../../logic/finite/theory.js";
import type { Step } from "../../../systems/system.js";
import { binary, not, or, register, sum } from "../terms.js";
import type { Faults } from "./faults.js";
import { branch, rangesOf, type Workshop } from "./steps.js";

export function deadlockOf(shop: Workshop, faults: Faults, steps: readonly Step[]): Term {
  return not(shop.routines.fitted(or(steps.map((step) => canMove(shop, faults, step)))));
}

/** A step whose guard faults is not disabled. */
function canMove({ expressions, routines }: Workshop, faults: Faults, step: Step): Term {
  const moves = expressions.term(faults.total(step.guard, true));
  const ranges = rangesOf(step);
  if (ranges.length === 0) return moves;

  let body: readonly Instruction[] = branch(moves, [{ kind: "return", value: 1 }]);
  ranges.forEach(({ low, high }, at) => {
    const next: Instruction = { kind: "set", register: at, value: sum([register(at), 1]) };
    body = [
      { kind: "set", register: at, value: low },
      { kind: "while", condition: binary("<=", register(at), high), body: [...body, next] },
    ];
  });
  return { kind: "call", routine: routines.add(0, body), arguments: [] };
}
