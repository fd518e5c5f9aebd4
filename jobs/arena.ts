/** What a race is about: the theories of a family, and the ways back from their derivations. */
import type { Grounds, IndexedGround } from "../checker/family.js";
import { type IndexedTranslation, sizesOf } from "../translators/indexed/translation.js";
import type { Translation } from "../translators/translate.js";

export interface IndexedSide extends IndexedGround {
  readonly translation: IndexedTranslation;
}

/** In each of its theories, a goal has the same number. */
export interface Arena extends Grounds {
  /** By goal. */
  readonly names: readonly string[];
  /** The flat theory of a single instance, once that is made. */
  readonly onlyFlat?: Translation;
  flat(values: readonly number[]): Translation;
  indexed(): IndexedSide | undefined;
}

/** For one system that is translated already. */
export function arenaOf(translation: Translation): Arena {
  return {
    constants: [],
    names: translation.theory.goals.map(({ name }) => name),
    isFlat: true,
    instance: () => translation.system,
    flat: () => translation,
    indexed: () => undefined,
  };
}

export function sideOf(translation: IndexedTranslation): IndexedSide {
  const { theory } = translation;
  return { translation, theory, sortSizes: (values) => sizesOf(translation, values) };
}
