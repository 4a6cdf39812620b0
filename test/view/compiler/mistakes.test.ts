import { describe, expect, it } from 'vitest';
import { html } from '../../../src/view.js';
import { render, renderError } from '../../support/views.js';

const data = {
  name: '<Ann>',
  user: { name: 'Bo' },
  rows: [1],
  bold: () => html`<b></b>`,
  text: () => 'x',
  nothing() {},
};

async function outcome(source: string, files = {}) {
  const logged: string[] = [];
  const page = await render(source, data, files, { onWarning: (message) => logged.push(message) });
  return { page, logged };
}

describe('a value in a code tag', () => {
  it.each([
    'name',
    'user.name',
    'user?.name',
    'it.name',
    "'text'",
    '`${name}!`',
    "name + '!'",
    "user ? user.name : 'guest'",
    'user && user.name',
    'JSON.stringify(rows)',
    "rows.join(', ')",
    'bold()',
    'rows.map(bold)',
    'await bold()',
  ])('is reported once, and not printed: %s', async (code) => {
    const { page, logged } = await outcome(`\n<% for (const n of [1, 2]) { %><% ${code} %><% } %>.`);
    expect(page).toBe('\n.');
    expect(logged).toEqual([expect.stringMatching(/^views\/case\.eta:2:\d+: MULLION_DROPPED_VALUE: .*<%= /)]);
  });

  it.each(['name', 'user.name', 'text()', 'await name', '[name]', 'rows.map(String)', 'rows.indexOf(1)', 'new Date()'])(
    "is reported as EJS's raw tag: %s",
    async (code) => {
      expect((await outcome(`<%- ${code} %>`)).logged).toEqual([expect.stringMatching(/DROPPED_VALUE: .*EJS.*<%~/)]);
    },
  );

  it.each([
    "<% 'use strict' %>",
    '<% text(); nothing(); [].push(1); [bold()].pop() %>',
    '<%- nothing() %><%- if (user) { %><%- } %>',
    '<% user && nothing(); user ? nothing() : null; void name; await name %>',
    '<% try { user.address.town } catch {} %>',
    '<% let n = 0; n++; n += 1; delete user.age %>',
  ])('is not reported when it may be there for its effect: %s', async (source) => {
    expect(await outcome(source)).toEqual({ page: '', logged: [] });
  });

  it.each([
    ["<% $html.a(name, '/') %>", '<a href="/">&lt;Ann&gt;</a>'],
    ['<% $html`<i>${1}</i>` %>', '<i>1</i>'],
    [`<p title="<% $t('a & b') %>"><% if (user) $format.number(1000) %>`, '<p title="a &amp; b">1,000'],
    ['<p<% $attrs({ id: 1 }) %>>', '<p id="1">'],
    ["<% layout('main') %>a", '[a]'],
  ])("is printed if it is the engine's markup or words: %s", async (source, page) => {
    expect(await outcome(source, { 'views/layouts/main.eta': '[<% $content %>]' })).toEqual({ page, logged: [] });
  });

  it('is left out, as before, where nothing can be printed', async () => {
    const { page, logged } = await outcome("<script>/* <% $t('a') %> */</script>");
    expect(page).toBe('<script>/*  */</script>');
    expect(logged).toEqual([expect.stringContaining('MULLION_UNSAFE_PLACE')]);
  });
});

it.each([
  ["a<%# it's <b> / ` %>b", 'ab'],
  ['a\n<%# one\ntwo -%>\nb<%#= name %><%#%>', 'a\nb'],
])("drops EJS's comment: %j", async (source, page) => expect(await render(source)).toBe(page));

describe('a var', () => {
  it.each([
    ["<% var name = name || 'x', other = other || 'y' %><%= name + other %>", '&lt;Ann&gt;y'],
    ["<% if (typeof user === 'undefined') { var user = null } %><%= user.name %>", 'Bo'],
    ['<%= rows %><% var rows = 2 %><%= rows %>', '12'],
    ['<% var name; %><%= name.length %>', '5'],
    ['<% var it = it || {} %><%= it.rows %>', '1'],
    ["<% var performance = performance || 'good' %><%= performance %>", 'good'],
    ["<% var rows = 'own' %><%= rows %><% for (var name in user) { %><%= name %><% } %>", 'ownname'],
    ["<% widget('Tag', { label: 'L' }); widget('Tag') %>", 'Lnone'],
  ])('starts with the data of its name: %s', async (source, page) => {
    const files = { 'widgets/Tag.eta': "<% var label = label || 'none' %><%= label %>" };
    expect(await outcome(source, files)).toEqual({ page, logged: [] });
  });

  it('is reported if it hides a name in a function', async () => {
    const { logged } = await outcome("<% rows.forEach(() => { var name = name || 'x' }) %>");
    expect(logged).toEqual([expect.stringContaining('MULLION_HIDDEN_DATA')]);
  });
});

