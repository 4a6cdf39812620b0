import { describe, expect, test } from 'vitest';
import { UrlManager } from '../../../../src/server/routing/url-manager.js';
import { failure } from '../../../support/site.js';

const strict = (rules, options = {}) => new UrlManager({ strict: true, rules, ...options });
const parse = (urls: UrlManager, url: string, method = 'GET'): any => urls.parse({ method, url });

test.each([
  [{ 'post/<id': 'a' }, 'post/<id', 'unmatched "<"'],
  [{ 'post/<id:[0-9>': 'a' }, 'post/<id:[0-9>', 'unmatched'],
  [{ 'post/<id:(\\d>': 'a' }, 'post/<id:(\\d>', 'faulty expression for <id>'],
  [{ '<id:^\\d+$>': 'a' }, '<id:^\\d+$>', 'remove the ^'],
  [{ '<id:(a)\\1>': 'a' }, '<id:(a)\\1>', 'back-references'],
  [{ '<id:(a{999}){999}>': 'a' }, '<id:(a{999}){999}>', 'too large'],
  [{ '<id:>': 'a' }, '<id:>', 'nothing after the colon'],
  [{ '<a b>': 'a' }, '<a b>', 'cannot name a parameter'],
  [{ '<a>/<a>': 'a' }, '<a>/<a>', 'two parameters named "a"'],
  [{ '<action>': 'site/<acton>' }, '<action>', 'Did you mean "action"?'],
  [{ 'a?b=1': 'a' }, 'a?b=1', 'not the query'],
  [{ 'caf%C3%A9': 'a' }, 'caf%C3%A9', 'percent-encoding'],
  [{ 'a/*/b': 'a' }, 'a/*/b', 'before its end'],
  [{ 'a/../b': 'a' }, 'a/../b', 'the segment "/../"'],
  [{ 'PSOT a': 'a' }, 'PSOT a', 'unknown verb "PSOT"'],
  [{ a: 5 }, 'a', '"route" must be a string'],
  [[{ pattern: 'a' }], 'a', '"route" is missing'],
  [[{ pattern: 'a', route: 'a', verb: 'GET' }], 'a', 'Did you mean "verbs"?'],
  [[{ pattern: 'GET a', route: 'a', verbs: 'PUT' }], 'GET a', 'Keep one'],
  [[{ prefix: 'admin' }], 'admin', '"rules" is missing'],
  [[{ rest: 'post', only: ['veiw'] }], 'post', 'Did you mean "view"?'],
  [['posts'], "'posts'", 'must be an object'],
  [[new (class Empty {})()], 'Empty', 'needs a parse() or create()'],
])('%j fails at start-up', async (rules, name, words) => {
  const error = await failure(() => strict(rules));
  expect(error.code).toBe('MULLION_BAD_URL_RULE');
  expect(error.message).toContain(`"${name}"`);
  expect(error.message).toContain(words);
});

test.each([
  ['<v:(?<n>a)(b)>/<w>', '/ab/c', { v: 'ab', w: 'c' }],
  ['<v:[^>]+>', '/a', { v: 'a' }],
  ['<v:a\\-\\_b>', '/a-_b', { v: 'a-_b' }],
  ['<v:(?!new$)\\w+>', '/newer', { v: 'newer' }],
  ['<v:[-/a]+>', '/a%2F-/a', { v: 'a/-/a' }],
  ['<v:[a-z]+(-[a-z]+)*>-<id:\\d+>', '/a-b-7', { v: 'a-b', id: '7' }],
  ['<v:.*>', '/', { v: '' }],
  ['FAQ', '/FAQ', {}],
])('%s reads %s', (pattern, url, params) => {
  expect(parse(strict({ [pattern]: 'a/b' }), url)).toEqual({ route: 'a/b', params });
});

