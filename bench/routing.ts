import { strict as assert } from 'node:assert';
import { UrlManager } from 'mullion';
import { type Result, timeEach } from './measure.js';

interface Scenario {
  rule: { pattern: string; route: string; defaults?: Record<string, string> };
  /** A URL that the rule parses, and creates from what it parsed. */
  url: string;
}

/** Each gives the rule that is numbered `n`. The numbers have one length, so that only the count of rules differs. */
const SCENARIOS: Record<string, (n: string) => Scenario> = {
  'distinct prefixes': (n) => ({ rule: { pattern: `s${n}/<id:\\d+>`, route: `s${n}/view` }, url: `/s${n}/7` }),
  'a shared prefix': (n) => ({ rule: { pattern: `api/v${n}-<id:\\d+>`, route: `api/v${n}` }, url: `/api/v${n}-7` }),
  'a leading parameter': (n) => ({ rule: { pattern: `<lang>/s${n}`, route: `s${n}/index` }, url: `/en/s${n}` }),
  'a leading path': (n) => ({ rule: { pattern: `<path:.+>/s${n}`, route: `s${n}/index` }, url: `/a/b/s${n}` }),
  'different hosts': (n) => ({
    rule: { pattern: `http://<user>.h${n}.test/home`, route: `h${n}/home` },
    url: `http://ann.h${n}.test/home`,
  }),
  'parameterised routes': (n) => ({
    rule: { pattern: `<controller:(a${n}|b${n})>/<action>`, route: '<controller>/<action>' },
    url: `/b${n}/edit`,
  }),
  'one route': (n) => ({ rule: { pattern: `p${n}`, route: 'page/show', defaults: { name: n } }, url: `/p${n}` }),
};

/** Parsing and creating for the last of `count` rules. */
async function lastOf(
  count: number,
  scenario: (n: string) => Scenario,
): Promise<Record<'parse' | 'create', () => unknown>> {
  const all = Array.from({ length: count }, (_, index) => scenario(String(index).padStart(3, '0')));
  const urls = new UrlManager({ strict: true, rules: all.map(({ rule }) => rule) });
  const request = { method: 'GET', url: all.at(-1)!.url };
  const parsed = await urls.parse(request);
  assert(parsed && 'route' in parsed);
  const create = (): string => urls.create(parsed.route, parsed.params);
  assert.equal(create(), request.url);
  return { parse: () => urls.parse(request), create };
}

export default async function (): Promise<Result[]> {
  const results: Result[] = [];
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    const [few, many] = [await lastOf(10, scenario), await lastOf(1000, scenario)];
    for (const task of ['parse', 'create'] as const) {
      const times = timeEach({ few: few[task], many: many[task] });
      results.push({
        name: `URL ${task}, last of 1,000 rules / of 10: ${name}`,
        ratio: times.many / times.few,
        atMost: 2,
      });
    }
  }
  return results;
}
