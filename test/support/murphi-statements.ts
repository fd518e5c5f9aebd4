/** Random statements of Murphi, as lines of text. murphi-terms.ts says what a scope is. */
import {
  argumentsFor,
  attempt,
  condition,
  copyOf,
  designator,
  hasMultiset,
  isSimple,
  literalsOf,
  selected,
  selection,
  slips,
  term,
  withRoots,
  withValue,
} from "./murphi-terms.js";

export const indented = (lines) => lines.map((line) => `  ${line}`);

export const block = (opening, lines) => [opening, ...indented(lines), "end;"];

const isWritable = ({ writable }) => writable;

export function statements(scope, depth, most = 2) {
  return scope.dice.some(1, most, () => statement(scope, depth) ?? []).flat();
}

function statement(scope, depth) {
  const { style } = scope;
  const nested = (weight, make) => [weight * (depth > 0), () => make(scope, depth - 1)];
  return attempt(scope, [
    [12, () => assignment(scope)],
    [2, () => reset(scope)],
    [3, () => procedureCall(scope)],
    [4, () => multisetChange(scope)],
    [slips(scope), () => assertion(scope)],
    [Boolean(style.unruly && scope.mayAssume), () => [`assume ${condition(scope, 1)};`]],
    nested(4, branch),
    nested(2, switchOn),
    nested(3, parallelLoop),
    nested(style.liftable ? 0 : 2, orderedLoop),
    nested(style.liftable ? 0 : 1, whileLoop),
    nested(2, aliasing),
    nested(1, earlyReturn),
  ]);
}

function assignment(scope) {
  const isFit = ({ writable, type }) => writable && (scope.style.unruly || !hasMultiset(type));
  const target = designator(scope, isFit);
  const value = target && (target.optional ? copyOf : term)(scope, target.type);
  return value && value !== target.text ? [`${target.text} := ${value};`] : undefined;
}

/** `clear` would single out one value of a scalarset. */
function isClearable(type) {
  if (type.kind === "record") return type.fields.every((field) => isClearable(field.type));
  if (type.element) return isClearable(type.element);
  return type.kind !== "union" && type.kind !== "scalarset" && !type.isNode;
}

function reset(scope) {
  const { text, type, optional } = designator(scope, isWritable) ?? {};
  if (!text) return undefined;
  if (optional || type.kind === "multiset" || slips(scope)) return [`undefine ${text};`];
  return isClearable(type) ? [`clear ${text};`] : undefined;
}

function procedureCall(scope) {
  const [called] = scope.dice.shuffled(scope.procedures);
  const given = called && argumentsFor(scope, called, 1);
  return given && [`${called.name}${given};`];
}

export function multisetChange(scope) {
  const chosen = selection(scope, isWritable);
  if (!chosen) return undefined;
  if (scope.dice.maybe(4)) return [`MultiSetRemovePred(${selected(scope, chosen)});`];

  const { multiset, place, element } = chosen;
  const value = designator(scope, ({ type, optional }) => type === element.type && !optional);
  if (!value) return undefined;
  const addition = [`MultiSetAdd(${value.text}, ${multiset.text});`];
  const hasRoom = `MultiSetCount(${place}: ${multiset.text}, true) < ${multiset.type.capacity}`;
  return slips(scope) ? addition : block(`if ${hasRoom} then`, addition);
}

function assertion(scope) {
  const message = scope.fresh("trouble ");
  if (scope.dice.maybe()) return [`assert ${condition(scope)} "${message}";`];
  return block(`if ${condition(scope)} then`, [`error "${message}";`]);
}

function branch(scope, depth) {
  const { dice } = scope;
  const arm = (opening) => [opening, ...indented(statements(scope, depth))];
  return [
    ...arm(`if ${condition(scope, 1)} then`),
    ...(dice.maybe(4) ? arm(`elsif ${condition(scope, 1)} then`) : []),
    ...(dice.maybe() ? arm("else") : []),
    "end;",
  ];
}

