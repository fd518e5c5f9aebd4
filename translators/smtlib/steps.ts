/** One step, with its parameters chosen, as SMT-LIB formulas. */
import { type Expr, TRUE } from "../../systems/expression.js";
import {
  type Assignment,
  ifItHappens,
  type Migration,
  type Reaction,
  type Step,
  type System,
  type Transfer,
} from "../../systems/system.js";
import { sizeOf } from "../../systems/types.js";
import { type Checked, numberOf, type Scope, truthOf } from "./terms.js";
import { all, any, between, call, equal, ite, not, total, word } from "./text.js";

export interface GroundStep {
  readonly name: string;
  /** The step is taken, and violates nothing. */
  readonly taken: string;
  readonly faults: string;
  /** Each variable and then each channel, after the step. */
  readonly next: readonly string[];
}

/** A channel and a message that a transfer may stand for, and the condition that it does. */
interface Choice {
  readonly channel: number;
  readonly letter: string;
  readonly chosen: string;
}

interface Choices {
  readonly choices: readonly Choice[];
  readonly happens: string;
  readonly defined: string;
}

/** The Boolean constant that says whether the message of a step's nth send is lost. */
export function lossFlag(send: number): string {
  return `lost${send + 1}`;
}

/** It follows the order of `systems/semantics.ts`. */
export function groundStep(system: System, step: Step, scope: Scope): GroundStep {
  const next = new NextState(system, scope);
  const counters = step.assignments.filter(
    ({ place }) => system.variables[place.options[0]].type.kind === "nat",
  );
  // Each of these may disable the step, or fail to be evaluated.
  const stages: Checked[] = [
    truthOf(step.guard, scope),
    ...step.migrations.map((migration) => next.depart(migration)),
    ...step.receives.map((transfer) => next.receive(transfer)),
    ...counters.map((update) => nonNegative(numberOf(ifItHappens(update, update.value), scope))),
  ];

  // The rest can only violate `in_range`.
  const inRange = [
    next.assign(step.assignments, scope, "true"),
    ...step.migrations.flatMap((migration) => next.arrive(migration)),
    ...step.sends.map((transfer, send) => next.send(transfer, lossFlag(send))),
  ];
  const watching = { ...scope, after: [...next.variables] };
  inRange.push(...step.monitors.flatMap((reactions) => next.react(reactions, watching)));

  const passes = stages.flatMap(({ term, defined }) => [term, defined]);
  const faults = stages.reduceRight(
    (later, { term, defined }) => any([not(defined), all([term, later])]),
    not(all(inRange)),
  );
  const { inputs } = scope;
  return {
    name: inputs.length > 0 ? `${step.name} (${inputs.join(", ")})` : step.name,
    taken: all([...passes, ...inRange]),
    faults,
    next: [...next.variables, ...next.channels],
  };
}

/** An effect violates nothing if its condition has a value, and `needs` hold where it is true. */
function definedIf(condition: Checked, needs: readonly string[]): readonly string[] {
  if (condition.term === "true") return [condition.defined, ...needs];
  return [condition.defined, any([not(condition.term), all(needs)])];
}

function nonNegative({ term, defined }: Checked): Checked {
  return { term: call("<=", "0", term), defined };
}

/**
 * The state, as one effect after another changes it. An effect that can disable the step gives its
 * test. Any other gives the conditions under which it violates nothing.
 */
class NextState {
  readonly variables: string[];
  readonly channels: string[];

  constructor(
    private readonly system: System,
    private readonly scope: Scope,
  ) {
    this.variables = [...scope.variables];
    this.channels = [...scope.channels];
  }

  /** Takes the single copies out of their crowd. They must exist. */
  depart({ crowd, moves }: Migration): Checked {
    for (const { from } of moves) this.shift(crowd, from, "(- 1)");
    const { firstSlot, localState } = this.system.crowds[crowd];
    const counts = this.variables.slice(firstSlot, firstSlot + sizeOf(localState));
    const lowered = counts.filter((count, at) => count !== this.scope.variables[firstSlot + at]);
    return { term: all(lowered.map((count) => call("<=", "0", count))), defined: "true" };
  }

