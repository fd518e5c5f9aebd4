/** The symbolic runs of a program, put together as a schema. */
import type {
  Binder,
  Effect,
  Looseness,
  Schema,
  SchemaProperty,
  SchemaStep,
  Term,
} from "../../schema/schema.js";
import {
  allOf,
  anyOf,
  binary,
  element,
  equal,
  FALSE,
  located,
  not,
  quantified,
  TRUE,
} from "../../schema/terms.js";
import { IN_RANGE } from "../../system.js";
import { BOOL, rangeType } from "../../types.js";
import { STARTED } from "../system.js";
import { isAxis, type Leaf, valueAt, type Write } from "./contents.js";
import type { Frame } from "./frame.js";
import { endsOf } from "./linear.js";
import { type Stage, withoutIdleChoices } from "./path.js";
import type { ClaimRun, StepRun } from "./runs.js";
import { stagesFor } from "./slice.js";
import { stuckOf } from "./stuck.js";

/** A condition that faults wherever it is evaluated. */
const FAULT: Term = equal(binary("/", FALSE, FALSE), TRUE);
/** An effect has a condition only inside a `forall`. */
const ONCE: Binder = { name: "once", domain: rangeType(0, 0) };

const BY_ORDER = "what this loop leaves depends on the order of its rounds, which is not followed";
const FAULT_BY_ORDER =
  "whether an error is reached here depends on the order of the values, which is not followed";

export interface Runs {
  readonly frame: Frame;
  /** The arrays of the schema. The flag that a start sets comes after them. */
  readonly leaves: readonly Leaf[];
  readonly steps: readonly StepRun[];
  readonly claims: readonly ClaimRun[];
}

export class Assembly {
  private readonly numbers: ReadonlyMap<number, number>;
  private readonly renumbered: Map<Term, Term> = new Map();
  private readonly started: Term;
  private readonly approximations: Looseness[] = [];

  constructor(private readonly runs: Runs) {
    this.numbers = new Map(runs.leaves.map(({ serial }, number) => [serial, number]));
    this.started = element(runs.leaves.length);
  }

  /** Before a start no cell is read, so any values will do. `like` gives them, if it is set. */
  schema(name: string, like?: StepRun): Schema {
    const { frame, leaves, steps, claims } = this.runs;
    const { terms } = frame;
    const arrays = leaves.map(({ name, axes, serial, at }) => {
      return { name, indices: axes.map(({ domain }) => domain), type: terms.contents[serial], at };
    });
    return {
      name,
      constants: terms.sizes,
      arrays: [...arrays, { name: [STARTED], indices: [], type: BOOL, at: 0 }],
      channels: [],
      initially: allOf([equal(this.started, FALSE), this.initially(like)]),
      steps: steps.map((run) => this.step(run)),
      properties: claims.map((run) => this.property(run)),
      hints: [],
      assignsOnce: true,
      approximations: this.approximations,
      deadlock: () =>
        terms.withinLimits(() => allOf([this.started, this.term(stuckOf(frame, steps, leaves))])),
    };
  }

  private initially(like: StepRun | undefined): Term {
    const { frame, leaves } = this.runs;
    const { terms, facts } = frame;
    const [fixed, chosen]: Term[][] = [[], []];
    for (const leaf of leaves) {
      const { axes, serial } = leaf;
      const indices = axes.map((axis) => terms.bound(axis));
      const content = like?.contents.get(leaf);
      const { low } = endsOf(terms, terms.contents[serial]);
      const value = content ? valueAt(facts, axes, content, indices) : low;
      const holds = equal(this.term(terms.element(serial, indices)), this.term(value));
      const isChosen = like?.parameters.some((binder) => terms.mentions(value, binder));
      (isChosen ? chosen : fixed).push(quantified("forall", axes, holds));
    }
    const binders = chosen.length > 0 ? (like?.parameters ?? []) : [];
    return allOf([...fixed, quantified("exists", binders, allOf(chosen))]);
  }

