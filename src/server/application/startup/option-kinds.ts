import { ANY, FALSE, FLAG, FUNCTION, NAME, NUMBER, OBJECT, PATH, STRING, STRINGS } from '../../../core/kinds/common.js';
import { withMethod } from '../../../core/kinds/common.js';
import { either, type Kind, kind, later, listOf, mapOf, required, shape } from '../../../core/kinds/kind.js';
import { strict, tuple, union } from '../../../core/kinds/kind.js';
import { LANGUAGE, TIME_ZONE, VIEW_OPTION_KINDS } from '../../../renderer/option-kinds.js';
import { DEFAULT_LIMITS } from '../../http/body.js';
import type { Extension, SiteConfig } from '../config.js';

const LIMIT = strict(kind('a whole number above 0', (value) => Number.isSafeInteger(value) && Number(value) > 0));
const LAYOUT = union("a layout's name, or false", NAME, FALSE);
const DEFINITION = required(union('a class, a function, or { class, ...fields }', FUNCTION, OBJECT));
const BOOTSTRAP = listOf(required(union('an id, a function, a class or an object', NAME, FUNCTION, OBJECT)));
const BEHAVIOR = required(withMethod('events'));
const BEHAVIORS = union('a list of behaviors, or an object of them by name', listOf(BEHAVIOR), mapOf(BEHAVIOR));
const RBAC_ITEM = union(
  'a list of names, or { includes, rule }',
  STRINGS,
  shape({ includes: STRINGS, rule: FUNCTION }),
);

const CATCH_ALL = union(
  'a route, or [route, params]',
  NAME,
  tuple('[route, params]', NAME, () => [OBJECT]),
);

const MODULE = shape(
  {
    class: FUNCTION,
    enabled: FLAG,
    basePath: PATH,
    viewPath: STRING,
    layoutPath: STRING,
    controllerPath: STRING,
    defaultRoute: STRING,
    layout: either(STRING, FLAG),
    urlPrefix: STRING,
    rules: either(OBJECT, listOf(ANY)),
    params: OBJECT,
    components: mapOf(DEFINITION),
    controllerMap: mapOf(DEFINITION),
    modules: later('an object, or a list of ids', () => MODULES),
    on: mapOf(FUNCTION),
    behaviors: BEHAVIORS,
  },
  ANY,
);

const MODULES: Kind = union(
  'an object, or a list of ids',
  mapOf(union('its settings, or its class', MODULE, FUNCTION)),
  listOf(required(NAME)),
);

export const EXTENSION_KINDS = {
  basePath: PATH,
  aliases: VIEW_OPTION_KINDS.aliases,
  components: mapOf(DEFINITION),
  modules: MODULES,
  bootstrap: BOOTSTRAP,
  bundles: VIEW_OPTION_KINDS.bundles,
  directives: VIEW_OPTION_KINDS.directives,
  globals: VIEW_OPTION_KINDS.globals,
  formats: VIEW_OPTION_KINDS.formats,
} satisfies Record<keyof Extension, Kind>;

/** A value that has not even the outline of one of these stops the start. */
const STRICT = {
  id: NAME,
  name: NAME,
  version: NAME,
  debug: FLAG,
  language: LANGUAGE,
  timeZone: TIME_ZONE,
  charset: kind('"UTF-8", which output always is', (value) => typeof value === 'string' && /^utf-?8$/i.test(value)),
  runtimePath: NAME,
  controllerPath: NAME,
  defaultRoute: NAME,
  errorAction: NAME,
  catchAll: CATCH_ALL,
  layout: LAYOUT,
  theme: union("a theme's name, or a function of the request", NAME, FUNCTION),
  modules: MODULES,
  csp: union('true, false, or an object of sources', FLAG, mapOf(either(STRING, STRINGS))),
  csrf: FLAG,
  store: union('a Redis URL, or { url, timeout }', NAME, shape({ url: STRING, timeout: NUMBER })),
  secret: union('a string, or a list of them', NAME, listOf(ANY)),
  db: union('{ dialect }, or a function that gives that', shape({ dialect: required(OBJECT) }, ANY), FUNCTION),
  cache: shape({ maxBytes: NUMBER }),
  session: shape({ timeout: NUMBER }),
  user: shape({ findIdentity: FUNCTION, loginRoute: either(NAME, FALSE), rememberFor: NUMBER }),
  rbac: shape({ roles: mapOf(RBAC_ITEM), permissions: either(mapOf(RBAC_ITEM), STRINGS), defaultRoles: STRINGS }),
  params: OBJECT,
  components: mapOf(DEFINITION),
  controllerMap: mapOf(DEFINITION),
  urlManager: OBJECT,
  formatters: mapOf(strict(required(withMethod('format')))),
  limits: shape(Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, LIMIT]))),
  on: mapOf(FUNCTION),
  behaviors: BEHAVIORS,
  bootstrap: BOOTSTRAP,
  extensions: listOf(required(union("a package's name, a folder or an object", NAME, shape(EXTENSION_KINDS)))),
};

export const SITE_OPTION_KINDS = {
  ...VIEW_OPTION_KINDS,
  ...(Object.fromEntries(Object.entries(STRICT).map(([name, each]) => [name, strict(each)])) as typeof STRICT),
} satisfies Record<keyof SiteConfig, Kind>;
