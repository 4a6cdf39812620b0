import { checkKeys } from '../../../core/configure.js';
import { errors } from '../../../core/errors.js';
import { VIEW_OPTIONS, type ViewOptions } from '../../../renderer/renderer.js';
import { DEFAULT_LIMITS } from '../../http/body.js';
import type { SiteConfig } from '../config.js';

type Expectation = [description: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isMap = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

function isAcceptedBy(use: (text: string) => unknown): (value: unknown) => boolean {
  return (value) => {
    try {
      return isText(value) && Boolean(use(value));
    } catch {
      return false;
    }
  };
}

const TEXT: Expectation = ['a string', isText];
const MAP: Expectation = ['an object', isMap];
const LIST: Expectation = ['a list', Array.isArray];

const EXPECTED: Record<Exclude<keyof SiteConfig, keyof ViewOptions> | 'debug' | 'language' | 'timeZone', Expectation> =
  {
    id: TEXT,
    name: TEXT,
    version: TEXT,
    debug: ['true or false', (value) => typeof value === 'boolean'],
    language: ['a language tag, such as "de-DE"', isAcceptedBy((tag) => Intl.getCanonicalLocales(tag))],
    timeZone: [
      'a time zone, such as "Europe/Paris"',
      isAcceptedBy((timeZone) => Intl.DateTimeFormat('en', { timeZone })),
    ],
    charset: ['"UTF-8", which output always is', (value) => isText(value) && /^utf-?8$/i.test(value)],
    runtimePath: TEXT,
    controllerPath: TEXT,
    defaultRoute: TEXT,
    errorAction: TEXT,
    catchAll: ['a route, or [route, params]', (value) => isText([value].flat()[0])],
    layout: ["a layout's name, or false", (value) => isText(value) || value === false],
    theme: ["a theme's name, or a function of the request", (value) => isText(value) || typeof value === 'function'],
    modules: ['an object, or a list of ids', (value) => isMap(value) || Array.isArray(value)],
    csp: ['true, false, or an object of sources', (value) => typeof value === 'boolean' || isMap(value)],
    csrf: ['true or false', (value) => typeof value === 'boolean'],
    store: ['a Redis URL, or { url, timeout }', (value) => isText(value) || isMap(value)],
    secret: ['a string, or a list of them', (value) => isText(value) || Array.isArray(value)],
    db: ['{ dialect }, or a function that gives that', (value) => isMap(value) || typeof value === 'function'],
    cache: MAP,
    session: MAP,
    user: MAP,
    rbac: MAP,
    params: MAP,
    components: MAP,
    controllerMap: MAP,
    urlManager: MAP,
    formatters: MAP,
    limits: MAP,
    on: MAP,
    behaviors: LIST,
    bootstrap: LIST,
    extensions: LIST,
  };

export const SITE_OPTIONS = [...Object.keys(EXPECTED), ...VIEW_OPTIONS];

/** Refuses an unknown key or a value of the wrong kind. `serverKeys` are those that the caller reads itself. */
export function checkConfig(config: SiteConfig, serverKeys: readonly string[]): void {
  checkKeys(config, [...SITE_OPTIONS, ...serverKeys]);
  for (const [key, [description, holds]] of Object.entries(EXPECTED)) {
    const value = config[key as keyof SiteConfig];
    if (value !== undefined && !holds(value)) throw errors.MULLION_BAD_OPTION(key, `must be ${description}.`);
  }
  checkKeys(config.limits ?? {}, Object.keys(DEFAULT_LIMITS), 'limits.');
  for (const [key, limit] of Object.entries(config.limits ?? {})) {
    if (!Number.isSafeInteger(limit) || limit < 1) {
      throw errors.MULLION_BAD_OPTION(`limits.${key}`, 'must be a whole number above 0.');
    }
  }
  for (const [name, formatter] of Object.entries(config.formatters ?? {})) {
    if (typeof formatter.format !== 'function') {
      throw errors.MULLION_BAD_OPTION(`formatters.${name}`, 'must be an object with a format method.');
    }
  }
}
