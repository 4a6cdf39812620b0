import { Aliases, toPath } from '../core/aliases.js';
import { MemoryCache } from '../core/cache/memory-cache.js';
import { checkKeys } from '../core/configure.js';
import { FALSE, FUNCTION, NAME, OBJECT, STRING, STRINGS } from '../core/kinds/common.js';
import { either, type Kind, required, shape } from '../core/kinds/kind.js';
import { withOptions } from '../core/kinds/options.js';
import { guardHelper, signatures } from '../core/kinds/signature.js';
import type { Html } from '../html/html.js';
import { describeType, errors as viewErrors } from '../view/errors.js';
import { NO_SERVER } from '../view/page/host.js';
import type { Page } from '../view/page/page.js';
import { VIEW_OPTION_KINDS } from './option-kinds.js';
import { createRenderer, type RenderOptions, type ViewOptions } from './renderer.js';
import { startSurvey, surveyRenderer } from './survey-renderer.js';

export interface ViewsOptions extends ViewOptions {
  /** The theme of a page that names none. */
  theme?: string;
  /** Told of a misnamed file, and of a blocked value once for each place in a template. The default is `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

export interface PageOptions {
  /** There is no layout unless one is named, here or by the view. */
  layout?: string | false;
  /** `false` for none, when the views have a default. */
  theme?: string | false;
  language?: string;
  timeZone?: string;
  /** Renders this one `fragment` of the view alone. */
  fragment?: string;
}

/** Views without a server: for mail, static sites and other servers. */
export interface Views {
  render(name: string, data?: object, options?: PageOptions): Promise<Html>;
  /** Renders a template's source. A template is code, so it must never come from a visitor. */
  renderString(source: string, data?: object, options?: PageOptions): Promise<Html>;
  /** Registers a template under a name that starts with `@`. */
  define(name: string, source: string): void;
  /** Drops the cached regions that have any of these tags. */
  invalidate(tags: string | readonly string[]): void;
}

export const VIEWS_OPTION_KINDS = {
  ...VIEW_OPTION_KINDS,
  theme: NAME,
  onWarning: FUNCTION,
} satisfies Record<keyof ViewsOptions, Kind>;

const PAGE_OPTIONS = {
  layout: either(STRING, FALSE),
  theme: either(STRING, FALSE),
  language: STRING,
  timeZone: STRING,
  fragment: STRING,
} satisfies Record<keyof PageOptions, Kind>;

const PAGE_OPTION_NAMES = Object.keys(PAGE_OPTIONS);

const SIGNATURES = signatures('views', {
  render: { name: required(NAME), 'data?': OBJECT, 'options?': shape(PAGE_OPTIONS) },
  renderString: { source: required(STRING), 'data?': OBJECT, 'options?': shape(PAGE_OPTIONS) },
  define: { name: required(NAME), source: required(STRING) },
  invalidate: { tags: required(either(STRING, STRINGS)) },
});

export async function createViews(options: ViewsOptions = {}): Promise<Views> {
  const warn =
    typeof options?.onWarning === 'function'
      ? options.onWarning
      : (message: string): void => process.emitWarning(message, 'MullionWarning');
  const start = (given: ViewsOptions): Promise<Views> => startViews(given, warn);
  return withOptions('createViews', options, VIEWS_OPTION_KINDS, start, ({ message }) => warn(message));
}

async function startViews(options: ViewsOptions, warn: (message: string) => void): Promise<Views> {
  const aliases = new Aliases(toPath(options.basePath ?? '.'), options.aliases);
  let memory: MemoryCache | undefined;
  const cache = (): MemoryCache => (memory ??= new MemoryCache());
  const renderer = await createRenderer(options, { aliases, warn, cache, serverless: true, usualTheme: options.theme });
  renderer.ready();
  const survey = startSurvey(renderer);
  surveyRenderer(survey, renderer, options);
  survey.finish(warn);
  if (options.theme !== undefined) renderer.themes.get(options.theme);

  const start = (pageOptions: PageOptions): [Page, RenderOptions] => {
    checkKeys(pageOptions, PAGE_OPTION_NAMES);
    const { layout, theme = options.theme, language, timeZone, fragment } = pageOptions;
    const page = renderer.newPage(NO_SERVER);
    if (theme) page.theme = theme;
    if (language !== undefined) page.language = language;
    if (timeZone !== undefined) page.timeZone = timeZone;
    return [page, { fragment, layout: layout ? { name: layout, module: renderer.root } : undefined }];
  };

  const views: Views = {
    async render(name, data, pageOptions = {}) {
      const [page, renderOptions] = start(pageOptions);
      return renderer.render(page, name, data, renderOptions);
    },
    async renderString(source, data, pageOptions = {}) {
      const [page, renderOptions] = start(pageOptions);
      return renderer.renderString(page, expectSource(source), data, renderOptions);
    },
    define(name, source) {
      if (typeof name !== 'string' || !name.startsWith('@') || name === '@parent') {
        throw viewErrors.MULLION_BAD_ARGUMENT("A template's name", '"@" and a word other than "parent"', `"${name}"`);
      }
      renderer.engine.templates.define(name, expectSource(source));
      renderer.cache.fingerprint.define(name, source);
    },
    invalidate: (tags) => memory?.invalidate(tags),
  };
  return guardHelper(views, SIGNATURES, renderer.engine.warnAtCaller);
}

function expectSource(source: unknown): string {
  if (typeof source === 'string') return source;
  throw viewErrors.MULLION_BAD_ARGUMENT("A template's source", 'a string', describeType(source));
}
