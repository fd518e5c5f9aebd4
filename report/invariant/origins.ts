/** What a report needs to know of how an indexed theory came from its schema. */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import type { Schema } from "../../systems/schema/schema.js";

interface SortOrigin {
  /** The name of the type whose values are the elements, if it has one. */
  readonly type?: string;
  /** Which of the schema's constants gives the size. */
  readonly constant: number;
  /** The number of elements, less the value of the constant. */
  readonly surplus: number;
  /** Element k is the integer k + offset. */
  readonly offset: number;
}

export interface Origins {
  readonly schema: Schema;
  readonly theory: IndexedTheory;
  readonly sorts: readonly SortOrigin[];
  /** By queue, which of the schema's channels it is a part of. */
  readonly queues: readonly { readonly of: number }[];
}
