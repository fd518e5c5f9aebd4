/**
 * A system as SMT-LIB formulas. They are written straight from the steps, and share nothing with
 * the translation to Horn rules, so that a solver which confirms a certificate against them checks
 * that translation too.
 */
import { Identifiers } from "../../logic/first-order/identifiers.js";
import { inputsOf } from "../../systems/semantics.js";
import type { Step, System } from "../../systems/system.js";
import { requireFlat } from "../flat.js";
import { type GroundStep, groundStep, lossFlag } from "./steps.js";
import { type Scope, truthOf } from "./terms.js";
import { all, any, between, equal, not, word } from "./text.js";

export class SmtSystem {
  /** Each variable and then each channel. */
  readonly state: readonly string[];
  readonly sorts: readonly string[];
  /** The Boolean constants that say whether a message is lost. */
  readonly losses: readonly string[];
  readonly steps: readonly GroundStep[];
  private readonly scope: Scope;

  constructor(private readonly system: System) {
    requireFlat(system);
    const identifiers = new Identifiers("lower");
    const variables = system.variables.map(({ name }) => `$${identifiers.fresh(name)}`);
    const channels = system.channels.map(({ name }) => `$${identifiers.fresh(name)}`);
    this.state = [...variables, ...channels];
    this.sorts = [...variables.map(() => "Int"), ...channels.map(() => "String")];
    this.scope = { variables, channels, inputs: [], deadlock: () => this.deadlock() };

    const mostSends = system.steps.reduce((most, { sends }) => Math.max(most, sends.length), 0);
    this.losses = Array.from({ length: mostSends }, (_, send) => lossFlag(send));
    this.steps = system.steps.flatMap((step) => this.groundSteps(step));
  }

  /** The state as a list of parameters, each with its sort. */
  parameters(): string[] {
    return this.state.map((name, at) => `(${name} ${this.sorts[at]})`);
  }

  typed(): string {
    const { variables } = this.system;
    return all(variables.map(({ type }, slot) => between(this.state[slot], type.low, type.high)));
  }

  initial(): string {
    const { variables, initially } = this.system;
    const starts = variables.map(({ initial }, slot) =>
      between(this.state[slot], initial.low, initial.high),
    );
    const { term, defined } = truthOf(initially, this.scope);
    return all([...starts, ...this.scope.channels.map(isEmpty), term, defined]);
  }

  violates(property: string): string {
    const declared = this.system.properties.find(({ name }) => name === property);
    if (!declared) return any(this.steps.map(({ faults }) => faults));
    const { term, defined } = truthOf(declared.bad, this.scope);
    return any([not(defined), term]);
  }

  private groundSteps(step: Step): GroundStep[] {
    return [...inputsOf(step)]
      .map((inputs) => groundStep(this.system, step, { ...this.scope, inputs }))
      .filter(({ taken, faults }) => taken !== "false" || faults !== "false");
  }

  private deadlock(): string {
    const lossy = this.scope.channels.filter((_, channel) => this.system.channels[channel].lossy);
    const losing = lossy.map((content) => not(isEmpty(content)));
    const moving = this.steps.flatMap(({ taken, faults }) => [taken, faults]);
    return not(any([...losing, ...moving]));
  }
}

function isEmpty(content: string): string {
  return equal(content, word([]));
}
