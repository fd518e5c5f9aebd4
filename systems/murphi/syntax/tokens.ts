/** The words and signs of a Murphi file, one at a time. */
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { LIMITS, pastLimit, TOO_DEEP } from "../../../text/limits.js";
import type { Source } from "../../../text/source.js";
import { keywordAdvice, syntaxDiagnostic } from "../../../text/syntax-error.js";
import { NO_REALS, rumurOnly } from "../refusals.js";
import type { Name } from "./tree.js";

/** A word that only one dialect reserves, and that makes a likely name, is told by its place. */
const KEYWORDS: ReadonlySet<string> = new Set(
  `alias array assert begin boolean by case clear const do else elsif end endalias endchoose
  endexists endfor endforall endfunction endif endprocedure endrecord endrule endruleset
  endstartstate endswitch endwhile enum error exists false for forall function if invariant ismember
  isundefined multisetadd multisetcount multisetremove multisetremovepred of procedure put record
  return rule ruleset scalarset startstate switch then to true type undefine undefined union var
  while`.split(/\s+/),
);

const SPACE = /\s*/y;
const TOKEN =
  /[A-Za-z_]\w*|0[xX][\da-fA-F]+|\d+(?:\.\d+)?|==>|[<>:!=]=|->|\.\.|&&|\|\||<<|>>|--|\/\*|[^]/uy;
