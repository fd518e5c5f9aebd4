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
  private readonly everBound: Set<string> = new Set();
  private readonly fresh: Namer = freshNames();
  private readonly globals: Set<string> = new Set();

  /** The constants that stand for named values. */
  readonly numbers: { readonly name: string; readonly word: string; readonly value: number }[] = [];
  /** Set once some condition has to fault. */
  errorNames?: { readonly error: string; readonly zero: string };

  constructor(
    { constants, arrays, steps }: Schema,
    private readonly hasNumbers: boolean,
  ) {
    this.arrays = arrays.map(({ name }) => this.global(name.join("").replace(/[[\]{}, ]/g, "")));
    const parameters = steps.flatMap((step) => step.parameters.flatMap(({ scalars }) => scalars));
    const indices = arrays.flatMap((array) => array.indices);
    const domains = [...indices, ...parameters.map(({ domain }) => domain)];
    for (const domain of [...domains, ...arrays.map(({ type }) => type)]) this.addType(domain);
    this.constants = constants.map(({ name }) => this.global(name));
  }

  /** Whether a type with named values is written as a range of numbers. */
  isNumbered(domain: Domain): boolean {
    if (!this.hasNumbers || domain.kind === "span") return false;
    return domain.kind === "enum" || (domain.kind === "bool" && domain.low < 0);
  }

  number(word: string, value: number): string {
    const known = this.numbers.find((each) => each.word === word && each.value === value);
    return known?.name ?? this.addNumber(word, value);
  }

  error(): string {
    this.errorNames ??= { error: this.unused("error"), zero: this.unused("zero") };
    return this.errorNames.error;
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
      this.everBound.add(name);
    }
    const printed = print();
    for (const binder of binders) this.binders.delete(binder);
    return printed;
  }

  private addNumber(word: string, value: number): string {
    const name = this.unused(word);
    this.numbers.push({ name, word, value });
    return name;
  }

  /** A name that no binder has had either. */
  private unused(wanted: string): string {
    let name = this.global(wanted);
    while (this.everBound.has(name)) name = this.global(wanted);
    return name;
  }

  private global(wanted: string): string {
    const name = this.fresh(wanted);
    this.globals.add(name);
    return name;
  }

  private addType(domain: Domain): void {
    if (domain.name === undefined || this.types.has(domain)) return;
    this.types.set(domain, this.global(domain.name));
    if (domain.kind === "span" || this.hasNumbers) return;
    for (const name of domain.names ?? []) this.values.set(name, this.global(name));
  }
}
