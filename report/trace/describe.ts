/** A checked run as a result. */
import type { Unsafe } from "../../checker/verdict.js";
import { mentionsDeadlock } from "../../systems/expression.js";
import { isDeadlocked, type Message, violates } from "../../systems/semantics.js";
import { ownerOf, type Process, type Property, type System } from "../../systems/system.js";
import type { Run } from "../../systems/trace.js";
import { numbersAt, valueOf } from "../../systems/types.js";
import type { ChannelMessage, Locals, Trace, TraceStep } from "../results.js";
import type { Casting } from "./casting.js";
import { countsOf, followCopies } from "./copies.js";
import { describeProgramTrace } from "./describe-program.js";

/** With more processes than this, those that never act are left out of a trace's actors. */
const MOST_IDLE = 6;

export function describeTrace(verdict: Unsafe, shortest: boolean, casting?: Casting): Trace {
  const { system, property, trace, events, run, fault, sizes } = verdict;
  if (system.program) return describeProgramTrace(verdict, shortest);

  const declared = system.properties.find(({ name }) => name === property);
  const moments = followCopies(system, run, fault !== undefined && !declared);
  const locals = moments?.[0].locals;

  const steps = trace.steps.map(({ state, ...step }, index): TraceStep => {
    const { received, sent, lost } = events[index];
    const moment = moments?.[index + 1];
    return {
      ...step,
      actor: moment?.mover ?? ownerOf(step.step) ?? casting?.actorOf(step) ?? system.name,
      received: inWords(system, received),
      sent: inWords(system, sent),
      lost: inWords(system, lost),
      state,
      locals: moment?.locals,
    };
  });
  return {
    initial: trace.initial,
    steps,
    actors: actorsOf(system, steps, locals, casting),
    shortest: shortest || undefined,
    copies: copiesOf(system, run),
    locals,
    stuck: (declared && endsStuck(system, declared, run)) || undefined,
    fault,
    sizes: casting && { ...casting.sizes, ...sizes },
    violated: declared && partViolated(system, declared, run),
  };
}

function inWords({ channels }: System, messages: readonly Message[]): ChannelMessage[] | undefined {
  if (messages.length === 0) return undefined;
  return messages.map(({ channel, rank }) => {
    const { name, message } = channels[channel];
    return { channel: name, message: valueOf(message, numbersAt(message, rank)) };
  });
}

function actorsOf(
  system: System,
  steps: readonly TraceStep[],
  locals?: Locals,
  casting?: Casting,
): string[] {
  const acting = steps.map(({ actor }) => actor);
  const declared = system.processes.flatMap((process) => castOf(process, locals));
  const cast = [...declared, ...(casting?.castOf(system) ?? [])];
  const shown = cast.length <= MOST_IDLE ? cast : cast.filter((name) => acting.includes(name));
  return [...new Set([...shown, ...acting])];
}

/** A crowd whose copies are not followed acts as one. */
function castOf({ name, isMonitor, copies, crowd }: Process, locals?: Locals): string[] {
  if (isMonitor) return [];
  if (crowd === undefined) return copies.map((copy) => copy.name);
  return locals ? Object.keys(locals).filter((copy) => copy.startsWith(`${name} `)) : [name];
}

function copiesOf(system: System, run: Run): Trace["copies"] {
  if (system.crowds.length === 0) return undefined;
  const totals = countsOf(system, run).map((counts) => counts.reduce((sum, count) => sum + count));
  return Object.fromEntries(system.crowds.map(({ name }, crowd) => [name, totals[crowd]]));
}

function endsStuck(system: System, { bad }: Property, { initial, steps }: Run): boolean {
  return mentionsDeadlock(bad) && isDeadlocked(system, steps.at(-1)?.state ?? initial);
}

function partViolated(system: System, property: Property, run: Run): string | undefined {
  const { name, alternatives = [] } = property;
  if (alternatives.length < 2) return undefined;
  const last = run.steps.at(-1)?.state ?? run.initial;
  return alternatives.find(({ bad }) => violates(system, { name, bad }, last))?.label;
}
