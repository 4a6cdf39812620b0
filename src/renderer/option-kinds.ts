import { ANY, FLAG, FUNCTION, NAME, NUMBER, OBJECT, PATH, STRING, STRINGS } from '../core/kinds/common.js';
import { either, type Kind, kind, listOf, mapOf, oneOf, required, shape, strict } from '../core/kinds/kind.js';
import { BUNDLE, VITE } from '../view/assets/kinds.js';
import type { EngineOptions } from '../view/options.js';
import type { WidgetOptions } from '../widgets/finding/registry.js';

function isAcceptedBy(use: (text: string) => unknown): (value: unknown) => boolean {
  return (value) => {
    try {
      return typeof value === 'string' && value !== '' && Boolean(use(value));
    } catch {
      return false;
    }
  };
}

export const LANGUAGE = kind(
  'a language tag, such as "de-DE"',
  isAcceptedBy((tag) => Intl.getCanonicalLocales(tag)),
);

export const TIME_ZONE = kind(
  'a time zone, such as "Europe/Paris"',
  isAcceptedBy((timeZone) => Intl.DateTimeFormat('en', { timeZone })),
);

const TRIM = oneOf('nl', 'slurp', false);

export const VIEW_OPTION_KINDS = {
  aliases: mapOf(required(PATH)),
  attributeTypes: mapOf(NAME),
  autoTrim: either(TRIM, listOf(TRIM, 'a pair of those')),
  basePath: PATH,
  bundles: mapOf(BUNDLE),
  debug: FLAG,
  directives: mapOf(shape({ run: FUNCTION, prints: oneOf(true, false, 'raw') }, ANY)),
  formats: mapOf(FUNCTION),
  globals: OBJECT,
  language: LANGUAGE,
  layoutPath: STRING,
  messageSource: strict(FUNCTION),
  renderTimeout: NUMBER,
  sourceLanguage: LANGUAGE,
  systemViewPath: strict(NAME),
  tags: STRINGS,
  themePath: strict(NAME),
  themeSettings: mapOf(OBJECT),
  themes: mapOf(required(PATH)),
  timeZone: STRING,
  urlSchemes: STRINGS,
  viewExt: strict(
    kind('an ending without its dot, such as "html"', (value) => typeof value === 'string' && /^\w+$/.test(value)),
  ),
  viewPath: STRING,
  vite: VITE,
  widgetDefaults: mapOf(OBJECT),
  widgetPath: strict(NAME),
  widgets: mapOf(FUNCTION),
} satisfies Record<keyof (EngineOptions & WidgetOptions), Kind>;
