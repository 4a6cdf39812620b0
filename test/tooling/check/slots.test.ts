import { expect, test } from 'vitest';
import { expectMarked } from './expect.js';

const widget = (body: string, imports = '') =>
  `import { Widget } from 'mullion'; ${imports} export default class extends Widget { ${body} }`;

test("checks a tag's props, attributes and nesting", async () => {
  const { messages, findings } = await expectMarked({
    'widgets/Card.ts': widget("title = ''; pageSize = 0; wide = false; tone: 'plain' | 'loud' = 'plain';"),
    'widgets/views/card.eta': '<p<%= $attrs(attributes, this.attributes) %>><%= $content %></p>',
    'widgets/Mute.ts': widget(''),
    'widgets/views/mute.eta': '<p></p>',
    'widgets/Badge.eta': '<% /** @param {number} maxCount */ %><b<%= $attrs(attributes) %>><%= maxCount %></b>',
    'views/page.eta': `<widget:Card title="a <%= 1 %>" page-size="<%= 1 %>" wide tone="loud" class="a" @click="go()" />
      <widget:Card <%= it.more %> <%= it.on && { wide: true } %> attributes="<%= { lang: 'en' } %>" />
      <widget:Badge max-count="<%= 1 %>" class="a" />
      <widget:Crad /> ✗ UNKNOWN_WIDGET
      <widget:Card title="a"
        titel="b" /> ✗ UNKNOWN_PROP
      <widget:Card page-size="5" /> ✗ TYPE
      <widget:Card page-size="a<%= 5 %>" /> ✗ TYPE
      <widget:Card title /> ✗ TYPE
      <widget:Card <%= it.more %> tone="quiet" /> ✗ TYPE
      <widget:Card title="a <%= $page.titel %>" /> ✗ TYPE
      <widget:Card as="card"><%= card.nothing %></widget:Card> ✗ TYPE
      <widget:Card skin="wdie" /> ✗ UNKNOWN_SKIN
      <widget:Badge max-count="many" /> ✗ TYPE
      <widget:Badge /> ✗ MISSING_DATA
      <widget:Mute class="a" /> ✗ DROPPED_ATTRIBUTE
      <% widget('Mute', { 'data-id': 1 }) %> ✗ DROPPED_ATTRIBUTE
      <widget:Mute>Words</widget:Mute> ✗ UNUSED_BODY`,
    'views/nesting.eta': `<ul><widget:Card><li>a<li>b</widget:Card></ul>
      <% if (it.a) { %><widget:Card><% } %><b>a</b><% if (it.a) { %></widget:Card><% } %>
      <div><widget:Card></div></widget:Card> ⚠ CROSSED_ELEMENTS
      <widget:Card><i></widget:Card> ⚠ UNCLOSED_ELEMENT`,
    'views/broken.txt.eta': '<widget:Card>',
  });
  expect(messages).toContain('Write page-size="<%= 5 %>".');
  expect(findings.find(({ code }) => code === 'MULLION_UNKNOWN_PROP')?.column).toBe(9);
});

