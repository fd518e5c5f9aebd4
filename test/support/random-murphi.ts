/**
 * Random, well-typed Murphi models. Each has a constant `N`, which may be set to anything from 1,
 * for the number of values of `NODE`. That is a scalarset or a plain range.
 */
import { generated } from "./dice.js";
import {
  aliasIn,
  block,
  indented,
  initialising,
  multisetChange,
  statements,
} from "./murphi-statements.js";
import {
  BOOL,
  comparison,
  condition,
  designator,
  hasMultiset,
  isSimple,
  partsOf,
  selection,
  slips,
  term,
  withRoots,
  withValue,
} from "./murphi-terms.js";
import { cellOf, globalsOf, typesOf } from "./murphi-types.js";

/**
 * With `liftable` there is no multiset, no `while`, no recursion, no number for a node, and no loop
 * whose rounds meet. With `portable` there is nothing that CMurphi lacks or leaves to C++.
 * With `unruly` there are also assumptions, functions with effects, whole records compared and
 * multisets copied, and multisets in odd places.
 */
export function murphiModel(dice, { liftable = false, portable = false, unruly = false } = {}) {
  let names = 0;
  const style = { liftable, portable, unruly, isCareless: dice.below(5) < 2 };
  const types = typesOf(dice, style);
  const roots = globalsOf(dice, types, style);
  const fresh = (prefix) => `${prefix}${++names}`;
  const routines = { functions: [], changers: [], procedures: [] };
  const scope = { dice, style, types, roots, values: [], ...routines, fresh };

  const size = dice.pick([2, 2, 3]);
  const lines = [
    `const N: ${size};`,
    "type",
    ...indented(types.declared.map(({ text, definition }) => `${text}: ${definition};`)),
    "var",
    ...indented(roots.map(({ text, type }) => `${text}: ${type.text};`)),
    ...(!liftable && dice.maybe(6) ? recursiveFunction(scope) : []),
    ...dice.some(0, 3, () => routine(scope)).flat(),
    ...dice.some(1, dice.pick([1, 1, 2]), () => start(scope)).flat(),
    ...dice.some(2, 3, (from) => move(scope, from)).flat(),
    ...dice.some(1, 3, () => rule(scope)).flat(),
    ...dice.some(0, 2, () => stirring(scope)).flat(),
    ...dice.some(1, 3, () => invariant(scope)).flat(),
    ...(unruly && dice.maybe(5) ? [`assume ${likely(scope)};`] : []),
  ];
  return { name: "random.m", text: `${lines.join("\n")}\n`, size };
}

export const randomMurphi = (options) => generated((dice) => murphiModel(dice, options));

/** The declarations of some locals, `begin`, and what `bodyOf` makes in their scope. */
function withLocals(scope, bodyOf) {
  const { dice, style, types } = scope;
  const locals = dice.some(0, 1, () => {
    const type = dice.pick([types.record, ...types.simple]);
    return { text: scope.fresh("l"), type, writable: true };
  });
  const hasRounds = !style.liftable && dice.maybe(4);
  const declared = locals.map(({ text, type }) => `${text}: ${type.text};`);
  if (hasRounds) declared.push("rounds: 0..2;");

  const firsts = locals.map((local) => (slips(scope) ? [] : initialising(scope, local)));
  const roots = locals.map((local, at) => ({ ...local, optional: firsts[at].length === 0 }));
  const body = bodyOf({ ...withRoots(scope, ...roots), hasRounds });
  const heading = declared.length > 0 ? [`var ${declared.join(" ")}`] : [];
  return [...heading, ...block("begin", [...firsts.flat(), ...body])];
}

/** A guard may call the `functions`, which change only their locals, and not the `changers`. */
function routine(outer) {
  const { dice, style, types, fresh } = outer;
  const result = dice.maybe() ? dice.pick([BOOL, types.record, ...types.simple]) : undefined;
  const mayChange = !result || (style.unruly && dice.maybe());
  const wholes = style.unruly ? outer.roots.map(({ type }) => type) : [];
  const parameters = dice.some(0, 2, () => {
    const { type, optional } = cellOf(dice, [types.node, types.record, ...types.simple, ...wholes]);
    const writable = mayChange && !optional && dice.maybe();
    return { text: fresh("p"), type, optional, writable, isShared: true };
  });
  const roots = outer.roots.map((root) => ({ ...root, writable: mayChange }));
  const leave = (inner) => {
    const value = result ? term(inner, result) : "";
    return value === undefined ? undefined : `return ${value};`;
  };
  const procedures = mayChange ? outer.procedures : [];
  const scope = { ...outer, roots: [...roots, ...parameters], procedures, leave };
  const last = result && leave(scope);
  if (result && !last) return [];

  const name = fresh(result ? "F" : "P");
  const mayMiss = last && slips(scope);
  const ending = mayMiss ? block(`if ${condition(scope)} then`, [last]) : [last].filter(Boolean);
  const lines = withLocals(scope, (inner) => [...statements(inner, 1), ...ending]);
  const functions = mayChange ? outer.changers : outer.functions;
  (result ? functions : outer.procedures).push({ name, parameters, result });
  const listed = parameters
    .map(({ text, type, writable }) => `${writable ? "var " : ""}${text}: ${type.text}`)
    .join("; ");
  const heading = result
    ? `function ${name}(${listed}): ${result.text}`
    : `procedure ${name}(${listed})`;
  return [`${heading};`, ...lines];
}

function recursiveFunction(scope) {
  const { small } = scope.types;
  const base = `if n = ${small.low} then return ${condition(scope, 0)}; end;`;
  scope.functions.push({ name: "Odd", parameters: [{ type: small }], result: BOOL });
  return ["function Odd(n: SMALL): boolean;", ...block("begin", [base, "return !Odd(n - 1);"])];
}

