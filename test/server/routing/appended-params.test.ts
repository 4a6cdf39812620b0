import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UrlManager } from '../../../src/index.js';
import { controller, controllerFile, makeApp } from '../../support/app.js';

function show(this: any, params: any) {
  return { route: this.route, params: params.peek() };
}

async function site(urlManager: object = {}) {
  const admin = controllerFile(
    'actionIndex() { return this.route } actionEdit(params) { return `${this.route} ${params.int("id")}` }',
  );
  const made = await makeApp(
    { 'modules/admin/controllers/PostController.ts': admin },
    {
      controllerMap: { post: controller({ actionIndex: show, actionRead: show }) },
      urlManager: { appendParams: true, ...urlManager },
    },
  );
  return { ...made, urls: made.app.urlManager };
}

test('pairs follow a route of any length', async () => {
  const { get, urls } = await site();
  expect((await get('/post/read/id/100?a=1')).json()).toEqual({ route: 'post/read', params: { id: '100', a: '1' } });
  expect((await get('/admin/post/edit/id/3')).body).toBe('admin/post/edit 3');
  expect((await get('/admin/post')).body).toBe('admin/post/index');
  expect(urls.create('admin/post/edit', { id: 3 })).toBe('/admin/post/edit/id/3');
  expect(urls.create('post/read', { id: 100, tags: ['a'], '#': 'top' })).toBe('/post/read/id/100?tags%5B0%5D=a#top');
});

test('a misspelt action is not a parameter of the default one', async () => {
  const { get, urls } = await site();
  expect((await get('/post/raed/1')).statusCode).toBe(404);
  expect(urls.create('post', { page: 2 })).toBe('/post?page=2');
});

test("the site's rules come first, also those that are added later", async () => {
  const { urls } = await site({ suffix: '.html', languages: ['de'], rules: { 'post/read/<a>/x': 'post/index' } });
  urls.addRules({ 'p/<id:\\d+>': 'post/read' });
  expect(urls.create('post/read', { id: 7 })).toBe('/p/7.html');
  expect(urls.create('post/read', { id: 'y' }, { language: 'de' })).toBe('/de/post/read/id/y.html');
  expect(urls.create('post/read', { id: 'x' })).toBe('/post/read.html?id=x');
});

test('any text comes back as it was given', async () => {
  const { urls } = await site();
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('', '.', '..', '/', '%2F', '\\', '?', '#'));
  fc.assert(
    fc.property(text, text, (id, q) => {
      const { pathname, search } = new URL(urls.create('post/read', { id, q }), 'http://localhost');
      expect(urls.parse({ method: 'GET', url: pathname + search })).toEqual({ route: 'post/read', params: { id, q } });
    }),
    { seed: 19 },
  );
});

test('a manager on its own takes two segments for the route', () => {
  const urls = new UrlManager({ appendParams: true });
  expect(urls.create('post/read', { id: 100 })).toBe('/post/read/id/100');
  expect(urls.parse({ method: 'GET', url: '/post/read/id/100' })).toEqual({
    route: 'post/read',
    params: { id: '100' },
  });
});

test.each([{ strict: true }, { pretty: false }])('it is refused with %j', (other) => {
  expect(() => new UrlManager({ appendParams: true, ...other })).toThrow('appendParams" has no effect with');
});