test('checks the names of slots', async () => {
  const { messages } = await expectMarked({
    'widgets/Table.ts': widget('static slots = { caption: {}, cell: { required: true }, column: { many: true } };'),
    'widgets/views/table.eta': `<%= this.slots.caption %><%= this.renderSlot('cell') %><%= this.slotList('column').length %>
      <%= this.renderSlot('cel') %> ✗ UNKNOWN_SLOT`,
    'widgets/Note.eta': '<% /** @slot title required */ %><%= this.slots.title %>',
    'widgets/Card.eta': "<% const { header } = this.slots %><%= header %><% include('foot') %>",
    'widgets/views/foot.eta': '<%= this.slots.footer %>',
    'widgets/Any.eta': '<% for (const part of Object.values(this.slots)) { %><%= part %><% } %>',
    'widgets/Coded.ts': widget("override run() { return this.slots['top']; }"),
    'themes/night/theme.json': '{}',
    'themes/night/views/widgets/Card/card.eta': "<%= this.slots.moon %><% include('@parent') %>",
    'views/good.eta': `<widget:Table><slot:cell /><slot:column /><slot:column /></widget:Table>
      <widget:Table><% if (it.a) { %><slot:cell /><% } else { %><slot:cell /><% } %></widget:Table>
      <widget:Table><% slot(it.name, 'a') %></widget:Table>
      <widget:Table><% [1].forEach(() => { %><slot:cell /><% }) %></widget:Table>
      <widget:Card><slot:header /><slot:footer /><slot:moon /></widget:Card>
      <widget:Card><slot:header><widget:Note><slot:title /></widget:Note></slot:header></widget:Card>
      <widget:Any><slot:anything /></widget:Any><widget:Coded><slot:top /></widget:Coded>
      <widget:Tabs><slot:One>1</slot:One><slot:Tab>2</slot:Tab></widget:Tabs>
      <% if (it.a) beginWidget('Card'); else beginWidget('Note') %><slot:title /><% endWidget() %>`,
    'views/helper.eta': '<% const fill = () => { %><slot:cell /><% } %><widget:Table><% fill() %></widget:Table>',
    'views/bad.eta': `<widget:Table /> ✗ MISSING_SLOT
      <widget:Table><slot:caption /></widget:Table> ✗ MISSING_SLOT
      <widget:Table><slot:cell />
        <slot:captoin /> ✗ UNKNOWN_SLOT
        <% if (it.a) { %><slot:cell /><% } %> ✗ SLOT_TWICE
      </widget:Table>
      <widget:Note><slot:title /><slot:body /></widget:Note> ✗ UNKNOWN_SLOT
      <% widget('Note') %> ✗ MISSING_SLOT
      <% widget('Card', {}, () => { slot('haeder', 'a') }) %> ✗ UNUSED_SLOT
      <% beginWidget('Card'); slot('fotter', 'a'); endWidget() %> ✗ UNUSED_SLOT
      <widget:Card><slot:footer /><slot:footer /></widget:Card> ✗ SLOT_TWICE
      <widget:GridView data-provider="<%= [] %>"><slot:column attribute="a" /><slot:colum /></widget:GridView> ✗ UNUSED_SLOT
      <widget:Coded><slot:tpo /></widget:Coded> ✗ UNUSED_SLOT`,
  });
  expect(messages).toContain('Card never prints the slot "fotter", so its content is lost. Did you mean "footer"?');
});

test('checks the arguments of a scoped slot', async () => {
  const uses = (
    name: string,
  ) => `<widget:${name}><slot:cell let="row, index"><%= row.title + index.toFixed() %></slot:cell></widget:${name}>
    <widget:${name}><slot:cell let="row"><%= row.titel %></slot:cell></widget:${name}> ✗ TYPE
    <widget:${name}><slot:cell let="rwo" /></widget:${name}> ✗ TYPE
    <% beginWidget('${name}'); slot('cell', ({ index }) => index.length); endWidget() %> ✗ TYPE`;
  await expectMarked({
    'models/Post.ts': 'export class Post { title = ""; }',
    'widgets/Declared.eta': `<% /**
      * @import { Post } from '../models/Post.js'
      * @slot {{ row: Post, index: number }} cell
      */ %>
      <%= this.renderSlot('cell', { row: it.row, index: 0 }) %>
      <%= this.renderSlot('cell', { row: it.row, index: 'first' }) %> ✗ TYPE`,
    'widgets/InView.ts': widget('rows: Post[] = [];', "import type { Post } from '../models/Post.js';"),
    'widgets/views/in-view.eta':
      "<% rows.forEach((row, index) => { %><%= this.renderSlot('cell', { row, index }) %><% }) %>",
    'widgets/InClass.ts': widget(
      "rows: Request[] = []; override run() { return this.renderSlot('cell', { row: this.rows[0]!, index: 0 }); }",
      'interface Request { title: string }',
    ),
    'widgets/Listed.eta':
      "<%= this.renderSlot('cell', { a: 1 }) %><%= this.slotList('cell').map((each) => each.render({ b: 1 })) %>",
    'views/declared.eta': uses('Declared'),
    'views/in-view.eta': uses('InView'),
    'views/in-class.eta': uses('InClass'),
    'views/unknown.eta': '<widget:Listed><slot:cell let="b"><%= b.anything %></slot:cell></widget:Listed>',
  });
});

