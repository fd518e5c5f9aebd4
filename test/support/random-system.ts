/**
 * Random `.fcm` systems that between them use every construct of the language, each with its twin.
 */
import { generated, valuations } from "./dice.js";
import { assign, monitorLine, stepsOf } from "./random-steps.js";
import { FAULT, input, inState, junction, term, termsOf, variable } from "./random-terms.js";
import { channelKind } from "./twin-channels.js";
import { movesOf } from "./twin-steps.js";

export const randomSystem = generated(makeSystem);

/** Each has channels that are unordered or have a capacity, and many have records. */
export const randomNetwork = generated((dice) => makeSystem(dice, true));

export function makeSystem(dice, isNetwork = false) {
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
  if (isNetwork) {
    has.links = maybe();
    has.channel ||= !has.links;
    has.records = !maybe(3);
    has.tuple ||= has.records && maybe();
    has.nat &&= maybe();
    has.mostTransfers = 4;
  }
  const kinds = {};
  const K = 2 + below(2);
  const terms = termsOf(dice, has, K, kinds);
  const makers = stepsOf(dice, has, terms);
  const { condition } = terms;
  const { steps, step, others, steer } = makers;

  const [starts, lossy, conditions] = [{}, [], []];
  const open = new Map();
  const declare = (names, form, options) => {
    const [text, values] = pick(options);
    for (const name of names) starts[name] = values;
    if (values.length === 4) open.set(names[0], values[0]);
    return `var ${form} ${text}`;
  };
  const channel = (names, form, type) => {
    const plain = pick(["lossy", "lossy", "perfect"]);
    const kind =
      isNetwork && !maybe(6)
        ? channelKind(dice, type)
        : { text: `${plain} ${type}`, isLossy: plain === "lossy" };
    for (const name of names) [starts[name], kinds[name]] = [[[]], kind];
    if (kind.isLossy) lossy.push(...names);
    return `channel ${form}: ${kind.text}`;
  };
  const process = (heading, states, members) =>
    [`${heading} {`, `  states ${states.join(", ")}`, ...members, "}"].join("\n");
  const top = {
    numbers: [variable("x"), variable("x"), term("wire", ({ x }) => (x + 1) % 3)],
    bools: [variable("b"), variable("b"), inState("P", "p1"), inState("P", "p2")],
  };
  if (has.tuple && has.records) {
    top.numbers.push(variable("t.size"));
    top.bools.push(variable("t.in.on"));
  }
  const [P, Q, C] = [
    ["p0", "p1", "p2"],
    ["q0", "q1"],
    ["c0", "c1", "c2"],
  ];
  Object.assign(
    starts,
    { P: ["p0"] },
    has.indexed && { "Q[0]": ["q0"], "Q[1]": ["q0"] },
    has.tuple &&
      (has.records ? { "t.size": [0], "t.in.on": [false] } : { "t.1": [0], "t.2": [false] }),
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
    has.tuple &&
      (has.records
        ? "var t: { size: Small, in: { on: bool } } = { in: { on: false }, size: 0 }"
        : "var t: (Small, bool) = (0, false)"),
    has.channel && channel(["c"], "c", "Small"),
    has.links &&
      channel(
        ["d[0]", "d[1]"],
        "d[0..1]",
        has.records ? "{ on: bool, size: 0..1 }" : "(bool, 0..1)",
      ),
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

  const lines = some(has.monitor ? 1 : 0, has.monitor ? 4 : 0, () =>
    monitorLine(dice, terms, makers),
  );
  if (has.monitor) {
    parts.push(
      process(
        "monitor watcher",
        ["w0", "w1"],
        ["  var h: Small = 0", "  var k: nat = 0", ...lines.map(({ text }) => text)],
      ),
    );
  }

  const moves = (state) => movesOf(steps, lines, state, kinds);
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
    kinds,
    moves,
    properties: Object.fromEntries([
      ...nevers.map(([name, bad]) => [name, violates(bad)]),
      ...(has.monitor ? [["watcher", ({ watcher }) => watcher === "violated"]] : []),
    ]),
  };
}