const STRING_EDGE = /\\[^]|["\u201d]/g;

/** Rumur's other spellings. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "==": "=",
    "≔": ":=",
    "≥": ">=",
    "≤": "<=",
    "≠": "!=",
    "→": "->",
    "⇒": "==>",
    "¬": "!",
    "∧": "&&",
    "∨": "||",
    "∀": "forall",
    "∃": "exists",
    "÷": "/",
    "∕": "/",
    "−": "-",
    "×": "*",
  }),
);

const BITWISE: readonly string[] = ["^", "~", "<<", ">>"];
const NOT_ASCII = "; a name has only ASCII letters, digits and underscores";
const COMMENT_ADVICE = "; a comment is written -- like this, or /* like this */";

/** A keyword is a "sign". */
type TokenKind = "name" | "number" | "string" | "sign" | "end";

export class Tokens {
  /** As it is written. */
  text: string = "";
  /** In small letters, and in CMurphi's spelling. */
  word: string = "";
  kind: TokenKind = "end";
  at: number = 0;
  /** The values of the enumerations so far. */
  readonly enumValues: string[] = [];
  /** The names of the procedures and functions so far. */
  readonly routines: Set<string> = new Set();
  hasAssertion: boolean = false;
  private count: number = 0;
  private depth: number = 0;
  /** The first string that runs over several lines, as one does that lacks its closing quote. */
  private longStringAt?: number;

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
      if (this.text !== "--" && this.text !== "/*") break;
    }
    this.classify();
  }

  take(): Name {
    const { text, at } = this;
    this.skip();
    return { text, at };
  }

  skip(): void {
    if (++this.count > LIMITS.tokens.most) throw this.error(`this is ${pastLimit(LIMITS.tokens)}`);
    this.moveTo(this.at + this.text.length);
  }

  /** The word after this one. */
  peek(): string {
    const { at } = this;
    this.moveTo(at + this.text.length);
    const { word } = this;
    this.moveTo(at);
    return word;
  }

  is(word: string): boolean {
    return this.word === word;
  }

  has(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(word: string): boolean {
    if (this.word !== word) return false;
    this.skip();
    return true;
  }

  /** `others` are the signs that could have stood here too. */
  expect(word: string, others: readonly string[] = []): void {
    if (!this.accept(word)) throw this.unexpected([...others, word].map((sign) => `'${sign}'`));
  }

  /** The end of a construct, such as `end` or `endif`. */
  close(construct: string, others: readonly string[] = []): void {
    if (!this.accept("end")) this.expect(`end${construct}`, [...others, "end"]);
  }

  /** CMurphi lets a colon stand for it. */
  expectDo(): void {
    if (!this.accept(":")) this.expect("do");
  }

  /** Whether there was any. */
  skipSemicolons(): boolean {
    const found = this.is(";");
    while (this.is(";")) this.skip();
    return found;
  }

  name(what: string = "a name"): Name {
    if (this.kind === "name") return this.take();
    throw this.unexpected([what], KEYWORDS.has(this.word) ? ", which is a keyword" : undefined);
  }

  /** One or more, with commas between them. Rumur allows another before `closer`. */
  listed<T>(closer: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(",") && !this.is(closer)) items.push(item());
    return items;
  }

  /** The text of a string, if one stands here. */
  string(): string | undefined {
    if (this.kind !== "string") return undefined;
    const quoted = this.take().text.slice(1, -1);
    return quoted.replace(/\\(["\u201d\\])/g, "$1");
  }

  /** Goes a level deeper, until `leave`. */
  enter(): void {
    if (++this.depth > LIMITS.nesting.most) throw this.error(TOO_DEEP);
  }

  leave(levels: number = 1): void {
    this.depth -= levels;
  }

  unexpected(expected: readonly string[], hint?: string): InputError {
    if (BITWISE.includes(this.word)) {
      return this.error(rumurOnly(`the bitwise operator '${this.word}'`));
    }
    if (this.longStringAt !== undefined && this.longStringAt + 1 < this.at) {
      const [{ line }] = this.error("", this.longStringAt).diagnostics;
      hint = `; does the string at line ${line} lack its closing quote?`;
    }
    const found = this.text.split("\n")[0].slice(0, 40);
    const problem = { offset: this.at, found, expected };
    const advice = this.foreignAdvice() ?? hint ?? keywordAdvice(problem);
    return new InputError([syntaxDiagnostic(this.source, problem, advice)]);
  }

  error(message: string, at: number = this.at): InputError {
    return new InputError([diagnosticAt(this.source, at, message)]);
  }

  private foreignAdvice(): string | undefined {
    if (this.is("#") || this.source.text.startsWith("//", this.at)) return COMMENT_ADVICE;
    return this.has("sign") && /^[^\P{L}a-zA-Z]/u.test(this.text) ? NOT_ASCII : undefined;
  }

  private classify(): void {
    const { text } = this;
    const first = text[0];
    this.word = text;
    if (text === "") {
      this.kind = "end";
    } else if ((first >= "a" && first <= "z") || (first >= "A" && first <= "Z") || first === "_") {
      this.word = text.toLowerCase();
      this.kind = KEYWORDS.has(this.word) ? "sign" : "name";
    } else if (first >= "0" && first <= "9") {
      if (text.includes(".")) throw this.error(NO_REALS);
      this.kind = "number";
    } else if (first === '"' || first === "“") {
      this.text = this.source.text.slice(this.at, this.afterString());
      this.kind = "string";
      if (this.text.includes("\n")) this.longStringAt ??= this.at;
    } else {
      this.word = SYNONYMS.get(text) ?? text;
      this.kind = "sign";
    }
  }

  /** A curly quote closes only a string that one opened, or that its line leaves open. */
  private afterString(): number {
    const { text } = this.source;
    let curly: number | undefined;
    STRING_EDGE.lastIndex = this.at + 1;
    for (let edge = STRING_EDGE.exec(text); edge; edge = STRING_EDGE.exec(text)) {
      const after = STRING_EDGE.lastIndex;
      if (curly && text.slice(curly, after).includes("\n")) break;
      if (edge[0] === '"' || (edge[0] === "”" && this.text === "“")) return after;
      if (edge[0] === "”") curly = after;
    }
    if (curly) return curly;
    throw this.error("this string is never closed", this.longStringAt);
  }

  private afterComment(): number {
    const { text } = this.source;
    const closer = this.text === "--" ? "\n" : "*/";
    const end = text.indexOf(closer, this.at + 2);
    if (end >= 0) return end + closer.length;
    if (closer === "\n") return text.length;
    throw this.error("this comment is never closed");
  }
}
