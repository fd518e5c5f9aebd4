/** Parses a Murphi file: its declarations, routines and rules. It stops at the first error. */
import type { Source } from "../../../text/source.js";
import { suggestion } from "../../../text/words.js";
import {
  parseAliases,
  parseCommands,
  parseDefinitions,
  parseLabelled,
  parseRumurProperty,
  startsRumurProperty,
} from "./parse-commands.js";
import {
  continuesTerm,
  parseBinders,
  parseNumber,
  parsePlaces,
  parseTerm,
  parseType,
  startsTerm,
} from "./parse-terms.js";
import { parseNames } from "./parse-types.js";
import { Tokens } from "./tokens.js";
import type {
  Block,
  Declaration,
  Enclosure,
  File,
  Member,
  Nest,
  RoutineItem,
  RuleItem,
  Term,
} from "./tree.js";

const MEMBERS: readonly string[] = [
  "rule",
  "ruleset",
  "startstate",
  "invariant",
  "alias",
  "choose",
];
const ITEMS: readonly string[] = ["const", "type", "var", "procedure", "function", ...MEMBERS];

const NO_EXTERNS = "functions and procedures that are written in C are not supported";
const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ["externfun", NO_EXTERNS],
  ["externproc", NO_EXTERNS],
  ["pctl", "probabilistic rules and PCTL formulas are not supported"],
]);

export function parseMurphi(source: Source): File {
  const tokens = new Tokens(source);
  if (tokens.has("end")) throw tokens.error("the file is empty; it should have a 'startstate'", 0);

  const items: File["items"][number][] = [];
  for (;;) {
    tokens.skipSemicolons();
    for (const declaration of parseDeclarations(tokens)) items.push(declaration);
    if (tokens.has("end")) {
      return { items, enumValues: tokens.enumValues, hasAssertion: tokens.hasAssertion };
    }

    const isRoutine = tokens.is("procedure") || tokens.is("function");
    const item = isRoutine ? parseRoutine(tokens) : parseMember(tokens);
    if (item) {
      items.push(item);
      continue;
    }
    const unsupported = UNSUPPORTED.get(tokens.word);
    if (unsupported) throw tokens.error(unsupported);
    throw tokens.unexpected(["a declaration", "a rule"], suggestion(tokens.word, ITEMS));
  }
}

function parseDeclarations(tokens: Tokens): Declaration[] {
  const declarations: Declaration[] = [];
  for (let kind = tokens.word; isSection(kind); kind = tokens.word) {
    tokens.skip();
    for (tokens.skipSemicolons(); startsDeclaration(tokens); tokens.skipSemicolons()) {
      if (kind === "const") {
        for (const each of parseDefinitions(tokens)) declarations.push({ kind, ...each });
      } else {
        declarations.push({ kind, names: parseNames(tokens), type: parseType(tokens) });
      }
    }
  }
  return declarations;
}

function isSection(word: string): word is Declaration["kind"] {
  return word === "const" || word === "type" || word === "var";
}

/** A name may also begin a statement, or be a keyword that is misspelt or not reserved. */
function startsDeclaration(tokens: Tokens): boolean {
  if (!tokens.has("name")) return false;
  const next = tokens.peek();
  if (next === ":" || next === ",") return true;
  const { word } = tokens;
  if ([":=", "[", ".", "("].includes(next) || startsRumurProperty(tokens)) return false;
  return !(ITEMS.includes(word) || UNSUPPORTED.has(word) || suggestion(word, [...ITEMS, "begin"]));
}

function parseBlock(tokens: Tokens): Block {
  const declarations = parseDeclarations(tokens);
  tokens.accept("begin");
  return { declarations, body: parseCommands(tokens) };
}

/** As in Rumur, it is the result that makes a function, and not the keyword. */
function parseRoutine(tokens: Tokens): RoutineItem {
  const { word } = tokens;
  tokens.skip();
  const name = tokens.name();
  tokens.routines.add(name.text);

  const parameters: RoutineItem["parameters"][number][] = [];
  tokens.expect("(");
  while (!tokens.accept(")")) {
    if (tokens.is(",")) throw tokens.unexpected(["';'", "')'"]);
    const isVar = tokens.accept("var");
    parameters.push({ isVar, names: parseNames(tokens), type: parseType(tokens) });
    tokens.skipSemicolons();
  }
  const result = tokens.accept(":") ? parseType(tokens) : undefined;
  tokens.skipSemicolons();

  const block = parseBlock(tokens);
  const end = tokens.at;
  if (!tokens.accept("endfunction") && !tokens.accept("endprocedure")) tokens.close(word);
  return { kind: "routine", name, parameters, result, ...block, end };
}

function parseMember(tokens: Tokens): Member | undefined {
  const { word, at } = tokens;
  if (startsRumurProperty(tokens)) {
    const { condition, message } = parseRumurProperty(tokens);
    return { kind: "assume", label: message, condition, at };
  }
  if (!MEMBERS.includes(word) && word !== "assert") return undefined;

  tokens.skip();
  if (word === "rule" || word === "startstate") return parseRule(tokens, word, at);
  if (word !== "invariant" && word !== "assert") return parseNest(tokens, word, at);
  const { condition, message } = parseLabelled(tokens);
  return { kind: "invariant", label: message, condition, at };
}

function parseRule(tokens: Tokens, kind: RuleItem["kind"], at: number): RuleItem {
  const hasPriority = kind === "rule" && tokens.has("number") && !continuesTerm(tokens.peek());
  const priority = hasPriority ? parseNumber(tokens) : 0;
  const label = tokens.string();
  const guard = kind === "rule" ? parseGuard(tokens) : undefined;
  const block = parseBlock(tokens);
  tokens.close(kind);
  return { kind, label, priority, guard, ...block, at };
}

/** Without a guard or a `begin`, what looked like a guard is the start of the first statement. */
function parseGuard(tokens: Tokens): Term | undefined {
  if (!startsTerm(tokens) || startsRumurProperty(tokens)) return undefined;
  const { at } = tokens;
  const term = parseTerm(tokens);
  if (tokens.accept("==>")) return term;

  const endsCall = tokens.is(";") || tokens.word.startsWith("end");
  const isStatement = term.kind === "call" ? endsCall : term.kind === "path" && tokens.is(":=");
  if (!isStatement) throw tokens.unexpected(["'==>'"]);
  tokens.moveTo(at);
  return undefined;
}

function parseNest(tokens: Tokens, construct: string, at: number): Nest {
  const enclosures = parseEnclosures(tokens, construct);
  const members: Member[] = [];
  tokens.enter();
  for (;;) {
    tokens.skipSemicolons();
    const member = parseMember(tokens);
    if (!member) break;
    members.push(member);
  }
  tokens.leave();
  tokens.close(construct, ["rule"]);
  return { kind: "nest", enclosures, members, at };
}

function parseEnclosures(tokens: Tokens, construct: string): Enclosure[] {
  if (construct === "alias") {
    return parseAliases(tokens).map((each) => ({ kind: "alias", ...each }));
  }
  if (construct === "ruleset") {
    const binders = parseBinders(tokens);
    tokens.leave(binders.length);
    return binders.map((binder) => ({ kind: "ruleset", binder }));
  }
  const places = parsePlaces(tokens);
  tokens.expectDo();
  return [{ kind: "choose", ...places }];
}
