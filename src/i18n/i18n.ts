import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { warnProcess } from '../core/caller-log.js';
import { errors } from '../core/errors.js';
import type { Warn } from '../core/kinds/mismatch.js';
import { guardHelper } from '../core/kinds/signature.js';
import { createFormatter, type Formatter } from './formatter.js';
import { IntlObjects } from './intl-objects.js';
import { canonicalLanguage } from './language.js';
import { type MessageFolderOptions, MessageFolders } from './message-folders.js';
import { FORMAT_SIGNATURES, guardTranslate } from './signatures.js';
import { type Translate, Translations } from './translate.js';

export type { Format, Formatter } from './formatter.js';
export type { Translate } from './translate.js';

export interface I18nOptions extends MessageFolderOptions {
  sourceLanguage: string;
  /** Logs a mistake in a call of `t` or `format`. */
  warn?: Warn;
}

/** Messages and formats for one language and time zone. */
export interface Locale {
  /** In its standard spelling. It is the source language if the one that was asked for is malformed. */
  readonly language: string;
  readonly t: Translate;
  readonly format: Formatter;
}

const MOST_LOCALES = 200;

/** The messages under one theme and module, as of one moment. */
interface MessageSet {
  translations: Translations;
  locales: LRUCache<string, Locale>;
  stamp: string;
}

/** What messages need to know of a theme. */
interface MessageTheme {
  name: string;
  folders: readonly string[];
}

/** A site's languages. */
export class I18n {
  private readonly sourceLanguage: string;
  private readonly folders: MessageFolders;
  private readonly sets = new Map<string, MessageSet>();

  constructor(private readonly options: I18nOptions) {
    const sourceLanguage = canonicalLanguage(options.sourceLanguage);
    if (sourceLanguage === undefined) {
      throw errors.MULLION_BAD_OPTION('sourceLanguage', 'must be a language tag, such as "en-US" or "de".');
    }
    this.sourceLanguage = sourceLanguage;
    this.folders = new MessageFolders(options);
  }

  /** The `messages/` folders of the site's modules and extensions. */
  get addedFolders(): string[] {
    return [...this.folders.modules.values(), ...(this.options.extensionFolders ?? [])];
  }

  addModule(id: string, folder: string): void {
    this.folders.modules.set(id, folder);
    this.preload(folder);
    this.sets.clear();
  }

  preload(folder: string): void {
    this.folders.preload(folder);
  }

  /** In debug this looks for changed files, so ask once for each page. */
  locale(language: string, timeZone = 'UTC', theme?: MessageTheme, module = ''): Locale {
    const { translations, locales } = this.setFor(theme, module);
    // Cut, so that what a visitor sends takes little room. A tag of this length is malformed already.
    const tag = String(language).slice(0, 100);
    const key = `${tag}\n${timeZone}`;
    let locale = locales.get(key);
    if (locale === undefined) locales.set(key, (locale = this.createLocale(translations, tag, timeZone)));
    return locale;
  }

  private createLocale(translations: Translations, tag: string, timeZone: string): Locale {
    const language = canonicalLanguage(tag) ?? this.sourceLanguage;
    const intl = new IntlObjects([language, this.sourceLanguage, 'en'], timeZone);
    const t = translations.translator(language, intl);
    const { warn = warnProcess } = this.options;
    const format = guardHelper(createFormatter(intl, t), FORMAT_SIGNATURES, warn);
    return { language, t: guardTranslate(t, warn), format };
  }

  private setFor(theme: MessageTheme | undefined, module: string): MessageSet {
    const { debug } = this.options;
    const key = theme === undefined ? module : `${module}\n${theme.name}`;
    const known = this.sets.get(key);
    if (known !== undefined && !debug) return known;
    const themeFolders = theme?.folders.map((folder) => path.join(folder, 'messages'));
    const files = this.folders.filesFor(themeFolders ?? [], module);
    const stamp = debug ? files.map((file) => file.stamp).join('\n') : '';
    if (known?.stamp === stamp) return known;
    const translations = new Translations(files, this.sourceLanguage);
    const set = { translations, locales: new LRUCache<string, Locale>({ max: MOST_LOCALES }), stamp };
    this.sets.set(key, set);
    return set;
  }
}