it.each([
  '<p><%= name </p>\n<p><%= name %></p>',
  '<p><%= name </p><p><%= name %></p>\n<%= name %>',
  "<p><% if (name) {\n<p>It's</p>\n<% } %>",
  '<p><%= name ><a href="/">\n<%= name %>',
  "<p><%= name % ></p>\nIt's",
  '<p><%= name "\n<%= name %>',
  '<p><%# a note',
])('reports a tag that is not closed where it opens: %j', async (source) => {
  const error = await renderError(source, data);
  expect(error).toMatchObject({ code: 'MULLION_UNCLOSED', line: 1, column: 4 });
  expect(error.message).toContain('This tag is never closed');
});

describe('compiled code never shows', () => {
  const files = { 'views/note.eta': 'a' };
  const options = { globals: { $money2: {} }, onWarning() {} };
  it.each([
    ["<%= include('note').padEnd(9) %>", 'include(...).padEnd is not a function'],
    ["<%= this.renderPartial('note').padEnd(9) %>", 'this.renderPartial(...).padEnd is not a function'],
    ['<%= name() %>', ': name is not a function'],
    ['<%= user.name.go() %>', ': user.name.go is not a function'],
    ['<%= new user() %>', ': user is not a constructor'],
    ['<% for (const a of user) {} %>', ' is not iterable'],
    ['<% const { a } = user.none %>', "of 'user.none'"],
    ['<%= $page.go() %>', ': $page.go is not a function'],
    ['<%= $money2.go() %>', ': $money2.go is not a function'],
    ['<% rows += 1; rows() %>', ': rows is not a function'],
    ['<%= (await user).go() %>', '.go is not a function'],
    ['<a title="<%= text().go() %>">', '.go is not a function'],
    ['<%= user[name]() %>', 'user[name] is not a function'],
  ])('in the error of %s', async (source, words) => {
    const error = await renderError(source, data, files, options);
    expect(error.message).toContain(words);
    expect(error.message + error.cause.message + error.cause.stack).not.toContain('$$');
  });

  it('in an error that the template catches', async () => {
    expect(await render('<% try { name() } catch (e) { %><%= e.message %><% } %>', data)).toBe(
      'name is not a function',
    );
  });

  it.each(['<% const row = () => { %><%= name %><% } %><%= row %>', '<script><%~ () => name %></script>'])(
    'when a function is printed: %s',
    async (source) => {
      const { page, logged } = await outcome(source);
      expect(page).not.toContain('$$');
      expect(logged).toEqual([expect.stringContaining('MULLION_FUNCTION_AS_TEXT')]);
    },
  );

  it.each(['registerJs', 'registerCss'])('when markup is given to %s', async (method) => {
    const error = await renderError(`<% $page.${method}(() => { %>a<%= name %><% }) %>`, data, {}, options);
    expect(error.code).toBe('MULLION_FUNCTION_AS_TEXT');
  });
});

it.each(['<%== name %>', '<%=> name %>'])('%s is a syntax error on its own line', async (tag) => {
  expect(await renderError(`\n${tag}`, data)).toMatchObject({
    code: 'MULLION_SYNTAX',
    message: expect.stringContaining('case.eta:2:'),
  });
});

it.each([
  ["<pre><% beginWidget('Body') %><%= v %><% endWidget() %></pre>", '<pre>\n\na</pre>'],
  ['<pre><widget:Body><%= v %></widget:Body></pre>', '<pre>\n\na</pre>'],
  ['<pre>b<widget:Body><%= v %></widget:Body></pre>', '<pre>b\na</pre>'],
])("keeps the first line break of a widget's body: %s", async (source, page) => {
  expect(await render(source, { v: '\na' }, { 'widgets/Body.eta': '<%= $content %>' })).toBe(page);
});
