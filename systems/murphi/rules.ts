/** Gathers the starts, rules, invariants and assumptions of a file. */
import { LIMITS } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
import type { Claim, Program, Rule, Setting } from "../program/program.js";
import { countOf } from "../program/types.js";
import { readBlock } from "./declarations.js";
import { type Condition, Effects } from "./effects.js";
import { enclose, nameIn, type Surroundings } from "./enclosures.js";
import { namesOf } from "./names.js";
import { type Ranked, withPriorities } from "./priorities.js";
import { demand, type Scope } from "./scope.js";
import { attemptCondition } from "./statements.js";
import type { ClaimItem, Enclosure, Member, Nest, RuleItem } from "./syntax/tree.js";

/** The enclosures around a member, as they are written and as they were read. */
interface Around extends Surroundings {
  readonly enclosures: readonly Enclosure[];
}

const TOP: Around = { enclosures: [], parameters: [], prelude: [] };

export class Rules {
  /** All that is evaluated without taking a step. */
  readonly conditions: Condition[] = [];
  /** These have their names only at the end, when it is known which are repeated. */
  private readonly steps: Ranked[] = [];
  private readonly claims: { readonly item: ClaimItem; readonly claim: Claim }[] = [];
  private groundSteps: number = 0;

  constructor(private readonly globals: Scope) {}

  add(member: Member, scope: Scope = this.globals, around: Around = TOP): void {
    if (member.kind === "nest") return this.addNest(member, scope, around);

    const { parameters, prelude, enclosures } = around;
    const setting: Setting = { name: "", parameters, prelude, at: member.at };
    this.count(setting);
    if ("condition" in member) {
      const what = member.kind === "invariant" ? "an invariant" : "an assumption";
      const condition = attemptCondition(member.condition, this.pure(scope, what));
      this.claims.push({ item: member, claim: { ...setting, condition } });
    } else {
      this.steps.push({ item: member, enclosures, rule: this.readRule(member, setting, scope) });
    }
  }

  has(kind: Member["kind"]): boolean {
    return [...this.steps, ...this.claims].some(({ item }) => item.kind === kind);
  }

  /** Only for a file without errors. */
  finish(source: Source): Pick<Program, "starts" | "rules" | "invariants" | "assumptions"> {
    const items = this.steps.map(({ item }) => item);
    const names = namesOf(items, source);
    const steps = this.steps.map((step, index) => ({
      ...step,
      rule: { ...step.rule, name: names[index] },
    }));
    const rules = steps.filter(({ item }) => item.kind === "rule");
    const { problems } = this.globals.context;
    return {
      starts: steps.filter(({ item }) => item.kind === "startstate").map(({ rule }) => rule),
      rules: problems.attempt(0, () => withPriorities(rules, this.globals)) ?? [],
      invariants: this.namedClaims("invariant", source),
      assumptions: this.namedClaims("assume", source),
    };
  }

  private namedClaims(kind: ClaimItem["kind"], source: Source): Claim[] {
    const claims = this.claims.filter(({ item }) => item.kind === kind);
    const items = claims.map(({ item }) => item);
    return namesOf(items, source).map((name, index) => ({ ...claims[index].claim, name }));
  }

  private addNest({ enclosures, members }: Nest, outer: Scope, around: Around): void {
    const scope = this.pure(outer, "what stands around a rule");
    let inside: Surroundings = around;
    for (const each of enclosures) {
      inside = scope.declaring([nameIn(each)], () => enclose(inside, each, scope)) ?? inside;
    }
    const inner = { ...inside, enclosures: [...around.enclosures, ...enclosures] };
    for (const member of members) this.add(member, scope, inner);
  }

  private readRule(item: RuleItem, setting: Setting, scope: Scope): Rule {
    const guard = item.guard && attemptCondition(item.guard, this.pure(scope, "a guard"));
    return { ...setting, guard, ...readBlock(item, scope.inner({ effects: new Effects() })) };
  }

  /** A scope whose calls may have no effects. */
  private pure(scope: Scope, what: string): Scope {
    const effects = new Effects();
    this.conditions.push({ what, effects });
    return scope.inner({ effects });
  }

  private count({ parameters, at }: Setting): void {
    if (this.groundSteps > LIMITS.groundSteps.most) return;
    this.groundSteps += parameters.reduce((count, { over }) => count * countOf(over), 1);
    demand(this.globals.context, at, LIMITS.groundSteps, this.groundSteps);
  }
}
