import { expect, test } from "vitest";
import { readFcm } from "../../../systems/fcm/read.js";
import { instantiate } from "../../../systems/schema/instantiate.js";
import { diceOf } from "../../support/dice.js";
import { expectSameSystems } from "../../support/same-systems.js";

const { family } = readFcm({
  name: "t.fcm",
  text: `system t const N >= 1 type Id = 0..N - 1
    channel inbox[Id]: lossy (Id, bool)
    var top: 0..N = 0  var seen[Id]: (bool, { red, green }) = any  var sent: nat >= 1
    var link[(Id, Id)]: bool = false
    initially sent < 3
    process P[i: Id] {
      states idle, busy
      var peer: Id = any
      ask(j: Id): idle -> busy when count(P.busy) < 2 { inbox[j] ! (i, true), sent' = sent + 1 }
      hear(m: (Id, bool)): { inbox[i] ? m, peer' = any, seen[peer]' = any }
      tell: busy -> idle { forall(j: Id) when link[i, j] { inbox[j] ! (i, false) } }
    }
    grow(k: 0..top): when forall(j: k..top - 1) not link[j, k] { top' = top + 1, link[k, top]' = true }
    monitor calm { var last: Id = 0  P[i].ask(j): when j != last or sent' > 2 { last' = i } }
    never jam: exists(i: Id) not empty(inbox[i]) and P[i].busy`,
}).system;

test.each([1, 2])("a schema at size %i is what the .fcm reader gives", (size) => {
  const [ours, theirs] = [instantiate(family.schema(), [size]), family.instance([size])];
  const startsOf = ({ variables }) => Object.fromEntries(variables.map((v) => [v.name, v.initial]));
  const copiesOf = ({ processes }) => processes.map(({ copies }) => copies.map(({ name }) => name));

  expect(startsOf(ours)).toEqual({ ...startsOf(theirs), sent: { low: 1, high: 2 } });
  expect(ours.initially).toEqual({ kind: "constant", value: 1 });
  expect(copiesOf(ours)).toEqual(copiesOf(theirs));
  expectSameSystems(ours, theirs, diceOf(size), 6);
});
