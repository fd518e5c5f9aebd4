/** The accesses of statements, rules and claims. */
import type {
  Claim,
  Expression,
  Routine,
  Rule,
  Statement,
} from "../../../../systems/program/program.js";
import { asGathering, type Gathering } from "../gathering.js";
import { asKind, constantOf, limitsOf, type Of } from "../syntax.js";
import { type Accesses, type Fact, isSamePath, pathThrough } from "./accesses.js";
import { ValueWalk } from "./walk-values.js";

/** The list is complete inside every `for`. Elsewhere it follows only calls `ofInterest`. */
export function accessesOf(
  setting: Rule | Claim,
  ofInterest: (routine: Routine) => boolean = () => true,
): Accesses {
  const walk = new Walk(ofInterest);
  walk.setting(setting);
  return walk.accesses;
}

class Walk extends ValueWalk {
  setting(setting: Rule | Claim): void {
    for (const { variable } of setting.parameters) this.bindings.set(variable, this.freshName());
    for (const item of setting.prelude) {
      if (item.kind === "alias") this.alias(item);
      else if (item.kind === "filter") this.value(item.condition);
      else {
        const choice = this.placeOf(item.multiset, item.variable);
        this.places.set(item.variable, choice);
        this.accesses.choices.push(choice);
      }
    }
    if ("condition" in setting) return void this.value(setting.condition);
    if (setting.guard) this.value(setting.guard);
    for (const local of setting.locals) this.bindings.set(local, this.freshCells());
    this.block(setting.body);
  }

  protected block(body: readonly Statement[]): void {
    for (const statement of body) this.statement(statement);
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case "assign": {
        const gathering = asGathering(statement);
        return gathering ? this.gather(gathering) : this.assign(statement);
      }
      case "clear":
      case "undefine": {
        const value = this.derived(statement.kind, []);
        return this.record({ kind: "empty", path: this.path(statement.target), value });
      }
      case "if":
        return this.choose([statement.yes, statement.no], this.condition(statement.condition));
      case "switch":
        this.value(statement.subject);
        return this.choose([...statement.cases.map(({ body }) => body), statement.otherwise]);
      case "for":
        return this.loop(statement);
      case "while":
        return this.repeated([statement], () => {
          this.value(statement.condition);
          this.block(statement.body);
        });
      case "alias":
        this.alias(statement);
        return this.block(statement.body);
      case "call":
        return this.call(statement);
      case "return":
        return void (statement.value && this.value(statement.value));
      case "assert":
        return void (statement.condition && this.value(statement.condition));
      case "assume":
        this.opaque++;
        return void this.value(statement.condition);
      case "add": {
        this.value(statement.value);
        const type = asKind(statement.multiset.type, "multiset");
        return this.record({ kind: "add", path: this.path(statement.multiset), type });
      }
      case "remove": {
        const use = this.placeOf(statement.multiset, statement.place);
        this.accesses.placeUses.push(use);
        return this.record({ kind: "remove", path: pathThrough(use) });
      }
      case "remove where":
        return this.record({ kind: "remove", path: this.selection(statement) });
    }
  }

  private choose(
    arms: readonly (readonly Statement[])[],
    facts: readonly (readonly Fact[])[] = [],
  ): void {
    const choice = {};
    arms.forEach((arm, index) =>
      this.within({ choice, facts: facts.at(index) ?? [] }, () => this.block(arm)),
    );
  }

  private loop(statement: Of<"for">): void {
    const { quantifier, body } = statement;
    this.values(limitsOf(quantifier));
    const variable = this.freshName();
    this.bindings.set(quantifier.variable, variable);

    const { list, loops } = this.accesses;
    const { scopes, opaque } = this;
    const start = list.length;
    this.depth++;
    this.repeated(body, () => this.block(body));
    this.depth--;
    const isOpaque = this.opaque > opaque;
    loops.push({ statement, variable, scopes, start, end: list.length, isOpaque });
  }

  private gather(gathering: Gathering): void {
    this.values(gathering.others);
    const path = this.path(gathering.statement.target);
    this.record({ kind: "read", path, gathering });
    this.record({ kind: "assign", value: this.freshName(), path, gathering });
  }

  private assign({ value, target }: Of<"assign">): void {
    const isSum = value.kind === "binary" && (value.operator === "+" || value.operator === "-");
    const sign = isSum ? signOf(value.right) : undefined;
    if (!isSum || sign === undefined || !this.hasCells(value.left)) {
      const name = this.value(value);
      const defines = target.variable.storage === "local" && target.selectors.length === 0;
      return this.record({ kind: "assign", value: name, path: this.path(target), defines });
    }

    const from = this.path(value.left);
    this.value(value.right);
    const path = this.path(target);
    if (isSamePath(from, path)) {
      return this.record({ kind: sign > 0 === (value.operator === "+") ? "raise" : "lower", path });
    }
    this.read(from);
    this.record({ kind: "assign", value: this.freshName(), path });
  }

  private hasCells(expression: Expression): expression is Of<"designator"> {
    if (expression.kind !== "designator") return false;
    const bound = this.bindings.get(expression.variable);
    return !bound || "root" in bound;
  }
}

/** 1 if it is never negative, and -1 if it is never positive. */
function signOf(expression: Expression): number | undefined {
  const known = constantOf(expression);
  if (known !== undefined) return known >= 0 ? 1 : -1;
  if (expression.kind === "count") return 1;
  if (expression.kind === "conditional") {
    const sign = signOf(expression.yes);
    return sign === signOf(expression.no) ? sign : undefined;
  }
  const isStored = expression.kind === "designator" || expression.kind === "call";
  const { type } = expression;
  return isStored && type.kind === "range" && type.low.value >= 0 ? 1 : undefined;
}
