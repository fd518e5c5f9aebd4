import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator } from "../../../../logic/indexed/evaluate.js";
import { shortContents, withShortQueues } from "../../../../logic/indexed/words/short-queues.js";
import { naiveReach, randomFixedTheory } from "../../../support/random-indexed-theory.js";
import { runs } from "../../../support/runs.js";

test("a queue's field has its content or stands for any, in a state that has the same goals", () => {
  const agrees = (theory) => {
    const short = withShortQueues(theory);
    fc.pre(short.fields.length > theory.fields.length);
    const sizes = theory.sorts.map(({ least }) => least);
    const reached = naiveReach(theory, sizes);

    // The new theory is run without the queue itself, as words run it.
    const rules = short.rules.map((rule) => ({ ...rule, takes: [], appends: [] }));
    const kept = naiveReach({ ...short, rules }, sizes, 2000);
    if (!reached || !kept) return;

    const contents = shortContents(theory.queues[0]).map((content) => JSON.stringify(content));
    const keys = kept.map(({ fact }) => JSON.stringify(fact.values.slice(0, -1)));
    const [plain, widened] = [theory, short].map((one) => new Evaluator(one, sizes));
    for (const { fact } of reached) {
      const fits = (value, place) =>
        value === contents.length || contents[value] === JSON.stringify(fact.words[0][place]);
      const key = JSON.stringify(fact.values);
      const twins = kept.filter((_, at) => keys[at] === key);
      const { values } = twins.find((twin) => twin.fact.values.at(-1).every(fits)).fact;
      expect(short.goals.map(({ bad }) => widened.holds(bad, { ...fact, values }))).toEqual(
        theory.goals.map(({ bad }) => plain.holds(bad, fact)),
      );
    }
  };
  fc.assert(fc.property(randomFixedTheory, agrees), runs(15));
});
