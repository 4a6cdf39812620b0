import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ArrayDataProvider, type Config, html, Model } from '../../../src/index.js';
import { renderWidget, testApp } from '../../../src/testing.js';
import { checkSite } from '../../../src/tooling/check/check.js';
import { failure, makeSite } from '../../support/site.js';
import { render } from '../../support/views.js';
import { GRID_SITE } from './grid-site.js';
import { attributes, texts } from './markup.js';

class Find extends Model {
  name = 'preset';
  kind = '';
  stock = 5;
  fresh = true;
  code: unknown = null;
  tags: string[] = [];
  secret = '';
  unruled = '';

  override rules(): any {
    return [
      [['name', 'stock'], 'required'],
      ['name', 'trim'],
      ['name', async () => (await Promise.resolve(), this.name !== 'bad')],
      ['kind', 'default', { value: 'fruit' }],
      ['code', 'integer'],
      [['fresh', 'tags', 'secret'], 'safe'],
    ];
  }
}

const rows = [
  { id: 1, slug: 'fig', name: 'Fig' },
  { id: 0, slug: 'a b', name: '<Pear>' },
];
const COLUMNS = ['name', { attribute: 'kind', filter: ['a', 'b'] }, 'stock', 'fresh', 'code', 'unruled'];

const grid = (props: object, url = '/') => renderWidget('GridView', { id: 'g', dataProvider: rows, ...props }, { url });

/** What the provider gets for a query, and the errors that are shown. */
async function ask(query: string, props: object = {}) {
  const asked: any[] = [];
  const dataProvider = { count: (given: any) => asked.push(given), rows: (given: any) => (asked.push(given), []) };
  const columns = [...COLUMNS, { attribute: 'tags', filter: ['x', 'y'] }, { attribute: 'secret', filter: false }];
  const markup = await grid({ dataProvider, filterModel: new Find(), columns, ...props }, `/?${query}`);
  expect(asked[1]).toMatchObject(asked[0]);
  return { ...asked[0], errors: Array.from(markup.matchAll(/role="alert">([^<]*)/g), ([, text]) => text), markup };
}

async function shop(files: Record<string, string> = {}, config: Config = {}) {
  const site = await testApp({ basePath: makeSite({ ...GRID_SITE, ...files }), ...config });
  onTestFinished(() => site.close());
  return site;
}
const valuesOf = (markup: string, element: string, name: string) => attributes(markup, element).map((all) => all[name]);
const names = ({ text }: { text: string }) => Array.from(text.matchAll(/class="name">([^<]*)/g), ([, name]) => name);

