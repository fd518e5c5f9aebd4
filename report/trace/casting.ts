/** Whose step it is, in a family that declares no process: its first index parameter says. */
import { isOpenFamily, type Sizes } from "../../systems/instances.js";
import { type Domain, Obstacle, type Schema } from "../../systems/schema/schema.js";
import type { Family, System } from "../../systems/system.js";
import type { Valuation } from "../../systems/trace.js";
import { allNumbers, showValue } from "../../systems/types.js";
import type { Question } from "../outcomes.js";

export interface Casting {
  /** The least of each constant that the text itself does not show. */
  readonly sizes: Sizes;
  actorOf(taken: { readonly step: string; readonly arguments?: Valuation }): string | undefined;
  /** All who could take a step in this instance. */
  castOf(instance: System): string[];
}

/** The parameter that tells who takes a step, and what its values are called. */
interface Role {
  readonly parameter: string;
  readonly noun: string;
}

/** Undefined for a system that is written for one size, and for a program. */
export function castingOf({ system }: Question): Casting | undefined {
  const { family, processes, program } = system;
  if (program) return undefined;
  const counted = family?.constants.filter(({ counts }) => counts) ?? [];
  if (!family || !(isOpenFamily(family.constants) || counted.length > 0)) return undefined;

  const schema = processes.every(({ isMonitor }) => isMonitor) ? schemaOf(family) : undefined;
  const roles = schema ? rolesIn(schema) : new Map<string, Role>();
  return {
    sizes: Object.fromEntries(counted.map(({ name, least }) => [name, least])),
    actorOf({ step, arguments: values = {} }) {
      const role = roles.get(step);
      return role && `${role.noun} ${showValue(values[role.parameter])}`;
    },
    castOf: ({ steps }) => [
      ...new Set(
        steps.flatMap(({ name, parameters }) => {
          const role = roles.get(name);
          const type = parameters.find((each) => each.name === role?.parameter)?.type;
          return role && type ? allNumbers(type).map(([value]) => `${role.noun} ${value}`) : [];
        }),
      ),
    ],
  };
}

function schemaOf(family: Family): Schema | undefined {
  try {
    return family.schema();
  } catch (error) {
    if (error instanceof Obstacle) return undefined;
    throw error;
  }
}

/** By step. A type that indexes nothing, such as that of data, names nobody. */
function rolesIn({ arrays, channels, steps }: Schema): Map<string, Role> {
  const indices = new Set([...arrays, ...channels].flatMap((each) => each.indices.flatMap(nounOf)));
  const roles = new Map<string, Role>();
  for (const { name, parameters } of steps) {
    const candidates = parameters.flatMap(({ name: parameter, scalars }) =>
      scalars.length === 1 ? nounOf(scalars[0].domain).map((noun) => ({ parameter, noun })) : [],
    );
    const role = candidates.find(({ noun }) => indices.has(noun));
    if (role) roles.set(name.join(""), role);
  }
  return roles;
}

/** None if the domain is the same in every instance. */
function nounOf(domain: Domain): string[] {
  return domain.kind === "span" ? [domain.name ?? "process"] : [];
}
