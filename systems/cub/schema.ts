/** A file of Cubicle's as a schema. `docs/formats.md` says where the reading is not literal. */
import { refusal } from "../../text/diagnostic.js";
import { Problems } from "../../text/problems.js";
import { linesOf, shortName, type Source } from "../../text/source.js";
import { requireDeclared, type Settings } from "../fcm/constants.js";
import type {
  Schema,
  SchemaArray,
  SchemaStep,
  SizeConstant,
  Span,
  Term,
} from "../schema/schema.js";
import { allOf, anyOf, FALSE, TRUE } from "../schema/terms.js";
import { BadSetting, readSizes } from "../sizes.js";
import { readFormula, readStates } from "./formulas.js";
import { readInitial } from "./initial.js";
import { parseCub } from "./parse.js";
import { type Context, distinct, scopeOf, spend, withLocal } from "./scope.js";
import { PROC_TYPE, PROCESSES, Symbols } from "./symbols.js";
import type { File, Statement, Transition } from "./syntax.js";
import { readUpdates } from "./updates.js";
import { readValue } from "./values.js";

const ORDER_OF_OUTSIDERS =
  "in this order, a value outside the processes lies beyond them all, and never between two";

export interface CubSchema {
  readonly schema: Schema;
  /** It has no errors, and holds the warnings. */
  readonly problems: Problems;
}

export function schemaOfCub(source: Source, settings: Settings): CubSchema {
  const file = parseCub(source);
  const problems = new Problems(source);
  const symbols = new Symbols(file, problems);
  if (file.init.length === 0) problems.note(source.text.trimEnd().length, "the file has no 'init'");
  for (const { at } of file.init.slice(1)) problems.note(at, "a file may have only one 'init'");
  problems.throwAny();

  const context: Context = {
    symbols,
    problems,
    processes: file.processes,
    written: 0,
    lastNamed: 1,
  };
  const statesOf = (statement: Statement): Term =>
    problems.attempt(statement.at, () =>
      readStates(statement, scopeOf(context, statement.parameters)),
    ) ?? FALSE;
  const initial = problems.attempt(file.init[0].at, () => readInitial(file.init[0], context));
  const labels = linesOf(file.unsafe, source).map((line) => `the unsafe at line ${line}`);
  const alternatives = file.unsafe.map((each, index) => ({
    label: labels[index],
    bad: statesOf(each),
  }));
  const hints = file.invariant.map(statesOf);
  const steps = readSteps(file, context);
  problems.throwAny();

  const { initially, stored } = initial ?? { initially: TRUE, stored: PROCESSES };
  if (stored !== PROCESSES && context.orderedAt !== undefined) {
    problems.warn(context.orderedAt, ORDER_OF_OUTSIDERS);
  }
  const schema: Schema = {
    name: shortName(source.name),
    constants: constantsOf(context, settings, source.name),
    arrays: arraysOf(symbols, stored),
    channels: [],
    initially,
    steps,
    properties: [{ name: "safety", bad: anyOf(alternatives.map(({ bad }) => bad)), alternatives }],
    hints,
  };
  return { schema, problems };
}

function constantsOf(context: Context, settings: Settings, file: string): SizeConstant[] {
  const { symbols, processes, lastNamed } = context;
  requireDeclared(settings, symbols.sizes, file);
  return symbols.sizes.map((name, index) => {
    const counts = index === 0 ? "processes" : `values of ${name.toLowerCase()}`;
    if (!Object.hasOwn(settings, name)) {
      const isFixed = index === 0 && processes > 0;
      return { name, counts, least: isFixed ? processes : 1, most: isFixed ? processes : Infinity };
    }
    try {
      const sizes = readSizes(name, String(settings[name]));
      const fewest = index === 0 ? lastNamed : 1;
      if (sizes.least >= fewest) return { name, counts, ...sizes };
      const cause = fewest > 1 ? `the file names #${fewest}` : "it must be at least 1";
      throw new BadSetting(`cannot set '${name}' to ${sizes.least}: ${cause}`);
    } catch (error) {
      throw error instanceof BadSetting ? refusal(error.message, file) : error;
    }
  });
}

function arraysOf({ stored }: Symbols, processValues: Span): SchemaArray[] {
  return [...stored.values()].map(({ declared: { name, dimensions }, type }) => ({
    name:
      dimensions > 0
        ? [`${name.text}[`, ...Array<string>(dimensions - 1).fill(", "), "]"]
        : [name.text],
    indices: Array<Span>(dimensions).fill(PROCESSES),
    type: type === PROC_TYPE ? processValues : type.domain,
    at: name.at,
  }));
}

/** The second transition named `t` is `t_2`, unless the file has that name too. */
function readSteps({ transitions }: File, context: Context): SchemaStep[] {
  const written = new Set(transitions.map(({ name }) => name.text));
  const lastSuffix = new Map<string, number>();
  return transitions.flatMap((transition) => {
    const { text, at } = transition.name;
    let suffix = (lastSuffix.get(text) ?? 0) + 1;
    while (suffix > 1 && written.has(`${text}_${suffix}`)) suffix++;
    lastSuffix.set(text, suffix);
    const name = suffix > 1 ? `${text}_${suffix}` : text;
    return context.problems.attempt(at, () => readStep(transition, name, context)) ?? [];
  });
}

function readStep(transition: Transition, name: string, context: Context): SchemaStep {
  const { guard, lets, updates } = transition;
  const { at } = transition.name;
  const scope = scopeOf(context, transition.parameters);
  const apart = distinct(scope.parameters);
  spend(scope, at, apart.length);

  const holds = guard && context.problems.attempt(guard.at, () => readFormula(guard, scope));
  const inner = lets.reduce(
    (outer, each) => withLocal(outer, each.name.text, readValue(each.value, outer)),
    scope,
  );
  return {
    name: [name],
    copy: [],
    parameters: scope.parameters.map((binder) => ({ name: binder.name, scalars: [binder] })),
    guard: allOf([...apart, holds ?? TRUE]),
    effects: readUpdates(updates, inner),
    monitors: [],
    at,
  };
}
