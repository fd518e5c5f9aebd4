/**
 * Random expressions of the `.fcm` language, each as its `text` and as a function `at` of a state
 * and the step's inputs.
 */

/** What evaluation throws where the language says that `in_range` is violated. */
export const FAULT = Symbol("fault");

export function inRange(value, high) {
  if (value < 0 || value > high) throw FAULT;
  return value;
}

const ORDERING = ["0 1", "_* 2 _*", "(0 | 1)+ 2?", "1* 0 1*", "(0 1)*", "_ _ _"];
const COUNTING = ["_* 0 _* 0 _*", "_* 2 _*", "(0 | 1)+", "1* 0 1*", "0 0? | 1", "_ _ _*"];

const divisor = (value) => (value === 0 ? inRange(-1, 0) : value);
const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b + 0,
  "/": (a, b) => Math.floor(a / divisor(b)) + 0,
  "%": (a, b) => ((a % divisor(b)) + Math.abs(b)) % Math.abs(b),
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export const term = (text, at) => ({ text, at });
export const literal = (value) => term(String(value), () => value);
export const variable = (name) => term(name, (state) => state[name]);
export const input = (name) => term(name, (_, inputs) => inputs[name]);
export const inState = (owner, name, text = `${owner}.${name}`) =>
  term(text, (state) => state[owner] === name);
export const binary = (left, operator, right) =>
  term(`(${left.text} ${operator} ${right.text})`, (...at) =>
    OPERATORS[operator](left.at(...at), right.at(...at)),
  );
export const conditional = (test, yes, no) =>
  term(`(if ${test.text} then ${yes.text} else ${no.text})`, (...at) =>
    (test.at(...at) ? yes : no).at(...at),
  );
export const junction = (kind, parts) =>
  term(`(${parts.map(({ text }) => text).join(` ${kind} `)})`, (...at) =>
    parts[kind === "and" ? "every" : "some"]((part) => part.at(...at)),
  );

/** `low..high`, whose value is the list of its numbers. Both bounds are always evaluated. */
export const range = (low, high) =>
  term(`${low.text}..${high.text}`, (...at) => {
    const first = low.at(...at);
    const length = Math.max(0, high.at(...at) - first + 1);
    return Array.from({ length }, (_, offset) => first + offset);
  });

/** `body` reads the variable as `input(name)`. */
export const quantifier = (kind, name, values, body) =>
  term(`(${kind}(${name}: ${values.text}) ${body.text})`, (state, inputs) => {
    const holds = (value) => body.at(state, { ...inputs, [name]: value });
    return values.at(state, inputs)[kind === "forall" ? "every" : "some"](holds);
  });

const copies = (text, test) =>
  term(text, (state) =>
    Object.entries(state).reduce(
      (total, [name, count]) => total + (name.startsWith("C.") && test.test(name) ? count : 0),
      0,
    ),
  );

/**
 * `has` says which declarations the system has. A scope has `numbers` and `bools` to draw on, and
 * in a `never` the test for `deadlock`.
 */
