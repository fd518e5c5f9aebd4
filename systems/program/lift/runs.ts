/** Runs each start, rule and invariant of a program once, on symbols. */
import type { Binder, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import { dataType } from "../interpreter/typing.js";
import type { Claim, Constant, Program, Rule, Setting, Variable } from "../program.js";
import { Codings } from "./codings.js";
import {
  type Content,
  everywhere,
  hits,
  isAxis,
  type Leaf,
  withoutKeeping,
  type Write,
  writesSince,
} from "./contents.js";
import { boundValue, holds, locate, operandsOf, used, withLocals } from "./expressions.js";
import type { Frame, Place } from "./frame.js";
import { Path, type Stage } from "./path.js";
import { allocate } from "./places.js";
import { bind, execute, hasPlace } from "./statements.js";
import { quantify, stretchesOfType } from "./stretches.js";
import type { Terms } from "./terms.js";

export interface StepRun {
  readonly rule: Rule;
  readonly isStart: boolean;
  readonly parameters: readonly Binder[];
  readonly stages: readonly Stage[];
  /** Of the globals, at its end. */
  readonly contents: ReadonlyMap<Leaf, Content>;
  /** The same as writes that never meet, with a leaf's axes for "every index". */
  readonly writes: ReadonlyMap<Leaf, readonly Write[]>;
  /** The leaves in which it may leave a cell undefined. */
  readonly undefines: readonly Leaf[];
}

export interface ClaimRun {
  readonly claim: Claim;
  readonly stages: readonly Stage[];
  readonly holds: Term;
}

/** For telling that a start has given each element of an array a value. */
const MOST_CELLS_TRIED = 4096;

export class Runner {
  readonly frame: Frame;
  /** Of the globals. Each is an array of the state, under its serial. */
  readonly leaves: readonly Leaf[];

  /** The constants in `kept` stay names. Only the `partial` leaves are undefined in any state. */
  constructor(
    private readonly program: Program,
    terms: Terms,
    kept: ReadonlyMap<Constant, number>,
    partial: ReadonlySet<number>,
  ) {
    const globals = new Map<Variable, Place>();
    const sizes = new Map([...kept].map(([constant, at]) => [constant, terms.size(at)]));
    const onNewPath = (): Frame => {
      const path = new Path(terms);
      const names = { sizes, globals, places: new Map(), values: new Map() };
      return { terms, path, facts: path.facts, codings, ...names, depth: 0, execute };
    };
    // A type is the same wherever it is met, so nothing that a path knows may shape it.
    const codings: Codings = new Codings(terms, ({ value, expression }) => {
      const { at } = terms;
      const bound = kept.size > 0 ? used(expression, onNewPath()) : terms.constant(value);
      terms.at = at;
      return bound;
    });
    this.frame = onNewPath();

    for (const global of program.globals) {
      terms.at = global.at;
      globals.set(global, allocate(this.frame, global.name, dataType(global.type)));
    }
    this.leaves = [...globals.values()].flatMap(({ leaves }) => leaves);
    for (const leaf of this.leaves) {
      const { domain, withUndefined } = codings.of(leaf.type);
      terms.contents[leaf.serial] = partial.has(leaf.serial) ? withUndefined : domain;
      const own = terms.element(leaf.serial, leaf.content.indices);
      leaf.content = everywhere(terms, leaf.axes, own);
    }
  }

  step(rule: Rule, isStart: boolean): StepRun {
    const { terms, path, codings } = this.frame;
    const frame = this.begin(rule);
    const parameters = rule.parameters.map(({ variable, over }) => {
      const binder = { name: variable.name, domain: codings.of(over).domain };
      frame.values.set(variable, terms.bound(binder));
      return binder;
    });
    for (const leaf of isStart ? this.leaves : []) {
      path.replace(leaf, everywhere(terms, leaf.axes, codings.of(leaf.type).undefinedValue));
    }

    const require = (condition: Term): void => path.add({ kind: "require", holds: condition });
    for (const test of testsOf(rule, frame)) require(test());
    for (const part of rule.guard ? operandsOf(rule.guard, "&") : []) require(holds(part, frame));
    execute(rule.body, withLocals(rule.locals, frame));
    for (const assumption of this.program.assumptions) require(isMet(assumption, this.frame));

    terms.at = rule.at;
    const writes = new Map<Leaf, Write[]>();
    for (const leaf of path.isDead ? [] : this.leaves) {
      writes.set(leaf, this.writesTo(leaf, isStart));
    }
    const undefines = [...writes.keys()].filter((leaf) =>
      writes.get(leaf)?.some((write) => this.mayUndefine(leaf, write)),
    );
    const { stages, changes: contents } = path.leave();
    return { rule, isStart, parameters, stages, contents, writes, undefines };
  }

  claim(claim: Claim): ClaimRun {
    const holds = isMet(claim, this.begin(claim));
    return { claim, holds, stages: this.frame.path.leave().stages };
  }

  private begin({ at }: Setting): Frame {
    const { terms, path } = this.frame;
    terms.at = at;
    path.reads.length = 0;
    path.enter();
    return { ...this.frame, places: new Map(), values: new Map() };
  }

  private writesTo({ serial, axes, content }: Leaf, isStart: boolean): Write[] {
    const { terms, facts } = this.frame;
    const all = writesSince(content) ?? [];
    return all.flatMap((write, position) => {
      const { mark } = facts;
      const conditions: Term[] = [];
      const narrow = (condition: Term): void => {
        conditions.push(condition);
        facts.learn(condition);
      };
      const changing = withoutKeeping(terms, write, terms.element(serial, write.indices));
      if (changing.when === FALSE) return [];

      narrow(facts.simple(changing.when));
      const indices = write.indices.map((index) => facts.simple(index));
      for (const later of all.slice(0, position)) {
        narrow(terms.not(hits(facts, axes, later, indices)));
      }
      const value = facts.simple(changing.value);
      const isIdle = !isStart && facts.equal(value, terms.element(serial, indices)) === TRUE;
      facts.forget(mark);
      const when = terms.all(conditions);
      return when === FALSE || isIdle ? [] : { when, indices, value };
    });
  }

  private mayUndefine(leaf: Leaf, { when, indices, value }: Write): boolean {
    const { terms, facts, codings } = this.frame;
    const { undefinedValue } = codings.of(leaf.type);
    const happens = facts.assuming(when, () => facts.equal(value, undefinedValue));
    if (happens === FALSE) return false;

    let cases = [terms.all([when, happens])];
    for (const [at, axis] of leaf.axes.entries()) {
      const { domain } = axis;
      if (domain.kind === "span" || !isAxis(indices[at], axis)) continue;
      const length = domain.high - domain.low + 1;
      if (cases.length * length > MOST_CELLS_TRIED) return true;
      const each = Array.from({ length }, (_, rank) => terms.constant(domain.low + rank));
      cases = cases.flatMap((term) =>
        each.map((own) => facts.simple(term, new Map([[axis, own]]))),
      );
    }
    return cases.some((term) => term !== FALSE);
  }
}

/** The aliases, choices and filters around a rule or a claim. */
function testsOf({ prelude }: Setting, frame: Frame): (() => Term)[] {
  return prelude.map((item) => () => {
    if (item.kind === "filter") return holds(item.condition, frame);
    if (item.kind === "choose") {
      return hasPlace(frame, locate(item.multiset, frame), boundValue(item.variable, frame));
    }
    bind(item, frame);
    return TRUE;
  });
}

function isMet(claim: Claim, outer: Frame): Term {
  const frame: Frame = { ...outer, places: new Map(), values: new Map() };
  const { terms, path } = frame;
  const from = (position: number): Term => {
    const parameter = claim.parameters.at(position);
    if (!parameter) {
      const escapes = testsOf(claim, frame).map((test) => () => terms.not(test()));
      return path.junction("or", [...escapes, () => holds(claim.condition, frame)]);
    }
    const { variable, over } = parameter;
    return quantify(frame, "forall", stretchesOfType(frame, variable.name, over), (value) => {
      frame.values.set(variable, value);
      return from(position + 1);
    });
  };
  return from(0);
}
