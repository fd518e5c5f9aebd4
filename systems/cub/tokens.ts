/**
 * The words and signs of a `.cub` file, one at a time. This and the parser are written by hand,
 * since a generated parser takes several times as long on a large file while its code is cold.
 */
import { diagnosticAt, InputError } from "../../text/diagnostic.js";
import { LIMITS, pastLimit } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
import { keywordAdvice, syntaxDiagnostic } from "../../text/syntax-error.js";
import type { Name } from "./syntax.js";

const KEYWORDS = new Set(
  `type init transition invariant requires array var const unsafe case forall_other exists_other
  forall exists predicate if then else not true false number_procs let in`.split(/\s+/),
);

const SPACE = /\s*/y;
const TOKEN = /[A-Za-z]\w*|\d+(?:\.\d*)?|#\d+|<=>|[<>:]=|=>|<>|&&|\|\||\(\*|[^]/uy;
const COMMENT_EDGE = /\(\*|\*\)/g;

const NOT_ASCII = "; outside comments, this language is ASCII";
const FROM_OTHER_LANGUAGES: ReadonlyMap<string, string> = new Map([
  ["!", "; write 'not' or '<>'"],
  ["&", "; write '&&'"],
  ["/", "; a comment is written (* like this *)"],
]);

/** A keyword is a "sign". "Upper" and "lower" are names, by their first letter. */
export type TokenKind = "upper" | "lower" | "number" | "process" | "sign" | "end";

export class Tokens {
  text: string = "";
  kind: TokenKind = "end";
  at: number = 0;
  private count: number = 0;

  constructor(private readonly source: Source) {
    this.moveTo(0);
  }

  /** Reads the first token at or after the offset. */
  moveTo(offset: number): void {
    const { text } = this.source;
    for (let from = offset; ; from = this.afterComment()) {
      SPACE.lastIndex = from;
      SPACE.test(text);
      this.at = TOKEN.lastIndex = SPACE.lastIndex;
      this.text = TOKEN.test(text) ? text.slice(this.at, TOKEN.lastIndex) : "";
      if (this.text !== "(*") break;
    }
    this.kind = kindOf(this.text);
    if (++this.count > LIMITS.tokens.most) throw this.error(`this is ${pastLimit(LIMITS.tokens)}`);
  }

  take(): Name {
    const { text, at } = this;
    this.moveTo(at + text.length);
    return { text, at };
  }

  is(text: string): boolean {
    return this.text === text;
  }

  has(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.moveTo(this.at + text.length);
    return true;
  }

  /** `others` are the signs that could have stood here too. */
  expect(text: string, others: readonly string[] = []): void {
    if (!this.accept(text)) throw this.unexpected([...others, text].map((sign) => `'${sign}'`));
  }

  name(kind: "upper" | "lower", what: string): Name {
    if (this.kind === kind) return this.take();
    const letter = kind === "upper" ? "a capital" : "a small";
    const isName = this.kind === "upper" || this.kind === "lower";
    const hint = KEYWORDS.has(this.text) ? ", which is a keyword" : undefined;
    throw this.unexpected([what], isName ? `; it must begin with ${letter} letter` : hint);
  }

  /** One or more. */
  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  unexpected(expected: readonly string[], hint?: string): InputError {
    const problem = { offset: this.at, found: this.text, expected };
    const foreign = this.text > "~" ? NOT_ASCII : FROM_OTHER_LANGUAGES.get(this.text);
    const advice = foreign ?? hint ?? keywordAdvice(problem);
    return new InputError([syntaxDiagnostic(this.source, problem, advice)]);
  }

  error(message: string, at: number = this.at): InputError {
    return new InputError([diagnosticAt(this.source, at, message)]);
  }

  private afterComment(): number {
    COMMENT_EDGE.lastIndex = this.at + 2;
    for (let depth = 1; depth > 0;) {
      const edge = COMMENT_EDGE.exec(this.source.text);
      if (!edge) throw this.error("this comment is never closed; comments nest");
      depth += edge[0] === "(*" ? 1 : -1;
    }
    return COMMENT_EDGE.lastIndex;
  }
}

function kindOf(token: string): TokenKind {
  if (token === "") return "end";
  const first = token[0];
  if (first >= "A" && first <= "Z") return "upper";
  if (first >= "a" && first <= "z") return KEYWORDS.has(token) ? "sign" : "lower";
  if (first >= "0" && first <= "9") return "number";
  return first === "#" && token.length > 1 ? "process" : "sign";
}
