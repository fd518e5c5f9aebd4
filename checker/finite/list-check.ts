/** The ruling on a list of states, which can be worked on while the list still grows. */
import type { ListedStates } from "../../logic/answers.js";
import { type Instalment, packingOf } from "../../logic/finite/states.js";
import type { FiniteTheory } from "../../logic/finite/theory.js";
import { isOpenFamily, sizesOf } from "../../systems/instances.js";
import type { FiniteGround, Grounds } from "../family.js";
import { goalsNamed, type Rejection, type Safe, type SafeAtSize } from "../verdict.js";
import { Closure } from "./closure.js";
import { Flaw, rejectionFor } from "./flaw.js";
import { Rows } from "./table.js";

const SLICE_MILLISECONDS = 10;
/** Between two looks at the clock, this many states are entered in the table, or are checked. */
const ENTRIES_AT_ONCE = 2 ** 14;
const CHECKS_AT_ONCE = 32;

/** All that is known of one list. */
interface Listing {
  readonly rows: Rows;
  readonly renamed: readonly string[];
  expanded: number;
  /** Absent while it is being worked on, so work that is broken off begins again from nothing. */
  closure?: Closure;
  rejection?: Rejection;
}

export class ListCheck {
  private readonly ground: FiniteGround;
  private listing: Listing;

  /** `values` are those of the constants, and `properties` all that may be claimed in the end. */
  constructor(
    private readonly grounds: Grounds,
    private readonly values: readonly number[],
    private readonly properties: readonly string[],
  ) {
    const ground = grounds.finite?.(values);
    if (!ground) throw new TypeError("only a finite system has a list of states");
    this.ground = ground;
    this.listing = this.newListing([]);
  }

  /** How many states of the present list have passed. */
  get checked(): number {
    return this.listing.closure?.checked ?? 0;
  }

  take({ renamed, width, offset, block, expanded }: Instalment): void {
    if (offset === 0) this.listing = this.newListing(renamed);
    const { listing } = this;
    this.attempt(() => {
      if (width !== listing.rows.width || block.length % width !== 0) {
        throw new Flaw("its states do not have the system's shape");
      }
      if (offset !== listing.rows.count) throw new Flaw("a part of its list is missing");
      listing.rows.append(block);
      listing.expanded = Math.min(expanded, listing.rows.count);
    });
  }

  /** Says that no more states will come. */
  close(): void {
    this.listing.expanded = this.listing.rows.count;
  }

  /** Does a short stretch of work. False if there was none to do. */
  advance(): boolean {
    const { listing } = this;
    if (listing.rejection || this.checked >= listing.expanded) return false;

    const deadline = performance.now() + SLICE_MILLISECONDS;
    this.work((closure) => {
      do {
        if (!closure.members.listed.catchUp(ENTRIES_AT_ONCE)) continue;
        closure.checkUpTo(Math.min(listing.expanded, closure.checked + CHECKS_AT_ONCE));
      } while (closure.checked < listing.expanded && performance.now() < deadline);
    });
    return true;
  }

  /** Does the work that is left, and rules on the claim that the list shows these properties. */
  conclude(properties: readonly string[]): Safe | SafeAtSize | Rejection {
    const { listing } = this;
    const goals = goalsNamed(this.ground.theory.goals, properties);
    if (typeof goals === "string") return { verdict: "rejected", reason: goals };
    const unasked = properties.find((name) => !this.properties.includes(name));
    if (unasked !== undefined) {
      return { verdict: "undecided", reason: `the states were not held against ${unasked}` };
    }

    const closure = this.work((closure) => {
      closure.members.listed.catchUp();
      closure.checkStarts();
      closure.checkUpTo(listing.rows.count);
    });
    if ("reason" in closure) return closure;
    const broken = properties.find((_, at) => closure.meets(goals[at]));
    if (broken !== undefined) {
      return { verdict: "rejected", reason: `a listed state breaks ${broken}` };
    }

    const { constants } = this.grounds;
    const countermodel = this.countermodel(closure.unusedMoves());
    if (!isOpenFamily(constants)) return { verdict: "safe", properties, countermodel } as Safe;
    const sizes = sizesOf(constants, this.values);
    return { verdict: "safe at one size", properties, countermodel, sizes } as SafeAtSize;
  }

  private countermodel(unused: readonly number[]): ListedStates {
    const { rows, renamed } = this.listing;
    const list = { renamed, width: rows.width, count: rows.count, blocks: rows.blocks() };
    return { kind: "states", cells: cellsOf(this.ground), list, unused };
  }

  private newListing(renamed: readonly string[]): Listing {
    const { width } = packingOf(this.ground.theory.cells);
    return { rows: new Rows(width), renamed: [...renamed], expanded: 0 };
  }

  private work(task: (closure: Closure) => void): Closure | Rejection {
    const { listing } = this;
    return this.attempt(() => {
      const closure = listing.closure ?? this.newClosure();
      listing.closure = undefined;
      task(closure);
      return (listing.closure = closure);
    });
  }

  /** A flaw or a limit is the last word on a list. */
  private attempt<Result>(task: () => Result): Result | Rejection {
    const { listing } = this;
    try {
      return listing.rejection ?? task();
    } catch (error) {
      return (listing.rejection = rejectionFor(error));
    }
  }

  private newClosure(): Closure {
    const { system, theory, movesOf } = this.ground;
    const { rows, renamed } = this.listing;
    const asked = new Set(this.properties);
    const goals = [...theory.goals.keys()].filter((goal) => asked.has(theory.goals[goal].name));
    const reasonFor = (move: number): string => {
      if (move < theory.starts.length) return "an initial state is not listed";
      const step = movesOf?.findIndex((moves) => moves.includes(move)) ?? -1;
      const name = step === -1 ? "a step" : system.steps[step].name;
      return `${name} leads to a state that is not listed`;
    };
    return new Closure(theory, sortsNamed(theory, renamed), rows, goals, reasonFor);
  }
}

export function sortsNamed({ sorts }: FiniteTheory, names: readonly string[]): number[] {
  const numbers = [...new Set(names)].map((name) => {
    const number = sorts.findIndex((sort) => sort.name === name);
    if (number === -1) throw new Flaw(`it renames '${name}', and the system has no such symmetry`);
    return number;
  });
  return numbers.sort((left, right) => left - right);
}

export function cellsOf({ system, theory }: FiniteGround): ListedStates["cells"] {
  return theory.cells.map(({ size }, slot) => ({
    name: system.variables.at(slot)?.name ?? "",
    size,
  }));
}