test('checks blocks, boundaries, and widgets that code renders', async () => {
  const { messages } = await expectMarked({
    'controllers/SiteController.ts': `import { Controller } from 'mullion';
      export default class SiteController extends Controller {
        actionIndex() { return this.render('index', { card: this.widget('Card', { count: 1 }) }); }
        actionA() { return this.widget('Crad'); } ✗ UNKNOWN_WIDGET
        actionB() { return this.widget('Card', { count: 'a' }); } ✗ TYPE
      }`,
    'widgets/Card.ts': widget('count = 0; override run() { return this.content; }'),
    'widgets/Outer.ts': `${widget("override run() { return this.widget('Card', { cuont: 1 }); }")} ✗ UNKNOWN_PROP`,
    'widgets/Own.js': widget("widget(name) { return name; } run() { return this.widget('anything'); }"),
    'views/layouts/main.eta': "<%= $content %><%= block('sidebar') %><% if (block('scripts')) { %>!<% } %>",
    'views/site/index.eta': `<% block('sidebar', () => { parentBlock() }); appendBlock('scripts', 'a', { key: 1 }) %>
      <% boundary({ fallback: (error) => error.message }, () => { %>a<% }); boundary(() => {}) %>
      <% widget('Card', { count: 1 }, () => { %>a<% }) %>
      <% block('sidebr', 'a') %> ✗ UNPRINTED_BLOCK
      <% appendBlock('script', 'a') %> ✗ UNPRINTED_BLOCK
      <% prependBlock('head', 'a') %> ✗ UNPRINTED_BLOCK
      <% appendBlock('scripts', 'a', { kye: 1 }) %> ✗ TYPE
      <% boundary({ falback: 'a' }, () => {}) %> ✗ TYPE
      <% boundary({}, () => { widget('Crad') }) %> ✗ UNKNOWN_WIDGET`,
  });
  expect(messages).toContain('Nothing prints the block "sidebr", so its content is lost. Did you mean "sidebar"?');
});

test('blames no block when one is printed by a computed name', async () => {
  await expectMarked({
    'views/layouts/main.eta': '<% for (const name of it.names) { %><%= block(name) %><% } %>',
    'views/page.eta': "<% block('any', 'a') %>",
  });
});

test("knows a scoped slot's arguments in a widget that also renders repeated slots", async () => {
  await expectMarked({
    'widgets/Table.ts': widget('rows: { name: string }[] = [];'),
    'widgets/views/table.eta': `<% for (const row of rows) { %><%= this.renderSlot('cell', { row }) %>
      <% for (const column of this.slotList('column')) { %><%= column.render({ row }) %><% } } %>`,
    'views/page.eta': `<widget:Table><slot:cell let="row"><%= row.name %></slot:cell></widget:Table>
      <widget:Table><slot:cell let="row"><%= row.nmae %></slot:cell></widget:Table> ✗ TYPE
      <widget:Table><slot:cell let="rwo"><%= rwo %></slot:cell></widget:Table> ✗ TYPE
      <widget:Table><slot:footer>a</slot:footer></widget:Table> ✗ UNUSED_SLOT`,
  });
});

test('leaves alone the functions that a view is passed under the names of directives', async () => {
  await expectMarked({
    'views/page.eta': "<% include('part', { boundary: String, appendBlock: String }) %>",
    'views/part.eta': "<%= boundary('north') %><%= appendBlock('text') %>",
  });
});
