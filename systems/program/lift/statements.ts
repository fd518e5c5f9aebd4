/** Runs a program's statements on symbols. */
import type { Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import { type Alias, MOST_ROUNDS, type Statement } from "../program.js";
import {
  boundValue,
  call,
  compared,
  copyFor,
  forEachPlace,
  hasReturned,
  holds,
  locate,
  obtained,
  put,
  stretchesOf,
  used,
} from "./expressions.js";
import type { Frame, Place } from "./frame.js";
import { atMost } from "./linear.js";
import { runForAll } from "./loops.js";
import { areInMultiset, elementOf, fill, isTaken, markAt, placesOf, undefine } from "./places.js";

type Of<Kind> = Statement & { readonly kind: Kind };

/** Of a `while`, those that it may or may not take. */
const MOST_OPEN_ROUNDS = 100;

export function execute(body: readonly Statement[], frame: Frame): void {
  frame.path.inTurns((count) => {
    if (count === body.length) return undefined;
    executeOne(body[count], frame);
    return count + 1 < body.length ? frame.terms.not(hasReturned(frame)) : undefined;
  });
}

export function bind({ variable, value }: Alias, frame: Frame): void {
  if (variable.storage === "value") frame.values.set(variable, used(value, frame));
  else if (value.kind === "designator") frame.places.set(variable, locate(value, frame));
  else frame.places.set(variable, copyFor(variable, value, frame));
}

function executeOne(statement: Statement, frame: Frame): void {
  const { terms, path } = frame;
  terms.at = statement.at;
  switch (statement.kind) {
    case "if":
      return path.branch(
        holds(statement.condition, frame),
        () => execute(statement.yes, frame),
        () => execute(statement.no, frame),
      );
    case "switch":
      return select(statement, compared(statement.subject, frame), 0, frame);
    case "for":
      return loop(statement, frame);
    case "while":
      return repeat(statement, frame);
    case "alias":
      bind(statement, frame);
      return execute(statement.body, frame);
    case "return": {
      const { result, returned } = frame;
      if (statement.value && result) put(result, obtained(statement.value, frame), frame);
      return returned && path.write(returned, { when: TRUE, indices: [], value: TRUE });
    }
    default:
      return act(statement, frame);
  }
}

function select(statement: Of<"switch">, subject: Term, from: number, frame: Frame): void {
  const { terms, facts, path } = frame;
  const own = statement.cases.at(from);
  if (!own) return execute(statement.otherwise, frame);
  const fits = own.labels.map(({ expression }) => facts.equal(subject, used(expression, frame)));
  path.branch(
    terms.any(fits),
    () => execute(own.body, frame),
    () => select(statement, subject, from + 1, frame),
  );
}

function loop({ quantifier, body, at }: Of<"for">, frame: Frame): void {
  const { terms, facts, path } = frame;
  for (const { value, binder, inside } of stretchesOf(quantifier, frame)) {
    const round = (): void => {
      frame.values.set(quantifier.variable, value);
      const happens = terms.all([terms.not(hasReturned(frame)), facts.simple(inside)]);
      path.branch(happens, () => execute(body, frame));
    };
    terms.at = at;
    if (binder) path.branch(terms.not(hasReturned(frame)), () => runForAll(frame, binder, round));
    else round();
  }
}

function repeat({ condition, body, at }: Of<"while">, frame: Frame): void {
  const { terms, path } = frame;
  let openRounds = 0;
  path.inTurns((rounds) => {
    if (rounds > MOST_ROUNDS) return void path.check(FALSE);
    if (rounds > 0) execute(body, frame);
    const tests = [() => terms.not(hasReturned(frame)), () => holds(condition, frame)];
    const goesOn = path.junction("and", tests);
    terms.at = at;
    if (goesOn.kind !== "constant" && ++openRounds > MOST_OPEN_ROUNDS) {
      throw terms.obstacle("this 'while' has no bound that is known");
    }
    return goesOn;
  });
}

/** The statements that have none inside them, and after which the next one runs. */
function act(
  statement: Exclude<Statement, Of<"if" | "switch" | "for" | "while" | "alias" | "return">>,
  frame: Frame,
): void {
  const { path, codings } = frame;
  switch (statement.kind) {
    case "assign": {
      const value = obtained(statement.value, frame);
      return put(locate(statement.target, frame), value, frame);
    }
    case "clear": {
      const target = locate(statement.target, frame);
      const isEmptied = areInMultiset(target.type);
      return fill(frame, target, ({ type }, at) => {
        return codings.of(type)[isEmptied[at] ? "undefinedValue" : "low"];
      });
    }
    case "undefine":
      return undefine(frame, locate(statement.target, frame));
    case "call":
      return void call(statement, frame);
    case "assert":
      return path.check(statement.condition ? holds(statement.condition, frame) : FALSE);
    case "assume":
      return path.add({ kind: "require", holds: holds(statement.condition, frame) });
    case "add":
      return add(statement, frame);
    case "remove": {
      const multiset = locate(statement.multiset, frame);
      const place = boundValue(statement.place, frame);
      path.check(hasPlace(frame, multiset, place));
      return free(frame, multiset, place);
    }
    case "remove where":
      return forEachPlace(statement, frame, (meets, multiset, place) =>
        path.branch(meets, () => free(frame, multiset, place)),
      );
  }
}

/** Whether it is taken. It may be a place of a larger multiset. */
export function hasPlace(frame: Frame, multiset: Place, place: Term): Term {
  const { terms, facts, path } = frame;
  const last = terms.constant(placesOf(frame, multiset).length - 1);
  const isThere = facts.simple(atMost(terms, place, last));
  return path.junction("and", [() => isThere, () => isTaken(frame, multiset, place)]);
}

function add(statement: Of<"add">, frame: Frame): void {
  const { terms, facts, path } = frame;
  const value = obtained(statement.value, frame);
  const multiset = locate(statement.multiset, frame);
  const places = placesOf(frame, multiset);
  const taken = places.map((place) => isTaken(frame, multiset, place));
  path.check(terms.not(terms.all(taken)));
  if (path.isDead) return;

  const first = facts.simple(
    places.reduceRight((later, place, at) => terms.conditional(taken[at], later, place)),
  );
  put(elementOf(multiset, first), value, frame);
  fill(frame, markAt(multiset, first), () => TRUE);
}

function free(frame: Frame, multiset: Place, place: Term): void {
  undefine(frame, markAt(multiset, place));
  undefine(frame, elementOf(multiset, place));
}
