/** A system that has a program, in the forms that other texts are read to. Nothing is left out. */
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { TRUE } from "../../expression.js";
import { instantiate } from "../../schema/instantiate.js";
import { Obstacle, type Schema, type SizeConstant } from "../../schema/schema.js";
import { DEADLOCK, type System } from "../../system.js";
import type { Program } from "../program.js";
import { Assembly } from "./assembly.js";
import { runsOf } from "./lift.js";

/**
 * As guards and parallel assignments. It has the same variables, steps, inputs and properties, and
 * exactly the same runs and faults. Throws an `InputError` if it is too large. A system that has no
 * program comes back as it is.
 */
export function writtenOut(system: System): System {
  const { program, variables, family } = system;
  if (!program) return system;
  const flat = instantiate(exactSchema(system, program, []), [], variables);
  return { ...flat, variables, initially: TRUE, family };
}

/** With its arrays still whole, for all values of these constants. Throws an `InputError`. */
export function exactSchema(
  { name, properties, family }: System,
  program: Program,
  constants: readonly SizeConstant[],
): Schema {
  try {
    // The reader knows of obstacles that the program no longer shows.
    if (constants.length > 0) family?.schema();
    const schema = new Assembly(runsOf(program, constants, constants)).schema(name);
    const loose = schema.approximations?.at(0);
    if (loose) throw new Obstacle(loose.at, loose.cause);

    const own = new Map(schema.properties.map((property) => [property.name, property]));
    const wanted = properties.flatMap(({ name }) => {
      const bad = name === DEADLOCK && !own.has(name) ? schema.deadlock?.() : undefined;
      return bad ? { name, bad } : (own.get(name) ?? []);
    });
    return { ...schema, properties: wanted };
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    const message = `the model cannot be written as guards and assignments, since ${error.message}`;
    throw new InputError([diagnosticAt(program.source, error.at, message)]);
  }
}
