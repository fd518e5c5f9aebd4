/**
 * One round of a loop over an open range, for any value of its variable. The cells that it writes
 * are either its *own*, which no other round touches, or *carried* from round to round.
 */
import type { Binder, Domain, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import {
  areSame,
  type Content,
  hits,
  isAxis,
  type Leaf,
  termsIn,
  valueAt,
  type Write,
  writesSince,
} from "./contents.js";
import type { Frame } from "./frame.js";
import { between, endsOf, plus, shifted } from "./linear.js";
import type { Read, Stage } from "./path.js";

export interface Carried extends Read {
  /** What the cell holds before the loop. */
  readonly initial: Term;
  /** It stands for what the cell holds when the round begins. */
  readonly before: Binder;
}

export interface Round {
  readonly stages: readonly Stage[];
  /** From the latest. */
  readonly own: ReadonlyMap<Leaf, readonly Write[]>;
  /** With what each holds when the round ends. */
  readonly carried: ReadonlyMap<Carried, Term>;
}

/** Each try may show one more cell to be carried, or to have other values than was thought. */
export function roundOf(frame: Frame, binder: Binder, body: () => void): Round {
  const cells = new Map<Leaf, Carried>();
  const counters = new Set<Leaf>();
  for (;;) {
    const { stages, changes, reads, carried } = attempt(frame, [...cells.values()], body);
    const own = new Map<Leaf, Write[]>();
    let isSettled = true;
    const revise = (cell: Carried): void => {
      cells.set(cell.leaf, cell);
      isSettled = false;
    };

    for (const [leaf, writes] of changes) {
      const cell = cells.get(leaf);
      if (cell && !writes.every(({ indices }) => areSame(indices, cell.indices))) {
        throw meeting(frame, leaf);
      }
      if (cell) continue;
      const varying = [binder, ...[...carried.keys()].map(({ before }) => before)];
      if (isOwn(frame, varying, leaf, writes, reads)) own.set(leaf, writes);
      else revise(carriedCell(frame, varying, leaf, writes));
    }
    for (const [cell, after] of carried) {
      const isCounter = stepOf(frame, cell, after) !== undefined;
      const domain = revisedDomain(frame, binder, cell, after, counters.has(cell.leaf));
      if (counters.has(cell.leaf) && !isCounter) throw meeting(frame, cell.leaf);
      if (isCounter) counters.add(cell.leaf);
      if (domain) revise({ ...cell, before: { ...cell.before, domain } });
    }
    if (isSettled) return { stages, own, carried };
  }
}

export function meeting({ terms }: Frame, { name }: Leaf): Error {
  const cause = `the rounds of this loop depend on each other through '${name.join("")}'`;
  return terms.obstacle(cause);
}

function attempt(
  frame: Frame,
  cells: readonly Carried[],
  body: () => void,
): Omit<Round, "own"> & { changes: Map<Leaf, Write[]>; reads: readonly Read[] } {
  const { terms, facts, path } = frame;
  const { at } = terms;
  path.enter();
  for (const { leaf, indices, before } of cells) {
    path.write(leaf, { when: TRUE, indices, value: terms.bound(before) });
  }
  const firstRead = path.reads.length;
  path.enter();
  body();
  terms.at = at;
  const now = ({ leaf, indices }: Read): Term => valueAt(facts, leaf.axes, leaf.content, indices);
  const carried = new Map(cells.map((cell) => [cell, now(cell)]));
  const outcome = path.leave();

  const newIn = (leaf: Leaf, content: Content): Write[] => {
    const writes = leaf.axes.length > 0 ? writesSince(content, leaf.content) : [content];
    if (!writes) throw meeting(frame, leaf);
    return writes;
  };
  const changes = new Map([...outcome.changes].map(([leaf, own]) => [leaf, newIn(leaf, own)]));
  path.leave();
  return { stages: outcome.stages, changes, reads: path.reads.slice(firstRead), carried };
}

/** The position of the index that is the loop's variable in all the writes, or -1. */
export function ownPosition(binder: Binder, { axes }: Leaf, writes: readonly Write[]): number {
  return axes.findIndex((_, at) => writes.every(({ indices }) => isAxis(indices[at], binder)));
}

/** The write of all rounds at once. */
export function spread(frame: Frame, binder: Binder, leaf: Leaf, at: number, write: Write): Write {
  const { terms, facts } = frame;
  const index = terms.bound(leaf.axes[at]);
  const isRound = facts.simple(between(terms, index, endsOf(terms, binder.domain)));
  const moved = (term: Term): Term => facts.simple(term, new Map([[binder, index]]));
  return facts.assuming(isRound, () => ({
    when: terms.all([isRound, moved(write.when)]),
    indices: write.indices.map(moved),
    value: moved(write.value),
  }));
}

/** A round may also read a cell that no round writes, as in `if j != i then a[j] := a[i]`. */
function isOwn(
  frame: Frame,
  [binder, ...carried]: readonly Binder[],
  leaf: Leaf,
  writes: readonly Write[],
  reads: readonly Read[],
): boolean {
  const at = ownPosition(binder, leaf, writes);
  if (at < 0) return false;
  const isElsewhere = ({ leaf: { serial }, indices }: Read): boolean =>
    serial === leaf.serial && !isAxis(indices[at], binder);
  const others = reads.filter(isElsewhere);
  if (others.length === 0) return true;

  // What a round knows of a carried cell does not hold in another.
  const isCarried = (term: Term): boolean =>
    carried.some((before) => frame.terms.mentions(term, before));
  if (writes.flatMap(termsIn).some(isCarried)) return false;
  const all = writes.map((write) => spread(frame, binder, leaf, at, write));
  return others.every(({ indices }) =>
    all.every((write) => hits(frame.facts, leaf.axes, write, indices) === FALSE),
  );
}

function carriedCell(
  frame: Frame,
  varying: readonly Binder[],
  leaf: Leaf,
  writes: readonly Write[],
): Carried {
  const { terms, facts, path, codings } = frame;
  const [{ indices }] = writes;
  const isFixed = (index: Term, at: number): boolean => {
    const { domain } = leaf.axes[at];
    if (index.kind !== "constant" && index.kind !== "bound") return false;
    if ([...varying, ...leaf.axes].some((binder) => isAxis(index, binder))) return false;
    return facts.simple(between(terms, index, endsOf(terms, domain))) === TRUE;
  };
  if (!indices.every(isFixed)) throw meeting(frame, leaf);

  const initial = path.read(leaf, indices);
  const { domain, withUndefined, undefinedValue } = codings.of(leaf.type);
  const isDefined = facts.equal(initial, undefinedValue) === FALSE;
  const before = { name: leaf.name[0], domain: isDefined ? domain : withUndefined };
  return { leaf, indices, initial, before };
}

/** For a counter that starts at a constant, the condition under which a round adds 1 to it. */
export function stepOf({ terms, facts }: Frame, cell: Carried, after: Term): Term | undefined {
  const before = terms.bound(cell.before);
  const grows = facts.equal(after, shifted(terms, before, 1));
  if (cell.initial.kind !== "constant" || grows === FALSE) return undefined;
  if (terms.mentions(grows, cell.before)) return undefined;
  const stays = facts.assuming(terms.not(grows), () => facts.equal(after, before));
  return stays === TRUE ? grows : undefined;
}

/** A counter has been stepped at most once in each earlier round. */
function revisedDomain(
  frame: Frame,
  binder: Binder,
  cell: Carried,
  after: Term,
  isNarrowed: boolean,
): Domain | undefined {
  const { terms, facts, codings } = frame;
  if (isNarrowed) return undefined;
  if (stepOf(frame, cell, after)) {
    const { low, high } = endsOf(terms, binder.domain);
    const most = plus(terms, cell.initial, plus(terms, high, low, -1));
    return { kind: "span", low: cell.initial, high: most };
  }
  const { withUndefined, undefinedValue } = codings.of(cell.leaf.type);
  if (cell.before.domain === withUndefined) return undefined;
  return facts.equal(after, undefinedValue) === FALSE ? undefined : withUndefined;
}