/** Rulesets over the types, around what `make` gives in their scope. */
function within(scope, [type, ...others], make) {
  if (!type) return make(scope);
  const [name, inner] = withValue(scope, "i", type);
  return block(`ruleset ${name}: ${type.text} do`, within(inner, others, make));
}

function start(scope) {
  const { dice, roots, types } = scope;
  const held = roots.flatMap(partsOf).map(({ type }) => type);
  const needed = held.filter((type) => type.kind === "scalarset" || type.isNode);
  const parameters = [...new Set(needed), ...(dice.maybe(6) ? [types.small] : [])];
  return within({ ...scope, roots: [] }, parameters, (inner) => {
    const idle = block("for s: NODE do", ["phase[s] := Idle;"]);
    const others = roots.slice(1).flatMap((root) => initialising(inner, root));
    const more = dice.maybe(5) ? statements({ ...inner, roots }, 1, 1) : [];
    return block(`startstate "${scope.fresh("start ")}"`, [...idle, ...others, ...more]);
  });
}

const likely = (scope) => `(${condition(scope)} | ${condition(scope, 0)})`;

function guarded(scope, guard, last = []) {
  const depth = scope.dice.pick([1, 2]);
  const inBody = { functions: [...scope.functions, ...scope.changers], leave: () => "return;" };
  const body = (inner) => [...statements({ ...inner, ...inBody, mayAssume: true }, depth), ...last];
  return [`rule "${scope.fresh("rule ")}" ${guard} ==>`, ...withLocals(scope, body)];
}

/** A node goes on to its next phase, as the nodes of a protocol do. */
function move(scope, from) {
  const { dice, types } = scope;
  const { literals } = types.phase;
  const to = literals[(from + 1) % literals.length];
  return within(scope, [types.node], (inner) => {
    const own = `phase[${inner.values[0].text}]`;
    const isAlone = `forall o: NODE do phase[o] != ${to} end`;
    const more = dice.pick(["true", "true", isAlone, likely(inner), likely(inner)]);
    // Most moves leave the phases of others alone, or there would be little of a protocol.
    const [phase, ...others] = inner.roots;
    const roots = [{ ...phase, writable: dice.maybe(4) }, ...others];
    return guarded({ ...inner, roots }, `${own} = ${literals[from]} & ${more}`, [
      `${own} := ${to};`,
    ]);
  });
}

/** Sets a cell to any value, or adds to a multiset, which keeps the states from being too few. */
function stirring(scope) {
  const { dice, roots, types } = scope;
  const cells = roots.slice(1).flatMap(partsOf);
  const { type } = dice.pick(
    cells.filter(({ type }) => isSimple(type) || type.kind === "multiset"),
  );
  return within(scope, isSimple(type) ? [types.node, type] : [types.node], (inner) => {
    const [node, value] = inner.values;
    const target = designator(inner, (part) => part.type === type);
    const body = value ? target && [`${target.text} := ${value.text};`] : multisetChange(inner);
    const guard = `phase[${node.text}] = ${dice.pick(types.phase.literals)}`;
    return [`rule "${scope.fresh("rule ")}" ${guard} ==>`, ...block("begin", body ?? [])];
  });
}

function rule(scope) {
  const { dice, types } = scope;
  const parameters = dice.some(0, 2, () => dice.pick([types.node, types.node, ...types.simple]));
  return within(scope, parameters, (inner) => {
    const chosen = selection(inner);
    if (chosen && !dice.maybe(3)) return choosing(inner, chosen);
    if (!dice.maybe(4)) return guarded(inner, likely(inner));
    const [opening, aliased] = aliasIn(inner);
    return block(opening, guarded(aliased, likely(aliased)));
  });
}

/** The element is removed last, and nothing before that touches a multiset. */
function choosing(scope, { multiset, place, element }) {
  const writable = scope.style.unruly;
  const hasNone = ({ type }) => !hasMultiset(type);
  const roots = [...scope.roots.filter(hasNone), { ...element, isShared: true, writable }];
  const inner = { ...scope, roots, procedures: [], changers: [] };
  const removal = scope.dice.maybe(5) ? [] : [`MultiSetRemove(${place}, ${multiset.text});`];
  const lines = guarded(inner, likely(inner), removal);
  return block(`choose ${place}: ${multiset.text} do`, lines);
}

function invariant(scope) {
  const { dice, types } = scope;
  const heading = `invariant "${scope.fresh("claim ")}"`;
  const chosen = scope.style.unruly && dice.maybe() && selection(scope);
  if (chosen) {
    const claim = `${heading} ${likely(withRoots(scope, chosen.element))};`;
    return block(`choose ${chosen.place}: ${chosen.multiset.text} do`, [claim]);
  }

  const [one, inner] = withValue(scope, "x", types.node);
  const [other, innermost] = withValue(inner, "y", types.node);
  const rare = (at) =>
    `phase[${one}] = ${dice.pick(["Busy", "Done"])} & ${comparison(at) ?? "true"}`;
  const pair = `${one} != ${other} & phase[${other}] = ${dice.pick(["Busy", "Done"])}`;
  const claim = dice.pick([
    `${rare(inner)} -> ${condition(inner, 1)}`,
    `!(${rare(inner)})`,
    `forall ${other}: NODE do !(${pair} & ${rare(innermost)}) end`,
  ]);
  if (dice.maybe(4)) return block(`ruleset ${one}: NODE do`, [`${heading} ${claim};`]);
  return [`${heading} forall ${one}: NODE do ${claim} end;`];
}
