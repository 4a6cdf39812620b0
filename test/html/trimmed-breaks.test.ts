import { describe, expect, it } from 'vitest';
import { delay, siteViews } from '../support/views.js';
import { makeRenderer } from './render.js';

const data = { one: 1, yes: true, no: false, rows: ['a', 'b'], later: (value: unknown) => delay(1, value) };

describe('a trimmed line break is kept between two tokens', () => {
  const JOINING = [
    ['<script>a = <%= one %>\nconst b = 2</script>', '<script>a = 1\nconst b = 2</script>'],
    ['<script>a = 1<% if (yes) { %>\nb()<% } %>\nc()</script>', '<script>a = 1\nb()\nc()</script>'],
    ['<script>a = {}<% if (no) { %>;<% } %>\n<% if (yes) { %>b()<% } %></script>', '<script>a = {}\nb()</script>'],
    ['<script><%~ "a()" %>\n<%~ "b()" %></script>', '<script>a()\nb()</script>'],
    ['<script>// <% if (yes) { %>\ngo(<%= "a" %>)<% } %></script>', '<script>// \ngo("a")</script>'],
    ['<a onclick="a = <%= one %>\nb()">', '<a onclick="a = 1\nb()">'],
    ['<style>a { margin: <%= one %>\n2px }</style>', '<style>a { margin: 1\n2px }</style>'],
    ["<input <%= 'required' %>\ndisabled>", '<input required\ndisabled>'],
    ["<input <%~ 'required' %>\ndisabled>", '<input required\ndisabled>'],
    ['<input <% if (yes) { %>required<% } %>\n<% if (yes) { %>disabled<% } %>>', '<input required\ndisabled>'],
    ['<h<%= one %>\nid=a>', '<h1\nid=a>'],
    ['<p id=<%= one %>\nclass=a>', '<p id="1"\nclass=a>'],
    ['<p class="<%= one %>\nb">', '<p class="1\nb">'],
  ];
  describe.each([[[false, 'nl']], ['nl']] as const)('with autoTrim %j', (autoTrim) => {
    it.each(JOINING)('%j', async (source, page) => {
      expect(await (await makeRenderer({ autoTrim })).render(source, data)).toBe(page);
    });
  });

  it.each([
    ['nl', '<input required\n<%= "disabled" %>>', '<input required\ndisabled>'],
    ['slurp', '<input required\n  <%= "disabled" %>\n  hidden>', '<input required\ndisabled\nhidden>'],
    ['slurp', '<script>a = <%= one %>\n\n  b()</script>', '<script>a =1\nb()</script>'],
    [[false, 'nl'], '<script>a = <%= one %>\n  b()</script>', '<script>a = 1\n  b()</script>'],
  ])('with autoTrim %j: %j', async (autoTrim, source, page) => {
    expect(await (await makeRenderer({ autoTrim })).render(source, data)).toBe(page);
  });

  it.each([
    ['<p><%= one %>\nb</p>', '<p>1b</p>'],
    ['<pre><%= one %>\nb</pre><p title="<%= one %>\nb">', '<pre>1b</pre><p title="1b">'],
    ['<a href="/<%= one %>\n/b">', '<a href="/1/b">'],
    ['<script>a = <%= one %>\n;b = `<%= one %>\nc`</script>', '<script>a = 1;b = `1c`</script>'],
    ['<script>\n<% if (yes) { %>\ngo()\n<% } %>\n</script>', '<script>\ngo()\n</script>'],
    ['<script>return <% if (yes) { %>\na<% } %></script>', '<script>return a</script>'],
    ["<input <%= 'required' %>\n  disabled <%= '' %>\n>", '<input required  disabled >'],
    ['<style>a { top: <%= one -%>\npx; left: <%= one _%>\n  px }</style>', '<style>a { top: 1px; left: 1px }</style>'],
  ])('and nowhere else: %j', async (source, page) => {
    expect(await (await makeRenderer()).render(source, data)).toBe(page);
  });

  it("and in an XML view's tags", async () => {
    const { text } = await siteViews({ 'views/a.xml.eta': '<a <% if (yes) { %>b="1"<% } %>\nc="2"><%= one %>\nd</a>' });
    expect(await text('a.xml', data)).toBe('<a b="1"\nc="2">1d</a>');
  });
});

describe('a text view keeps its lines', () => {
  const files = { 'views/whole.txt.eta': 'whole\n', 'views/part.txt.eta': '<%= await later("part") %>\n' };
  it.each([
    ['A: <%= one %>\nB: <%= one %>\n\nC <%= one %>\n', 'A: 1\nB: 1\n\nC 1\n'],
    ['<% for (const row of rows) { %>\n<%= row %>,<%= one %>\n<% } %>\nend', 'a,1\nb,1\nend'],
    ['<% if (yes) { %>a<% } %>\n<% if (no) { %>b<% } %>\nc', 'a\nc'],
    ['a<% if (no) { %>\nb\n<% } %>\nc', 'a\nc'],
    ["<% include('whole.txt') %>\n<% include('part.txt') %>\nend", 'whole\npart\nend'],
    ["<%= later('a') %>\n<%= later('') %>\n<%= later('b\\n') %>\nc", 'a\nb\nc'],
    ['<% for (const row of rows) { %>\n<%= row -%>\n<% } %>\n!', 'ab!'],
    ['<% const a = 1 %>\n  <% if (yes) { %>\nb\n<% } %>\n', '  b\n'],
    ['Welcome, <%= one %>\n', 'Welcome, 1'],
  ])('%j', async (source, expected) => {
    expect(await (await siteViews({ ...files, 'views/a.txt.eta': source })).text('a.txt', data)).toBe(expected);
  });

  it.each(['nl', 'slurp', false] as const)('with autoTrim %j', async (autoTrim) => {
    const { text } = await siteViews({ 'views/a.txt.eta': 'a\n<%= one %>\n<%= one %>\nb' }, { autoTrim });
    expect(await text('a.txt', data)).toBe('a\n1\n1\nb');
  });
});
