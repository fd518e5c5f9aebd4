/** What to mark in the diagrams at each moment of a trace. */
import { type Arrow, ownerOf, type Process, type System } from "../../systems/system.js";
import { showValue } from "../../systems/types.js";
import type { Trace, TraceStep } from "../results.js";
import { edgeKey, stateKey, violationKey } from "./diagram-keys.js";
import type { Frame } from "./stepper.js";

type Moment = Pick<TraceStep, "step" | "actor" | "state" | "locals">;

/** A copy of a process, and the number of its control state. */
interface Position {
  readonly copy: string;
  readonly state: number;
}

/** For the start, and then for each step. */
export function markings(
  system: System,
  { initial, locals, steps }: Trace,
): Pick<Frame, "marked" | "places">[] {
  const { processes } = system;
  const moments: Moment[] = [{ step: "", actor: "", state: initial, locals }, ...steps];
  const positions = moments.map((moment) =>
    processes.map((process) => positionsOf(system, process, moment)),
  );

  return moments.map((moment, index) => {
    const marked = processes.flatMap((process, number) =>
      positions[index][number].flatMap((position, at) => {
        const before = positions[index - 1]?.[number][at]?.state;
        return keysOf(process, number, moment, position, before);
      }),
    );
    const places = processes.map((process, number) =>
      whoIsWhere(process, positions[index][number]),
    );
    return { marked, places };
  });
}

/** Where the copies are too many to follow, each occupied counter stands for them. */
function positionsOf(
  { variables, crowds }: System,
  { name, copies, crowd, states }: Process,
  { state: values, locals }: Moment,
): Position[] {
  if (crowd === undefined) {
    return copies.map(({ name: copy, slot }) => ({
      copy,
      state: slot === undefined ? 0 : states.indexOf(values[variables[slot].name] as string),
    }));
  }

  const controlOf = (local: string): number =>
    Math.max(0, states.indexOf(local.replace(/\(.*/, "")));
  if (locals) {
    return Object.entries(locals)
      .filter(([copy]) => copy.startsWith(`${name} `))
      .map(([copy, local]) => ({ copy, state: controlOf(local) }));
  }
  return Object.entries(values)
    .filter(([counter, count]) => counter.startsWith(`${crowds[crowd].name}.`) && count)
    .map(([counter, count]) => ({
      copy: showValue(count),
      state: controlOf(counter.slice(name.length + 1)),
    }));
}

/** A copy's state, and the edges that took it there from the state `before`. */
function keysOf(
  { name, states, arrows, isMonitor }: Process,
  number: number,
  { step, actor }: Moment,
  { copy, state }: Position,
  before: number | undefined,
): string[] {
  const declared = step.replace(/\[.*\]/, "");
  const isTaken = (arrow: Arrow): boolean => {
    if (arrow.from !== before || arrow.to !== state) return false;
    if (isMonitor) return arrow.step === declared;
    const isOwnStep = ownerOf(declared) === name && `${name}.${arrow.step}` === declared;
    return isOwnStep && arrow.passive === (copy !== actor);
  };
  const isViolated = isMonitor && state === states.length - 1 && before !== state;
  return [
    stateKey(number, state),
    ...(isViolated ? [violationKey(number, before)] : []),
    ...arrows.filter(isTaken).map((arrow) => edgeKey(number, arrow)),
  ];
}

function whoIsWhere({ name, states }: Process, positions: readonly Position[]): string {
  const occupied = states.flatMap((state, at) => {
    const here = positions.filter((position) => position.state === at).map(({ copy }) => copy);
    if (here.length === 0) return [];
    return here[0] === name ? `now in ${state}` : `${state}: ${here.join(", ")}`;
  });
  return occupied.join("; ");
}
