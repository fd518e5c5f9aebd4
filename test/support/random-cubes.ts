/** Small random indexed theories, with random cubes over them. */
import * as make from "../../logic/indexed/build.js";
import { ALWAYS, NEVER } from "../../logic/indexed/formula.js";

const FLAG = { kind: "finite", names: ["no", "yes"] };
const STATE = { kind: "finite", names: ["a", "b", "c"] };
const ID = { kind: "index", sort: 0, outside: [] };
const ID_OR_NONE = { kind: "index", sort: 0, outside: [-1] };
const DATUM = { kind: "index", sort: 1, outside: [] };
const SMALL = { kind: "integer", low: 0, high: 2 };

const field = (dimensions, range, position?) => ({ name: ["x"], dimensions, range, position });
const POSITIONS = [
  field([0, 0], FLAG, "before"),
  field([0], ID, "next"),
  field([0], ID, "previous"),
  field([], ID, "first"),
  field([], ID, "last"),
];
const EXTRAS = [
  [field([], STATE)],
  [field([], ID_OR_NONE)],
  [field([0], ID_OR_NONE)],
  [field([0, 0], FLAG)],
  [field([], DATUM), field([0], DATUM)],
  [field([], SMALL), field([0], SMALL)],
  [field([], SMALL), field([], SMALL)],
];

/**
 * With `isExact`, the sorts are small and nothing counts or queues, so that the checker has no
 * excuse for refusing an invariant.
 */
export function randomCubes(dice, isExact: boolean) {
  const { below, maybe, pick, some } = dice;
  const hasQueue = !isExact && maybe(3);
  const fields = [
    field([0], pick([FLAG, STATE])),
    ...pick(hasQueue ? EXTRAS.slice(0, 2) : EXTRAS),
    ...(maybe() ? POSITIONS.filter(() => maybe()) : []),
  ];
  const least = 1 + below(3);
  const most = isExact ? pick([least, 3]) : pick([Infinity, Infinity, 3]);
  const sorts = [{ name: "Id", least, most, outside: ["none"] }];
  if (fields.some(({ range }) => range === DATUM)) {
    sorts.push({ name: "Data", least: 1, most: isExact ? 2 : pick([2, Infinity]), outside: [] });
  }
  const letter = pick([[FLAG], [FLAG], [ID], [FLAG, ID_OR_NONE]]);
  const queue = { name: ["q"], dimensions: pick([[], [0]]), letter, lossy: maybe() };
  const signature = { sorts, fields, queues: hasQueue ? [queue] : [] };

  const writer = () => new Writer(dice, signature, isExact);
  const theory = {
    ...signature,
    name: "random",
    initial: maybe() ? NEVER : make.and(some(2, 4, () => writer().formula([], 2))),
    rules: some(1, 2, () => writer().rule()),
    goals: [{ name: "goal", bad: writer().goal() }],
    hints: [],
  };
  return { theory, cubes: some(3, 8, () => writer().cube()) };
}

const kindOf = (range) => (range.kind === "index" ? `index ${range.sort}` : range.kind);

/** A scope is a list of variables, each `{ id, range }`. */
class Writer {
  private ids = 0;

  constructor(
    private dice,
    private signature,
    private isExact,
  ) {}

  private bind(range) {
    return { id: this.ids++, range, sort: range.sort };
  }

  /** Always inside the range, and never a read at `none`. */
  private term(range, scope, depth) {
    const { below, maybe, pick } = this.dice;
    const fits = (other) =>
      kindOf(other) === kindOf(range) &&
      (other.outside?.length ?? other.names?.length ?? 0) <=
        (range.outside?.length ?? range.names?.length ?? 0);
    const variables = scope.filter((one) => fits(one.range)).map(({ id }) => make.variable(id));
    const constants = (range.outside ?? [below(range.names?.length ?? 3)]).map(make.value);
    const reads = this.signature.fields.flatMap((one, at) =>
      fits(one.range) && depth > 0 ? (this.read(at, scope, depth - 1) ?? []) : [],
    );
    const options = [...variables, ...variables, ...constants, ...reads];
    if (options.length === 0) return undefined;
    if (depth < 2 || !maybe(5)) return pick(options);
    return make.conditional(this.formula(scope, depth - 1), pick(options), pick(options));
  }

  private place({ dimensions }, scope, depth) {
    const at = dimensions.map(() => this.term(ID, scope, depth));
    return at.includes(undefined) ? undefined : at;
  }

  private read(at, scope, depth) {
    const place = this.place(this.signature.fields[at], scope, depth);
    return place && make.read(at, place);
  }

  private atom(scope) {
    const { below, maybe, pick } = this.dice;
    const { fields } = this.signature;
    const at = below(fields.length);
    const { range } = fields[at];
    const left = this.read(at, scope, 1);
    const right = this.term(range, scope, 2 - below(2));
    if (!left || !right) return make.truth(maybe());
    if (range === SMALL) {
      const weight = this.isExact ? -1 : pick([-1, -1, -2, 3]);
      const parts = [
        [1, left],
        [weight, right],
      ];
      return make.compare(pick(["<", "<=", "=="]), make.sum(parts, below(3) - 1));
    }
    if (range !== ID_OR_NONE || maybe()) return make.equal(left, right);
    const isThere = make.not(make.equal(left, make.value(-1)));
    return make.and([isThere, make.equal(make.read(0, [left]), make.value(below(2)))]);
  }

