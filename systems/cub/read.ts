/** Reads a file in Cubicle's language. */
import { InputError } from "../../text/diagnostic.js";
import { isStackOverflow } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
import type { Settings } from "../fcm/constants.js";
import { leastValues, standInFor } from "../instances.js";
import { instantiate } from "../schema/instantiate.js";
import type { Family, Reading, System } from "../system.js";
import { schemaOfCub } from "./schema.js";

/** The system is the least instance, unless another `mayStandIn`. Its family has all the others. */
export function readCub(source: Source, settings: Settings = {}, mayStandIn?: boolean): Reading {
  const { schema, problems } = schemaOfCub(source, settings);
  const { constants } = schema;
  const blame = problems.blame();

  const instanceAt = (values: readonly number[]): System => {
    try {
      return instantiate(schema, values);
    } catch (error) {
      if (isStackOverflow(error)) throw new InputError(blame.tooDeep());
      if (!(error instanceof InputError)) throw error;
      const sizes = constants.map(({ name }, at) => `${name} = ${values[at]}`).join(", ");
      const [{ message }] = error.diagnostics;
      throw new InputError([
        { severity: "error", message: `${message} (with ${sizes})`, file: source.name },
      ]);
    }
  };
  const shown = (mayStandIn && standInFor(constants)) || leastValues(constants);
  const system = instanceAt(shown);
  const family: Family = {
    constants,
    instance: (values) => (String(values) === String(shown) ? system : instanceAt(values)),
    schema: () => schema,
  };
  return { system: { ...system, family }, warnings: problems.warnings(), blame };
}