test('verbs may lead the pattern', () => {
  const urls = strict({ 'PUT, POST post/<id>': 'post/update', 'GET post/<id>': 'post/view', DELETE: 'site/wipe' });
  const routes = ['PUT', 'POST', 'GET', 'HEAD', 'PATCH'].map((method) => parse(urls, '/post/1', method)?.route);
  expect(routes).toEqual(['post/update', 'post/update', 'post/view', 'post/view', undefined]);
  expect(parse(urls, '/', 'DELETE').route).toBe('site/wipe');
  expect(urls.create('post/update', { id: 1 })).toBe('/post/1');
});

test('a rule for any verb still creates after one for GET with its pattern', () => {
  expect(strict({ 'GET cart': 'cart/view', cart: 'cart/change' }).create('cart/change')).toBe('/cart');
});

test('caseSensitive: false keeps the case of values, but not of the route', () => {
  const rules = {
    'tag/<name>': 'tag/view',
    'do/<action:up>': 'site/<action>',
    x: { route: 'a/x', caseSensitive: true },
  };
  const urls = new UrlManager({ rules, caseSensitive: false, suffix: '.html' });
  expect(parse(urls, '/TAG/Red.HTML')).toEqual({ route: 'tag/view', params: { name: 'Red' } });
  expect(['/Do/UP.html', '/X.html'].map((url) => parse(urls, url).route)).toEqual(['site/up', 'x']);
});

test('matchValue: false creates from any value that makes a segment', () => {
  const urls = strict({ 'post/<id:\\d+>': 'post/view' }, { matchValue: false });
  const made = ['__ID__', '', '..'].map((id) => urls.create('post/view', { id }));
  expect(made).toEqual(['/post/__ID__', '/post/view?id=', '/post/view?id=..']);
});

test("a route's default need not fit its expression", () => {
  const urls = strict({ 'post/<action:edit>': { route: 'post/<action>', defaults: { action: 'index' } } });
  expect([urls.create('post/index'), parse(urls, '/post').route]).toEqual(['/post', 'post/index']);
});

test('a host rule ignores a default port, and takes hostInfo for a bare path', () => {
  const urls = strict({ 'https://A.test/x': 'a/x' }, { hostInfo: 'https://a.test' });
  expect(['https://a.test:443/x', '/x'].map((url) => parse(urls, url).route)).toEqual(['a/x', 'a/x']);
});

describe('a trailing /*', () => {
  const urls = strict({ 'post/<id:\\d+>/*': 'post/view' });

  test.each([
    ['/post/1', { id: '1' }],
    ['/post/1/year/2030/draft', { id: '1', year: '2030', draft: '' }],
    ['/post/1/id/2/a/path?a=query', { id: '1', a: 'path' }],
    ['/post/1/t[]/a/t[]/b%2Fc/__proto__/x', { id: '1', t: ['a', 'b/c'] }],
  ])('reads %s', (url, params) => {
    expect(parse(urls, url).params).toStrictEqual(params);
  });

  test('writes pairs, and leaves to the query what a segment cannot hold', () => {
    const params = { id: 1, q: 'a/b c', none: null, empty: '', up: '..', list: [1] };
    expect(urls.create('post/view', params)).toBe('/post/1/q/a%2Fb%20c?empty=&up=..&list%5B0%5D=1');
  });
});

describe('groups', () => {
  test('nest, and pass their options on', () => {
    const inner = { prefix: '/users/', routePrefix: 'user', rules: { 'POST <id>': 'save' } };
    const urls = strict([{ prefix: 'admin', suffix: '.do', rules: [inner, { rest: 'log' }] }]);
    expect(parse(urls, '/admin/users/3.do', 'POST')).toEqual({ route: 'admin/user/save', params: { id: '3' } });
    expect(urls.create('admin/log/index')).toBe('/admin/logs.do');
  });

  test('may have a host or a parameter in the prefix', () => {
    const urls = strict([
      { prefix: 'https://admin.test', rules: { users: 'user/index' } },
      { prefix: '<lang:en|de>', routePrefix: '', rules: { help: 'site/help', '//b.test/faq': 'site/faq' } },
    ]);
    expect(urls.create('user/index')).toBe('https://admin.test/users');
    expect(urls.create('site/help', { lang: 'de' })).toBe('/de/help');
    expect(urls.create('site/faq', { lang: 'de' })).toBe('//b.test/de/faq');
  });
});

