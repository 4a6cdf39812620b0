import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseQuery } from '../../../src/server/routing/query.js';
import { UrlManager } from '../../../src/server/routing/url-manager.js';

const page = readFileSync(new URL('../../../docs/routing.md', import.meta.url), 'utf8');

function table(firstHeading: string) {
  const [, body] = new RegExp(`^\\| ${firstHeading} .*\\n.*\\n((?:\\|.*\\n)+)`, 'm').exec(page)!;
  return body
    .trim()
    .split('\n')
    .map((row) => [...row.matchAll(/`(.*?)`/g)].map(([, code]) => code));
}

test.each(table('pattern'))('the pattern %s works as shown', (pattern, route, url, leadsTo) => {
  const urls = new UrlManager({ strict: true, rules: { [pattern]: route } });
  const [reached, query = ''] = leadsTo.split('?');
  const params = parseQuery(query);
  expect(urls.parse({ method: 'GET', url: url.replace(/^\/\//, 'http://') })).toEqual({ route: reached, params });
  expect(urls.create(reached, params)).toBe(url);
});

test.each(table('query'))('the query %s reads as shown', (query, fields) => {
  expect(parseQuery(query)).toEqual(JSON.parse(fields));
});

test('the lists of rules work as shown', () => {
  const rules = [...page.matchAll(/^const rules = (\[\n[^]*?\n\]);/gm)].flatMap(([, code]) =>
    new Function(`return ${code}`)(),
  );
  const urls = new UrlManager({ strict: true, rules });
  const routes = ['/news/sport', '/sitemap.xml', '/admin/users/3', '/my/orders', '/products/7'].map(
    (url) => (urls.parse({ method: 'GET', url }) as any).route,
  );
  expect(routes).toEqual(['news/index', 'site/map', 'admin/user/view', 'account/order/index', 'product/view']);
});