describe('filters', () => {
  it.each<[string, object, string[]?]>([
    ['', {}],
    ['Find[name]=+&Find[kind]=&Find[stock]=&Find[fresh]=&Find[tags]=', {}],
    ['Find=text', {}],
    ['Find[name]=+fig+&Find[stock]=0&Find[fresh]=0&Find[code]=7', { name: 'fig', stock: 0, fresh: false, code: 7 }],
    ['Find[secret]=a&Find[unruled]=a&Find[other]=a', {}],
    ['Find[tags][]=x&Find[tags][]=y', { tags: ['x', 'y'] }],
    [`Find[code]=${'9'.repeat(20)}`, { code: '9'.repeat(20) }],
    ['Find[name]=bad&Find[stock]=3', { stock: 3 }, ['Name is invalid.']],
    ['Find[stock]=many&Find[fresh]=maybe', {}, ['Stock must be a number.', 'Fresh is invalid.']],
    ['Find[name][a]=1&Find[code][]=1&Find[code][]=2', {}, ['Name is invalid.', 'Code is invalid.']],
    [`Find[name]=${'a'.repeat(1001)}`, {}, ['Name must have at most 1000 characters.']],
  ])('give the provider the valid values alone: case %#', async (query, filter, errors = []) => {
    const asked = await ask(query);
    expect([asked.filter, asked.errors]).toEqual([filter, errors]);
  });

  it('say which values match as a whole', async () => {
    expect((await ask('Find[name]=a&Find[kind]=a&Find[stock]=1')).exact).toEqual(['kind', 'stock']);
  });

  it('apply nothing that the model refuses as a whole', async () => {
    const filterModel = Object.assign(Object.create(Find.prototype), new Find());
    Object.defineProperty(filterModel, 'beforeValidate', { value: () => false });
    expect(await ask('Find[name]=a', { filterModel })).toMatchObject({ filter: {}, errors: ['Name is invalid.'] });
  });

  it('show what was typed, as text, with its error', async () => {
    const { markup } = await ask('Find[code]=%22%3E%3Cb%3E');
    expect(markup).toMatch(/value="&quot;&gt;&lt;b&gt;" id="g-filter-4" [^>]*aria-describedby="g-filter-4--error"/);
    expect(markup).toMatch(/aria-invalid="true">\s*<div id="g-filter-4--error"/);
    expect(valuesOf(markup, 'input', 'name')).toEqual(['Find[name]', 'Find[stock]', 'Find[code]']);
  });

  it("take a field's options", async () => {
    const columns = [
      { attribute: 'name', filter: { type: 'search', label: 'Called', attributes: { placeholder: 'Any' } } },
      { label: 'Sort', value: () => '', filter: { attribute: 'kind', choices: { a: 'A' }, prompt: 'Every' } },
      {
        attribute: 'code',
        filter: { input: ({ name, value, attributes }: any) => html`<i>${[name, value, attributes.form]}</i>` },
      },
    ];
    const { markup, filter } = await ask('Find[kind]=a&Find[code]=7', { columns });
    expect(markup).toMatch(/type="search"[^>]* aria-label="Called"[^>]* placeholder="Any"/);
    expect([texts(markup, 'option'), texts(markup, 'i'), filter]).toEqual([
      ['Every', 'A'],
      ['Find[code],7,g-filter'],
      { kind: 'a', code: 7 },
    ]);
  });

  it('give a list of radio buttons one for no filter', async () => {
    const { markup } = await ask('', {
      columns: [{ attribute: 'kind', filter: { type: 'radioList', choices: { 7: 'Seven' } } }],
    });
    expect([texts(markup, 'label'), valuesOf(markup, 'input', 'checked')]).toEqual([
      ['All', 'Seven'],
      ['', undefined],
    ]);
  });

  it('leave a subclass its own data for the view, and its own filterModel', async () => {
    const basePath = makeSite({
      'widgets/Own.js': `import { GridView } from 'mullion';
        export default class extends GridView {
          filterModel = 'Post';
          async run() {
            const page = await this.loadPage([]);
            return this.render('grid-view', { ...page, columns: [{ label: this.filterModel, print: (row) => row.name }], rowAttributesOf: undefined });
          }
        }`,
    });
    const markup = await renderWidget('Own', { dataProvider: rows }, { basePath, debug: true });
    expect([texts(markup, 'th'), texts(markup, 'td')]).toEqual([['Post'], ['Fig', '<Pear>']]);
  });

  it('are not mentioned to a provider without a filter model, and need a server', async () => {
    const calls: unknown[][] = [];
    const dataProvider = {
      count: (...all: unknown[]) => calls.push(all),
      rows: (query: object) => (calls.push(Object.keys(query)), []),
    };
    await grid({ dataProvider, columns: COLUMNS }, '/?Find[name]=a');
    expect(calls).toEqual([[], ['offset', 'limit', 'sort', 'language']]);
    const props = { dataProvider: rows, filterModel: new Find(), columns: ['name', { type: 'checkbox' }] };
    expect(valuesOf(await render("<% widget('GridView', props) %>", { props }), 'input', 'value')).toEqual(['1', '0']);
  });

  it('match lists, dates and computed values in an array', () => {
    const provider = new ArrayDataProvider(
      [
        { tags: ['Straße', 'b'], day: new Date('2026-03-01'), n: null },
        { tags: ['İzmir'], day: null, n: '1.50' },
      ],
      { filterBy: { size: ({ tags }) => tags.length } },
    );
    const filters = [
      { tags: 'STRASSE' },
      { tags: 'izm' },
      { day: '2026-03' },
      { n: 1.5 },
      { size: 2 },
      { n: 0 },
      { n: 'null' },
    ];
    expect(filters.map((filter) => provider.count({ filter } as any))).toEqual([1, 1, 1, 1, 1, 0, 0]);
  });

  it.each<[Config['urlManager'], string, RegExp]>([
    [{ pretty: false }, '/?r=item/index&g-page=2&g-sort=-name&x[y]=1', /&r=item%2Findex&g-sort=-name&x%5By%5D=1$/],
    [
      { rules: { 'shop/<x>/<g-page:\\d+>': 'item/index', 'shop/<x>': 'item/index' } },
      '/shop/a/2?g-sort=-name',
      /^\/shop\/a\?.*&g-sort=-name$/,
    ],
  ])('keep the rest of the URL, and are kept by its links: %j', async (urlManager, url, expected) => {
    const site = await shop({}, { urlManager });
    const page = await (await site.get(url)).submit({ 'Search[kind]': 'fruit' });
    expect([page.url, names(page)]).toEqual([expect.stringMatching(expected), ['りんご', 'Pear', 'Apple']]);
    expect(names(await page.click('Next'))).toEqual(['Äpfel']);
    expect(names(await page.click('In stock'))).toEqual(['Apple', 'Äpfel', 'りんご']);
  });

  it("may be in a rule's path", async () => {
    const view = GRID_SITE['views/item/index.eta']!.replace("id: 'g'", "id: 'g', filterParam: ''");
    const site = await shop(
      { 'views/item/index.eta': view },
      { urlManager: { rules: { 'kinds/<kind>': 'item/index' } } },
    );
    const page = await site.get('/kinds/drink');
    expect([names(page), names(await page.submit({ kind: 'dried fruit' }))]).toEqual([['100% juice'], ['Pineapple']]);
  });

  it.each(['cache', 'PageCache', 'stream', 'fragment'])('work under %s, with a token for each visitor', async (how) => {
    const grid = "include('index', { items, search })";
    const [wrapper, from, to] = {
      cache: ["cache('grid', ", '', ''],
      PageCache: ['boundary({ fallback: "" }, ', "'postOnly + delete'", "'postOnly + delete', 'pageCache + index'"],
      stream: ['defer(', 'this.render(', 'this.stream('],
      fragment: [
        "fragment('grid', ",
        "this.render(this.request.query.view ?? 'index',",
        "this.renderFragment('inner', 'grid',",
      ],
    }[how]!;
    const site = await shop({
      'views/item/inner.eta': `<% ${wrapper}() => { ${grid} }) %>`,
      'controllers/ItemController.js': GRID_SITE['controllers/ItemController.js']!.replace(from!, to!),
    });
    for (const [kind, name, id] of [
      ['drink', '100% juice', 4],
      ['dried fruit', 'Pineapple', 2],
      ['drink', '100% juice', 4],
    ]) {
      const page = await (await site.newVisitor().get('/item/index?view=inner')).submit({ 'Search[kind]': kind });
      expect(names(page)).toEqual([name]);
      const deleted = await page.submit({}, { form: 'g-send' });
      expect([deleted.json(), (await page.click('Delete')).json()]).toEqual(
        Array(2).fill({ method: 'POST', url: `/item/delete?id=${id}`, body: {} }),
      );
    }
  });

  it('leave a released override of the view working', async () => {
    const view = readFileSync(new URL('released-views/grid-view.eta', import.meta.url), 'utf8');
    const page = await (
      await shop({ 'views/widgets/GridView/grid-view.eta': view })
    ).get('/item/index?Search[stock]=0');
    expect([names(page), page.text]).toEqual([['Apple'], expect.stringMatching(/selection\[][^]*delete\?id=1/)]);
  });
});

