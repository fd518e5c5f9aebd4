/** Parses statements. */
import { suggestion } from "../../../text/words.js";
import { rumurOnly } from "../refusals.js";
import {
  closed,
  parseBinders,
  parsePath,
  parsePathOrCall,
  parseSelection,
  parseTerm,
  startsTerm,
} from "./parse-terms.js";
import { parseNames } from "./parse-types.js";
import type { Tokens } from "./tokens.js";
import type { Branch, Command, Definition, Term } from "./tree.js";

/** Each is called after its keyword, which stood at `at`. */
const BY_KEYWORD: ReadonlyMap<string, (tokens: Tokens, at: number) => Command> = new Map(
  Object.entries({
    if: parseIf,
    switch: parseSwitch,
    for: parseFor,
    while: parseWhile,
    alias: parseAlias,
    assert: parseAssert,
    invariant: parseAssert,
    error: parseError,
    put: (tokens, at) => ({
      kind: "put",
      value: tokens.string() === undefined ? parseTerm(tokens) : undefined,
      at,
    }),
    return: (tokens, at) => ({
      kind: "return",
      value: startsTerm(tokens) ? parseTerm(tokens) : undefined,
      at,
    }),
    clear: (tokens, at) => ({ kind: "clear", target: parsePath(tokens), at }),
    undefine: (tokens, at) => ({ kind: "undefine", target: parsePath(tokens), at }),
    multisetadd: (tokens, at) => {
      const value = parseFirstArgument(tokens);
      return { kind: "multisetadd", value, multiset: closed(tokens, parsePath(tokens)), at };
    },
    multisetremove: (tokens, at) => {
      const place = parseFirstArgument(tokens);
      return { kind: "multisetremove", place, multiset: closed(tokens, parsePath(tokens)), at };
    },
    multisetremovepred: (tokens, at) => ({
      kind: "multisetremovepred",
      ...parseSelection(tokens),
      at,
    }),
  } satisfies Record<string, (tokens: Tokens, at: number) => Command>),
);

const RUMUR_PROPERTIES: readonly string[] = ["assume", "cover", "liveness"];

/** Stops at the first word that begins no statement. */
export function parseCommands(tokens: Tokens): Command[] {
  const commands: Command[] = [];
  tokens.enter();
  tokens.skipSemicolons();
  while (startsCommand(tokens)) {
    commands.push(parseCommand(tokens));
    if (!tokens.skipSemicolons() && startsCommand(tokens)) throw tokens.unexpected(["';'"]);
  }
  tokens.leave();
  return commands;
}

function startsCommand(tokens: Tokens): boolean {
  return tokens.has("name") || BY_KEYWORD.has(tokens.word);
}

/** Whether one of Rumur's words stands here, and is not used as a name. */
export function startsRumurProperty(tokens: Tokens): boolean {
  if (!RUMUR_PROPERTIES.includes(tokens.word)) return false;
  const next = tokens.peek();
  if (next === "(") return !tokens.routines.has(tokens.text);
  return next === '"' || next === "“" || next === "!" || next === "-" || /^\w/.test(next);
}

/** An `assume`. Rumur's other properties are refused. */
export function parseRumurProperty(tokens: Tokens): { condition: Term; message?: string } {
  if (!tokens.accept("assume")) throw tokens.error(rumurOnly(`a '${tokens.word}' property`));
  return parseLabelled(tokens);
}

/** A condition, with a string on either side of it or on none. */
export function parseLabelled(tokens: Tokens): { condition: Term; message?: string } {
  const before = tokens.string();
  const condition = parseTerm(tokens);
  return { condition, message: before ?? tokens.string() };
}

function parseCommand(tokens: Tokens): Command {
  const { at, text } = tokens;
  const parse = BY_KEYWORD.get(tokens.word);
  if (parse) {
    tokens.skip();
    const command = parse(tokens, at);
    tokens.hasAssertion ||= command.kind === "assert";
    return command;
  }
  if (startsRumurProperty(tokens)) {
    return { kind: "assume", condition: parseRumurProperty(tokens).condition, at };
  }

  const target = parsePathOrCall(tokens);
  if (target.kind === "call") return target;
  if (tokens.accept(":=")) return { kind: "assign", target, value: parseTerm(tokens), at };

  const keywords = [...BY_KEYWORD.keys(), "begin", "else", "elsif", "case", "end", "endif"];
  const advice = target.selectors.length === 0 && !tokens.is("=") && suggestion(text, keywords);
  throw advice
    ? tokens.error(`'${text}' begins no statement${advice}`, at)
    : tokens.unexpected(["':='"]);
}

function parseIf(tokens: Tokens, at: number): Command {
  const branches: Branch[] = [];
  let branchAt = at;
  do {
    const condition = parseTerm(tokens);
    tokens.expect("then");
    branches.push({ condition, body: parseCommands(tokens), at: branchAt });
    branchAt = tokens.at;
  } while (tokens.accept("elsif"));
  const otherwise = tokens.accept("else") ? parseCommands(tokens) : [];
  tokens.close("if");
  return { kind: "if", branches, otherwise, at };
}

function parseSwitch(tokens: Tokens, at: number): Command {
  const subject = parseTerm(tokens);
  const cases: { labels: Term[]; body: Command[] }[] = [];
  while (tokens.accept("case")) {
    const labels = tokens.listed(":", () => parseTerm(tokens));
    tokens.expect(":", [","]);
    cases.push({ labels, body: parseCommands(tokens) });
  }
  const hasElse = tokens.accept("else");
  const otherwise = hasElse ? parseCommands(tokens) : [];
  tokens.close("switch", hasElse ? [] : ["case"]);
  return { kind: "switch", subject, cases, otherwise, at };
}

function parseFor(tokens: Tokens, at: number): Command {
  const binders = parseBinders(tokens);
  let body = parseCommands(tokens);
  tokens.close("for");
  tokens.leave(binders.length);
  for (const binder of binders.toReversed()) body = [{ kind: "for", binder, body, at }];
  return body[0];
}

function parseWhile(tokens: Tokens, at: number): Command {
  const condition = parseTerm(tokens);
  tokens.expectDo();
  const body = parseCommands(tokens);
  tokens.close("while");
  return { kind: "while", condition, body, at };
}

function parseAlias(tokens: Tokens, at: number): Command {
  const aliases = parseAliases(tokens);
  const body = parseCommands(tokens);
  tokens.close("alias");
  return { kind: "alias", aliases, body, at };
}

/** Up to and with their `do`. */
export function parseAliases(tokens: Tokens): Definition[] {
  const aliases: Definition[] = [];
  while (tokens.has("name")) {
    for (const alias of parseDefinitions(tokens)) aliases.push(alias);
    tokens.skipSemicolons();
  }
  tokens.expectDo();
  return aliases;
}

export function parseDefinitions(tokens: Tokens): Definition[] {
  const names = parseNames(tokens);
  const value = parseTerm(tokens);
  return names.map((name) => ({ name, value }));
}

function parseAssert(tokens: Tokens, at: number): Command {
  return { kind: "assert", ...parseLabelled(tokens), at };
}

function parseError(tokens: Tokens, at: number): Command {
  const message = tokens.string();
  if (message === undefined) throw tokens.unexpected(["a message in quotes"]);
  return { kind: "assert", message, at };
}

function parseFirstArgument(tokens: Tokens): Term {
  tokens.expect("(");
  const term = parseTerm(tokens);
  tokens.expect(",");
  return term;
}
