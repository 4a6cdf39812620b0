/** A set from a list of words. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Elements whose content is never markup. */
export const RAW_TEXT = words('script style textarea xmp plaintext');

/** Elements whose content is markup to some readers: one without scripts, an old one, or one inside an `<svg>`. */
export const SOMETIMES_RAW = words('title noscript iframe noembed noframes');

/** Elements whose first line break a browser drops. */
export const DROPS_LINE_BREAK = words('textarea pre listing');

/** Elements that change how their content or attributes are read, so that a value may never name one. */
export const SPECIAL = new Set([
  ...RAW_TEXT,
  ...SOMETIMES_RAW,
  ...words('svg math meta base link object embed frame animate set'),
]);
