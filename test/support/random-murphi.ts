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
  isSimple,
  partsOf,
  selection,
  slips,
  term,
  withRoots,
  withValue,
} from "./murphi-terms.js";

/**
 * With `liftable` there is no multiset, no `while`, no recursion, no number for a node, and no loop
 * whose rounds meet. With `portable` there is nothing that CMurphi lacks or leaves to C++.
 */
export function murphiModel(dice, { liftable = false, portable = false } = {}) {
  let names = 0;
  const style = { liftable, portable, isCareless: dice.below(5) < 2 };
  const types = typesOf(dice, style);
  const roots = globalsOf(dice, types, style);
  const fresh = (prefix) => `${prefix}${++names}`;
  const scope = { dice, style, types, roots, values: [], functions: [], procedures: [], fresh };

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
  ];
  return { name: "random.m", text: `${lines.join("\n")}\n`, size };
}

export const randomMurphi = (options) => generated((dice) => murphiModel(dice, options));

function enumeration(text, literals) {
  return { kind: "enum", text, literals, definition: `enum { ${literals.join(", ")} }` };
}

function range(text, low, high, count, literals) {
  return { kind: "range", text, low, high, count, literals, definition: `${low}..${high}` };
}

function typesOf(dice, { liftable, portable }) {
  const scalarset = (text, size) => ({ kind: "scalarset", text, definition: `scalarset(${size})` });
  const plain = dice.pick([
    range("NODE", 1, "N", "N", ["1", "N"]),
    range("NODE", 0, "N - 1", "N", ["0"]),
  ]);
  const node = { ...(dice.maybe(3) ? plain : scalarset("NODE", "N")), isNode: true };
  const phase = enumeration("PHASE", ["Idle", "Busy", "Done"]);
  const low = dice.pick([0, 0, 1, -1]);
  const numbers = [low, low + 1, low + 2].map((value) => (value < 0 ? `(${value})` : `${value}`));
  const small = range("SMALL", low, low + 2, 3, numbers);
  const home = enumeration("HOME", ["Home", "Away"].slice(0, 1 + dice.below(2)));
  const data = dice.maybe(3) ? [scalarset("DATA", 2)] : [];

  // CMurphi goes through a union in the order in which its members are declared.
  const members = portable || dice.maybe() ? [home, node] : [node, home];
  const definition = `union { ${members.map(({ text }) => text).join(", ")} }`;
  const hasUnion = node.kind === "scalarset" && dice.maybe(liftable ? 4 : 2);
  const unions = hasUnion ? [{ kind: "union", text: "ANY", members, definition }] : [];

  const simple = [BOOL, BOOL, phase, small, node, ...data, ...unions];
  const fields = dice.some(1, 2, (at) => ({ name: `f${at}`, ...cellOf(dice, simple) }));
  const listed = fields.map(({ name, type }) => `${name}: ${type.text};`).join(" ");
  const record = { kind: "record", text: "ITEM", fields, definition: `record ${listed} end` };
  const declared = [phase, small, home, node, ...data, ...unions, record];
  const indices = [BOOL, small, ...data, ...(liftable ? [] : unions)];
  return { node, phase, small, union: unions[0], record, simple, indices, declared };
}

function cellOf(dice, types) {
  const type = dice.pick(types);
  return { type, optional: isSimple(type) && dice.maybe(3) };
}

function globalsOf(dice, types, { liftable }) {
  const { node, phase, record, simple, indices, declared } = types;
  const declare = (type, definition) => {
    declared.push({ ...type, text: `T${declared.length}`, definition });
    return declared.at(-1);
  };
  const array = (index, element) =>
    declare({ kind: "array", index, element }, `array [${index.text}] of ${element.text}`);
  const multiset = (element, capacity) =>
    declare({ kind: "multiset", element, capacity }, `multiset [${capacity}] of ${element.text}`);

  const element = () => dice.pick([record, record, ...simple]);
  const others = dice.some(1, 3, () => cellOf(dice, [record, ...simple]));
  if (dice.maybe()) others.push({ type: array(node, element()) });
  else if (dice.maybe(4)) others.push({ type: array(node, array(node, BOOL)) });
  else if (dice.below(3) > 0) others.push({ type: array(dice.pick(indices), dice.pick(simple)) });
  if (!liftable && dice.maybe(3)) {
    const bag = multiset(dice.pick([phase, ...others.map(({ type }) => type).filter(isFlat)]), 2);
    others.push({ type: dice.maybe(4) ? array(node, bag) : bag });
  }
  const globals = others.map((global, at) => ({ ...global, text: `g${at}` }));
  return [{ text: "phase", type: array(node, phase) }, ...globals].map((global) => ({
    ...global,
    writable: true,
  }));
}

const isFlat = ({ kind }) => kind !== "array";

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

/** A function changes nothing but its locals, so that a guard may call it. */
function routine(outer) {
  const { dice, types, fresh } = outer;
  const result = dice.maybe() ? dice.pick([BOOL, types.record, ...types.simple]) : undefined;
  const parameters = dice.some(0, 2, () => {
    const { type, optional } = cellOf(dice, [types.node, types.record, ...types.simple]);
    const writable = !result && !optional && dice.maybe();
    return { text: fresh("p"), type, optional, writable, isShared: true };
  });
  const roots = outer.roots.map((root) => ({ ...root, writable: !result }));
  const leave = (inner) => {
    const value = result ? term(inner, result) : "";
    return value === undefined ? undefined : `return ${value};`;
  };
  const procedures = result ? [] : outer.procedures;
  const scope = { ...outer, roots: [...roots, ...parameters], procedures, leave };
  const last = result && leave(scope);
  if (result && !last) return [];

  const name = fresh(result ? "F" : "P");
  const mayMiss = last && slips(scope);
  const ending = mayMiss ? block(`if ${condition(scope)} then`, [last]) : [last].filter(Boolean);
  const lines = withLocals(scope, (inner) => [...statements(inner, 1), ...ending]);
  (result ? outer.functions : outer.procedures).push({ name, parameters, result });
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
  const body = (inner) => [...statements({ ...inner, leave: () => "return;" }, depth), ...last];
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
  const hasNone = (root) => partsOf(root).every(({ type }) => type.kind !== "multiset");
  const roots = [...scope.roots.filter(hasNone), { ...element, isShared: true }];
  const inner = { ...scope, roots, procedures: [] };
  const removal = scope.dice.maybe(5) ? [] : [`MultiSetRemove(${place}, ${multiset.text});`];
  const lines = guarded(inner, likely(inner), removal);
  return block(`choose ${place}: ${multiset.text} do`, lines);
}

function invariant(scope) {
  const { dice, types } = scope;
  const heading = `invariant "${scope.fresh("claim ")}"`;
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
