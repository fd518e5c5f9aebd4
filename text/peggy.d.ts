/** A grammar, compiled to a parser when the program is bundled. */
declare module "*.peggy" {
  export function parse(text: string, options?: { startRule?: string }): unknown;
}
