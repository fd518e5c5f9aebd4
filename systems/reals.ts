/** A `real` is kept as a whole number of millionths, and written as a decimal. */

const PLACES = 6;

/** The shortest digits: `1.5`, `-0.25` or `2`. */
export function decimalOf(millionths: number): string {
  const digits = String(Math.abs(millionths)).padStart(PLACES + 1, "0");
  const fraction = digits.slice(-PLACES).replace(/0+$/, "");
  const sign = millionths < 0 ? "-" : "";
  return sign + digits.slice(0, -PLACES) + (fraction && `.${fraction}`);
}

/** Undefined if the text is no decimal, or one that cannot be kept exactly. */
export function millionthsOf(text: string): number | undefined {
  const match = /^([-+]?\d+)(?:\.(\d{1,6}))?$/.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = ""] = match;
  const millionths = Number(whole + fraction.padEnd(PLACES, "0"));
  return Number.isSafeInteger(millionths) ? millionths + 0 : undefined;
}
