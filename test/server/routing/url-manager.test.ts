import { describe, expect, test } from 'vitest';
import { BadRequestHttpException } from '../../../src/server/http/exceptions.js';
import { UrlManager } from '../../../src/server/routing/url-manager.js';
import { failure } from '../../support/site.js';

const parse = (urls: UrlManager, url: string, method = 'GET'): any => urls.parse({ method, url });

describe('options', () => {
  test.each([
    [{ prety: false }, 'Did you mean "pretty"?'],
    [{ strict: 'yes' }, '"urlManager.strict" must be true or false'],
    [{ baseUrl: '//evil.test' }, 'must be a path'],
    [{ baseUrl: 'https://a.test/blog' }, 'A host goes in hostInfo'],
    [{ baseUrl: '/a/../b' }, 'must be a path'],
    [{ hostInfo: 'a.test' }, 'must be a scheme and a host'],
    [{ hostInfo: 'https://a.test/blog' }, 'A path goes in baseUrl'],
    [{ normalize: { collapse: true } }, 'collapseSlashes'],
    [{ suffix: '?x' }, 'the end of a path'],
    [{ rules: 'posts' }, 'a map or a list'],
  ])('%j is refused', async (options: any, words) => {
    expect(await failure(() => new UrlManager(options))).toMatchObject({
      code: 'MULLION_BAD_OPTION',
      message: expect.stringContaining(words),
    });
  });

  test('baseUrl and hostInfo are tidied', () => {
    const urls = new UrlManager({ baseUrl: 'my café/', hostInfo: 'HTTPS://Example.test:443/' });
    expect([urls.baseUrl, urls.hostInfo]).toEqual(['/my%20caf%C3%A9', 'https://example.test']);
    expect(parse(urls, '/my%20caf%c3%a9/a/b')).toEqual({ route: 'a/b', params: {} });
    expect(parse(urls, '/other/a/b')).toBeNull();
    expect(new UrlManager({ baseUrl: '/' }).baseUrl).toBe('');
  });

  test('routeParam renames r', () => {
    const urls = new UrlManager({ pretty: false, routeParam: 'go' });
    expect(urls.create('a/b', { r: 1 })).toBe('/?go=a%2Fb&r=1');
    expect(parse(urls, '/?go=a/b').route).toBe('a/b');
  });
});

describe('parse', () => {
  const urls = new UrlManager({ rules: { 'tag/<name>': 'tag/view', 'do/<action>': 'site/<action>' } });

  test('uses a query that is parsed already, and leaves it unchanged', () => {
    const query = Object.freeze({ page: '2' });
    expect(urls.parse({ method: 'get', url: '/tag/a?page=9', query })).toEqual({
      route: 'tag/view',
      params: { page: '2', name: 'a' },
    });
  });

  test.each(['/tag/%C3', '/tag/%C0%AF', '/tag/%ED%BF%BF', '/tag/a?b=%'])('refuses %s', (url) => {
    expect(() => parse(urls, url)).toThrow(BadRequestHttpException);
  });

  test('never takes an encoded slash into a route', () => {
    expect(parse(urls, '/admin%2Fuser/edit')).toBeNull();
    expect(parse(urls, '/do/a%2Fb')).toBeNull();
  });

  test('tells an encoded slash from the characters that resemble its stand-in', () => {
    expect(parse(urls, '/tag/a\uDFFFb').params.name).toBe('a\uFFFDb');
    expect(parse(urls, urls.create('tag/view', { name: '🏿/🏿' })).params.name).toBe('🏿/🏿');
  });

  // With a plain RegExp, none of these would finish.
  test.each([
    ['<a>-<b>-<c>-<d>-<e:\\d+>', '-'],
    ['<a:.+>/<b:.+>/<c:.+>/<d:.+>/<e:\\d+>', 'a/'],
    ['<a:(\\w+-?)+>', 'a'],
    ['<a:\\d+\\d+\\d+\\d+\\d+>', '1'],
  ])('refuses a long path for %s', (pattern, unit) => {
    const urls = new UrlManager({ strict: true, normalize: true, rules: { [pattern]: 'a/b' } });
    expect(parse(urls, `/${unit.repeat(16_000)}!`)).toBeNull();
  });
});

