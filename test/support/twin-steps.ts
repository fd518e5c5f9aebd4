/**
 * The meaning of a step, written from `docs/language.md` alone. A state is a plain object, as in a
 * trace.
 */
import { product } from "./dice.js";
import { FAULT, inRange } from "./random-terms.js";
import { afterReceive, afterSend, isFull } from "./twin-channels.js";

const HIGHEST = { x: 2, "a[0]": 2, "a[1]": 2, "t.1": 2, "t.size": 2, "watcher.h": 2 };
/** More than any range that moves can hold. */
const ANY_SMALL_NUMBER = [-3, -2, -1, 0, 1, 2, 3, 4, 5];
const counterOf = ({ at, f }) => `C.${at}${f === undefined ? "" : `(f=${f})`}`;

/** The copies of the step's own kind, one by one. */
function copiesIn(state, kind) {
  if (kind === "Q") return [0, 1].map((index) => ({ at: state[`Q[${index}]`] }));
  const counters = Object.entries(state).filter(([name]) => name.startsWith("C."));
  return counters.flatMap(([name, count]) =>
    Array(count).fill({
      at: name.slice(2, 4),
      f: name.includes("=") ? name.includes("true") : undefined,
    }),
  );
}

export function movesOf(steps, lines, state, kinds) {
  return steps.flatMap((step) => {
    const { owner, hasParameter, effects } = step;
    const copies = owner === "Q" || owner === "C" ? copiesIn(state, owner) : [];
    // Of many copies that are alike, two are enough to choose from.
    const choices = [...copies.keys()].filter(
      (index) => owner === "Q" || copies[index - 2] !== copies[index],
    );
    const partners =
      effects.some(({ kind }) => kind === "one") && choices.length > 0 ? choices : [undefined];
    return product([
      owner === "Q" || owner === "C" ? choices : [undefined],
      partners,
      !hasParameter ? [undefined] : step.range ? ANY_SMALL_NUMBER : [0, 1, 2],
      step.effects.some(choosesAny) ? [false, true] : [undefined],
    ]).flatMap(([self, partner, p, any]) => {
      const name = `${owner === "Q" ? `Q[${self}].` : owner && `${owner}.`}${step.name}`;
      try {
        const after = take(
          step,
          state,
          { p, any, i: self, f: copies[self]?.f },
          copies,
          self,
          partner,
          kinds,
        );
        return after
          ? {
              step: name,
              state: watched(
                lines.filter((line) => line.step === step),
                state,
                after,
                p,
              ),
            }
          : [];
      } catch (error) {
        if (error !== FAULT) throw error;
        return { step: name };
      }
    });
  });
}

function choosesAny({ effects, parts }) {
  return effects ? effects.some(choosesAny) : parts?.[0].text === "any";
}

/**
 * The wanted effects that happen, each with the way to evaluate its terms. Nothing is evaluated
 * before it is needed.
 */
function* happening(effects, isWanted, state, inputs) {
  const hasWanted = (effect) => effect.effects?.some(hasWanted) ?? isWanted(effect);
  for (const effect of effects.filter(hasWanted)) {
    if (effect.kind !== "forall") {
      yield { ...effect, value: (term) => term.at(state, inputs) };
      continue;
    }
    for (const number of effect.values.at(state, inputs)) {
      const bound = { ...inputs, [effect.name]: number };
      if (effect.when && !effect.when.at(state, bound)) continue;
      yield* happening(effect.effects, isWanted, state, bound);
    }
  }
}

function take({ owner, move, range, guard, effects }, state, inputs, copies, self, partner, kinds) {
  const [after, value] = [{ ...state }, (term) => term.at(state, inputs)];
  const of = (kind) => effects.filter((effect) => effect.kind === kind);
  const each = (kind, isWanted = () => true) =>
    happening(effects, (effect) => effect.kind === kind && isWanted(effect), state, inputs);
  if (move && !move.from.includes(owner === "P" ? state.P : copies[self].at)) return undefined;
  if (range && !value(range).includes(inputs.p)) return undefined;
  if (guard && !value(guard)) return undefined;
  if (of("one").some(({ from }) => partner === self || !from.includes(copies[partner].at))) {
    return undefined;
  }
  for (const { place, parts, value } of each("?")) {
    const [channel, message] = [value(place), parts.map(value)];
    after[channel] = afterReceive(after[channel], message, kinds[channel]);
    if (!after[channel]) return undefined;
  }
  const sent = {};
  const hasCapacity = ({ place }) => (kinds[place.text] ?? kinds["d[0]"]).capacity;
  for (const { place, value } of each("!", hasCapacity)) {
    const channel = value(place);
    if (isFull(channel, after[channel], sent, kinds[channel])) return undefined;
  }
  for (const { parts, value } of each("=", ({ place }) => ["m", "n"].includes(place.text))) {
    if (value(parts[0]) < 0) return undefined;
  }

  const written = new Set();
  for (const { place, parts, fields, value } of each("=")) {
    parts.map(value).forEach((result, at) => {
      const name = value(place) + (parts.length > 1 ? `.${fields?.[at] ?? at + 1}` : "");
      if (written.size === written.add(name).size) throw FAULT;
      after[name] = name in HIGHEST ? inRange(result, HIGHEST[name]) : result;
    });
  }
  for (const { place, parts, fields, value } of each("!")) {
    const [channel, items] = [value(place), parts.map(value)];
    const whole = fields ? Object.fromEntries(fields.map((name, at) => [name, items[at]])) : items;
    const message = parts.length > 1 ? whole : inRange(items[0], 2);
    after[channel] = afterSend(after[channel], message, kinds[channel]);
  }
  if (owner === "P" && move) after.P = move.to;
  const moved = copies.map((copy, index) => {
    if (index === self) return { at: move?.to ?? copy.at, f: written.has("f") ? after.f : copy.f };
    return {
      ...copy,
      at:
        (index === partner ? of("one")[0] : of("others").find(({ from }) => from.includes(copy.at)))
          ?.to ?? copy.at,
    };
  });
  delete after.f;
  if (owner === "C") for (const copy of copies) after[counterOf(copy)]--;
  moved.forEach((copy, index) =>
    owner === "C" ? after[counterOf(copy)]++ : (after[`Q[${index}]`] = copy.at),
  );
  return after;
}

function watched(lines, before, after, p) {
  if (lines.length === 0 || before.watcher === "violated") return after;
  const value = (term) => term.at(before, { p, after });
  const line = lines.find(
    ({ move, guard, update }) =>
      (!move || move.from.includes(before.watcher)) &&
      (!guard || value(guard)) &&
      (update?.name !== "k" || value(update.value) >= 0),
  );
  if (!line) return { ...after, watcher: "violated" };
  const { move, update } = line;
  return {
    ...after,
    ...(move && { watcher: move.to }),
    ...(update && {
      [`watcher.${update.name}`]: inRange(value(update.value), update.name === "h" ? 2 : Infinity),
    }),
  };
}
