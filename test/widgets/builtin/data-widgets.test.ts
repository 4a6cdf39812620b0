import { describe, expect, it, onTestFinished } from 'vitest';
import { html } from '../../../src/index.js';
import { renderView, renderWidget, testApp } from '../../../src/testing.js';
import { NO_SERVER } from '../../../src/view/page/host.js';
import { Aliases } from '../../../src/core/aliases.js';
import { createRenderer } from '../../../src/renderer/renderer.js';
import { failure, makeSite } from '../../support/site.js';
import { render, renderError } from '../../support/views.js';
import { attributes, flat, texts } from './markup.js';

const fruit = ['Fig', 'Apple', 'Pear', 'Cherry', 'Date'].map((name, index) => ({
  id: index + 1,
  name,
  secret: -index,
}));

function grid(props: object, url = '/') {
  return renderWidget('GridView', { id: 'g', dataProvider: fruit, columns: ['name'], ...props }, { url });
}

/** A provider that notes what it is asked for. */
function spy(extra: object = { canSort: () => true }) {
  const queries: any[] = [];
  return {
    queries,
    count: async () => 5n,
    rows: async (query: any) => (queries.push(query), fruit.slice(0, 2)),
    ...extra,
  };
}

describe('GridView', () => {
  it('prints a plain table', async () => {
    expect(flat(await grid({ dataProvider: [{ name: '<b>' }], caption: 'Fruit' }))).toBe(
      '<div id="g" class="grid-view" data-mullion="InPlace" data-in-place="g"><table><caption>Fruit</caption><thead><tr>' +
        '<th scope="col"><a href="/?g-sort=name" data-sort>Name</a></th></tr></thead>' +
        '<tbody><tr><td>&lt;b&gt;</td></tr></tbody></table></div>',
    );
  });

  it('sorts and pages as the URL says, and a new order starts at the first page', async () => {
    const page = await grid({ pageSize: 2 }, '/?q=1&g-sort=name&g-page=2');
    expect(texts(page, 'td')).toEqual(['Date', 'Fig']);
    expect(texts(page, 'p')).toEqual(['Showing 3–4 of 5']);
    expect(attributes(page, 'th')).toEqual([{ scope: 'col', 'aria-sort': 'ascending' }]);
    expect(attributes(page, 'a')[0]).toEqual({ href: '/?q=1&g-sort=-name', 'data-sort': '' });
    expect(attributes(page, 'a').at(-1)).toEqual({ href: '/?q=1&g-sort=name&g-page=3', rel: 'next' });
  });

  it.each(['secret', '-secret', 'id', '__proto__', '--name', 'name,secret', ''])(
    'keeps the key "%s" from the provider',
    async (key) => {
      const dataProvider = spy();
      await grid(
        { dataProvider, columns: ['name', { attribute: 'id', sort: false }], defaultSort: '-added' },
        `/?g-sort=${key}`,
      );
      expect(dataProvider.queries).toEqual([
        { offset: 0, limit: 20, sort: [{ key: 'added', direction: 'desc' }], language: 'en-US' },
      ]);
    },
  );

  it('breaks ties by the default order, and never asks beyond the last page', async () => {
    const dataProvider = spy();
    await grid({ dataProvider, defaultSort: 'name, id', pageSize: 2 }, '/?g-sort=-name&g-page=99');
    const sort = [
      { key: 'name', direction: 'desc' },
      { key: 'id', direction: 'asc' },
    ];
    expect(dataProvider.queries).toMatchObject([{ offset: 4, limit: 2, sort }]);
  });

  it('does not sort unless the provider can', async () => {
    const dataProvider = spy({});
    expect(attributes(await grid({ dataProvider }, '/?g-sort=name'), 'a')).toEqual([]);
    expect(dataProvider.queries[0].sort).toEqual([]);
  });

  it('formats values, and takes custom columns', async () => {
    const row = {
      id: 2026,
      price: 1234.5,
      on: true,
      at: new Date(0),
      tags: ['a', 'b'],
      by: { firstName: 'Ann' },
      no: null,
    };
    const columns = [
      ...['id', 'id:integer:No: 1', 'on', 'at:date', 'tags', 'by.firstName', 'no.such', false],
      { attribute: 'price', format: ['currency', 'EUR'], footer: 'Sum', attributes: { class: 'right' } },
      { label: 'Link', value: async (row: any, index: number) => html`<i>${row.id}/${index}</i>`, rowHeader: true },
    ];
    const page = await grid({ dataProvider: [row], columns, rowAttributes: (row: any) => ({ data: { id: row.id } }) });
    expect(texts(page, 'th').slice(0, -1)).toEqual([
      'Id',
      'No: 1',
      'On',
      'At',
      'Tags',
      'By First Name',
      'No Such',
      'Price',
      'Link',
    ]);
    expect(flat(page)).toContain(
      '<tr data-id="2026"><td>2026</td><td>2,026</td><td>Yes</td><td>Jan 1, 1970</td><td>a, b</td><td>Ann</td><td></td>' +
        '<td class="right">€1,234.50</td><th scope="row"><i>2026/0</i></th></tr>',
    );
    expect(texts(page, 'tfoot')).toEqual(['Sum']);
  });

  it("finds a column's view beside the calling template", async () => {
    const basePath = makeSite({
      'views/fruit/index.eta': `<% widget('GridView', { dataProvider: fruit, columns: [{ attribute: 'name', view: '_cell' }] }) %>`,
      'views/fruit/_cell.eta': '<%= index %>:<%= row.id %>:<%= value %>',
    });
    expect(texts(await renderView('fruit/index', { fruit: fruit.slice(0, 2) }, { basePath }), 'td')).toEqual([
      '0:1:Fig',
      '1:2:Apple',
    ]);
  });

  it('guesses its columns, and says when there are no rows', async () => {
    expect(texts(await grid({ columns: undefined }), 'th')).toEqual(['Id', 'Name', 'Secret']);
    expect(texts(await grid({ dataProvider: [] }, '/?g-page=3'), 'td')).toEqual(['No results.']);
  });

  it.each<[object, string]>([
    [{ dataProvider: undefined }, '"dataProvider" must be an array'],
    [{ dataProvider: { count: () => undefined, rows: () => [] } }, '"dataProvider.count()" must be a whole number'],
    [{ pageSize: 0 }, '"pageSize" must be a whole number, 1 or more, but is 0'],
    [{ columns: [{ atribute: 'a' }] }, 'Did you mean "attribute"?'],
    [{ columns: [{ label: 'A' }] }, 'needs an "attribute"'],
    [{ columns: ['name:dat'] }, 'Did you mean "date"?'],
  ])('refuses %j', async (props, message) => {
    expect((await failure(() => grid(props))).message).toContain(message);
  });

  it('needs a server only for a second page', async () => {
    const template = `<% widget('GridView', { dataProvider: fruit, columns: ['name'], defaultSort: 'name', pageSize }) %>`;
    expect(texts(await render(template, { fruit, pageSize: false }), 'td')).toEqual([
      'Apple',
      'Cherry',
      'Date',
      'Fig',
      'Pear',
    ]);
    expect((await renderError(template, { fruit, pageSize: 2 })).code).toBe('MULLION_NEEDS_SERVER');
  });

  it('is synchronous when its data is', async () => {
    const basePath = makeSite();
    const renderer = await createRenderer({ basePath }, {
      aliases: new Aliases(basePath),
      warn() {},
      serverless: true,
    } as any);
    const source = `<% widget('GridView', { dataProvider: fruit }); widget('DetailView', { model: fruit[0] }) %>
      <% widget('ListView', { dataProvider: fruit, itemView: (row) => row.name, defaultSort: 'name' }) %>`;
    expect(String(renderer.renderString(renderer.newPage(NO_SERVER), source, { fruit }, {}))).toContain(
      '<li>Apple</li>',
    );
  });
});

