/** Every state that some orbits stand for, for a solver that knows nothing of symmetry. */
import { orbitsMisfit } from "../checker/family.js";
import { factReader } from "../checker/indexed/orbits.js";
import { Renamer } from "../checker/indexed/orbits-renaming.js";
import type { IndexedCountermodel } from "../logic/answers.js";
import { Evaluator, Meaningless } from "../logic/indexed/evaluate.js";
import type { Orbits } from "../logic/indexed/orbits.js";
import type { IndexedFact } from "../logic/indexed/theory.js";
import { withPlainChannels } from "../systems/channels/encode.js";
import type { State } from "../systems/system.js";
import { type InputError, refusal } from "../text/diagnostic.js";
import { InstanceReader } from "../translators/indexed/traces.js";
import type { Arena } from "./arena.js";

/** Of the values in all states together. A solver would not get through more. */
export const MOST_VALUES = 2_000_000;

export function tooManyStates(most: number): InputError {
  return refusal(
    `the certificate stands for over ${most} states, too many to write out; ` +
      "'check' confirms it as it is, and without --certificate a solver gets the system itself",
  );
}

/** Of the instance for these values of the constants, or else why the orbits are not its own. */
export function expandedOrbits(
  arena: Arena,
  values: readonly number[],
  countermodel: IndexedCountermodel & { readonly kind: "orbits" },
): State[] | string {
  const side = arena.indexed();
  if (!side) return "its states have other variables than the system's";
  const misfit = orbitsMisfit(side, values, countermodel);
  if (misfit) return misfit;

  const { orbits } = countermodel;
  const { sizes } = orbits;
  const system = arena.instance(values);
  const reader = new InstanceReader(side.translation, sizes, system);
  const { encoding } = withPlainChannels(system);
  const stateOf = (fact: IndexedFact): State =>
    encoding?.encodedState(reader.stateOf(fact)) ?? reader.stateOf(fact);
  try {
    return factsOf(new Evaluator(side.theory, sizes), orbits).map(stateOf);
  } catch (error) {
    if (error instanceof Meaningless) return error.message;
    throw error;
  }
}

/** Swaps of neighbours lead to every renaming. */
function factsOf(evaluator: Evaluator, orbits: Orbits): IndexedFact[] {
  const factAt = factReader(evaluator, orbits);
  const renamer = new Renamer(evaluator);
  const most = Math.ceil(MOST_VALUES / (renamer.cells.length + renamer.queues.length + 1));
  const facts = new Map<string, IndexedFact>();
  const add = (fact: IndexedFact): void => {
    facts.set(JSON.stringify(fact), fact);
    if (facts.size > most) throw tooManyStates(most);
  };

  for (let row = 0; row < orbits.count; row++) add(factAt(row));
  const swaps = renamer.neighbours.flat();
  for (const fact of facts.values()) {
    for (const { renaming } of swaps) add(renamer.renamedFact(fact, renaming));
  }
  return [...facts.values()];
}
