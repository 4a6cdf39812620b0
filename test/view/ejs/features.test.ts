import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { controllerFile, makeApp } from '../../support/app.js';
import { siteViews } from '../../support/views.js';
import { ejsSite, type Files } from './beside-ejs.js';

async function render(template: string, data: object = {}, files: Files = {}) {
  return (await ejsSite(template, files)).text('case', data);
}

async function site(files: Files, options = {}) {
  const logged: string[] = [];
  return { ...(await siteViews(files, { onWarning: (message) => logged.push(message), ...options })), logged };
}

describe('escaping by context', () => {
  const value = { text: `</script><!-- '"\`\${x} \\ */ \n\u2028&` };

  it.each([
    'result = <%- JSON.stringify(value) %>',
    'result = <%- value ? JSON.stringify(value, null, 2) : "{}"; -%>',
    '<% var json = JSON.stringify(value) %>result = <%- json %>',
    `result = JSON.parse('<%- JSON.stringify(value) %>')`,
    'result = JSON.parse(`<%- JSON.stringify(value) %>`)',
    'result = <%= value %>; // <%= value.text %> <%- JSON.stringify(value) %>\n/* <%= value.text %> */',
    'result = [<%= [value] %>][0]',
    '<%- include("code") %>',
  ])('keeps a value whole, and inside its script: %s', async (code) => {
    const page = await render(`<script>${code}</script>`, { value }, { 'code.ejs': 'if (1<2) result = <%= value %>' });
    const script = page.slice('<script>'.length, -'</script>'.length);
    expect(script).not.toMatch(/<[/!]/);
    expect(runInNewContext(`${script};\nresult`)).toEqual(value);
  });

  it.each(['1],[2', '1;alert(1)', '007', 'true,', '1e', '[1', 'e'])('keeps the string %s a string', async (text) => {
    const page = await render('<script>[<%= text %>].concat([0, <%= text %>])</script>', { text });
    expect(runInNewContext(page.slice(8, -9))).toEqual([text, 0, text]);
  });

  it('judges URLs and attributes', async () => {
    expect(await render('<a href="<%= url %>" title=<%= title %>>', { url: 'javascript:go()', title: 'a b' })).toBe(
      '<a href="about:invalid#blocked" title="a b">',
    );
  });
});

describe('errors', () => {
  it.each([
    ['a\r\n  <%_ if (true) { _%>\r\n<%-  missing %><% } %>', 'UNKNOWN_NAME', 3, 6, 'locals.missing'],
    ['\uFEFF<%% %>\n<%= user.name.first %>', 'RUNTIME', 2, 15, 'first'],
    ['<%= user() %>', 'RUNTIME', 1, 5, 'TypeError: user is not a function'],
    ['<% count++ %>', 'UNKNOWN_NAME', 1, 4, 'count'],
    ['<%= $price %>', 'UNKNOWN_NAME', 1, 5, '$price'],
    ['\n<% include ../parts/head.ejs -%>', 'EJS_OLD_INCLUDE', 2, 4, "<%- include('../parts/head.ejs') %>"],
    ['<%- include "head" %>', 'EJS_OLD_INCLUDE', 1, 5, "<%- include('head') %>"],
    ['<% this.title = "a" %>', 'EJS_THIS', 1, 4, 'locals.title = '],
    ['<% [1].forEach(function () { this.n++ }) %>', 'EJS_THIS', 1, 30, 'locals.n = '],
    ['a\n<%= f(1, 2 3) %>', 'SYNTAX', 2, 12, 'Unexpected'],
    ['<% with (user) {} %>', 'SYNTAX', 1, 4, 'with'],
    ['a <%= user <%= user %>', 'UNCLOSED', 1, 3, '%>'],
    ['<% if (user) { %>a', 'UNCLOSED', 1, 14, '<% } %>'],
    ['\n <%- include("cas") %>', 'VIEW_NOT_FOUND', 2, 6, 'views/cas.ejs'],
    ['<%- include(["..", "secret"].join("/")) %>', 'EJS_OUTSIDE', 1, 5, '../secret'],
    ['<%- include("../none") %>', 'VIEW_NOT_FOUND', 1, 5, '../none'],
  ])('%j', async (template, code, line, column, words) => {
    const error = await (await ejsSite(template, { '../secret.ejs': 'secret' })).error('case', { user: {} });
    expect(error).toMatchObject({ code: expect.stringContaining(code), line, column });
    expect(error.message).toContain(words);
  });

  it.each([
    ['<% include("part") %>', '', 'case.ejs:1:4: MULLION_EJS_INCLUDE_DROPPED'],
    ['<%- include("part"), { a: 1 } %>', 'part', 'case.ejs:1:20: MULLION_EJS_EXTRA_VALUE'],
  ])('prints what EJS does, and warns: %s', async (template, page, warning) => {
    const { text, logged } = await ejsSite(template, { 'part.ejs': 'part' });
    expect([await text('case'), logged]).toEqual([page, [expect.stringContaining(warning)]]);
  });
});

