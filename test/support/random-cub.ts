/**
 * Random `.cub` files. Each part is its text and a function of the state and the variables in
 * scope, so that the file's meaning is known without the reader.
 */
import { product, valuations } from "./dice.js";

const DECLARATIONS = `type t = A | B | C
var X : t var F : bool var P : proc var I : int const K : int
array S[proc] : t array L[proc] : proc array M[proc, proc] : bool`;
const PLACES = { t: ["X", "S"], bool: ["F", "M"], proc: ["P", "L"], int: ["I"] };
const DIMENSIONS = { S: 1, L: 1, M: 2 };
const VALUES = { t: ["A", "B", "C"], bool: [false, true] };
const RELATIONS = {
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};
const CONNECTIVES = {
  "&&": (a, b) => a && b,
  "||": (a, b) => a || b,
  "=>": (a, b) => !a || b,
  "<=>": (a, b) => a === b,
};

const nameOf = (array, indices) => (indices.length > 0 ? `${array}[${indices.join(", ")}]` : array);
const tuples = (length, { processes }) => product(Array(length).fill(processes));
const distinctTuples = (length, at) =>
  tuples(length, at).filter((tuple) => new Set(tuple).size === length);
const bind = (at, names, values) => ({
  ...at,
  ...Object.fromEntries(names.map((name, index) => [name, values[index]])),
});

function place(array, indices) {
  const name = (at) =>
    nameOf(
      array,
      indices.map((index) => at[index]),
    );
  return { text: nameOf(array, indices), name, of: (at) => at.state[name(at)] };
}

function value(dice, type, scope) {
  const { pick, maybe, below } = dice;
  if (type === "int") {
    const step = below(3) - 1;
    return pick([
      { text: `${step}`, of: () => step },
      { text: `I - ${step}`, of: ({ state }) => state.I - step },
      { text: `I + ${step} * K`, of: ({ state }) => state.I + step * state.K },
    ]);
  }
  if (type === "proc" && scope.length > 0 && !maybe(3)) {
    const name = pick(scope);
    return { text: name, of: (at) => at[name] };
  }
  if (type !== "proc" && maybe()) {
    const constant = pick(VALUES[type]);
    return { text: { true: "True", false: "False" }[constant] ?? constant, of: () => constant };
  }
  const array = scope.length > 0 ? pick(PLACES[type]) : PLACES[type][0];
  return place(
    array,
    Array.from({ length: DIMENSIONS[array] ?? 0 }, () => pick(scope)),
  );
}

function formula(dice, scope, parameters, depth) {
  const { pick, below } = dice;
  const part = (inner = scope) => formula(dice, inner, parameters, depth - 1);
  const form = depth > 0 ? below(8) : 7;
  if (form < 3) {
    const [sign, a, b] = [pick(Object.keys(CONNECTIVES)), part(), part()];
    return {
      text: `(${a.text} ${sign} ${b.text})`,
      of: (at) => CONNECTIVES[sign](a.of(at), b.of(at)),
    };
  }
  if (form === 3) {
    const [a, b, c] = [part(), part(), part()];
    const text = `if not ${a.text} then ${b.text} else ${c.text}`;
    return { text, of: (at) => (a.of(at) ? c.of(at) : b.of(at)) };
  }
  if (form === 4) {
    const word = pick(["forall", "exists", "forall_other", "exists_other"]);
    const skips = word.endsWith("other");
    const names = [`u${depth}`, `v${depth}`].slice(0, skips ? 1 : 1 + below(2));
    const body = part([...scope, ...names]);
    const of = (at) => {
      const all = distinctTuples(names.length, at)
        .filter(([first]) => !skips || parameters.every((name) => at[name] !== first))
        .map((tuple) => body.of(bind(at, names, tuple)));
      return word.startsWith("forall") ? all.every(Boolean) : all.some(Boolean);
    };
    return { text: `(${word} ${names.join(" <> ")}. ${body.text})`, of };
  }
  const type = pick(["t", "t", "bool", "proc", "proc", "int"]);
  const sign = pick(Object.keys(RELATIONS).slice(0, type in VALUES ? 2 : 6));
  const [a, b] = [value(dice, type, scope), value(dice, type, scope)];
  return { text: `${a.text} ${sign} ${b.text}`, of: (at) => RELATIONS[sign](a.of(at), b.of(at)) };
}

