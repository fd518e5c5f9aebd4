/** The finite theory of one instance, whatever form its steps have. */
import type { FiniteGoal } from "../../logic/finite/theory.js";
import { withPlainChannels } from "../../systems/channels/encode.js";
import { STEP_PROBE, type System } from "../../systems/system.js";
import type { Membership } from "./flat/symmetry/symmetry.js";
import { translateFlat } from "./flat/translate.js";
import { translateProgram } from "./program/translate.js";
import type { FiniteTranslation } from "./translation.js";

/** Undefined if the system is not finite, or has far too many steps or initial states. */
export function translateFinite(
  system: System,
  member?: Membership,
): FiniteTranslation | undefined {
  return system.program
    ? translateProgram(system)
    : translateFlat(withPlainChannels(system), member);
}

/**
 * With these goals in place of the properties. Each asks for any of the steps to which `nameOf`
 * gives its name. Such a goal may speak of one copy of a process, so no copies are renamed.
 */
export function translateFiniteSteps(
  system: System,
  names: readonly string[],
  nameOf: (step: string) => string,
): FiniteTranslation | undefined {
  const translation = translateFinite({ ...system, properties: [] });
  if (!translation) return undefined;

  const moves = new Map<string, number[]>(names.map((name) => [name, []]));
  system.steps.forEach(({ name }, step) => {
    moves.get(STEP_PROBE + nameOf(name))?.push(...translation.movesOf[step]);
  });
  const goals = Array.from(moves, ([name, own]): FiniteGoal => ({
    name,
    kind: "taken",
    moves: own,
  }));
  return { ...translation, theory: { ...translation.theory, goals } };
}
