/** Parses types. They hold terms, and terms hold them, so the parser of terms is passed in. */
import { NO_REALS, rumurOnly } from "../refusals.js";
import type { Tokens } from "./tokens.js";
import type { Group, Name, Term, TypeTerm } from "./tree.js";

type TermParser = (tokens: Tokens) => Term;

const STARTS_A_BOUND: readonly string[] = ["(", "-", "+", "~", "true", "false"];

export function parseTypeWith(tokens: Tokens, term: TermParser): TypeTerm {
  tokens.enter();
  const type = parseConstructed(tokens, term) ?? parseNameOrRange(tokens, term);
  tokens.leave();
  return type;
}

/** The `a, b:` that opens a declaration. */
export function parseNames(tokens: Tokens): Name[] {
  const names = tokens.listed(":", () => tokens.name());
  tokens.expect(":", [","]);
  return names;
}

function parseConstructed(tokens: Tokens, term: TermParser): TypeTerm | undefined {
  const { at } = tokens;
  const type = (): TypeTerm => parseTypeWith(tokens, term);

  if (tokens.accept("boolean")) return { kind: "boolean", at };
  if (tokens.accept("record")) return { kind: "record", fields: parseFields(tokens, term), at };
  if (tokens.accept("enum")) {
    const names = inBraces(tokens, "enum", () => tokens.name());
    for (const { text } of names) tokens.enumValues.push(text);
    return { kind: "enum", names, at };
  }
  if (tokens.accept("union")) {
    return { kind: "union", members: inBraces(tokens, "union", type), at };
  }
  if (tokens.accept("scalarset")) {
    tokens.expect("(");
    const size = term(tokens);
    tokens.expect(")");
    return { kind: "scalarset", size, at };
  }
  if (tokens.accept("array")) {
    const index = beforeOf(tokens, type);
    return { kind: "array", index, element: type(), at };
  }
  if (tokens.is("multiset") && tokens.peek() === "[") {
    tokens.skip();
    const capacity = beforeOf(tokens, () => term(tokens));
    return { kind: "multiset", capacity, element: type(), at };
  }
  if (tokens.is("real") && tokens.peek() === "(") throw tokens.error(NO_REALS);
  return undefined;
}

function parseNameOrRange(tokens: Tokens, term: TermParser): TypeTerm {
  const { at } = tokens;
  if (!tokens.has("name") && !tokens.has("number") && !STARTS_A_BOUND.includes(tokens.word)) {
    throw tokens.unexpected(["a type"]);
  }
  const low = term(tokens);
  if (low.kind === "path" && low.selectors.length === 0 && !tokens.is("..")) {
    return { kind: "named", name: low.name, at };
  }
  tokens.expect("..");
  return { kind: "range", low, high: term(tokens), at };
}

function parseFields(tokens: Tokens, term: TermParser): Group[] {
  const fields: Group[] = [];
  while (tokens.has("name")) {
    fields.push({ names: parseNames(tokens), type: parseTypeWith(tokens, term) });
    tokens.skipSemicolons();
  }
  tokens.close("record");
  return fields;
}

function inBraces<T>(tokens: Tokens, construct: string, item: () => T): T[] {
  tokens.expect("{");
  if (tokens.is("}")) throw tokens.error(rumurOnly(`an empty ${construct}`));
  const items = tokens.listed("}", item);
  tokens.expect("}", [","]);
  return items;
}

/** The `[...] of` of an array or a multiset. */
function beforeOf<T>(tokens: Tokens, inside: () => T): T {
  tokens.expect("[");
  const found = inside();
  tokens.expect("]");
  tokens.expect("of");
  return found;
}
