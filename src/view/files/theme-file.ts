import { parseJson } from '../../core/json-file.js';
import type { FileProblem } from '../../core/survey/survey.js';
import { nearest, suggest } from '../../core/suggest.js';
import { isRecord } from '../../html/merge-attributes.js';
import type { Source } from '../compiler/source.js';
import { errors } from '../errors.js';
import { TemplateError } from '../rendering/template-error.js';

/** A slip for one of these fails the start. A slip for another key is a mistake that the site survives. */
const STRICT_KEYS = ['extends', 'widgets', 'skins', 'replace'];
export const THEME_KEYS = [...STRICT_KEYS, 'settings', 'parts', 'bundles', 'cssVariables'];
/** Keys that are plainly for people or for other tools. */
const NOTE =
  /^(?:name|title|description|version|authors?|license|homepage|repository|keywords|comment)$|^(?:[$_]|\/\/|x-)/;

/** A theme's `theme.json`. */
export class ThemeFile {
  readonly values: Record<string, unknown>;
  /** What it holds that has no effect. */
  readonly mistakes: FileProblem[] = [];
  readonly settings: Record<string, unknown> = {};
  readonly bundles: unknown[] = [];
  /** The setting that each CSS variable takes its value from. */
  readonly cssVariables = new Map<string, string>();

  constructor(readonly source: Source) {
    const values = source.text.trim() === '' ? {} : parseJson(source.text, source.shownAs);
    if (!isRecord(values)) {
      throw this.locate(errors.MULLION_BAD_THEME('A theme.json must hold an object, such as { "extends": "day" }.'));
    }
    this.values = values;
    for (const key of Object.keys(values).filter((each) => !THEME_KEYS.includes(each))) {
      if (nearest(key, STRICT_KEYS) !== undefined)
        throw this.locate(errors.MULLION_BAD_THEME(`A theme has no setting "${key}".${suggest(key, THEME_KEYS)}`), key);
      if (!NOTE.test(key)) this.ignore(key, `a theme has no such key.${suggest(key, THEME_KEYS)}`);
    }

    const { settings = {}, bundles = [] } = values;
    if (isRecord(settings)) this.settings = settings;
    else this.ignore('settings', 'it must hold an object, such as { "accent": "teal" }.');
    if (Array.isArray(bundles)) this.bundles = bundles;
    else this.ignore('bundles', 'it must hold a list, such as [{ "css": ["css/night.css"] }].');
    this.readVariables(values.cssVariables ?? {});
  }

  get shownAs(): string {
    return this.source.shownAs;
  }

  /** Points an error at a key, given as the path to it. */
  locate(error: unknown, ...keys: string[]): TemplateError {
    return new TemplateError(error, this.source, this.offsetOf(keys));
  }

  private readVariables(given: unknown): void {
    const entries = isRecord(given) ? Object.entries(given) : [];
    for (const [name, setting] of entries)
      if (/^--[\w-]+$/.test(name) && typeof setting === 'string') this.cssVariables.set(name, setting);
    if (!isRecord(given) || this.cssVariables.size < entries.length)
      this.ignore('cssVariables', 'it must give each variable the name of a setting, as in { "--accent": "accent" }.');
  }

  private offsetOf(keys: string[]): number {
    return keys.reduce((from, key) => Math.max(from, this.source.text.indexOf(JSON.stringify(key), from)), 0);
  }

  private ignore(key: string, reason: string): void {
    const { file, line } = this.source.position(this.offsetOf([key]));
    const error = errors.MULLION_IGNORED_THEME_KEY(this.shownAs, key, line, reason);
    this.mistakes.push({ file, line, error });
  }
}
