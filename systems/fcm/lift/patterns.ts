/** `matches(c, pattern)`, and `empty(c)`, which the grammar writes as one. */
import { type Binder, Obstacle, type Term } from "../../schema/schema.js";
import { somePart } from "../../schema/terms.js";
import { contains, rankOf, type Scalar, sizeOf, type Type } from "../../types.js";
import type { Term as Syntax, TermOf } from "../syntax.js";
import { patternOf } from "../terms/patterns.js";
import { channelOf } from "./access.js";
import { asConstant, type Context } from "./context.js";
import { liftAs } from "./operands.js";
import { domainsOf, shapeOf, termsOf } from "./values.js";

/** A message of a pattern that is no number yet. It may be one once a quantifier is written out. */
export class OpenMessage extends Obstacle {
  constructor(
    at: number,
    private readonly term: Term,
  ) {
    super(at, "a pattern can only name messages that are the same at every size");
  }

  reads(binder: Binder): boolean {
    return somePart(this.term, (part) => part.kind === "bound" && part.binder === binder);
  }
}

export function liftMatches({ channel, pattern, at }: TermOf<"matches">, context: Context): Term {
  const { place, type } = channelOf(channel, context);
  if (pattern.kind === "sequence" && pattern.parts.length === 0) return { kind: "empty", ...place };

  const domains = domainsOf(type);
  const scalars = domains.filter((domain): domain is Scalar => domain.kind !== "span");
  if (scalars.length < domains.length) {
    throw new Obstacle(at, "a pattern cannot speak of messages whose type depends on the size");
  }
  const flat: Type = { kind: "tuple", items: scalars };
  const ranksOf = (message: Syntax): number[] => {
    const numbers = termsOf(liftAs(message, shapeOf(type), asConstant(context))).map((term) => {
      if (term.kind !== "constant") throw new OpenMessage(message.at, term);
      return term.value;
    });
    const isMessage = scalars.every((scalar, place) => contains(scalar, numbers[place]));
    return isMessage ? [rankOf(flat, numbers)] : [];
  };
  return { kind: "matches", ...place, pattern: patternOf(pattern, sizeOf(flat), ranksOf) };
}
