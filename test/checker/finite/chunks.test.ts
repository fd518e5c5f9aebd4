import fc from "fast-check";
import { expect, test } from "vitest";
import { chunksOf, statesIn } from "../../../checker/certificates/chunks.js";
import { generated } from "../../support/dice.js";
import { runs } from "../../support/runs.js";

const wordsIn = (chunks, width) => chunks.flatMap((chunk) => [...statesIn(chunk, width)]);
const chunkOf = (...bytes) => Buffer.from(bytes).toString("base64");

test("states come back as they were written", () => {
  const lists = generated(({ below, pick, some }) => {
    const width = pick([1, 2, 9, 40]);
    const word = () => pick([0, 0, 0, 1 << below(31), below(2 ** 32), 2 ** 32 - 1]);
    const blocks = some(0, 3, () => Uint32Array.from({ length: width * below(9) }, word));
    return { width, blocks };
  });
  const comesBack = ({ width, blocks }) => {
    expect(wordsIn(chunksOf(blocks, width), width)).toEqual(blocks.flatMap((block) => [...block]));
  };
  fc.assert(fc.property(lists, comesBack), runs(100));
});

test.each([7, 2 ** 16 + 1])("a long block of width %d is cut between states", (width) => {
  const block = Uint32Array.from({ length: width * Math.ceil(100_000 / width) }, (_, at) => at);
  const chunks = chunksOf([block], width);
  expect(chunks).toHaveLength(2);
  expect(wordsIn(chunks, width).join()).toBe(block.join());
});

test("a chunk is runs of the bytes that differ from the state before", () => {
  const chunk = chunkOf(0b00000_010, 1, 2, 0b00101_001, 0x80);
  expect(chunksOf([Uint32Array.of(0x201, 0x80000201)], 1)).toEqual([chunk]);
});

test.each([
  ["no base64", "#"],
  ["a run that is cut short", chunkOf(0b00001_011, 1, 2)],
  ["a part of a state", chunkOf(0b00101_000)],
  ["more than a chunk may hold", chunkOf(...Array(10_000).fill(0b11111_000))],
])("%s is no chunk", (_, chunk) => {
  expect(statesIn(chunk, 1)).toBeUndefined();
});
