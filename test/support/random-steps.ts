/** The steps of a random `.fcm` system and its monitor's lines, as text and for the twin. */
import {
  binary,
  conditional,
  inRange,
  input,
  literal,
  range,
  term,
  variable,
} from "./random-terms.js";

/** The move and the guard of a step, or of a monitor's line. */
function conditionsOf({ move, guard }) {
  return `${move?.text ?? ""} ${guard ? `when ${guard.text}` : ""}`;
}

const transfersIn = (effects) =>
  effects.reduce(
    (count, { kind, effects: inner }) =>
      count + (inner ? 2 * transfersIn(inner) : Number("!?".includes(kind))),
    0,
  );

const named = (name) => term(name, () => name);
const element = (name, index) =>
  term(`${name}[${index.text}]`, (...at) => `${name}[${inRange(index.at(...at), 1)}]`);
const effect = (place, kind, ...parts) => {
  const value = parts.length > 1 ? `(${parts.map(({ text }) => text).join(", ")})` : parts[0].text;
  return { kind, place, parts, text: `${place.text}${kind === "=" ? "'" : ""} ${kind} ${value}` };
};
/** The same with a record, whose fields are written in the other order. */
const withFields = (made, fields, written) => {
  const head = made.text.slice(0, made.text.indexOf(` ${made.kind} (`));
  return {
    ...made,
    fields,
    text: `${head} ${made.kind} ${written(...made.parts.map(({ text }) => text))}`,
  };
};
const asLetter = (made) =>
  withFields(made, ["on", "size"], (on, size) => `{ size: ${size}, on: ${on} }`);
const asNested = (made) =>
  withFields(made, ["size", "in.on"], (size, on) => `{ in: { on: ${on} }, size: ${size} }`);
export const assign = (name, ...parts) => effect(named(name), "=", ...parts);

