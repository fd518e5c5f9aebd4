/** Runs the starts, the rules and the tests of a finite theory, as compiled JavaScript. */
import { type FiniteTheory, STACK_CELLS } from "../../logic/finite/theory.js";
import { Undecided } from "../cover.js";
import { ABANDONED, Coder, FAULTED } from "./code.js";
import { type Cells, evaluated, type Layout } from "./layout.js";

/** It hears of each choice of parameters for which a guard holds or faults. */
export interface Observer {
  /** The memory has what the move has left. The state must be put back before this returns. */
  moved(move: number, ending: number): void;
  met(goal: number): void;
}

interface Compiled {
  /** The starts and then the rules. Each tries all its parameters on the state in the memory. */
  readonly moves: readonly (() => void)[];
  /** The same by goal, for those that have a test. */
  readonly tests: readonly (() => void)[];
  /** Sets what the term `renamed` gives for a sort that is renamed. */
  readonly setRenamed: (value: 0 | 1) => void;
}

export interface Machine extends Compiled {
  readonly memory: Cells;
  /** The renamed sorts that stand in such a term. */
  readonly asked: readonly number[];
}

/** Made once, since they are thrown often and their stacks are of no use. */
const FAULT = new Error("a fault");
const ABANDONMENT = new Error("an abandoned rule");

const EXITS = {
  fault(): never {
    throw FAULT;
  },
  abandon(): never {
    throw ABANDONMENT;
  },
  overflow(): never {
    throw new Undecided("a recursion is too deep");
  },
  endingOf(thrown: unknown): number {
    if (thrown === FAULT) return FAULTED;
    if (thrown === ABANDONMENT) return ABANDONED;
    throw thrown;
  },
};

export function machineOf(theory: FiniteTheory, layout: Layout, observer: Observer): Machine {
  const rules = [...theory.starts, ...theory.rules];
  const tests = theory.goals.map((goal) => (goal.kind === "state" ? goal.test : undefined));
  const firstFrame = [...rules, ...tests].reduce(
    (most, test) => Math.max(most, test?.frame ?? 0),
    0,
  );
  const memory = layout.newCells(firstFrame + STACK_CELLS);
  const coder = new Coder(layout.renamed, theory.cells.length, memory.length);

  const moveTexts = rules.map((rule, move) =>
    coder.choices(rule, rule.body, `observer.moved(${move}, ending)`),
  );
  const testTexts = tests.map((test, goal) =>
    test ? coder.choices(test, [], `observer.met(${goal})`) : "function () {}",
  );
  const text = `
    let upToRenaming = 0;
    function copy(from, to, length) {
      for (let at = 0; at < length; at++) m[to + at] = m[from + at];
    }
    function fill(value, to, length) {
      for (let at = 0; at < length; at++) m[to + at] = value;
    }
    ${theory.routines.map((routine, number) => coder.routine(routine, number)).join("\n")}
    return {
      moves: [${moveTexts.join()}],
      tests: [${testTexts.join()}],
      setRenamed(value) { upToRenaming = value; },
    };`;
  const compiled = evaluated<Compiled>(text, { m: memory, observer, ...EXITS });
  return { ...compiled, memory, asked: [...coder.asked] };
}