function switchOn(scope, depth) {
  const { dice } = scope;
  const fits = ({ type, optional }) =>
    isSimple(type) && !type.isNode && literalsOf(type).length > 0 && (!optional || slips(scope));
  const subject = designator(scope, fits);
  if (!subject) return undefined;
  const [first, ...others] = dice.shuffled(literalsOf(subject.type));
  const cases = [[first], others.slice(dice.below(2))].filter((labels) => labels.length > 0);
  const arm = (opening) => [opening, ...indented(statements(scope, depth, 1))];
  return [
    `switch ${subject.text}`,
    ...cases.flatMap((labels) => arm(`case ${labels.join(", ")}:`)),
    ...(dice.maybe() ? arm("else") : []),
    "end;",
  ];
}

/** Each round writes only its own elements, and reads nothing that another round writes. */
function parallelLoop(scope, depth) {
  const { node } = scope.types;
  const isOwn = ({ type, writable }) => writable && type.index === node;
  if (!scope.roots.some(isOwn)) return undefined;
  const [name, inner] = withValue(scope, "j", node);
  const roots = scope.roots.flatMap((root) => {
    if (isOwn(root)) return { ...root, text: `${root.text}[${name}]`, type: root.type.element };
    return root.isShared ? [] : { ...root, writable: false };
  });
  const body = statements(
    { ...inner, roots, functions: [], procedures: [], leave: undefined },
    depth,
  );
  return block(`for ${name}: ${node.text} do`, body);
}

/** Its result may well depend on the order. */
function orderedLoop(scope, depth) {
  const { dice, types } = scope;
  const type = dice.pick([types.node, types.small, ...types.indices]);
  const [name, inner] = withValue(scope, "k", type);
  const { low, high } = type;
  const counts = [
    `:= ${low} to ${high}`,
    `:= ${high} to ${low} by -1`,
    `:= ${low} to ${high} by 2`,
  ];
  const over = type.kind === "range" && dice.maybe() ? dice.pick(counts) : `: ${type.text}`;
  return block(`for ${name} ${over} do`, statements(inner, depth));
}

/** Only the loop itself changes its counter. */
function whileLoop(scope, depth) {
  if (!scope.hasRounds) return undefined;
  const body = statements({ ...scope, hasRounds: false }, depth, 1);
  if (slips(scope)) return block(`while ${condition(scope, 0)} do`, body);
  const test = `while rounds < 2 & ${condition(scope, 1)} do`;
  return ["rounds := 0;", ...block(test, ["rounds := rounds + 1;", ...body])];
}

/** The declaration of an alias, of cells or of a computed value, and the scope inside it. */
export function aliasIn(scope) {
  const { dice, types } = scope;
  const target = !dice.maybe(4) && designator(scope, () => true);
  if (target) {
    const name = scope.fresh("a");
    const root = { ...target, text: name, isShared: true };
    return [`alias ${name}: ${target.text} do`, withRoots(scope, root)];
  }
  const value = `${term(scope, types.small, 1)} + 0`;
  const [name, inner] = withValue(scope, "a", types.small);
  return [`alias ${name}: ${value} do`, inner];
}

function aliasing(scope, depth) {
  const [opening, inner] = aliasIn(scope);
  return block(opening, statements(inner, depth));
}

function earlyReturn(scope) {
  const leaving = scope.leave?.(scope);
  return leaving && block(`if ${condition(scope, 1)} then`, [leaving]);
}

/** Gives each cell a value, but for some that are optional. The scope has one of each scalarset. */
export function initialising(scope, { text, type, optional }) {
  if (type.kind === "multiset") return [`undefine ${text};`];
  if (optional && scope.dice.maybe()) return [];
  if (type.kind === "record") {
    return type.fields.flatMap((field) =>
      initialising(scope, { ...field, text: `${text}.${field.name}` }),
    );
  }
  if (type.kind === "array") {
    const name = scope.fresh("s");
    const body = initialising(scope, { text: `${text}[${name}]`, type: type.element });
    return block(`for ${name}: ${type.index.text} do`, body);
  }
  const value = term(scope, type, 0);
  return value ? [`${text} := ${value};`] : [];
}
