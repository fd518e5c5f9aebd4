/** Every state that a stored list stands for, for a solver that knows nothing of symmetry. */
import { blocksOf, finiteGroundOf } from "../checker/certificates/check.js";
import type { StoredStates } from "../checker/certificates/read.js";
import type { FiniteGround, Grounds } from "../checker/family.js";
import { rejectionFor } from "../checker/finite/flaw.js";
import { Layout } from "../checker/finite/layout.js";
import { sortsNamed } from "../checker/finite/list-check.js";
import { Renamings } from "../checker/finite/renamings.js";
import type { State } from "../systems/system.js";
import { refusal } from "../text/diagnostic.js";
import { MOST_VALUES, tooManyStates } from "./expanded-orbits.js";

/** Of the instance for these values of the constants, or else why the list is not its own. */
export function expandedStates(
  grounds: Grounds,
  values: readonly number[],
  stored: StoredStates,
): State[] | string {
  const { program, variables } = grounds.instance(values);
  if (grounds.finite?.(values)?.theory.bags.length) {
    throw refusal("a list of states with multisets is not written as SMT-LIB; 'check' confirms it");
  }
  try {
    const states = statesOf(finiteGroundOf(grounds, values, stored), stored);
    // A list leaves out the state that a program is in before its start.
    const unstarted = { values: variables.map(({ initial }) => initial.low), queues: [] };
    return program ? [unstarted, ...states] : states;
  } catch (error) {
    const { verdict, reason } = rejectionFor(error);
    if (verdict === "rejected") return reason;
    throw refusal(`the certificate cannot be written out: ${reason}`);
  }
}

function statesOf({ system, theory }: FiniteGround, stored: StoredStates): State[] {
  const layout = new Layout(theory, sortsNamed(theory, stored.renamed));
  const renamings = new Renamings(layout, layout.renamed);
  const most = Math.ceil(MOST_VALUES / (theory.cells.length + 1));
  if (stored.count > most) throw tooManyStates(most);

  const states = new Map<string, State>();
  const listed = layout.newCells();
  for (const block of blocksOf(stored, layout.width)) {
    const words = Int32Array.from(block);
    for (let at = 0; at < words.length; at += layout.width) {
      layout.read(words, at, listed);
      const isTooMany = renamings.some(listed, (cells) => {
        const values = system.variables.map(({ type }, slot) => type.low + cells[slot]);
        return states.set(values.join(), { values, queues: [] }).size > most;
      });
      if (isTooMany) throw tooManyStates(most);
    }
  }
  return [...states.values()];
}
