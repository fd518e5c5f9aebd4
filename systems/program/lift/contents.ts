/**
 * What the cells of a variable hold, in terms of the state before the step. A variable is taken
 * apart into leaves: `cache[i].state` is one, with a cell for each `i`.
 */
import type { Binder, NamePieces, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import type { SimpleType } from "../program.js";
import type { Facts, Substitution } from "./facts.js";
import { equal, plus } from "./linear.js";
import type { Terms } from "./terms.js";

export interface Leaf {
  /** They count up as leaves are made. That of a global is its number as an array. */
  readonly serial: number;
  readonly name: NamePieces;
  readonly type: SimpleType;
  /** One for each index. In a write, it stands for every value of that index. */
  readonly axes: readonly Binder[];
  readonly at: number;
  content: Content;
}

/** The indices and the value mean something only where the condition holds. */
export interface Write {
  readonly when: Term;
  readonly indices: readonly Term[];
  readonly value: Term;
}

/** The latest write, and the earlier ones. The first of all is to every cell. */
export interface Content extends Write {
  readonly earlier?: Content;
}

export function everywhere(terms: Terms, axes: readonly Binder[], value: Term): Content {
  return { when: TRUE, indices: axes.map((axis) => terms.bound(axis)), value };
}

export function termsIn({ when, indices, value }: Write): Term[] {
  return [when, ...indices, value];
}

export function mapped({ when, indices, value }: Write, change: (term: Term) => Term): Write {
  return { when: change(when), indices: indices.map(change), value: change(value) };
}

export function isAxis(index: Term, axis: Binder): boolean {
  return index.kind === "bound" && index.binder === axis;
}

export function areSame(ours: readonly Term[], theirs: readonly Term[]): boolean {
  return ours.every((index, at) => index === theirs[at]);
}

/** The content after one more write. */
export function written(terms: Terms, { axes, content }: Leaf, write: Write): Content {
  const { when, indices, value } = write;
  if (when === FALSE) return content;
  if (axes.length === 0) {
    return everywhere(terms, axes, terms.conditional(when, value, content.value));
  }
  const isWhole = when === TRUE && indices.every((index, at) => isAxis(index, axes[at]));
  return { when, indices, value, earlier: isWhole ? undefined : content };
}

/** From the latest, and without `until`. Undefined if the content does not rest on that. */
export function writesSince(content: Content, until?: Content): Content[] | undefined {
  const writes: Content[] = [];
  for (let rest: Content | undefined = content; rest !== until; rest = rest.earlier) {
    if (!rest) return undefined;
    writes.push(rest);
  }
  return writes;
}

function placing(axes: readonly Binder[], indices: readonly Term[]): Substitution {
  return new Map(axes.map((axis, at) => [axis, indices[at]]));
}

/** Where the write is to the cell at these indices. */
export function hits(
  facts: Facts,
  axes: readonly Binder[],
  write: Write,
  indices: readonly Term[],
): Term {
  const { terms } = facts;
  terms.spend(1);
  const isOther = (own: Term, at: number): boolean =>
    own.kind === "constant" && indices[at].kind === "constant" && own !== indices[at];
  if (write.indices.some(isOther)) return FALSE;

  const here = placing(axes, indices);
  const when = facts.simple(write.when, here);
  if (when === FALSE) return FALSE;
  const meetings = (): Term[] =>
    write.indices.map((own, at) => equal(terms, facts.simple(own, here), indices[at]));
  return terms.all([when, facts.assuming(when, () => facts.simple(terms.all(meetings())))]);
}

export function valueAt(
  facts: Facts,
  axes: readonly Binder[],
  content: Content,
  indices: readonly Term[],
): Term {
  const { terms, mark } = facts;
  const here = placing(axes, indices);
  const cases: (readonly [condition: Term, value: Term])[] = [];
  for (let write: Content | undefined = content; write; write = write.earlier) {
    const { value } = write;
    const isMeant = write.earlier ? hits(facts, axes, write, indices) : TRUE;
    if (isMeant === FALSE) continue;
    cases.push([isMeant, facts.assuming(isMeant, () => facts.simple(value, here))]);
    if (isMeant === TRUE) break;
    facts.learn(isMeant, false);
  }
  facts.forget(mark);
  return cases.reduceRight((rest, [when, value]) => terms.conditional(when, value, rest), FALSE);
}

/** The one content where the condition holds, and the other elsewhere. */
export function merged(terms: Terms, condition: Term, yes: Content, no: Content): Content {
  const [ours, theirs] = [writesSince(yes) ?? [], writesSince(no) ?? []];
  terms.spend(ours.length + theirs.length);
  const both = (a: Write, b: Write): Write => ({
    when: terms.either(condition, a.when, b.when),
    indices: a.indices,
    value: chosen(terms, condition, a.value, b.value),
  });

  const [ourFirst, theirFirst] = [ours[ours.length - 1], theirs[theirs.length - 1]];
  let base: Content = ourFirst === theirFirst ? ourFirst : both(ourFirst, theirFirst);
  [ours, theirs].forEach((writes) => writes.pop());
  while (ours.length > 0 && ours.at(-1) === theirs.at(-1)) {
    base = ours[ours.length - 1];
    [ours, theirs].forEach((writes) => writes.pop());
  }

  let paired = 0;
  const most = Math.min(ours.length, theirs.length);
  while (paired < most && areSame(ours[paired].indices, theirs[paired].indices)) paired++;
  const onlyIf = (holds: Term, writes: readonly Write[]): Write[] =>
    writes.slice(paired).map((write) => ({ ...write, when: terms.all([holds, write.when]) }));
  const writes = [
    ...ours.slice(0, paired).map((write, at) => both(write, theirs[at])),
    ...onlyIf(condition, ours),
    ...onlyIf(terms.not(condition), theirs),
  ];
  return writes.reduceRight<Content>((earlier, write) => ({ ...write, earlier }), base);
}

/** A counter that is stepped under one condition after another would double in size each time. */
function chosen(terms: Terms, condition: Term, yes: Term, no: Term): Term {
  const parts = no.kind === "sum" ? no.operands : [no];
  const step = yes.kind === "sum" && parts.some(({ kind }) => kind === "if");
  const gap = step ? plus(terms, yes, no, -1) : undefined;
  if (gap?.kind !== "constant") return terms.conditional(condition, yes, no);
  return plus(terms, no, terms.conditional(condition, gap, FALSE));
}

/** The same write, without the cases in which it leaves the cell at `old`. */
export function withoutKeeping(terms: Terms, write: Write, old: Term): Write {
  const strip = (value: Term): Pick<Write, "when" | "value"> => {
    terms.spend(1);
    if (value.kind !== "if") return { when: value === old ? FALSE : TRUE, value };
    const [yes, no] = [strip(value.yes), strip(value.no)];
    const when = terms.either(value.condition, yes.when, no.when);
    if (yes.when === FALSE) return { when, value: no.value };
    if (no.when === FALSE) return { when, value: yes.value };
    return { when, value: terms.conditional(value.condition, yes.value, no.value) };
  };
  const { when, value } = strip(write.value);
  return { when: terms.all([write.when, when]), indices: write.indices, value };
}
