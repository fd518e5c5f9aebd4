/** Parses expressions, by the precedence of their operators. */
import { rumurOnly } from "../refusals.js";
import { parseTypeWith } from "./parse-types.js";
import type { Tokens } from "./tokens.js";
import type {
  Binder,
  CallTerm,
  Chain,
  Path,
  Places,
  SelectionTerm,
  Term,
  TypeTerm,
} from "./tree.js";

/** From the loosest. A `!` binds more loosely than a comparison, so `!a = b` is `a != b`. */
const LEVELS: readonly string[] = ["->", "||", "&&", "|", "&", "< <= = != >= >", "+ -", "* / %"];
const LEVEL_OF: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.split(" ").map((sign) => [sign, level] as const)),
);
const IMPLICATION = 0;
const COMPARISON = 5;

const STARTS_A_TERM: ReadonlySet<string> = new Set(
  "( ! - + ~ true false undefined forall exists isundefined ismember multisetcount".split(" "),
);

export function startsTerm(tokens: Tokens): boolean {
  return tokens.has("name") || tokens.has("number") || STARTS_A_TERM.has(tokens.word);
}

export function continuesTerm(word: string): boolean {
  return LEVEL_OF.has(word) || word === "?";
}

export function parseType(tokens: Tokens): TypeTerm {
  return parseTypeWith(tokens, parseTerm);
}

export function parseTerm(tokens: Tokens): Term {
  const condition = parseFrom(tokens, IMPLICATION);
  if (!tokens.accept("?")) return condition;
  tokens.enter();
  const yes = parseTerm(tokens);
  tokens.expect(":");
  const no = parseTerm(tokens);
  tokens.leave();
  return { kind: "?", condition, yes, no, at: condition.at };
}

/** A term whose operators are all of this level or tighter. */
function parseFrom(tokens: Tokens, loosest: number): Term {
  tokens.enter();
  let term = parseOperand(tokens);
  tokens.leave();
  for (;;) {
    const level = LEVEL_OF.get(tokens.word);
    if (level === undefined || level < loosest) return term;
    term = parseChain(tokens, term, level);
  }
}

function parseChain(tokens: Tokens, first: Term, level: number): Chain {
  const rest: Chain["rest"][number][] = [];
  while (LEVEL_OF.get(tokens.word) === level) {
    if (rest.length > 0 && (level === IMPLICATION || level === COMPARISON)) {
      throw tokens.error(`'${tokens.text}' after '${rest[0].operator.text}' needs parentheses`);
    }
    const operator = { text: tokens.word, at: tokens.at };
    tokens.skip();
    rest.push({ operator, operand: parseFrom(tokens, level + 1) });
  }
  return { kind: "chain", first, rest, at: first.at };
}

function parseOperand(tokens: Tokens): Term {
  if (tokens.has("name")) return parsePathOrCall(tokens);
  const { word, at } = tokens;
  if (tokens.has("number")) return { kind: "number", value: parseNumber(tokens), at };
  if (!STARTS_A_TERM.has(word) || word === "~") throw tokens.unexpected(["an expression"]);

  tokens.skip();
  switch (word) {
    case "true":
    case "false":
      return { kind: "truth", value: word === "true", at };
    case "undefined":
      return { kind: word, at };
    case "!":
      return { kind: word, operand: parseFrom(tokens, COMPARISON), at };
    case "-":
    case "+":
      return { kind: word, operand: parseFrom(tokens, LEVELS.length), at };
    case "forall":
    case "exists":
      return parseQuantified(tokens, word, at);
    case "multisetcount":
      return { kind: word, ...parseSelection(tokens), at };
    case "isundefined":
      tokens.expect("(");
      return { kind: word, operand: closed(tokens, parseTerm(tokens)), at };
    case "ismember": {
      tokens.expect("(");
      const operand = parseTerm(tokens);
      tokens.expect(",");
      return { kind: word, operand, type: closed(tokens, parseType(tokens)), at };
    }
    default:
      return closed(tokens, parseTerm(tokens));
  }
}

export function closed<T>(tokens: Tokens, inside: T): T {
  tokens.expect(")");
  return inside;
}

export function parseNumber(tokens: Tokens): number {
  const value = Number(tokens.text);
  if (!Number.isSafeInteger(value)) throw tokens.error(rumurOnly("a 64-bit number"));
  if (/^0\d/.test(tokens.text) && value > 7) {
    const octal = rumurOnly("an octal number");
    throw tokens.error(`${octal}; for CMurphi's reading, leave out the leading 0`);
  }
  tokens.skip();
  return value;
}

export function parsePathOrCall(tokens: Tokens): Path | CallTerm {
  const path = parsePath(tokens);
  if (path.selectors.length > 0 || !tokens.accept("(")) return path;
  const terms = tokens.is(")") ? [] : tokens.listed(")", () => parseTerm(tokens));
  tokens.expect(")", [","]);
  return { kind: "call", name: path.name, arguments: terms, at: path.at };
}

export function parsePath(tokens: Tokens): Path {
  const name = tokens.name("a variable");
  const selectors: Path["selectors"][number][] = [];
  for (;;) {
    if (tokens.accept(".")) {
      selectors.push({ field: tokens.name("a field") });
    } else if (tokens.accept("[")) {
      selectors.push({ index: parseTerm(tokens) });
      tokens.expect("]");
    } else {
      return { kind: "path", name, selectors, at: name.at };
    }
  }
}

function parseQuantified(tokens: Tokens, kind: "forall" | "exists", at: number): Term {
  const binders = parseBinders(tokens);
  const innermost = parseTerm(tokens);
  tokens.close(kind);
  tokens.leave(binders.length);
  return binders.reduceRight((body, binder): Term => ({ kind, binder, body, at }), innermost);
}

/** Up to and with their `do`. It enters a level for each, which the caller leaves. */
export function parseBinders(tokens: Tokens): Binder[] {
  const binders: Binder[] = [];
  do {
    tokens.enter();
    binders.push(parseBinder(tokens));
  } while (tokens.skipSemicolons() && !tokens.is("do"));
  tokens.expectDo();
  return binders;
}

function parseBinder(tokens: Tokens): Binder {
  const name = tokens.name();
  if (tokens.accept(":")) return { name, type: parseType(tokens) };
  tokens.expect(":=", [":"]);
  const from = parseTerm(tokens);
  tokens.expect("to");
  const to = parseTerm(tokens);
  return { name, from, to, by: tokens.accept("by") ? parseTerm(tokens) : undefined };
}

export function parsePlaces(tokens: Tokens): Places {
  const name = tokens.name();
  tokens.expect(":");
  return { name, multiset: parsePath(tokens) };
}

/** The `(i: net, condition)` of a count or a removal. Older files have a semicolon in it. */
export function parseSelection(tokens: Tokens): SelectionTerm {
  tokens.expect("(");
  const places = parsePlaces(tokens);
  if (!tokens.accept(";")) tokens.expect(",");
  return { ...places, condition: closed(tokens, parseTerm(tokens)) };
}
