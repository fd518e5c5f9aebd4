/** Runs a program's statements, one after the other, on the cells of a frame. */
import { grouped } from "../../../text/words.js";
import { type Alias, MOST_ROUNDS, type MultisetType, type Statement } from "../program.js";
import {
  elementAt,
  fresh,
  isTaken,
  leastOf,
  type Location,
  markAt,
  placesOf,
  read,
  undefine,
  write,
} from "./cells.js";
import {
  call,
  compared,
  copied,
  copyFor,
  forEachSelected,
  forSome,
  holds,
  locate,
  locateMultiset,
  store,
  used,
} from "./expressions.js";
import { boundValue, fault, type Frame, type Return } from "./frame.js";

type Of<Kind> = Statement & { readonly kind: Kind };

/** An `assume` has failed, so the step is not enabled. */
export class NotEnabled extends Error {}

/** Gives the `return` that ended the statements, if one did. */
export function execute(body: readonly Statement[], frame: Frame): Return | undefined {
  for (const statement of body) {
    const ending = executeOne(statement, frame);
    if (ending) return ending;
  }
  return undefined;
}

export function bind({ variable, value }: Alias, frame: Frame): void {
  if (variable.storage === "value") frame.values.set(variable, used(value, frame));
  else if (value.kind === "designator") frame.locations.set(variable, locate(value, frame));
  else frame.locations.set(variable, copyFor(variable, value, frame));
}

function executeOne(statement: Statement, frame: Frame): Return | undefined {
  switch (statement.kind) {
    case "if":
      return execute(holds(statement.condition, frame) ? statement.yes : statement.no, frame);
    case "switch": {
      const [subject] = compared(statement.subject, frame);
      const fitting = statement.cases.find(({ labels }) =>
        labels.some(({ value }) => value === subject),
      );
      return execute(fitting?.body ?? statement.otherwise, frame);
    }
    case "for": {
      let ending: Return | undefined;
      forSome(statement.quantifier, frame, () => {
        ending = execute(statement.body, frame);
        return ending !== undefined;
      });
      return ending;
    }
    case "while":
      return repeat(statement, frame);
    case "alias":
      bind(statement, frame);
      return execute(statement.body, frame);
    case "return":
      return returned(statement, frame);
    default:
      act(statement, frame);
      return undefined;
  }
}

function repeat({ condition, body, at }: Of<"while">, frame: Frame): Return | undefined {
  for (let round = 1; holds(condition, frame); round++) {
    if (round > MOST_ROUNDS) fault(frame, at, `the loop goes past ${grouped(MOST_ROUNDS)} rounds`);
    const ending = execute(body, frame);
    if (ending) return ending;
  }
  return undefined;
}

function returned({ value, at }: Of<"return">, frame: Frame): Return {
  const routine = frame.call?.routine;
  if (!value || !routine?.result) return { result: [] };
  const result = fresh(`the result of ${routine.name}`, routine.result);
  store(result, copied(value, frame), at, frame);
  return { result: read(result) };
}

/** The statements that have none inside them, and after which the next one runs. */
function act(
  statement: Exclude<Statement, Of<"if" | "switch" | "for" | "while" | "alias" | "return">>,
  frame: Frame,
): void {
  switch (statement.kind) {
    case "assign": {
      const value = copied(statement.value, frame);
      return store(locate(statement.target, frame), value, statement.at, frame);
    }
    case "clear": {
      const target = locate(statement.target, frame);
      return write(target, leastOf(target.type));
    }
    case "undefine":
      return undefine(locate(statement.target, frame));
    case "call":
      call(statement, frame);
      return;
    case "assert":
      return check(statement, frame);
    case "assume":
      if (!holds(statement.condition, frame)) throw new NotEnabled();
      return;
    case "add":
      return add(statement, frame);
    case "remove":
      return remove(statement, frame);
    case "remove where":
      return forEachSelected(statement, frame, free);
  }
}

function check({ condition, message, at }: Of<"assert">, frame: Frame): void {
  if (condition && holds(condition, frame)) return;
  const what = condition ? "assertion failed" : "error statement reached";
  fault(frame, at, message ? `${what}: ${message}` : what);
}

function add(statement: Of<"add">, frame: Frame): void {
  const value = copied(statement.value, frame);
  const multiset = locateMultiset(statement.multiset, frame);
  const place = placesOf(multiset).find((candidate) => !isTaken(multiset, candidate));
  if (place === undefined) fault(frame, statement.at, `the multiset ${multiset.name()} is full`);
  store(elementAt(multiset, place), value, statement.at, frame);
  write(markAt(multiset, place), [1]);
}

function remove(statement: Of<"remove">, frame: Frame): void {
  const place = boundValue(statement.place, frame);
  const multiset = locateMultiset(statement.multiset, frame);
  if (!isTaken(multiset, place)) {
    const element = `${multiset.name()}[${statement.place.name}]`;
    fault(frame, statement.at, `${element} has been removed already`);
  }
  free(multiset, place);
}

function free(multiset: Location<MultisetType>, place: number): void {
  undefine(markAt(multiset, place));
  undefine(elementAt(multiset, place));
}
