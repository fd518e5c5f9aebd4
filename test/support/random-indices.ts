/**
 * Random `.fcm` texts that compute freely with indices. They mean nothing, and fault in every way:
 * they are for holding a translation against the semantics.
 */
import { generated } from "./dice.js";

export const randomIndices = generated(makeIndices);

const NUMBERINGS = [
  { Id: "0..N - 1", wider: ["0..N", "-1..N - 1", "-1..N"], narrower: ["1..N - 1", "0..N - 2"] },
  { Id: "1..N", wider: ["0..N", "1..N + 1", "-1..N"], narrower: ["2..N", "1..N - 1"] },
];

function makeIndices(dice) {
  const { pick, maybe, some } = dice;
  const { Id, wider, narrower } = pick(NUMBERINGS);
  const least = pick([1, 1, 2, 3]);
  const set = { N: maybe(6) ? `${least + 1}` : `${least}..` };
  const odd = least > 1 && maybe() ? pick(narrower) : pick(wider);
  const hasChannels = maybe(3);
  const words = new Words(dice, hasChannels);

  const steps = some(1, 2, (number) => words.step(`s${number}`));
  const properties = some(1, 2, (number) => `never bad${number}: ${words.condition([], 3)}`);
  const channels = `channel c[Id]: ${pick(["lossy", "perfect"])} bool  channel d[bool]: lossy (Id, 0..1)`;
  const line = () =>
    `s0(i): when ${words.watching().condition(["i"], 1)} { seen' = ${words.index(["i"], 1)} }`;
  const text = [
    `system random // ${JSON.stringify(set)}`,
    `const N = 3  type Id = ${Id}  type Wide = ${pick(wider)}`,
    `var a[Id], b[${maybe(5) ? odd : "Id"}], m[(Id, Id)], f[0..2]: bool = any`,
    `var p, link[Id]: Id = any  var w: ${maybe(4) ? odd : "Wide"} = any`,
    `var k: ${pick(["0..2", "1..3"])} = any  var n: ${pick(["nat", "nat", "int", "0..50"])} = any`,
    "var stock[Id]: nat = 0",
    hasChannels ? channels : "",
    `initially ${words.condition([], 2)}`,
    ...steps,
    `process P[i: Id] { states u, v, z  var x: bool = any  ${words.move()} }`,
    ...properties,
    maybe(5) ? `monitor watch { var seen: Wide = any  ${some(1, 2, line).join("\n")} }` : "",
  ].join("\n");
  return { text, set };
}

class Words {
  constructor(dice, hasChannels, prime = "") {
    Object.assign(this, { dice, hasChannels, prime, bound: 0 });
  }

  watching() {
    return new Words(this.dice, this.hasChannels, "'");
  }

  choose(options) {
    return this.dice.pick(options)();
  }

  read(text) {
    return this.dice.maybe() ? text + this.prime : text;
  }

  /** Mostly an element, or close to one. */
  index(ids, depth) {
    const { pick, maybe } = this.dice;
    if (depth === 0 || maybe(3)) {
      if (ids.length > 0 && !maybe(3)) return pick(ids);
      return maybe(3)
        ? pick(["N - 1 + 0 * k", "N + 0 * k", "1 + 0 * k", "k"])
        : this.read(pick(["p", "p", "w"]));
    }
    const inner = () => this.index(ids, depth - 1);
    const own = inner();
    return this.choose([
      () => `(${own} + ${pick([1, 1, 2])})`,
      () => `(${own} - ${pick([1, 1, 2])})`,
      () => `((${own} + ${pick(["1", "1", "2", "N - 1", "k"])}) % N)`,
      () => `((${own} - 1) % N)`,
      () => `((${own}) % N + 1)`,
      () => `(if ${own} == ${pick(["N", "N - 1"])} then ${pick([0, 1])} else ${own} + 1)`,
      () => `(if ${own} == ${pick([0, 1])} then ${pick(["N", "N - 1"])} else ${own} - 1)`,
      () => `(if ${this.condition(ids, depth - 1)} then ${own} else ${inner()})`,
      () => this.read(`link[${own}]`),
    ]);
  }

  number(ids, depth) {
    const { pick } = this.dice;
    if (depth === 0) return pick([this.read("k"), this.read("k"), this.read("n"), "1", "2"]);
    const inner = () => this.number(ids, depth - 1);
    return this.choose([
      inner,
      () => `(${inner()} ${pick(["+", "-"])} ${inner()})`,
      () => `(k * ${inner()})`,
      () => `((k + ${pick([1, 2])}) ${pick(["%", "/"])} ${pick(["2", "3", "k", "(k - 2)"])})`,
      () => `(if ${this.condition(ids, depth - 1)} then ${inner()} else ${inner()})`,
      () => pick(["N", this.index(ids, 0)]),
    ]);
  }

  range(ids) {
    const { pick, maybe } = this.dice;
    if (maybe()) return "Id";
    const end = () => this.index(ids, 1);
    return this.choose([
      () => pick(["Wide", "1..N - 1", "2..N", "0..2", "N - 1..N"]),
      () => `${pick([0, 1])}..${end()}`,
      () => `${end()}..${pick(["N", "N - 1", "2"])}`,
      () => `${end()}..${end()}`,
    ]);
  }

