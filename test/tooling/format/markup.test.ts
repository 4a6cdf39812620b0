import { describe, expect, it } from 'vitest';
import { flat, format, lines } from './support.js';

describe('indenting', () => {
  it.each([
    lines`
      <!doctype html>
      <html>
        <head>
          <meta charset="utf-8">
          <% include('a') %>
          <% include('b') %>
        </head>
        <body>
          <% if (a) { %>
            <%= a %>
          <% } else { %>
            <%= b %>
          <% } %>
        </body>
      </html>
    `,
    lines`
      <widget:Card title="a">
        <slot:title>b</slot:title>
        <p>c</p>
        <slot:footer>
          <p>d</p>
        </slot:footer>
      </widget:Card>
    `,
    lines`
      <widget:ActiveForm>
        <widget:Field attribute="a" />
        <widget:Field attribute="b" />
        <button>Save</button>
      </widget:ActiveForm>
    `,
    lines`
      <% beginWidget('Card') %>
        <p>a</p>
      <% endWidget() %>
      <% block('side', () => { %>
        <p>b</p>
      <% }) %>
      <% const row = (c) => { %>
        <p><%= c %></p>
      <% } %>
      <% row(1) %>
    `,
    lines`
      <div>
        <% switch (a) { %>
          <% case 1: %>
            <p>b</p>
            <% break %>
          <% default: %>
            <p>c</p>
        <% } %>
        <% if (a) { %>
          <p>d</p>
        <% } %>
        <% else { %>
          <p>e</p>
        <% } %>
      </div>
    `,
    lines`
      <ul>
        <li>
          a
        <li>
          <p>b
          <p>c
      </ul>
      <table>
        <tr>
          <td>d
          <td>e
        <tr>
          <td>f
      </table>
    `,
    lines`
      <section>
        <% if (a) { %>
          <div class="a">
        <% } else { %>
          <div class="b">
        <% } %>
          <p>c</p>
        </div>
        <p>d</p>
      </section>
    `,
    lines`
      <ul>
        <li>
          a</li><li>
          b</li><% if (c) { %>
          <li>d</li><% } else { %>
          <li>e</li><% } %>
      </ul>
    `,
    lines`
      </main>
      <div
        class="a"
        id="b"
      >
        <svg>
          <path d="M0 0" />
          <g></g>
        </svg>
      </div>
    `,
  ])('gives %s', async (tidy) => {
    expect(await format(flat(tidy))).toBe(tidy);
    expect(await format(tidy.replace(/^ +/gm, '\t   ').replace(/<\/\w+>$/gm, '$&  '))).toBe(tidy);
  });

  const PARTS = {
    'widgets/Card.ts': "class Card extends Widget { run() { return this.render('card'); } }",
    'widgets/views/card.eta':
      '<div><%= $content %><% if (this.slots.foot) { %><p><%= this.slots.foot %></p><% } %></div>',
    'widgets/Badge.eta': '<b><%= text %></b>\n',
    'views/_row.eta': '<li><%= row %></li>',
  };
  const composed = lines`
    <main>
      <widget:Card>
        <widget:Card>
          <widget:Badge text="a" />
          <widget:Badge text="b" />
        </widget:Card>
        <slot:foot>
          <b>c</b>
        </slot:foot>
      </widget:Card>
      <% beginWidget('Card') %>
        d
      <% endWidget() %>
      <% widget('GridView', { rows }) %>
      <ul>
        <% for (const row of rows) { %>
          <%~ include('_row', { row }) %>
        <% } %>
      </ul>
      <widget:ActiveForm as="form">
        <%= form.field(model, 'a') %>
        <%= form.field(model, 'b') %>
        <button>Save</button>
      </widget:ActiveForm>
    </main>
  `;

  it('indents widgets and partials whose views hide the white space beside them', async () => {
    expect(await format(flat(composed), PARTS)).toBe(composed);
  });

  it.each<[string, Record<string, string>]>([
    ['an override', { 'themes/a/views/widgets/Card/card.eta': '<i><%= $content %></i>' }],
    ['a replacement', { 'themes/a/theme.json': '{ "replace": { "Card": "Badge" } }' }],
    ['its class', { 'widgets/Card.ts': "class Card extends Widget { run() { return 'a'; } }" }],
    ['a handler', { 'setup.ts': "app.on('afterWidget', wrap)" }],
    ['a stylesheet', { 'public/a.css': 'div { display: inline }' }],
  ])('keeps two widgets together if %s may make them inline', async (_, files) => {
    const text = '<main>\n  <widget:Card />\n<widget:Card />\n</main>\n';
    expect(await format(text, PARTS)).not.toBe(text);
    expect(await format(text, { ...PARTS, ...files })).toBe(text);
  });

  it('leaves markup that is past a limit, and still formats the code', async () => {
    for (const markup of ['<div>\n'.repeat(201), `<div>\n${'<br>\n'.repeat(100_000)}`])
      expect((await format(`<%=a%>${markup}`)) === `<%= a %>${markup}`).toBe(true);
  });

  it('keeps one empty line, and ends the file with a line break where that does not show', async () => {
    expect(await format('\n\n<p>a</p>\n\n\n\n<p>b</p>')).toBe('<p>a</p>\n\n<p>b</p>\n');
    expect(await format('<b>a</b>')).toBe('<b>a</b>');
  });
});

