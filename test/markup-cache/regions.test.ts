import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Widget } from '../../src/view.js';
import { failure, writeFiles } from '../support/site.js';
import { delay, gate, renderError, siteViews } from '../support/views.js';

const files = {
  'views/layouts/main.eta':
    "<head><title><%= $page.title %></title></head><%= block('side') %>|<%= $page.params.a %>|<%= $content %>",
  'widgets/Id.eta': "<% $page.registerCssFile('/id.css') %>[<%= this.id %>]",
  'widgets/Live.eta': '<% $page.registerJsFile(`/live${n}.js`) %>(<%= n %>:<%= await next() %>:<%= this.id %>)',
};

/** `page` renders a source, in which `next()` counts its calls. */
async function counting(more = {}, options = {}) {
  let count = 0;
  const site = await siteViews({ ...files, ...more }, { globals: { next: () => ++count, delay }, ...options });
  const page = async (source: string, data = {}, pageOptions = {}) =>
    String(await site.views.renderString(source, data, pageOptions));
  return { ...site, page };
}

afterEach(() => vi.useRealTimers());

describe('a cached region', () => {
  it('runs none of its body on a hit, and gives the same bytes, assets, blocks, title and ids', async () => {
    const { page } = await counting();
    const source = `<% layout('main'); cache('k', () => { $page.title = 'T'; $page.params.a = ['A']
      block('side', () => { %>S<% widget('Id') }) %><%= next() %><% widget('Id') }) %>`;
    const miss = await page(source);
    expect(miss).toMatch(
      /^<head><title>T<\/title><link rel="stylesheet" href="\/id.css">\n<\/head>S\[c\w+-0-0]\|A\|1\[c\w+-1]$/,
    );
    expect(await page(source)).toBe(miss);
    // Its ids follow from its key, so they meet no others wherever it stands.
    expect(await page(`<% widget('Id') %>${source}`)).toBe(miss.replace('|A|', '|A|[w0-0]'));
  });

  it('is kept apart by key, vary, theme, language and syntax', async () => {
    const body = '<% cache(key, { vary }, () => { %><%= next() %><% }) %>';
    const { text } = await counting({ 'views/a.eta': body, 'views/a.txt.eta': body, 'themes/night/theme.json': '{}' });
    const all = async () => [
      await text('a', { key: 'a', vary: undefined }),
      await text('a', { key: ['a', 1], vary: undefined }),
      await text('a', { key: 'a', vary: 1 }),
      await text('a', { key: 'a', vary: ['1', { page: 2 }] }),
      await text('a', { key: 'a', vary: undefined }, { theme: 'night' }),
      await text('a', { key: 'a', vary: undefined }, { language: 'de' }),
      await text('a.txt', { key: 'a', vary: undefined }),
    ];
    expect([(await all()).join(''), (await all()).join('')]).toEqual(['1234567', '1234567']);
  });

  it('takes on the tags and the shorter life of those inside it, also when they were hits', async () => {
    vi.useFakeTimers({ toFake: ['Date', 'performance'] });
    const { page, views } = await counting();
    const inner = "<% cache('in', { ttl: 10, tags: 'posts' }, () => { %><%= next() %><% }) %>";
    const outer = `<% cache('out', { ttl: 100 }, () => { %>${inner},<%= next() %><% }) %>`;
    expect(await page(inner)).toBe('1');
    vi.advanceTimersByTime(6_000);
    expect([await page(outer), await page(outer)]).toEqual(['1,2', '1,2']);
    vi.advanceTimersByTime(5_000);
    expect(await page(outer)).toBe('3,4');
    views.invalidate('other');
    expect(await page(outer)).toBe('3,4');
    views.invalidate(['posts']);
    expect(await page(outer)).toBe('5,6');
  });

  it('renders once for concurrent misses', async () => {
    const { page } = await counting();
    const source = "<% cache('k', async () => { await delay(5) %><%= next() %><% }) %>";
    expect(await Promise.all([page(source), page(source), page(source)])).toEqual(['1', '1', '1']);
  });

  it('stores neither a failure nor what was invalidated while it rendered', async () => {
    const { page, views } = await counting();
    const source = "<% cache('k', { tags: ['t'] }, async () => { %>\n<%= await work() %><%= next() %><% }) %>";
    const error = await failure(() => page(source, { work: () => Promise.reject(new Error('No.')) }));
    expect(error).toMatchObject({ code: 'MULLION_RUNTIME', line: 2 });
    expect(await page(source, { work: () => views.invalidate('t') })).toBe('1');
    expect([await page(source, { work() {} }), await page(source, { work() {} })]).toEqual(['2', '2']);
  });

  it('does not keep others waiting for a render that never settles', async () => {
    const { page } = await counting({}, { renderTimeout: 30 });
    const source = "<% cache('k', () => { %><%= value %><% }) %>";
    expect((await failure(() => page(source, { value: gate().promise }))).code).toBe('MULLION_RENDER_TIMEOUT');
    expect(await page(source, { value: 'fine' })).toBe('fine');
  });

  it('is dropped by an edit in debug, and by a new definition', async () => {
    const { root, page, views } = await counting({ 'views/part.eta': 'old' }, { debug: true });
    const source = "<% cache('k', () => { include('part'); include('@named') }) %>";
    views.define('@named', '1');
    expect(await page(source)).toBe('old1');
    writeFiles(root, { 'views/part.eta': 'newer' });
    expect(await page(source)).toBe('newer1');
    views.define('@named', '2');
    expect(await page(source)).toBe('newer2');
  });

  it("prints each page's own blocks, and can hold the page's head", async () => {
    const layout = "<% cache('head', () => { %><head><%= block('side', 'none') %></head><% }) %><%= $content %>";
    const { page } = await counting({ 'views/layouts/cached.eta': layout });
    const view = "<% layout('cached'); if (n) { block('side', n); $page.registerCss(`c${n}`) } %>";
    expect([await page(view, { n: 1 }), await page(view, { n: 0 }), await page(view, { n: 2 })]).toEqual([
      '<head>1<style>c1</style>\n</head>',
      '<head>none</head>',
      '<head>2<style>c2</style>\n</head>',
    ]);
  });
});

