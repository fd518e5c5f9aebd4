/** The code of a finite theory, compiled, and the memory that it runs on. */
import { load, type Cells } from "../../logic/finite/compiled.js";
import { STACK_CELLS, type FiniteRule, type FiniteTheory } from "../../logic/finite/theory.js";
import { OutOfRoom } from "../../text/limits.js";
import { moveSource, routineSource, testSource } from "./code/functions.js";
import { FAULTED, TAKEN } from "./code/writer.js";

/** It is told how a move ended, with the memory as the move left it, and must restore the state. */
export type Listener = (move: number, ending: number) => void;

interface Code {
  /** The starts and then the rules. Each tries all its inputs on the state in memory. */
  readonly moves: readonly (() => void)[];
  /** By goal. Only a `state` goal can give true. */
  readonly tests: readonly (() => boolean)[];
  readonly listen: (listener: Listener) => void;
  /** Keeps a copy of the state in memory. */
  readonly save: () => void;
  readonly restore: () => void;
  readonly isUnchanged: () => boolean;
}

export interface Machine extends Code {
  readonly theory: FiniteTheory;
  /** The part of the memory that is the state. */
  readonly state: Cells;
  /** Those of the move that has just ended. */
  readonly inputs: Float64Array;
  /** By sort, what the term `renamed` gives. */
  readonly renamed: Uint8Array;
}

const WORD_BYTES = 4;
/** A longer state is copied faster by a call of `set`. */
const MOST_WORDS_INLINE = 24;

export function machineOf(theory: FiniteTheory, goals: readonly number[]): Machine {
  const { cells, routines, starts, rules } = theory;
  const Kind = kindOf(theory);
  const words = Math.ceil((cells.length * Kind.BYTES_PER_ELEMENT) / WORD_BYTES);
  const frame = (words * WORD_BYTES) / Kind.BYTES_PER_ELEMENT;
  const end = frame + STACK_CELLS;
  const buffer = new ArrayBuffer(end * Kind.BYTES_PER_ELEMENT);
  const moves = [...starts, ...rules];
  const most = moves.reduce((count, { parameters }) => Math.max(count, parameters.length), 0);
  const constants = {
    m: new Kind(buffer),
    current: new Int32Array(buffer, 0, words),
    saved: new Int32Array(new ArrayBuffer(words * WORD_BYTES)),
    inputs: new Float64Array(new ArrayBuffer(most * Float64Array.BYTES_PER_ELEMENT)),
    renamed: new Uint8Array(new ArrayBuffer(theory.sorts.length)),
    overflow(): never {
      throw new OutOfRoom("a step is nested too deeply");
    },
  };

  const tests = theory.goals.map((goal, number) =>
    goal.kind === "state" && goals.includes(number)
      ? testSource(goal.test, number, frame)
      : "() => false",
  );
  const source = `
    var status = ${TAKEN}, ended;
    function failed(move) {
      const ending = status === ${TAKEN} ? ${FAULTED} : status;
      status = ${TAKEN};
      ended(move, ending);
    }
    ${routines.map((routine, number) => routineSource(routine, number, end)).join("\n")}
    return {
      moves: [${moves.map((rule, move) => moveSource(rule, move, frame)).join(",\n")}],
      tests: [${tests.join(",\n")}],
      listen(listener) { ended = listener; },
      save() { ${copying("saved", "current", words)} },
      restore() { ${copying("current", "saved", words)} },
      isUnchanged() {
        for (let at = 0; at < ${words}; at++) if (current[at] !== saved[at]) return false;
        return true;
      },
    };`;
  const { inputs, renamed } = constants;
  const state = new Kind(buffer, 0, cells.length);
  return { ...load<Code>(constants, source), theory, state, inputs, renamed };
}

/** As many of these numbers as the move has parameters. */
export function inputsOf({ theory }: Machine, move: number, numbers: Float64Array): number[] {
  return ruleOf(theory, move).parameters.map((_, at) => numbers[at]);
}

export function ruleOf({ starts, rules }: FiniteTheory, move: number): FiniteRule {
  return move < starts.length ? starts[move] : rules[move - starts.length];
}

/** Zeros, in a buffer of their own for the reason that `integers` gives. */
export function blankLike(cells: Cells): Cells {
  return new (cells.constructor as Kind)(new ArrayBuffer(cells.byteLength));
}

interface Kind {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset?: number, length?: number): Cells;
}

function kindOf({ cells, largest }: FiniteTheory): Kind {
  const most = cells.reduce((high, { size }) => Math.max(high, size - 1), largest);
  if (most < 2 ** 8) return Uint8Array;
  return most < 2 ** 16 ? Uint16Array : Int32Array;
}

function copying(to: string, from: string, words: number): string {
  if (words > MOST_WORDS_INLINE) return `${to}.set(${from});`;
  return Array.from({ length: words }, (_, at) => `${to}[${at}] = ${from}[${at}];`).join(" ");
}
