/** Hunts for bugs that lie too deep for a breadth-first search. It proves nothing, and never ends. */
import type { Search } from "../scheduler.js";
import { machineOf } from "./machine.js";
import { packerOf } from "./packer.js";
import { Runner } from "./runner.js";
import { withinRoom } from "./room.js";
import type { FiniteAssignment, FiniteFinding, FiniteSearch } from "./search.js";
import { shrunk } from "./shrinking.js";
import { Walker, type Lead } from "./walker.js";

const STEPS_AT_ONCE = 64;

export const huntStates: FiniteSearch = (assignment) => withinRoom(hunt(assignment));

function* hunt({ theory, goals, standing, bytes }: FiniteAssignment): Search<FiniteFinding> {
  const isOpen = (goal: number): boolean => standing(goal) === "open";
  const machine = machineOf(theory, goals);
  const runner = new Runner(machine, packerOf(machine, []));
  const walker = new Walker(machine, bytes);
  let open = goals.filter(isOpen);
  walker.attend(open);

  while (open.length > 0) {
    let lead: Lead | undefined;
    for (let steps = 0; steps < STEPS_AT_ONCE && !lead; steps++) lead = walker.step();
    const { moves = [], state } = lead ?? {};
    const met = lead ? open.filter((goal) => runner.finish(state, goal)) : [];
    for (const goal of met) {
      const derivation = { moves: yield* shrunk(machine, runner, moves, goal), goal };
      yield { kind: "finite derivation", derivation, shortest: false };
    }
    yield;
    if (lead || !open.every(isOpen)) {
      open = open.filter((goal) => isOpen(goal) && !met.includes(goal));
      walker.attend(open);
    }
  }
}
