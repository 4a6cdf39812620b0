import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Model } from 'mullion';
import { createViews } from 'mullion/view';
import { pageData } from './data.js';
import { type Result, timeEachAsync } from './measure.js';

const BUILT_INS = `<% widget('Menu', { items, currentUrl: '/3' }) %>
<% widget('Breadcrumbs', { items: items.slice(0, 3) }) %>
<% widget('Alert', { type: 'success', message: 'Saved.' }) %>
<% widget('GridView', { dataProvider: rows, pageSize: false, columns: ['id', 'name', 'price', 'inStock'] }) %>
<% widget('LinkPager', { pageCount: 40, currentPage: 9, url: (page) => '/?page=' + page }) %>
<% widget('DetailView', { model: rows[0] }) %>
<% const form = beginWidget('ActiveForm', { action: '/' }) %>
<%= form.field(model, 'name') %><%= form.field(model, 'email') %><%= form.field(model, 'news') %>
<%= form.field(model, 'size', { choices: ['S', 'M', 'L'] }) %>
<% endWidget() %>`;

const list = (own: (name: string, className: string) => string): string =>
  `<ul${own('root', 'list')}><% for (const row of rows) { %><li${own('item', 'item')}><b${own('name', 'name')}><%= row.name %></b></li><% } %></ul>`;

class Signup extends Model {
  name = '';
  email = '';
  news = false;
  size = 'M';
}

export default async function (): Promise<Result[]> {
  const basePath = mkdtempSync(path.join(tmpdir(), 'mullion-'));
  cpSync(new URL('engines/mullion/', import.meta.url), basePath, { recursive: true });
  const files = {
    // With no server the stylesheet is written into the page, so it is cut to the size of the link that a server gives.
    'public/npm/bootstrap/dist/css/bootstrap.min.css': `/*${' '.repeat(100)}*/`,
    'views/built-ins.eta': BUILT_INS,
    'views/text.eta': "<% widget('Text', { rows }) %>",
    'views/parts.eta': "<% widget('Parts', { rows }) %>",
    'widgets/Text.eta': list((_, className) => ` class="${className}"`),
    'widgets/Parts.eta': list((name, className) => `<%= $part('${name}', { class: '${className}' }) %>`),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(basePath, name)), { recursive: true });
    writeFileSync(path.join(basePath, name), text);
  }
  const views = await createViews({ basePath, themes: { bootstrap: 'mullion/themes/bootstrap' } });

  const data = {
    items: Array.from({ length: 8 }, (_, id) => ({ label: `Page ${id}`, url: `/${id}` })),
    rows: Array.from({ length: 50 }, (_, id) => ({ id, name: `Product <${id}>`, price: id * 7, inStock: id % 3 > 0 })),
    model: new Signup(),
  };
  const task = (view: string, theme?: string) => async (): Promise<Buffer> =>
    (await views.render(view, data, { theme })).toBuffer();
  const products = pageData(100);
  const catalogue = (theme?: string) => async (): Promise<Buffer> =>
    (await views.render('catalogue', products, { layout: 'main', theme })).toBuffer();
  const tasks = {
    cards: catalogue(),
    themedCards: catalogue('bootstrap'),
    text: task('text'),
    parts: task('parts'),
    plain: task('built-ins'),
    themed: task('built-ins', 'bootstrap'),
  };
  if (!(await tasks.text()).equals(await tasks.parts())) throw new Error('$part printed other bytes than static text.');
  // A page of built-ins runs much code a few times each, which takes V8 thousands of renders to optimise.
  for (let round = 0; round < 5000; round++) await Promise.all([tasks.plain(), tasks.themed()]);
  const { cards, themedCards, text, parts, plain, themed } = await timeEachAsync(tasks);
  rmSync(basePath, { recursive: true });
  return [
    { name: 'time for a list with $part and none set over static text', ratio: parts / text, atMost: 1.1 },
    { name: 'time for 100 cards with the bootstrap theme over none', ratio: themedCards / cards, atMost: 1.15 },
    { name: 'time for a page of built-ins with the bootstrap theme over none', ratio: themed / plain, atMost: 1.15 },
  ];
}
