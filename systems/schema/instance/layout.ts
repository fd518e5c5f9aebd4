/** Lays the arrays and channels of a schema out as the flat lists of one instance. */
import { refusal } from "../../../text/diagnostic.js";
import { enforce, LIMITS } from "../../../text/limits.js";
import type { Channel, Process, Variable } from "../../system.js";
import {
  allNumbers,
  isEmpty,
  type Scalar,
  showValue,
  sizeOf,
  type Type,
  valueOf,
} from "../../types.js";
import type { Domain, NamePieces, Schema } from "../schema.js";

/** The slots of an array, or the numbers of an array of channels, with the last index fastest. */
export interface Block {
  readonly name: NamePieces;
  readonly indices: readonly Scalar[];
  readonly members: readonly number[];
}

export interface Layout {
  readonly variables: readonly Variable[];
  readonly channels: readonly Channel[];
  readonly arrayBlocks: readonly Block[];
  readonly channelBlocks: readonly Block[];
}

export function layOut(schema: Schema, scalarOf: (domain: Domain) => Scalar): Layout {
  const inhabited = (name: NamePieces, domain: Domain): Scalar => {
    const scalar = scalarOf(domain);
    if (isEmpty(scalar)) throw refusal(`a range of '${name.join("")}' is empty at this size`);
    return scalar;
  };
  const blockOf = <T>(
    { name, indices: domains }: { name: NamePieces; indices: readonly Domain[] },
    into: T[],
    make: (name: string) => T,
  ): Block => {
    const indices = domains.map((domain) => inhabited(name, domain));
    const all: Type = { kind: "tuple", items: indices };
    enforce(LIMITS.variables, into.length + sizeOf(all));
    const members = allNumbers(all).map((at) => into.push(make(nameAt(name, indices, at))) - 1);
    return { name, indices, members };
  };

  const variables: Variable[] = [];
  const arrayBlocks = schema.arrays.map((array) => {
    const type = inhabited(array.name, array.type);
    const initial = { low: type.low, high: type.high };
    return blockOf(array, variables, (name) => ({ name, type, initial, observer: array.observer }));
  });
  const channels: Channel[] = [];
  const channelBlocks = schema.channels.map((channel) => {
    const message = typeOf(channel.message.map((domain) => inhabited(channel.name, domain)));
    enforce(LIMITS.messages, sizeOf(message));
    const { lossy, unordered, capacity } = channel;
    return blockOf(channel, channels, (name) => ({ name, lossy, unordered, capacity, message }));
  });
  return { variables, channels, arrayBlocks, channelBlocks };
}

export function typeOf(scalars: readonly Scalar[]): Type {
  return scalars.length === 1 ? scalars[0] : { kind: "tuple", items: scalars };
}

export function nameAt(
  pieces: NamePieces,
  indices: readonly Scalar[],
  values: readonly number[],
): string {
  const shown = indices.map((type, at) => showValue(valueOf(type, [values[at]])) + pieces[at + 1]);
  return pieces[0] + shown.join("");
}

/** A schema does not say which moves its steps name, so these have no arrows. */
export function processesOf({ arrays }: Schema, { variables, arrayBlocks }: Layout): Process[] {
  return arrays.flatMap(({ name, control, observer = false }, array) => {
    if (!control) return [];
    const { members } = arrayBlocks[array];
    return {
      name: name[0].replace(/\[$/, ""),
      isMonitor: observer,
      states: variables[members[0]].type.names ?? [],
      copies: members.map((slot) => ({ name: variables[slot].name, slot })),
      arrows: [],
      stationary: [],
    };
  });
}
