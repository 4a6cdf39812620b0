const LONGEST_TAG = 64;
const MOST_ACCEPTED = 20;
const MOST_DIRECTIONS = 200;
const SEVERAL_SCRIPTS = /^(?:zh|yue|sr|bs|az|uz|pa)(?:[-_]|$)/i;
/** The direction follows the script, so `az-Arab` and `az-Latn` differ. */
const RIGHT_TO_LEFT = /^(?:Arab|Aran|Hebr|Thaa|Syrc|Nkoo|Adlm|Rohg|Mand|Samr|Mend|Yezi)$/;

const directions = new Map<string, 'ltr' | 'rtl'>();

/** The standard spelling of a language tag, so `de_de` gives `de-DE`. Undefined if it is not one. */
export function canonicalLanguage(tag: unknown): string | undefined {
  if (typeof tag !== 'string' || tag.length > LONGEST_TAG) return undefined;
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/**
 * The tags whose translations serve a language, best first: `de-AT` gives itself and `de`. Where a region implies a
 * script, both spellings count, so `zh-TW` gives `zh-Hant` before `zh`.
 */
export function withParents(language: string): string[] {
  const subtags = language.split('-');
  const parents = subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
  const full = withScript(language);
  if (full === undefined) return parents;
  const { language: base, script, region } = full;
  const usualRegion = withScript(`${base}-${script}`)?.region;
  const ofRegion =
    language === base || language === `${base}-${script}` ? [] : [`${base}-${script}-${region}`, `${base}-${region}`];
  const kin = [...ofRegion, `${base}-${script}`, base, `${base}-${usualRegion}`];
  const alike = kin.filter((tag) => withScript(tag)?.script === script);
  return [...new Set([...parents.slice(0, Math.max(1, parents.length - 2)), ...alike, ...parents])];
}

/**
 * Corrects a choice among `offered` that went by the tags' spelling alone, and so may be in a script that the reader
 * does not use. `accepted` is best first.
 */
export function chooseByScript(
  accepted: string[],
  offered: string[],
  bySpelling: string | undefined,
): string | undefined {
  const baseOf = (tag: string): string => tag.split(/[-_]/)[0]!.toLowerCase();
  for (const tag of accepted.slice(0, MOST_ACCEPTED)) {
    const wanted = withScript(tag);
    if (wanted !== undefined) {
      const alike = offered.filter(
        (other) => baseOf(other) === wanted.language && withScript(other)?.script === wanted.script,
      );
      const closest = withParents(canonicalLanguage(tag)!).map((parent) =>
        alike.find((other) => canonicalLanguage(other) === parent),
      );
      if (alike.length > 0) return closest.find(Boolean) ?? alike[0];
    }
    if (bySpelling !== undefined && (tag === '*' || baseOf(tag) === baseOf(bySpelling))) break;
  }
  return bySpelling;
}

/** The direction that a language is written in. A malformed tag counts as left to right. */
export function directionOf(language: string): 'ltr' | 'rtl' {
  let direction = directions.get(language);
  if (direction === undefined) {
    const tag = canonicalLanguage(language);
    if (tag === undefined) return 'ltr';
    // A page's language may come from a visitor.
    if (directions.size >= MOST_DIRECTIONS) directions.clear();
    direction = RIGHT_TO_LEFT.test(new Intl.Locale(tag).maximize().script ?? '') ? 'rtl' : 'ltr';
    directions.set(language, direction);
  }
  return direction;
}

/** A tag with its likely script and region, if its language is written in more than one script. */
function withScript(language: string): Intl.Locale | undefined {
  const tag = SEVERAL_SCRIPTS.test(language) ? canonicalLanguage(language) : undefined;
  return tag === undefined ? undefined : new Intl.Locale(tag).maximize();
}
