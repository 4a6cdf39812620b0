const LONGEST_TAG = 64;

/** The standard spelling of a language tag, so `de_de` gives `de-DE`. Undefined if it is not one. */
export function canonicalLanguage(tag: unknown): string | undefined {
  if (typeof tag !== 'string' || tag.length > LONGEST_TAG) return undefined;
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/** `zh-Hant-TW` gives itself, `zh-Hant` and `zh`. */
export function withParents(language: string): string[] {
  const subtags = language.split('-');
  return subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
}
