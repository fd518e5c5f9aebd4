/** A quantified invariant as facts, such as `no two i, j: P[i].critical and locked[j]`. */
import type { Cell, Cube, Inequality, Membership, Subword } from "../../logic/indexed/cubes.js";
import type { QuantifiedInvariant } from "../../logic/indexed/names.js";
import type { Field, Range } from "../../logic/indexed/theory.js";
import { withWitnesses } from "../../logic/indexed/witnesses.js";
import { decimalOf } from "../../systems/reals.js";
import { listed } from "../../text/words.js";
import { COUNTER_LEGEND } from "./facts.js";
import type { Origins } from "./origins.js";

const LETTERS = ["i", "j", "k", "l", "m", "n", "p", "q", "r", "s"];
const COUNTS = ["", "", "two ", "three ", "four ", "five ", "six "];

export function stateQuantified(
  origins: Origins,
  { cubes, witnesses = [] }: QuantifiedInvariant,
): { facts: string[]; legend?: string } {
  const theory = withWitnesses(origins.theory, witnesses);
  const meanings = witnesses.map(({ field, values }, order) => {
    const { name, range } = theory.fields[field];
    const words = values.map((value) => (range.kind === "finite" ? range.names[value] : ""));
    return `witness ${order + 1} is the last i for which ${name.join("i")} became ${listed(words, "or")}`;
  });
  if (origins.schema.channels.some(({ isTally }) => isTally)) meanings.push(COUNTER_LEGEND);
  const facts = stateCubes({ ...origins, theory }, cubes);
  return meanings.length > 0 ? { facts, legend: meanings.join("; ") } : { facts };
}

function stateCubes(origins: Origins, cubes: readonly Cube[]): string[] {
  const taken = new Set(
    origins.theory.fields.flatMap(({ name, range }) => [
      name[0],
      ...(range.kind === "finite" ? range.names : []),
    ]),
  );
  const letters = LETTERS.filter((letter) => !taken.has(letter));
  return cubes.map((cube) => new CubeWording(origins, cube, letters).fact());
}

class CubeWording {
  /** By sort, what its elements are called. */
  private readonly elements: readonly (readonly string[])[];

  constructor(
    private readonly origins: Origins,
    private readonly cube: Cube,
    letters: readonly string[],
  ) {
    let used = 0;
    this.elements = cube.elements.map((count) =>
      Array.from({ length: count }, () => letters.at(used++) ?? `i${used}`),
    );
  }

  fact(): string {
    const { memberships, inequalities, subwords } = this.cube;
    const conditions = [
      ...this.inOrder(memberships).flatMap((membership) => this.membership(membership)),
      ...inequalities.map((inequality) => this.inequality(inequality)),
      ...subwords.map((subword) => this.subword(subword)),
    ];
    return `${this.opening()}: ${conditions.join(" and ") || "true"}`;
  }

  /** What is said of no element comes first, then each element in turn, and then their places. */
  private inOrder(memberships: readonly Membership[]): Membership[] {
    const { fields } = this.origins.theory;
    const rankOf = ({ field, at }: Membership): number =>
      fields[field].position ? Number.MAX_SAFE_INTEGER : Math.max(-1, ...at);
    return memberships.toSorted((a, b) => rankOf(a) - rankOf(b) || a.field - b.field);
  }

  /** Elements are named with their type where the theory has several. */
  private opening(): string {
    const { sorts, theory } = this.origins;
    const groups = this.elements.flatMap((names, sort) => {
      if (names.length === 0) return [];
      const type = sorts.length > 1 ? ` in ${sorts[sort].type ?? theory.sorts[sort].name}` : "";
      return `${COUNTS.at(names.length) ?? "distinct "}${names.join(", ")}${type}`;
    });
    return groups.length > 0 ? `no ${groups.join(" with ")}` : "never";
  }

  /** The conditions that together say it. */
  private membership(membership: Membership): string[] {
    const field = this.origins.theory.fields[membership.field];
    const { values, negated } = shorterSide(membership, field.range);
    const says = (value: number, holds: boolean): string =>
      this.equation(field, membership, value, holds);
    if (negated) return values.map((value) => says(value, false));

    const choices = values.map((value) => says(value, true));
    return choices.length === 1 ? choices : [`(${choices.join(" or ") || "false"})`];
  }

  private equation(field: Field, cell: Cell, value: number, holds: boolean): string {
    if (field.position) return this.position(field, cell, value, holds);
    const [place, word] = [this.place(cell), this.value(field.range, value)];
    if (field.control) return `${holds ? "" : "not "}${place}.${word}`;
    if (isBool(field.range)) return holds === (value === 1) ? place : `not ${place}`;
    return `${place} ${holds ? "==" : "!="} ${word}`;
  }