/** Most cases tie an index to a parameter, as those of real files do. */
function condition(dice, fresh, parameters) {
  const pins = parameters.length > 0 ? fresh.filter(() => !dice.maybe(4)) : [];
  const parts = pins.map((index) => {
    const parameter = dice.pick(parameters);
    return { text: `${index} = ${parameter}`, of: (at) => at[index] === at[parameter] };
  });
  if (parts.length === 0 || dice.maybe(3)) {
    parts.push(formula(dice, [...parameters, ...fresh], parameters, 1));
  }
  const text = parts.map((each) => each.text).join(" && ");
  const own = { text, of: (at) => parts.every(({ of }) => of(at)) };
  if (!dice.maybe(6)) return own;
  const other = condition(dice, fresh, parameters);
  return { text: `${text} || ${other.text}`, of: (at) => own.of(at) || other.of(at) };
}

/** `of` gives the values that each place may take. */
function update(dice, type, array, parameters) {
  const { pick, maybe, some } = dice;
  const dimensions = DIMENSIONS[array] ?? 0;
  if (dimensions === 0 && type in VALUES && maybe(4)) {
    return { text: `${array} := ${pick([".", "?"])}`, of: () => [[array, VALUES[type]]] };
  }
  if (parameters.length > 0 && maybe(3)) {
    const target = place(
      array,
      Array.from({ length: dimensions }, () => pick(parameters)),
    );
    const { text, of } = value(dice, type, parameters);
    return { text: `${target.text} := ${text}`, of: (at) => [[target.name(at), [of(at)]]] };
  }

  const fresh = ["j", "k"].slice(0, dimensions);
  const target = place(array, fresh);
  const result = (odds) => (maybe(odds) ? value(dice, type, [...parameters, ...fresh]) : target);
  const cases = some(1, 3, () => [condition(dice, fresh, parameters), result(maybe(4) ? 9 : 1)]);
  if (!maybe(6)) cases.push([{ text: "_", of: () => true }, result(4)]);
  const of = (outer) =>
    tuples(dimensions, outer).map((tuple) => {
      const at = bind(outer, fresh, tuple);
      const fitting = cases.find(([test]) => test.of(at)) ?? cases.at(-1);
      return [target.name(at), [fitting[1].of(at)]];
    });
  const lines = cases.map(([test, then]) => `\n    | ${test.text} : ${then.text}`);
  return { text: `${target.text} := case${lines.join("")}`, of };
}

function transition(dice, name) {
  const parameters = ["x", "y"].slice(0, dice.below(3));
  const guard = formula(dice, parameters, parameters, 2);
  const updates = Object.entries(PLACES)
    .flatMap(([type, arrays]) => arrays.map((array) => [type, array]))
    .filter(() => dice.maybe())
    .map(([type, array]) => update(dice, type, array, parameters));
  const moves = (outer) =>
    distinctTuples(parameters.length, outer).flatMap((tuple) => {
      const at = bind(outer, parameters, tuple);
      if (!guard.of(at)) return [];
      const choices = valuations(Object.fromEntries(updates.flatMap(({ of }) => of(at))));
      return choices.map((changes) => ({
        step: [name, ...tuple],
        state: { ...at.state, ...changes },
      }));
    });
  const heading = `transition ${name} (${parameters.join(" ")}) requires { ${guard.text} }`;
  return { text: `${heading}\n{ ${updates.map(({ text }) => text).join(";\n  ")} }`, moves };
}

/** The functions take the state, and the list of `processes`. */
export function makeCub(dice) {
  const transitions = dice.some(1, 2, (index) => transition(dice, `go${index}`));
  const [start, bad] = [formula(dice, ["x", "y"], [], 1), formula(dice, ["x", "y"], ["x", "y"], 2)];
  const holds =
    (at, { of }) =>
    (tuple) =>
      of(bind(at, ["x", "y"], tuple));
  const text = [
    DECLARATIONS,
    `init (x y) { X = A && (F = True || ${start.text}) }`,
    `unsafe (x y) { true && ${bad.text} }`,
    ...transitions.map((each) => each.text),
  ];
  return {
    name: "random.cub",
    text: text.join("\n"),
    isInitial: (at) => at.state.X === "A" && (at.state.F || tuples(2, at).every(holds(at, start))),
    isBad: (at) => distinctTuples(2, at).some(holds(at, bad)),
    moves: (at) => transitions.flatMap(({ moves }) => moves(at)),
  };
}
