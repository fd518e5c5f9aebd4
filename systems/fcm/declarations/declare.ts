/** Gives every name that a file declares its meaning, and every variable and channel its slots. */
import { lazily } from "../../../text/problems.js";
import type { Constants } from "../constants.js";
import { type Context, contextAt, type Globals } from "../context.js";
import type { Entity, Process } from "../scope.js";
import type {
  ChannelDeclaration,
  Declaration,
  Name,
  ProcessDeclaration,
  TypeDeclaration,
  VarDeclaration,
} from "../syntax.js";
import { readPossiblyEmptyType } from "../terms/types.js";
import { layProcess } from "./processes.js";
import { layChannel, layVariable, type Storage } from "./storage.js";

/**
 * Names come first, so that a declaration may use a later one. Slots are then handed out in the
 * file's order. Gives the processes that could be laid out.
 */
export function declareAll(
  declarations: readonly Declaration[],
  constants: Constants,
  globals: Globals,
  storage: Storage,
): Map<Declaration, Process> {
  const declarer = new Declarer(constants, globals, storage);
  for (const declaration of declarations) declarer.declare(declaration);
  declarer.settle();
  return declarer.processes;
}

class Declarer {
  readonly processes: Map<Declaration, Process> = new Map();
  /** What is left to compute for each name. */
  private readonly pending: { at: number; compute: () => unknown }[] = [];
  private readonly context: Context;

  constructor(
    private readonly constants: Constants,
    private readonly globals: Globals,
    private readonly storage: Storage,
  ) {
    this.context = contextAt(globals, "constant");
  }

  declare(declaration: Declaration): void {
    switch (declaration.kind) {
      case "const": {
        const { name } = declaration;
        const value = this.defer(name, () => this.constants.read(declaration, this.globals));
        return this.bind(name, { kind: "constant", value });
      }
      case "let": {
        const { name, value } = declaration;
        return this.bind(name, { kind: "let", name, term: value, scope: this.globals.scope });
      }
      case "type":
        return this.declareType(declaration);
      case "var":
        return this.declareVariables(declaration);
      case "channel":
        return this.declareChannels(declaration);
      case "process":
      case "monitor":
        return this.declareProcess(declaration);
      case "step":
      case "never":
      case "hint":
      case "initially":
        // No term can name one of these.
        return;
    }
  }

  settle(): void {
    for (const { at, compute } of this.pending) this.globals.problems.attempt(at, compute);
  }

  private declareType({ name, type }: TypeDeclaration): void {
    const { types, problems } = this.globals;
    const meaning = this.defer(name, () => {
      problems.strain.enter(type.at);
      try {
        return readPossiblyEmptyType(type, this.context);
      } finally {
        problems.strain.leave();
      }
    });
    if (types.has(name.text)) problems.note(name.at, `the type '${name.text}' is declared twice`);
    else types.set(name.text, meaning);
  }

  private declareVariables(declaration: VarDeclaration): void {
    for (const place of declaration.places) {
      const layout = this.defer(place.name, () =>
        layVariable(declaration, place, "", this.context, this.storage.variables),
      );
      this.bind(place.name, { kind: "variable", layout });
    }
  }

  private declareChannels(declaration: ChannelDeclaration): void {
    for (const place of declaration.places) {
      const layout = this.defer(place.name, () =>
        layChannel(declaration, place, this.context, this.storage.channels),
      );
      this.bind(place.name, { kind: "channel", layout, unordered: declaration.unordered });
    }
  }

  private declareProcess(declaration: ProcessDeclaration): void {
    const process = this.defer(declaration.name, () => {
      const laid = layProcess(declaration, this.globals, this.storage);
      this.processes.set(declaration, laid);
      return laid;
    });
    this.bind(declaration.name, { kind: "process", process });
  }

  /** Computes a meaning on its first use, or else in `settle`. */
  private defer<T>(name: Name, compute: () => T): () => T {
    const once = lazily(name, compute);
    this.pending.push({ at: name.at, compute: once });
    return once;
  }

  private bind(name: Name, entity: Entity): void {
    this.globals.problems.attempt(name.at, () => this.globals.scope.declare(name, entity));
  }
}