export function termsOf({ below, pick, maybe }, has, K, kinds = {}) {
  const modulo = (operand, by) => binary(operand, "%", literal(by));
  const small = (scope, depth = 2) => {
    const part = () => small(scope, depth - 1);
    return pick([
      () => literal(below(3)),
      () => pick(scope.numbers),
      () => pick(scope.numbers),
      ...(depth > 0
        ? [
            () => modulo(binary(part(), pick(["+", "-", "*"]), part()), 3),
            () =>
              binary(
                binary(part(), "+", literal(1)),
                "%",
                term("K", () => K),
              ),
            () =>
              maybe(3)
                ? binary(part(), pick(["+", "-", "/", "%"]), part())
                : binary(part(), "/", literal(2)),
            () =>
              ((a, b, c) =>
                term(
                  `(${a.text} - ${b.text} * ${c.text} % 3 + 2)`,
                  (...at) => a.at(...at) - OPERATORS["%"](b.at(...at) * c.at(...at), 3) + 2,
                ))(small(scope, 0), small(scope, 0), small(scope, 0)),
            () => conditional(condition(scope, depth - 1), part(), part()),
            ...(has.array
              ? [
                  () =>
                    ((index) =>
                      term(
                        `a[${index.text}]`,
                        (state, inputs) => state[`a[${inRange(index.at(state, inputs), 1)}]`],
                      ))(maybe(5) ? pick(scope.numbers) : modulo(small(scope, 0), 2)),
                ]
              : []),
            ...(has.indexed
              ? [
                  () =>
                    term(
                      "count(Q.q1)",
                      (state) => ["Q[0]", "Q[1]"].filter((copy) => state[copy] === "q1").length,
                    ),
                ]
              : []),
          ]
        : []),
    ])();
  };
  const counters = [
    ...(has.nat ? [variable("m"), variable("n")] : []),
    ...(has.crowd
      ? [
          copies("count(C.c1)", /c1/),
          copies("count(C.c1 | C.c2)", /c[12]/),
          copies("count(C.c2)", /c2/),
          ...(has.flag ? [copies("count(C.c1 and C.f)", /c1.*true/)] : []),
        ]
      : []),
  ];
  const affine = (scope) =>
    pick([
      () => pick(counters),
      () => pick(counters),
      () => binary(pick(counters), pick(["+", "+", "-"]), pick(counters)),
      () => binary(literal(2), "*", pick(counters)),
      () => binary(pick(counters), "+", small(scope, 0)),
      () => binary(small(scope, 0), "*", pick(counters)),
    ])();
  /** It may move, be empty, and start at a counter. */
  const movingRange = (scope) => {
    // A bound that divides a constant by a constant 0 is refused.
    const bound = () => {
      const made = small(scope, below(2));
      return /[/%] (?![1-9Kxwp])/.test(made.text) ? bound() : made;
    };
    const low = pick([() => literal(below(2)), bound, () => pick([bound(), ...counters])])();
    return range(low, maybe() ? bound() : binary(bound(), "-", literal(1)));
  };
  const quantified = (scope, depth) => {
    const name = `i${depth}`;
    const inner = { ...scope, numbers: [pick(scope.numbers), input(name), input(name)] };
    const body = condition(inner, depth - 1);
    return quantifier(pick(["exists", "forall"]), name, movingRange(scope), body);
  };
  const matching = (pattern) =>
    term(`matches(c, ${pattern})`, ({ c }) =>
      new RegExp(`^(${pattern.replaceAll(" ", "").replaceAll("_", ".")})$`).test(c.join("")),
    );
  const condition = (scope, depth = 2) => {
    const part = () => condition(scope, depth - 1);
    return pick([
      () =>
        binary(
          small(scope, depth - 1),
          pick(["==", "==", "!=", "<", ">=", "<=", ">"]),
          small(scope, 0),
        ),
      () =>
        maybe(3)
          ? binary(binary(literal(2), "/", pick(scope.numbers)), ">=", small(scope, 0))
          : pick(scope.bools),
      () => pick(scope.bools),
      () => binary(variable("e"), pick(["==", "!="]), literal(pick(["red", "green"]))),
      () =>
        ((middle, high) =>
          term(
            `(0 < ${middle.text} <= ${high.text})`,
            (...at) => 0 < middle.at(...at) && middle.at(...at) <= high.at(...at),
          ))(small(scope, 0), small(scope, 0)),
      ...(counters.length > 0
        ? [
            () =>
              binary(
                affine(scope),
                pick([">=", ">=", ">=", "==", "<", "!="]),
                maybe(6) ? affine(scope) : literal(below(4)),
              ),
          ]
        : []),
      ...(has.tuple
        ? [
            () =>
              ((a, b) =>
                term(
                  has.records
                    ? `({ size: ${a.text}, in: { on: ${b.text} } } == t)`
                    : `(t == (${a.text}, ${b.text}))`,
                  (state, inputs) =>
                    (state["t.1"] ?? state["t.size"]) === a.at(state, inputs) &&
                    (state["t.2"] ?? state["t.in.on"]) === b.at(state, inputs),
                ))(small(scope, 0), pick(scope.bools)),
          ]
        : []),
      ...(has.indexed
        ? [
            () =>
              ((index, name) =>
                term(
                  `Q[${index.text}].${name}`,
                  (state, inputs) => state[`Q[${index.at(state, inputs)}]`] === name,
                ))(modulo(small(scope, 0), 2), pick(["q0", "q1"])),
            () =>
              (([word, method]) =>
                term(`(${word}(j: 0..1) Q[j].q1 or x == j)`, (state) =>
                  [0, 1][method]((j) => state[`Q[${j}]`] === "q1" || state.x === j),
                ))(
                pick([
                  ["exists", "some"],
                  ["forall", "every"],
                ]),
              ),
          ]
        : []),
      ...(scope.deadlock ? [() => scope.deadlock] : []),
      ...(scope.deadlock && has.channel
        ? [
            () => term("empty(c)", ({ c }) => c.length === 0),
            () => matching(pick(kinds.c.isUnordered ? COUNTING : ORDERING)),
          ]
        : []),
      ...(scope.deadlock && has.links && has.records
        ? [
            () =>
              term("matches(d[1], _* { size: 0, on: false } _*)", (state) =>
                state["d[1]"].some(({ on, size }) => !on && size === 0),
              ),
          ]
        : []),
      ...(depth > 0
        ? [
            () =>
              ((operand) => term(`(not ${operand.text})`, (...at) => !operand.at(...at)))(part()),
            () => junction(pick(["and", "and", "or"]), [part(), part()]),
            () => quantified(scope, depth),
            () =>
              ((a, b, c) =>
                term(
                  `(${a.text} or not ${b.text} and ${c.text})`,
                  (...at) => a.at(...at) || (!b.at(...at) && c.at(...at)),
                ))(part(), pick(scope.bools), pick(scope.bools)),
          ]
        : []),
    ])();
  };
  return { small, affine, condition, modulo, movingRange };
}
