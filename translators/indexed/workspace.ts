/** What all parts of one translation share: the sorts, fresh variables, and the current place. */
import { type Node, someNode } from "../../logic/indexed/build.js";
import type { Variable } from "../../logic/indexed/formula.js";
import { MOST_OUTSIDE_VALUES } from "../../logic/indexed/theory.js";
import { Obstacle, type Schema } from "../../systems/schema/schema.js";
import { type Known, type PlannedSort, planSorts } from "./sorts.js";
import type { Approximation, Coding } from "./translation.js";

/** Some 50 times what the largest protocols need. */
const MOST_WORK = 1_000_000;

export class Workspace {
  readonly sorts: readonly PlannedSort[];
  readonly known: Known;
  readonly approximations: Approximation[] = [];
  /** The offset in the source of what is being translated. */
  at = 0;
  /** The name of the goal that is being translated, if it is one. */
  goal: string | undefined;
  /** The number of the fields that are no positions. */
  ordinaryFields = 0;
  /** Whether any term has been made with a position in it. */
  hasPositions = false;
  private parameters: readonly Coding[] = [];
  private nextId = 0;
  private usedIds = 0;
  private work = 0;

  /** The constants in `replaced` have one value, and are to stand for it. */
  constructor(
    readonly schema: Schema,
    replaced: readonly number[],
  ) {
    const { constants } = schema;
    const given = constants.map(({ least }, at) => (replaced.includes(at) ? least : undefined));
    this.sorts = planSorts(schema, given);
    this.known = constants.map(({ least }, at) => (this.sortFor(at) < 0 ? least : undefined));
  }

  sortFor(constant: number): number {
    return this.sorts.findIndex((sort) => sort.constant === constant);
  }

  /** The name of the constant that gives the sort its size. */
  nameOf(sort: number): string {
    return this.schema.constants[this.sorts[sort].constant].name;
  }

  /** The number of elements, if it can be only one. */
  onlySize(sort: number): number | undefined {
    const { least, most } = this.sorts[sort];
    return least === most ? least : undefined;
  }

  /** The outside values at these places. Undefined if the sort would get too many. */
  outsideValues(sort: number, places: readonly number[]): number[] | undefined {
    const { outside } = this.sorts[sort];
    const missing = places.filter((place) => !outside.includes(place));
    if (outside.length + missing.length > MOST_OUTSIDE_VALUES) return undefined;
    outside.push(...missing);
    return places.map((place) => -1 - outside.indexOf(place));
  }

  /** Starts a rule or another whole formula. By default its variables are like no earlier ones. */
  begin(at: number, firstId = this.usedIds): void {
    this.at = at;
    this.nextId = firstId;
    this.usedIds = Math.max(this.usedIds, firstId);
    this.loosen([]);
  }

  /** Says which parameters are free in the formulas at hand. */
  loosen(parameters: readonly Coding[]): void {
    this.parameters = parameters;
  }

  /** Whether the variable is a parameter that may have an outside value. */
  isLoose(id: number): boolean {
    const range = this.parameters.at(id)?.range;
    return range?.kind === "index" && range.outside.length > 0;
  }

  fresh(sort: number): Variable {
    const id = this.nextId++;
    this.usedIds = Math.max(this.usedIds, this.nextId);
    return { id, sort };
  }

  obstacle(cause: string): Obstacle {
    return new Obstacle(this.at, cause);
  }

  approximate(cause: string): void {
    const { at, goal, approximations } = this;
    const isSame = (other: Approximation): boolean =>
      other.at === at && other.cause === cause && other.goal === goal;
    if (!approximations.some(isSame)) approximations.push({ at, cause, goal });
  }

  spend(amount: number): void {
    this.work += amount;
    if (this.work > MOST_WORK) throw this.obstacle("this has too many cases to write out");
  }

  /** For what will be copied, and so could double the size of a formula again and again. */
  spendOn(node: Node): void {
    someNode(node, () => {
      this.spend(1);
      return false;
    });
  }
}
