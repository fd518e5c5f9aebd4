/** A name for each sort, field and queue, so that what is stored does not rest on their order. */
import type { Cube } from "./cubes.js";
import type { IndexedTheory } from "./theory.js";
import { isWitnessOf, type Witness, withWitnesses } from "./witnesses.js";

/** By number. No name stands twice in a list. */
export interface Names {
  readonly sorts: readonly string[];
  readonly fields: readonly string[];
  readonly queues: readonly string[];
}

/** The name of an array has no index, as in `P[].x`. */
export function namesOf({ sorts, fields, queues }: IndexedTheory): Names {
  return {
    sorts: distinct(sorts.map(({ name }) => name)),
    fields: distinct(fields.map(({ name }) => name.join(""))),
    queues: distinct(queues.map(({ name }) => name.join(""))),
  };
}

function distinct(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}

/** Its fields are numbered by `names`, and may be those of its witnesses. */
export interface QuantifiedInvariant {
  readonly cubes: readonly Cube[];
  readonly witnesses?: readonly Witness[];
  readonly names: Names;
}

/**
 * The theory with the invariant's witnesses, and the cubes in its numbers. Or what does not fit.
 */
export function placedIn(
  given: IndexedTheory,
  { cubes, witnesses = [], names }: QuantifiedInvariant,
): { theory: IndexedTheory; cubes: Cube[] } | string {
  const { fields } = namesOf(given);
  const own = witnesses.map(({ field, values }) => ({
    field: fields.indexOf(names.fields[field]),
    values,
  }));
  const unfit = own.findIndex((witness) => !isWitnessOf(given, witness));
  if (unfit >= 0) return `witness ${unfit + 1} does not fit the system`;

  const theory = withWitnesses(given, own);
  const placed = cubesIn(theory, cubes, names);
  return typeof placed === "string" ? placed : { theory, cubes: placed };
}

function cubesIn(theory: IndexedTheory, cubes: readonly Cube[], names: Names): Cube[] | string {
  const own = namesOf(theory);
  for (const list of ["sorts", "fields", "queues"] as const) {
    const foreign = names[list].find((name) => !own[list].includes(name));
    if (foreign !== undefined) return `the system has no '${foreign}'`;
  }

  const sorts = own.sorts.map((name) => names.sorts.indexOf(name));
  const fields = names.fields.map((name) => own.fields.indexOf(name));
  const queues = names.queues.map((name) => own.queues.indexOf(name));
  const moved = <Part extends { field: number }>(part: Part): Part => ({
    ...part,
    field: fields[part.field],
  });
  return cubes.map(({ elements, memberships, inequalities, subwords }) => ({
    elements: sorts.map((sort) => elements[sort] ?? 0),
    memberships: memberships.map(moved),
    inequalities: inequalities.map((sum) => ({ ...sum, terms: sum.terms.map(moved) })),
    subwords: subwords.map((subword) => ({ ...subword, queue: queues[subword.queue] })),
  }));
}
