/** Goes once through all that a program's rules and claims can run, and makes its groups. */
import type {
  Alias,
  Call,
  Claim,
  Designator,
  Expression,
  Quantifier,
  Routine,
  Rule,
  Selection,
  Statement,
} from "../../../../systems/program/program.js";
import { BOOLEAN } from "../../../../systems/program/types.js";
import { asKind, constantOf, dataType, type Of, takenArm } from "../syntax.js";
import { type Carrier, Groups } from "./groups.js";

export function groupsOf(settings: readonly (Rule | Claim)[]): Groups {
  const flows = new Flows();
  for (const setting of settings) flows.setting(setting);
  for (const routine of flows.called) flows.block(routine.body, routine);
  return flows.groups;
}

class Flows {
  readonly groups: Groups = new Groups();
  readonly called: Set<Routine> = new Set();

  setting(setting: Rule | Claim): void {
    const { groups } = this;
    for (const { variable, over } of setting.parameters) {
      groups.join(groups.carrierOf(variable), over, variable.at);
    }
    for (const item of setting.prelude) {
      if (item.kind === "alias") this.alias(item);
      else if (item.kind === "filter") this.value(item.condition);
      else {
        this.value(item.multiset);
        groups.spoil(groups.carrierOf(item.variable), item.variable.at);
      }
    }
    if ("condition" in setting) return void this.value(setting.condition);
    if (setting.guard) this.value(setting.guard);
    this.block(setting.body);
  }

  block(body: readonly Statement[], routine?: Routine): void {
    for (const statement of body) this.statement(statement, routine);
  }

  private statement(statement: Statement, routine?: Routine): void {
    const { groups } = this;
    switch (statement.kind) {
      case "assign":
        return this.flow(statement.value, this.value(statement.target));
      case "clear":
        this.value(statement.target);
        return groups.clear(statement.target.type, statement.at);
      case "undefine":
        return void this.value(statement.target);
      case "if":
        this.value(statement.condition);
        this.block(statement.yes, routine);
        return this.block(statement.no, routine);
      case "switch": {
        const subject = this.value(statement.subject);
        for (const { labels, body } of statement.cases) {
          for (const { value } of labels) groups.singleOut(subject, value);
          this.block(body, routine);
        }
        return this.block(statement.otherwise, routine);
      }
      case "for":
        this.quantifier(statement.quantifier);
        return this.block(statement.body, routine);
      case "while":
        this.value(statement.condition);
        return this.block(statement.body, routine);
      case "alias":
        this.alias(statement);
        return this.block(statement.body, routine);
      case "call":
        return this.call(statement);
      case "return":
        if (statement.value && routine?.result) this.flow(statement.value, routine.result);
        return;
      case "assert":
      case "assume":
        return void (statement.condition && this.value(statement.condition));
      case "add":
        this.value(statement.multiset);
        return this.flow(statement.value, asKind(statement.multiset.type, "multiset").element);
      case "remove":
        return void this.value(statement.multiset);
      case "remove where":
        return this.selection(statement);
    }
  }

  private flow(value: Expression, into: Carrier): void {
    this.groups.join(this.value(value), into, value.at);
  }

  private alias({ variable, value }: Alias): void {
    this.flow(value, this.groups.carrierOf(variable));
  }

  private call({ routine, arguments: given }: Call): void {
    this.called.add(routine);
    given.forEach((value, index) => this.flow(value, dataType(routine.parameters[index].type)));
  }

  private selection({ multiset, place, condition }: Selection): void {
    this.value(multiset);
    this.groups.spoil(this.groups.carrierOf(place), place.at);
    this.value(condition);
  }

  private quantifier(quantifier: Quantifier): void {
    const { groups } = this;
    const { variable } = quantifier;
    const carrier = groups.carrierOf(variable);
    if (quantifier.kind === "type") return groups.join(carrier, quantifier.over, variable.at);

    const [from, to] = [quantifier.from, quantifier.to].map(constantOf);
    const isPlain = quantifier.by === 1 && variable.type.kind === "integer";
    if (isPlain && from !== undefined && to !== undefined) {
      groups.cut(carrier, from);
      groups.cut(carrier, to + 1);
    } else {
      groups.spoil(carrier, variable.at);
      this.asNumbers([quantifier.from, quantifier.to]);
    }
  }

  private value(expression: Expression): Carrier {
    const { groups } = this;
    const { type } = expression;
    const known = constantOf(expression);
    if (known !== undefined) {
      const carrier = type.kind === "integer" ? groups.fresh() : type;
      groups.singleOut(carrier, known);
      return carrier;
    }

    switch (expression.kind) {
      case "designator":
        return this.designator(expression);
      case "value":
        return groups.carrierOf(expression.variable);
      case "binary":
        return this.binary(expression);
      case "conditional": {
        const arm = takenArm(expression);
        if (arm) return this.value(arm);
        this.value(expression.condition);
        const carrier = this.value(expression.yes);
        this.flow(expression.no, carrier);
        return carrier;
      }
      case "forall":
      case "exists":
        this.quantifier(expression.quantifier);
        return this.value(expression.body);
      case "count":
        this.selection(expression);
        return { ...groups.fresh(), spoiledAt: expression.at };
      case "call":
        this.call(expression);
        return expression.routine.result ?? dataType(type);
      default:
        if ("operand" in expression) this.value(expression.operand);
        return dataType(type);
    }
  }

  private designator({ variable, selectors, at }: Designator): Carrier {
    let type = dataType(variable.type);
    for (const selector of selectors) {
      if (selector.kind === "field") type = asKind(type, "record").fields[selector.field].type;
      else if (selector.kind === "place") {
        this.groups.spoil(this.groups.carrierOf(selector.place), at);
        type = asKind(type, "multiset").element;
      } else {
        const array = asKind(type, "array");
        this.flow(selector.index, array.index);
        type = array.element;
      }
    }
    return type;
  }

  private binary({ operator, left, right, at }: Of<"binary">): Carrier {
    if (operator === "=") this.flow(right, this.value(left));
    else if (operator === "<" || operator === "<=") {
      const [least, most] = [left, right].map(constantOf);
      const slack = operator === "<" ? 0 : 1;
      if (most !== undefined) this.groups.cut(this.value(left), most + slack);
      else if (least !== undefined) this.groups.cut(this.value(right), least + 1 - slack);
      else this.asNumbers([left, right]);
    } else if (operator === "&" || operator === "|" || operator === "->") {
      this.value(left);
      this.value(right);
    } else {
      this.asNumbers([left, right]);
      return { ...this.groups.fresh(), spoiledAt: at };
    }
    return BOOLEAN;
  }

  private asNumbers(operands: readonly Expression[]): void {
    for (const operand of operands) this.groups.spoil(this.value(operand), operand.at);
  }
}
