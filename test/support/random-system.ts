/**
 * Random `.fcm` systems that between them use every construct of the language, each with its twin.
 */
import { generated, valuations } from "./dice.js";
import {
  binary,
  conditional,
  FAULT,
  inRange,
  input,
  inState,
  junction,
  literal,
  range,
  term,
  termsOf,
  variable,
} from "./random-terms.js";
import { movesOf } from "./twin-steps.js";

export const randomSystem = generated(makeSystem);

/** The move and the guard of a step, or of a monitor's line. */
function conditionsOf({ move, guard }) {
  return `${move?.text ?? ""} ${guard ? `when ${guard.text}` : ""}`;
}

export function makeSystem(dice) {
  const { below, pick, maybe, some } = dice;
  const has = {
    nat: maybe(),
    channel: maybe(),
    array: maybe(3),
    tuple: maybe(5),
    crowd: maybe(3),
    indexed: maybe(4),
    monitor: maybe(3),
    links: maybe(6),
    forall: maybe(3),
  };
  has.flag = has.crowd && maybe(3);
  const K = 2 + below(2);
  const { small, affine, condition, modulo, movingRange } = termsOf(dice, has, K);

  const named = (name) => term(name, () => name);
  const element = (name, index) =>
    term(`${name}[${index.text}]`, (...at) => `${name}[${inRange(index.at(...at), 1)}]`);
  const effect = (place, kind, ...parts) => {
    const value =
      parts.length > 1 ? `(${parts.map(({ text }) => text).join(", ")})` : parts[0].text;
    return { kind, place, parts, text: `${place.text}${kind === "=" ? "'" : ""} ${kind} ${value}` };
  };
  const assign = (name, ...parts) => effect(named(name), "=", ...parts);
  const move = (states, sources = [...states, ...states, "*", states.slice(1).join(" | ")]) => {
    const [from, to] = [pick(sources), pick(states)];
    return { text: `${from} -> ${to}`, from: from === "*" ? states : from.split(" | "), to };
  };
  const others = (states) =>
    [["others"], ["one", "others"]].map(
      (kinds) => () =>
        ((kind, moved) => ({ ...moved, kind, text: `${kind} ${moved.text}` }))(
          pick(kinds),
          move(states),
        ),
    );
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
      ...(has.links
        ? [
            () =>
              effect(
                element("d", modulo(small(scope, 0), 2)),
                pick(["!", "?"]),
                pick(scope.bools),
                modulo(small(scope, 0), 2),
              ),
          ]
        : []),
      ...(has.array
        ? [
            () => effect(element("a", modulo(pick(scope.numbers), 2)), "=", small(scope, 1)),
            () => maybe(4) && effect(element("a", variable("x")), "=", literal(1)),
          ]
        : []),
      ...(has.tuple ? [() => assign("t", small(scope, 1), variable("b"))] : []),
      ...extra,
      ...(has.forall && depth < 2 ? [() => forall(scope, extra, depth)] : []),
    ].flatMap((make, index) => (maybe(index < 3 ? 4 : 3) && make(scope)) || []);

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
        effects: effects(scope, extra),
        move: states.length > 0 && !maybe(5) ? move(states) : undefined,
        guard: maybe() && condition(scope),
      };
      steps.push(made);
      const list = made.effects.map(({ text }) => text).join(", ");
      const heading =
        made.name + (hasParameter ? `(p: ${made.range ? made.range.text : "Small"})` : "");
      return `  ${heading}: ${conditionsOf(made)} ${list && `{ ${list} }`}`;
    };

  const [starts, lossy, conditions] = [{}, [], []];
  const open = new Map();
  const declare = (names, form, options) => {
    const [text, values] = pick(options);
    for (const name of names) starts[name] = values;
    if (values.length === 4) open.set(names[0], values[0]);
    return `var ${form} ${text}`;
  };
  const channel = (names, form, type) => {
    const kind = pick(["lossy", "lossy", "perfect"]);
    for (const name of names) starts[name] = [[]];
    if (kind === "lossy") lossy.push(...names);
    return `channel ${form}: ${kind} ${type}`;
  };
  const process = (heading, states, members) =>
    [`${heading} {`, `  states ${states.join(", ")}`, ...members, "}"].join("\n");
  const top = {
    numbers: [variable("x"), variable("x"), term("wire", ({ x }) => (x + 1) % 3)],
    bools: [variable("b"), variable("b"), inState("P", "p1"), inState("P", "p2")],
  };
  const [P, Q, C] = [
    ["p0", "p1", "p2"],
    ["q0", "q1"],
    ["c0", "c1", "c2"],
  ];
  Object.assign(
    starts,
    { P: ["p0"] },
    has.indexed && { "Q[0]": ["q0"], "Q[1]": ["q0"] },
    has.tuple && { "t.1": [0], "t.2": [false] },
    has.monitor && { watcher: ["w0"], "watcher.h": [0], "watcher.k": [0] },
  );
  const steering = has.indexed ? [steer] : [];
  const parts = [
    `const K = ${K}`,
    "type Small = 0..2",
    "let wire = (x + 1) % 3",
    declare(["x"], "x: Small", [
      ["= 0", [0]],
      ["= 0", [0]],
      ["= 1", [1]],
      ["= any", [0, 1, 2]],
      [">= 1", [1, 2]],
    ]),
    declare(["b"], "b: bool", [
      ["= false", [false]],
      ["= false", [false]],
      ["= any", [false, true]],
    ]),
    declare(["e"], "e: { red, green }", [["= red", ["red"]]]),
    has.nat &&
      declare(["m"], "m: nat", [
        ["= 0", [0]],
        ["= 2", [2]],
        [">= 1", [1, 2, 3, 4]],
      ]),
    has.nat &&
      declare(["n"], "n: nat", [
        ["= 0", [0]],
        ["= 0", [0]],
        ["= any", [0, 1, 2, 3]],
      ]),
    has.nat && maybe(6) && conditions.push(({ m, n }) => m >= n) && "initially m >= n",
    has.array && declare(["a[0]", "a[1]"], "a[0..1]: Small", [["= 0", [0]]]),
    has.tuple && "var t: (Small, bool) = (0, false)",
    has.channel && channel(["c"], "c", "Small"),
    has.links && channel(["d[0]", "d[1]"], "d[0..1]", "(bool, 0..1)"),
    process("process P", P, some(1, 4, step("P", P, top, steering))),
    ...some(0, 1, step("", [], top, steering)),
    has.indexed &&
      process(
        "process Q[i: 0..1]",
        Q,
        some(1, 2, step("Q", Q, { ...top, numbers: [variable("x"), input("i")] }, others(Q))),
      ),
  ].filter(Boolean);

  if (has.crowd) {
    const flags = !has.flag ? [""] : maybe() ? ["(f=false)"] : ["(f=false)", "(f=true)"];
    for (const at of C) {
      for (const flag of has.flag ? ["(f=false)", "(f=true)"] : [""]) {
        starts[`C.${at}${flag}`] =
          at === "c0" && flags.includes(flag) ? [0, 1, 2, 3].slice(0, 5 - flags.length) : [0];
      }
    }
    for (const flag of flags) open.set(`C.c0${flag}`, 0);
    conditions.push((state) => flags.some((flag) => state[`C.c0${flag}`] > 0));
    const scope = has.flag ? { ...top, bools: [variable("b"), input("f")] } : top;
    const own = some(
      2,
      4,
      step("C", C, scope, [
        ...others(C),
        ...(has.flag ? [(inner) => assign("f", condition(inner, 0))] : []),
      ]),
    );
    parts.push(
      process("process C[any]", C, [
        ...(has.flag ? [`  var f: bool = ${flags.length > 1 ? "any" : "false"}`] : []),
        ...own,
      ]),
    );
  }

  const lines = some(has.monitor ? 1 : 0, has.monitor ? 4 : 0, () => {
    const watched = pick(steps);
    const [primed, own] = [
      (name) => term(`${name}'`, (_, { after }) => after[name]),
      (name) => term(name, (state) => state[`watcher.${name}`]),
    ];
    const scope = {
      numbers: [
        variable("x"),
        primed("x"),
        own("h"),
        ...(watched.hasParameter ? [input("p")] : []),
      ],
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
  });
  if (has.monitor) {
    parts.push(
      process(
        "monitor watcher",
        ["w0", "w1"],
        ["  var h: Small = 0", "  var k: nat = 0", ...lines.map(({ text }) => text)],
      ),
    );
  }

  const moves = (state) => movesOf(steps, lines, state);
  const deadlock = term(
    "deadlock",
    (state) => lossy.every((name) => state[name].length === 0) && moves(state).length === 0,
  );
  const nevers = some(1, 2, (index) => [
    `bad${index}`,
    junction(
      "and",
      some(1, 3, () => condition({ ...top, deadlock }, 1)),
    ),
  ]);
  parts.push(...nevers.map(([name, { text }]) => `never ${name}: ${text}`));
  const violates = (bad) => (state) => {
    try {
      return bad.at(state, {});
    } catch (error) {
      if (error !== FAULT) throw error;
      return true;
    }
  };
  const isInitial = (state) =>
    conditions.every((holds) => holds(state)) &&
    Object.entries(starts).every(([name, values]) => {
      return open.has(name)
        ? state[name] >= open.get(name)
        : values.some((value) => JSON.stringify(value) === JSON.stringify(state[name]));
    });
  return {
    name: "random.fcm",
    text: ["system random", ...parts].join("\n"),
    parts,
    initial: valuations(starts).filter(isInitial),
    isBounded: open.size === 0,
    isInitial,
    lossy,
    moves,
    properties: Object.fromEntries([
      ...nevers.map(([name, bad]) => [name, violates(bad)]),
      ...(has.monitor ? [["watcher", ({ watcher }) => watcher === "violated"]] : []),
    ]),
  };
}
