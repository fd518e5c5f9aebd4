/** Makes a list of accesses, and the names of the values on the way. */
import type { Variable } from "../../../../systems/program/program.js";
import type { Access, Accesses, Name, Path, Root, Scope } from "./accesses.js";

export class Recorder {
  readonly accesses: Accesses = {
    list: [],
    loops: [],
    choices: [],
    selections: [],
    placeUses: [],
    values: new Set(),
    skipped: new Set(),
  };
  scopes: readonly Scope[] = [];
  private lastId: number = 0;
  private readonly names: Map<string, Name> = new Map();
  private readonly globals: Map<Variable, Path> = new Map();
  /** These change whenever what a cell holds may have, so that it then gets another name. */
  private readonly versions: Map<Root, number> = new Map();
  private epoch: number = 0;

  /** A value of which nothing is known. */
  freshName(): Name {
    return { id: ++this.lastId, newest: this.lastId };
  }

  freshCells(): Path {
    return { root: { id: ++this.lastId, isGlobal: false }, steps: [] };
  }

  global(variable: Variable): Path {
    const known = this.globals.get(variable);
    const path = known ?? { root: { id: ++this.lastId, isGlobal: true }, steps: [] };
    this.globals.set(variable, path);
    return path;
  }

  constant(value: number): Name {
    return this.named(`#${value}`, 0, value);
  }

  /** The same operation on the same values gives the same. */
  derived(operation: string, operands: readonly Name[]): Name {
    const text = `${operation} ${operands.map(({ id }) => id).join()}`;
    return this.named(text, Math.max(0, ...operands.map(({ newest }) => newest)));
  }

  read(path: Path): Name {
    this.record({ kind: "read", path });
    const { root, steps } = path;
    const version = this.versions.get(root) ?? root.id;
    let text = `${root.id}@${version}@${this.epoch}`;
    // A loop that writes what it reads of a global is ordered anyway. A local may be its scratch.
    let newest = root.isGlobal ? 0 : version;
    for (const step of steps) {
      text += typeof step === "number" ? `.${step}` : `[${step.id}]`;
      if (typeof step !== "number") newest = Math.max(newest, step.newest);
    }
    return this.named(text, newest);
  }

  record(access: Omit<Access, "index" | "scopes">): void {
    const { kind, path, value, type, defines, gathering } = access;
    const { list } = this.accesses;
    const { scopes } = this;
    list.push({ kind, path, value, type, defines, gathering, index: list.length, scopes });
    if (kind !== "read") this.versions.set(path.root, ++this.lastId);
  }

  /** Any cell may have changed. */
  forget(): void {
    this.epoch++;
  }

  within(scope: Scope, visit: () => void): void {
    const outer = this.scopes;
    this.scopes = [...outer, scope];
    visit();
    this.scopes = outer;
  }

  private named(text: string, newest: number, constant?: number): Name {
    const name = this.names.get(text) ?? { id: ++this.lastId, newest, constant };
    this.names.set(text, name);
    return name;
  }
}
