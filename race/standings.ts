/** What the race knows of each goal. It is in shared memory, so engines read it between steps. */

export type Standings = Int32Array;

export const OPEN = 0;
/** It has a checked trace, and only a shorter one is of use. */
export const SHORTENING = 1;
export const CLOSED = 2;

export function newStandings(goals: number): Standings {
  return new Int32Array(new SharedArrayBuffer(4 * goals));
}

export function isOpen(standings: Standings, goal: number): boolean {
  return Atomics.load(standings, goal) === OPEN;
}

/** In the prover's words. */
export function standingOf(standings: Standings, goal: number): "open" | "derived" | "closed" {
  return (["open", "derived", "closed"] as const)[Atomics.load(standings, goal)];
}

export function close(standings: Standings, goals: Iterable<number>): void {
  for (const goal of goals) Atomics.store(standings, goal, CLOSED);
}
