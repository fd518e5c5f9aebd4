/** Goals that ask what a system can do at all: take a step, or enter a control state. */
import { startingWith } from "../logic/reachability/automaton.js";
import type { BadCase, Bound, Goal } from "../logic/reachability/theory.js";
import { type Crowd, type Process, STEP_PROBE, type System } from "../systems/system.js";
import { sizeOf } from "../systems/types.js";
import type { Origin, Translation } from "./translate.js";

/**
 * The same theory, with a goal for each step in place of the properties. Steps to which `nameOf`
 * gives one name share a goal.
 */
export function withStepGoals(
  translation: Translation,
  nameOf: (step: string) => string = (step) => step,
): Translation {
  const { system, theory, origins } = translation;
  const byStep = new Map<string, { cases: BadCase[]; origins: Origin[] }>(
    system.steps.map(({ name }) => [nameOf(name), { cases: [], origins: [] }]),
  );
  theory.rules.forEach(({ bounds, conditions, inequalities, takes }, rule) => {
    const languages = takes.map(({ queue, letters }) => ({
      queue,
      automaton: startingWith(theory.queues[queue].letters.length, letters),
    }));
    const own = byStep.get(nameOf(origins[rule].step.name));
    own?.cases.push({ bounds, conditions, inequalities, languages });
    own?.origins.push(origins[rule]);
  });
  const goals = Array.from(byStep, ([name, { cases }]): Goal => ({
    name: STEP_PROBE + name,
    cases,
  }));
  return {
    system,
    origins,
    theory: { ...theory, goals },
    lastSteps: Array.from(byStep.values(), (own) => own.origins),
  };
}

/** One goal for each control state, under its name. */
export function stateGoals({ processes, crowds }: System): Goal[] {
  return processes.flatMap((process) => {
    const { states, crowd, isMonitor } = process;
    // A monitor's last state is its violation, which is meant to stay empty.
    const wanted = isMonitor ? states.slice(0, -1) : states;
    return wanted.flatMap((_, state) =>
      crowd === undefined ? copyGoals(process, state) : crowdGoal(process, crowds[crowd], state),
    );
  });
}

function copyGoals({ states, copies }: Process, state: number): Goal[] {
  return copies.flatMap(({ name, slot }) => {
    if (slot === undefined) return [];
    return { name: `${name}.${states[state]}`, cases: [within([slot, state, state])] };
  });
}

/** Some copy is in the state, whatever its local variables hold. */
function crowdGoal({ name, states }: Process, crowd: Crowd, state: number): Goal {
  const counters = sizeOf(crowd.localState) / states.length;
  const first = crowd.firstSlot + state * counters;
  const cases = Array.from({ length: counters }, (_, at) => within([first + at, 1, Infinity]));
  return { name: `${name}.${states[state]}`, cases };
}

function within(bound: Bound): BadCase {
  return { bounds: [bound], conditions: [], inequalities: [], languages: [] };
}