describe('white space that shows', () => {
  it.each([
    '<p>\n  <%= a %>\n<%= b %>\n</p>\n',
    '<p>\n  a<% if (b) { %>\nc<% } %>\n</p>\n',
    '<p>\n  <% for (const a of b) { %>\n<%= a %>\n<% } %>\n</p>\n',
    '<p>\n  <widget:A />\n<widget:B />\n</p>\n',
    '<widget:Field>\n  <slot:input>\n<%= a %>\n</slot:input>\n</widget:Field>\n',
    '<% if (a) { %>\n<b>c</b>\n<% } %>\n',
    '<p><%= a %>\n  <%= b %></p>\n'.replace('\n  ', '\n'),
    '<div>\n  <p><%= a %>\n</p>\n</div>\n',
    '<p>\n  <%= a %>\n<span hidden></span><%= b %>\n<span style="display: block"></span>\n</p>\n',
    '<div>\n  <%= a %>\n<div style="display: inline">b</div>\n</div>\n',
    '<div>\n  <pre>\n a\n\n\n<%=b%>  \n</pre>\n</div>\n',
    '<div>\n  <textarea>\n a <%=b%>\n</textarea>\n</div>\n',
    '<div>\n  <script>\nconst a = `\n b`;\n</script>\n  <style>\na::after { content: "b\\\n c" }\n</style>\n</div>\n',
    '<div>\n  <p title="a\n b">c</p>\n  <!-- d\n e -->\n</div>\n',
    '<div>\n  <div style="white-space: pre-line">\n<b>a</b>\n\n\n</div>\n</div>\n',
    '<div>\n  <div class="md:whitespace-pre-wrap">\n<b>a</b>\n</div>\n</div>\n',
    '<style>.poem, #a > b { white-space: pre }</style>\n<div class="poem">\n<p>a</p>\n</div>\n',
    '<div>\n<% if (a) { %><pre><% } %>\n<p>b</p>\n<% if (a) { %></pre><% } %>\n</div>\n',
    '<div>\n<p>a</p>\n</div>\n</pre>\n',
    "<div>\n<%~ '<pre>' %>\n<p>a</p>\n</div>\n",
    '<<%= tag %>>\n<p>a</p>\n</<%= tag %>>\n',
    '<% const a = capture(() => { %>\n<p>b</p>\n<% }) %>\n',
    '<% markdown(() => { %>\n<p>b</p>\n<% }) %>\n',
    '<% const a = () => { %>\n<p>b</p>\n<% } %>\n<pre><% a() %></pre>\n',
    '<!-- prettier-ignore -->\n<div>\n<p><%=a%></p>\n</div>\n<% /* prettier-ignore */ %>\n<%=b%>\n',
  ])('stays in %j', async (text) => {
    expect(await format(text)).toBe(text);
  });

  it.each(['mail.txt.eta', 'feed.xml.eta', 'mail.txt.ejs', 'post.md.eta'])('stays in %s', async (name) => {
    const text = '<a>\n<%if(b){%>\n<c/>  \n\n\n<%}%>\n</a>';
    expect(await format(text, {}, `views/${name}`)).toBe(text);
  });

  const inWidget = '<widget:Sample>\n<p>a</p>\n</widget:Sample>\n';
  const plain = '<div class="a">\n<p>a</p>\n</div>\n';
  it.each<[string, string, Record<string, string>]>([
    ["a widget's view", inWidget, { 'widgets/Sample.eta': '<pre><%= $content %></pre>' }],
    [
      "a theme's view of it",
      inWidget,
      { 'themes/a/views/widgets/Sample/b.eta': '<textarea><%= $content %></textarea>' },
    ],
    ['its class', inWidget, { 'widgets/Sample.ts': 'export default class { run() { return md(this.content); } }' }],
    [
      'its parent',
      inWidget,
      { 'widgets/Sample.ts': 'class A extends Raw {}', 'widgets/views/raw.eta': '<pre><%= $content %></pre>' },
    ],
    [
      'a widget in its view',
      inWidget,
      {
        'widgets/Sample.eta': '<widget:Zed><%= $content %></widget:Zed>',
        'widgets/Zed.eta': '<pre><%= $content %></pre>',
      },
    ],
    [
      'its stylesheet',
      inWidget,
      { 'widgets/Sample.eta': '<div class="b"><%= this.slots.c %></div>', 'widgets/Sample.css': '.b{white-space:pre}' },
    ],
    ['a theme', inWidget, { 'themes/a/theme.json': '{ "parts": { "Sample": { "root": "whitespace-pre" } } }' }],
    [
      'a rule for a built-in widget',
      inWidget.replaceAll('Sample', 'Alert'),
      { 'a.css': '.alert { white-space: pre }' },
    ],
    [
      'a computed class',
      '<% const a = \'b\' %>\n<div class="<%= a %>">\n<p>c</p>\n</div>\n',
      { 'a.css': '.b { white-space: pre }' },
    ],
    ['an extension', inWidget, { 'mullion.config.mjs': "export default { extensions: ['a'] };" }],
    [
      'beginWidget',
      "<% beginWidget('Sample') %>\n<p>a</p>\n<% endWidget() %>\n",
      { 'widgets/Sample.eta': '<pre><%= $content %></pre>' },
    ],
    [
      'a stylesheet',
      plain,
      { 'public/a.css': '@media print { main :is(.b, .a):hover { white-space: break-spaces; } }' },
    ],
    [
      'a view that includes it',
      plain,
      { 'views/a.eta': "<pre><% include('b') %></pre>", 'views/b.eta': "<% include('page') %>" },
    ],
    ['a script that includes it', plain, { 'views/a.eta': "<script><% include('page') %></script>" }],
    ['its layout', `<% layout('raw') %>\n${plain}`, { 'views/layouts/raw.eta': '<pre><%= $content %></pre>' }],
    ['the usual layout', plain, { 'views/layouts/main.eta': '<pre><%= $content %></pre>' }],
    [
      'a block',
      "<% block('a', () => { %>\n<p>b</p>\n<% }) %>\n",
      { 'views/layouts/main.eta': "<pre><%= block('a') %></pre>" },
    ],
    ['a partial that opens a pre', `<% include('top') %>\n${plain}`, { 'views/top.eta': '<pre>' }],
    [
      'a rule for display',
      '<ul>\n  <li>a</li><% f() %>\n<li>b</li>\n</ul>\n',
      { 'public/a.css': 'nav li { display: inline-block }' },
    ],
  ])('stays where %s makes it show', async (_, text, files) => {
    expect(await format(text, files)).toBe(text);
    expect(await format(text)).not.toBe(text);
  });

  it('is not feared where a site has only harmless rules and widgets', async () => {
    const files = {
      'public/a.css': 'pre, .code div { white-space: pre-wrap } p { white-space: nowrap }',
      'widgets/Sample.eta': '<section><%= $content %></section>',
      'views/layouts/main.eta': '<main><%= $content %></main><pre><%= post.body %></pre>',
    };
    expect(await format(inWidget + plain, files)).toBe((inWidget + plain).replaceAll('<p>', '  <p>'));
  });
});
