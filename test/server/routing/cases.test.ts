import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BadRequestHttpException } from '../../../src/server/http/exceptions.js';
import { UrlManager } from '../../../src/server/routing/url-manager.js';

const { groups } = JSON.parse(readFileSync(new URL('urls.cases.json', import.meta.url), 'utf8'));

const REFUSED = Symbol('400');

// Where Mullion differs from the recording: every quirk, and the two cases marked here.
const PARSED = {
  'GET /?r=post/view&utm.source=feed&my+key=1': {
    route: 'post/view',
    params: { r: 'post/view', 'utm.source': 'feed', 'my key': '1' },
  },
  'GET /post/42%0A': { route: 'post/42\n', params: {} },
  'GET /post/%D9%A4%D9%A2': { route: 'post/٤٢', params: {} },
  'GET /tag/red+wine': { route: 'tag/view', params: { name: 'red+wine' } },
  'GET /tag/a%2Fb': { route: 'tag/view', params: { name: 'a/b' } },
  'GET /tag/caf%E9': REFUSED,
  'GET /c%2B%2B/maps': { route: 'doc/cpp', params: { topic: 'maps' } },
  'GET /news?page=4': { route: 'news/index', params: { page: '4', topic: '' } },
  'GET /blogpost/4': null,
  // Not a quirk: a GET rule also matches HEAD.
  'HEAD /cart/2': { route: 'cart/view', params: { id: '2' } },
};

// By the URL that Yii made, and the parameters where that is not enough.
const CREATED = {
  '/post/view?id=3 {"id":3,"r":"x"}': '/post/view?id=3&r=x',
  '/tag/red+wine': '/tag/red%20wine',
  '/tag/it%27s%28ok%29%21%2A%7E': "/tag/it's(ok)!*~",
  '/tag {"name":""}': '/tag/view?name=',
  '/tag {"name":false}': '/tag/0',
  '/café/cr%C3%AApe': '/caf%C3%A9/cr%C3%AApe',
  '/feed.xml#a b&c': '/feed.xml#a%20b&c',
  '/lang/english': '/site/lang?code=english',
  '/news/index': '/news',
  '/news/7': '/news/1/7',
  TypeError: '/item/index?sort%5B0%5D=new',
  '/video': '/2030/video',
  '/.html': '/',
  'http://docs.example.test?p=2/blog': 'http://docs.example.test/blog?p=2',
  // Not a quirk: a parameter that allows slashes keeps them.
  '/files/2031%2Fmenu.pdf': '/files/2031/menu.pdf',
};

function rightResult(table, keys, recorded) {
  const key = keys.find((candidate) => candidate in table);
  if (key === undefined && recorded.quirk) throw new Error(`The quirk ${keys[0]} needs its right result.`);
  return key === undefined ? recorded.expect : table[key];
}

describe.each(groups)('$name', ({ config, parse, create }: any) => {
  const urls = new UrlManager(config);

  test.each(parse)('parses $method $url', (recorded: any) => {
    const { method, url } = recorded;
    const right = rightResult(PARSED, [`${method} ${url.replace(/^\w+:\/\/[^/]+/, '')}`], recorded);
    if (right === REFUSED) return expect(() => urls.parse({ method, url })).toThrow(BadRequestHttpException);
    const result: any = urls.parse({ method, url });
    expect(result).toStrictEqual(right);
    if (right?.redirect) expect(result.status).toBe(method === 'GET' ? 301 : 308);
  });

  test.each(create)('creates $route with $params', (recorded: any) => {
    const { route, params, anchor, absolute } = recorded;
    const made = recorded.expect.error ?? recorded.expect;
    const right = rightResult(CREATED, [made, `${made} ${JSON.stringify(params)}`], recorded);
    expect(urls.create(route, params, { anchor, absolute })).toBe(right);
  });
});
