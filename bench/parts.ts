import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Model } from 'mullion';
import { createViews } from 'mullion/view';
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

/** What a theme for a CSS framework sets, for as long as Mullion ships none. */
const FRAMEWORK = {
  Menu: { root: 'nav', item: 'nav-item', link: 'nav-link', 'link:active': 'active' },
  Breadcrumbs: { list: 'breadcrumb', item: 'breadcrumb-item', 'item:current': 'active' },
  Alert: { 'root:error': 'alert-danger' },
  GridView: { root: 'table-responsive', table: 'table' },
  LinkPager: { list: 'pagination', item: 'page-item', 'item:current': 'active', link: 'page-link' },
  DetailView: { item: 'row', label: 'col-3', value: 'col-9' },
  ActiveForm: {
    field: 'mb-3',
    label: 'form-label',
    input: 'form-control',
    'input:invalid': 'is-invalid',
    select: 'form-select',
    'select:invalid': 'is-invalid',
    checkbox: 'form-check-input',
    error: 'invalid-feedback',
  },
};

class Signup extends Model {
  name = '';
  email = '';
  news = false;
  size = 'M';
}

/** Only the theme's parts, since its stylesheet would be written into a page that has no server. */
function bootstrapParts(): unknown {
  const file = new URL('../themes/bootstrap/theme.json', import.meta.url);
  return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as { parts: unknown }).parts : FRAMEWORK;
}

export default async function (): Promise<Result[]> {
  const basePath = mkdtempSync(path.join(tmpdir(), 'mullion-'));
  const files = {
    'themes/framework/theme.json': JSON.stringify({ parts: bootstrapParts() }),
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
  const views = await createViews({ basePath });
  rmSync(basePath, { recursive: true });

  const data = {
    items: Array.from({ length: 8 }, (_, id) => ({ label: `Page ${id}`, url: `/${id}` })),
    rows: Array.from({ length: 50 }, (_, id) => ({ id, name: `Product <${id}>`, price: id * 7, inStock: id % 3 > 0 })),
    model: new Signup(),
  };
  const task = (view: string, theme?: string) => async (): Promise<Buffer> =>
    (await views.render(view, data, { theme })).toBuffer();
  const tasks = {
    text: task('text'),
    parts: task('parts'),
    plain: task('built-ins'),
    themed: task('built-ins', 'framework'),
  };
  if (!(await tasks.text()).equals(await tasks.parts())) throw new Error('$part printed other bytes than static text.');
  const { text, parts, plain, themed } = await timeEachAsync(tasks);
  return [
    { name: 'time for a list with $part and none set over static text', ratio: parts / text, atMost: 1.1 },
    { name: 'time for a page of built-ins with no parts set over that list', ratio: plain / text },
    { name: "time for that page with Bootstrap's parts over none", ratio: themed / plain, atMost: 1.15 },
  ];
}
