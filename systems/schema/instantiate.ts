/** A schema written out as a `System`, with the names that the `.fcm` reader would give. */
import { anyOf } from "../expression.js";
import type { Property, System, Variable } from "../system.js";
import { withInitialValues } from "./instance/initial.js";
import { processesOf } from "./instance/layout.js";
import { stepsOf } from "./instance/steps.js";
import { Writer } from "./instance/writer.js";
import type { Schema, SchemaProperty } from "./schema.js";

/**
 * `values` has one for each constant. `variables` take the place of those with the same names, if
 * they are given. Throws an `InputError` if the instance is past a limit.
 */
export function instantiate(
  schema: Schema,
  values: readonly number[],
  variables?: readonly Variable[],
): System {
  const writer = new Writer(schema, values, variables);
  const { layout } = writer;
  return {
    name: schema.name,
    ...withInitialValues(layout.variables, writer.expr(schema.initially)),
    channels: layout.channels,
    crowds: [],
    processes: processesOf(schema, layout),
    steps: schema.steps.flatMap((step) => stepsOf(step, writer)),
    properties: schema.properties.map((property) => propertyOf(property, writer)),
  };
}

function propertyOf(property: SchemaProperty, writer: Writer): Property {
  const { name } = property;
  if (!property.alternatives) return { name, bad: writer.expr(property.bad) };
  const alternatives = property.alternatives.map(({ label, bad }) => ({
    label,
    bad: writer.expr(bad),
  }));
  return { name, bad: anyOf(alternatives.map(({ bad }) => bad)), alternatives };
}
