import { errors } from '../core/errors.js';
import type { EscapingOptions } from '../html/context/flow.js';
import type { MessageSource } from '../i18n/message-source.js';
import type { OwnFormat } from '../i18n/own-formats.js';
import type { AssetBundle } from './assets/types.js';
import type { ViteOptions } from './assets/vite/settings.js';
import type { ParseOptions } from './compiler/syntax/parse.js';
import type { Directive } from './directives/directive.js';

export interface EngineOptions extends ParseOptions, EscapingOptions {
  /** The site's folder, which holds `views/`, `widgets/` and `themes/`. The default is the working directory. */
  basePath?: string | URL;
  /** The default is `views`. */
  viewPath?: string;
  /** The default is `layouts` in the view path. */
  layoutPath?: string;
  /** A folder of error pages and other system views, which come before those in `views/system`. */
  systemViewPath?: string;
  /** The default is `widgets`. */
  widgetPath?: string;
  /** The default is `themes`. */
  themePath?: string;
  /** A second ending for views, such as `html`. A `.eta` file beside one of those wins. */
  viewExt?: string;
  /** Names such as `@shared` for folders. */
  aliases?: Record<string, string | URL>;
  /** Reads views and themes again when they change. It never changes what a template prints. */
  debug?: boolean;
  /** The language that untranslated views are written in. The default is `en-US`. */
  sourceLanguage?: string;
  /** The language of a page that sets none. The default is the source language. */
  language?: string;
  /** The time zone of a page that sets none, such as `Europe/Berlin`. */
  timeZone?: string;
  /** More formats for `$format` and for columns, by name. One may take the place of a built-in format. */
  formats?: Record<string, OwnFormat>;
  /** Translations from elsewhere, such as a database. It is asked before the files in `messages/`. */
  messageSource?: MessageSource;
  /** Themes that live outside `themes/`, by name: each a folder, or the name of an installed package. */
  themes?: Record<string, string | URL>;
  /** Settings for each theme, by its name. They win over those in its `theme.json`. */
  themeSettings?: Record<string, Record<string, unknown>>;
  /** Bundles of assets, by the name that `registerBundle` and `depends` know them by. */
  bundles?: Record<string, AssetBundle>;
  /** Lets `$page.registerEntry` link to Vite's entries: its development server's under `mullion dev`, else its build's. */
  vite?: boolean | ViteOptions;
  /** How long a page may wait for its parts, in milliseconds. The default is 30,000. */
  renderTimeout?: number;
  /** Values that every template can read by name. A view's data wins over them. */
  globals?: Record<string, unknown>;
  /** The site's own directives, by the name that templates call them with. */
  directives?: Record<string, Directive>;
}

const TRIMS: unknown[] = ['nl', 'slurp', false];

/** Refuses the values that would otherwise fail later, and far from their cause. */
export function checkEngineOptions({ tags, autoTrim, directives, renderTimeout }: EngineOptions): void {
  const isMark = (mark: unknown): boolean => typeof mark === 'string' && /^[^\s\w]\S*$/.test(mark);
  if (tags !== undefined && !(Array.isArray(tags) && tags.length === 2 && tags.every(isMark))) {
    throw errors.MULLION_BAD_OPTION('tags', "must be two marks that start with punctuation, such as ['{{', '}}'].");
  }
  if (autoTrim !== undefined && ![autoTrim].flat().every((trim) => TRIMS.includes(trim))) {
    throw errors.MULLION_BAD_OPTION('autoTrim', "must be 'nl', 'slurp', false, or a pair of those.");
  }
  if (renderTimeout !== undefined && !(renderTimeout > 0 && renderTimeout < 2 ** 31)) {
    throw errors.MULLION_BAD_OPTION(
      'renderTimeout',
      'must be a number of milliseconds, above 0 and below 2,147,483,648.',
    );
  }
  for (const [name, directive] of Object.entries(directives ?? {})) {
    if (!/^[a-z]\w*$/i.test(name) || typeof (directive as Partial<Directive> | null)?.run !== 'function') {
      throw errors.MULLION_BAD_OPTION(
        `directives.${name}`,
        'must have a plain name, and be an object with a run method.',
      );
    }
  }
}
