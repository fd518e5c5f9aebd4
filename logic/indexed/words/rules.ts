/**
 * A rule as a condition on two words of one length, read side by side. The tracks of the word after
 * the step are numbered on from those of the word before it. Queues are left out, so any letter may
 * be taken.
 */
import { mentions } from "../build.js";
import type { IndexedRule, IndexedTheory, Range, Write } from "../theory.js";
import type { Condition, Conditions } from "./conditions.js";
import { bound, Formulas, type Scope, type Value } from "./formulas.js";
import { AN_ELEMENT, type Layout, type Track } from "./layout.js";

/** The variable for "every position". All rules use it, so that their automata share states. */
const EACH = 0;
export const OUTERMOST: Scope = { values: new Map(), fresh: EACH + 1 };

const [UNMARKED, MARKED] = [1 << 0, 1 << 1];

/** The field that holds an element has one mark, or none while it holds an outside value. */
function markedOnce(
  make: Conditions,
  { entries }: Track,
  global: number,
  local: number,
): Condition {
  const unmarked = make.at(EACH, local, UNMARKED);
  const once = make.and(
    make.now(global, 1 << AN_ELEMENT),
    make.quantified("some", EACH, make.at(EACH, local, MARKED)),
    make.quantified("all", EACH, unmarked, 1),
  );
  if (entries.length === 1) return once;
  const outside = make.now(global, ~(1 << AN_ELEMENT));
  return make.or(once, make.and(outside, make.quantified("all", EACH, unmarked)));
}

/** Holds of the words that stand for a state. */
export function wellFormed(make: Conditions, { globals, locals }: Layout): Condition {
  const parts = globals.map((track, global) => {
    const local = locals.findIndex(({ field }) => field === track.field);
    return local < 0 ? make.yes : markedOnce(make, track, global, local);
  });
  return make.junction("and", parts);
}

export class RuleCondition {
  private readonly formulas: Formulas;
  /** Those to the fields that the word keeps. */
  readonly writes: readonly Write[];

  constructor(
    private readonly theory: IndexedTheory,
    private readonly layout: Layout,
    private readonly make: Conditions,
    private readonly rule: IndexedRule,
  ) {
    this.formulas = new Formulas(theory, layout, make);
    const kept = new Set([...layout.globals, ...layout.locals].map(({ field }) => field));
    this.writes = rule.writes.filter(({ field }) => kept.has(field));
  }

  /** For some values of the parameters from `id` on. */
  whole(id: number = 0, scope: Scope = OUTERMOST): Condition {
    const { make, rule } = this;
    if (id === rule.parameters.length) return this.step(scope);

    const range = rule.parameters[id];
    const given = (value: Value, inner: Scope = scope): Condition =>
      this.whole(id + 1, bound(inner, id, value));
    if (!this.matters(id)) return given(undefined);
    if (range.kind === "finite") return make.or(...range.names.map((_, value) => given(value)));
    if (range.kind !== "index" || range.sort !== this.layout.sort) return given(undefined);
    return make.or(
      this.formulas.over("some", scope, (x, inner) => given({ x }, inner)),
      ...range.outside.map((value) => given(value)),
    );
  }

  private matters(id: number): boolean {
    const parts = this.writes.flatMap(({ condition, at, value }) => [condition, value, ...at]);
    return [this.rule.guard, ...parts].some((part) => mentions(part, id));
  }

  private step(scope: Scope): Condition {
    const { make, layout } = this;
    const guard = this.formulas.may(this.rule.guard, true, scope);
    if (guard === make.no) return guard;

    const globals = layout.globals.map((_, global) => this.globalAfter(global, scope));
    const cells = layout.locals.map((_, local) => this.cellAfter(local, scope));
    const arrays = make.quantified("all", EACH, make.junction("and", cells));
    return make.and(guard, wellFormed(make, layout), arrays, ...globals);
  }

  private globalAfter(global: number, scope: Scope): Condition {
    const { make, layout, formulas } = this;
    const track = layout.globals[global];
    const { range } = this.theory.fields[track.field];
    const after = layout.globals.length + global;
    const local = layout.locals.findIndex(({ field }) => field === track.field);

    const becomes = (value: Value): Condition => {
      if (range.kind === "index") return this.pointsTo(value, range, global, local);
      return typeof value === "number" ? make.now(after, 1 << value) : make.yes;
    };
    const kept = make.and(
      this.unchanged(track, global, after, (at, values) => make.now(at, values)),
      local < 0 ? make.yes : make.quantified("all", EACH, this.cellKept(local)),
    );
    return this.writesTo(track).reduceRight(
      (otherwise, { condition, value }) =>
        make.or(
          make.and(formulas.may(condition, true, scope), formulas.cases(value, scope, becomes)),
          make.and(formulas.may(condition, false, scope), otherwise),
        ),
      kept,
    );
  }

  private pointsTo(
    value: Value,
    { outside }: Range & { kind: "index" },
    global: number,
    local: number,
  ): Condition {
    const { make, layout } = this;
    const header = layout.globals.length + global;
    const mark = layout.locals.length + local;
    if (value === undefined) return markedOnce(make, layout.globals[global], header, mark);

    const entry = typeof value === "number" ? 1 + outside.indexOf(value) : AN_ELEMENT;
    const marks = make.or(
      make.and(this.formulas.equal({ x: EACH }, value, true), make.at(EACH, mark, MARKED)),
      make.and(this.formulas.equal({ x: EACH }, value, false), make.at(EACH, mark, UNMARKED)),
    );
    return make.and(make.now(header, 1 << entry), make.quantified("all", EACH, marks));
  }

  /** Of the position `EACH`. Marks go with their field's track in the header. */
  private cellAfter(local: number, scope: Scope): Condition {
    const { make, layout, formulas } = this;
    const track = layout.locals[local];
    if (this.theory.fields[track.field].range.kind === "index") return make.yes;

    const after = layout.locals.length + local;
    const becomes = (value: Value): Condition =>
      typeof value === "number" ? make.at(EACH, after, 1 << value) : make.yes;
    return this.writesTo(track).reduceRight((otherwise, { each, condition, at, value }) => {
      const inner = each.length > 0 ? bound(scope, each[0].id, { x: EACH }) : scope;
      const isHere = (truth: boolean): Condition =>
        formulas.cases(at[0], inner, (index) => formulas.equal(index, { x: EACH }, truth));
      const hit = make.and(isHere(true), formulas.may(condition, true, inner));
      const missed = make.or(isHere(false), formulas.may(condition, false, inner));
      return make.or(
        make.and(hit, formulas.cases(value, inner, becomes)),
        make.and(missed, otherwise),
      );
    }, this.cellKept(local));
  }

  private writesTo(track: Track): Write[] {
    return this.writes.filter(({ field }) => field === track.field);
  }

  private cellKept(local: number): Condition {
    const { locals } = this.layout;
    return this.unchanged(locals[local], local, locals.length + local, (track, values) =>
      this.make.at(EACH, track, values),
    );
  }

  private unchanged(
    { entries }: Track,
    before: number,
    after: number,
    among: (track: number, values: number) => Condition,
  ): Condition {
    const { make } = this;
    return make.or(
      ...entries.map((_, value) => make.and(among(before, 1 << value), among(after, 1 << value))),
    );
  }
}
