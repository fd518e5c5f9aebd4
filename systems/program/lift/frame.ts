/** What the names of one rule, claim or routine stand for while it is run on symbols. */
import type { Term } from "../../schema/schema.js";
import type { Constant, DataType, Statement, Variable } from "../program.js";
import type { Codings } from "./codings.js";
import type { Leaf } from "./contents.js";
import type { Facts } from "./facts.js";
import type { Path } from "./path.js";
import type { Terms } from "./terms.js";

/** Some cells: those of the leaves whose first indices are these. */
export interface Place<Type extends DataType = DataType> {
  readonly type: Type;
  readonly leaves: readonly Leaf[];
  readonly indices: readonly Term[];
}

export interface Frame {
  readonly terms: Terms;
  readonly facts: Facts;
  readonly path: Path;
  readonly codings: Codings;
  /** The constants that are kept by name. */
  readonly sizes: ReadonlyMap<Constant, Term>;
  readonly globals: ReadonlyMap<Variable, Place>;
  /** Its locals and references. */
  readonly places: Map<Variable, Place>;
  readonly values: Map<Variable, Term>;
  /** It is 1 once a `return` has been reached. */
  readonly returned?: Leaf;
  readonly result?: Place;
  /** The number of calls that are running. */
  readonly depth: number;
  /** Runs statements, for a call in an expression. */
  readonly execute: (body: readonly Statement[], frame: Frame) => void;
}
