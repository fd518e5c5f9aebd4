/** Random `.fcm` systems that type-check, and that between them use every construct of the language. */
import fc from "fast-check";

export const randomSystem = fc.gen().map((gen) => systemText((count) => gen(() => fc.noBias(fc.nat(count - 1)))));

export function systemText(below) {
  const pick = (options) => options[below(options.length)];
  const maybe = (odds = 2) => below(odds) === 0;
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index));
  const has = { nat: maybe(), channel: maybe(), array: maybe(3), tuple: maybe(5), crowd: maybe(3), indexed: maybe(4), monitor: maybe(3), links: maybe(6) };
  const crowdFlag = maybe(3);

  const small = (scope, depth = 2) => pick([
    () => String(below(3)), () => pick(scope.numbers), () => pick(scope.numbers),
    ...(depth > 0 ? [
      () => `(${small(scope, depth - 1)} ${pick(["+", "-", "*"])} ${small(scope, depth - 1)}) % 3`,
      () => `(${small(scope, depth - 1)} + 1) % K`,
      () => (maybe(3) ? `(${small(scope, depth - 1)} ${pick(["+", "-", "/", "%"])} ${small(scope, depth - 1)})` : `${small(scope, depth - 1)} / 2`),
      () => `(if ${condition(scope, depth - 1)} then ${small(scope, depth - 1)} else ${small(scope, depth - 1)})`,
      ...(has.array ? [() => `a[${small(scope, 0)}${maybe(5) ? "" : " % 2"}]`] : []),
      ...(has.indexed ? [() => "count(Q.q1)"] : []),
    ] : []),
  ])();
  const counters = [...(has.nat ? ["m", "n"] : []), ...(has.crowd ? ["count(C.c1)", "count(C.c1 | C.c2)", "count(C.c2)", ...(crowdFlag ? ["count(C.c1 and C.f)"] : [])] : [])];
  const affine = (scope) => pick([
    () => pick(counters), () => pick(counters), () => `${pick(counters)} ${pick(["+", "+", "-"])} ${pick(counters)}`,
    () => `2 * ${pick(counters)}`, () => `${pick(counters)} + ${small(scope, 0)}`, () => `${small(scope, 0)} * ${pick(counters)}`,
  ])();
  const condition = (scope, depth = 2) => pick([
    () => `${small(scope, depth - 1)} ${pick(["==", "==", "!=", "<", ">="])} ${small(scope, 0)}`,
    () => pick(scope.bools), () => `e ${pick(["==", "!="])} ${pick(["red", "green"])}`,
    ...(counters.length > 0 ? [() => `${affine(scope)} ${pick([">=", ">=", ">=", "==", "<", "!="])} ${maybe(6) ? affine(scope) : below(4)}`] : []),
    ...(has.tuple ? [() => `t == (${small(scope, 0)}, ${pick(scope.bools)})`] : []),
    ...(has.indexed ? [() => `Q[${small(scope, 0)} % 2].${pick(["q0", "q1"])}`, () => `(${pick(["exists", "forall"])}(j: 0..1) Q[j].q1 or x == j)`] : []),
    ...(scope.never ? [() => "deadlock"] : []),
    ...(scope.never && has.channel ? [() => "empty(c)", () => `matches(c, ${pick(["0 1", "_* 2 _*", "(0 | 1)+ 2?", "1* 0 1*", "(0 1)*", "_ _ _"])})`] : []),
    ...(depth > 0 ? [() => `not (${condition(scope, depth - 1)})`, () => `(${condition(scope, depth - 1)} ${pick(["and", "and", "or"])} ${condition(scope, depth - 1)})`] : []),
  ])();

  const effects = (scope, extra) => [
    () => `x' = ${maybe(12) && has.nat ? "m" : small(scope)}`, () => `b' = ${condition(scope, 1)}`, () => `e' = ${pick(["red", "green", "if b then red else e"])}`,
    ...(has.nat ? ["m", "n"].flatMap((name) => [() => `${name}' = ${pick([`${name} + 1`, `${name} + 1`, `${name} - 1`, `${name} - 1`, "0", affine(scope)])}`]) : []),
    ...(has.channel ? [() => `c ! ${small(scope, 1)}`, () => `c ? ${small(scope, 1)}`, () => (maybe(3) ? `c ${pick(["!", "?"])} ${below(3)}` : undefined)] : []),
    ...(has.links ? [() => `d[${small(scope, 0)} % 2] ${pick(["!", "?"])} (${pick(scope.bools)}, ${small(scope, 0)} % 2)`] : []),
    ...(has.array ? [() => `a[${pick(scope.numbers)} % 2]' = ${small(scope, 1)}`, () => (maybe(4) ? `a[x]' = 1` : undefined)] : []),
    ...(has.tuple ? [() => `t' = (${small(scope, 1)}, b)`] : []),
    ...extra,
  ].flatMap((make, index) => (maybe(index < 3 ? 4 : 3) ? (make() ?? []) : []));
  const watchable = [];
  const step = (owner, states, base, extra = []) => (index) => {
    const hasParameter = maybe(3);
    const scope = hasParameter ? { ...base, numbers: [...base.numbers, "p", "p"] } : base;
    const list = effects(scope, extra.map((make) => () => make(scope)));
    watchable.push({ name: `${owner}s${index}`, hasParameter });
    const move = states.length > 0 && !maybe(5) ? `${pick([...states, ...states, "*", states.slice(1).join(" | ")])} -> ${pick(states)}` : "";
    return `  s${index}${hasParameter ? "(p: Small)" : ""}: ${move} ${maybe() ? `when ${condition(scope)}` : ""} ${list.length > 0 ? `{ ${list.join(", ")} }` : ""}`;
  };
  const copies = (states) => [() => `others ${pick([...states, "*"])} -> ${pick(states)}`, () => `${pick(["one", "others"])} ${pick(states)} -> ${pick(states)}`];

  const top = { numbers: ["x", "x", "wire"], bools: ["b", "b", "P.p1", "P.p2"] };
  const lines = [
    "system random", `const K = ${2 + below(2)}`, "type Small = 0..2", "let wire = (x + 1) % 3",
    `var x: Small = ${pick([0, 0, 1, "any"])}`, `var b: bool = ${pick([false, false, "any"])}`, "var e: { red, green } = red",
    ...(has.nat ? [`var m: nat ${pick(["= 0", "= 2", ">= 1"])}`, `var n: nat ${pick(["= 0", "= 0", "= any"])}`, ...(maybe(6) ? ["initially m >= n"] : [])] : []),
    ...(has.array ? ["var a[0..1]: Small = 0"] : []),
    ...(has.tuple ? ["var t: (Small, bool) = (0, false)"] : []),
    ...(has.channel ? [`channel c: ${pick(["lossy", "lossy", "perfect"])} Small`] : []),
    ...(has.links ? [`channel d[0..1]: ${pick(["lossy", "perfect"])} (bool, 0..1)`] : []),
    "process P {", "  states p0, p1, p2", ...some(1, 4, step("P.", ["p0", "p1", "p2"], top)), "}",
    ...some(0, 1, step("", [], top)),
    ...(has.indexed ? ["process Q[i: 0..1] {", "  states q0, q1", ...some(1, 2, step("Q.", ["q0", "q1"], { ...top, numbers: ["x", "i"] }, copies(["q0", "q1"]))), "}"] : []),
    ...(has.crowd ? [
      "process C[any] {", "  states c0, c1, c2", ...(crowdFlag ? [`  var f: bool = ${pick([false, "any"])}`] : []),
      ...some(2, 4, step("C.", ["c0", "c1", "c2"], crowdFlag ? { ...top, bools: ["b", "f"] } : top, [...copies(["c0", "c1", "c2"]), ...(crowdFlag ? [(scope) => `f' = ${condition(scope, 0)}`] : [])])), "}",
    ] : []),
  ];
  if (has.monitor) {
    const watch = () => {
      const { name, hasParameter } = pick(watchable);
      const scope = { numbers: ["x", "x'", "h", ...(hasParameter ? ["p"] : [])], bools: ["b", "b'"] };
      const update = pick(["", "", `{ h' = ${small(scope, 1)} }`, "{ k' = k + 1 }", "{ k' = k - 1 }"]);
      return `  ${name}${hasParameter ? "(p)" : ""}: ${pick(["* -> w0", "w0 -> w1", "w1 -> w0", ""])} ${maybe(3) ? `when ${condition(scope, 1)}` : ""} ${update}`;
    };
    lines.push("monitor watcher {", "  states w0, w1", "  var h: Small = 0", "  var k: nat = 0", ...some(1, 4, watch), "}");
  }
  const bad = { ...top, never: true };
  return [...lines, ...some(1, 2, (index) => `never bad${index}: ${some(1, 3, () => condition(bad, 1)).join(" and ")}`)].join("\n");
}
