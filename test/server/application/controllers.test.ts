import { setImmediate as tick } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import {
  Action,
  ContentNegotiator,
  Controller,
  Filter,
  HttpCache,
  Response,
  VerbFilter,
  ViewAction,
} from '../../../src/index.js';
import { appWith, controller, makeApp } from '../../support/app.js';
import { failure } from '../../support/site.js';

const siteOf = (members: Parameters<typeof controller>[0], files = {}, config = {}) =>
  makeApp(files, { controllerMap: { site: controller(members) }, ...config });

describe('Params', () => {
  it.each([
    ['int', 'a=-7', -7],
    ['int', 'a=%207%20', 7],
    ['int', 'a=7x', 400],
    ['int', 'a=1.5', 400],
    ['int', 'a=', 400],
    ['int', '', 400],
    ['int', 'a=9007199254740993', 400],
    ['int', 'a[]=1', 400],
    ['number', 'a=1.5e2', 150],
    ['number', 'a=1e999', 400],
    ['number', 'a=0x10', 400],
    ['boolean', 'a=On', true],
    ['boolean', 'a=0', false],
    ['boolean', 'a=maybe', 400],
    ['string', 'a=', ''],
    ['string', 'a=%C3%A9', 'é'],
    ['string', 'a[b]=1', 400],
    ['list', 'a=1', ['1']],
    ['list', 'a[]=1&a[]=2', ['1', '2']],
    ['list', 'a[3]=x&a[9]=y', ['x', 'y']],
    ['list', 'a[b]=1', 400],
    ['list', 'a[0][b]=1', 400],
  ])('%s of "%s" is %j', async (kind, query, expected) => {
    const answer = await (await appWith((params) => [params[kind]('a')])).get(`/?${query}`);
    expect(answer.statusCode === 200 ? answer.json()[0] : answer.statusCode).toEqual(expected);
  });

  it('takes a default for what is missing, but not for what is malformed', async () => {
    const { get } = await appWith((params) => [
      params.int('a', 1),
      params.string('constructor', undefined) ?? 'none',
      params.all(),
    ]);
    expect((await get('/?b=2')).json()).toEqual([1, 'none', { b: '2' }]);
    expect((await get('/?a=x')).body).toContain('must be a whole number');
  });
});

describe('action classes', () => {
  class Greet extends Action {
    word = 'Hello';
    run(params: any) {
      return `${this.word} ${params.string('name')} from ${this.controller.route}`;
    }
  }

  it('run with their settings', async () => {
    const { get } = await siteOf({ actions: () => ({ greet: Greet, hail: { class: Greet, word: 'Hail' } }) });
    expect((await get('/site/greet?name=Al')).body).toBe('Hello Al from site/greet');
    expect((await get('/site/hail?name=Al')).body).toBe('Hail Al from site/hail');
  });

  it('can ask whether a view exists, in the theme of the page', async () => {
    const names = ['here', 'gone', '/post/other', 'other', 'themed'];
    const { get } = await siteOf(
      {
        actionIndex(params: any) {
          this.page.theme = params.string('theme', undefined);
          return names.filter((name) => this.hasView(name)).join();
        },
      },
      { 'views/site/here.eta': '', 'views/post/other.eta': '', 'themes/night/views/site/themed.eta': '' },
    );
    expect((await get('/')).body).toBe('here,/post/other');
    expect((await get('/?theme=night')).body).toBe('here,/post/other,themed');
  });

  it('serve static pages for a controller that has a hasView of its own', async () => {
    const members = { actions: () => ({ page: ViewAction }), hasView: () => false };
    const { get } = await siteOf(members, { 'views/site/pages/index.eta': 'index' });
    expect((await get('/site/page')).body).toBe('index');
  });

  it('serve static pages, and nothing beside them', async () => {
    const { get, logs } = await siteOf(
      { actions: () => ({ page: ViewAction }) },
      {
        'views/site/pages/index.eta': 'index',
        'views/site/pages/help/faq.eta': 'faq',
        'views/site/pages/_part.eta': 'part',
        'views/site/pages/broken.eta': `<% include('nope') %>`,
        'views/site/secret.eta': 'secret',
        'views/layouts/main.eta': '[<%= $content %>]',
      },
    );
    expect([(await get('/site/page')).body, (await get('/site/page?view=help/faq')).body]).toEqual([
      '[index]',
      '[faq]',
    ]);
    for (const view of ['nope', '../secret', '/site/secret', '@app/views/site/secret', '_part', 'help', 'index%00']) {
      expect((await get(`/site/page?view=${view}`)).statusCode, view).toBe(404);
    }
    expect(logs).toEqual([]);
    expect((await get('/site/page?view=broken')).statusCode).toBe(500);
  });

  it.each([
    [{ actions: () => ({ a: { class: Greet, wrod: 'x' } }) }, 'Did you mean "word"?'],
    [{ actions: () => ({ a: Date }) }, 'extends Action'],
    [{ actions: () => ({ 'a/b': Greet }) }, 'cannot be part of a route'],
    [{ actions: () => ({ index: Greet }), actionIndex() {} }, 'leads to both'],
    [{ defaultAction: 'lsit', actionList() {} }, 'Did you mean "list"?'],
    [{ filters: () => ['postOnyl'] }, 'Did you mean "postOnly"?'],
    [{ filters: () => ['postOnly +'] }, 'is not spelt like'],
    [{ filters: () => ['postOnly + editDraft'], actionEditDraft() {} }, 'Did you mean "edit-draft"?'],
    [{ filters: () => [{ filter: 'postOnly', only: 'edit' }], actionEdit() {} }, 'must be lists'],
    [
      { filters: () => [VerbFilter.with({ actions: { delte: ['POST'] } })], actionDelete() {} },
      'Did you mean "delete"?',
    ],
    [{ filters: () => [new VerbFilter()] }, 'extends Filter'],
    [
      {
        filters(this: any) {
          return this.request.isAjax ? [] : ['postOnly'];
        },
      },
      'read at start-up',
    ],
  ])('stop the start when wrong: %#', async (members, message) => {
    expect((await failure(() => siteOf(members))).message).toContain(message);
  });
});