  private step(run: StepRun): SchemaStep {
    const { frame, leaves } = this.runs;
    const { name, at } = run.rule;
    const stages = stagesFor(frame.terms, run, leaves);
    this.noteLooseness(stages);
    const choices = stages.flatMap((stage) => (stage.kind === "choice" ? stage.binder : []));
    const parameters = [...run.parameters, ...choices].map((binder) => {
      return { name: binder.name, scalars: [binder], implicit: choices.includes(binder) };
    });

    const isDue = run.isStart ? not(this.started) : this.started;
    const conditions = stages.map(({ kind, holds }) => {
      if (kind === "doubt") return TRUE;
      return kind === "check" ? anyOf([this.term(holds), FAULT]) : this.term(holds);
    });
    const hasDoubt = stages.some(({ kind }) => kind === "doubt");
    const doubt = hasDoubt ? allOf([isDue, this.failing(stages, FALSE, [])]) : undefined;

    const effects = leaves.flatMap((leaf, of) =>
      (run.writes.get(leaf) ?? []).map((write) => this.effect(leaf, of, write, at)),
    );
    if (run.isStart) {
      effects.push({ kind: "assign", place: { of: leaves.length, indices: [] }, value: TRUE, at });
    }
    const guard = allOf([isDue, ...conditions]);
    return { name: [name], copy: [], parameters, guard, doubt, effects, monitors: [], at };
  }

  private effect({ axes }: Leaf, of: number, { when, indices, value }: Write, at: number): Effect {
    const place = { of, indices: indices.map((index) => this.term(index)) };
    const binders = axes.filter((axis, position) => isAxis(indices[position], axis));
    if (binders.length === 0 && when !== TRUE) binders.push(ONCE);
    return binders.reduceRight<Effect>(
      (inner, binder) => {
        const condition = inner.kind === "assign" ? this.term(when) : TRUE;
        return { kind: "forall", binder, condition, effects: [inner], at };
      },
      { kind: "assign", place, value: this.term(value), at },
    );
  }

  private property({ claim, stages, holds }: ClaimRun): SchemaProperty {
    const { terms } = this.runs.frame;
    const needed = withoutIdleChoices(terms, stages, [holds]);
    this.noteLooseness(needed, claim.name);
    const choices = needed.flatMap((stage) => (stage.kind === "choice" ? stage.binder : []));
    const bad = this.failing(needed, not(this.term(holds)), choices);
    return { name: claim.name, bad: located(allOf([this.started, bad]), claim.at) };
  }

  private noteLooseness(stages: readonly Stage[], goal?: string): void {
    for (const stage of stages) {
      if (!("at" in stage)) continue;
      const cause = stage.kind === "choice" ? BY_ORDER : FAULT_BY_ORDER;
      this.approximations.push({
        at: stage.at,
        cause,
        goal: stage.kind === "doubt" ? (goal ?? IN_RANGE) : goal,
      });
    }
  }

  /** Where a check or a doubt fails, or else `end` holds, for some values of these choices. */
  private failing(stages: readonly Stage[], end: Term, choices: readonly Binder[]): Term {
    const fails = stages.reduceRight((rest, { kind, holds }) => {
      if (kind === "check" || kind === "doubt") return anyOf([not(this.term(holds)), rest]);
      return rest === FALSE ? FALSE : allOf([this.term(holds), rest]);
    }, end);
    return quantified("exists", choices, fails);
  }

  /** With each array under its number in the schema. */
  private term(term: Term): Term {
    const changed = this.renumbered.get(term) ?? this.withNumbers(term);
    this.renumbered.set(term, changed);
    return changed;
  }

  private withNumbers(term: Term): Term {
    const inner = (part: Term): Term => this.term(part);
    switch (term.kind) {
      case "element": {
        const of = this.numbers.get(term.of);
        if (of === undefined) throw new Error("a leaf that matters has been left out");
        return { ...term, of, indices: term.indices.map(inner) };
      }
      case "not":
        return { ...term, operand: inner(term.operand) };
      case "and":
      case "or":
      case "sum":
        return { ...term, operands: term.operands.map(inner) };
      case "binary":
        return { ...term, left: inner(term.left), right: inner(term.right) };
      case "if": {
        const [condition, yes, no] = [term.condition, term.yes, term.no].map(inner);
        return { ...term, condition, yes, no };
      }
      case "forall":
      case "exists":
      case "count":
        return { ...term, body: inner(term.body) };
      default:
        return term;
    }
  }
}