  arrive({ crowd, moves, broadcast }: Migration): string[] {
    const { variables } = this;
    const { firstSlot } = this.system.crowds[crowd];
    const remaining = [...variables];
    for (const from of broadcast.keys()) variables[firstSlot + from] = "0";
    for (const [from, to] of broadcast) {
      variables[firstSlot + to] = total([variables[firstSlot + to], remaining[firstSlot + from]]);
    }
    return moves.map(({ to }) => this.shift(crowd, to, "1"));
  }

  receive(transfer: Transfer): Checked {
    const { choices, defined, happens } = this.choicesOf(transfer);
    const before = [...this.channels];
    const atFront: string[] = [];
    for (const { channel, letter, chosen } of choices) {
      const content = before[channel];
      const rest = call("str.substr", content, "1", call("str.len", content));
      this.channels[channel] = ite(chosen, rest, this.channels[channel]);
      atFront.push(all([chosen, call("str.prefixof", letter, content)]));
    }
    return { term: any([not(happens), ...atFront]), defined };
  }

  send(transfer: Transfer, lost: string): string {
    const { choices, defined } = this.choicesOf(transfer);
    const before = [...this.channels];
    for (const { channel, letter, chosen } of choices) {
      const kept = this.system.channels[channel].lossy ? not(lost) : "true";
      const longer = call("str.++", before[channel], letter);
      this.channels[channel] = ite(all([chosen, kept]), longer, this.channels[channel]);
    }
    return defined;
  }

  /** The assignments happen if `when` holds. */
  assign(assignments: readonly Assignment[], scope: Scope, when: string): string {
    const inRange: string[] = [];
    /** For each slot, the condition under which an earlier assignment has written it. */
    const written = new Map<number, string>();
    for (const assignment of assignments) {
      const { options } = assignment.place;
      const happens = truthOf(assignment.condition ?? TRUE, scope);
      const index = numberOf(assignment.place.index, scope);
      const value = numberOf(assignment.value, scope);
      const { type } = this.system.variables[options[0]];
      const fits = type.kind === "nat" ? "true" : between(value.term, type.low, type.high);
      inRange.push(...definedIf(happens, [index.defined, value.defined, fits]));

      for (const [option, slot] of options.entries()) {
        const here = all([happens.term, equal(index.term, String(option))]);
        const earlier = written.get(slot) ?? "false";
        inRange.push(not(all([earlier, here])));
        written.set(slot, any([earlier, here]));
        this.variables[slot] = ite(all([when, here]), value.term, this.variables[slot]);
      }
    }
    return any([not(when), all(inRange)]);
  }

  /** A monitor takes the first of its lines that fits. */
  react(reactions: readonly Reaction[], scope: Scope): string[] {
    const inRange: string[] = [];
    let unmatched = "true";
    for (const { guard, assignments } of reactions) {
      const fits = truthOf(guard, scope);
      inRange.push(any([not(unmatched), fits.defined]));
      inRange.push(this.assign(assignments, scope, all([unmatched, fits.term])));
      unmatched = all([unmatched, not(fits.term)]);
    }
    return inRange;
  }

  /** Adds `amount` to the counter of one local state. */
  private shift(crowd: number, rank: Expr, amount: string): string {
    const { term, defined } = numberOf(rank, this.scope);
    const { firstSlot, localState } = this.system.crowds[crowd];
    for (let local = 0; local < sizeOf(localState); local++) {
      const change = ite(equal(term, String(local)), amount, "0");
      this.variables[firstSlot + local] = total([this.variables[firstSlot + local], change]);
    }
    return defined;
  }

  private choicesOf({ condition, place, message }: Transfer): Choices {
    const happens = truthOf(condition ?? TRUE, this.scope);
    const index = numberOf(place.index, this.scope);
    const rank = numberOf(message, this.scope);
    const choices: Choice[] = [];
    for (const [option, channel] of place.options.entries()) {
      const letters = sizeOf(this.system.channels[channel].message);
      for (let letter = 0; letter < letters; letter++) {
        const isMeant = [equal(index.term, String(option)), equal(rank.term, String(letter))];
        const chosen = all([happens.term, ...isMeant]);
        if (chosen !== "false") choices.push({ channel, letter: word([letter]), chosen });
      }
    }
    const defined = all(definedIf(happens, [index.defined, rank.defined]));
    return { choices, defined, happens: happens.term };
  }
}
