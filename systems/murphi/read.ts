/** Reads a file in Murphi, or throws an `InputError` with all that is wrong in it. */
import { InputError } from "../../text/diagnostic.js";
import { lazily } from "../../text/problems.js";
import { shortName, type Source } from "../../text/source.js";
import { listed } from "../../text/words.js";
import { requireDeclared, type Settings } from "../fcm/constants.js";
import { leastValues, standInFor } from "../instances.js";
import { schemaOf } from "../program/lift/lift.js";
import { systemOf } from "../program/system.js";
import { Obstacle, type Schema } from "../schema/schema.js";
import type { Family, Reading, System } from "../system.js";
import { constantsBehind } from "./constants.js";
import { type Instance, readInstance } from "./instance.js";
import { parseMurphi } from "./syntax/parse.js";

/** The system is the least instance, unless another `mayStandIn`. Its family has all the others. */
export function readMurphi(source: Source, settings: Settings = {}, mayStandIn?: boolean): Reading {
  const file = parseMurphi(source);
  const names = file.items.flatMap((item) => (item.kind === "const" ? item.name.text : []));
  requireDeclared(settings, names, source.name);

  const name = shortName(source.name);
  const least = readInstance(file, settings, source);
  const { constants } = least;
  const writtenOut = ({ program, context }: Instance): System => {
    context.excesses.throwAny();
    return systemOf(name, program);
  };

  let leastSystem: System | undefined;
  const instance = (values: readonly number[]): System => {
    if (String(values) === String(leastValues(constants)))
      return (leastSystem ??= writtenOut(least));
    const sizes = constants.map((constant, at) => [constant.name, values[at]] as const);
    try {
      return writtenOut(readInstance(file, { ...settings, ...Object.fromEntries(sizes) }, source));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = ` (with ${listed(sizes.map((size) => size.join(" = ")))})`;
      throw new InputError(error.diagnostics.map((d) => ({ ...d, message: d.message + where })));
    }
  };
  const family: Family = {
    constants,
    instance,
    schema: lazily({ text: name, at: 0 }, () => lifted(name, least)),
  };

  const system = (mayStandIn && standIn(family)) || instance(leastValues(constants));
  const { problems } = least.context;
  return { system: { ...system, family }, warnings: problems.warnings(), blame: problems.blame() };
}

/** Undefined if the system is not large, or if the file cannot be read at a small size. */
function standIn({ constants, instance }: Family): System | undefined {
  const values = standInFor(constants);
  try {
    return values && instance(values);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function lifted(name: string, { program, constants, context }: Instance): Schema {
  const sizes = new Set(constants.map((constant) => constant.name));
  for (const { expressions, cause, at } of context.pins) {
    const behind = [...constantsBehind(expressions)];
    if (behind.some((constant) => sizes.has(constant.name))) throw new Obstacle(at, cause);
  }
  return schemaOf(name, program, constants);
}
