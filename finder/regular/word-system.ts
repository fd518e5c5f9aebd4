/** The automata of a theory as tables that fill as they are used, with small numbers for all. */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import { type Role, WordAutomata } from "../../logic/indexed/words/automata.js";
import { type Condition, holdsAtEnd } from "../../logic/indexed/words/conditions.js";
import type { Layout } from "../../logic/indexed/words/layout.js";
import { OutOfRoom } from "../../text/limits.js";

/** Work that can be paused wherever it yields. */
export type Pausable<Result> = Generator<undefined, Result>;

/** The symbol of a header, and then those of the letters. The two are numbered apart. */
export type Word = readonly number[];

export interface Edge {
  readonly written: number;
  readonly to: State;
}

export interface State {
  readonly id: number;
  readonly role: Role;
  /** A start state is at the header. */
  readonly isStart: boolean;
  readonly accepts: boolean;
  readonly condition: Condition;
  /** By the symbol that is read. The initial states read only 0. */
  readonly edges: (readonly Edge[] | undefined)[];
}

/** Past these, the other searches make better use of the time. */
const MOST_SYMBOLS = 1000;
const MOST_CONDITIONS = 200_000;
const BYTES_PER_CONDITION = 1000;

class Symbols {
  readonly codes: number[] = [];
  private readonly byCode: Map<number, number> = new Map();

  of(code: number): number {
    let symbol = this.byCode.get(code);
    if (symbol === undefined) {
      if (this.codes.length >= MOST_SYMBOLS) throw new OutOfRoom("its words have too many letters");
      symbol = this.codes.push(code) - 1;
      this.byCode.set(code, symbol);
    }
    return symbol;
  }
}

export class WordSystem {
  readonly headers: Symbols = new Symbols();
  readonly letters: Symbols = new Symbols();
  readonly initial: State;
  readonly rules: State[] = [];
  private readonly automata: WordAutomata;
  private readonly states: Map<string, State> = new Map();

  private constructor(
    readonly theory: IndexedTheory,
    readonly layout: Layout,
    bytes: number,
  ) {
    const mostConditions = Math.min(MOST_CONDITIONS, bytes / BYTES_PER_CONDITION);
    this.automata = new WordAutomata(theory, layout, mostConditions);
    this.initial = this.stateOf("initial", this.automata.ofFormula(theory.initial), true);
  }

  static *of(theory: IndexedTheory, layout: Layout, bytes: number): Pausable<WordSystem> {
    const system = new WordSystem(theory, layout, bytes);
    for (const rule of theory.rules.keys()) {
      const start = system.stateOf("rule", system.automata.ofRule(rule), true);
      if (!system.rules.includes(start)) system.rules.push(start);
      yield;
    }
    return system;
  }

  /** It grows with the work that has gone into the tables. */
  get size(): number {
    return this.automata.make.size;
  }

  goal(goal: number): State {
    return this.stateOf("goal", this.automata.ofFormula(this.theory.goals[goal].bad), true);
  }

  edgesOf(state: State, symbol: number): readonly Edge[] {
    return (state.edges[symbol] ??= this.newEdges(state, symbol));
  }

  private newEdges({ role, isStart, condition }: State, symbol: number): Edge[] {
    const symbols = isStart ? this.headers : this.letters;
    const moves = isStart
      ? this.automata.headerMoves(role, condition, symbols.codes[symbol])
      : this.automata.letterMoves(role, condition, symbols.codes[symbol]);
    return moves.map(({ written, to }) => ({
      written: role === "goal" ? symbol : symbols.of(written),
      to: this.stateOf(role, to, false),
    }));
  }

  private stateOf(role: Role, condition: Condition, isStart: boolean): State {
    const key = `${role} ${isStart} ${condition.id}`;
    let state = this.states.get(key);
    if (!state) {
      const accepts = !isStart && holdsAtEnd(condition);
      state = { id: this.states.size, role, isStart, accepts, condition, edges: [] };
      this.states.set(key, state);
    }
    return state;
  }
}
