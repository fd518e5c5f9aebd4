/** Reads an `.fcm` file into a `System`, or throws an `InputError` with all that is wrong in it. */
import { type Diagnostic, InputError } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { listed } from "../../text/words.js";
import { isOpenFamily, standInFor } from "../instances.js";
import { Obstacle, type Schema, type SizeConstant } from "../schema/schema.js";
import { type Family, isFlat, type Reading, type System } from "../system.js";
import { Constants, requireDeclared, type Settings } from "./constants.js";
import { readInstance } from "./instance.js";
import { liftFcm } from "./lift/lift.js";
import { parseFcm } from "./parse.js";
import { sizeConstantsOf } from "./size-constants.js";
import type { File } from "./syntax.js";

/** A file as it was parsed, and what `--set` asks of it. */
interface Request {
  readonly source: Source;
  readonly file: File;
  readonly settings: Settings;
}

/** How far past the least size a file is read again, to tell which errors are that size's own. */
const FURTHER = 8;

/** Where constants are open, the system is the least instance, unless another `mayStandIn`. */
export function readFcm(source: Source, settings: Settings = {}, mayStandIn?: boolean): Reading {
  const file = parseFcm(source);
  const names = file.declarations.flatMap((item) => (item.kind === "const" ? item.name.text : []));
  requireDeclared(settings, names, source.name);

  const request = { source, file, settings };
  const standIn = mayStandIn && names.length > 0 && readStandIn(request);
  if (standIn) return standIn;

  const known = new Constants(settings);
  const reading = readLeast(request, known);
  const constants = sizeConstantsOf(file, known);
  if (constants.length === 0 && isFlat(reading.system)) return reading;

  const family = familyOf(request, constants, reading.system);
  return { ...reading, system: { ...reading.system, family } };
}

/** Undefined if the system is not large, or if reading it in full would say what is wrong. */
function readStandIn(request: Request): Reading | undefined {
  const { source, file, settings } = request;
  const declarations = file.declarations.filter(({ kind }) => kind === "const" || kind === "type");
  try {
    const known = new Constants(settings);
    readInstance({ ...file, declarations }, known, source);
    const constants = sizeConstantsOf(file, known);
    const values = standInFor(constants);
    if (!values) return undefined;

    const reading = readAt(request, constants, values);
    return { ...reading, system: { ...reading.system, family: familyOf(request, constants) } };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function familyOf(request: Request, constants: readonly SizeConstant[], least?: System): Family {
  const instance = (values: readonly number[]): System => {
    const isLeast = constants.every((constant, at) => constant.least === values[at]);
    if (least && isLeast) return least;
    if (!isOpenFamily(constants)) return readAt(request, constants, values).system;
    try {
      // Two places that meet only at this size violate `in_range`, as they do in the schema.
      return readAt(request, constants, values, false).system;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.diagnostics.map((each) => atSize(each, constants, values)));
    }
  };
  const schema = remembered(() => liftFcm(request.file, request.settings, constants));
  return { constants, instance, schema };
}

function remembered(compute: () => Schema): () => Schema {
  let outcome: Schema | Obstacle | undefined;
  return () => {
    try {
      outcome ??= compute();
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      outcome = error;
    }
    if (outcome instanceof Obstacle) throw outcome;
    return outcome;
  };
}

/** An error that a larger instance does not have says at which size it arose. */
function readLeast(request: Request, known: Constants): Reading {
  try {
    return readInstance(request.file, known, request.source);
  } catch (error) {
    const open = known.open();
    if (!(error instanceof InputError) || open.length === 0) throw error;

    const leasts = open.map(({ least }) => least);
    const larger = open.map(({ least, written }) => Math.max(least + FURTHER, written));
    const lasting = errorsAt(request, open, larger);
    const placed = (each: Diagnostic): Diagnostic =>
      lasting.some((other) => isSameError(each, other)) ? each : atSize(each, open, leasts);
    throw new InputError(error.diagnostics.map(placed));
  }
}

function readAt(
  { source, file, settings }: Request,
  constants: readonly SizeConstant[],
  values: readonly number[],
  refusesRepeats: boolean = true,
): Reading {
  const sizes = Object.fromEntries(constants.map(({ name }, at) => [name, values[at]]));
  return readInstance(file, new Constants({ ...settings, ...sizes }), source, refusesRepeats);
}

function errorsAt(
  request: Request,
  constants: readonly SizeConstant[],
  values: readonly number[],
): readonly Diagnostic[] {
  try {
    readAt(request, constants, values);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

function isSameError(a: Diagnostic, b: Diagnostic): boolean {
  return a.line === b.line && a.column === b.column && a.message === b.message;
}

function atSize(
  diagnostic: Diagnostic,
  constants: readonly SizeConstant[],
  values: readonly number[],
): Diagnostic {
  const sizes = constants.map(({ name }, at) => `${name} = ${values[at]}`);
  return { ...diagnostic, message: `${diagnostic.message} (with ${listed(sizes)})` };
}
