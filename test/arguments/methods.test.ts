import { outcomeOf, trialSite } from './site.js';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Controller, Response } from '../../src/index.js';
import { siteViews } from '../support/views.js';
import { callablesOf, faultsOf } from './trial.js';

const FILES = {
  'views/site/note.eta': `<%= it.note %><% fragment('part', () => { %>Part <%= it.note %><% }) %>`,
  'views/site/page.eta': `<%= $page.theme %> <%= $page.language %> <%= $format.time(0) %>`,
  'views/layouts/frame.eta': '[<%= $content %>]',
  'themes/night/views/site/note.eta': `Night <%= it.note %><% fragment('part', () => { %>Part<% }) %>`,
  'files/a.txt': 'A',
};

const data = { note: 'Text' };
const download = { mimeType: 'text/csv', inline: true };
const cookie = () => ({
  maxAge: 60,
  expires: new Date(0),
  domain: 'localhost',
  path: '/a',
  httpOnly: false,
  secure: true,
  sameSite: 'strict',
  partitioned: true,
  signed: false,
});
const events = (owner: string, name: string) => ({
  [`${owner}on`]: () => [name, () => undefined],
  [`${owner}off`]: () => [name, () => undefined],
  [`${owner}trigger`]: () => [name, { handled: false }],
  [`${owner}attachBehavior`]: () => [{ events: () => ({}) }],
  ...Object.fromEntries(
    ['get', 'detach', 'enable', 'disable'].map((verb) => [`${owner}${verb}Behavior`, () => ['audit']]),
  ),
});

/** Every method that an action can call, from its `this`, with all the arguments that it takes. */
const METHODS: Record<string, () => unknown[]> = {
  render: () => ['note', data, { fragment: 'part' }],
  renderPartial: () => ['note', data],
  renderAjax: () => ['note', data],
  renderFragment: () => ['note', 'part', data],
  widget: () => ['Alert', { message: 'Hello' }, 'Text'],
  hasView: () => ['note'],
  stream: () => ['note', data],
  redirect: () => [['site/index', { id: 7 }], 301],
  refresh: () => ['top'],
  ...events('', 'afterAction'),

  'page.theme=': () => ['night'],
  'page.language=': () => ['de'],
  'page.timeZone=': () => ['Asia/Tokyo'],

  'request.signedCookie': () => ['a'],
  'request.preferredType': () => [['text/html']],
  'request.preferredLanguage': () => [['de']],
  'request.files': () => ['photo'],
  'request.file': () => ['photo'],

  'response.redirect': () => [{ route: 'site/index', params: { id: 7 }, anchor: 'top' }, 301],
  'response.refresh': () => ['top'],
  'response.sendFile': () => ['a.txt', 'b.txt', { ...download, root: 'files' }],
  'response.sendContentAsFile': () => ['Text', 'b.txt', download],
  'response.sendStreamAsFile': () => [Readable.from(['Seven b']), 'b.txt', { ...download, size: 7 }],
  'response.xSendFile': () => ['/a.txt', 'b.txt', { ...download, xHeader: 'x-accel-redirect' }],
  'response.send': () => [],
  ...events('response.', 'afterPrepare'),
  'response.headers.get': () => ['x-a'],
  'response.headers.getAll': () => ['x-a'],
  'response.headers.has': () => ['x-a'],
  'response.headers.set': () => ['x-a', ['one', 'two']],
  'response.headers.add': () => ['x-a', 'one'],
  'response.headers.remove': () => ['x-a'],
  'response.cookies.set': () => ['name', 'value', cookie()],
  'response.cookies.remove': () => ['name', { path: '/a' }],
};

/** Mullion calls these, or they ask a question that any argument answers. */
const NOT_FOR_USERS = /^(?:actions|filters|actionIndex)$|(?:hasHandlers|peek|warnAtCaller|adopt|copyTo|moveTo)$/;