it('a page of a long array is that part of the whole order', () => {
  for (const valueOf of [
    (id: number) => (id * 7919) % 1009,
    (id: number) => id % 40 || null,
    (id: number) => `r${-id}`,
  ]) {
    const provider = new ArrayDataProvider(Array.from({ length: 10_240 }, (_, id) => ({ id, value: valueOf(id) })));
    const query = { sort: [{ key: 'value', direction: 'desc' as const }], language: 'en' };
    const whole = provider.rows({ ...query, offset: 0, limit: undefined }) as object[];
    for (const offset of [0, 20, 5000, 10_230])
      expect(provider.rows({ ...query, offset, limit: 20 })).toEqual(whole.slice(offset, offset + 20));
  }
});

describe('columns with a type', () => {
  it('count on across pages', async () => {
    expect(texts(await grid({ columns: [{ type: 'serial' }], pageSize: 1 }, '/?g-page=2'), 'td')).toEqual(['2']);
  });

  it.each([
    ['id', ['1', '0'], ['id=1', 'id=0']],
    ['slug', ['fig', 'a b'], ['id=fig', 'id=a+b']],
    [
      ['id', 'slug'],
      ['{"id":1,"slug":"fig"}', '{"id":0,"slug":"a b"}'],
      ['id=1&slug=fig', 'id=0&slug=a+b'],
    ],
  ])('go by the key %j', async (rowKey, values, queries) => {
    const columns = [
      { type: 'checkbox', name: 'ids', label: 'Pick' },
      { type: 'actions', controller: '/post', buttons: ['view'] },
    ];
    const markup = await grid({ rowKey, columns });
    expect([
      valuesOf(markup, 'input', 'name'),
      valuesOf(markup, 'input', 'value'),
      valuesOf(markup, 'a', 'href'),
    ]).toEqual([['ids[]', 'ids[]'], values, queries.map((query) => `/post/view?${query}`)]);
  });

  it('take buttons of your own, and keep the token from another site', async () => {
    const buttons = [
      {
        action: '/post/publish-now',
        method: 'PUT',
        visible: (row: any) => row.id === 0,
        confirm: (row: any) => `${row.name}?`,
      },
      { label: 'Away', method: 'post', url: '//example.com/', visible: (_: unknown, index: number) => index === 0 },
      { action: 'update', visible: false },
      (row: any) => row.name,
    ];
    const markup = await grid({ columns: [{ type: 'actions', buttons }] });
    expect([texts(markup, 'a'), valuesOf(markup, 'button', 'formaction')]).toEqual([
      ['Away', 'Publish Now'],
      ['/post/publish-now?id=0'],
    ]);
    expect(markup).toMatch(
      /data-method="put" data-confirm="&lt;Pear&gt;\?"[^]*name="_method" value="PUT"[^]*&lt;Pear&gt; /,
    );
  });
});

