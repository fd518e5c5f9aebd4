/** Reads statements. One that has an error is left out, and the next is still read. */
import { Problem } from "../../text/problems.js";
import type { Alias, DataType, Expression, Statement } from "../program/program.js";
import { isCompound } from "../program/types.js";
import { aliasOf, bindAlias, bindQuantifier, readSelection } from "./binders.js";
import { readCall } from "./calls.js";
import { clearing } from "./clearing.js";
import { fitted, membersOf } from "./compatibility.js";
import { boundOf, isConstant } from "./constants.js";
import { type Passage, read, readCondition, readCopied, readSimple } from "./operands.js";
import { binary, joined, truth } from "./operators.js";
import { meaningIn, readChangedMultiset, readPlace, readTarget } from "./paths.js";
import { expressionOf, type Scope } from "./scope.js";
import type { Command, Term } from "./syntax/tree.js";
import { asAssigned, asElement, asNamed } from "./undefined.js";

type CommandOf<Kind extends Command["kind"]> = Command & { kind: Kind };

export function readStatements(commands: readonly Command[], scope: Scope): Statement[] {
  const { problems } = scope.context;
  return commands.flatMap((each) => problems.attempt(each.at, () => readOne(each, scope)) ?? []);
}

/** False in place of one that has an error, so that what it guards is still read. */
export function attemptCondition(term: Term, scope: Scope): Expression {
  const { problems } = scope.context;
  return problems.attempt(term.at, () => readCondition(term, scope)) ?? truth(false, term.at);
}

function readOne(command: Command, scope: Scope): Statement | Statement[] {
  const { at } = command;
  switch (command.kind) {
    case "assign": {
      const target = readTarget(command.target, scope);
      if (command.value.kind === "undefined") return { kind: "undefine", target, at };
      const assign = (value: Expression): Statement => ({ kind: "assign", value, target, at });
      return readCopy(command.value, target.type, scope, asAssigned, assign);
    }
    case "clear":
      return clearing(readTarget(command.target, scope), scope.context, at);
    case "undefine":
      return { kind: command.kind, target: readTarget(command.target, scope), at };
    case "if":
      return readIf(command, scope);
    case "switch":
      return readSwitch(command, scope);
    case "for": {
      const inner = scope.inner();
      const quantifier = bindQuantifier(command.binder, inner);
      return { kind: "for", quantifier, body: readStatements(command.body, inner), at };
    }
    case "while": {
      const condition = attemptCondition(command.condition, scope);
      return { kind: "while", condition, body: readStatements(command.body, scope), at };
    }
    case "alias":
      return readAliases(command, scope);
    case "call":
      return { kind: "call", ...readCall(command, scope), at };
    case "return":
      return readReturn(command.value, scope, at);
    case "put":
      return command.value ? readPut(command.value, scope, at) : [];
    case "assert": {
      const condition = command.condition && readCondition(command.condition, scope);
      return { kind: "assert", condition, message: command.message, at };
    }
    case "assume":
      scope.frame.effects.changed.add("assume");
      return { kind: "assume", condition: readCondition(command.condition, scope), at };
    default:
      return readOnMultiset(command, scope);
  }
}

function readOnMultiset(command: Extract<Command, { multiset: unknown }>, scope: Scope): Statement {
  const { at } = command;
  const multiset = readChangedMultiset(command.multiset, scope);
  switch (command.kind) {
    case "multisetadd": {
      const value = readCopied(command.value, multiset.type.element, scope, asElement);
      return { kind: "add", value, multiset, at };
    }
    case "multisetremove":
      return {
        kind: "remove",
        place: readPlace(command.place, multiset.type, scope),
        multiset,
        at,
      };
    case "multisetremovepred":
      return { kind: "remove where", ...readSelection(command, multiset, scope), at };
  }
}

/**
 * A choice between records or arrays becomes a choice between two copies. So does one between two
 * variables of an enum, a scalarset or a union, since CMurphi copies an undefined value there.
 */
