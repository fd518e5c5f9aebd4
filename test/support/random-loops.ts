/** Random Murphi models whose rules are loops over all nodes, with rounds that may meet. */
import { generated } from "./dice.js";

function loopModel(dice) {
  const isRange = dice.maybe(3);
  const blank = dice.pick(["", "", "undefine b[k];", "undefine p;", "undefine p; undefine f;"]);
  const among = (...choices) => dice.pick(choices)();
  const node = (nodes) =>
    among(
      () => nodes.at(-1),
      () => nodes.at(-1),
      () => nodes.at(-1),
      () => dice.pick([...nodes, "p"]),
    );

  const atom = (nodes) =>
    among(
      () => `a[${node(nodes)}]`,
      () => `c[${node(nodes)}]`,
      () => `b[${node(nodes)}] = ${dice.below(3)}`,
      () => `m[${dice.pick(nodes)}][${node(nodes)}]`,
      () => `${node(nodes)} ${dice.pick(isRange ? ["=", "<"] : ["="])} ${dice.pick(nodes)}`,
      () => dice.pick(["f", "g", `u = ${node(nodes)}`]),
    );
  const condition = (nodes) =>
    among(
      () => atom(nodes),
      () => `!(${atom(nodes)})`,
      () => `(${atom(nodes)} ${dice.pick(["&", "|", "->"])} ${atom(nodes)})`,
      () => `${dice.pick(["exists", "forall"])} q: NODE do ${atom([...nodes, "q"])} end`,
    );
  const assignment = (nodes) =>
    among(
      () => `c[${node(nodes)}] := ${condition(nodes)};`,
      () => `b[${node(nodes)}] := ${dice.pick(["0", "2", `b[${node(nodes)}]`])};`,
      () => `b[${nodes.at(-1)}] := b[${nodes.at(-1)}] + 1;`,
      () => `m[${dice.pick(nodes)}][${node(nodes)}] := ${atom(nodes)};`,
      () => `${dice.pick(["f", "g", "c[i]"])} := ${dice.pick(["true", "false", atom(nodes)])};`,
      () => `${dice.pick(["f := f |", "g := g &"])} ${condition(nodes)};`,
      () => `${dice.pick(["p", "u"])} := ${node(nodes)};`,
      () => dice.pick(["n := n + 1;", "n := n + 1;", "return;", "return;", 'error "no";']),
    );
  const block = (nodes, depth) => dice.some(1, 2, () => statement(nodes, depth)).join(" ");
  const loop = (nodes, depth) => {
    const name = `j${nodes.length}`;
    const counts = [`:= 1 to N`, `:= N to 2 by -1`, `:= i to N`, `:= 1 to i + 1 by 2`];
    const range = isRange && dice.maybe(2) ? dice.pick(counts) : ": NODE";
    return `for ${name} ${range} do ${block([...nodes, name], depth)} end;`;
  };
  const statement = (nodes, depth) => {
    if (depth === 0) return assignment(nodes);
    const inner = () => block(nodes, depth - 1);
    const test = condition(nodes);
    return among(
      () => assignment(nodes),
      () => `if ${test} then ${inner()} end;`,
      () => `if ${test} then ${inner()} else ${inner()} end;`,
      () => `if !f & ${test} then f := true; ${inner()} end;`,
      () => `if ${test} then ${assignment(nodes)} return; end;`,
      () => (nodes.length < 3 ? loop(nodes, depth - 1) : assignment(nodes)),
    );
  };

  const text = `const N: 2;
    type NODE: ${isRange ? "1..N" : "scalarset(N)"}; OUT: enum { Home };
    var a, c: array [NODE] of boolean; b: array [NODE] of 0..2;
      m: array [NODE] of array [NODE] of boolean; f, g: boolean; p: NODE; n: 0..N;
      u: ${isRange ? "0..N" : dice.pick(["union { OUT, NODE }", "union { NODE, OUT }"])};
    ruleset k: NODE do startstate
      clear a; clear c; clear b; clear m; f := false; g := true; p := k; n := 0; ${blank}
    end end;
    ruleset k: NODE; v: 0..2 do
      rule "a" a[k] := v > 0; m[k][k] := v = 1; g := v < 2 end;
      rule "b" b[k] := v; c[k] := v = 0; f := v = 2; p := k; if v = 1 then ${blank} end end;
    end;
    ruleset i: NODE do
      rule "loop" ${dice.pick(["", "n := 0;", "n := 0; f := false;"])}
        ${loop(["i"], dice.pick([1, 1, 2]))} ${dice.maybe(2) ? assignment(["i"]) : ""}
      end;
      invariant "all" a[i] | c[i] | b[i] > n | m[i][p] | f | g | u = i;
    end;`;
  return { name: "loops.m", text };
}

export const randomLoops = () => generated(loopModel);
