import { expect, test } from 'vitest';
import { Aliases } from '../../../src/core/aliases.js';
import { createUrlHelper } from '../../../src/server/routing/url-helper.js';
import { UrlManager } from '../../../src/server/routing/url-manager.js';

const query = { page: '2', utm: 'mail', f: { a: '1', b: '2' } };

function helper(current = {}, options = {}) {
  const manager = new UrlManager({ baseUrl: '/b', rules: { 'p/<id>': 'admin/post/view' }, ...options });
  return createUrlHelper(manager, {
    route: 'admin/post/view',
    controllerId: 'admin/post',
    moduleId: 'admin',
    params: { id: '7', ...query },
    query,
    readParams: ['page'],
    hostInfo: 'http://asked.test',
    url: '/b/p/7?page=2',
    aliases: new Aliases('/site', { '@posts': '/post/index', '@cdn': '//cdn.test/' }),
    ...current,
  });
}

test.each([
  ['', '/b/admin/post/view'],
  ['index', '/b/admin/post/index'],
  ['user/index', '/b/admin/user/index'],
  ['/user/index', '/b/user/index'],
  ['/', '/b/'],
  ['@posts', '/b/post/index'],
])('the route %j gives %s', (route, url) => {
  expect(helper()(route)).toBe(url);
});

test.each([
  [undefined, '/b/p/7?page=2', 'http://asked.test/b/p/7?page=2'],
  ['/logo one.gif', '/logo%20one.gif', 'http://asked.test/logo%20one.gif'],
  ['@web/logo.gif', '/b/logo.gif', 'http://asked.test/b/logo.gif'],
  ['@cdn/logo.gif', '//cdn.test/logo.gif', 'http://cdn.test/logo.gif'],
  ['logo.gif', 'logo.gif', 'http://asked.test/b/p/logo.gif'],
  ['?page=3', '?page=3', 'http://asked.test/b/p/7?page=3'],
  ['https://a.test/x', 'https://a.test/x', 'https://a.test/x'],
  ['//evil.test', '/evil.test', 'http://asked.test/evil.test'],
  ['/\\evil.test', '/%5Cevil.test', 'http://asked.test/%5Cevil.test'],
])('to(%j) gives %s', (path, url, absolute) => {
  expect([helper().to(path), helper().to(path, { absolute: true })]).toEqual([url, absolute]);
});

test("an absolute URL has hostInfo's host, or else the request's", () => {
  expect(helper()('view', { id: 1 }, { scheme: 'https', anchor: 'c' })).toBe('https://asked.test/b/p/1#c');
  expect(helper({}, { hostInfo: 'https://set.test' }).home({ absolute: true })).toBe('https://set.test/b/');
});

test('home and base', () => {
  const atRoot = helper({}, { baseUrl: '' });
  expect([helper().home(), helper().base(), atRoot.home(), atRoot.base()]).toEqual(['/b/', '/b', '/', '']);
  expect(atRoot.base({ absolute: true })).toBe('http://asked.test');
});

test("canonical keeps the path's parameters and those that were read", () => {
  expect(helper().canonical()).toBe('http://asked.test/b/p/7?page=2');
});

test('current changes, removes and merges parameters', () => {
  expect(decodeURI(helper().current({ id: 8, utm: null, f: { b: null, c: 3 } }))).toBe('/b/p/8?page=2&f[a]=1&f[c]=3');
});

test('on a page with no route, URLs start from the request and stay local', () => {
  const url = helper({ route: '', controllerId: '', moduleId: '', url: '//evil.test?a=1', query: { a: '1' } });
  expect([url('login'), url.to(), url.current({ b: 2 })]).toEqual(['/b/login', '/evil.test?a=1', '/evil.test?a=1&b=2']);
});
