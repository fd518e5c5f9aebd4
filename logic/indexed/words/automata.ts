/**
 * An indexed theory as automata on words, whose states are made as they are met. Every initial
 * state, step and bad state of the theory is one of the automata too. Where the layout keeps every
 * field, and the theory has no queue, no number and no other sort, they have no others.
 */
import { OutOfRoom } from "../../../text/limits.js";
import type { Formula } from "../formula.js";
import type { IndexedTheory } from "../theory.js";
import { type Condition, Conditions } from "./conditions.js";
import { Formulas } from "./formulas.js";
import { type Layout, type Track, valuesOf } from "./layout.js";
import { OUTERMOST, RuleCondition, wellFormed } from "./rules.js";

/** The initial states' automaton writes a word, a goal's reads one, and a rule's does both. */
export type Role = "initial" | "rule" | "goal";

export interface Move {
  /** The code of a header or a letter. A goal writes 0. */
  readonly written: number;
  readonly to: Condition;
}

const MOST_CONDITIONS = 1_000_000;
const MOST_MOVES = 10_000;

export class WordAutomata {
  readonly make: Conditions;

  constructor(
    readonly theory: IndexedTheory,
    readonly layout: Layout,
    mostConditions: number = MOST_CONDITIONS,
  ) {
    this.make = new Conditions(mostConditions);
  }

  /** The start state for the initial states, or for a goal's bad ones. */
  ofFormula(formula: Formula): Condition {
    const { theory, layout, make } = this;
    const holds = new Formulas(theory, layout, make).may(formula, true, OUTERMOST);
    return make.and(holds, wellFormed(make, layout));
  }

  /** The start state for a rule. One that changes no word has no moves. */
  ofRule(rule: number): Condition {
    const { theory, layout, make } = this;
    const condition = new RuleCondition(theory, layout, make, theory.rules[rule]);
    return condition.writes.length === 0 ? make.no : condition.whole();
  }

  /** From a start state. The initial states pay no heed to `header`. */
  headerMoves(role: Role, start: Condition, header: number): Move[] {
    return this.moves(role, start, this.layout.globals, header);
  }

  /** From any later state. */
  letterMoves(role: Role, state: Condition, letter: number): Move[] {
    return this.moves(role, this.make.entered(state), this.layout.locals, letter);
  }

  private moves(role: Role, from: Condition, tracks: readonly Track[], code: number): Move[] {
    const { make } = this;
    const read = role === "initial" ? [] : valuesOf(tracks, code);
    const toWrite = role === "goal" ? [] : tracks;

    const moves: Move[] = [];
    const write = (rest: Condition, at: number, written: number): void => {
      if (rest === make.no) return;
      if (at < toWrite.length) {
        const size = toWrite[at].entries.length;
        for (let value = 0; value < size; value++) {
          write(make.given(rest, read.length + at, value), at + 1, written * size + value);
        }
        return;
      }
      for (const to of rest.kind === "or" ? rest.operands : [rest]) moves.push({ written, to });
      if (moves.length > MOST_MOVES) throw new OutOfRoom("its words have too many letters");
    };
    const afterReading = read.reduce((rest, value, track) => make.given(rest, track, value), from);
    write(afterReading, 0, 0);
    return moves;
  }
}
