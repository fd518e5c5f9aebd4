/** A system as a reachability theory, and a derivation in that theory as a run of the system. */
import { not } from "../logic/reachability/expression.js";
import type {
  BadCase,
  Column,
  Derivation,
  Guard,
  Queue,
  ReachabilityTheory,
  Rule,
} from "../logic/reachability/theory.js";
import { withPlainChannels } from "../systems/channels/encode.js";
import { inputsOf, takeStep } from "../systems/semantics.js";
import {
  type Channel,
  IN_RANGE,
  parameterTuple,
  type State,
  type Step,
  type System,
  type Variable,
} from "../systems/system.js";
import type { Run } from "../systems/trace.js";
import { isList, showRank, showValue, sizeOf, UNDEFINED, valueOf } from "../systems/types.js";
import { enforce, LIMITS } from "../text/limits.js";
import { Cases } from "./cases.js";
import { requireFlat } from "./flat.js";
import { all, lower } from "./lower.js";
import { propertyGoals } from "./properties.js";
import { guardsOf } from "./small-sums.js";
import { StepTranslation } from "./steps.js";
import { WideValues } from "./wide-values.js";

/** How far a translation goes in listing cases, where it also has a compact form. */
export interface Listing {
  /** For the cases of `deadlock`. It is a count, so a system has one theory on every machine. */
  readonly mostWork: number;
  /** Whether a wide column's values are listed where it meets a natural, an index or a message. */
  readonly wideValues?: boolean;
}

/** A second or two. */
const FOR_SEARCH: Listing = { mostWork: 5_000_000 };
/** Other provers cannot read the compact forms, so an export tries twenty times as long. */
export const FOR_EXPORT: Listing = { mostWork: 100_000_000, wideValues: true };
export const IN_FULL: Listing = { mostWork: Infinity, wideValues: true };

/** A step with its parameters chosen. */
export interface Origin {
  readonly step: Step;
  readonly inputs: readonly number[];
}

export interface Translation {
  /** With plain channels, so that its variables are the theory's columns. */
  readonly system: System;
  /** Its goals are the system's properties in order, and then `in_range`. */
  readonly theory: ReachabilityTheory;
  /** By rule. */
  readonly origins: readonly Origin[];
  /** By goal and case, for a goal such as `in_range` that is met by a step and not by a state. */
  readonly lastSteps: readonly (readonly Origin[] | undefined)[];
}

/** What the steps translate to. Each list of origins runs parallel to the list before it. */
interface StepClauses {
  readonly rules: Rule[];
  readonly origins: Origin[];
  readonly faults: BadCase[];
  readonly faultOrigins: Origin[];
}

export function translate(given: System, listing: Listing = FOR_SEARCH): Translation {
  requireFlat(given);
  const system = withPlainChannels(given);
  enforceLimits(system);
  const columns = system.variables.map(columnOf);
  const queues = system.channels.map(queueOf);
  const cases = new Cases(columns, new WideValues(columns, listing.wideValues ?? false));

  const { rules, origins, faults, faultOrigins } = translateSteps(system, cases);
  const declared = propertyGoals(system, columns, queues, cases, listing.mostWork);
  const initial = initialGuards(system, cases);

  const goals = [...declared, { name: IN_RANGE, cases: faults }];
  return {
    system,
    theory: { name: system.name, columns, queues, initial, rules, faults, goals },
    origins,
    lastSteps: [...declared.map(() => undefined), faultOrigins],
  };
}

export function runOfDerivation(
  { system, origins, lastSteps }: Translation,
  { facts, rules, goal, badCase }: Derivation,
): Run {
  const states = facts.map(({ values, words }): State => ({ values, queues: words }));
  const steps = rules.map((rule, index) => ({ ...origins[rule], state: states[index + 1] }));
  const last = lastSteps[goal]?.[badCase];
  if (last) {
    const before = states[rules.length];
    const outcome = takeStep(system, last.step, last.inputs, before);
    steps.push({ ...last, state: outcome.kind === "taken" ? outcome.state : before });
  }
  return { initial: states[0], steps };
}

function enforceLimits({ steps, channels }: System): void {
  let groundSteps = 0;
  let effects = 0;
  for (const step of steps) {
    const choices = sizeOf(parameterTuple(step));
    groundSteps += choices;
    effects += choices * effectCount(step);
  }
  const messages = channels.reduce((total, { message }) => total + sizeOf(message), 0);

  enforce(LIMITS.groundSteps, groundSteps);
  enforce(LIMITS.effects, effects);
  enforce(LIMITS.allMessages, messages);
}

function effectCount({ assignments, migrations, sends, receives }: Step): number {
  const broadcasts = migrations.reduce((total, { broadcast }) => total + broadcast.size, 0);
  return assignments.length + sends.length + receives.length + broadcasts;
}

function columnOf({ name, observer, type }: Variable): Column {
  const own = type.kind === "bool" ? ["false", "true"] : type.names;
  const names = own && type.mayBeUndefined ? [UNDEFINED, ...own] : own;
  return { name, observer, low: type.low, high: type.high, names };
}

function queueOf({ name, lossy, message }: Channel): Queue {
  const letters = Array.from({ length: sizeOf(message) }, (_, rank) => showRank(message, rank));
  return { name, lossy, letters };
}

function translateSteps(system: System, cases: Cases): StepClauses {
  const clauses: StepClauses = { rules: [], origins: [], faults: [], faultOrigins: [] };
  for (const step of system.steps) {
    const isNew = step.parameters.length > 0 ? firstTimes() : (): boolean => true;
    for (const inputs of inputsOf(step)) {
      const { rules, faults } = new StepTranslation(system, cases, step, inputs).translate();
      for (const rule of rules.filter(isNew)) {
        clauses.rules.push({ label: labelOf(step, inputs), ...rule });
        clauses.origins.push({ step, inputs });
      }
      for (const fault of faults.filter(isNew)) {
        clauses.faults.push(fault);
        clauses.faultOrigins.push({ step, inputs });
      }
    }
  }
  return clauses;
}

/** A filter that passes each clause once: many choices of a circuit's inputs have one effect. */
function firstTimes(): (clause: object) => boolean {
  const seen = new Set<string>();
  return (clause) => {
    const before = seen.size;
    seen.add(JSON.stringify(clause));
    return seen.size > before;
  };
}

function labelOf(step: Step, inputs: readonly number[]): string {
  const values = valueOf(parameterTuple(step), inputs);
  if (!isList(values)) return step.name;
  const declared = values.filter((_, index) => !step.parameters[index].implicit);
  return declared.length > 0 ? step.name + showValue(declared) : step.name;
}

function initialGuards(system: System, cases: Cases): Guard[] {
  const start = cases.start();
  system.variables.forEach(({ initial }, slot) => start.restrict(slot, initial.low, initial.high));
  const { value, fault } = lower(system.initially, {});
  const guards = guardsOf(cases, cases.assume(start, all(not(fault), value)));
  return guards.map(({ bounds, conditions, inequalities }) => ({
    bounds,
    conditions,
    inequalities,
  }));
}
