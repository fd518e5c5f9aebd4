/**
 * The updates of a transition as effects. A `case` over a whole array often changes only the
 * elements of the parameters, and then becomes assignments to just those.
 */
import { Problem } from "../../text/problems.js";
import type { Access, Binder, Effect, Term } from "../schema/schema.js";
import { allOf, conditional, is, not, TRUE } from "../schema/terms.js";
import { readFormula } from "./formulas.js";
import { bindersOf, process, type Scope, spend, withLocal, withProcesses } from "./scope.js";
import type { Stored } from "./symbols.js";
import type { Case, Name, Update } from "./syntax.js";
import { findLocal, readAs, readIndex, storedAs } from "./values.js";

const CHOICE_COUNTS = "a variable is both assigned and chosen; as in Cubicle, it takes any value";

const NO_DEFAULT =
  "this 'case' has no '_'; as in Cubicle's traces, its last case is taken where no other fits";

interface Branch {
  readonly condition: Term;
  /** Undefined where the old value is kept. */
  readonly value: Term | undefined;
}

/** A `case` for one place. Its last branch always fits. */
interface Choice {
  readonly place: Access;
  readonly branches: readonly Branch[];
}

export function readUpdates(updates: readonly Update[], scope: Scope): Effect[] {
  const { problems } = scope.context;
  const byTarget = new Map<string, { isAny: boolean; effects: Effect[] }>();
  for (const update of updates) {
    const { text, at } = update.target;
    const isAny = update.value.kind === "any";
    const effects = problems.attempt(at, () => readUpdate(update, scope)) ?? [];
    const earlier = byTarget.get(text);
    if (earlier && update.indices.length > 0) {
      problems.note(at, `the array '${text}' is updated twice; use one 'case' for both`);
    } else if (earlier?.isAny === isAny) problems.note(at, `'${text}' is assigned twice`);
    else if (earlier) problems.warn(at, CHOICE_COUNTS);
    if (!earlier?.isAny) byTarget.set(text, { isAny, effects });
  }
  return [...byTarget.values()].flatMap(({ effects }) => effects);
}

function readUpdate(update: Update, scope: Scope): Effect[] {
  const { target, indices, value } = update;
  const { at } = target;
  const stored = storedAs(target, indices.length, scope);
  if (stored.declared.isConst) throw new Problem(at, `the const '${target.text}' cannot change`);

  if (value.kind === "case") {
    scope.context.problems.strain.list(value.cases);
    if (value.cases.at(-1)?.condition) scope.context.problems.warn(at, NO_DEFAULT);
    return readCases(update, value.cases, stored, scope);
  }
  const place = { of: stored.of, indices: indices.map((index) => readIndex(index, scope)) };
  if (value.kind === "any") return [{ kind: "assign", at, place, value: "any" }];
  const term = readAs(stored.type, value, scope);
  return isAt(place, term) ? [] : [{ kind: "assign", at, place, value: term }];
}

function readCases(update: Update, cases: readonly Case[], stored: Stored, scope: Scope): Effect[] {
  const { at } = update.target;
  const choiceIn = (inner: Scope): Choice => {
    const place = { of: stored.of, indices: update.indices.map((each) => readIndex(each, inner)) };
    const branches = cases.map(({ condition, value }) => {
      const holds = condition ? readFormula(condition, inner) : TRUE;
      const term = readAs(stored.type, value, inner);
      return { condition: holds, value: isAt(place, term) ? undefined : term };
    });
    return { place, branches: reachable(branches) };
  };

  const fresh = bindersOf(freshIndices(update, scope));
  const general = choiceIn(withProcesses(scope, fresh));
  const { pinned, points } = pinsOf(general.branches, fresh, scope.parameters);
  if (pinned.length === 0) return effectsOf(general, fresh, at);

  const free = fresh.filter((binder) => !pinned.includes(binder));
  return points.flatMap((point) => {
    spend(scope, at, cases.length);
    const inner = pinned.reduce(
      (outer, { name }, index) => withLocal(outer, name, process(point[index])),
      withProcesses(scope, free),
    );
    return effectsOf(choiceIn(inner), free, at);
  });
}

