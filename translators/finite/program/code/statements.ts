/** The code for statements. */
import type { Term } from "../../../../logic/finite/theory.js";
import { MOST_ROUNDS, type Statement } from "../../../../systems/program/program.js";
import { isCompound, widthOf } from "../../../../systems/program/types.js";
import { and, binary, not, or, register, sum, within } from "../../terms.js";
import { mayReturn } from "../effects.js";
import type { Of } from "../syntax.js";
import { bindAlias, call, cellsOf, returnWith } from "./calls.js";
import { compared, is, valueOf } from "./expressions.js";
import { anticipate, forEach } from "./loops.js";
import { add, remove, removeWhere } from "./multisets.js";
import { addressOf, clear, locate, pinnedPlace, undefine, writeCell } from "./places.js";
import type { Unit } from "./unit.js";
import { toCell } from "./values.js";

/** No more cases than this are nested in each other, since engines compile by recursion. */
const MOST_CASES_IN_A_ROW = 32;

export function run(unit: Unit, body: readonly Statement[]): void {
  const stretches: Statement[][] = [[]];
  for (const statement of body) {
    stretches[stretches.length - 1].push(statement);
    if (unit.exit && mayReturn(statement)) stretches.push([]);
  }
  stretches.forEach((stretch, index) => {
    if (stretch.length === 0) return;
    unit.branch(index === 0 ? 1 : isRunning(unit), () => {
      for (const statement of stretch) unit.statement(() => runOne(unit, statement));
    });
  });
}

/** Whether no `return` has been reached. */
function isRunning({ exit }: Unit): Term {
  return exit ? not(register(exit.flag)) : 1;
}

function runOne(unit: Unit, statement: Statement): void {
  switch (statement.kind) {
    case "assign":
      anticipate(unit, statement);
      return assign(unit, statement);
    case "clear":
      return clear(unit, pinnedPlace(unit, statement.target), statement.target.type);
    case "undefine":
      return undefine(unit, locate(unit, statement.target), statement.target.type);
    case "if":
      return decide(unit, statement);
    case "switch":
      return select(unit, unit.pinned(compared(unit, statement.subject)), statement);
    case "for":
      return forEach(unit, statement);
    case "while":
      return repeat(unit, statement);
    case "alias":
      bindAlias(unit, statement);
      return run(unit, statement.body);
    case "call": {
      const result = call(unit, statement);
      if (result.kind === "fixed") unit.pinned(result.value.term);
      return;
    }
    case "return":
      return returnWith(unit, statement.value);
    case "assert":
    case "assume": {
      const kind = statement.kind === "assert" ? "fault" : "abandon";
      const fails = statement.condition ? is(unit, statement.condition, false) : 1;
      return unit.branch(fails, () => unit.emit({ kind }));
    }
    case "add":
      return add(unit, statement);
    case "remove":
      return remove(unit, statement);
    case "remove where":
      return removeWhere(unit, statement);
  }
}

function assign(unit: Unit, { value, target }: Of<"assign">): void {
  const { type } = target;
  const source = isCompound(type)
    ? cellsOf(unit, value, [target])
    : toCell(unit, valueOf(unit, value), type);
  const [from, place] = unit.before(source, () => locate(unit, target));
  if (!isCompound(type)) writeCell(unit, place, from);
  else unit.emit({ kind: "copy", from, to: addressOf(place), length: widthOf(type) });
}

function decide(unit: Unit, statement: Of<"if">): void {
  const chain = [statement];
  let otherwise = statement.no;
  for (let [next] = otherwise; otherwise.length === 1 && next.kind === "if"; [next] = otherwise) {
    chain.push(next);
    otherwise = next.no;
  }
  if (chain.length <= MOST_CASES_IN_A_ROW) {
    return unit.branch(
      is(unit, statement.condition, true),
      () => run(unit, statement.yes),
      () => run(unit, statement.no),
    );
  }

  const isOpen = unit.holding(1);
  for (const { condition, yes } of chain) {
    unit.branch(register(isOpen), () =>
      unit.branch(is(unit, condition, true), () => {
        unit.set(isOpen, 0);
        run(unit, yes);
      }),
    );
  }
  unit.branch(register(isOpen), () => run(unit, otherwise));
}

function select(
  unit: Unit,
  subject: Term,
  { cases, otherwise }: Pick<Of<"switch">, "cases" | "otherwise">,
): void {
  if (cases.length === 0) return run(unit, otherwise);
  const first = cases.slice(0, cases.length > MOST_CASES_IN_A_ROW ? cases.length >> 1 : 1);
  const labels = first.flatMap(({ labels }) => labels);
  unit.branch(
    or(labels.map(({ value }) => binary("==", subject, value))),
    () => {
      if (first.length === 1) run(unit, first[0].body);
      else select(unit, subject, { cases: first, otherwise: [] });
    },
    () => select(unit, subject, { cases: cases.slice(first.length), otherwise }),
  );
}

function repeat(unit: Unit, statement: Of<"while">): void {
  const rounds = unit.holding(0);
  const goesOn = unit.holding(1);
  const [body] = unit.aside(() =>
    unit.branch(
      is(unit, statement.condition, true),
      () => {
        unit.set(rounds, within(sum([register(rounds), 1]), 0, MOST_ROUNDS));
        run(unit, statement.body);
      },
      () => unit.set(goesOn, 0),
    ),
  );
  const condition = and([register(goesOn), mayReturn(statement) ? isRunning(unit) : 1]);
  unit.emit({ kind: "while", condition, body });
}
