/**
 * A theory's queues are first in, first out, and of any length. Every other channel is kept in
 * variables here: counters if it is unordered, and finite ones if it has a capacity. The result
 * reaches the same states in the same numbers of steps. A "safe" rests on that, and a trace does
 * not, since it is replayed on the system as it was declared.
 */
import { enforce, LIMITS } from "../../text/limits.js";
import { allOf, type Expr, withParts, partsOf } from "../expression.js";
import type { Channel, Property, State, Step, System } from "../system.js";
import { isEmptyStore, matchesStore } from "./content.js";
import { isPlain } from "./discipline.js";
import { encodedStep, type Homes } from "./steps.js";
import { contentOf, layStore, valuesFor, variablesFor } from "./stores.js";

const encoded: WeakMap<System, System> = new WeakMap();

/** The system itself, if its channels are plain. Throws an `InputError` past a limit. */
export function withPlainChannels(system: System): System {
  if (system.channels.every(isPlain)) return system;
  const known = encoded.get(system) ?? encode(system);
  encoded.set(system, known);
  return known;
}

function encode(declared: System): System {
  enforceLimits(declared);
  const variables = [...declared.variables];
  const channels: Channel[] = [];
  const homes: Homes = declared.channels.map((channel) =>
    isPlain(channel) ? channels.push(channel) - 1 : layStore(channel, variables),
  );
  const declaredState = ({ values, queues }: State): State => ({
    values: values.slice(0, declared.variables.length),
    queues: homes.map((home) =>
      typeof home === "number" ? queues[home] : contentOf(home, values),
    ),
  });
  const encodedState = ({ values, queues }: State): State => ({
    values: [
      ...values,
      ...homes.flatMap((home, at) => (typeof home === "number" ? [] : valuesFor(home, queues[at]))),
    ],
    queues: queues.filter((_, at) => typeof homes[at] === "number"),
  });
  return {
    ...declared,
    variables,
    channels,
    steps: declared.steps.map((step) => encodedStep(step, declared, homes)),
    properties: declared.properties.map((property) => encodedProperty(property, homes)),
    encoding: { declared, declaredState, encodedState },
  };
}

function enforceLimits({ variables, channels, steps }: System): void {
  const sizes = channels.map(variablesFor);
  enforce(
    LIMITS.variables,
    sizes.reduce((total, size) => total + size, variables.length),
  );

  // Each transfer speaks of all the variables that it may change, and of the other transfers.
  const sizeOfStep = ({ receives, sends }: Step): number => {
    const places = [...receives, ...sends].map(({ place }) => place.options);
    const own = places.filter(([first]) => !isPlain(channels[first]));
    const slots = own.reduce((total, options) => total + options.length * sizes[options[0]], 0);
    return slots + own.length ** 2;
  };
  enforce(
    LIMITS.expression,
    steps.reduce((total, step) => total + sizeOfStep(step), 0),
  );
}

function encodedProperty(property: Property, homes: Homes): Property {
  const lossy = homes
    .filter((home) => typeof home !== "number")
    .filter(({ channel }) => channel.lossy);
  const known = new Map<Expr, Expr>();
  const encodeNode = (expr: Expr): Expr => {
    if (expr.kind === "deadlock") return allOf([...lossy.map(isEmptyStore), expr]);
    if (expr.kind !== "matches") return withParts(expr, partsOf(expr).map(encodePart));
    const home = homes[expr.channel];
    return typeof home === "number" ? { ...expr, channel: home } : matchesStore(home, expr.pattern);
  };
  // The uses of a `let` share their nodes.
  const encodePart = (expr: Expr): Expr => {
    const result = known.get(expr) ?? encodeNode(expr);
    known.set(expr, result);
    return result;
  };
  return { name: property.name, bad: encodePart(property.bad) };
}
