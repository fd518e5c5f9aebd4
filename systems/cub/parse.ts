/** Parses the declarations of a `.cub` file. It stops at the first error. */
import { LIMITS, pastLimit } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
import { FormulaParser } from "./parse-formulas.js";
import type {
  Case,
  File,
  Name,
  Statement,
  Storage,
  Transition,
  TypeDeclaration,
  Update,
} from "./syntax.js";
import { Tokens } from "./tokens.js";

const DECLARATIONS = "type var const array init unsafe invariant predicate transition".split(" ");

export function parseCub(source: Source): File {
  return new Parser(new Tokens(source)).file();
}

class Parser {
  private readonly formulas: FormulaParser;

  constructor(private readonly tokens: Tokens) {
    this.formulas = new FormulaParser(tokens);
  }

  file(): File {
    const { tokens } = this;
    if (tokens.has("end")) throw tokens.error("the file is empty; it should have an 'init'", 0);
    const file: File = {
      processes: tokens.accept("number_procs") ? this.processCount() : 0,
      types: [],
      storage: [],
      init: [],
      unsafe: [],
      invariant: [],
      transitions: [],
    };
    while (!tokens.has("end")) this.declaration(file);
    return file;
  }

  private processCount(): number {
    const { tokens } = this;
    if (!/^\d+$/.test(tokens.text)) throw tokens.unexpected(["the number of processes"]);
    const count = Number(tokens.text);
    if (count > LIMITS.variables.most) throw tokens.error(`this is ${pastLimit(LIMITS.variables)}`);
    tokens.take();
    return count;
  }

  private declaration(file: File): void {
    const { tokens } = this;
    if (!DECLARATIONS.includes(tokens.text)) {
      const hint = tokens.is("number_procs") ? ", which must come first in the file" : undefined;
      const expected = DECLARATIONS.map((keyword) => `'${keyword}'`);
      throw tokens.unexpected(expected, hint);
    }
    const { text, at } = tokens.take();
    if (text === "type") file.types.push(this.type());
    else if (text === "predicate") this.predicate();
    else if (text === "transition") file.transitions.push(this.transition());
    else if (text === "init" || text === "unsafe" || text === "invariant") {
      file[text].push(this.statement(at));
    } else file.storage.push(this.storage(text));
  }

  private type(): TypeDeclaration {
    const { tokens } = this;
    const name = tokens.name("lower", "the name of a type");
    if (!tokens.accept("=")) return { name, constructors: [] };
    tokens.accept("|");
    return {
      name,
      constructors: tokens.separated("|", () => tokens.name("upper", "a constructor")),
    };
  }

  private storage(keyword: string): Storage {
    const { tokens } = this;
    const name = tokens.name("upper", `the name of the ${keyword}`);
    let dimensions = 0;
    if (keyword === "array") {
      tokens.expect("[");
      dimensions = tokens.separated(",", () => tokens.expect("proc")).length;
      tokens.expect("]", [","]);
    }
    tokens.expect(":");
    return { name, isConst: keyword === "const", dimensions, type: tokens.name("lower", "a type") };
  }

  private predicate(): void {
    const { tokens, formulas } = this;
    const name = tokens.name("lower", "the name of a predicate");
    tokens.expect("(");
    const parameter = (): Name => tokens.name("lower", "a parameter");
    const parameters = tokens.is(")") ? [] : tokens.separated(",", parameter);
    tokens.expect(")", [","]);
    tokens.expect("{");
    formulas.predicates.set(name.text, { parameters, body: formulas.closedBy("}") });
  }

  private statement(at: number): Statement {
    const { tokens } = this;
    const hasParameters = tokens.is("(");
    const parameters = hasParameters ? this.parameters() : [];
    tokens.expect("{", hasParameters ? [] : ["("]);
    return { at, parameters, body: this.formulas.closedBy("}") };
  }

  private parameters(): Name[] {
    const { tokens } = this;
    const names: Name[] = [];
    tokens.expect("(");
    while (tokens.has("lower") || tokens.has("upper")) names.push(this.formulas.variable());
    if (tokens.accept(")")) return names;
    const hint = tokens.is(",") ? "; only spaces separate parameters" : undefined;
    throw tokens.unexpected(["a process variable", "')'"], hint);
  }

  private transition(): Transition {
    const { tokens, formulas } = this;
    const name = tokens.has("upper") ? tokens.take() : tokens.name("lower", "a transition's name");
    const parameters = this.parameters();
    const isGuarded = tokens.accept("requires");
    if (isGuarded) tokens.expect("{");
    const guard = isGuarded ? formulas.closedBy("}") : undefined;
    tokens.expect("{", isGuarded ? [] : ["requires"]);

    const lets: Transition["lets"][number][] = [];
    while (tokens.accept("let")) {
      const named = tokens.name("lower", "a name");
      tokens.expect("=");
      lets.push({ name: named, value: formulas.value() });
      tokens.expect("in");
    }

    const updates: Update[] = [];
    while (!tokens.is("}")) {
      updates.push(this.update());
      if (!tokens.accept(";")) break;
    }
    tokens.expect("}", [";"]);
    return { name, parameters, guard, lets, updates };
  }

  private update(): Update {
    const { tokens, formulas } = this;
    const target = tokens.name("upper", "a variable to assign");
    const indices = formulas.indices();
    tokens.expect(":=");
    if (tokens.accept(".") || tokens.accept("?")) {
      return { target, indices, value: { kind: "any" } };
    }
    if (!tokens.accept("case")) return { target, indices, value: formulas.value() };
    return { target, indices, value: { kind: "case", cases: this.cases() } };
  }

  private cases(): Case[] {
    const { tokens, formulas } = this;
    const cases: Case[] = [];
    tokens.expect("|");
    do {
      const { at } = tokens;
      if (tokens.accept("_")) {
        tokens.expect(":");
        return [...cases, { at, value: formulas.value() }];
      }
      cases.push({ at, condition: formulas.closedBy(":"), value: formulas.value() });
    } while (tokens.accept("|"));
    return cases;
  }
}
