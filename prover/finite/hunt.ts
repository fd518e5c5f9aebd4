/** Hunts for bugs that lie too deep for a breadth-first search. It proves nothing. */
import type { Move } from "../../logic/finite/theory.js";
import type { Search } from "../scheduler.js";
import { machineOf, type Machine } from "./machine.js";
import { packerOf } from "./packer.js";
import { Runner } from "./runner.js";
import { withinRoom } from "./room.js";
import type { FiniteAssignment, FiniteFinding, FiniteSearch } from "./search.js";
import { shrunk } from "./shrinking.js";
import { Walker } from "./walker.js";

const STEPS_AT_ONCE = 64;
/** A run that stays longer than this may only be tangled, so walks from other seeds have a try. */
const LONG_RUN = 50;
const OTHER_SEEDS = [2, 3, 4];
const STEPS_FOR_A_SEED = 10_000;
/** With more goals than this, as in covering the steps, a run need not be pretty. */
const FEW_GOALS = 32;

interface Means {
  readonly machine: Machine;
  readonly runner: Runner;
  /** For one walker. */
  readonly bytes: number;
}

export const huntStates: FiniteSearch = (assignment) => withinRoom(hunt(assignment));

function* hunt({ theory, goals, standing, bytes }: FiniteAssignment): Search<FiniteFinding> {
  const isOpen = (goal: number): boolean => standing(goal) === "open";
  const machine = machineOf(theory, goals);
  const runner = new Runner(machine, packerOf(machine, []));
  const means = { machine, runner, bytes: bytes / 2 };
  const walker = new Walker(machine, means.bytes, 1);
  let open = goals.filter(isOpen);
  walker.attend(open);

  while (open.length > 0) {
    const lead = walker.walk(STEPS_AT_ONCE);
    const met = lead ? open.filter((goal) => runner.finish(lead.state, goal)) : [];
    for (const goal of met) {
      let moves = yield* shrunk(machine, runner, lead?.moves ?? [], goal);
      for (const seed of goals.length > FEW_GOALS ? [] : OTHER_SEEDS) {
        const other = moves.length > LONG_RUN ? yield* anotherRun(means, goal, seed) : undefined;
        if (other && other.length < moves.length) moves = other;
      }
      yield { kind: "finite derivation", derivation: { moves, goal }, shortest: false };
    }
    yield;
    if (lead || !open.every(isOpen)) {
      open = open.filter((goal) => isOpen(goal) && !met.includes(goal));
      walker.attend(open);
    }
  }
}

function* anotherRun(
  { machine, runner, bytes }: Means,
  goal: number,
  seed: number,
): Generator<undefined, Move[] | undefined> {
  const walker = new Walker(machine, bytes, seed);
  for (let steps = 0; steps < STEPS_FOR_A_SEED; steps += STEPS_AT_ONCE) {
    walker.attend([goal]);
    const lead = walker.walk(STEPS_AT_ONCE);
    if (lead && runner.finish(lead.state, goal)) {
      return yield* shrunk(machine, runner, lead.moves, goal);
    }
    yield;
  }
  return undefined;
}
