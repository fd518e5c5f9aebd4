/** Random theories over a ring, with every form that words can hold and some that they cannot. */
import * as b from "../../logic/indexed/build.js";
import { ALWAYS } from "../../logic/indexed/formula.js";

const finite = (...names) => ({ kind: "finite", names });
const FLAG = finite("false", "true");
const THREE = finite("a", "b", "c");
const ELEMENT = { kind: "index", sort: 0, outside: [] };
const POINTER = { kind: "index", sort: 0, outside: [-2] };

const field = (name, dimensions, range, position) => ({
  name: name.split("#"),
  dimensions,
  range,
  position,
});
const UNUSED = field("unused", [], finite("none"));
const FIELDS = [
  field("flag[#]", [0], FLAG),
  field("P[#]", [0], THREE),
  field("mode", [], FLAG),
  field("owner", [], POINTER),
  field("link[#]", [0], ELEMENT),
  field("other[#]", [1], FLAG),
  field("number", [], { kind: "integer", low: 0, high: 1 }),
  ...["next", "previous"].map((name) => field(`${name}[#]`, [0], ELEMENT, name)),
  ...["first", "last"].map((name) => field(name, [], ELEMENT, name)),
  field("before[#][#]", [0, 0], FLAG, "before"),
];
const [FLAGS, STATE, MODE, OWNER, LINK, OTHER, NUMBER, NEXT, PREVIOUS, FIRST, LAST, BEFORE] =
  FIELDS.keys();
/** The fields that a word can hold. */
export const FITTING = [FLAGS, STATE, MODE, OWNER];

/** With `isExact`, it has nothing that words cannot hold. */
export function randomWordTheory(dice, isExact) {
  const { below, pick, maybe, some } = dice;
  let ids = 0;
  const fresh = (sort = 0) => ({ id: ids++, sort });
  const within = (scope, { id }) => ({ ...scope, elements: [...scope.elements, b.variable(id)] });

  function element(scope, depth) {
    const plain = () =>
      scope.elements.length > 0 && !maybe(6) ? pick(scope.elements) : b.read(pick([FIRST, LAST]));
    if (depth <= 0 || maybe()) return plain();
    if (maybe(4)) return b.conditional(formula(scope, depth - 1), plain(), plain());
    if (maybe(4)) return b.conditional(b.equal(b.read(OWNER), b.value(-2)), plain(), b.read(OWNER));
    return b.read(pick([NEXT, PREVIOUS, isExact ? NEXT : LINK]), [element(scope, depth - 1)]);
  }
  const pointer = (scope, depth) =>
    maybe() ? element(scope, depth) : pick([b.read(OWNER), b.value(-2), ...scope.pointers]);

  function finiteTerm(scope, depth, size) {
    if (maybe(3)) return pick([b.value(below(size)), ...(size === 3 ? scope.values : [])]);
    if (depth > 0 && maybe(5)) {
      const branch = () => finiteTerm(scope, depth - 1, size);
      return b.conditional(formula(scope, depth - 1), branch(), branch());
    }
    if (size === 3) return b.read(STATE, [element(scope, depth)]);
    if (maybe(5)) return b.read(BEFORE, [element(scope, depth), element(scope, 0)]);
    return maybe(4) ? b.read(MODE) : b.read(FLAGS, [element(scope, depth)]);
  }

  function comparison(scope, depth) {
    const each = fresh();
    const parts = [[pick([1, -1, 2]), b.count(each, formula(within(scope, each), depth - 1))]];
    if (maybe(3)) parts.push([-1, b.conditional(formula(scope, 0), b.value(1), b.value(0))]);
    if (!isExact && maybe(3)) parts.push([1, b.read(NUMBER)]);
    return b.compare(pick(["<", "<=", "=="]), b.sum(parts, below(5) - 2));
  }

  function formula(scope, depth) {
    const choice = below(depth > 0 ? 11 : 4);
    if (choice < 3) {
      const size = pick([2, 3]);
      const right = maybe(3) ? finiteTerm(scope, 0, size) : b.value(below(size));
      return b.equal(finiteTerm(scope, depth, size), right);
    }
    if (choice === 3) return b.equal(pointer(scope, depth), pointer(scope, 0));
    if (choice === 4) return b.not(formula(scope, depth));
    if (choice < 7) return pick([b.and, b.or])(some(2, 2, () => formula(scope, depth - 1)));
    if (choice === 7) return comparison(scope, depth);

    const kind = pick(["forall", "exists"]);
    const each = fresh(!isExact && maybe(4) ? 1 : 0);
    if (each.sort === 0) return b.quantified(kind, each, formula(within(scope, each), depth - 1));
    const isSet = b.equal(b.read(OTHER, [b.variable(each.id)]), b.value(1));
    return b.quantified(kind, each, pick([b.and, b.or])([isSet, formula(scope, depth - 1)]));
  }

  function write(outer) {
    const target = pick([FLAGS, FLAGS, STATE, STATE, MODE, OWNER]);
    const isArray = FIELDS[target].dimensions.length > 0;
    const each = isArray && maybe(4) ? [fresh()] : [];
    const scope = each.reduce(within, outer);
    const index = each.length > 0 ? b.variable(each[0].id) : element(scope, 1);
    return {
      field: target,
      each,
      at: isArray ? [index] : [],
      condition: maybe(3) ? formula(scope, 1) : ALWAYS,
      value: target === OWNER ? pointer(scope, 1) : finiteTerm(scope, 1, target === STATE ? 3 : 2),
    };
  }

  function rule(number) {
    const parameters = some(0, 2, () => pick([ELEMENT, ELEMENT, POINTER, THREE]));
    ids = parameters.length;
    const of = (range) => parameters.flatMap((one, id) => (one === range ? b.variable(id) : []));
    const scope = { elements: of(ELEMENT), pointers: of(POINTER), values: of(THREE) };
    const guard = formula(scope, 2);
    const writes = some(1, 3, () => write(scope));
    return { label: `step${number}`, parameters, guard, writes, takes: [], appends: [] };
  }

  const NOTHING = { elements: [], pointers: [], values: [] };
  const each = fresh();
  const isZero = (at) => b.equal(b.read(at, [b.variable(each.id)]), b.value(0));
  const settled = b.forall([each], b.and([isZero(STATE), maybe(4) ? ALWAYS : isZero(FLAGS)]));
  return {
    name: "random",
    sorts: [
      { name: "Id", least: 1 + below(2), most: Infinity, outside: ["under", "none"] },
      ...(isExact ? [] : [{ name: "Other", least: 2, most: 2, outside: [] }]),
    ],
    fields: isExact ? [...FIELDS].fill(UNUSED, LINK, NEXT) : FIELDS,
    queues: [],
    initial: b.and([settled, maybe() ? formula(NOTHING, 1) : ALWAYS]),
    rules: some(1, 3, rule),
    goals: some(1, 2, (number) => ({ name: `goal${number}`, bad: formula(NOTHING, 3) })),
    hints: [],
  };
}
