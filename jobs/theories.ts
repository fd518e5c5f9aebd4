/** The instances and the theories of what was read. Each is made when it is first needed. */
import { countInstances, leastValues, withoutCopy } from "../systems/instances.js";
import { writtenOut } from "../systems/program/lift/written-out.js";
import { Obstacle, type SizeConstant } from "../systems/schema/schema.js";
import { DEADLOCK, isFlat, type Reading, STEP_PROBE, type System } from "../systems/system.js";
import { type Diagnostic, diagnosticAt, InputError } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { translateFinite, translateFiniteSteps } from "../translators/finite/translate.js";
import type { FiniteTranslation } from "../translators/finite/translation.js";
import { withStepGoals as withIndexedStepGoals } from "../translators/indexed/probes.js";
import { translateSchema } from "../translators/indexed/translate.js";
import type { Approximation, IndexedTranslation } from "../translators/indexed/translation.js";
import { withStepGoals } from "../translators/probes.js";
import { translate, type Translation } from "../translators/translate.js";
import { type Arena, type IndexedSide, sideOf } from "./arena.js";
import { naming } from "./naming.js";
import { goalNames } from "./subject.js";

/** Whether the goals are the system's properties, or that each of its steps is taken. */
export type Aim = "properties" | "steps";

/** A climb comes back only to the last few instances. */
const MOST_REMEMBERED = 16;

export class Theories implements Arena {
  readonly constants: readonly SizeConstant[];
  readonly names: readonly string[];
  readonly isFlat: boolean;
  /** Whether the steps are statements. A flat theory is then of little use, and is seldom made. */
  readonly hasProgram: boolean;
  /** Why there is no indexed theory. */
  private blockers: readonly Diagnostic[] = [];
  private readonly instances: Map<string, System> = new Map();
  private readonly translations: Map<string, Translation> = new Map();
  private readonly finites: Map<string, { readonly made?: FiniteTranslation }> = new Map();
  private lifted?: { readonly side?: IndexedSide };

  constructor(
    private readonly source: Source,
    private readonly reading: Reading,
    readonly aim: Aim,
  ) {
    const { system } = reading;
    this.constants = system.family?.constants ?? [];
    this.isFlat = isFlat(system);
    this.hasProgram = system.program !== undefined;
    const steps = (): string[] => system.steps.map(({ name }) => STEP_PROBE + this.stepName(name));
    this.names = aim === "steps" ? [...new Set(steps())] : goalNames(system);
  }

  /** Whether there is one instance, and it has a flat theory. */
  get isSingle(): boolean {
    return this.isFlat && countInstances(this.constants) === 1;
  }

  /** That theory, if it has been made. */
  get onlyFlat(): Translation | undefined {
    return this.isSingle ? this.translations.get(String(leastValues(this.constants))) : undefined;
  }

  get isSearchedAlone(): boolean {
    return this.isSingle && this.translations.size + this.finites.size > 0;
  }

  instance(values: readonly number[]): System {
    const { system } = this.reading;
    return remembered(this.instances, values, () => system.family?.instance(values) ?? system);
  }

  flat(values: readonly number[]): Translation {
    const work = (): Translation => {
      const system = writtenOut(this.instance(values));
      if (this.aim === "properties") return translate(system);
      return withStepGoals(translate({ ...system, properties: [] }), (name) => this.stepName(name));
    };
    const { source, reading } = this;
    return remembered(this.translations, values, () => naming(source.name, work, reading.blame));
  }

  /** Undefined unless the instance is finite, and its states can be listed. */
  finite(values: readonly number[]): FiniteTranslation | undefined {
    const work = (): FiniteTranslation | undefined => {
      const system = this.instance(values);
      if (this.aim === "steps") {
        return translateFiniteSteps(system, this.names, (name) => this.stepName(name));
      }
      const { family } = this.reading.system;
      return translateFinite(system, family && { family, values });
    };
    const { source, reading } = this;
    const make = (): FiniteTranslation | undefined => naming(source.name, work, reading.blame);
    return remembered(this.finites, values, () => ({ made: make() })).made;
  }

  indexed(): IndexedSide | undefined {
    this.lifted ??= { side: this.lift() };
    return this.lifted.side;
  }

  obstaclesTo(goals: readonly number[]): readonly Diagnostic[] {
    const approximations = this.indexed()?.translation.approximations;
    if (!approximations) return this.blockers;
    const shared = approximations.filter(({ goal }) => goal === undefined);
    return [...this.approximationsIn(goals), ...shared].map(({ at, cause }) =>
      this.place(at, cause),
    );
  }

  /** Why the indexed theory says nothing of some of these goals. */
  omissionsOf(goals: readonly number[]): readonly Diagnostic[] {
    const omissions = this.approximationsIn(goals).filter(({ isWhole }) => isWhole);
    return omissions.map(({ at, cause }) => this.place(at, cause));
  }

  private approximationsIn(goals: readonly number[]): Approximation[] {
    const names = goals.map((goal) => withoutCopy(this.names[goal]));
    const all = this.indexed()?.translation.approximations ?? [];
    return all.filter(({ goal }) => goal && names.includes(withoutCopy(goal)));
  }

  private place(at: number, cause: string): Diagnostic {
    return diagnosticAt(this.source, at, cause, "warning");
  }

  /** Where there are several instances, the copies of a process share their steps. */
  private stepName(name: string): string {
    return this.isSingle || this.hasProgram ? name : withoutCopy(name);
  }

  private lift(): IndexedSide | undefined {
    const { source, reading } = this;
    try {
      const translation = naming(source.name, () => this.translateFamily(), reading.blame);
      return translation && sideOf(translation);
    } catch (error) {
      if (error instanceof Obstacle) this.blockers = [this.place(error.at, error.message)];
      else if (error instanceof InputError && this.isFlat) this.blockers = [asWarning(error)];
      else throw error;
      return undefined;
    }
  }

  /** Undefined also where the goals are the steps of single copies, which it cannot tell apart. */
  private translateFamily(): IndexedTranslation | undefined {
    const { family } = this.reading.system;
    if (!family) return undefined;
    const whole = translateSchema(family.schema(), { deadlock: this.names.includes(DEADLOCK) });
    const translation = this.aim === "steps" ? withIndexedStepGoals(whole) : whole;

    const { theory } = translation;
    const byName = new Map(theory.goals.map((goal) => [withoutCopy(goal.name), goal]));
    const goals = this.names.flatMap((name) => {
      const goal = byName.get(this.hasProgram ? withoutCopy(name) : name);
      return goal ? { ...goal, name } : [];
    });
    if (goals.length < this.names.length) return undefined;
    return { ...translation, theory: { ...theory, goals } };
  }
}

function asWarning({ diagnostics }: InputError): Diagnostic {
  return { ...diagnostics[0], severity: "warning" };
}

function remembered<T>(known: Map<string, T>, values: readonly number[], make: () => T): T {
  const made = known.get(String(values)) ?? make();
  known.set(String(values), made);
  if (known.size > MOST_REMEMBERED) known.delete([...known.keys()][0]);
  return made;
}
