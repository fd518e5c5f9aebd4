/** A system that has a program, in the forms that other texts are read to. Nothing is left out. */
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { TRUE } from "../../expression.js";
import { instantiate } from "../../schema/instantiate.js";
import { Obstacle, type Schema } from "../../schema/schema.js";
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
  const flat = instantiate(exactSchema(system, program), [], variables);
  return { ...flat, variables, initially: TRUE, family };
}

/** The same with its arrays and parameters still whole. No loop is open, so none is in doubt. */
export function exactSchema({ name, properties }: System, program: Program): Schema {
  try {
    const schema = new Assembly(runsOf(program, [], [])).schema(name);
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
