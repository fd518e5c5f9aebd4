/** Small models that copy, index and compute across ranges which overlap in every way. */

export function numberModel(dice) {
  const range = () => {
    const low = dice.below(9) - 4;
    return `${low}..${low + dice.below(6)}`;
  };
  const cell = (depth) =>
    depth > 0 && dice.maybe(4) ? `row[${number(depth - 1)}]` : dice.pick(["a", "b", "c", "l"]);
  const number = (depth) => {
    if (depth === 0 || dice.maybe(3)) {
      return dice.maybe(3) ? dice.pick(["i", `(${dice.below(7) - 3})`]) : cell(depth);
    }
    const next = () => number(depth - 1);
    const operation = () => `(${next()} ${dice.pick([..."+-*/%"])} ${next()})`;
    const choice = () => `(${next()} ${dice.pick(["<", "<=", "="])} ${next()} ? ${next()} : 1)`;
    const call = () => `${dice.pick(["Short", "Long"])}(${next()})`;
    return dice.pick([operation, operation, operation, choice, call])();
  };
  const statement = () => {
    const by = dice.pick([1, 2, -1, -3]);
    const loop = () => `for j := ${number(1)} to ${number(1)} by ${by} do ${cell(1)} := j end`;
    return dice.maybe(6) ? loop() : `${dice.pick([cell(1), "wide"])} := ${number(dice.below(4))}`;
  };
  const rule = () => `rule var l: ${range()}; begin ${dice.some(1, 2, statement).join("; ")} end`;
  const text = `var a: ${range()}; b: ${range()}; c: ${range()}; wide: -999..999;
  row: array [${range()}] of ${range()};
function Short(v: ${range()}): ${range()}; begin return v end;
function Long(v: ${range()}): -4..9; begin ${"assert true;".repeat(20)} undefine c; return v end;
startstate begin end;
ruleset i: ${range()} do\n${dice.some(6, 6, rule).join(";\n")}\nend`;
  return { text };
}
