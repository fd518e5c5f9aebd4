/** Reads a file in Murphi, or throws an `InputError` with all that is wrong in it. */
import { InputError } from "../../text/diagnostic.js";
import { lazily } from "../../text/problems.js";
import { shortName, type Source } from "../../text/source.js";
import { requireDeclared, type Settings } from "../fcm/constants.js";
import { leastValues, showSizes, type Sizes, standInFor } from "../instances.js";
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

  const least = readInstance(file, settings, source);
  const readAt = (sizes: Sizes): Instance => readInstance(file, { ...settings, ...sizes }, source);
  const family = familyOf(shortName(source.name), least, readAt);

  const system = (mayStandIn && standIn(family)) || family.instance(leastValues(least.constants));
  const { problems } = least.context;
  return { system: { ...system, family }, warnings: problems.warnings(), blame: problems.blame() };
}

function familyOf(name: string, least: Instance, readAt: (sizes: Sizes) => Instance): Family {
  const { constants } = least;
  let leastSystem: System | undefined;

  const instance = (values: readonly number[]): System => {
    const isLeast = constants.every((constant, at) => constant.least === values[at]);
    if (isLeast) return (leastSystem ??= writtenOut(name, least));

    const sizes = Object.fromEntries(constants.map((constant, at) => [constant.name, values[at]]));
    try {
      return writtenOut(name, readAt(sizes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = ` (with ${showSizes(sizes)})`;
      throw new InputError(
        error.diagnostics.map((each) => ({ ...each, message: each.message + where })),
      );
    }
  };
  return { constants, instance, schema: lazily({ text: name, at: 0 }, () => lifted(name, least)) };
}

function writtenOut(name: string, { program, context }: Instance): System {
  context.excesses.throwAny();
  return systemOf(name, program);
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
