/** What an expression gave, kept for all ground steps that agree on the parameters it reads. */
import { type Expr, partsOf } from "../../../../systems/expression.js";

export class Inputs {
  /** Those of the ground step at hand. */
  values: readonly number[] = [];
  private readonly indices: Map<Expr, readonly number[]> = new Map();

  /** The values that the expression reads, as one key. */
  readBy(expr: Expr): number | string {
    const indices = this.indicesIn(expr);
    if (indices.length <= 1) return indices.length === 0 ? 0 : this.values[indices[0]];
    return indices.map((index) => this.values[index]).join();
  }

  private indicesIn(expr: Expr): readonly number[] {
    if (expr.kind === "parameter") return [expr.index];
    return remembered(this.indices, expr, () => [
      ...new Set(partsOf(expr).flatMap((part) => this.indicesIn(part))),
    ]);
  }
}

export class Memo<Value> {
  private readonly known: Map<number | string, Map<Expr, Value>> = new Map();

  constructor(
    private readonly inputs: Inputs,
    private readonly make: (expr: Expr) => Value,
  ) {}

  of(expr: Expr): Value {
    const known = remembered(this.known, this.inputs.readBy(expr), () => new Map<Expr, Value>());
    return remembered(known, expr, () => this.make(expr));
  }
}

export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = known.get(key);
  if (value === undefined) {
    value = make();
    known.set(key, value);
  }
  return value;
}
