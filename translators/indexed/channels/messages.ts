/** The way back from the homes of channels: the messages that a fact has in them. */
import type { IndexedFact } from "../../../logic/indexed/theory.js";
import type { SchemaChannel } from "../../../systems/schema/schema.js";
import { shownIndex } from "../layout.js";
import { type IndexedTranslation, integerOf, type Slice } from "../translation.js";
import type { QueueHome, RowHome } from "./homes.js";

/** The name of a channel of an instance, and the scalars of one of its messages. */
export type Waiting = readonly [channel: string, message: readonly number[]];

/** Those of an ordered channel come oldest first. Plain channels are left out. */
export function messagesIn(
  translation: IndexedTranslation,
  sizes: readonly number[],
  fact: IndexedFact,
): Waiting[] {
  return translation.homes.flatMap((home) => {
    if (home.kind === "queue") return [];
    const reader = new FactReader(translation, sizes, fact);
    return home.kind === "row" ? reader.inRows(home) : reader.inTallies(home);
  });
}

class FactReader {
  constructor(
    private readonly translation: IndexedTranslation,
    private readonly sizes: readonly number[],
    private readonly fact: IndexedFact,
  ) {}

  inTallies({ of, channel }: QueueHome): Waiting[] {
    const { queues, theory } = this.translation;
    return queues.flatMap((slice, queue) => {
      if (slice.of !== of) return [];
      return this.placesOf(slice, theory.queues[queue].dimensions).flatMap((indices, place) => {
        const waiting: Waiting = [nameOf(channel, indices), indices.slice(channel.indices.length)];
        return this.fact.words[queue][place].map(() => waiting);
      });
    });
  }

  inRows({ channel, length, cells }: RowHome): Waiting[] {
    const rows = cells.map((arrays) => arrays.map((array) => this.elementsOf(array)));
    return this.elementsOf(length).flatMap(({ indices, value: filled }, element) =>
      rows.slice(0, filled).map((scalars): Waiting => {
        const message = scalars.map((elements) => elements[element].value);
        return [nameOf(channel, indices), message];
      }),
    );
  }

  /** Arrays with the same indices give them in the same order. */
  private elementsOf(array: number): { indices: number[]; value: number }[] {
    const { translation, sizes, fact } = this;
    return translation.fields.flatMap((slice, field) => {
      if (slice.of !== array) return [];
      const places = this.placesOf(slice, translation.theory.fields[field].dimensions);
      return places.map((indices, place) => {
        const value = integerOf(translation, sizes, slice.coding, fact.values[field][place]);
        return { indices, value };
      });
    });
  }

  /** By place in a field or a queue, the indices that it has in its array. */
  private placesOf({ fixed }: Slice, dimensions: readonly number[]): number[][] {
    const sorts = [...dimensions];
    const choices = fixed.map((value) => {
      if (value !== undefined) return [value];
      const [sort] = sorts.splice(0, 1);
      const { offset } = this.translation.sorts[sort];
      return Array.from({ length: this.sizes[sort] }, (_, element) => offset + element);
    });
    return choices.reduce<number[][]>(
      (starts, values) => starts.flatMap((start) => values.map((value) => [...start, value])),
      [[]],
    );
  }
}

function nameOf({ name, indices }: SchemaChannel, values: readonly number[]): string {
  const shown = indices.map((domain, at) => shownIndex({ domain }, values[at]) + name[at + 1]);
  return name[0] + shown.join("");
}