describe('in a site', () => {
  async function site(view: string, config: object = {}) {
    const basePath = makeSite({
      'controllers/SiteController.js': `import { Controller } from 'mullion';
        export default class extends Controller {
          actionIndex() { return this.render('index'); }
          actionPart() { return this.renderAjax('index'); }
        }`,
      'views/site/index.eta': view,
    });
    const visitor = await testApp({ basePath, globals: { fruit }, ...config });
    onTestFinished(() => visitor.close());
    return visitor;
  }
  const call = (column: string, more = '') =>
    `<% widget('GridView', { dataProvider: fruit, columns: ['${column}'], pageSize: 2, ${more} }) %>`;

  it('two grids leave each other alone', async () => {
    const start = await (await site(call('name') + call('id'))).get('/');
    const page = await await (await (await start.click('Next')).click('Id')).click('Id');
    expect(texts(page.text, 'td')).toEqual(['Pear', 'Cherry', '5', '4']);
  });

  it('a grid from renderAjax follows its own links', async () => {
    const start = await (await site(call('name'))).get('/site/part');
    expect(texts((await start.click('Next')).text, 'td')).toEqual(['Pear', 'Cherry']);
  });

  it('a URL rule can hold the page number', async () => {
    const rules = { 'fruit/<page:\\d+>': 'site/index', fruit: 'site/index' };
    const start = await (await site(call('name', "pageParam: 'page'"), { urlManager: { rules } })).get('/fruit');
    const page = await (await start.click('Next')).click('Next');
    expect([page.url, texts(page.text, 'td')]).toEqual(['/fruit/3', ['Date']]);
  });
});

