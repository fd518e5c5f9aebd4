/** A program as a schema, for all the values of some constants at once. */
import { Obstacle, type Schema, type SizeConstant } from "../../schema/schema.js";
import type { Program } from "../program.js";

/** `program` is that of any one instance. Throws an `Obstacle` at what cannot be said so. */
export function schemaOf(
  name: string,
  program: Program,
  constants: readonly SizeConstant[],
): Schema {
  const names = constants.map((constant) => constant.name).join(", ");
  throw new Obstacle(program.starts[0]?.at ?? 0, `${name} is not yet read for every ${names}`);
}