function freshIndices({ indices }: Update, scope: Scope): Name[] {
  return indices.flatMap((index) =>
    index.kind === "name" && !findLocal(index.text, scope) ? [index] : [],
  );
}

function reachable(branches: readonly Branch[]): Branch[] {
  const last = { condition: TRUE, value: branches[branches.length - 1].value };
  const possible = [
    ...branches.slice(0, -1).filter(({ condition }) => !is(condition, false)),
    last,
  ];
  return possible.slice(0, possible.findIndex(({ condition }) => is(condition, true)) + 1);
}

/** The indices that equal a parameter wherever something changes, and the parameters they equal. */
function pinsOf(
  branches: readonly Branch[],
  fresh: readonly Binder[],
  parameters: readonly Binder[],
): { pinned: Binder[]; points: Binder[][] } {
  const changes = branches
    .filter(({ value }) => value)
    .flatMap(({ condition }) => (condition.kind === "or" ? condition.operands : [condition]));
  const pinOf = (condition: Term, index: Binder): Binder | undefined =>
    parameters.find((parameter) => equates(condition, index, parameter));

  const pinned = fresh.filter((index) => changes.every((change) => pinOf(change, index)));
  const points = new Map<string, Binder[]>();
  for (const change of changes) {
    const point = pinned.flatMap((index) => pinOf(change, index) ?? []);
    points.set(point.map(({ name }) => name).join(), point);
  }
  return { pinned, points: [...points.values()] };
}

function equates(condition: Term, a: Binder, b: Binder): boolean {
  if (condition.kind === "and") return condition.operands.some((part) => equates(part, a, b));
  if (condition.kind !== "binary" || condition.operator !== "==") return false;
  const sides = [condition.left, condition.right];
  return [a, b].every((each) =>
    sides.some((side) => side.kind === "bound" && side.binder === each),
  );
}

function effectsOf({ place, branches }: Choice, binders: readonly Binder[], at: number): Effect[] {
  const old: Term = { kind: "element", ...place, at };
  const assign = (condition: Term, value: Term): Effect[] =>
    forEach(binders, condition, { kind: "assign", at, place, value });

  const changes = branches.filter(({ value }) => value);
  if (changes.length === 0) return [];
  if (changes.length > 1 || binders.length === 0) return assign(TRUE, firstFitting(branches, old));
  const [only] = changes;
  const passed = branches.slice(0, branches.indexOf(only)).map(({ condition }) => not(condition));
  return assign(allOf([...passed, only.condition]), only.value ?? old);
}

function firstFitting(branches: readonly Branch[], old: Term): Term {
  const last = branches.at(-1)?.value ?? old;
  const otherwise = (rest: Term, { condition, value = old }: Branch): Term =>
    value === rest ? rest : conditional(condition, value, rest);
  return branches.slice(0, -1).reduceRight(otherwise, last);
}

function forEach(binders: readonly Binder[], condition: Term, effect: Effect): Effect[] {
  if (is(condition, false)) return [];
  const wrap = (inner: Effect, binder: Binder): Effect => ({
    kind: "forall",
    at: effect.at,
    binder,
    condition: inner === effect ? condition : TRUE,
    effects: [inner],
  });
  return [binders.reduceRight(wrap, effect)];
}

function isAt(place: Access, term: Term): boolean {
  if (term.kind !== "element" || term.of !== place.of) return false;
  return term.indices.every((index, position) => {
    const other = place.indices[position];
    if (index.kind === "bound") return other.kind === "bound" && index.binder === other.binder;
    return index.kind === "constant" && other.kind === "constant" && index.value === other.value;
  });
}
