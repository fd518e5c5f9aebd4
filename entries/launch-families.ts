/** Stands for `race/engines/families.ts` in a thread's bundle, and runs the bundle of that. */
import { runBundle } from "../host/node/code-cache.js";

export const { searchFamily, surveyFamily } = runBundle("families.cjs") as Record<string, unknown>;