  formula(scope, depth) {
    const { below, maybe, pick, some } = this.dice;
    const signed = (formula) => (maybe(3) ? make.not(formula) : formula);
    const hasElement = scope.some(({ range }) => range === ID);
    const choice = depth === 0 ? 0 : below(4);
    if (choice < 2 && (hasElement || depth === 0)) return signed(this.atom(scope));
    if (choice === 2) {
      return signed(pick([make.and, make.or])(some(2, 3, () => this.formula(scope, depth - 1))));
    }
    const bound = this.bind(ID);
    const body = this.formula([...scope, bound], depth - 1);
    if (this.isExact || !maybe(8)) return signed(pick([make.forall, make.exists])([bound], body));
    return signed(make.compare("<", make.sum([[1, make.count(bound, body)]], -2)));
  }

  private places(target, scope) {
    const { maybe } = this.dice;
    const each = [];
    const at = target.dimensions.map(() =>
      maybe(3) ? make.variable(each[each.push(this.bind(ID)) - 1].id) : this.term(ID, scope, 1),
    );
    const inner = [...scope, ...each];
    return { each, at, condition: maybe() ? ALWAYS : this.formula(inner, 1), inner };
  }

  private letter(scope) {
    return this.signature.queues[0].letter.map((range) => this.term(range, scope, 1));
  }

  rule() {
    const { below, maybe, pick, some } = this.dice;
    const { fields, queues } = this.signature;
    const state = fields.filter(({ position }) => !position);
    const parameters = [ID, ...some(0, 1, () => pick([ID, pick(state).range]))];
    const scope = parameters.map((range) => this.bind(range));
    const guards = some(1, 2, () => this.formula(scope, 2));
    const writes = some(1, 3, () => {
      const at = below(state.length);
      const { inner, ...places } = this.places(fields[at], scope);
      let value = this.term(fields[at].range, inner, 2);
      if (fields[at].range === SMALL && maybe()) {
        const isLow = make.compare("<", make.sum([[1, value]], -2));
        value = make.conditional(isLow, make.sum([[1, value]], 1), make.value(0));
      }
      return { ...places, field: at, value };
    });
    const takes = some(0, 2 * queues.length, () => {
      return { queue: 0, at: this.place(queues[0], scope, 1), letter: this.letter(scope) };
    });
    const appends = some(0, 2 * queues.length, () => {
      const { inner, ...places } = this.places(queues[0], scope);
      return { ...places, queue: 0, letter: this.letter(inner) };
    });
    return { label: "rule", parameters, guard: make.and(guards), writes, takes, appends };
  }

  goal() {
    const { maybe, some } = this.dice;
    const [queue] = this.signature.queues;
    const scope = some(1, 2, () => this.bind(ID));
    const parts = some(1, 3, () => this.formula(scope, 2));
    if (queue) {
      const letters = some(1, 2, () => this.letter(scope));
      const holds = { kind: "holds", queue: 0, at: this.place(queue, scope, 1), letters };
      parts.push(maybe(4) ? make.not(holds) : holds);
    }
    return make.exists(scope, make.and(parts));
  }

  cube() {
    const { below, maybe, pick, some } = this.dice;
    const { sorts, fields, queues } = this.signature;
    const elements = sorts.map((_, sort) => 1 + below(sort === 0 ? 3 : 2));
    const place = ({ dimensions }) => dimensions.map((sort) => below(elements[sort]));
    const cell = (at) => ({ field: at, at: place(fields[at]) });
    const value = (range) =>
      range.names
        ? below(range.names.length)
        : below(elements[range.sort] + range.outside.length) - range.outside.length;

    const numbers = [...fields.keys()].filter((at) => fields[at].range === SMALL);
    const others = [...fields.keys()].filter((at) => !numbers.includes(at));
    const memberships = some(numbers.length + queues.length > 0 ? 1 : 2, 3, () => {
      const at = pick(others);
      const values = some(1, maybe(4) ? 2 : 1, () => value(fields[at].range));
      return { ...cell(at), values, negated: maybe(3) };
    });
    const weights = this.isExact ? [1, -1] : [pick([1, 1, 2]), pick([-1, -1, -2, 1])];
    const inequalities = some(0, numbers.length, () => ({
      terms: some(1, 2, (i) => ({ ...cell(pick(numbers)), weight: weights[i] })),
      constant: below(4) - 2,
      strict: maybe(),
    }));
    const subwords = some(0, 2 * queues.length, () => ({
      queue: 0,
      at: place(queues[0]),
      letters: some(1, 2, () => queues[0].letter.map(value)),
    }));
    return { elements, memberships, inequalities, subwords };
  }
}
