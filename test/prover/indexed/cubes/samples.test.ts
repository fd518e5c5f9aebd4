import fc from "fast-check";
import { expect, it } from "vitest";
import { CellTable } from "../../../../prover/indexed/cubes/cells.js";
import { Conditions } from "../../../../prover/indexed/cubes/conditions.js";
import { withoutCrashes } from "../../../../prover/indexed/cubes/crashes.js";
import { Evidence } from "../../../../prover/indexed/cubes/evidence.js";
import { Oracle } from "../../../../prover/indexed/cubes/oracle.js";
import { bound, literal } from "../../../../prover/indexed/cubes/pattern.js";
import { wholeQuery } from "../../../../prover/indexed/cubes/query.js";
import { indexedTheoryOf } from "../../../support/quantified.js";
import { runs } from "../../../support/runs.js";

/** Each node has a boss for good, and may stamp itself once its boss has. */
const text = `system s
  const N >= 2
  type Id = 0..N - 1
  var boss[Id]: Id = any
  var stamp[Id]: nat = 0
  var lit[Id]: bool = false
  var clock: nat = 1
  light(i: Id): when boss[i] == i or lit[boss[i]] {
    lit[i]' = true, stamp[i]' = clock, clock' = clock + 1
  }
  dim(i: Id): { lit[i]' = false }
  never bad: exists(i: Id) stamp[i] > clock`;
const theory = indexedTheoryOf({ name: "s.fcm", text }, {});
const table = new CellTable(theory);
const spot = (name, element) => ({
  field: theory.fields.findIndex((field) => field.name[0] === `${name}[`),
  at: [element],
});

const hasBoss = (element, boss) => literal(spot("boss", element), 0, [boss]);
const isLit = (element, truth) => literal(spot("lit", element), truth ? 2 : 1, []);
function isOlder(one, other, gap) {
  const terms = [
    { ...spot("stamp", one), weight: 1 },
    { ...spot("stamp", other), weight: -1 },
  ];
  return bound(terms, gap, false);
}

function oracleUpTo(elements) {
  const oracle = new Oracle(table, withoutCrashes(theory), 2 ** 26);
  oracle.reach(elements);
  return oracle;
}

it("a sample finds a pattern just where a look at each row and image does", () => {
  const { sample } = oracleUpTo(3).levels.at(-1);
  const element = fc.nat(2);
  const atom = fc.oneof(
    fc.tuple(element, element).map((pair) => hasBoss(...pair)),
    fc.tuple(element, fc.boolean()).map((pair) => isLit(...pair)),
    fc.tuple(element, element, fc.nat(6)).map((triple) => isOlder(...triple)),
  );
  const sorts = [0, 0, 0];
  const seen = { found: 0, missing: 0 };
  fc.assert(
    fc.property(fc.array(atom, { maxLength: 6 }), fc.nat(sample.rows.count), (atoms, from) => {
      const holds = (row, image) => atoms.every((one) => sample.has(row, one, image));
      const example = sample.example(wholeQuery({ sorts, atoms }), from);
      seen[example ? "found" : "missing"]++;
      if (example) {
        expect(example.row).toBeGreaterThanOrEqual(from);
        expect(holds(example.row, example.image)).toBe(true);
        return;
      }
      const rows = [...new Array(sample.rows.count).keys()].slice(from);
      const missed = rows.find((row) => sample.someImage(sorts, (image) => holds(row, image)));
      expect(missed).toBeUndefined();
    }),
    runs(200),
  );
  expect(Math.min(seen.found, seen.missing)).toBeGreaterThan(20);
});

it("a visit samples a wiring that chance has not come upon", () => {
  const sorts = [0, 0, 0, 0, 0, 0, 0];
  const wiring = sorts.map((_, element) => hasBoss(element, 0));
  const pattern = { sorts, atoms: [...wiring, isLit(6, true)] };
  const oracle = oracleUpTo(sorts.length);
  expect(oracle.example(wholeQuery(pattern))).toBeUndefined();

  new Evidence(new Conditions(table), [], oracle).visit(pattern);
  expect(oracle.example(wholeQuery(pattern))).toBeDefined();
});
