/** What the two dialects have and we do not read. */

export const NO_REALS = "real numbers are not supported in Murphi files";

export function rumurOnly(construct: string): string {
  return `${construct} is an extension of Rumur, and is not supported`;
}
