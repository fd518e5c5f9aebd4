/**
 * Asks a SAT solver for an automaton with 1, 2, 3, ... states that fits the objections so far
 * (Neider and Jansen 2013; Lin and Rümmer 2016). It is slower than learning, but the reachable
 * words need not be regular.
 */
import { PropositionalSolver } from "../../sat/incremental.js";
import { OutOfRoom } from "../../text/limits.js";
import { type Candidate, DEAD, type Objection, trimmed } from "./candidate.js";
import { judged, type Outcome, type Problem } from "./problem.js";
import type { Pausable, Word } from "./word-system.js";

/** A variable for each state that something may be in. If none is true, it is `DEAD`. */
type Choice = readonly number[];

interface Prefix {
  readonly state: Choice;
  readonly longer: Prefix[];
  accepted?: number;
}

const MOST_STATES = 12;
const CONFLICTS_PER_PAUSE = 30;
/** The solver keeps every clause that it learns, with its reasons. */
const BYTES_PER_CONFLICT = 1500;
const BYTES_PER_CLAUSE = 200;
/** Whether a longer word is reachable may take long to learn. */
const LONGEST_LOOKED_UP = 5;

class Encoding {
  private readonly solver: PropositionalSolver<undefined> = new PropositionalSolver();
  private readonly accepting: Choice;
  private readonly starts: Prefix[] = [];
  /** By letter and state. */
  private readonly next: Choice[][] = [];
  /** By state, whether some prefix so far is in it. */
  private used: Choice;
  private bytes: number = 0;

  constructor(
    private readonly size: number,
    private readonly mostBytes: number,
  ) {
    this.accepting = this.variables();
    this.used = this.variables();
    for (const used of this.used) this.add(-used);
  }

  private variables(): Choice {
    return Array.from({ length: this.size }, () => this.solver.newVariable(-1));
  }

  private add(...literals: number[]): void {
    this.bytes += BYTES_PER_CLAUSE;
    this.solver.add(literals, undefined);
  }

  private choice(): Choice {
    const choice = this.variables();
    for (const [at, one] of choice.entries()) {
      for (const other of choice.slice(0, at)) this.add(-one, -other);
    }
    return choice;
  }

  /** States are numbered in the order in which prefixes meet them, which breaks their symmetry. */
  private newPrefix(): Prefix {
    const state = this.choice();
    const used = this.variables();
    for (const [at, isIn] of state.entries()) {
      this.add(-used[at], this.used[at], isIn);
      this.add(used[at], -this.used[at]);
      this.add(used[at], -isIn);
      if (at > 0) this.add(-isIn, this.used[at - 1]);
    }
    this.used = used;
    return { state, longer: [] };
  }

  private extended({ state }: Prefix, letter: number): Prefix {
    const next = (this.next[letter] ??= state.map(() => this.choice()));
    const prefix = this.newPrefix();
    for (const [to, isIn] of prefix.state.entries()) {
      this.add(-isIn, ...state);
      for (const [from, wasIn] of state.entries()) {
        this.add(-wasIn, -next[from][to], isIn);
        this.add(-wasIn, next[from][to], -isIn);
      }
    }
    return prefix;
  }

  private accepted([header, ...letters]: Word): number {
    let prefix = (this.starts[header] ??= this.newPrefix());
    for (const letter of letters) prefix = prefix.longer[letter] ??= this.extended(prefix, letter);
    if (prefix.accepted !== undefined) return prefix.accepted;

    const accepted = this.solver.newVariable(-1);
    this.add(-accepted, ...prefix.state);
    for (const [at, isIn] of prefix.state.entries()) {
      this.add(-isIn, -this.accepting[at], accepted);
      this.add(-isIn, this.accepting[at], -accepted);
    }
    return (prefix.accepted = accepted);
  }

  meet(objection: Objection): void {
    const accepted = this.accepted(objection.word);
    if (objection.role === "rule") this.add(-accepted, this.accepted(objection.after));
    else this.add(objection.role === "initial" ? accepted : -accepted);
  }

  /** Undefined if no automaton of this size meets the objections. */
  *solution(): Pausable<Candidate | undefined> {
    for (;;) {
      if (this.bytes > this.mostBytes) throw new OutOfRoom("no small automaton is an invariant");
      const result = this.solver.solve(CONFLICTS_PER_PAUSE);
      if (result === true) break;
      if (result !== false) return undefined;
      this.bytes += CONFLICTS_PER_PAUSE * BYTES_PER_CONFLICT;
      yield;
    }

    const isTrue = (variable: number): boolean => this.solver.value(variable) > 0;
    const chosen = (choice?: Choice): number => choice?.findIndex(isTrue) ?? DEAD;
    return trimmed({
      starts: Array.from(this.starts, (prefix?: Prefix) => chosen(prefix?.state)),
      next: this.accepting.map((_, at) =>
        Array.from(this.next, (choices?: Choice[]) => chosen(choices?.[at])),
      ),
      accepting: this.accepting.map(isTrue),
    });
  }
}

export function* solve(problem: Problem): Pausable<Outcome> {
  const objections: Objection[] = [];
  for (let size = 1; size <= MOST_STATES; size++) {
    const encoding = new Encoding(size, problem.bytes);
    for (const objection of objections) {
      encoding.meet(objection);
      yield;
    }

    for (let candidate; (candidate = yield* encoding.solution());) {
      let objection = yield* judged(problem, candidate);
      if (!objection) return { kind: "invariant", candidate };

      // A reachable word must be accepted as an initial one must, which says more than a step does.
      const length = objection.word.length - 1;
      if (length <= LONGEST_LOOKED_UP && (yield* problem.reachable.has(objection.word))) {
        if (objection.role === "goal") return { kind: "reached", length };
        if (objection.role === "rule") objection = { role: "initial", word: objection.after };
      }
      objections.push(objection);
      encoding.meet(objection);
    }
  }
  throw new OutOfRoom("no small automaton is an invariant");
}