  private position(field: Field, { at }: Cell, value: number, holds: boolean): string {
    const { position, dimensions, range } = field;
    const [first, second] = at.map((element, index) => this.elements[dimensions[index]][element]);
    if (range.kind !== "index") {
      return holds === (value === 1) ? `${first} < ${second}` : `${second} < ${first}`;
    }

    const [element, equals] = [this.value(range, value), holds ? "==" : "!="];
    const { constant, surplus, offset } = this.origins.sorts[range.sort];
    const { name } = this.origins.schema.constants[constant];
    if (position === "first") return `${element} ${equals} ${offset}`;
    if (position === "last") return `${element} ${equals} ${plus(name, surplus + offset - 1)}`;

    const [from, to] = position === "next" ? [first, element] : [element, first];
    const remainder = `${bracketed(plus(from, 1 - offset))} % ${bracketed(plus(name, surplus))}`;
    return `${to} ${equals} ${plus(remainder, offset)}`;
  }

  /** Each term goes to the side on which it is positive. */
  private inequality({ terms, constant, strict }: Inequality): string {
    const { fields } = this.origins.theory;
    const isReal = terms.some(({ field }) => fields[field].range.kind === "real");
    const number = (value: number): string => (isReal ? decimalOf(value) : String(value));
    const side = (sign: number): string =>
      terms
        .filter(({ weight }) => Math.sign(weight) === sign)
        .map(
          (term) =>
            (Math.abs(term.weight) > 1 ? `${Math.abs(term.weight)} * ` : "") + this.place(term),
        )
        .join(" + ");

    const [left, right] = [side(1), side(-1)];
    if (!left) return `${right || "0"} ${strict ? ">" : ">="} ${number(constant)}`;
    if (!right) return `${left} ${strict ? "<" : "<="} ${number(-constant)}`;
    if (!isReal && !strict && constant === 1) return `${left} < ${right}`;
    const margin =
      constant === 0 ? "" : ` ${constant < 0 ? "+" : "-"} ${number(Math.abs(constant))}`;
    return `${left} ${strict ? "<" : "<="} ${right}${margin}`;
  }

  private subword({ queue, at, letters }: Subword): string {
    const channel = this.origins.theory.queues[queue];
    const { written, isTally } = this.origins.schema.channels[this.origins.queues[queue].of];
    if (isTally) return `${this.named(channel, at)} >= ${letters.length}`;
    const messages = letters.map((parts) => {
      const words = parts.map((part, index) => this.value(channel.letter[index], part));
      if (written) return written.map((piece, index) => piece + (words.at(index) ?? "")).join("");
      return words.length === 1 ? words[0] : `(${words.join(", ")})`;
    });
    return `matches(${this.named(channel, at)}, ${["", ...messages, ""].join(" _* ").trim()})`;
  }

  private place({ field, at }: Cell): string {
    return this.named(this.origins.theory.fields[field], at);
  }

  private named({ name, dimensions }: Pick<Field, "name" | "dimensions">, at: Cell["at"]): string {
    const indices = at.map((element, index) => this.elements[dimensions[index]][element]);
    return name.map((piece, index) => piece + (indices.at(index) ?? "")).join("");
  }

  private value(range: Range, value: number): string {
    if (range.kind === "finite") return range.names[value];
    if (range.kind !== "index") return String(value);
    const { outside } = this.origins.theory.sorts[range.sort];
    return value < 0 ? outside[-1 - value] : this.elements[range.sort][value];
  }
}

/** Of a finite value, the values that it has or those that it has not, whichever are fewer. */
function shorterSide(given: Membership, range: Range): Pick<Membership, "values" | "negated"> {
  if (range.kind !== "finite") return given;
  const others = [...range.names.keys()].filter((value) => !given.values.includes(value));
  const [has, lacks] = given.negated ? [others, given.values] : [given.values, others];
  return has.length <= lacks.length
    ? { values: has, negated: false }
    : { values: lacks, negated: true };
}

function isBool(range: Range): boolean {
  return range.kind === "finite" && range.names.join() === "false,true";
}

function plus(text: string, amount: number): string {
  return amount === 0 ? text : `${text} ${amount < 0 ? "-" : "+"} ${Math.abs(amount)}`;
}

function bracketed(text: string): string {
  return text.includes(" ") ? `(${text})` : text;
}
