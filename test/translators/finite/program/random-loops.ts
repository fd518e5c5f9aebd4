/** Small models whose one rule is likely to break the promise of symmetry, or nearly to. */

const HEADING = (node) => `type Node: ${node}; Hub: enum { Home }; Count: 0..4;
  Ptr: ${node.startsWith("scalarset") ? "union { Hub, Node }" : "0..3"};
  Pair: record on: boolean; at: Node end; Flags: array [Node] of boolean;
var a, b: Flags; link: array [Node] of Node; pairs: array [Node] of Pair; pair: Pair;
  grid: array [Node] of Flags; owner: Node; ptr: Ptr; marks: array [Ptr] of boolean; n, m: Count;
  x, y: boolean; net, other: multiset [3] of Node;
procedure Set(var flag: boolean; value: boolean); begin flag := value end;
procedure Bump(var count: Count); begin count := count + 1 end;
procedure Mark(k: Node); var t: boolean; begin t := b[k]; a[k] := !t end;
procedure Copy(var into, source: Flags); begin for k: Node do into[k] := source[link[k]] end end;
procedure Down(k: Node; depth: Count); begin if depth > 0 then Down(k, depth - 1) else owner := k end end;
function Take(k: Node): boolean; begin a[k] := false; return b[k] end;
function Any(): boolean; begin for k: Node do if a[k] then return true end end; return false end;
function First(): Node; begin for k: Node do if a[k] then return k end end; return owner end;
function Mixed(): boolean;
begin for k: Node do if a[k] then return true elsif b[k] then return false end end; return x end;
function Size(): Count; var c: Count;
begin c := 0; for k: Node do if b[k] then c := c + 1 end end; return c end;
ruleset h: Node; g: Node do startstate begin
  for k: Node do a[k] := false; b[k] := true; link[k] := g end;
  owner := h; n := 0; m := 1; x := true; y := false;
  MultiSetAdd(h, net); MultiSetAdd(g, other); if h != g then MultiSetAdd(g, net) end
end end;`;

function grammarOf(dice, isRange) {
  const one = (...options) => {
    const option = dice.pick(options);
    return typeof option === "function" ? option() : option;
  };
  const nobody = isRange ? "0" : "Home";
  let names = 0;

  const node = (nodes) => {
    if (dice.below(3) > 0) return nodes.at(-1);
    const rare = () => (isRange ? one("1", "3") : "owner");
    return one(...nodes, "owner", "First()", "here", () => `link[${node(nodes)}]`, rare);
  };
  const flag = (nodes) => {
    const at = node(nodes);
    const cell = `grid[${at}][${node(nodes)}]`;
    const inArray = [`a[${at}]`, `a[${at}]`, `b[${at}]`, `pairs[${at}].on`, `marks[${at}]`, cell];
    return one(...inArray, "x", "y", "t", `marks[${nobody}]`);
  };
  const condition = (nodes) => {
    const k = `k${names++}`;
    const quantifier = one("forall", "exists");
    return one(
      () => flag(nodes),
      () => flag(nodes),
      () => `${node(nodes)} ${one("=", "!=")} ${one(...nodes, "owner", "ptr")}`,
      () => `${node(nodes)} ${one("=", "!=")} i`,
      () => `!(${condition(nodes)} ${one("&", "|", "->")} ${condition(nodes)})`,
      () => `${quantifier} ${k}: Node do ${dice.maybe(6) ? `Take(${k})` : flag([...nodes, k])} end`,
      () => one("true", "false", "n > 1", "Any()", "Size() = 1", "Mixed()", `ptr = ${nobody}`),
      () => one(`MultiSetCount(c: net, net[c] = ${node(nodes)}) > 0`, isRange ? "ptr > 0" : "x"),
    );
  };
  const simple = (nodes) =>
    one(
      () => `${flag(nodes)} := ${condition(nodes)}`,
      () => `${flag(nodes)} := ${one("true", "false")}`,
      () => `${one("x := x |", "x := x &", "t := t |")} (${condition(nodes)})`,
      () => `t := ${condition(nodes)}; ${flag(nodes)} := t`,
      () => `here := ${node(nodes)}; ${one("owner := here", "a[here] := true", "x := b[here]")}`,
      () => `${one("owner", "ptr", `link[${node(nodes)}]`)} := ${node(nodes)}`,
      () => `${one("n := n + 1", "n := n - 1", "n := n + m", "m := n + 1", "Bump(n)", "n := 0")}`,
      () => `${one("undefine", "clear")} ${one(flag(nodes), `pairs[${node(nodes)}]`, "a", "ptr")}`,
      () => one(`Set(${flag(nodes)}, ${condition(nodes)})`, `Mark(${node(nodes)})`),
      () => one("Copy(a, b)", "Copy(a, a)", `pair := pairs[${node(nodes)}]`, "b := a"),
      () => `MultiSetAdd(${node(nodes)}, ${one("net", "other")})`,
      () => one("return", `assume ${condition(nodes)}`, `Down(${node(nodes)}, 1)`),
    );
  const loop = (nodes) => {
    const k = `k${names++}`;
    const range = isRange && dice.maybe(4) ? `${k} := ${one(1, 2)} to 3` : `${k}: Node`;
    return `for ${range} do ${block([...nodes, k])} end`;
  };
  const statement = (nodes) =>
    one(
      () => simple(nodes),
      () => simple(nodes),
      () => simple(nodes),
      () => `if ${condition(nodes)} then ${block(nodes)} end`,
      () => `if ${condition(nodes)} then ${simple(nodes)} else ${simple(nodes)} end`,
      () => `alias f: ${flag(nodes)} do f := ${condition(nodes)} end`,
      () => (nodes.length < 3 && dice.maybe() ? loop(nodes) : simple(nodes)),
    );
  const block = (nodes) => dice.some(1, dice.pick([1, 2]), () => statement(nodes)).join("; ");

  const onPlaces = () =>
    one(
      "MultiSetRemove(p, net)",
      "MultiSetRemove(p, net)",
      "MultiSetAdd(i, net)",
      "MultiSetAdd(owner, other)",
      "owner := net[p]",
      "owner := held",
      "net[p] := i",
      one("net := other", "other := net", "undefine net"),
      "MultiSetRemovePred(q: net, net[q] = i)",
      "MultiSetRemovePred(q: net, MultiSetCount(c: net, true) > 1)",
      "n := MultiSetCount(c: net, net[c] = held)",
      () => `if x then ${onPlaces()} else ${onPlaces()} end`,
      () => `for r: 0..1 do ${onPlaces()}; ${onPlaces()} end`,
    );
  return { loop, simple, onPlaces };
}

export function loopModel(dice) {
  const isRange = dice.maybe(3);
  const { loop, simple, onPlaces } = grammarOf(dice, isRange);
  const rule = (body) =>
    `rule var t: boolean; here: Node; begin t := true; here := i;\n  ${body.join(";\n  ")}\nend`;
  const looping = () => rule([loop(["i"]), ...dice.some(0, 1, () => simple(["i"]))]);
  const choosing = () =>
    `choose p: net do alias held: net[p] do ${rule(dice.some(1, 4, onPlaces))} end end`;
  const heading = HEADING(isRange ? "1..3" : "scalarset(3)");
  return { text: `${heading}\nruleset i: Node do ${dice.maybe(5) ? choosing() : looping()} end\n` };
}
