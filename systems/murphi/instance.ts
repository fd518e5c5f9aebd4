/** Reads a parsed file to a program, for one value of each constant. */
import { refusal } from "../../text/diagnostic.js";
import { Problems } from "../../text/problems.js";
import type { Source } from "../../text/source.js";
import type { Settings } from "../fcm/constants.js";
import type { Program, Variable } from "../program/program.js";
import type { SizeConstant } from "../schema/schema.js";
import { BadSetting } from "../sizes.js";
import { declareTypes, declareVariables, limitCells, declareRoutine } from "./declarations.js";
import { Effects, requireNoEffects } from "./effects.js";
import { readExpression } from "./expressions.js";
import { stemsOf } from "./names.js";
import { rumurOnly } from "./refusals.js";
import { Rules } from "./rules.js";
import { type Context, Scope } from "./scope.js";
import { TopConstants } from "./settings.js";
import type { File, Name } from "./syntax/tree.js";

const NO_START = `the model has no 'startstate'; ${rumurOnly("to leave it out")}`;
const NOTHING_CLAIMED =
  "the model has no invariant and no assertion; '--property deadlock' checks that it never gets stuck";

export interface Instance {
  readonly program: Program;
  readonly constants: readonly SizeConstant[];
  /** Its `problems` have no errors, and hold the warnings. */
  readonly context: Context;
}

/** Throws an `InputError`. Its time does not grow with the sizes, so it sets them no limit. */
export function readInstance(file: File, settings: Settings, source: Source): Instance {
  try {
    return new FileReader(file, settings, source).read();
  } catch (error) {
    throw error instanceof BadSetting ? refusal(error.message, source.name) : error;
  }
}

class FileReader {
  private readonly scope: Scope;
  private readonly constants: TopConstants;
  private readonly rules: Rules;
  private readonly globals: Variable[] = [];
  private readonly routines: Effects[] = [];

  constructor(
    private readonly file: File,
    settings: Settings,
    private readonly source: Source,
  ) {
    const context: Context = {
      problems: new Problems(source),
      excesses: new Problems(source),
      pins: [],
      sizes: [],
      ranks: new Map(),
      listedFirst: new Map(),
      shapes: new Map(),
      takenNames: stemsOf(file.enumValues),
      read: readExpression,
      topNames: new Set(file.items.flatMap(namesIn).map(({ text }) => text)),
    };
    this.scope = new Scope(context, { effects: new Effects() });
    this.constants = new TopConstants(settings);
    this.rules = new Rules(this.scope);
  }

  read(): Instance {
    const { scope, rules, globals, source } = this;
    const { context } = scope;
    const { problems } = context;
    for (const item of this.file.items) this.add(item);
    limitCells(globals, scope);

    requireNoEffects(this.routines, rules.conditions, problems);
    const end = source.text.trimEnd().length;
    problems.throwAny();
    if (!rules.has("startstate")) problems.note(end, NO_START);

    const program = { source, constants: this.constants.all, globals, ...rules.finish(source) };
    problems.throwAny();
    if (!rules.has("rule")) problems.warn(end, "the model has no rule");
    if (!rules.has("invariant") && !this.file.hasAssertion) problems.warn(end, NOTHING_CLAIMED);
    return { program, constants: this.constants.sizeConstants(context.sizes), context };
  }

  private add(item: File["items"][number]): void {
    const { scope } = this;
    switch (item.kind) {
      case "const":
        return this.constants.declare(item, scope);
      case "type":
        return declareTypes(item, scope);
      case "var":
        for (const variable of declareVariables(item, "global", scope)) this.globals.push(variable);
        return;
      case "routine":
        this.routines.push(declareRoutine(item, scope));
        return;
      default:
        return this.rules.add(item);
    }
  }
}

function namesIn(item: File["items"][number]): readonly Name[] {
  if ("names" in item) return item.names;
  return "name" in item ? [item.name] : [];
}
