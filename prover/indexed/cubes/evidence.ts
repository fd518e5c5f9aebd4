/** All that speaks against taking a pattern for unreachable. */
import type { Conditions } from "./conditions.js";
import { load } from "./conversion.js";
import { Draft } from "./draft.js";
import { type Matchable, matchable, Matcher } from "./matching.js";
import type { Oracle } from "./oracle.js";
import { levelOf, queryOf } from "./query.js";
import { type Pattern, subPattern, usesOf } from "./pattern.js";
import type { Example } from "./sample.js";
import { Starts } from "./starts.js";

/** A sampled state of the pattern, or true where there is a reason but no state. */
export type Objection = Example | true;

/** Of constant cells that hold an element. */
const FEWEST_LINKS = 2;
const VISITS = 4;

export class Evidence {
  /**
   * Patterns that this search cannot exclude, though no state of them is known. Mostly a `forall`
   * keeps them unreachable, by an element that they do not name.
   */
  private readonly hopeless: Pattern[] = [];
  private readonly written: ReadonlySet<number>;
  private readonly starts: Starts;
  private readonly draft: Draft;
  private readonly matcher: Matcher;

  constructor(
    conditions: Conditions,
    axioms: readonly Matchable[],
    private readonly oracle: Oracle,
  ) {
    const writes = conditions.table.theory.rules.flatMap((rule) => rule.writes);
    this.written = new Set(writes.map(({ field }) => field));
    this.starts = new Starts(conditions, axioms, oracle);
    this.draft = new Draft(conditions.table);
    this.matcher = new Matcher(this.draft);
  }

  giveUpOn(pattern: Pattern): void {
    this.hopeless.push(pattern);
  }

  /**
   * Samples runs whose constant cells are as the pattern has them. Chance seldom wires up several
   * elements in just that way, and a guess would then meet no state that could refute it.
   */
  visit({ sorts, atoms }: Pattern): void {
    const { table } = this.draft;
    const literals = atoms.filter((atom) => atom.kind === "literal");
    const setting = literals.filter(({ field }) => !this.written.has(field));
    const links = setting.filter(({ field, flipped }) => {
      return flipped.length > 0 && !table.theory.fields[field].position;
    });
    if (links.length < FEWEST_LINKS) return;

    const initial = this.starts.overlap(subPattern(table, sorts, setting));
    for (let visit = 0; initial && visit < VISITS; visit++) {
      const example = this.starts.example(initial);
      if (example) this.oracle.roam(example);
    }
  }

  /** Only the elements that the atoms use count. A guess needs an instance with that many. */
  against(pattern: Pattern, isGuess: boolean = true): Objection | undefined {
    const { oracle } = this;
    const query = queryOf(pattern, usesOf(pattern.atoms));
    if (isGuess) oracle.reach(levelOf(query));
    const example = oracle.example(query);
    if (example) return example;

    const compact = subPattern(this.draft.table, pattern.sorts, [...pattern.atoms]);
    if (this.containsHopeless(compact)) return true;
    const initial = this.starts.overlap(compact);
    if (!initial) return undefined;
    return (this.starts.example(initial) && oracle.example(query)) ?? true;
  }

  private containsHopeless(pattern: Pattern): boolean {
    if (this.hopeless.length === 0) return false;
    const general = matchable(pattern);
    return this.hopeless.some((special) => {
      this.draft.clear();
      return load(this.draft, special) && this.matcher.contains(general);
    });
  }
}