  condition(ids, depth) {
    const { pick, maybe } = this.dice;
    const index = () => this.index(ids, Math.min(depth, 2));
    const relation = () => pick(["==", "==", "!=", "<", "<=", ">", ">="]);
    if (depth === 0 || maybe(4)) {
      return this.choose([
        () => this.read(`${pick(["a", "a", "b"])}[${index()}]`),
        () => this.read(maybe() ? `m[(${index()}, ${index()})]` : `f[${pick(["k", index()])}]`),
        () => `${index()} ${relation()} ${index()}`,
        () => `${this.count()} ${relation()} ${pick([0, 1, 2, 3, 7, "k", "N", "N - 1"])}`,
        () => `P[${index()}].${pick(["u", "v", "x"])}`,
        () => `${index()} ${relation()} ${pick([0, 1, 2, 3, "N", "N - 1", "N - 2", "N + 1"])}`,
        () => `${this.number(ids, depth && 1)} ${relation()} ${this.number(ids, depth && 1)}`,
      ]);
    }
    const inner = (scope = ids) => this.condition(scope, depth - 1);
    const quantified = () => {
      const name = `q${this.bound++}`;
      const head = `${pick(["forall", "exists"])}(${name}: ${this.range(ids)})`;
      return `(${head} ${inner([...ids, name, name])})`;
    };
    return this.choose([
      () => `(${inner()} and ${inner()})`,
      () => `(${inner()} or ${inner()})`,
      () => `(not ${inner()})`,
      () => `((${inner()}) == (${inner()}))`,
      () => `(if ${inner()} then ${inner()} else ${inner()})`,
      quantified,
      quantified,
    ]);
  }

  /** Names that are in `used` are not assigned again, which would be an error in the text. */
  effect(ids, used, depth) {
    const { pick, maybe, some } = this.dice;
    const index = () => this.index(ids, pick([0, 0, 1, 2]));
    const truth = () => this.condition(ids, 1);
    const scalar = (name, value) => () => {
      if (used.has(name)) return `a[${index()}]' = true`;
      used.add(name);
      return `${name}' = ${maybe(6) && name !== "n" && depth > 1 ? "any" : value()}`;
    };
    const forall = () => {
      const name = `e${this.bound++}`;
      const inner = [...ids, name, name, name, name];
      const when = maybe() ? ` when ${this.condition(inner, 1)}` : "";
      const effects = some(1, 2, () => this.effect(inner, used, depth - 1));
      return `forall(${name}: ${this.range(ids)})${when} { ${effects.join(", ")} }`;
    };
    const transfers = [
      () => `c[${index()}] ! ${truth()}`,
      () => `d[${truth()}] ! (${index()}, ${this.number(ids, 0)})`,
      () => `c[${index()}] ? ${truth()}`,
      () => `d[${truth()}] ? (${index()}, ${this.number(ids, 0)})`,
    ];
    const receiveSome = () => {
      const inner = [...ids, "r", "r"];
      const when = this.condition(inner, 1);
      return `forall(r: ${pick(["1..2", "1..k"])}) when ${when} { c[${this.index(inner, 1)}] ? true }`;
    };
    const scalars = [
      scalar(pick(["p", "w"]), index),
      scalar(pick(["k", "n"]), () => this.number(ids, 2)),
    ];
    return this.choose([
      () => `${pick(["a", "a", "b"])}[${index()}]' = ${truth()}`,
      () => `link[${index()}]' = ${index()}`,
      () => `m[(${index()}, ${index()})]' = ${truth()}`,
      ...(depth > 1 || maybe(4) ? [...scalars, () => `f[${pick(["k", index()])}]' = true`] : []),
      ...(depth > 0 ? [forall] : []),
      ...(this.hasChannels && depth > 1 ? [receiveSome] : []),
      ...(maybe(3) ? [() => `stock[${index()}]' = ${this.number(ids, 1)} - 1`] : []),
      ...(this.hasChannels ? transfers.slice(0, depth > 1 ? 4 : 1) : []),
    ]);
  }

  move() {
    const { pick } = this.dice;
    const own = pick(["", "x' = a[i]", "one v -> z", "others v -> u", "one u -> z, others u -> v"]);
    const effect = own || `P[${this.index(["i"], 1)}].state' = z`;
    return `go: u | z -> v when ${this.condition(["i"], 1)} { ${effect} }`;
  }

  count() {
    const { pick } = this.dice;
    const one = () => `count(${pick(["P.v", "P.u | P.z", "P.v and P.x", "P.z"])})`;
    return pick([one, one, one, () => `${one()} ${pick(["+", "-", "+ 2 *"])} ${one()}`])();
  }

  step(name) {
    const { maybe, some } = this.dice;
    const ids = maybe() ? ["i"] : ["i", "j"];
    const parameters = ids.map((id, at) => `${id}: ${this.range(ids.slice(0, at))}`);
    const used = new Set();
    const effects = some(1, 3, () => this.effect(ids, used, 2));
    const guard = maybe(3) ? "" : `when ${this.condition(ids, 2)} `;
    return `${name}(${parameters.join(", ")}): ${guard}{ ${effects.join(", ")} }`;
  }
}