describe('filters', () => {
  it.each([false, true])('nest in order, inside the events of the application (async: %s)', async (waits) => {
    const steps: string[] = [];
    const step = (name: string) => (waits ? tick().then(() => void steps.push(name)) : void steps.push(name));
    class Timing extends Filter {
      label = '';
      preFilter() {
        return step(`pre ${this.label}`);
      }
      postFilter(chain: any) {
        chain.result += ` ${this.label}`;
        return step(`post ${this.label}`);
      }
    }
    const cart = controller({
      init() {
        this.on('beforeAction', () => step('controller event'));
      },
      filters: () => [
        { class: Timing, label: 'a' },
        'plain',
        { class: Timing, label: 'b', except: ['other'] },
        { class: Timing, label: 'c', only: ['other'] },
      ],
      // Neither returned nor awaited, as a Yii user would write it.
      filterPlain(chain: any) {
        chain.run();
      },
      beforeAction: () => step('controller before'),
      afterAction: () => step('controller after'),
      actionIndex: () => (waits ? tick('result') : 'result'),
      actionOther() {},
    });
    const on = (name: string) => ({
      beforeAction: () => step(`${name} before`),
      afterAction: () => step(`${name} after`),
    });
    const { get } = await makeApp(
      {},
      {
        on: { ...on('app'), beforeRequest: () => step('request'), afterRequest: () => step('done') },
        modules: { shop: { on: on('shop'), controllerMap: { cart } } },
      },
    );
    expect((await get('/shop/cart')).body).toBe('result b a');
    expect(steps).toEqual([
      'request',
      'app before',
      'shop before',
      'pre a',
      'pre b',
      'controller before',
      'controller event',
      'controller after',
      'post b',
      'post a',
      'shop after',
      'app after',
      'done',
    ]);
  });

  class Refuse extends Filter {
    preFilter(chain: any) {
      chain.response.statusCode = 403;
      return false;
    }
  }
  it.each([
    ['a class filter', { filters: () => [Refuse] }, {}, 403],
    ['a function', { filters: () => [(chain: any) => chain.controller.redirect('/login')] }, {}, 302],
    ['a function that answers', { filters: () => [() => new Response({ statusCode: 202 })] }, {}, 202],
    ['beforeAction returning false', { beforeAction: async () => false }, {}, 200],
    ['beforeAction returning a response', { beforeAction: () => new Response({ statusCode: 401 }) }, {}, 401],
    [
      'a redirect that forgets to cancel',
      {
        beforeAction(this: any) {
          this.redirect('/login');
        },
      },
      {},
      302,
    ],
    ['isValid', {}, { beforeAction: (event: any) => void (event.isValid = false) }, 200],
    ['beforeRequest', {}, { beforeRequest: (event: any) => void event.response.redirect('/login').send() }, 302],
  ])('%s stops the action and what would follow it', async (_, members, on, status) => {
    const ran: string[] = [];
    const { get, logs } = await siteOf(
      { ...members, actionIndex: () => ran.push('action') },
      {},
      { on: { ...on, afterAction: () => ran.push('after') } },
    );
    expect(await get('/')).toMatchObject({ statusCode: status, body: '' });
    expect([ran, logs]).toEqual([[], []]);
  });

  it('lets a filter catch an error, and afterAction change the result', async () => {
    const { get } = await siteOf({
      filters: () => [(chain: any) => chain.run().catch(() => 'caught'), 'ajaxOnly - index'],
      actionIndex: () => Promise.reject(new Error('x')),
      actionOther() {},
    });
    expect((await get('/')).body).toBe('caught');
    const changed = await appWith(() => 'a', { on: { afterAction: (event) => void (event.result += 'b') } });
    expect((await changed.get('/')).body).toBe('ab');
  });

  it('has postOnly, ajaxOnly and verbs', async () => {
    const ok = () => 'ok';
    const { app } = await siteOf({
      filters: () => [
        'postOnly + edit, create',
        'ajaxOnly - index,edit create, item',
        VerbFilter.with({ actions: { item: ['get', 'DELETE'] } }),
      ],
      csrf: false,
      defaultAction: 'edit',
      actionIndex: ok,
      actionEdit: ok,
      actionCreate: ok,
      actionItem: ok,
      actionPoll: ok,
    });
    const ask = async (method: any, url: string, headers = {}) => {
      const answer = await app.inject({ method, url, headers });
      return [answer.statusCode, answer.headers.allow].join(' ').trim();
    };
    expect([
      await ask('GET', '/site/index'),
      await ask('GET', '/site/create'),
      await ask('GET', '/site'),
      await ask('POST', '/site/edit'),
      await ask('GET', '/site/poll'),
      await ask('GET', '/site/poll', { 'x-requested-with': 'XMLHttpRequest' }),
      await ask('HEAD', '/site/item'),
      await ask('PUT', '/site/item'),
    ]).toEqual(['200', '405 POST', '405 POST', '200', '400', '200', '200', '405 GET, DELETE, HEAD']);
  });

  it('warns of an action that a controller does not have', async () => {
    const { logs } = await siteOf({ filters: () => ['postOnly + delete'], actionIndex() {} });
    expect(logs.map(({ msg }) => msg)).toEqual(['In TestController.filters(): there is no action "delete".']);
  });

  it('negotiates the format and the language', async () => {
    const { get } = await siteOf({
      filters: () => [
        ContentNegotiator.with({
          formats: { 'application/json': 'json', 'application/xml': 'xml' },
          languages: ['en', 'de'],
        }),
      ],
      actionIndex() {
        return [this.page.language];
      },
    });
    expect(await get('/')).toMatchObject({ body: '["en"]', headers: { vary: 'Accept-Language, Accept' } });
    expect((await get('/', { accept: 'application/xml', 'accept-language': 'fr, de-AT;q=0.8' })).body).toContain(
      '<item>de</item>',
    );
    expect((await get('/?_format=json&_lang=de', { accept: 'application/xml' })).body).toBe('["de"]');
    expect([(await get('/', { accept: 'text/csv' })).statusCode, (await get('/?_format=raw')).statusCode]).toEqual([
      406, 406,
    ]);
  });
});