it.each<[object, string]>([
  [{ columns: [{ type: 'action' }] }, 'Did you mean "actions"?'],
  [
    { columns: [{ type: 'serial', buttons: [] }] },
    'the key "buttons", which a column of the type "serial" does not take',
  ],
  [{ columns: [{ type: 'actions', buttons: [{ label: 'Go' }] }] }, 'needs an "action"'],
  [{ columns: [{ type: 'checkbox' }], rowKey: 'uid' }, 'finds no key "uid" in row 1'],
  [{ columns: ['name'], filterModel: {} }, 'extends Model'],
  [{ columns: [{ attribute: 'unruled', filter: [1] }], filterModel: new Find() }, 'Give that attribute a rule'],
  [{ columns: [{ attribute: 'name', filter: { type: 'date', promt: '' } }], filterModel: new Find() }, '"prompt"?'],
  [{ columns: [{ attribute: 'name', filter: { type: 'file' } }], filterModel: new Find() }, 'filter.type'],
])('a mistake is explained: case %#', async (props, message) => {
  expect((await failure(() => grid(props))).message).toContain(message);
});

it('mullion check takes the right columns, and reports a wrong one', async () => {
  const wrong = "<% widget('GridView', { dataProvider: [], columns: [{ type: 'serail' }] }) %>";
  const { findings } = await checkSite(makeSite({ ...GRID_SITE, 'views/item/wrong.eta': wrong }));
  expect(findings.filter(({ severity }) => severity === 'error').map(({ file }) => file)).toEqual([
    'views/item/wrong.eta',
  ]);
});
