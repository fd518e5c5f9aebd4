/** What a race is about: the theories of a family, and the ways back from their derivations. */
import type { Grounds, IndexedGround } from "../checker/family.js";
import type { FiniteTranslation } from "../translators/finite/translation.js";
import { type IndexedTranslation, sizesOf } from "../translators/indexed/translation.js";
import type { Translation } from "../translators/translate.js";

export interface IndexedSide extends IndexedGround {
  readonly translation: IndexedTranslation;
}

/** In each of its theories, a goal has the same number. */
export interface Arena extends Grounds {
  /** By goal. */
  readonly names: readonly string[];
  /** Whether there is a single instance, and a theory of it alone has been made. */
  readonly isSearchedAlone?: boolean;
  flat(values: readonly number[]): Translation;
  finite?(values: readonly number[]): FiniteTranslation | undefined;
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
