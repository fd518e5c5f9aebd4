/** Writes a parsed file out as a `System`, for one value of each constant. */
import { refusal } from "../../text/diagnostic.js";
import { Problem, Problems } from "../../text/problems.js";
import type { Source } from "../../text/source.js";
import { allOf, type Expr } from "../expression.js";
import { BadSetting } from "../sizes.js";
import { IN_RANGE, type Property, type Reading, type System } from "../system.js";
import type { Constants } from "./constants.js";
import { type Context, contextAt, type Globals } from "./context.js";
import { declareAll } from "./declarations/declare.js";
import { enumerationsIn } from "./declarations/enumerations.js";
import { checkLets } from "./declarations/lets.js";
import { outlineOf } from "./declarations/outline.js";
import type { Storage } from "./declarations/storage.js";
import { NEGATIVE_DIVISOR, Operations } from "./operations.js";
import { type Copy, type Process, Scope } from "./scope.js";
import { requireFixedLeasts } from "./size-constants.js";
import { Sizes } from "./sizes.js";
import { readMonitor } from "./steps/monitors.js";
import { readStep } from "./steps/step.js";
import type { Watchable } from "./steps/watched.js";
import type {
  Declaration,
  File,
  Name,
  NeverDeclaration,
  ProcessDeclaration,
  StepDeclaration,
  Term,
} from "./syntax.js";
import { readCondition } from "./terms/operands.js";
import { readTerm } from "./terms/term.js";
import { builtInTypes } from "./terms/types.js";

/** Each open constant has its least value. */
export function readInstance(
  file: File,
  constants: Constants,
  source: Source,
  refusesRepeats: boolean = true,
): Reading {
  try {
    const problems = new Problems(source);
    return new Reader(file, constants, problems, source.text.length, refusesRepeats).reading();
  } catch (error) {
    throw error instanceof BadSetting ? refusal(error.message, source.name) : error;
  }
}

class Reader {
  private readonly declarations: readonly Declaration[];
  private readonly globals: Globals;
  private readonly storage: Storage = { variables: [], channels: [], crowds: [], initially: [] };
  private readonly processes: ReadonlyMap<Declaration, Process>;

  constructor(
    private readonly file: File,
    constants: Constants,
    private readonly problems: Problems,
    textLength: number,
    refusesRepeats: boolean,
  ) {
    this.declarations = file.declarations;
    this.globals = {
      scope: new Scope(),
      types: builtInTypes(file.declarations),
      enumerations: enumerationsIn(file.declarations),
      variables: this.storage.variables,
      problems,
      sizes: new Sizes(textLength),
      operations: new Operations(),
      refusesRepeats,
      readTerm,
      work: -textLength,
    };
    this.processes = declareAll(file.declarations, constants, this.globals, this.storage);
    requireFixedLeasts(file, constants, problems);
  }

  reading(): Reading {
    const { problems, operations } = this.globals;
    const system = this.system();
    problems.throwAny();
    const divisors = problems.attempt(0, () => operations.negativeDivisors(system)) ?? [];
    problems.throwAny();
    return {
      system,
      warnings: problems.atEach(divisors, NEGATIVE_DIVISOR, "warning"),
      blame: problems.blame(() => operations.overflows(system)),
    };
  }

  private system(): System {
    const { storage, processes } = this;
    const watchable = this.steps();
    const properties = this.properties(watchable);
    this.checkHints();
    checkLets(this.declarations, [...processes.values()], this.globals);
    const initially = allOf([...storage.initially, ...this.initialConditions()]);

    const inOrder = this.declarations.flatMap((declaration) => processes.get(declaration) ?? []);
    return {
      name: this.file.name.text,
      variables: storage.variables,
      channels: storage.channels,
      crowds: storage.crowds,
      processes: inOrder.map(outlineOf),
      initially,
      steps: watchable.flatMap(({ step, monitors }) => (step ? { ...step, monitors } : [])),
      properties,
    };
  }

  private steps(): Watchable[] {
    const outside = this.declarations.filter((item) => item.kind === "step");
    this.requireDistinct(outside, "step");
    return this.declarations.flatMap((declaration) => {
      if (declaration.kind === "step") return this.step(declaration);
      const process = this.processes.get(declaration);
      return process ? this.stepsOf(process) : [];
    });
  }

  private stepsOf(process: Process): Watchable[] {
    const own = process.declaration.members.filter((member) => member.kind === "step");
    this.requireDistinct(own, "step");
    if (process.crowd) return own.map((step) => this.step(step, process));
    return process.copies.flatMap((copy) => own.map((step) => this.step(step, process, copy)));
  }

  private step(declaration: StepDeclaration, process?: Process, copy?: Copy): Watchable {
    const { text, at } = declaration.name;
    const owner = { copy, crowd: process?.crowd };
    const read = this.problems.attempt(at, () => readStep(declaration, owner, this.globals));
    return {
      name: text,
      process,
      copy,
      step: read?.step,
      inputs: read?.inputs ?? [],
      monitors: [],
    };
  }

  private properties(steps: readonly Watchable[]): Property[] {
    const declared = this.declarations.filter(
      (item): item is NeverDeclaration | ProcessDeclaration =>
        item.kind === "never" || item.kind === "monitor",
    );
    this.requireDistinct(declared, "property");
    return declared.flatMap(
      (item) => this.problems.attempt(item.name.at, () => this.property(item, steps)) ?? [],
    );
  }

  private property(
    declaration: NeverDeclaration | ProcessDeclaration,
    steps: readonly Watchable[],
  ): Property | undefined {
    const { text, at } = declaration.name;
    if (text === IN_RANGE) {
      throw new Problem(at, `'${IN_RANGE}' is the name of a built-in property`);
    }
    if (declaration.kind === "never") {
      return { name: text, bad: this.condition(at, declaration.bad, "never") };
    }
    const monitor = this.processes.get(declaration);
    return monitor && readMonitor(monitor, steps, this.globals);
  }

  /** A hint is no part of an instance: only the schema has it. */
  private checkHints(): void {
    const hints = this.declarations.filter((item) => item.kind === "hint");
    this.requireDistinct(hints, "hint");
    for (const { name, bad } of hints) {
      this.problems.attempt(name.at, () => this.condition(name.at, bad, "never"));
    }
  }

  private initialConditions(): Expr[] {
    const declared = this.declarations.filter((item) => item.kind === "initially");
    this.problems.strain.list(declared.map(({ condition }) => condition));
    return declared.flatMap(({ condition }) => {
      const { at } = condition;
      return this.problems.attempt(at, () => this.condition(at, condition, "initially")) ?? [];
    });
  }

  private condition(at: number, term: Term, position: Context["position"]): Expr {
    const expr = readCondition(term, contextAt(this.globals, position));
    this.globals.sizes.enforce(at, [expr]);
    return expr;
  }

  private requireDistinct(declarations: readonly { name: Name }[], what: string): void {
    const seen = new Set<string>();
    for (const { name } of declarations) {
      const { text, at } = name;
      if (seen.has(text)) this.problems.note(at, `the ${what} '${text}' is declared twice`);
      seen.add(text);
    }
  }
}
