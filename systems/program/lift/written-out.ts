/** A system that has a program as an ordinary one, whose steps are guards and assignments. */
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { instantiate } from "../../schema/instantiate.js";
import { Obstacle, type Schema } from "../../schema/schema.js";
import { DEADLOCK, type System } from "../../system.js";
import type { Program } from "../program.js";
import { Assembly } from "./assembly.js";
import { runsOf } from "./lift.js";

/**
 * It has the same steps, inputs and properties, and exactly the same runs and faults. Its variables
 * are its own. Throws an `InputError` if it is too large. Any other system comes back as it is.
 */
export function writtenOut(system: System): System {
  return system.program ? instantiate(exactSchema(system, system.program), []) : system;
}

/** The same with its arrays and parameters still whole. No loop is open, so nothing is in doubt. */
export function exactSchema({ name, properties }: System, program: Program): Schema {
  try {
    const schema = new Assembly(runsOf(program, [], new Map())).schema(name);
    const own = new Map(schema.properties.map((property) => [property.name, property]));
    const wanted = properties.flatMap(({ name }) => {
      const bad = name === DEADLOCK && !own.has(name) ? schema.deadlock?.() : undefined;
      return bad ? { name, bad } : (own.get(name) ?? []);
    });
    return { ...schema, properties: wanted };
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    const message = `the model cannot be written out step by step: ${error.message}`;
    throw new InputError([diagnosticAt(program.source, error.at, message)]);
  }
}
