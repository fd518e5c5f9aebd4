/** A regular invariant as the pattern along the ring, such as `(not token)* token (not token)*`. */
import { resolved } from "../../checker/indexed/regular-shape.js";
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import type { RegularInvariant } from "../../logic/indexed/words/invariant.js";
import { valuesOf } from "../../logic/indexed/words/layout.js";
import { accepted } from "./automaton-words.js";
import { type Letter, LetterSets } from "./letter-sets.js";

const REJECTED = -1;
/** A longer condition gets a name, and a longer pattern gives way to the automaton's table. */
const LONGEST_CONDITION = 24;
const MOST_PARTS_OF_A_PATTERN = 20;

/** The invariant must be one that the checker has accepted. */
export function stateRegular(theory: IndexedTheory, invariant: RegularInvariant): string[] {
  return new RegularWording(theory, invariant).facts();
}

/** By value, where it stands in the row. Those that reject are left out. */
function grouped(row: readonly number[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const [at, state] of row.entries()) {
    if (state !== REJECTED) groups.set(state, [...(groups.get(state) ?? []), at]);
  }
  return groups;
}

class RegularWording {
  private readonly theory: IndexedTheory;
  private readonly headers: readonly Letter[];
  private readonly letters: readonly Letter[];
  private readonly ofHeaders: LetterSets;
  private readonly ofLetters: LetterSets;
  /** By condition. */
  private readonly names: Map<string, string> = new Map();

  constructor(
    given: IndexedTheory,
    private readonly invariant: RegularInvariant,
  ) {
    const { theory, layout, headers, letters } = resolved(given, invariant);
    this.theory = theory;
    this.headers = headers.map((code) => valuesOf(layout.globals, code));
    this.letters = letters.map((code) => valuesOf(layout.locals, code));
    this.ofHeaders = new LetterSets(theory.fields, layout.globals, false);
    this.ofLetters = new LetterSets(theory.fields, layout.locals, true);
  }

  facts(): string[] {
    const { sort, starts } = this.invariant;
    const headers = this.headers.filter((_, at) => starts[at] !== REJECTED);
    const shapes = this.patterns() ?? this.table();
    return [
      ...this.ofHeaders.exactly(headers, "", "never: "),
      ...this.ofLetters.exactly(this.letters, `at every ${sort}: `, `at no ${sort}: `),
      ...shapes,
      ...Array.from(this.names, ([condition, name]) => `${name} stands for: ${condition}`),
    ];
  }

  /** What is said of the headers that lead to one state. */
  private opening(headers: readonly number[]): string {
    const [own, others] = split(this.headers, headers);
    const condition = this.ofHeaders.apart(own, others);
    return `${condition === "true" ? "" : `if ${condition}, `}along ${this.invariant.sort}`;
  }

  private patterns(): string[] | undefined {
    const { starts, next, accepting } = this.invariant;
    const sink = next.length;
    const tables = this.letters.map((_, letter) =>
      [...next.map((row) => row[letter]), REJECTED].map((to) => (to === REJECTED ? sink : to)),
    );
    const ends = [...accepting.keys()].filter((state) => accepting[state]);

    // Sets of letters are put into words last, so that only those which stay get a name.
    const marker = (letters: readonly number[]): string => `<${letters.join()}>`;
    const found: [headers: number[], pattern: string][] = [];
    for (const [start, headers] of grouped(starts)) {
      const pattern = accepted(new Map(tables.entries()), start, ends, marker);
      if (!pattern || pattern.split("<").length - 1 > MOST_PARTS_OF_A_PATTERN) return undefined;
      found.push([headers, pattern]);
    }
    return found.flatMap(([headers, pattern]) => {
      const said = pattern.replace(/<([\d,]+)>/g, (_, list: string) =>
        this.oneOf(list.split(",").map(Number)),
      );
      return said === "_*" ? [] : `${this.opening(headers)}: ${said}`;
    });
  }

  private table(): string[] {
    const { starts, next, accepting } = this.invariant;
    const openings = Array.from(
      grouped(starts),
      ([start, headers]) => `${this.opening(headers)}: a walk from ${start + 1} to an end`,
    );
    const rows = next.map((row, state) => {
      const moves = Array.from(grouped(row), ([to, some]) => `${this.oneOf(some)} -> ${to + 1}`);
      return `from ${state + 1}: ${[...moves, ...(accepting[state] ? ["end"] : [])].join(", ")}`;
    });
    return [...openings, ...rows];
  }

  private oneOf(letters: readonly number[]): string {
    const condition = this.ofLetters.apart(...split(this.letters, letters));
    if (condition === "true") return "_";
    if (!condition.includes(" ")) return condition;
    if (condition.length <= LONGEST_CONDITION) return `(${condition})`;

    const name = this.names.get(condition) ?? this.freshName();
    this.names.set(condition, name);
    return name;
  }

  /** A, B and so on, but for those that the system uses. */
  private freshName(): string {
    const taken = [...this.names.values(), ...this.theory.fields.map(({ name }) => name[0])];
    const isFree = (name: string): boolean => !taken.some((one) => one.replace("[", "") === name);
    for (let count = 0; ; count++) {
      const name = String.fromCharCode(65 + (count % 26)) + (Math.floor(count / 26) || "");
      if (isFree(name)) return name;
    }
  }
}

function split(all: readonly Letter[], chosen: readonly number[]): [Letter[], Letter[]] {
  return [chosen.map((at) => all[at]), all.filter((_, at) => !chosen.includes(at))];
}
