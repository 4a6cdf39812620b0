import { promisify } from 'node:util';
import express from 'express';
import Fastify from 'fastify';
import { expect, onTestFinished, test, vi } from 'vitest';
import middleware from '../../src/express.js';
import plugin from '../../src/fastify.js';
import { Controller, createApp, createViews, Module, Widget } from '../../src/index.js';
import { VIEWS_OPTION_KINDS } from '../../src/renderer/views.js';
import { APP_OPTION_KINDS, PLUGIN_OPTION_KINDS } from '../../src/server/fastify/option-kinds.js';
import { URL_MANAGER_OPTIONS } from '../../src/server/routing/options.js';
import { recordLogs } from '../support/app.js';
import { makeSite } from '../support/site.js';
import { faultsOf, missingRows, type Outcome, pathsIn } from './trial.js';

const FILES = {
  'views/site/index.eta': `<a href="/a" data-go="<%= '/b' %>"><%= $page.language %> <%= $format.time(0) %></a><% widget('Alert') %>`,
  'views/layouts/frame.eta': '[<%= $content %>]',
  'night/theme.json': '{}',
  'themes/day/theme.json': '{}',
  'shop/views/index.eta': '',
  'extra/views/note.eta': '',
};

class Site extends Controller {
  actionIndex() {
    return this.render('index');
  }
}

const nothing = () => undefined;
const behavior = { events: () => ({}) };
const bundle = { file: 'a.js', css: ['/a.css'], js: ['/a.js'], depends: ['mullion'], position: 'head', module: true };

/** A correct value for each option, with all its nested options. */
const VIEW_OPTIONS = {
  aliases: { '@extra': 'extra' },
  attributeTypes: { 'data-go': 'url' },
  autoTrim: [false, 'nl'],
  basePath: '.',
  bundles: { own: bundle },
  debug: true,
  directives: { shout: { prints: true, run: nothing } },
  formats: { stars: nothing },
  globals: { any: 1 },
  language: 'de',
  layoutPath: 'views/layouts',
  messageSource: nothing,
  renderTimeout: 5_000,
  sourceLanguage: 'fr',
  systemViewPath: 'extra',
  tags: ['<%', '%>'],
  themePath: 'themes',
  theme: 'day',
  themeSettings: { day: { any: 1 } },
  themes: { night: 'night' },
  timeZone: 'Asia/Tokyo',
  urlSchemes: ['geo'],
  viewExt: 'html',
  viewPath: 'views',
  vite: { root: '.', outDir: 'build', base: '/build/', devServer: 'http://localhost:5173' },
  widgetDefaults: { Alert: { message: 'Hello' } },
  widgetPath: 'night',
  widgets: { Own: class extends Widget {} },
};

const MODULE_OPTIONS = {
  behaviors: [behavior],
  components: { clock: nothing },
  controllerMap: { site: Site },
  controllerPath: 'controllers',
  defaultRoute: 'site/index',
  on: { beforeAction: nothing },
  params: { any: 1 },
};

const shop = {
  class: class extends Module {},
  enabled: true,
  basePath: 'shop',
  viewPath: 'views',
  layoutPath: 'views',
};

const SITE_OPTIONS = {
  ...MODULE_OPTIONS,
  bodyTimeout: 5_000,
  bootstrap: [nothing],
  cache: { maxBytes: 100_000 },
  catchAll: ['site/index', { any: 1 }],
  charset: 'UTF-8',
  closeTimeout: 5_000,
  compress: false,
  csp: { 'img-src': ['https:'] },
  csrf: false,
  db: { dialect: new (class Dialect {})() },
  errorAction: 'site/index',
  extensions: [
    {
      basePath: 'extra',
      aliases: { '@more': './views' },
      components: {},
      modules: [],
      bootstrap: [],
      bundles: VIEW_OPTIONS.bundles,
      directives: VIEW_OPTIONS.directives,
      globals: VIEW_OPTIONS.globals,
      formats: VIEW_OPTIONS.formats,
    },
  ],
  formatters: { csv: { format: nothing } },
  id: 'shop',
  layout: 'frame',
  limits: { body: 1_000, upload: 1_000, fields: 10, depth: 3 },
  modules: { shop: { ...MODULE_OPTIONS, ...shop, layout: false, urlPrefix: 's', rules: {}, modules: {} } },
  name: 'Shop',
  rbac: { roles: { admin: { includes: ['edit'], rule: nothing } }, permissions: ['edit'], defaultRoles: ['admin'] },
  runtimePath: 'runtime',
  secret: ['s'.repeat(32)],
  securityHeaders: false,
  session: { timeout: 60 },
  static: {
    ...{ root: 'uploads', prefix: '/uploads', maxAge: '1d', immutable: true, cacheControl: true, etag: true },
    ...{ lastModified: true, acceptRanges: true, contentType: true, preCompressed: true, redirect: true },
    ...{ index: ['index.html'], extensions: ['html'], list: false, allowedPath: nothing, setHeaders: nothing },
    ...{ dotfiles: 'ignore', decorateReply: false, wildcard: true, schemaHide: true },
    ...{ prefixAvoidTrailingSlash: true, suppressWarning: true },
  },
  // A request that uses no session and no cache opens no connection.
  store: { url: 'redis://127.0.0.1:1', timeout: 1 },
  urlManager: {
    ...{ pretty: true, strict: false, baseUrl: '', hostInfo: 'http://localhost', routeParam: 'r', suffix: '' },
    ...{ normalize: { collapseSlashes: true, trailingSlash: true, permanent: true }, caseSensitive: true },
    ...{ languages: ['en', 'de'], hreflang: false, appendParams: true },
    ...{ matchValue: false, rules: { about: 'site/index' } },
  },
  user: { findIdentity: nothing, loginRoute: 'site/index', rememberFor: 60 },
  version: '2',
};

