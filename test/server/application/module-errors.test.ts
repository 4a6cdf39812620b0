import { describe, expect, it } from 'vitest';
import { ForbiddenHttpException, NotFoundHttpException } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';

const actions = controller({
  actionIndex: () => 'home',
  actionLost() {
    throw new NotFoundHttpException();
  },
  actionDenied() {
    throw new ForbiddenHttpException();
  },
  actionBroken() {
    throw new Error('Broken');
  },
  actionLive() {
    return this.stream('live', { late: new Promise((_, reject) => setTimeout(reject, 20, new Error('Late'))) });
  },
  actionError() {
    return this.render('error');
  },
});
const FILES = {
  'views/system/error.eta': 'site <%= status %>',
  'views/site/error.eta': "action <%~ $url.current({ a: 1 }) %> <%= $url('lost') %>",
  'modules/shop/views/system/error4xx.eta':
    "<% layout('shop') %><%= $t('shop') %> <%= status %> <%= $url('default/lost') %>",
  'modules/shop/views/system/partial-error.eta': 'shop is sorry',
  'modules/shop/views/default/live.eta': '<p>start</p><%= late %>',
  'modules/shop/views/layouts/shop.eta': '[<%= $content %>]',
  'modules/shop/messages/en/app.json': '{ "shop": "Shop" }',
  'modules/shop/modules/stock/views/system/error404.eta': 'stock',
  'themes/night/views/system/error404.eta': 'night',
  'themes/night/views/modules/shop/stock/system/error404.eta': "night <% include('@parent') %>",
};

async function site(config = {}, files = {}) {
  const controllerMap = { default: actions };
  const modules = { shop: { urlPrefix: 'store', controllerMap, modules: { stock: { controllerMap } } } };
  const { get } = await makeApp({ ...FILES, ...files }, { controllerMap: { site: actions }, modules, ...config });
  return { get, body: async (url: string) => (await get(url)).body };
}

describe("a module's system views", () => {
  it.each([
    ['/shop/default/lost', '[Shop 404 /shop/default/lost]'],
    ['/shop/absent/page', '[Shop 404 /shop/default/lost]'],
    ['/store/absent', '[Shop 404 /shop/default/lost]'],
    ['/shop/stock/absent', 'stock'],
    ['/shop/stock/default/denied', '[Shop 403 /shop/stock/default/lost]'],
    ['/shop/default/broken', 'site 500'],
    ['/shopping', 'site 404'],
    ['/shop/default/live', '<p>start</p>shop is sorry'],
  ])('answer %s with %s', async (url, expected) => {
    expect(await (await site()).body(url)).toBe(expected);
  });

  it.each([
    [{ baseUrl: '/blog', strict: true }, '/blog/shop/stock/absent'],
    [{ pretty: false }, '/?r=shop/stock/absent'],
  ])('are found with the URL options %j', async (urlManager, url) => {
    expect(await (await site({ urlManager })).body(url)).toBe('stock');
  });

  it("come before a theme's own and the errorAction, and a theme can override them", async () => {
    const { body } = await site({ theme: 'night', errorAction: 'site/error' });
    expect([await body('/shop/stock/absent'), await body('/shop/absent')]).toEqual([
      'night stock',
      expect.stringContaining('Shop 404'),
    ]);
    expect(await body('/shop/default/broken')).toBe('action /shop/default/broken?a=1 /site/lost');
  });

  it('give way to the next when they fail, and to the stack in debug', async () => {
    const files = {
      'modules/shop/modules/stock/views/system/error404.eta': '<%= absent %>',
      'modules/shop/views/system/error500.eta': 'shop',
    };
    const { body } = await site({ debug: true }, files);
    expect(await body('/shop/stock/absent')).toContain('Shop 404');
    expect(await body('/shop/default/broken')).toContain('Broken');
  });
});

describe('the errorAction', () => {
  it.each([
    ['/site/lost?id=7', '/site/lost?id=7&a=1'],
    ['/nowhere?b=2', '/nowhere?b=2&a=1'],
    ['/site/error', '/site/error?a=1'],
  ])('answers %s with 404, at that URL', async (url, current) => {
    const { statusCode, body } = await (await site({ errorAction: 'site/error' })).get(url);
    expect([statusCode, body]).toEqual([404, `action ${current} /site/lost`]);
  });

  it('may be the home page', async () => {
    const { get } = await site({ errorAction: 'site/index' });
    expect([(await get('/')).statusCode, (await get('/nowhere')).statusCode]).toEqual([200, 404]);
  });
});
