/** What the parts of a schema are called in `.fcm` text, where some words have a meaning. */
import { type Namer, namer } from "../../fcm/print.js";
import type { Binder, Domain, Schema } from "../schema.js";

const KEYWORDS = `system const type var let initially channel process monitor never hint states
  count empty matches bool nat int real`.split(/\s+/);

export function freshNames(): Namer {
  const fresh = namer();
  for (const keyword of KEYWORDS) fresh(keyword);
  return fresh;
}

export class Names {
  readonly constants: readonly string[];
  readonly arrays: readonly string[];
  /** The types that have a name, in the order of their first use. */
  readonly types: Map<Domain, string> = new Map();
  private readonly values: Map<string, string> = new Map();
  private readonly binders: Map<Binder, string> = new Map();
  private readonly fresh: Namer = freshNames();
  private readonly globals: Set<string> = new Set();

  constructor({ constants, arrays, steps }: Schema) {
    this.arrays = arrays.map(({ name }) => this.global(name[0].replace(/\[$/, "")));
    const parameters = steps.flatMap((step) => step.parameters.flatMap(({ scalars }) => scalars));
    const indices = arrays.flatMap((array) => array.indices);
    const domains = [...indices, ...parameters.map(({ domain }) => domain)];
    for (const domain of [...domains, ...arrays.map(({ type }) => type)]) this.addType(domain);
    this.constants = constants.map(({ name }) => this.global(name));
  }

  value(name: string): string {
    return this.values.get(name) ?? name;
  }

  binder(binder: Binder): string {
    return this.binders.get(binder) ?? binder.name;
  }

  /** Prints the scope of the binders. None hides a name, since a term may mean the outer one. */
  within<T>(binders: readonly Binder[], print: () => T): T {
    for (const binder of binders) {
      const inUse = new Set(this.binders.values());
      let name = freshNames()(binder.name);
      while (inUse.has(name) || this.globals.has(name)) name += "_";
      this.binders.set(binder, name);
    }
    const printed = print();
    for (const binder of binders) this.binders.delete(binder);
    return printed;
  }

  private global(wanted: string): string {
    const name = this.fresh(wanted);
    this.globals.add(name);
    return name;
  }

  private addType(domain: Domain): void {
    if (domain.name === undefined || this.types.has(domain)) return;
    this.types.set(domain, this.global(domain.name));
    if (domain.kind === "span") return;
    for (const name of domain.names ?? []) this.values.set(name, this.global(name));
  }
}
