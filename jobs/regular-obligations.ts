/** The SMT-LIB obligations of a stored regular invariant, for a system of one size. */
import { Misshapen, resolved } from "../checker/indexed/regular-shape.js";
import { isOpenFamily, leastValues } from "../systems/instances.js";
import { Obstacle } from "../systems/schema/schema.js";
import { DEADLOCK, type System } from "../systems/system.js";
import { refusal } from "../text/diagnostic.js";
import { OutOfRoom } from "../text/limits.js";
import { translateSchema } from "../translators/indexed/translate.js";
import { sizesOf } from "../translators/indexed/translation.js";
import { regularObligations } from "../translators/smtlib/regular.js";

const UNFIT = "the certificate is not for this system";

export function regularObligationsOf(
  system: System,
  properties: readonly string[],
  invariant: unknown,
): string[] {
  const { family } = system;
  if (!family) throw refusal(`${UNFIT}: the system has no index type`);
  if (isOpenFamily(family.constants)) {
    const advice = "choose one with --set, and the same certificate serves";
    throw refusal(`a regular invariant is written as SMT-LIB for one size at a time; ${advice}`);
  }

  try {
    const deadlock = system.properties.some(({ name }) => name === DEADLOCK);
    const translation = translateSchema(family.schema(), { deadlock });
    const sizes = sizesOf(translation, leastValues(family.constants));
    const words = resolved(translation.theory, invariant);
    return regularObligations(system, translation, sizes, properties, words);
  } catch (error) {
    const isUnfit = [Obstacle, Misshapen, OutOfRoom].some((kind) => error instanceof kind);
    throw isUnfit && error instanceof Error ? refusal(`${UNFIT}: ${error.message}`) : error;
  }
}