describe('ListView', () => {
  it("prints each row with a view of the caller's, under links that sort", async () => {
    const basePath = makeSite({
      'views/fruit/index.eta': `<% widget('ListView', { id: 'l', dataProvider: fruit, itemView: '_item', itemData: { mark: '!' }, pageSize: 2, pager: false, sorters: ['name'] }) %>`,
      'views/fruit/_item.eta': '<%= index %> <%= row.name %><%= mark %>',
    });
    const page = await renderView('fruit/index', { fruit }, { basePath, url: '/?l-sort=-name&l-page=2' });
    expect(texts(page, 'li')).toEqual(['2 Date!', '3 Cherry!']);
    expect(attributes(page, 'a')).toEqual([{ href: '/?l-sort=name', 'data-sort': '', 'aria-current': 'true' }]);
  });

  it('says when it is empty, and needs an item view', async () => {
    expect(await renderWidget('ListView', { dataProvider: [], itemView: String, emptyText: '<None>' })).toContain(
      '&lt;None&gt;',
    );
    expect((await failure(() => renderWidget('ListView', { dataProvider: [] }))).message).toContain(
      '"itemView" must be',
    );
  });
});

it('a function that holds markup prints it in its cell or item', async () => {
  const page = await render(
    `<% const bold = (row) => { %><b><%= row.name %></b><% } %>
    <% widget('GridView', { dataProvider: [row], columns: ['id', { value: bold }, { value: bold, rowHeader: true }] }) %>
    <% widget('ListView', { dataProvider: [row], itemView: bold }) %>
    <% widget('DetailView', { model: row, fields: [{ label: 'A', value: bold }] }) %>`,
    { row: fruit[0] },
  );
  for (const tag of ['td', 'th', 'li', 'dd']) expect(page).toContain(`><b>Fig</b></${tag}>`);
  expect(texts(page, 'dd')).toEqual(['Fig']);
});

describe('DetailView', () => {
  it("lists a record's values under the model's labels", async () => {
    const model = Promise.resolve({ title: '<T>', size: 1500, getAttributeLabel: (name: string) => `The ${name}` });
    const fields = ['title', { attribute: 'size', label: 'Big', format: 'size', attributes: { class: 'c' } }];
    expect(flat(await renderWidget('DetailView', { id: 'd', model, fields }))).toBe(
      '<dl id="d" class="detail-view"><div><dt>The title</dt><dd>&lt;T&gt;</dd></div>' +
        '<div class="c"><dt>Big</dt><dd>1.5 kB</dd></div></dl>',
    );
    expect(texts(await renderWidget('DetailView', { model }), 'dd')).toEqual(['<T>', '1500']);
  });

  it('refuses a missing model', async () => {
    expect((await failure(() => renderWidget('DetailView'))).message).toContain('"model" must be an object');
  });
});
