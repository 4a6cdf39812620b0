import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePath } from '../../../src/server/routing/percent-encoding.js';
import { RuleList } from '../../../src/server/routing/rule-list.js';
import { buildRules } from '../../../src/server/routing/rules/build.js';
import { UrlManager } from '../../../src/server/routing/url-manager.js';
import { splitUrl } from '../../../src/server/routing/url-parts.js';
import * as any from './arbitrary-rules.js';

const RUNS = { seed: 1, numRuns: 300 };
const SCOPE = { suffix: '', normalize: false, caseSensitive: true, matchValue: true, prefix: '', routePrefix: '' };

const mixedRules = fc.array(
  fc
    .tuple(any.rule, fc.constantFrom(undefined, undefined, 'parse', 'create'), fc.constantFrom(true, true, false))
    .map(([rule, mode, matchValue]) => ({ ...rule, mode, matchValue })),
  { maxLength: 20, size: 'max' },
);

function indexedAndScanned(config) {
  const rules = buildRules(config, SCOPE);
  const allBut = (mode) => () => [...rules.keys()].filter((position) => rules[position].mode !== mode);
  return [new RuleList(rules), new RuleList(rules, { toParse: allBut('create'), toCreate: allBut('parse') })];
}

test('the index parses as a plain scan does', () => {
  let found = 0;
  fc.assert(
    fc.property(mixedRules, any.many(fc.tuple(any.method, any.origin, any.path)), (rules, requests) => {
      const [indexed, scanned] = indexedAndScanned(rules);
      for (const [method, origin, path] of requests) {
        const target = { ...splitUrl(origin + path), method, path: decodePath(path), query: {} };
        const [actual, expected]: any[] = [indexed.parse(target), scanned.parse(target)];
        expect(actual?.rule).toBe(expected?.rule);
        if (expected) found++;
      }
    }),
    RUNS,
  );
  expect(found).toBeGreaterThan(1500);
});

test('the index creates as a plain scan does', () => {
  let made = 0;
  fc.assert(
    fc.property(mixedRules, any.many(fc.tuple(any.route, any.params)), (rules, calls) => {
      const [indexed, scanned] = indexedAndScanned(rules);
      for (const [route, params] of calls) {
        const expected = scanned.create(route, params);
        expect(indexed.create(route, params)).toEqual(expected);
        if (expected) made++;
      }
    }),
    RUNS,
  );
  expect(made).toBeGreaterThan(1000);
});

test('what a rule creates parses back, after a browser has read it', () => {
  let checked = 0;
  fc.assert(
    fc.property(any.site, any.many(fc.tuple(any.route, any.params)), (site, calls) => {
      // Host rules go first, as the docs ask.
      const rules = site.rules
        .map((rule) => ({ ...rule, verbs: undefined }))
        .sort((a, b) => Number(b.pattern.includes('.test')) - Number(a.pattern.includes('.test')));
      const urls = new UrlManager({ ...site, rules, strict: true });
      const withoutRules = new UrlManager({ ...site, rules: [] });
      for (const [route, params] of calls) {
        const url = urls.create(route, params);
        if (url === withoutRules.create(route, params)) continue;
        const request = { method: 'GET', url: new URL(url, 'http://site.example').href };
        const parsed: any = urls.parse(request);
        expect(parsed?.route, url).toBe(route);
        for (const name of new Set([...Object.keys(params), ...Object.keys(parsed.params)])) {
          const allowed = name in params ? [params[name]] : rules.map((rule) => String(rule.defaults[name]));
          expect(allowed, `${name} in ${url}`).toContain(String(parsed.params[name]));
        }
        checked++;
      }
    }),
    RUNS,
  );
  expect(checked).toBeGreaterThan(500);
});

test('without rules, any route and parameters parse back', () => {
  const route = fc.array(fc.stringMatching(/^[a-z%+ ?#\\é]{1,4}$/), { maxLength: 3 }).map((ids) => ids.join('/'));
  fc.assert(
    fc.property(any.site, fc.boolean(), route, any.params, (site, pretty, route, params) => {
      const urls = new UrlManager({ ...site, pretty, rules: [] });
      const url = new URL(urls.create(route, params), 'http://site.example').href;
      expect(urls.parse({ method: 'GET', url })).toEqual({ route, params: pretty ? params : { ...params, r: route } });
    }),
    RUNS,
  );
});

test('a local link stays on the site, and so does a chain of redirects, which ends', () => {
  let redirects = 0;
  fc.assert(
    fc.property(any.site, any.many(fc.tuple(any.path, any.route, any.params)), (site, inputs) => {
      const urls = new UrlManager({ ...site, rules: site.rules.filter(({ pattern }) => !pattern.includes('.test')) });
      for (const [path, route, params] of inputs) {
        expect(urls.create(route, params)).toMatch(/^\/(?![/\\])[!-~]*$/);
        expect(urls.create(params.p ?? '')).toMatch(/^\/(?![/\\])[!-~]*$/);
        let result: any = urls.parse({ method: 'GET', url: urls.baseUrl + path });
        for (let hops = 0; result?.redirect; hops++, redirects++) {
          expect(hops).toBeLessThan(4);
          expect(result.redirect).toMatch(/^\/(?![/\\])[!-~]*$/);
          result = urls.parse({ method: 'GET', url: result.redirect });
        }
      }
    }),
    { ...RUNS, numRuns: 2 * RUNS.numRuns },
  );
  expect(redirects).toBeGreaterThan(200);
});
