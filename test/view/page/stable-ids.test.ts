import { describe, expect, it } from 'vitest';
import { Widget } from '../../../src/index.js';
import { appWith } from '../../support/app.js';
import { delay } from '../../support/views.js';

class Named extends Widget {
  async run() {
    await delay(1);
    return `[${this.id} ${this.page.stableId(this.id)}]`;
  }
}

const grid = (how: string, props = '') =>
  `${how}('GridView', { dataProvider: [{ n: 1 }, { n: 2 }], pageSize: 1, ${props} })`;
const region = (key: string, body: string, vary = 'vary') => `cache('${key}', { vary: ${vary} }, () => { ${body} })`;

/** `get` returns the id and the stable id of `Named`, and the name that the grid beside it has in its links. */
async function site(use: (widget: (how: string, id?: string) => string) => string) {
  const both = (how: string, id?: string) => `${how}('Named', { ${id ? `id: ${id}` : ''} })`;
  const grids = (how: string, id?: string) => grid(how, id ? `id: ${id}` : '');
  const { get } = await appWith(
    function () {
      const { way, vary, view } = this.request.query;
      return this[way]('index', { vary, isGrid: view === 'grid' });
    },
    { widgets: { Named } },
    {
      'views/site/index.eta': "<% widget('Panel', { vary, isGrid }) %>",
      'widgets/Panel.eta': `<% if (isGrid) { ${use(grids)} } else { ${use(both)} } %>`,
    },
  );
  return async (query: string) => (await get(`/?${query}`)).body;
}

const KEY = 'c[\\da-f]{10}';

describe.each<[string, Parameters<typeof site>[0], string]>([
  ['an automatic id', (use) => use('widget'), 'w0-0-0-0'],
  ['an id made from that of a widget round it', (use) => use('widget', "this.id + '-x'"), 'w0-0-x'],
  ['an id of its own', (use) => use('widget', "'own'"), 'own'],
  ['an id in a region', (use) => region('a', use('widget')), `${KEY}-0`],
  ['an id from outside a region', (use) => region('a', use('widget', "this.id + '-x'")), 'w0-0-x'],
  ['a dynamic widget in nested regions', (use) => region('a', region('b', use('dynamic'))), `${KEY}-0`],
  [
    'the same, if only the inner one hits',
    (use) => region('a', region('b', use('dynamic'), '1'), 'Math.random()'),
    `${KEY}-0`,
  ],
  [
    'a dynamic widget with an id from an earlier request',
    (use) => region('a', region('b', use('dynamic', "this.id + '-x'"))),
    'w0-0-x',
  ],
])('page.stableId of %s', (_, use, shape) => {
  const requests = ['render', 'renderAjax', 'stream'].flatMap((way) => [1, 1, 2].map((n) => `way=${way}&vary=${n}`));

  it('is the same on every request, on a miss and on a hit', async () => {
    const get = await site(use);
    const stable = new Set();
    for (const query of requests) stable.add(/^\[\S+ (\S+)]$/.exec(await get(query))![1]);
    expect([...stable]).toEqual([expect.stringMatching(`^${shape}$`)]);
  });

  it("names a grid's parameters", async () => {
    const get = await site(use);
    const names = new Set();
    for (const query of requests) {
      const page = await get(`${query}&view=grid`);
      names.add(/data-in-place="([^"]+)"/.exec(page)![1]).add(/;([\w-]+)-page=2/.exec(page)![1]);
    }
    expect([...names]).toEqual([expect.stringMatching(`^${shape}$`)]);
  });
});

it('leaves the id itself changing, and alone an id that only looks like an automatic one', async () => {
  const get = await site((use) => `${use('widget')}; ${use('widget', "'w0123456789ab-1'")}`);
  expect(await get('way=renderAjax')).toMatch(/^\[w[\da-f]{12}-0-0-0 w0-0-0-0]\[w0123456789ab-1 w0123456789ab-1]$/);
});
