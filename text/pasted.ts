/** Characters that come with text pasted from a paper, and what each format writes for them. */

const FORMATS = ["prover9", "tptp", "plain"] as const;

const ASCII = new Map<string, readonly [prover9: string, tptp: string, plain: string]>([
  ["∧", ["&", "&", ","]], ["∨", ["|", "|", "|"]], ["¬", ["-", "~", ""]], ["→", ["->", "=>", "->"]], ["⇒", ["->", "=>", "->"]],
  ["↔", ["<->", "<=>", ""]], ["⇔", ["<->", "<=>", ""]], ["∀", ["all", "!", ""]], ["∃", ["exists", "?", ""]], ["≠", ["!=", "!=", "!="]],
  ["≥", [">=", "", ">="]], ["≤", ["<=", "", "<="]], ["−", ["-", "-", "-"]], ["–", ["-", "-", "-"]], ["×", ["*", "", "*"]], ["·", ["*", "", "."]],
  ["′", ["'", "'", "'"]], ["’", ["'", "'", "'"]], ["‘", ["'", "'", "'"]], ["“", ['"', '"', ""]], ["”", ['"', '"', ""]],
]);

/** The tail of an error message about the character. */
export function asciiAdvice(character: string, format: (typeof FORMATS)[number]): string {
  const ascii = ASCII.get(character)?.[FORMATS.indexOf(format)];
  return ascii ? `; write ${ascii} instead` : "";
}
