import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { GridView } from '../../../src/index.js';
import { appWith, controller, makeApp } from '../../support/app.js';
import { delay, render, renderError } from '../../support/views.js';
import { attributes, texts } from './markup.js';

const rows = [
  { name: '<Ann>', price: 1200 },
  { name: 'Bo', price: 3 },
];
const BOX = { 'widgets/Box.eta': '<b id="<%= this.id %>"></b>' };
const grid = (body: string, props = '') =>
  `<widget:GridView id="g" data-provider="<%= rows %>" ${props}>${body}</widget:GridView>`;

describe("GridView's column slots", () => {
  it('give what the columns prop gives', async () => {
    const slots = grid(`
      <slot:column attribute="name" row-header />
      <slot:column attribute="name" visible="<%= false %>" />
      <slot:column attribute="price" format="integer" label="Cost" footer="Sum" attributes="<%= { class: 'n' } %>"> </slot:column>`);
    const columns = [
      { attribute: 'name', rowHeader: true },
      { attribute: 'price', format: 'integer', label: 'Cost', footer: 'Sum', attributes: { class: 'n' } },
    ];
    expect(await render(slots, { rows })).toBe(await render(grid('', 'columns="<%= columns %>"'), { rows, columns }));
  });

  it('print their bodies as cells, after the columns of the prop', async () => {
    const body = `<slot:column attribute="price" format="integer" let="row, index, value"><%= index %> <%= row.name %> <%= value %></slot:column>
      <slot:column let="row">Edit <%= row.name %></slot:column><slot:column>-</slot:column>`;
    expect(texts(await render(grid(body, `columns="<%= ['name'] %>"`), { rows }), 'tr').slice(1)).toEqual([
      '<Ann>0 <Ann> 1,200Edit <Ann>-',
      'Bo1 Bo 3Edit Bo-',
    ]);
  });

  it.each([
    ['a body that waits', '<slot:column let="row"><% await delay(row.wait) %><widget:Box /></slot:column>'],
    [
      'a value that waits',
      '<slot:column value="<%= (row) => delay(row.wait) %>" let="row"><widget:Box /></slot:column>',
    ],
    ['a view of a value that waits', '<slot:column value="<%= (row) => delay(row.wait) %>" view="_cell" />'],
  ])('give the same ids whichever cell is ready first, with %s', async (_, body) => {
    const files = { ...BOX, 'views/_cell.eta': '<widget:Box />' };
    const page = (...waits: number[]) =>
      render(grid(body + body), { rows: waits.map((wait) => ({ wait })), delay }, files);
    const first = await page(1, 15);
    expect(await page(15, 1)).toBe(first);
    expect(new Set(attributes(first, 'b').map(({ id }) => id)).size).toBe(4);
  });

  it('fail with the error of a value that is rejected', async () => {
    const body = '<slot:column value="<%= read %>" let="value"><%= value %></slot:column>';
    const read = (_: unknown, index: number) => (index === 0 ? delay(5) : Promise.reject(new Error('No price.')));
    expect((await renderError(grid(body), { rows, read })).message).toContain('No price.');
  });

  it.each([
    ['<slot:column lable="x" />', 'Did you mean "label"?'],
    ['<slot:column label="x" />', 'needs an "attribute", a "view", a body,'],
    ['<slot:column view="_cell">x</slot:column>', 'both a "view" and a body'],
  ])('%s is an error', async (body, words) => {
    expect((await renderError(grid(body), { rows })).message).toContain(words);
  });

  it('leave a subclass its own members, and an override its own slots', async () => {
    class Own extends GridView {
      slotList: any = 'mine';
    }
    const view =
      "<% beginWidget(Own, { dataProvider: rows }); slot('column', { attribute: 'name' }); slot('tools', 'Print'); endWidget() %>";
    const files = { 'views/widgets/GridView/grid-view.eta': "<%= this.slots.tools %><% include('@parent') %>" };
    const page = await render(view, { rows, Own }, files);
    expect([page.slice(0, 5), texts(page, 'td')]).toEqual(['Print', ['<Ann>', 'Bo']]);
  });
});

it("ListView's item slot gets the row, its index and the item's data", async () => {
  const view = `<widget:ListView data-provider="<%= rows %>" item-data="<%= { unit: 'kg' } %>">
    <slot:item let="row, index, unit"><%= index %>: <%= row.price %> <%= await unit %></slot:item></widget:ListView>`;
  expect(texts(await render(view, { rows }), 'li')).toEqual(['0: 1200 kg', '1: 3 kg']);
});

it("DetailView's field slots are its lines", async () => {
  const view = `<widget:DetailView model="<%= rows[0] %>"><slot:field attribute="name" />
    <slot:field attribute="price" label="Cost" let="row, value"><%= value %> for <%= row.name %></slot:field></widget:DetailView>`;
  const page = await render(view, { rows });
  expect([texts(page, 'dt'), texts(page, 'dd')]).toEqual([
    ['Name', 'Cost'],
    ['<Ann>', '1200 for <Ann>'],
  ]);
});

