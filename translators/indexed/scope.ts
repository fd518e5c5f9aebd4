/** What the names in a term stand for. */
import type { Term } from "../../logic/indexed/formula.js";
import type { Binder } from "../../systems/schema/schema.js";
import type { Condition } from "./conditions.js";
import type { Layout } from "./layout.js";
import type { Value } from "./values.js";
import type { Workspace } from "./workspace.js";

export interface Scope {
  readonly space: Workspace;
  readonly layout: Layout;
  readonly bindings: Map<Binder, Value>;
  /** For a monitor: what a cell holds once the step is taken. */
  readonly after?: (field: number, at: readonly Term[]) => Term;
  /** For a goal. */
  readonly deadlock?: () => Condition;
}
