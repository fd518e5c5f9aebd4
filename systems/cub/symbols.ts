/** What a `.cub` file declares: its types, constructors, variables and arrays. */
import { LIMITS } from "../../text/limits.js";
import { enforceAt, Problem, type Problems } from "../../text/problems.js";
import { suggestion } from "../../text/words.js";
import type { Domain, Span } from "../schema/schema.js";
import { constant } from "../schema/terms.js";
import { BOOL, enumType, INT, REAL } from "../types.js";
import type { File, Name, Storage, TypeDeclaration } from "./syntax.js";

export interface CubType {
  readonly name: string;
  readonly domain: Domain;
}

/** A variable, a const or an array. `of` is its place among the schema's arrays. */
export interface Stored {
  readonly of: number;
  readonly declared: Storage;
  readonly type: CubType;
}

const BOOL_TYPE: CubType = { name: "bool", domain: BOOL };
export const INT_TYPE: CubType = { name: "int", domain: INT };
export const REAL_TYPE: CubType = { name: "real", domain: REAL };
/** The number of processes is the first constant. */
export const PROCESSES: Span = sized("proc", 0);
export const PROC_TYPE: CubType = { name: "proc", domain: PROCESSES };

function sized(name: string, size: number): Span {
  return { kind: "span", low: constant(1), high: { kind: "size", constant: size }, name };
}

export class Symbols {
  readonly stored: Map<string, Stored> = new Map();
  readonly constructors: Map<string, { readonly type: CubType; readonly value: number }> = new Map([
    ["False", { type: BOOL_TYPE, value: 0 }],
    ["True", { type: BOOL_TYPE, value: 1 }],
  ]);
  /** The names of the constants: for `proc`, and for each abstract type that is in use. */
  readonly sizes: string[] = [];
  private readonly types: Map<string, CubType> = new Map(
    [BOOL_TYPE, INT_TYPE, REAL_TYPE, PROC_TYPE].map((type) => [type.name, type]),
  );
  private readonly taken: Set<string>;
  private readonly usedTypes: Set<string>;

  constructor(
    { types, storage }: File,
    private readonly problems: Problems,
  ) {
    const names = [...types.flatMap((type) => type.constructors), ...storage.map((s) => s.name)];
    this.taken = new Set(names.map(({ text }) => text));
    this.usedTypes = new Set(storage.map(({ type }) => type.text));
    this.addSize("N");
    for (const type of types) problems.attempt(type.name.at, () => this.declareType(type));
    for (const each of storage) problems.attempt(each.name.at, () => this.declareStorage(each));
  }

  private addSize(wanted: string): number {
    let name = wanted;
    while (this.taken.has(name)) name += "_";
    this.taken.add(name);
    return this.sizes.push(name) - 1;
  }

  private declareType({ name: { text, at }, constructors }: TypeDeclaration): void {
    if (this.types.has(text)) return this.problems.note(at, `there is already a type '${text}'`);
    enforceAt(at, LIMITS.names, constructors.length);

    const needsSize = constructors.length === 0 && this.usedTypes.has(text);
    const domain = needsSize
      ? sized(text, this.addSize(text.toUpperCase()))
      : { ...enumType(constructors.map((name) => name.text)), name: text };
    const type = { name: text, domain };
    this.types.set(text, type);
    constructors.forEach((name, value) => {
      if (this.isNew(name)) this.constructors.set(name.text, { type, value });
    });
  }

  private declareStorage(declared: Storage): void {
    const { name, dimensions } = declared;
    const { text, at } = declared.type;
    enforceAt(name.at, LIMITS.variables, this.stored.size + 1);
    enforceAt(name.at, LIMITS.nesting, dimensions);

    const type = this.types.get(text);
    if (!type) {
      throw new Problem(at, `unknown type '${text}'${suggestion(text, this.types.keys())}`);
    }
    if (this.isNew(name)) this.stored.set(name.text, { of: this.stored.size, declared, type });
  }

  private isNew({ text, at }: Name): boolean {
    const isKnown = this.stored.has(text) || this.constructors.has(text);
    if (isKnown) this.problems.note(at, `'${text}' is declared twice`);
    return !isKnown;
  }
}