describe('HttpCache', () => {
  it('skips the action for a client that has the page, in the same theme', async () => {
    let runs = 0;
    let version = 1;
    const { app, get } = await siteOf(
      {
        filters: () => [
          HttpCache.with({ etag: async () => version, lastModified: () => new Date('2030-01-01T00:00:00.500Z') }),
        ],
        csrf: false,
        actionIndex: () => String(++runs),
      },
      { 'themes/night/theme.json': '{}' },
      { theme: (request: any) => request.headers['x-theme'] },
    );
    const { etag, 'last-modified': date } = (await get('/')).headers as any;
    expect(await get('/', { 'if-none-match': `"other", ${etag}` })).toMatchObject({
      statusCode: 304,
      body: '',
      headers: { etag, 'cache-control': 'no-cache' },
    });
    expect((await get('/', { 'if-modified-since': date })).statusCode).toBe(304);
    expect(runs).toBe(1);
    expect((await get('/', { 'if-none-match': etag, 'x-theme': 'night' })).statusCode).toBe(200);
    expect((await app.inject({ method: 'POST', url: '/', headers: { 'if-none-match': etag } })).statusCode).toBe(200);
    version++;
    expect((await get('/', { 'if-none-match': etag, 'if-modified-since': date })).statusCode).toBe(200);
  });

  it('compares the output when it has nothing else to go by', async () => {
    const { get } = await siteOf({ filters: () => [HttpCache], actionIndex: (params: any) => params.all() });
    const headers = { 'if-none-match': String((await get('/?a=1')).headers.etag) };
    expect(await get('/?a=1', headers)).toMatchObject({ statusCode: 304, body: '' });
    expect((await get('/?a=2', headers)).statusCode).toBe(200);
  });
});

it('inherits actions, and lets a field use the application', async () => {
  class Base extends Controller {
    title = this.app.name;
    actionIndex() {
      return this.title;
    }
  }
  const { get } = await makeApp({}, { name: 'Shop', controllerMap: { site: class extends Base {} } });
  expect((await get('/')).body).toBe('Shop');
});