describe('which file is the view', () => {
  const themed = { 'themes/night/theme.json': '{}' };

  it('is never a .ejs file where the site has another', async () => {
    const { text, logged } = await site({
      ...themed,
      'views/a.eta': `<% layout('shell') %>eta`,
      'views/a.ejs': 'stray',
      'views/de/a.ejs': 'stray',
      'views/shell.eta': '[<%= $content %>]',
      'views/layouts/shell.ejs': 'stray',
      'themes/night/views/a.ejs': 'stray',
    });
    expect(await text('a', {}, { theme: 'night', language: 'de' })).toBe('[eta]');
    expect(await text('a.ejs')).toBe('stray');
    expect(logged).toEqual([
      expect.stringMatching(/^themes.night.views.a\.ejs is never rendered, because views.a\.eta/),
    ]);
  });

  it("follows themes and languages, and overrides Mullion's own views", async () => {
    const { text, logged } = await site({
      ...themed,
      'views/page.ejs': `<%- include('a.ejs') %> <%- include('b') %> <%- include('c') %> <widget:Alert>x</widget:Alert>`,
      'views/a.ejs': 'a',
      'views/b.ejs': 'b',
      'views/c.ejs': 'c',
      'views/de/c.ejs': 'ce',
      'views/widgets/Alert/alert.ejs': 'own alert',
      'themes/night/views/a.eta': `eta <% include('@parent') %>`,
      'themes/night/views/b.ejs': `ejs <%- include('@parent') %>`,
    });
    expect(await text('page', {}, { theme: 'night', language: 'de' })).toBe('eta a ejs b ce own alert');
    expect(logged).toEqual([]);
  });

  it("keeps Eta's syntax under viewExt, and EJS's under other tags", async () => {
    expect(await (await site({ 'views/a.ejs': '<%~ "<b>" %>\n' }, { viewExt: 'ejs' })).text('a')).toBe('<b>');
    expect(await (await site({ 'views/a.ejs': '<%- 1 %>{{ 2 }}' }, { tags: ['{{', '}}'] })).text('a')).toBe('1{{ 2 }}');
  });

  it('wraps a .eta view in a default layout that is .ejs only if the site names it', async () => {
    const files = {
      'controllers/SiteController.ts': controllerFile(
        `actionA() { return this.render('a'); } actionB() { return this.render('b'); }`,
      ),
      'views/site/a.eta': 'a',
      'views/site/b.ejs': 'b',
      'views/layouts/main.ejs': '[<%- body %>]',
    };
    const pages = async (options: object) => {
      const { get } = await makeApp(files, options);
      return [(await get('/site/a')).body, (await get('/site/b')).body];
    };
    expect([await pages({}), await pages({ layout: 'main' })]).toEqual([
      ['a', '[b]'],
      ['[a]', '[b]'],
    ]);
  });
});

