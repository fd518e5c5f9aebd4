/**
 * An indexed theory at given sizes, as a machine over flat states. Nothing rests on it: the checker
 * judges all that is found with it.
 */
import type { Formula } from "../../../logic/indexed/formula.js";
import type { IndexedTheory } from "../../../logic/indexed/theory.js";
import { OutOfRoom } from "../../../text/limits.js";
import { Layout, type Cells } from "./layout.js";
import { passingAfterLosses, queuesHelpedByLoss, slotsOfQueues } from "./losses.js";
import { compileRules, compileTest, MOST_MOVES } from "./machine.js";
import type { Choices, Machine, Program, Reader } from "./machine.js";
import { Starts, type Demand } from "./starts.js";
import { valuesOf } from "./values.js";
import { Words, type Letter } from "./words.js";

export type { Cells };

/** A rule with its inputs. It has a meaning only in the instance that gave it. */
export type Move = number;

type Test = (state: Cells) => boolean;

/** Has the instance read some fields through a function. */
interface Watch {
  readonly fields: ReadonlySet<number>;
  readonly read: Reader;
}

interface Programs {
  readonly rules: Program<Machine>;
  readonly tests: WeakMap<Formula, Program<Test>>;
}

const NO_FIELDS: ReadonlySet<number> = new Set();

/** By theory and watched fields. Instances share their code, so that it warms up only once. */
const compiled: WeakMap<IndexedTheory, Map<string, Programs>> = new WeakMap();

function programsOf(theory: IndexedTheory, watched: ReadonlySet<number>): Programs {
  const byFields = compiled.get(theory) ?? new Map<string, Programs>();
  const key = [...watched].join();
  const programs = byFields.get(key) ?? {
    rules: compileRules(theory, watched),
    tests: new WeakMap(),
  };
  compiled.set(theory, byFields.set(key, programs));
  return programs;
}

/** The number of moves, unless their listing was cut off. */
function whole(count: number): number {
  if (count === MOST_MOVES) throw new OutOfRoom("a state has too many steps to list");
  return count;
}

/** It throws `OutOfRoom` if its states, its moves or its initial condition are far too large. */
export class Instance extends Layout {
  /** What `enabled` found. It may be longer than their number. */
  readonly moves: Move[] = [];
  readonly words: Words = new Words(this);
  /** Set once a step has been dropped since a number left the safe integers. */
  hasOverflowed: boolean = false;
  private readonly programs: Programs;
  private readonly machine: Machine;
  private readonly choices: Choices;
  private readonly inputs: number[] = [];
  /** The moves from -1 down, which have inputs that `enabled` does not try. */
  private readonly unusual: { rule: number; inputs: readonly number[] }[] = [];
  private readonly goals: (((state: Cells) => Cells | undefined) | undefined)[];
  private knownStarts: Starts | undefined;

  constructor(
    theory: IndexedTheory,
    sizes: readonly number[],
    private readonly watch?: Watch,
  ) {
    super(theory, sizes);
    this.choices = theory.rules.map(({ parameters }) =>
      parameters.map((range) => valuesOf(theory, sizes, range)),
    );
    for (const choices of this.choices) {
      const moves = choices.reduce((count, { length }) => count * length, theory.rules.length);
      if (!Number.isSafeInteger(moves)) throw new OutOfRoom("a step has too many parameters");
    }
    this.programs = programsOf(theory, watch?.fields ?? NO_FIELDS);
    this.machine = this.programs.rules(this, this.words, watch?.read, this.choices);
    this.goals = theory.goals.map(() => undefined);
  }

  wordOf(id: number): readonly Letter[] {
    return this.words.codesOf(id).map((code) => this.words.letterOf(code));
  }

  /** Fills `moves`, in the order of the rules, and gives their number. */
  enabled(state: Cells): number {
    return whole(this.machine.enabled(state, this.moves));
  }

  /** The same for one rule. */
  enabledOf(rule: number, state: Cells): number {
    return whole(this.machine.listers[rule](state, this.moves, 0));
  }

  isEnabled(move: Move, state: Cells): boolean {
    return this.machine.guards[this.ruleOf(move)](state, this.decoded(move));
  }

  /**
   * Writes the state after an enabled move into `next`, which is another array. False if the step
   * is dropped, since a number leaves the safe integers.
   */
  apply(move: Move, state: Cells, next: Cells): boolean {
    next.set(state);
    if (this.machine.effects[this.ruleOf(move)](state, next, this.decoded(move))) return true;
    next.set(state);
    this.hasOverflowed = true;
    return false;
  }

  moveOf(rule: number, inputs: readonly number[]): Move {
    let digits = 0;
    for (let id = inputs.length - 1; id >= 0; id--) {
      const values = this.choices[rule][id];
      const digit = values.indexOf(inputs[id]);
      if (digit < 0) return -this.unusual.push({ rule, inputs: [...inputs] });
      digits = digits * values.length + digit;
    }
    return rule + this.choices.length * digits;
  }

  ruleOf(move: Move): number {
    return move < 0 ? this.unusual[-move - 1].rule : move % this.choices.length;
  }

  inputsOf(move: Move): number[] {
    return this.decoded(move).slice(0, this.choices[this.ruleOf(move)].length);
  }

  /** Its inputs, in an array that is reused and may go on after them. */
  decoded(move: Move): readonly number[] {
    if (move < 0) return this.unusual[-move - 1].inputs;

    const rule = move % this.choices.length;
    const choices = this.choices[rule];
    let digits = (move - rule) / this.choices.length;
    for (let id = 0; id < choices.length; id++) {
      const digit = digits % choices[id].length;
      this.inputs[id] = choices[id][digit];
      digits = (digits - digit) / choices[id].length;
    }
    return this.inputs;
  }

  /** The formula has no free variables. It is judged on the queues as they stand. */
  test(formula: Formula): Test {
    const { tests } = this.programs;
    const program =
      tests.get(formula) ?? compileTest(this.theory, this.watch?.fields ?? NO_FIELDS, formula);
    tests.set(formula, program);
    return program(this, this.words, this.watch?.read);
  }

  isBad(goal: number, state: Cells): boolean {
    return this.badAfterLosses(goal, state) !== undefined;
  }

  /** The state itself if it is bad, or else a bad one that differs from it by losses. */
  badAfterLosses(goal: number, state: Cells): Cells | undefined {
    return (this.goals[goal] ??= this.judgeOf(this.theory.goals[goal].bad))(state);
  }

  private judgeOf(bad: Formula): (state: Cells) => Cells | undefined {
    const test = this.test(bad);
    const slots = slotsOfQueues(this, queuesHelpedByLoss(this.theory, bad));
    if (slots.length === 0) return (state) => (test(state) ? state : undefined);
    return (state) => passingAfterLosses(this.words, slots, state, test);
  }

  get starts(): Starts {
    return (this.knownStarts ??= new Starts(this));
  }

  /**
   * A new, random initial state that meets the demands, or undefined if none was found. `random`
   * gives numbers from 0 to below 1.
   */
  initialState(random: () => number, demands: readonly Demand[] = []): Cells | undefined {
    return this.starts.random(random, demands);
  }
}
