/**
 * Random `.fcm` texts whose steps do little but send and receive, on channels of every kind. Their
 * transfers often meet on one channel, and their indices and messages often leave their types.
 */
import { generated } from "./dice.js";
import { channelKind } from "./twin-channels.js";

const ORDERING = ["0 1", "_* 1 _* 0 _*", "(0 1)* 0?", "1+ _", "(0 1*)*", "_*"];
const COUNTING = ["_* 0 _* 0 _*", "_* (0 | 1) _* (0 | 1) _*", "0*", "1* 0 1*", "_ _?", "_*"];

export const randomTraffic = generated((dice) => {
  const { pick, maybe, some } = dice;
  const kindOf = (type) =>
    maybe(7) ? { text: `${pick(["lossy", "perfect"])} ${type}` } : channelKind(dice, type);
  const [box, net] = [kindOf("0..1"), kindOf("{ from: Id, bit: 0..1 }")];

  const isRisky = maybe();
  const id = (ids) => (isRisky && maybe(6) ? `${pick(ids)} + 1` : pick(ids));
  const bit = () =>
    isRisky && maybe(5) ? pick(["x + 1", "1 / x"]) : pick(["0", "1", "x", "1 - x"]);
  const transfer = (sign, ids) =>
    maybe(3)
      ? `net ${sign} { from: ${id(ids)}, bit: ${bit()} }`
      : `box[${id(ids)}] ${sign} ${bit()}`;
  const effect = (ids) =>
    pick([
      () => transfer("!", ids),
      () => transfer("!", ids),
      () => transfer("?", ids),
      () => transfer("?", ids),
      () => {
        const when = pick(["", "when j != i", "when x == 0", isRisky ? "when j / x > 1" : ""]);
        return `forall(j: Id) ${when} { ${some(1, maybe(3) ? 2 : 1, () => transfer("!", ["j"]))} }`;
      },
      () => `forall(k: 0..1) when k <= x { ${transfer(pick(["!", "?"]), ids)} }`,
    ])();
  const step = (number) => {
    const ids = pick([["i"], ["i", "p"], ["i", "last"]]);
    const own = pick([[], ["x' = 1 - x"], ["last' = i"], ["n' = n - 1"], ["n' = 1"]]);
    const effects = [...some(1, 3, () => effect(ids)), ...own];
    return `s${number}(i: Id${ids[1] === "p" ? ", p: Id" : ""}): { ${effects.join(", ")} }`;
  };

  const pattern = pick(box.isUnordered ? COUNTING : ORDERING);
  const text = [
    "system traffic const N >= 1 type Id = 1..N",
    "var x: 0..1 = any var last: Id = any var n: nat = 0",
    `channel box[Id]: ${box.text}`,
    `channel net: ${net.text}`,
    ...some(2, 3, step),
    `never content: exists(i: Id) matches(box[${id(["i", "last"])}], ${pattern})`,
    "never idle: empty(net) and not empty(box[last])",
    "never stuck: deadlock",
  ].join("\n");
  return { name: "traffic.fcm", text };
});
