/** `deadlock`, from the guards of everything that can happen. */
import { complement, onlyEmptyWord, startingWith } from "../logic/automaton.js";
import { between, not, operation } from "../logic/expression.js";
import { atMost, columnForm } from "../logic/linear.js";
import { type BadCase, isNatural, type ReachabilityTheory } from "../logic/reachability.js";
import type { Cases } from "./cases.js";
import type { Path } from "./path.js";

/** A constraint, as the means to add it to a path and to add its negation. Each says whether the path is still possible. */
type Constraint = readonly [impose: (path: Path) => boolean, deny: (path: Path) => boolean];

/** `faults` count as enabled: a step that violates `in_range` is never silently disabled. */
export function deadlockCases(theory: Pick<ReachabilityTheory, "columns" | "queues" | "rules">, faults: readonly BadCase[], cases: Cases): (path: Path, truth: boolean) => Path[] {
  const { columns, queues, rules } = theory;
  const none = { bounds: [], conditions: [], inequalities: [] };
  const events: BadCase[] = [
    ...queues.flatMap(({ lossy, letters }, queue) => (lossy ? { ...none, languages: [{ queue, automaton: complement(onlyEmptyWord(letters.length)) }] } : [])),
    ...rules.map((rule) => ({ ...rule, languages: rule.takes.map(({ queue, letters }) => ({ queue, automaton: startingWith(queues[queue].letters.length, letters) })) })),
    ...faults,
  ];
  const distinct = new Map(events.map((event) => [JSON.stringify([event.bounds, event.conditions, event.inequalities, event.languages]), event]));

  const enablers = [...distinct.values()].map(({ bounds, conditions, inequalities, languages }): Constraint[] => {
    const naturals = bounds.filter(([column]) => isNatural(columns[column]));
    const finite = operation("and", [...bounds.filter((bound) => !naturals.includes(bound)).map(([column, low, high]) => between({ column }, low, high)), ...conditions]);
    const forms = naturals.flatMap(([column, low, high]) => [
      ...(low > 0 ? [{ ...columnForm(column), constant: -low }] : []),
      ...(high < Infinity ? [atMost(columnForm(column), high)] : []),
    ]);
    return [
      ...languages.map(({ queue, automaton }): Constraint => [(path) => path.requireWord(queue, automaton), (path) => path.requireWord(queue, complement(automaton))]),
      ...[...forms, ...inequalities].map((form): Constraint => [(path) => path.requireNonNegative(form), (path) => path.requireNonNegative(atMost(form, -1))]),
      [(path) => path.require(finite), (path) => path.require(not(finite))],
    ];
  });

  const enabled = (path: Path, constraints: readonly Constraint[]): Path[] => [cases.fork(path)].filter((copy) => constraints.every(([impose]) => impose(copy)));
  /** Disjoint cases: the first constraint fails, or it holds and the second fails, and so on. */
  const disabled = (path: Path, constraints: readonly Constraint[]): Path[] => {
    if (constraints.length > 1 && enabled(path, constraints).length === 0) return [path];
    const found: Path[] = [];
    for (const [index, [impose, deny]] of constraints.entries()) {
      const copy = index < constraints.length - 1 ? cases.fork(path) : path;
      if (deny(copy)) found.push(copy);
      if (copy !== path && !impose(path)) break;
    }
    return found;
  };
  return (path, truth) => truth
    ? enablers.reduce((paths, constraints) => paths.flatMap((current) => disabled(current, constraints)), [path])
    : enablers.flatMap((constraints) => enabled(path, constraints));
}
