/** What the schema of a program says beyond that of any other text. */
import type { Term } from "../../schema/schema.js";

declare module "../../schema/schema.js" {
  interface SchemaStep {
    /** Where the step may violate `in_range`, beside doing what it does. No instance has this. */
    readonly doubt?: Term;
  }

  interface Schema {
    /** Where it has more than its text does: in one property, or without `goal` in the steps. */
    readonly approximations?: readonly {
      readonly at: number;
      readonly cause: string;
      readonly goal?: string;
    }[];
    /** Set where it is known that no step ever assigns one element twice. */
    readonly assignsOnce?: boolean;
    /** Set where the built-in `deadlock` has a meaning of its own. Throws an `Obstacle`. */
    readonly deadlock?: () => Term;
  }
}
