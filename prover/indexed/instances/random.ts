/** Hashing and chance. Every run makes the same choices. */
import type { Cells } from "./layout.js";

export type Random = () => number;

export function mixed(hash: number, value: number): number {
  const product = Math.imul((hash << 5) + (hash >>> 27) + 0x3c6ef372, 0x2c1b3c6d) ^ value;
  const spread = Math.imul(product ^ (product >>> 16), 0x9e3779b1);
  return spread ^ (spread >>> 15);
}

export function hashOf(state: Cells): number {
  let hash = 0;
  for (let slot = 0; slot < state.length; slot++) {
    hash = Math.imul(hash ^ state[slot], 0x2c1b3c6d) + slot;
  }
  return (hash ^ (hash >>> 15)) >> 2;
}

/** Gives numbers from 0 to below 1. */
export function randomFrom(seed: number): Random {
  let count = 0;
  return () => (mixed(mixed(seed, count++), seed) >>> 0) / 2 ** 32;
}