/** `has` says which variables and channels there are. Each new step is added to `steps`. */
export function stepsOf(dice, has, terms) {
  const { below, pick, maybe } = dice;
  const { small, affine, condition, modulo, movingRange } = terms;

  const move = (states, sources = [...states, ...states, "*", states.slice(1).join(" | ")]) => {
    const [from, to] = [pick(sources), pick(states)];
    return { text: `${from} -> ${to}`, from: from === "*" ? states : from.split(" | "), to };
  };
  const others = (states) =>
    [["others"], ["one", "others"]].map((kinds) => () => {
      const [kind, moved] = [pick(kinds), move(states)];
      return { ...moved, kind, text: `${kind} ${moved.text}` };
    });
  /** Its condition often admits one value alone, or most of them would assign twice. */
  const forall = (outer, extra, depth) => {
    const name = `j${depth}`;
    const scope = { ...outer, numbers: [pick(outer.numbers), input(name), input(name)] };
    const values = maybe(3) ? movingRange(outer) : range(literal(0), literal(1));
    const isOne = () => binary(input(name), "==", small(outer, 0));
    const when = pick([() => undefined, () => condition(scope, 1), isOne, isOne])();
    const inner = effects(scope, extra, depth + 1).filter(({ from }) => !from);
    const list = inner.map(({ text }) => text).join(", ");
    const text = `forall(${name}: ${values.text}) ${conditionsOf({ guard: when })} { ${list} }`;
    return inner.length > 0 && { kind: "forall", name, values, when, effects: inner, text };
  };
  const steer = (scope) => {
    const index = maybe(4) ? pick(scope.numbers) : modulo(pick(scope.numbers), 2);
    const { text, at } = element("Q", index);
    return effect(term(`${text}.state`, at), "=", literal(pick(["q0", "q1"])));
  };
  const link = (scope) => {
    const place = element("d", modulo(small(scope, 0), 2));
    const made = effect(place, pick(["!", "?"]), pick(scope.bools), modulo(small(scope, 0), 2));
    return has.records ? asLetter(made) : made;
  };
  const compound = (scope) => {
    const whole = assign("t", small(scope, 1), variable("b"));
    if (!has.records) return whole;
    return pick([
      asNested(whole),
      assign("t.size", small(scope, 1)),
      assign("t.in.on", variable("b")),
    ]);
  };
  const effects = (scope, extra, depth = 0) =>
    [
      () => assign("x", maybe(12) && has.nat ? variable("m") : small(scope)),
      () => assign("b", maybe(8) ? input("any") : condition(scope, 1)),
      () =>
        assign(
          "e",
          pick([
            literal("red"),
            literal("green"),
            conditional(variable("b"), literal("red"), variable("e")),
          ]),
        ),
      ...(has.nat
        ? ["m", "n"].map(
            (name) => () =>
              assign(
                name,
                pick([
                  ...["+", "+", "-", "-"].map((sign) => binary(variable(name), sign, literal(1))),
                  literal(0),
                  affine(scope),
                ]),
              ),
          )
        : []),
      ...(has.channel
        ? [
            () => effect(named("c"), "!", small(scope, 1)),
            () => effect(named("c"), "?", small(scope, 1)),
            () => maybe(3) && effect(named("c"), pick(["!", "?"]), literal(below(3))),
          ]
        : []),
      ...(has.links ? [() => link(scope), ...(has.records ? [() => link(scope)] : [])] : []),
      ...(has.array
        ? [
            () => effect(element("a", modulo(pick(scope.numbers), 2)), "=", small(scope, 1)),
            () => maybe(4) && effect(element("a", variable("x")), "=", literal(1)),
          ]
        : []),
      ...(has.tuple ? [() => compound(scope)] : []),
      ...extra,
      ...(has.forall && depth < 2 ? [() => forall(scope, extra, depth)] : []),
    ].flatMap((make, index) => (maybe(index < 3 ? 4 : 3) && make(scope)) || []);

  /** Each transfer on a channel that is kept in variables multiplies the cases of the others. */
  const modestEffects = (scope, extra) => {
    const made = effects(scope, extra);
    return transfersIn(made) > has.mostTransfers ? modestEffects(scope, extra) : made;
  };

  const steps = [];
  const step =
    (owner, states, base, extra = []) =>
    (index) => {
      const hasParameter = maybe(3);
      const scope = hasParameter
        ? { ...base, numbers: [...base.numbers, input("p"), input("p")] }
        : base;
      const made = {
        owner,
        name: `s${index}`,
        hasParameter,
        range: hasParameter && maybe() && movingRange(base),
        effects: modestEffects(scope, extra),
        move: states.length > 0 && !maybe(5) ? move(states) : undefined,
        guard: maybe() && condition(scope),
      };
      steps.push(made);
      const list = made.effects.map(({ text }) => text).join(", ");
      const heading =
        made.name + (hasParameter ? `(p: ${made.range ? made.range.text : "Small"})` : "");
      return `  ${heading}: ${conditionsOf(made)} ${list && `{ ${list} }`}`;
    };

  return { steps, step, move, others, steer };
}

/** One line of the monitor `watcher`, on one of the steps. */
export function monitorLine({ pick, maybe }, { small, condition }, { steps, move }) {
  const watched = pick(steps);
  const [primed, own] = [
    (name) => term(`${name}'`, (_, { after }) => after[name]),
    (name) => term(name, (state) => state[`watcher.${name}`]),
  ];
  const scope = {
    numbers: [variable("x"), primed("x"), own("h"), ...(watched.hasParameter ? [input("p")] : [])],
    bools: [variable("b"), primed("b")],
  };
  const update = pick([
    undefined,
    undefined,
    { name: "h", value: small(scope, 1) },
    ...["+", "-"].map((sign) => ({ name: "k", value: binary(own("k"), sign, literal(1)) })),
  ]);
  const line = {
    step: watched,
    update,
    move: maybe(4) ? undefined : move(["w0", "w1"], ["*", "w0", "w1"]),
    guard: maybe(3) && condition(scope, 1),
  };
  const heading = `${watched.owner && `${watched.owner}.`}${watched.name}${watched.hasParameter ? "(p)" : ""}`;
  return {
    ...line,
    text: `  ${heading}: ${conditionsOf(line)} ${update ? `{ ${update.name}' = ${update.value.text} }` : ""}`,
  };
}
