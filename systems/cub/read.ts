/** Reads a file in Cubicle's language. */
import { InputError } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import type { Settings } from "../fcm/constants.js";
import { instantiate } from "../schema/instantiate.js";
import type { Family, Reading, System } from "../system.js";
import { schemaOfCub } from "./schema.js";

/** The system is the least instance, and its family has all the others. */
export function readCub(source: Source, settings: Settings = {}): Reading {
  const { schema, problems } = schemaOfCub(source, settings);
  const { constants } = schema;

  const instanceAt = (values: readonly number[]): System => {
    try {
      return instantiate(schema, values);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const sizes = constants.map(({ name }, at) => `${name} = ${values[at]}`).join(", ");
      const [{ message }] = error.diagnostics;
      throw new InputError([
        { severity: "error", message: `${message} (with ${sizes})`, file: source.name },
      ]);
    }
  };
  const least = instanceAt(constants.map((constant) => constant.least));
  const family: Family = {
    constants,
    instance: (values) =>
      constants.every((constant, at) => constant.least === values[at]) ? least : instanceAt(values),
    schema: () => schema,
  };
  return { system: { ...least, family }, warnings: problems.warnings(), blame: problems.blame() };
}