describe("Mullion's own features", () => {
  it('has widgets, as tags, as calls and as .ejs files', async () => {
    const { text, logged } = await site({
      'views/page.ejs': `<widget:Card title="<%= title %>">\n<%_ for (n of [1, 2]) { _%>\n<%= n -%>\n<% } %><slot:foot><%% %></slot:foot></widget:Card>
<%- widget('Card', { title: 'B' }) %>`,
      'widgets/Card.ejs': '<% title += "!" %><h2><%= title %></h2><%- $content %>|<%- this.slots.foot %>',
      'widgets/Card.css': 'h2{}',
    });
    expect(await text('page', { title: '<A>' })).toBe(
      '<style>h2{}</style>\n<h2>&lt;A&gt;!</h2>\n12|<% %>\n<h2>B!</h2>|',
    );
    expect(logged).toEqual([]);
  });

  it('shares includes, layouts and blocks with .eta views', async () => {
    const { text } = await site({
      'views/a.ejs': `<% layout('eta'); block('head', '<link>') %><%- include('b', { n: 1 }) %>`,
      'views/b.eta': `<%= n %><% include('c') %>`,
      'views/c.ejs': '<%= n + 1 %>\n',
      'views/d.eta': `<% layout('ejs') %><% block('head', () => { %><meta><% }) %>d`,
      'views/layouts/eta.eta': `<%~ block('head') %> <%= block('head') %> <%= $content %>`,
      'views/layouts/ejs.ejs': `<% block('head', '<base>') %><%- block('head') %> <%- body %>`,
    });
    expect([await text('a'), await text('d')]).toEqual(['<link> &lt;link&gt; 12\n', '<meta>\n<base> d']);
  });

  it('gives the same page from a cached region', async () => {
    const template = `<% layout('shell'); block('head', '<a>') %><% cache('k', () => { block('head', '<b>') %><%= next() %><%- include('part') %><% }) %>`;
    const shell = `<% cache('s', () => { %><%- block('head') %><%= block('head') %><% }) %> <%- body %>`;
    const { text } = await ejsSite(template, { 'shell.ejs': shell, 'part.ejs': '!' });
    let count = 0;
    const data = { next: () => ++count };
    expect([await text('case', data), await text('case', data)]).toEqual(
      Array(2).fill('<a>\n<b>&lt;a&gt;\n&lt;b&gt; 1!'),
    );
  });

  it('waits for promises, and keeps apart the views that wait together', async () => {
    const files = { 'slow.ejs': '<% for (i = 0; i < 2; i++) { %><%= await later + i %><% } %>' };
    const template = `<%= later %> <%- include('slow') %> <%- await include('slow') %> <%= (await include('slow')).length %>`;
    expect(await render(template, { later: Promise.resolve('x') }, files)).toBe('x x0x1 x0x1 4');
  });

  it('forgets an assigned name when the page ends', async () => {
    const { text } = await ejsSite('<%= typeof secret %><% secret = 1 %>');
    expect([await text('case'), await text('case')]).toEqual(['undefined', 'undefined']);
  });

  it('streams, and gives a script with JSON the nonce', async () => {
    const { get } = await makeApp(
      {
        'controllers/SiteController.ts': controllerFile(
          `actionIndex() { return this.stream('index', { later: Promise.resolve('late') }); }`,
        ),
        'views/site/index.ejs': `<% layout('shell'); block('head', '<meta>') %><% defer({ fallback: 'wait' }, async () => { %><%= await later %><% }) %>`,
        'views/shell.ejs': `<html><head><%- block('head').toString() %></head><body><script>a = <%- JSON.stringify(1) %></script><%- body %></body></html>`,
      },
      { csp: true },
    );
    expect((await get('/')).body).toMatch(/^<html><head><meta>.*<script nonce="[^"]+">a = 1<\/script>.*wait.*late/s);
  });
});
