/** Where the arrays and the channels of a schema lie in the variables of an instance. */
import { variablesFor } from "../../../../systems/channels/stores.js";
import type { Block, Layout } from "../../../../systems/schema/instance/layout.js";
import { Writer } from "../../../../systems/schema/instance/writer.js";
import type { Schema } from "../../../../systems/schema/schema.js";
import type { Variable } from "../../../../systems/system.js";
import { type Scalar, scalarsOf } from "../../../../systems/types.js";

export interface Storage {
  /** The types of its indices, and then those of what it holds. */
  readonly positions: readonly Scalar[];
  /** None if the instance has no variables of those names. */
  readonly grids: readonly Grid[];
}

/** A slot for each value of the first few positions, with the last one fastest. */
interface Grid {
  readonly dimensions: number;
  readonly slots: readonly number[];
  /** Set where the cells hold the next position: the number that stands for its least value. */
  readonly least?: number;
}

type SlotsByName = ReadonlyMap<string, number>;

/** The arrays, and then the channels. */
export function storageOf(
  schema: Schema,
  values: readonly number[],
  variables: readonly Variable[],
): Storage[] {
  const { layout } = new Writer(schema, values);
  const slotsByName = new Map(variables.map(({ name }, slot) => [name, slot]));
  const all = [
    ...layout.arrayBlocks.map((block) => ofArray(block, layout, slotsByName)),
    ...layout.channelBlocks.map((block) => ofChannel(block, layout, slotsByName)),
  ];
  const isThere = ({ slots }: Grid): boolean => slots.every((slot) => slot < variables.length);
  return all.map((each) => (each.grids.every(isThere) ? each : { ...each, grids: [] }));
}

function ofArray({ indices, members }: Block, layout: Layout, slotsByName: SlotsByName): Storage {
  const slots = members.map((member) => slotsByName.get(layout.variables[member].name) ?? Infinity);
  const { type } = layout.variables[members[0]];
  return {
    positions: [...indices, type],
    grids: [{ dimensions: indices.length, slots, least: 0 }],
  };
}

/** A channel with a capacity has its length, and after that its counters or its places. */
function ofChannel({ indices, members }: Block, layout: Layout, slotsByName: SlotsByName): Storage {
  const channel = layout.channels[members[0]];
  const message = scalarsOf(channel.message);
  const positions = [...indices, ...message];
  const lengths = members.map(
    (member) => slotsByName.get(`${layout.channels[member].name}.length`) ?? Infinity,
  );
  const offsets = Array.from({ length: variablesFor(channel) - 1 }, (_, at) => at + 1);

  const dimensions = indices.length;
  const grids: Grid[] = [{ dimensions, slots: lengths }];
  if (channel.unordered) {
    const slots = lengths.flatMap((length) => offsets.map((offset) => length + offset));
    return { positions, grids: [...grids, { dimensions: positions.length, slots }] };
  }
  const least = message.length === 1 ? 1 : undefined;
  for (const offset of offsets) {
    grids.push({ dimensions, slots: lengths.map((length) => length + offset), least });
  }
  return { positions, grids };
}
