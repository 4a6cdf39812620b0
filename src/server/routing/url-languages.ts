import { suggest } from '../../core/suggest.js';
import { canonicalLanguage, withParents } from '../../i18n/language.js';
import { errors } from './errors.js';

/** The languages that may stand first in a URL's path, each spelt as it is there. */
export class UrlLanguages {
  /** How many segments of a path come before the language. */
  readonly #depth: number;
  readonly #bySegment: Map<string, string>;
  readonly #byTag: Map<string, string>;

  constructor(
    readonly all: readonly string[],
    baseUrl: string,
    private readonly caseSensitive: boolean,
    /** The language of a page whose URL names none. */
    private readonly usual: string | undefined,
  ) {
    this.#depth = baseUrl.split('/').length;
    this.#bySegment = new Map(all.map((language) => [caseSensitive ? language : language.toLowerCase(), language]));
    this.#byTag = new Map(all.map((language) => [canonicalLanguage(language)!, language]));
  }

  /** The language that a path names. The path starts with the base URL, and may end with a query. */
  in(path: string): string | undefined {
    return this.named(path.split(/[?#]/, 1)[0]!.split('/', this.#depth + 1)[this.#depth] ?? '');
  }

  named(segment: string): string | undefined {
    return this.#bySegment.get(this.caseSensitive ? segment : segment.toLowerCase());
  }

  /** The prefix that serves a language, so `de` for `de-AT`. */
  nearestTo(language: string): string | undefined {
    const tags = withParents(canonicalLanguage(language) ?? '');
    const listed = tags.map((tag) => this.#byTag.get(tag)).find(Boolean);
    if (listed !== undefined || this.#isUsual(tags)) return listed;
    return [...this.#byTag].find(([tag]) => withParents(tag).includes(tags[0]!))?.[1];
  }

  /** As `nearestTo`, but only the site's own language may be without a prefix. */
  prefixOf(language: string): string | undefined {
    const prefix = this.nearestTo(language);
    if (prefix !== undefined || this.#isUsual(withParents(canonicalLanguage(language) ?? ''))) return prefix;
    throw errors.MULLION_UNKNOWN_URL_LANGUAGE(String(language), suggest(String(language), this.all));
  }

  /** The value of `hreflang` for each form of a page's URL, with the prefix of that form. */
  get alternates(): [hreflang: string, prefix: string | false][] {
    const { usual } = this;
    const unlisted = usual === undefined || this.nearestTo(usual) !== undefined ? [] : [usual];
    return [...this.#byTag, ...[...unlisted, 'x-default'].map((tag): [string, false] => [tag, false])];
  }

  #isUsual([tag]: string[]): boolean {
    return this.usual !== undefined && withParents(canonicalLanguage(this.usual) ?? '').includes(tag!);
  }
}
