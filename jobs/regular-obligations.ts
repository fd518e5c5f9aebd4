/** The SMT-LIB obligations of a stored regular invariant, for a system of one size. */
import { Misshapen, resolved } from "../checker/indexed/regular-shape.js";
import { isOpenFamily, leastValues } from "../systems/instances.js";
import type { System } from "../systems/system.js";
import { refusal } from "../text/diagnostic.js";
import { OutOfRoom } from "../text/limits.js";
import { regularObligations } from "../translators/smtlib/regular.js";
import type { Theories } from "./theories.js";

/** Or the reason why the invariant is not for this system. */
export function regularObligationsOf(
  system: System,
  theories: Theories,
  properties: readonly string[],
  invariant: unknown,
): string[] | string {
  if (isOpenFamily(theories.constants)) {
    const advice = "choose one with --set, and the same certificate serves";
    throw refusal(`a regular invariant is written as SMT-LIB for one size at a time; ${advice}`);
  }
  const side = theories.indexed();
  if (!side) return "the system's states cannot be written as words";

  try {
    const sizes = side.sortSizes(leastValues(theories.constants));
    const words = resolved(side.theory, invariant);
    return regularObligations(system, side.translation, sizes, properties, words);
  } catch (error) {
    if (error instanceof Misshapen || error instanceof OutOfRoom) return error.message;
    throw error;
  }
}
