import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { warnProcess } from '../core/caller-log.js';
import { errors } from '../core/errors.js';
import type { Warn } from '../core/kinds/mismatch.js';
import { createFormatter, type Formatter } from './formatter.js';
import { IntlObjects } from './intl-objects.js';
import { canonicalLanguage } from './language.js';
import { type MessageFolderOptions, MessageFolders } from './message-folders.js';
import { type MessageSource, SourcedMessages } from './message-source.js';
import { bindFormats, checkFormatNames, type OwnFormat } from './own-formats.js';
import { guardTranslate } from './signatures.js';
import { type Translate, Translations } from './translate.js';

export type { Format, Formatter } from './formatter.js';
export type { Translate } from './translate.js';

export interface I18nOptions extends MessageFolderOptions {
  sourceLanguage: string;
  formats?: Record<string, OwnFormat>;
  messageSource?: MessageSource;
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
  private readonly sourced: SourcedMessages | undefined;
  private readonly sets = new Map<string, MessageSet>();

  constructor(private readonly options: I18nOptions) {
    const sourceLanguage = canonicalLanguage(options.sourceLanguage);
    if (sourceLanguage === undefined) {
      throw errors.MULLION_BAD_OPTION('sourceLanguage', 'must be a language tag, such as "en-US" or "de".');
    }
    this.sourceLanguage = sourceLanguage;
    this.folders = new MessageFolders(options);
    this.sourced = options.messageSource ? new SourcedMessages(options.messageSource) : undefined;
    checkFormatNames(options.formats ?? {});
  }

  /** The `messages/` folders of the site's modules and extensions. */
  get addedFolders(): string[] {
    return [...this.folders.modules.values(), ...(this.options.extensionFolders ?? [])];
  }

  /** The names in the `formats` option. */
  get ownFormats(): string[] {
    return Object.keys(this.options.formats ?? {});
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
    const { warn = warnProcess, formats } = this.options;
    const builtIn = { language, t: guardTranslate(t, warn), format: createFormatter(intl, t, warn) };
    if (formats == null) return builtIn;
    return { ...builtIn, format: createFormatter(intl, t, warn, bindFormats(formats, { ...builtIn, timeZone })) };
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
    const translations = new Translations(files, this.sourceLanguage, this.sourced);
    const set = { translations, locales: new LRUCache<string, Locale>({ max: MOST_LOCALES }), stamp };
    this.sets.set(key, set);
    return set;
  }
}
