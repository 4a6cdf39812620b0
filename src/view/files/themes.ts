import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseJson } from '../../core/json-file.js';
import { findSpelling } from '../../core/names.js';
import { nearest, suggest } from '../../core/suggest.js';
import { decodeText } from '../../core/text-file.js';
import { errors } from '../errors.js';
import { Source } from '../compiler/source.js';
import { TemplateError } from '../rendering/template-error.js';
import type { Disk } from './disk.js';

const SETTINGS = ['extends', 'widgets', 'skins', 'replace'];

export class Theme {
  /** Its own folder, then its parents'. */
  readonly folders: readonly string[];

  constructor(
    readonly name: string,
    folder: string,
    readonly settings: ThemeSettings,
    readonly parent: Theme | undefined,
  ) {
    this.folders = [folder, ...(parent?.folders ?? [])];
  }
}

/** A theme's `theme.json`. */
export class ThemeSettings {
  readonly values: Record<string, unknown>;

  constructor(private readonly source: Source) {
    const values = source.text.trim() === '' ? {} : parseJson(source.text, source.shownAs);
    if (typeof values !== 'object' || values === null || Array.isArray(values)) {
      throw this.locate(errors.MULLION_BAD_THEME('A theme.json must hold an object, such as { "extends": "day" }.'));
    }
    this.values = values as Record<string, unknown>;
    // Other keys, such as a description, are the author's own business.
    for (const key of Object.keys(values)) {
      if (SETTINGS.includes(key) || nearest(key, SETTINGS) === undefined) continue;
      throw this.locate(errors.MULLION_BAD_THEME(`A theme has no setting "${key}".${suggest(key, SETTINGS)}`), key);
    }
  }

  get shownAs(): string {
    return this.source.shownAs;
  }

  /** Points an error at a key, given as the path to it. */
  locate(error: unknown, ...keys: string[]): TemplateError {
    const { text } = this.source;
    const at = keys.reduce((from, key) => Math.max(from, text.indexOf(JSON.stringify(key), from)), 0);
    return new TemplateError(error, this.source, at);
  }
}

/** The themes of a site. A name is only ever looked up among them, never made into a path. */
export class Themes {
  private readonly folders: Map<string, string>;
  private readonly loaded = new Map<string, Theme>();

  constructor(
    private readonly disk: Disk,
    folder: string,
    elsewhere: Record<string, string>,
    private readonly show: (file: string) => string,
  ) {
    this.folders = new Map(Object.entries(elsewhere));
    for (const [name, kind] of disk.list(folder)) {
      if (kind === 'folder' && !name.startsWith('.')) this.folders.set(name, path.join(folder, name));
    }
  }

  names(): string[] {
    return [...this.folders.keys()];
  }

  has(name: string): boolean {
    return findSpelling(name, this.folders) !== undefined;
  }

  /** The folder of each theme, whether or not its `theme.json` can be read. */
  paths(): string[] {
    return [...this.folders.values()];
  }

  get(name: string): Theme {
    return this.loaded.get(name) ?? this.load(name, []);
  }

  private load(asked: string, heirs: string[]): Theme {
    const name = findSpelling(asked, this.folders) ?? asked;
    const known = this.loaded.get(name);
    if (known !== undefined) return known;
    const folder = this.folders.get(name);
    if (folder === undefined) throw errors.MULLION_UNKNOWN_THEME(name, suggest(String(name), this.folders.keys()));
    const file = path.join(folder, 'theme.json');
    const text = this.disk.has(folder, 'theme.json') ? decodeText(readFileSync(file), this.show(file)) : '';
    const settings = new ThemeSettings(new Source(file, this.show(file), text));
    const theme = new Theme(name, folder, settings, this.parentOf(settings, [...heirs, name]));
    this.loaded.set(name, theme);
    return theme;
  }

  private parentOf(settings: ThemeSettings, line: string[]): Theme | undefined {
    const given = settings.values.extends;
    if (given == null) return undefined;
    const refuse = (error: Error): Error => settings.locate(error, 'extends');
    if (typeof given !== 'string') throw refuse(errors.MULLION_BAD_THEME('"extends" must be the name of one theme.'));
    const name = findSpelling(given, this.folders) ?? given;
    if (line.includes(name)) throw refuse(errors.MULLION_THEME_CYCLE([...line.slice(line.indexOf(name)), name]));
    if (!this.has(name)) {
      const others = this.names().filter((other) => !line.includes(other));
      throw refuse(errors.MULLION_UNKNOWN_THEME(name, suggest(name, others)));
    }
    return this.load(name, line);
  }
}