function readCopy(
  term: Term,
  type: DataType,
  scope: Scope,
  pass: Passage,
  copy: (value: Expression) => Statement,
): Statement {
  if (term.kind !== "?") return copy(readCopied(term, type, scope, pass));
  if (!isCompound(type)) {
    const value = read(term, scope);
    const isCopied = membersOf(type).length > 0 && choosesCells(value);
    if (!isCopied) return copy(fitted(value, type, scope.context));
  }
  const condition = readCondition(term.condition, scope);
  const [yes, no] = [term.yes, term.no].map((side) => [readCopy(side, type, scope, pass, copy)]);
  return { kind: "if", condition, yes, no, at: term.at };
}

function choosesCells(value: Expression): boolean {
  if (value.kind === "conditional") return choosesCells(value.yes) && choosesCells(value.no);
  return value.kind === "designator";
}

function readIf({ branches, otherwise }: CommandOf<"if">, scope: Scope): Statement[] {
  scope.context.problems.strain.list(branches);
  const arms = branches.map(({ condition, body, at }) => ({
    condition: attemptCondition(condition, scope),
    yes: readStatements(body, scope),
    at,
  }));
  return arms.reduceRight(
    (no, arm): Statement[] => [{ kind: "if", ...arm, no }],
    readStatements(otherwise, scope),
  );
}

/** Rumur lets a label be computed. The cases are then tried in turn, on an alias of the subject. */
function readSwitch(command: CommandOf<"switch">, scope: Scope): Statement {
  const { at } = command;
  const subject = readSimple(command.subject, scope);
  const arms = command.cases.map(({ labels, body }) => ({
    labels: labels.map((label) => fitted(read(label, scope), subject.type, scope.context)),
    body: readStatements(body, scope),
  }));
  const otherwise = readStatements(command.otherwise, scope);
  if (arms.every(({ labels }) => labels.every(isConstant))) {
    const cases = arms.map(({ labels, body }) => ({
      labels: labels.map((label) => boundOf(label, "a label")),
      body,
    }));
    return { kind: "switch", subject, cases, otherwise, at };
  }

  const alias = aliasOf({ text: "the subject", at }, subject);
  const value = { ...expressionOf(alias.variable), at: subject.at };
  const tests = arms.reduceRight((no, { labels, body }): Statement[] => {
    const matches = labels.map((label) => binary("=", value, label));
    return [{ kind: "if", condition: joined("|", matches), yes: body, no, at }];
  }, otherwise);
  return { ...alias, body: tests, at };
}

function readAliases({ aliases, body, at }: CommandOf<"alias">, scope: Scope): Statement[] {
  scope.context.problems.strain.repetition(at, aliases.length);
  const inner = scope.inner();
  const bound = aliases.flatMap(
    (each): Alias | [] => inner.declaring([each.name], () => bindAlias(each, inner)) ?? [],
  );
  return bound.reduceRight(
    (inside, alias): Statement[] => [{ ...alias, body: inside, at }],
    readStatements(body, inner),
  );
}

function readReturn(term: Term | undefined, scope: Scope, at: number): Statement {
  const { result } = scope.frame;
  if (term && result) {
    const returning = (value: Expression): Statement => ({ kind: "return", value, at });
    return readCopy(term, result, scope, (value) => value, returning);
  }
  if (result) throw new Problem(at, "a function must return a value");
  if (term) throw new Problem(term.at, "only a function returns a value");
  return { kind: "return", at };
}

/** Nothing is printed, but the value is still evaluated: that may fault or call a function. */
function readPut(term: Term, scope: Scope, at: number): Statement | [] {
  if (meaningIn(term, scope)?.kind === "place") return [];
  const value = asNamed(read(term, scope));
  return isInert(value) ? [] : { ...aliasOf({ text: "put", at }, value), body: [], at };
}

function isInert(value: Expression): boolean {
  const { kind } = value;
  if (kind !== "designator") return kind === "literal" || kind === "constant" || kind === "value";
  let { type } = value.variable;
  return value.selectors.every((selector) => {
    const whole = type;
    if (whole.kind === "record" && selector.kind === "field") {
      type = whole.fields[selector.field].type;
    } else if (whole.kind === "array" || whole.kind === "multiset") type = whole.element;
    if (selector.kind !== "index" || whole.kind !== "array") return true;
    return selector.index.kind === "value" && selector.index.type === whole.index;
  });
}
