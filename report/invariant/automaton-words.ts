/** The words of an automaton in the syntax of `matches`, by eliminating its states. */

/** By letter, then by state. */
type Transitions = ReadonlyMap<number, readonly number[]>;

/** The expression for any one of these letters. It must bind as an atom does. */
type OneOf = (letters: readonly number[]) => string;

interface Regex {
  /** The empty word has none. */
  readonly text: string;
  readonly binding: number;
}

/** By source, then by target. */
type Edges = Map<number, Map<number, Regex>>;

/** How tightly an expression binds. Only an atom can be followed by `*` or `?`. */
const CHOICE = 0;
const SEQUENCE = 1;
const ATOM = 2;

const EMPTY_WORD: Regex = { text: "", binding: SEQUENCE };
/** Two further states, before the start and after each accepting one. */
const ENTRY = -1;
const EXIT = -2;
const LONGEST_EXPRESSION = 2000;

function operand({ text, binding }: Regex, least: number): string {
  return binding < least ? `(${text})` : text;
}

function sequence(...all: Regex[]): Regex {
  const parts = all.filter(({ text }) => text !== "");
  if (parts.length === 1) return parts[0];
  return { text: parts.map((part) => operand(part, SEQUENCE)).join(" "), binding: SEQUENCE };
}

function either(a: Regex | undefined, b: Regex): Regex {
  if (!a || a.text === b.text) return b;
  if (a.text && b.text) return { text: `${a.text} | ${b.text}`, binding: CHOICE };
  return { text: `${operand(a.text ? a : b, ATOM)}?`, binding: SEQUENCE };
}

/** For each state, the first one that accepts the same words. */
function classesOf(next: Transitions, start: number, accepting: readonly number[]): number[] {
  const tables = [...next.values()];
  const length = tables.at(0)?.length ?? start + 1;
  let classes = Array.from({ length }, (_, state) => Number(accepting.includes(state)));
  for (let round = 0; round < length; round++) {
    const keys = classes.map((own, state) => {
      const successors = tables.map((table) => classes[table[state]]);
      return [own, ...successors].join();
    });
    classes = keys.map((key) => keys.indexOf(key));
  }
  return classes;
}

/** States that accept the same words become one, which keeps the expression short. */
function edgesOf(
  next: Transitions,
  start: number,
  accepting: readonly number[],
  oneOf: OneOf,
): Edges {
  const classes = classesOf(next, start, accepting);
  const edges: Edges = new Map([[ENTRY, new Map([[classes[start], EMPTY_WORD]])]]);
  for (const state of new Set(classes)) {
    const lettersTo = new Map<number, number[]>();
    for (const [letter, table] of next) {
      const target = classes[table[state]];
      lettersTo.set(target, [...(lettersTo.get(target) ?? []), letter]);
    }

    const leaving = new Map<number, Regex>();
    if (accepting.includes(state)) leaving.set(EXIT, EMPTY_WORD);
    for (const [target, letters] of lettersTo) {
      leaving.set(target, { text: oneOf(letters), binding: ATOM });
    }
    edges.set(state, leaving);
  }
  return edges;
}

/** Each path through the state becomes an edge. */
function eliminate(edges: Edges, state: number, leaving: Map<number, Regex>): void {
  const loop = leaving.get(state);
  const repeat = loop ? { text: `${operand(loop, ATOM)}*`, binding: SEQUENCE } : EMPTY_WORD;
  edges.delete(state);
  leaving.delete(state);

  for (const own of edges.values()) {
    const arriving = own.get(state);
    if (!arriving) continue;
    own.delete(state);
    for (const [target, onward] of leaving) {
      own.set(target, either(own.get(target), sequence(arriving, repeat, onward)));
    }
  }
}

function isTooLong(edges: Edges): boolean {
  const all = [...edges.values()].flatMap((leaving) => [...leaving.values()]);
  return all.some(({ text }) => text.length > LONGEST_EXPRESSION);
}

/** The words that lead from `start` to an accepting state. Undefined if too long to say. */
export function accepted(
  next: Transitions,
  start: number,
  accepting: readonly number[],
  oneOf: OneOf,
): string | undefined {
  const edges = edgesOf(next, start, accepting, oneOf);
  for (const [state, leaving] of [...edges].slice(1).reverse()) {
    eliminate(edges, state, leaving);
    if (isTooLong(edges)) return undefined;
  }
  return edges.get(ENTRY)?.get(EXIT)?.text || "()";
}
