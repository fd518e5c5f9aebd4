import { isFlat, type System } from "../systems/system.js";
import { refusal } from "../text/diagnostic.js";

/** Refuses a system that only `translators/indexed/` can translate. */
export function requireFlat(system: System): void {
  if (isFlat(system)) return;
  throw refusal(
    "the system has an int, a real or an 'any' of an unbounded type, " +
      "so its steps cannot be written out one by one",
  );
}
