/**
 * Random designators and expressions of Murphi, as text. A scope has the `dice`, the model's
 * `types`, its `style`, the `roots` that designators begin with, the bound `values`, and the
 * `functions` that may be called. A type has its `text`, and is the same only as the same object.
 * A root or a field that is `optional` may be undefined even in a careful model.
 */

export const BOOL = { kind: "boolean", text: "boolean" };

export const isSimple = ({ kind }) => !["record", "array", "multiset"].includes(kind);

export const hasMultiset = (type) =>
  partsOf({ type }).some((part) => part.type.kind === "multiset");

/** The first of the makers, in a random order by weight, that can make something here. */
export function attempt({ dice }, weighted) {
  const makers = weighted.flatMap(([weight, make]) => Array(Number(weight)).fill(make));
  for (const make of new Set(dice.shuffled(makers))) {
    const made = make();
    if (made) return made;
  }
  return undefined;
}

/** Whether to risk an error of the model here. */
export const slips = ({ dice, style }) => style.isCareless && dice.maybe(6);

export function withValue(scope, prefix, type) {
  const name = scope.fresh(prefix);
  return [name, { ...scope, values: [...scope.values, { text: name, type }] }];
}

export const withRoots = (scope, ...roots) => ({ ...scope, roots: [...scope.roots, ...roots] });

/** The root and each part of it. Its text has a `#` for each of its `indices`. */
export function partsOf(whole) {
  const { text, type, indices = [] } = whole;
  const inner = (part) => partsOf({ ...whole, ...part });
  const fields = (type.fields ?? []).flatMap(({ name, type, optional }) =>
    inner({ text: `${text}.${name}`, type, optional: optional || whole.optional }),
  );
  const elements =
    type.kind === "array"
      ? inner({ text: `${text}[#]`, type: type.element, indices: [...indices, type.index] })
      : [];
  return [whole, ...fields, ...elements];
}

