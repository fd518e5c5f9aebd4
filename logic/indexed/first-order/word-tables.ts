/** The automata of a theory, written out in full over the letters that can occur. */
import { OutOfRoom } from "../../../text/limits.js";
import type { Role, WordAutomata } from "../words/automata.js";
import { type Condition, holdsAtEnd } from "../words/conditions.js";

/** Of codes. The initial states read none, and a goal writes none. */
interface Arc {
  readonly read: number;
  readonly written: number;
  readonly to: number;
}

/** Every state lies on the way to an accepting one, and no two behave alike. */
export interface Table {
  /** By start, its arcs over headers. */
  readonly starts: readonly (readonly Arc[])[];
  readonly states: readonly { readonly accepts: boolean; readonly arcs: readonly Arc[] }[];
}

export interface WordTables extends Record<Role, Table> {
  readonly headers: readonly number[];
  readonly letters: readonly number[];
}

type Alphabet = Pick<WordTables, "headers" | "letters">;

const MOST_ARCS = 20_000;

function explored(
  automata: WordAutomata,
  role: Role,
  starts: readonly Condition[],
  { headers, letters }: Alphabet,
): Table {
  const numbers = new Map<Condition, number>();
  let arcs = 0;
  const arcsOf = (from: Condition, isStart: boolean): Arc[] => {
    const codes = isStart ? headers : letters;
    return (role === "initial" ? [0] : codes).flatMap((read) => {
      const moves = isStart
        ? automata.headerMoves(role, from, read)
        : automata.letterMoves(role, from, read);
      arcs += Math.max(1, moves.length);
      if (arcs > 10 * MOST_ARCS) throw new OutOfRoom("its automata are too large to write out");
      return moves.map(({ written, to }) => {
        if (!numbers.has(to)) numbers.set(to, numbers.size);
        return { read, written, to: numbers.get(to) ?? 0 };
      });
    });
  };

  const first = starts.map((start) => arcsOf(start, true));
  const states = [];
  for (const state of numbers.keys()) {
    states.push({ accepts: holdsAtEnd(state), arcs: arcsOf(state, false) });
  }
  return { starts: first, states };
}

/** Each state gets the number that `numbers` gives it, or is left out. */
function renumbered({ starts, states }: Table, numbers: readonly (number | undefined)[]): Table {
  const moved = (arcs: readonly Arc[]): Arc[] => {
    const kept = arcs.flatMap((arc) => {
      const to = numbers[arc.to];
      return to === undefined ? [] : [{ ...arc, to }];
    });
    return [...new Map(kept.map((arc) => [JSON.stringify(arc), arc])).values()];
  };
  const result: Table["states"][number][] = [];
  for (const [state, { accepts, arcs }] of states.entries()) {
    const number = numbers[state];
    if (number !== undefined) result[number] ??= { accepts, arcs: moved(arcs) };
  }
  return { starts: starts.map(moved), states: result };
}

function trimmed(table: Table): Table {
  const sources = table.states.map((): number[] => []);
  table.states.forEach(({ arcs }, state) => arcs.forEach(({ to }) => sources[to].push(state)));
  const live = new Set([...table.states.keys()].filter((state) => table.states[state].accepts));
  for (const state of live) for (const source of sources[state]) live.add(source);

  let count = 0;
  const numbers = table.states.map((_, state) => (live.has(state) ? count++ : undefined));
  return renumbered(table, numbers);
}

function merged(table: Table): Table {
  let classes = table.states.map(() => 0);
  for (let count = 0; ;) {
    const numbers = new Map<string, number>();
    const refined = table.states.map(({ accepts, arcs }, state) => {
      const moves = new Set(
        arcs.map(({ read, written, to }) => `${read} ${written} ${classes[to]}`),
      );
      const key = [classes[state], accepts, ...[...moves].sort()].join();
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
    classes = refined;
    if (numbers.size === count) return renumbered(table, classes);
    count = numbers.size;
  }
}

/** Throws `OutOfRoom` if they are too large to be of use. */
export function wordTables(automata: WordAutomata, goals: readonly number[]): WordTables {
  const { theory } = automata;
  const tableOf = (role: Role, starts: readonly Condition[], alphabet: Alphabet): Table => {
    const table = merged(trimmed(explored(automata, role, starts, alphabet)));
    const arcs = [...table.starts, ...table.states.map((state) => state.arcs)].flat();
    if (arcs.length > MOST_ARCS) throw new OutOfRoom("its automata are too large to write out");
    return table;
  };
  const writtenBy = ({ starts, states }: Table, known: Alphabet): Alphabet => {
    const codes = (arcs: readonly Arc[], more: readonly number[]): number[] =>
      [...new Set([...more, ...arcs.map(({ written }) => written)])].sort((a, b) => a - b);
    const letters = states.flatMap(({ arcs }) => arcs);
    return { headers: codes(starts.flat(), known.headers), letters: codes(letters, known.letters) };
  };

  const nothing = { headers: [], letters: [] };
  const initial = tableOf("initial", [automata.ofFormula(theory.initial)], nothing);
  const rules = theory.rules.map((_, rule) => automata.ofRule(rule));
  const sizeOf = ({ headers, letters }: Alphabet): number => headers.length + letters.length;
  for (let alphabet = writtenBy(initial, nothing); ;) {
    const rule = tableOf("rule", rules, alphabet);
    const wider = writtenBy(rule, alphabet);
    if (sizeOf(wider) === sizeOf(alphabet)) {
      const bad = goals.map((goal) => automata.ofFormula(theory.goals[goal].bad));
      return { ...alphabet, initial, rule, goal: tableOf("goal", bad, alphabet) };
    }
    alphabet = wider;
  }
}