describe('create', () => {
  const urls = new UrlManager({
    hostInfo: 'http://example.test',
    rules: {
      'post/new': 'post/create',
      'post/<slug>': 'post/view',
      'by-slug/<slug>': 'post/view',
      'files/<path:[\\w./]+>': 'file/get',
      '//<user>.example.test/me': 'user/view',
      'own/<constructor>': 'own/view',
      'pages/<path:.+>': 'page/view',
    },
  });

  test.each([
    ['post/view', { slug: 'new' }, '/by-slug/new'],
    ['post/view', { slug: 'a\uD800' }, '/post/a%EF%BF%BD'],
    ['post/view', { slug: '...' }, '/post/...'],
    ['file/get', { path: '..' }, '/file/get?path=..'],
    ['file/get', { path: 'a/../b' }, '/files/a%2F..%2Fb'],
    ['user/view', { user: 'ann' }, '//ann.example.test/me'],
    ['user/view', { user: 'evil.test#' }, '/user/view?user=evil.test%23'],
    ['user/view', { user: 'Ann' }, '/user/view?user=Ann'],
    ['own/view', {}, '/own/view'],
    ['//evil.test', {}, '/evil.test'],
    ['/\\evil.test', {}, '/%5Cevil.test'],
    ['\t/evil.test', {}, '/%09/evil.test'],
  ])('%j with %j gives %s', (route, params, url) => {
    expect(urls.create(route, params)).toBe(url);
  });

  test('encodes the slash of a value that would start a path with two', () => {
    const urls = new UrlManager({ rules: { '<path:.+>': 'page/view' } });
    expect(urls.create('page/view', { path: '/evil.test' })).toBe('/%2Fevil.test');
  });

  test("keeps a route's slashes when it must encode a value's", () => {
    const urls = new UrlManager({ rules: { '<controller:.+>/<path:.+>': '<controller>/get' } });
    expect(urls.create('admin/file/get', { path: 'a/b' })).toBe('/admin/file/a%2Fb');
  });

  test('adds a scheme and an anchor', () => {
    expect(urls.create('post/create', null, { scheme: 'https', anchor: 0 })).toBe('https://example.test/post/new#0');
    expect(urls.create('user/view', { user: 'a' }, { scheme: 'wss' })).toBe('wss://a.example.test/me');
    expect(urls.create('post/create', {}, { anchor: '50% "off"#' })).toBe('/post/new#50%25%20%22off%22%23');
  });

  test.each([
    ['MULLION_NO_HOST_INFO', () => new UrlManager().create('a/b', {}, { absolute: true })],
    ['MULLION_BAD_URL_SCHEME', () => urls.create('a/b', {}, { scheme: 'https://' })],
    ['MULLION_BAD_URL_ROUTE', () => urls.create(['a/b'] as any)],
    ['MULLION_BAD_URL_PARAM', () => urls.create('post/view', { slug: Promise.resolve('a') })],
  ])('throws %s', async (code, work) => {
    expect((await failure(work)).code).toBe(code);
  });
});

describe('the normaliser', () => {
  test.each([
    [true, '/a//b/?x=1&x=2', '/a/b?x=1&x=2'],
    [true, '//', '/'],
    [true, '//evil.test/', '/evil.test'],
    [true, '/\\evil.test/', '/%5Cevil.test'],
    [true, '/%5Cevil.test/', '/%5Cevil.test'],
    [true, '/é/?q=é', '/%C3%A9?q=%C3%A9'],
    [{ collapseSlashes: false }, '//evil.test/', '/evil.test'],
  ])('set to %j sends %s to %s', (normalize, url, redirect) => {
    expect(parse(new UrlManager({ normalize }), `http://host.test${url}`)).toEqual({ redirect });
  });

  test('can be temporary, and off for one rule', () => {
    const urls = new UrlManager({
      normalize: { permanent: false },
      rules: { 'raw/<rest:.+>': { route: 'raw/get', normalize: false } },
    });
    expect([parse(urls, '/a/').status, parse(urls, '/a/', 'PUT').status]).toEqual([302, 307]);
    expect(parse(urls, '/raw/a//b/').params).toEqual({ rest: 'a//b/' });
  });

  test("takes its host from hostInfo, and stays on a host rule's", () => {
    const rules = { '//<shop>.example.test/cart': 'cart/view' };
    const urls = new UrlManager({ normalize: true, hostInfo: 'https://example.test', rules });
    expect(parse(urls, 'http://evil.test/a/')).toEqual({ redirect: 'https://example.test/a' });
    expect(parse(urls, 'http://mugs.example.test/cart/')).toEqual({ redirect: '/cart' });
  });
});

test('addRules adds after or before, even once URLs have been made', () => {
  const urls = new UrlManager({ suffix: '.html', rules: { a: 'site/a' } });
  expect(urls.create('shop/b')).toBe('/shop/b.html');
  urls.addRules({ a: 'shop/a', b: 'shop/b' });
  expect([parse(urls, '/a.html').route, urls.create('shop/b')]).toEqual(['site/a', '/b.html']);
  urls.addRules([{ pattern: 'a', route: 'first/a' }], { prepend: true });
  expect(parse(urls, '/a.html').route).toBe('first/a');
});
