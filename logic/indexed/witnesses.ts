/**
 * Cubes cannot say that an element exists, as in "while the line is lent, someone shares it". But
 * they can say it of a witness: a further field that remembers the last element at which an array
 * got one of some values. It only watches, so the theory derives the same goals with it as without.
 */
import { and, equal, or, quantified, read, rewriteFormula, substitution, value } from "./build.js";
import type { Formula, Term } from "./formula.js";
import { rewriteQuantifiers } from "./quantifiers.js";
import type { Field, IndexedRule, IndexedTheory, Write } from "./theory.js";

/** Each of them multiplies the cases of every `forall`. */
export const MOST_WITNESSES = 4;

export interface Witness {
  readonly field: number;
  readonly values: readonly number[];
}

/** The field must have one index, and these must be finite values of it. */
export function isWitnessOf({ fields }: IndexedTheory, { field, values }: Witness): boolean {
  if (!(field in fields)) return false;
  const { dimensions, range } = fields[field];
  const isValue = (watched: number): boolean => range.kind === "finite" && watched in range.names;
  return dimensions.length === 1 && values.length > 0 && values.every(isValue);
}

/** The new fields come after the others, and start at any element. */
export function withWitnesses(theory: IndexedTheory, witnesses: readonly Witness[]): IndexedTheory {
  if (witnesses.length === 0) return theory;
  const first = theory.fields.length;
  const sorts = witnesses.map(({ field }) => theory.fields[field].dimensions[0]);
  const fields = sorts.map((sort, order): Field => {
    return {
      name: [`witness ${order + 1}`],
      dimensions: [],
      range: { kind: "index", sort, outside: [] },
    };
  });
  const termsOf = (sort: number): Term[] =>
    sorts.flatMap((own, order) => (own === sort ? read(first + order) : []));

  const rules = theory.rules.map((rule): IndexedRule => {
    const notes = witnesses.flatMap((witness, order) => notesOf(rule, witness, first + order));
    const guard = instantiated(rule.guard, termsOf);
    return { ...rule, guard, writes: [...rule.writes, ...notes] };
  });
  const goals = theory.goals.map((goal) => ({
    ...goal,
    bad: instantiated(goal.bad, termsOf),
  }));
  return { ...theory, fields: [...theory.fields, ...fields], rules, goals };
}

function notesOf({ writes }: IndexedRule, witness: Witness, field: number): Write[] {
  return writes
    .filter((write) => write.field === witness.field && write.each.length === 0)
    .map((write) => {
      const isWatched = or(witness.values.map((watched) => equal(write.value, value(watched))));
      const condition = and([write.condition, isWatched]);
      return { field, each: [], condition, at: [], value: write.at[0] };
    });
}

/** An equivalent formula, which says of the witnesses too what it says of all elements. */
function instantiated(formula: Formula, termsOf: (sort: number) => Term[]): Formula {
  return rewriteQuantifiers(formula, ({ kind, variable, body }, isUniversal) => {
    const whole = quantified(kind, variable, body);
    if (!isUniversal) return whole;
    const instances = termsOf(variable.sort).map((term) =>
      rewriteFormula(body, substitution(new Map([[variable.id, term]]))),
    );
    return (kind === "forall" ? and : or)([whole, ...instances]);
  });
}
