/** A goal has no parameters, so those of a step are quantified or written out. */
import {
  and,
  exists,
  mentions,
  or,
  rewriteFormula,
  substitution,
  value,
} from "../../logic/indexed/build.js";
import type { Formula } from "../../logic/indexed/formula.js";
import type { Range } from "../../logic/indexed/theory.js";

const MOST_VALUES = 1024;

/**
 * That the formula holds for some values of the variables from 0, which have these ranges.
 * `fallback` gives what stands for a part whose variable has too many values, or throws.
 */
export function forSomeValues(
  ranges: readonly Range[],
  formula: Formula,
  spendOn: (copied: Formula) => void,
  fallback: () => Formula,
): Formula {
  const close = (body: Formula, range: Range, id: number): Formula => {
    if (!mentions(body, id)) return body;
    if (body.kind === "or") return or(body.operands.map((each) => close(each, range, id)));
    // Only what stands to the left of every mention may be evaluated without the rest.
    const first = body.kind === "and" ? body.operands.findIndex((each) => mentions(each, id)) : 0;
    if (body.kind === "and" && first > 0) {
      const rest = close(and(body.operands.slice(first)), range, id);
      return and([...body.operands.slice(0, first), rest]);
    }

    const listed = listedValues(range);
    if (!listed) return fallback();
    const cases = listed.map((number) => {
      spendOn(body);
      return rewriteFormula(body, substitution(new Map([[id, value(number)]])));
    });
    return or(
      range.kind === "index" ? [exists([{ id, sort: range.sort }], body), ...cases] : cases,
    );
  };
  return ranges.reduceRight(close, formula);
}

/** The values that are no elements. Undefined if they are too many. */
function listedValues(range: Range): readonly number[] | undefined {
  if (range.kind === "index") return range.outside;
  if (range.kind === "finite") return range.names.map((_, number) => number);
  const length = range.high - range.low + 1;
  return length <= MOST_VALUES ? Array.from({ length }, (_, at) => range.low + at) : undefined;
}
