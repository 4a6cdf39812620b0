import { LRUCache } from 'lru-cache';
import { errors } from '../core/errors.js';
import type { ListFolder } from '../core/folders.js';
import { createFormatter, type Formatter } from './formatter.js';
import { IntlObjects } from './intl-objects.js';
import { canonicalLanguage } from './language.js';
import { listMessageFiles, type MessageFile } from './message-files.js';
import { type Translate, Translations } from './translate.js';

export type { Format, Formatter } from './formatter.js';
export type { Translate } from './translate.js';

export interface I18nOptions {
  /** The `messages/` folders. Where two translate a message, the first wins. */
  folders: string[];
  sourceLanguage: string;
  /** Reads the files again when they change, and reports a malformed one when it is used instead of at start-up. */
  debug: boolean;
  /** How errors name a file. */
  show?: (file: string) => string;
  /** Lists a folder at start-up, for a caller that keeps the listings. */
  list?: ListFolder;
}

/** Messages and formats for one language and time zone. */
export interface Locale {
  /** In its standard spelling. It is the source language if the one that was asked for is malformed. */
  readonly language: string;
  readonly t: Translate;
  readonly format: Formatter;
}

const MOST_LOCALES = 200;

/** A site's languages. */
export class I18n {
  private readonly sourceLanguage: string;
  private translations!: Translations;
  private locales!: LRUCache<string, Locale>;
  private stamp: string | undefined;

  constructor(private readonly options: I18nOptions) {
    const sourceLanguage = canonicalLanguage(options.sourceLanguage);
    if (sourceLanguage === undefined) {
      throw errors.MULLION_BAD_OPTION('sourceLanguage', 'must be a language tag, such as "en-US" or "de".');
    }
    this.sourceLanguage = sourceLanguage;
    if (options.debug) return;
    const files = this.listFiles(options.list);
    for (const file of files) file.messages();
    this.use(files);
  }

  /** In debug this looks for changed files, so ask once for each page. */
  locale(language: string, timeZone = 'UTC'): Locale {
    if (this.options.debug) this.refresh();
    // Cut, so that what a visitor sends takes little room. A tag of this length is malformed already.
    const tag = String(language).slice(0, 100);
    const key = `${tag}\n${timeZone}`;
    let locale = this.locales.get(key);
    if (locale === undefined) this.locales.set(key, (locale = this.createLocale(tag, timeZone)));
    return locale;
  }

  private createLocale(tag: string, timeZone: string): Locale {
    const language = canonicalLanguage(tag) ?? this.sourceLanguage;
    const intl = new IntlObjects([language, this.sourceLanguage, 'en'], timeZone);
    const t = this.translations.translator(language, intl);
    return { language, t, format: createFormatter(intl, t) };
  }

  private listFiles(list?: ListFolder): MessageFile[] {
    const { folders, show = (file) => file } = this.options;
    return folders.flatMap((folder) => listMessageFiles(folder, show, list));
  }

  private refresh(): void {
    const files = this.listFiles();
    const stamp = files.map((file) => file.stamp).join('\n');
    if (stamp !== this.stamp) this.use(files);
    this.stamp = stamp;
  }

  private use(files: MessageFile[]): void {
    this.translations = new Translations(files, this.sourceLanguage);
    this.locales = new LRUCache({ max: MOST_LOCALES });
  }
}