test('a REST rule takes names, a prefix, an id pattern and extra patterns', () => {
  const extraPatterns = { 'GET search': 'search', 'POST {id}/ban': 'ban' };
  const urls = strict([
    { rest: { u: 'user' }, prefix: 'api', idPattern: '\\w+', extraPatterns },
    { rest: ['box', 'child'] },
  ]);
  expect(parse(urls, '/api/u/search').route).toBe('user/search');
  expect(parse(urls, '/api/u/ann/ban', 'POST')).toEqual({ route: 'user/ban', params: { id: 'ann' } });
  expect(['box/index', 'child/options'].map((route) => urls.create(route))).toEqual(['/boxes', '/children']);
});

describe('a rule of your own', () => {
  class CarRule {
    makes = ['saab'];
    async parse({ segments: [make, model] }) {
      return this.makes.includes(make) ? { route: 'car/view', params: { make, model } } : null;
    }
    create(route, { make }) {
      return route === 'car/view' ? make : null;
    }
  }

  test('keeps its place in the order, and makes a promise only when it is reached', async () => {
    const urls = strict([{ saab: 'site/saab' }, new CarRule(), { '<a>/<b>': 'site/last' }], { baseUrl: '/cars' });
    expect(parse(urls, '/cars/saab')).toEqual({ route: 'site/saab', params: {} });
    expect(await parse(urls, '/cars/saab/9%2F3?p=1')).toEqual({
      route: 'car/view',
      params: { make: 'saab', model: '9/3', p: '1' },
    });
    await expect(parse(urls, '/cars/fiat/500')).resolves.toMatchObject({ route: 'site/last' });
    await expect(parse(urls, '/cars/fiat')).resolves.toBeNull();
    expect(urls.create('car/view', { make: 'saab?x=1' }, { anchor: 'a' })).toBe('/cars/saab?x=1#a');
  });

  test("works below a group's prefixes", async () => {
    const urls = strict([{ prefix: 'used', routePrefix: 'shop', rules: [CarRule] }]);
    expect((await parse(urls, '/used/saab')).route).toBe('shop/car/view');
    expect([parse(urls, '/saab'), parse(urls, '/USED/saab')]).toEqual([null, null]);
    expect(['saab', '?a=1'].map((make) => urls.create('shop/car/view', { make }))).toEqual(['/used/saab', '/used?a=1']);
    expect(urls.create('car/view', { make: 'saab' })).toBe('/car/view?make=saab');
    expect(() => strict([{ prefix: '<lang>', rules: [CarRule] }])).toThrow('Move it out of its group');
  });

  test('may be a class, with or without properties', async () => {
    const urls = strict([CarRule, { class: CarRule, makes: ['fiat'] }]);
    expect([(await parse(urls, '/saab')).route, (await parse(urls, '/fiat')).route]).toEqual(['car/view', 'car/view']);
  });

  test.each([
    ['//evil.test', '/evil.test'],
    ['\\evil.test', '/%5Cevil.test'],
    ['\n/evil.test', '/%0A/evil.test'],
    ['https://cars.test/a', 'https://cars.test/a'],
  ])('that returns %j gives %s', (make, url) => {
    expect(strict([CarRule]).create('car/view', { make })).toBe(url);
  });

  test('is named when it returns the wrong thing', () => {
    const urls = strict([{ parse: () => ['a/b', {}], create: async () => 'a' }]);
    expect(() => parse(urls, '/')).toThrow('must return { route, params }');
    expect(() => urls.create('a/b')).toThrow('Only parse() may be async');
  });
});