describe('Tabs', () => {
  const tabs = (body: string, props = '') => `<widget:Tabs id="t" ${props}>${body}</widget:Tabs>`;

  it('takes repeated tab slots, as it takes items', async () => {
    const body = `<slot:tab label="A & B">a</slot:tab><slot:tab label="No" visible="<%= false %>">b</slot:tab>
      <slot:tab label="A & B" id="own" active>c</slot:tab>`;
    const items = [
      { label: 'A & B', content: 'a' },
      { label: 'A & B', content: 'c', id: 'own', active: true },
    ];
    expect(await render(tabs(body))).toBe(await render(tabs('', 'items="<%= items %>"'), { items }));
  });

  it.each([
    ["<% slot('Latest', 'a'); slot('2025', 'b'); slot('2024', 'c') %>", '', ['Latest', '2025', '2024']],
    ["<% slot('One', 'a'); slot('tab', { label: 'Two' }, 'b'); slot('3', 'c') %>", '', ['One', 'Two', '3']],
    ["<% slot('tab', 'a'); slot('item', 'b') %>", '', ['tab', 'item']],
    ["<% slot('tab', 'a') %>", `items="<%= ['tab'] %>"`, ['tab']],
    ["<% slot('tab', { label: 'Two' }, 'b'); slot('One', 'a') %>", `items="<%= ['One'] %>"`, ['One', 'Two']],
  ])('with %s %s has the tabs %j', async (body, props, labels) => {
    expect(texts(await render(tabs(body, props)), 'a')).toEqual(labels);
  });

  it('needs a label for each tab slot', async () => {
    expect((await renderError(tabs('<slot:tab>a</slot:tab><slot:tab>b</slot:tab>'))).message).toContain(
      'needs a "label"',
    );
  });
});

const ALL = `${grid('<slot:column attribute="name" let="value"><% defer(async () => { await delay(2) %>g<%= value %><widget:Box /><% }) %></slot:column>')}
  <widget:ListView data-provider="<%= delay(1, rows) %>"><slot:item let="row">l<%= await row.price %><widget:Box /></slot:item></widget:ListView>
  <widget:DetailView model="<%= rows[1] %>"><slot:field attribute="name" let="value">d<%= value %></slot:field></widget:DetailView>
  <widget:Tabs><slot:tab label="T">t<%= await 1 %></slot:tab></widget:Tabs>`;
const shown = (page: string) => page.match(/\b(?:g&lt;Ann|gBo|l1200|l3|dBo|t1)\b/g)?.sort();
const EVERYTHING = ['dBo', 'g&lt;Ann', 'gBo', 'l1200', 'l3', 't1'];

it('the slots work in a cached region, a fragment and a stream', async () => {
  const site = controller({
    actionIndex(params: any) {
      const way = params.string('way');
      return way === 'fragment' ? this.renderFragment('index', 'all', { rows }) : this[way]('index', { rows });
    },
    actionCached() {
      return this.render('cached', { rows });
    },
  });
  const files = {
    ...BOX,
    'views/site/index.eta': `<widget:Box /><% fragment('all', () => { %>${ALL}<% }) %>`,
    'views/site/cached.eta': `<% cache('k', () => { %>${ALL}<% }) %>`,
  };
  const { get, logs } = await makeApp(files, { controllerMap: { site }, globals: { delay } });
  const urls = ['/?way=render', '/?way=fragment', '/?way=stream', '/site/cached', '/site/cached'];
  const pages = [];
  for (const url of urls) pages.push((await get(url)).body);
  expect(pages.map(shown)).toEqual(urls.map(() => EVERYTHING));
  expect(attributes(pages[1]!, 'b')).toEqual(attributes(pages[0]!, 'b').slice(1));
  expect([pages[4], logs]).toEqual([pages[3], []]);
});

it('views that were overridden before there were slots print them too', async () => {
  const views = ['GridView/grid-view', 'ListView/list-view', 'DetailView/detail-view', 'Tabs/tabs'];
  const copy = (view: string) => readFileSync(new URL(`released-views/${view.split('/')[1]}.eta`, import.meta.url));
  const files = Object.fromEntries(views.map((view) => [`themes/old/views/widgets/${view}.eta`, copy(view)]));
  expect(shown(await render(ALL, { rows, delay }, { ...BOX, ...files }, { theme: 'old' }))).toEqual(EVERYTHING);
});

it('a misspelt slot is logged', async () => {
  const { get, logs } = await appWith(
    function () {
      return this.render('index', { rows });
    },
    {},
    { 'views/site/index.eta': grid('<slot:colum attribute="name" />') },
  );
  await get('/');
  expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('Did you mean "column"?')]);
});