describe('a dynamic widget', () => {
  it('renders on every request, with its assets and the same id, through nested regions and bodies', async () => {
    const { page } = await counting({ 'widgets/Box.eta': '<b><%= $content %></b>' });
    const inner = "cache('in', () => { beginWidget('Box'); dynamic('Live', { n: 7 }); endWidget() })";
    const source = `<% cache('out', () => { %>{{1}}<% ${inner} }) %>`;
    const first = await page(source);
    expect(first).toMatch(/^\{\{1}}<b>\(7:1:c\w+-0-0\)<\/b><script src="\/live7.js"><\/script>\n$/);
    expect(await page(source)).toBe(first.replace('7:1', '7:2'));
  });

  it('is an ordinary widget outside a cache', async () => {
    expect(await (await counting()).page("<% dynamic('Live', { n: 1 }) %>")).toContain('(1:1:w0-0)');
  });
});

class Unlisted extends Widget {}

it.each([
  ["dynamic('Live', { n: [new Date()] })", 'NOT_STORABLE', 'props.n.0 is an instance of Date'],
  ["cache('k', () => { dynamic('Live', { n() {} }) })", 'NOT_STORABLE', 'props.n is a function'],
  ["cache('k', () => { $page.params.a = NaN })", 'NOT_STORABLE', '$page.params.a is NaN'],
  ['cache(new Map(), () => {})', 'NOT_STORABLE', 'The key is an instance of Map'],
  ['dynamic(Unlisted)', 'DYNAMIC_UNNAMED', '"widgets" option'],
  ["cache('k', () => { capture(() => { dynamic('Id') }) })", 'HOLE_IN_CACHE', 'Id'],
  ["cache('k', () => { cache('k', () => {}) })", 'CACHE_IN_ITSELF', '"k"'],
  ["cache('k', { tll: 1 }, () => {})", 'BAD_OPTION', 'ttl'],
  ["cache('k', { ttl: '1' }, () => {})", 'BAD_OPTION', 'seconds'],
  ['cache(it.missing, () => {})', 'BAD_ARGUMENT', 'key'],
  ["cache('k', { ttl: 1 })", 'BAD_ARGUMENT', 'body'],
  ["$page.params.list = []; cache('k', () => { $page.params.list.push(1) })", 'RUNTIME', 'not extensible'],
])('refuses %s', async (code, expected, words) => {
  const error = await renderError(`\n<% ${code} %>`, { Unlisted }, files);
  expect(error).toMatchObject({ code: `MULLION_${expected}`, line: 2 });
  expect(error.cause.message).toContain(words);
});

it('gives a hit equal to a miss, and the same page whatever the timing, for any tree', async () => {
  let delays: number[] = [];
  const wait = async () => {
    for (let ticks = delays.shift() ?? 0; ticks > 0; ticks--) await null;
  };
  const { text, views } = await siteViews(
    {
      'views/layouts/main.eta': "<head><%= $page.title %></head><body><%= block('side') %><%= $content %></body>",
      'views/tree.eta': `<% for (const [index, node] of nodes.entries()) {
        const key = path + index, inside = () => { include('//tree', { nodes: node.inside, path: key + '.' }) }
        if (node.kind === 'cache') cache(key, { tags: 'all' }, inside)
        else if (node.kind === 'block') block('side', inside)
        else if (node.kind === 'defer') defer({ fallback: 'no' }, async () => { await wait(); inside() })
        else if (node.kind === 'dynamic') dynamic(node.widget, { sets: node.sets })
        else { beginWidget(node.widget, { sets: node.sets }); inside(); endWidget() }
      } %>`,
      'widgets/Quick.eta': `<% $page.registerCssFile(this.id); $page.registerJs('shared'); if (sets) $page.title = this.id %>(<%= this.id %><%= $content %>)`,
      'widgets/Slow.eta': "<% await wait(); include('Quick'); await wait(); $page.registerJsFile(this.id) %>",
    },
    { globals: { wait } },
  );
  const nodesOf = (depth: number): fc.Arbitrary<unknown[]> =>
    fc.array(
      fc.record({
        kind: fc.constantFrom('cache', 'cache', 'widget', 'widget', 'dynamic', 'block', 'defer'),
        widget: fc.constantFrom('Quick', 'Slow'),
        sets: fc.boolean(),
        inside: depth === 0 ? fc.constant([]) : nodesOf(depth - 1),
      }),
      { maxLength: 3 },
    );
  const timing = fc.array(fc.nat(40), { minLength: 60 });
  const property = fc.asyncProperty(nodesOf(3), timing, timing, timing, async (nodes, ...timings) => {
    const pages = [];
    for (const [turn, each] of timings.entries()) {
      // A miss, a hit, and a miss again.
      if (turn !== 1) views.invalidate('all');
      delays = [...each];
      pages.push(await text('tree', { nodes, path: '' }, { layout: 'main' }));
    }
    expect(new Set(pages).size).toBe(1);
    const ids = [...pages[0]!.matchAll(/\(([cw][\w-]+)/g)].map(([, id]) => id);
    expect(new Set(ids).size).toBe(ids.length);
    for (const id of ids) expect(pages[0]).toContain(`href="${id}"`);
  });
  await fc.assert(property, { seed: 9, numRuns: 200 });
});
