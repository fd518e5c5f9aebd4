/** A schema whose channels are all plain, and that reaches the same states as a given one. */
import { isPlain } from "../../../systems/channels/discipline.js";
import { rewritten } from "../../../systems/schema/rewrite.js";
import type { Schema, SchemaChannel, SchemaStep, Term } from "../../../systems/schema/schema.js";
import {
  allOf,
  bound,
  constant,
  equal,
  FALSE,
  quantified,
  TRUE,
} from "../../../systems/schema/terms.js";
import { housedLook } from "./content.js";
import { bindersOver, type Home, homeFor, type RowHome } from "./homes.js";
import { afterRemoval, isFilled, restingValue, rowAt, storing } from "./rows.js";
import { housedStep } from "./steps.js";

interface Housing {
  /** What is added comes after the given arrays and steps. An added step loses a message. */
  readonly schema: Schema;
  /** By channel of the given schema. Empty if all of them are plain. */
  readonly homes: readonly Home[];
}

/** Throws an `Obstacle` for what cannot be said so. */
export function housingOf(given: Schema): Housing {
  if (given.channels.every(isPlain)) return { schema: given, homes: [] };
  const arrays = [...given.arrays];
  const channels: SchemaChannel[] = [];
  const homes = given.channels.map((channel) => homeFor(channel, arrays, channels));
  const rows = homes.filter((home) => home.kind === "row");

  const housed = (term: Term): Term =>
    rewritten(term, (part) =>
      part.kind === "matches" || part.kind === "empty"
        ? housedLook(part, homes[part.of])
        : undefined,
    );
  const laidOut = { ...given, arrays, channels };
  const schema = {
    ...laidOut,
    initially: allOf([given.initially, ...rows.map(startsEmpty)]),
    steps: [
      ...given.steps.map((step) => housedStep(step, laidOut, homes)),
      ...rows.flatMap(lossesFrom),
    ],
    properties: given.properties.map(({ name, bad }) => ({ name, bad: housed(bad) })),
    hints: given.hints.map(housed),
  };
  return { schema, homes };
}

function startsEmpty(home: RowHome): Term {
  const binders = bindersOver(home.channel.indices);
  const { length, cells } = rowAt(home, binders.map(bound));
  const resting = home.channel.message.map(restingValue);
  const atRest = cells.flatMap((cell) =>
    cell.flatMap((own, scalar) => (resting[scalar] ? equal(own, resting[scalar]) : [])),
  );
  const facts = [equal(length, FALSE), ...atRest];
  return allOf(facts.map((fact) => quantified("forall", binders, fact)));
}

/** A step for each place, if the channel is lossy. */
function lossesFrom(home: RowHome): SchemaStep[] {
  const { name, lossy, at } = home.channel;
  if (!lossy) return [];
  return home.cells.map((_, lost) => {
    const scalars = bindersOver(home.channel.indices);
    const indices = scalars.map(bound);
    const row = rowAt(home, indices);
    const after = afterRemoval(row, TRUE, (place) => constant(Number(place >= lost)));
    return {
      name: [`loss of ${name.join("_")}.${lost + 1}`],
      copy: [],
      parameters: [{ name: "at", scalars }],
      guard: isFilled(row, lost),
      effects: storing(after, indices, at),
      monitors: [],
      at,
    };
  });
}