async function call(controller: any, path: string, args: unknown[]) {
  const names = path.split('.');
  const name = names.pop()!;
  const owner = names.reduce((holder, key) => holder[key], controller);
  if (name.endsWith('=')) {
    owner[name.slice(0, -1)] = args[0];
    return controller.render('page');
  }
  if (name.endsWith('Behavior')) owner.attachBehavior('audit', { events: () => ({}) });
  const result = await owner[name](...args);
  return /^(?:render|widget)/.test(name) || result instanceof Response
    ? result
    : typeof result === 'string'
      ? result
      : 'Done';
}

test.each(Object.keys(METHODS))('this.%s explains each wrong argument', async (path) => {
  const { answer } = await trialSite(FILES);
  const faults = await faultsOf({
    args: METHODS[path]!,
    run: (args) => answer((controller) => call(controller, path, args)),
    // What is passed as data is the view's own business.
    free: ['note'],
    isVariadic: path.endsWith('='),
  });
  expect(faults).toEqual([]);
});

test('new Response explains each wrong argument', async () => {
  const { answer } = await trialSite({});
  const args = () => [{ statusCode: 201, headers: { 'x-a': 'one' }, format: 'raw', content: 'Text' }];
  expect(await faultsOf({ args, run: (given) => answer(() => Reflect.construct(Response, given)) })).toEqual([]);
});

test('the table has a row for every method of a controller, a request and a response', async () => {
  const { answer } = await trialSite({});
  const all = callablesOf(Controller.prototype);
  await answer((controller) => {
    for (const path of ['request', 'response', 'response.headers', 'response.cookies']) {
      const owner = path.split('.').reduce((holder, key) => holder[key], controller);
      all.push(...callablesOf(Object.getPrototypeOf(owner)).map((name) => `${path}.${name}`));
    }
    return '';
  });
  expect(all.length).toBeGreaterThan(35);
  expect(all.filter((name) => !(name in METHODS) && !NOT_FOR_USERS.test(name))).toEqual([]);
});

const pageOptions = { layout: 'frame', theme: 'night', language: 'de', timeZone: 'Asia/Tokyo' };

const VIEWS: Record<string, unknown[]> = {
  render: ['site/note', data, { ...pageOptions, fragment: 'part' }],
  renderString: ['<%= it.note %> <%= $page.language %> <%= $format.time(0) %>', data, pageOptions],
  define: ['@note', 'Text'],
  invalidate: [['posts']],
};

test('each method of Views explains each wrong argument', async () => {
  const { views } = await siteViews(FILES);
  await views.renderString(`<% cache('a', { tags: ['posts'] }, () => { %>A<% }) %>`);
  expect(Object.keys(views)).toEqual(Object.keys(VIEWS));
  for (const [name, args] of Object.entries(VIEWS)) {
    const run = (given: unknown[]) => outcomeOf(() => (views as any)[name](...given));
    expect.soft(await faultsOf({ args: () => args, run, free: ['note'] }), name).toEqual([]);
  }
});

test.each(['fastify.view', 'reply.view', 'reply.viewAsync'])('%s explains each wrong argument', async (name) => {
  const { app } = await trialSite(FILES);
  let given: unknown[];
  let failure: unknown;
  app.fastify.get('/own', { onError: async (_, __, error) => void (failure = error) }, (_, reply: any) => {
    return name === 'fastify.view' ? (app.fastify as any).view(...given) : reply[name.slice(6)](...given);
  });
  const run = (args: unknown[]) =>
    outcomeOf(async () => {
      [given, failure] = [args, undefined];
      const { body } = await app.inject('/own');
      if (failure) throw failure;
      return body;
    });
  // A function at the end is the callback.
  const wrong = ['null', 'a number', 'true', 'a string', 'an object', 'a list'];
  for (const view of ['site/note', { raw: '<%= it.note %>' }]) {
    expect(await faultsOf({ args: () => [view, data, { layout: 'frame' }], run, wrong, free: ['note'] })).toEqual([]);
  }
});