export function designator(scope, isWanted, depth = 1) {
  for (const part of scope.dice.shuffled(scope.roots.flatMap(partsOf).filter(isWanted))) {
    const indices = (part.indices ?? []).map((type) => indexFor(scope, type, depth));
    if (!indices.every(Boolean)) continue;
    return { ...part, indices: [], text: part.text.replace(/#/g, () => indices.shift()) };
  }
  return undefined;
}

function indexFor(scope, type, depth) {
  return attempt(scope, [
    [6, () => known(scope, type)],
    [depth > 0, () => term(scope, type, depth - 1)],
  ]);
}

/** A literal or a bound value. */
function known(scope, type) {
  const { dice, style, values } = scope;
  const bound = values.filter((value) => [type, ...(type.members ?? [])].includes(value.type));
  const literals = type.isNode && style.liftable ? [] : literalsOf(type);
  if (bound.length > 0 && (literals.length === 0 || !dice.maybe(3))) return dice.pick(bound).text;
  return literals.length > 0 ? dice.pick(literals) : undefined;
}

export function literalsOf(type) {
  if (type === BOOL) return ["false", "true"];
  if (type.kind === "union") return type.members.flatMap(literalsOf);
  return type.literals ?? [];
}

function stored(scope, type, depth) {
  const mayBeUndefined = slips(scope);
  const fits = (part) => part.type === type && (mayBeUndefined || !part.optional);
  return designator(scope, fits, depth)?.text;
}

/** A value of the type, or undefined if the scope has none. It is defined but for a slip. */
export function term(scope, type, depth = 2) {
  const { dice, style, types } = scope;
  const deeper = depth > 0;
  const mayCompute = deeper && type.kind === "range" && !(type.isNode && style.liftable);
  const isNarrowed = deeper && types.union?.members.includes(type) && slips(scope);
  return attempt(scope, [
    [4, () => known(scope, type)],
    [4, () => stored(scope, type, depth - 1)],
    [2 * deeper, () => callOf(scope, type, depth - 1)],
    [2 * (deeper && type === BOOL), () => condition(scope, depth - 1)],
    [3 * mayCompute, () => fitted(scope, type, depth - 1)],
    [deeper && type.kind === "union", () => term(scope, dice.pick(type.members), depth - 1)],
    [Boolean(isNarrowed), () => stored(scope, types.union, 0)],
    [
      deeper && !style.portable && ["enum", "range"].includes(type.kind),
      () => conditional(scope, type, depth - 1),
    ],
  ]);
}

function conditional(scope, type, depth) {
  const [yes, no] = [known(scope, type), term(scope, type, 0)];
  return yes && no && `(${condition(scope, depth)} ? ${yes} : ${no})`;
}

/** A number that lies in the range, but for a slip. */
function fitted(scope, { low, count }, depth) {
  const computed = number(scope, depth + 1);
  if (slips(scope) && /[a-z]/.test(computed)) return computed;
  return `(${low} + (${computed} % ${count} + ${count}) % ${count})`;
}

function number(scope, depth) {
  const { dice, style, types } = scope;
  const ranges = types.simple.filter(
    ({ kind, isNode }) => kind === "range" && !(isNode && style.liftable),
  );
  const operation = () => {
    const operator = dice.pick(["+", "+", "-", "*", "/", "%"]);
    const left = number(scope, depth - 1);
    if (!"/%".includes(operator)) return `(${left} ${operator} ${number(scope, depth - 1)})`;
    const divisor = slips(scope) && !style.portable && stored(scope, types.small, 0);
    return `(${left} ${operator} ${divisor || dice.pick([2, 3, "(-2)"])})`;
  };
  return attempt(scope, [
    [4, () => term(scope, dice.pick(ranges), 0)],
    [1, () => String(1 + dice.below(2))],
    [4 * (depth > 0), operation],
    [depth > 0, () => countOf(scope)],
  ]);
}

/** The multiset, the name of its places, and a scope in which the element there can be read. */
export function selection(scope, isWanted = () => true) {
  const multiset = designator(scope, (part) => part.type.kind === "multiset" && isWanted(part), 0);
  if (!multiset) return undefined;
  const place = scope.fresh("m");
  const element = { text: `${multiset.text}[${place}]`, type: multiset.type.element };
  return { multiset, place, element };
}

/** It reads nothing but the element, so that the order of the places cannot matter. */
export function selected(scope, { multiset, place, element }) {
  const test = condition({ ...scope, roots: [element], functions: [] }, 0);
  return `${place}: ${multiset.text}, ${test}`;
}

function countOf(scope) {
  const chosen = selection(scope);
  return chosen && `MultiSetCount(${selected(scope, chosen)})`;
}

/** Undefined if the scope has nothing to pass. */
export function argumentsFor(scope, { parameters }, depth) {
  const given = parameters.map(({ type, writable, optional }) => {
    if (!writable) return optional ? copyOf(scope, type) : term(scope, type, depth);
    return designator(scope, (part) => part.type === type && part.writable && !part.optional)?.text;
  });
  return given.every(Boolean) ? `(${given.join(", ")})` : undefined;
}

/** What may be undefined, and so is only copied. */
export function copyOf(scope, type) {
  return attempt(scope, [
    [3, () => designator(scope, (part) => part.type === type)?.text],
    [2, () => term(scope, type)],
    [isSimple(type), () => "UNDEFINED"],
  ]);
}

function callOf(scope, type, depth) {
  const called = scope.dice.shuffled(scope.functions).find(({ result }) => result === type);
  const given = called && argumentsFor(scope, called, depth);
  return given && called.name + given;
}

export function condition(scope, depth = 2) {
  const { dice } = scope;
  const inner = () => condition(scope, depth - 1);
  const deeper = depth > 0;
  return (
    attempt(scope, [
      [8, () => comparison(scope, depth)],
      [2 * deeper, () => `(${inner()} ${dice.pick(["&", "|", "|", "->"])} ${inner()})`],
      [deeper, () => `(!${inner()})`],
      [2 * deeper, () => quantified(scope, depth - 1)],
      [deeper, () => callOf(scope, BOOL, depth - 1)],
      [deeper, () => `(${number(scope, 1)} ${dice.pick(ORDERS)} ${number(scope, 0)})`],
      [1, () => membership(scope)],
      [2 * scope.style.unruly, () => wholeComparison(scope)],
    ]) ?? "true"
  );
}

const ORDERS = ["<", "<=", ">", ">=", "="];

/** A test of one cell, which is guarded if the cell may be undefined. */
export function comparison(scope, depth = 0) {
  const { dice, style } = scope;
  const cell = designator(scope, ({ type }) => isSimple(type), depth);
  const other = cell && indexFor(scope, cell.type, 1);
  if (!other) return undefined;
  const isOrdered = cell.type.kind === "range" && !(cell.type.isNode && style.liftable);
  const operator = dice.pick(isOrdered && dice.maybe() ? ORDERS : ["=", "=", "!="]);
  const isBare = cell.type === BOOL && dice.maybe();
  const test = isBare ? cell.text : `(${cell.text} ${operator} ${other})`;
  const needsNoGuard = ["scalarset", "union"].includes(cell.type.kind) && dice.maybe();
  if (!cell.optional || needsNoGuard || slips(scope)) return test;
  return dice.pick([
    `(!IsUndefined(${cell.text}) & ${test})`,
    `(IsUndefined(${cell.text}) | ${test})`,
    `IsUndefined(${cell.text})`,
  ]);
}

function wholeComparison(scope) {
  const left = designator(scope, ({ type }) => !isSimple(type) && !hasMultiset(type));
  const right = left && designator(scope, ({ type }) => type === left.type);
  return right && `(${left.text} ${scope.dice.pick(["=", "!="])} ${right.text})`;
}

function membership(scope) {
  const cell = designator(scope, ({ type }) => type.kind === "union");
  return cell && `IsMember(${cell.text}, ${scope.dice.pick(cell.type.members).text})`;
}

function quantified(scope, depth) {
  const { dice, types } = scope;
  const type = dice.pick([types.node, types.node, ...types.indices]);
  const [name, inner] = withValue(scope, "q", type);
  const body = condition(inner, depth);
  return `(${dice.pick(["forall", "exists"])} ${name}: ${type.text} do ${body} end)`;
}