// Of the views' options, an application reads these itself.
const { aliases, basePath, debug, language, layoutPath, sourceLanguage, theme, timeZone, viewPath } = VIEW_OPTIONS;
const SHARED = { aliases, basePath, debug, language, layoutPath, sourceLanguage, theme, timeZone, viewPath };

const OWN_OPTIONS = {
  createViews: { ...VIEW_OPTIONS, onWarning: nothing },
  createApp: {
    ...SITE_OPTIONS,
    ...SHARED,
    logger: { level: 'warn' },
    trustProxy: ['10.0.0.0/8'],
    fastify: {},
    build: { urls: [], maxPages: 10 },
  },
  express: { onError: nothing, language: 'de', layout: 'frame', viewPath },
  plugin: { defaultContext: { any: 1 }, prefix: '/', logLevel: 'warn', viewPath, cache: SITE_OPTIONS.cache },
};

type Start = (options: any, warnings: string[]) => Promise<string>;

async function firstPage(server: { inject: any; close(): unknown }, logs: any[], warnings: string[]) {
  try {
    const { body } = await server.inject('/');
    warnings.push(...logs.map(({ msg }) => msg));
    for (const { err } of logs) if (err) throw err;
    return body;
  } finally {
    await server.close();
  }
}

const STARTS: Record<keyof typeof OWN_OPTIONS, Start> = {
  async createViews(options, warnings) {
    const listen = ({ message }: Error) => warnings.push(message);
    process.on('warning', listen);
    try {
      const views = await createViews({ onWarning: (message: string) => warnings.push(message), ...options });
      return String(await views.render('site/index'));
    } finally {
      if ('onWarning' in options) await new Promise(setImmediate);
      process.off('warning', listen);
    }
  },
  async createApp(options, warnings) {
    const { logs, logger } = recordLogs();
    const own = options.logger?.constructor === Object && { logger: { ...logger, ...options.logger } };
    const config = { logger, controllerMap: { site: Site }, secret: SITE_OPTIONS.secret, ...options, ...own };
    return firstPage(await createApp(config), logs, warnings);
  },
  async express(options, warnings) {
    vi.spyOn(console, 'error').mockImplementation(nothing);
    onTestFinished(() => void vi.restoreAllMocks());
    const app = express().use(middleware({ onWarning: (message: string) => warnings.push(message), ...options }));
    return promisify<string, string>(app.render.bind(app))('site/index');
  },
  async plugin(options, warnings) {
    const { logs, logger } = recordLogs();
    const fastify = Fastify({ logger });
    await fastify.register(plugin, { controllerMap: { site: Site }, ...options });
    return firstPage(fastify, logs, warnings);
  },
};

const ROWS = Object.entries(OWN_OPTIONS).flatMap(([callee, options]) =>
  Object.entries(options).map(([name, value]) => ({ callee: callee as keyof typeof STARTS, name, value })),
);

test.each(ROWS)('$callee names the option $name when it is wrong', async ({ callee, name, value }) => {
  const root = makeSite(FILES);
  const args = () => [{ [name]: name === 'basePath' ? root : value }];
  const run = async ([options]: unknown[]): Promise<Outcome> => {
    const warnings: string[] = [];
    const result = STARTS[callee]({ basePath: root, ...(options as object) }, warnings);
    return result.then(
      (output) => ({ output, warnings }),
      (error) => ({ error, warnings }),
    );
  };
  const paths = pathsIn(args()).filter((path) => path.length > 1);
  const wrong = ['null', 'a number', 'a string', 'a list', 'an object that contains itself'];
  expect(await faultsOf({ args, run, paths, wrong, free: ['any'] })).toEqual([]);
});

test.each([createViews, createApp])('$name explains options that are no object', async (start) => {
  for (const options of [null, 'views', ['views']]) {
    await expect(start(options as never)).rejects.toThrow(`In ${start.name}: the options must be an object`);
  }
});

test('the table has a row for every option', () => {
  const all = { ...VIEW_OPTIONS, ...OWN_OPTIONS.createApp, ...OWN_OPTIONS.plugin };
  expect(missingRows(VIEWS_OPTION_KINDS, [OWN_OPTIONS.createViews])).toEqual([]);
  expect(missingRows({ ...APP_OPTION_KINDS, ...PLUGIN_OPTION_KINDS }, [all])).toEqual([]);
  expect(Object.keys(SITE_OPTIONS.urlManager).sort()).toEqual(Object.keys(URL_MANAGER_OPTIONS).sort());
});
