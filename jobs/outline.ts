/** The library's `read`: the names that a system declares. */
import { rangeOf } from "../report/sizes.js";
import { GOAL, type SizeRange } from "../report/results.js";
import { asDeclared } from "../systems/system.js";
import { shortName, type Source } from "../text/source.js";
import type { Context } from "./context.js";
import { isTheory } from "./formats.js";
import { inquireProperties } from "./inquiry.js";
import type { ReadOptions } from "./options.js";
import { problemOf } from "./problem.js";
import { readSystem } from "./subject.js";

/** What a system declares. It is also an `Input`, so it can be given to the other functions. */
export interface SystemOutline {
  /** The name of the file. */
  readonly name: string;
  readonly text: string;
  readonly system: string;
  readonly variables: readonly string[];
  readonly channels: readonly string[];
  readonly steps: readonly string[];
  readonly properties: readonly string[];
  /** The constants that are open. The lists above are then those of the least instance. */
  readonly sizes?: readonly SizeRange[];
}

export function outline(source: Source, options: ReadOptions, context: Context): SystemOutline {
  const { host, budget } = context;
  if (isTheory(source)) {
    const system = shortName(problemOf(source, options, host.files).name);
    return { ...source, system, variables: [], channels: [], steps: [], properties: [GOAL] };
  }

  const reading = readSystem(source, options);
  const inquiry = inquireProperties(source, reading, options, budget);
  const { names, goals, theories } = inquiry;
  const system = asDeclared(inquiry.system);
  const open = theories.constants.filter(({ least, most }) => least < most);
  return {
    ...source,
    system: system.name,
    variables: system.variables.map(({ name }) => name),
    channels: system.channels.map(({ name }) => name),
    steps: system.steps.map(({ name }) => name),
    properties: goals.map((goal) => names[goal]),
    ...(open.length > 0 && { sizes: open.map(rangeOf) }),
  };
}
