import { describe, expect, it } from 'vitest';
import { createHtmlTag } from '../../src/html/template.js';
import { makeRenderer } from './render.js';

const data = { yes: true, no: false, zero: 0, x: 'a&b c', n: 4, list: [3, 5], q: 'k=v&l=w', path: 'file.size' };

async function outcome(source: string, more = {}, options = {}) {
  const { render, logged } = await makeRenderer(options);
  const page = await render(source, { ...data, ...more });
  return { page, codes: logged.map((message) => /MULLION_(\w+)/.exec(message)?.[1]) };
}

describe('in a script', () => {
  it.each([
    ["a = <%= no ? 'true' : 'false' %>", 'a = false'],
    ['a = <%= yes ? `true` : null %>', 'a = true'],
    ["a = <%= yes && 'true' %>; b = <%= no && 'true' %>", 'a = true; b = false'],
    ["<% const flag = no ? 'true' : 'false' %>a = <%= flag %>", 'a = false'],
    ["<% let flag = 'false'; if (yes) flag = 'true' %>a = <%= flag %>", 'a = true'],
    ["a = <%= yes ? JSON.stringify(list) : '[]' %>; b = <%= no ? JSON.stringify(list) : '[]' %>", 'a = [3,5]; b = []'],
    ["a.<%= yes ? 'b.c' : 'd' %>", 'a.b.c'],
    ["<% const flag = (on) => on ? 'true' : 'false' %>a = <%= flag(no) %>", 'a = false'],
    // These were meant as strings.
    ["a = <%= yes ? 'true' : 'false' %>; if (a === 'true') go()", `a = "true"; if (a === 'true') go()`],
    ["a.setAttribute('n', <%= yes ? '1' : '0' %>)", `a.setAttribute('n', "1")`],
    ["<% const json = JSON.stringify(list) %>a.setItem('k', <%= json %>)", `a.setItem('k', "[3,5]")`],
    ["a = <%= yes ? 'dark' : 'light' %>", 'a = "dark"'],
    ["a = '<%= yes ? 'true' : 'false' %>'", "a = 'true'"],
    ["a === <%= yes ? 'true' : 'false' %>", 'a === "true"'],
    ["alert(<%= yes ? 'item(s)' : 'item' %>)", 'alert("item(s)")'],
    ['<% const json = JSON.stringify(list) %>a = JSON.parse(<%= json %>)', 'a = JSON.parse("[3,5]")'],
    ['a = [<%= n %>]; b[<%= list %>]; c = [<%= list %>, 1]', 'a = [4]; b[[3,5]]; c = [[3,5], 1]'],
  ])('%s', async (code, printed) => {
    expect(await outcome(`<script>${code}</script>`)).toEqual({ page: `<script>${printed}</script>`, codes: [] });
  });

  it.each([
    ['a = [<%= list %>]', 'a = [[3,5]]', 'NESTED_LIST'],
    ["a = [<%= list.join(',') %>]", 'a = ["3,5"]', 'QUOTED_CODE'],
    ['a.<%= path %>', 'a."file.size"', 'NOT_A_NAME'],
    ["a = <%= no ? '1' : '0' %>", 'a = "0"', 'QUOTED_CODE'],
    ["a = <%= it.none ?? 'null' %>", 'a = "null"', 'QUOTED_CODE'],
    ["a = <%= yes ? '[]' : list %>", 'a = "[]"', 'QUOTED_CODE'],
    ["<%= yes ? 'go()' : '' %>", '"go()"', 'QUOTED_CODE'],
    ['<% const json = JSON.stringify(list) %>a = <%= json %>', 'a = "[3,5]"', 'QUOTED_CODE'],
  ])('%s is served as before, and reported', async (code, printed, mistake) => {
    expect(await outcome(`<script>${code}</script>`)).toEqual({
      page: `<script>${printed}</script>`,
      codes: [mistake],
    });
  });

  it.each([
    "<%= yes ? x : 'true' %>",
    "<%= x || 'false' %>",
    "<% function f(v) { if (v) return v; return 'true' } %><%= f(x) %>",
    "<% let f = () => 'true'; f = () => x %><%= f() %>",
    "<% const f = () => 'true'; for (const f of [() => x]) { %><%= f() %><% } %>",
    "<% const g = (f = () => 'true') => f() %><%= g(() => x) %>",
    "<% let v = 'true'; v = x %><%= v %>",
    "<% let v = 'true'; [v] = [x] %><%= v %>",
    "<% let v = 'true'; v &&= x %><%= v %>",
    "<% let v = ''; v += x %><%= v %>",
    "<% if (no) { var x = 'true' } %><%= x %>",
    "<% const v = 'true'; for (const v of [x]) { %><%= v %><% } %>",
    "<% const { length = 'true', x: v = 'true' } = it %><%= v %>",
  ])("a value that may be a visitor's stays a string: %s", async (code) => {
    for (const x of ['true', 'go()'])
      expect((await outcome(`<script>a = ${code}</script>`, { x })).page).toBe(`<script>a = "${x}"</script>`);
  });

  it('holds in code attributes', async () => {
    const { page } = await outcome(`<p x-data="{ open: <%= no ? 'true' : 'false' %> }">`);
    expect(page).toBe('<p x-data="{ open: false }">');
  });

  it('is reported by the html tag too, where the value shows it', () => {
    const logged: string[] = [];
    const tag = createHtmlTag({}, (message) => logged.push(message));
    expect(String(tag`<script>a = [${[1]}]</script>`)).toBe('<script>a = [[1]]</script>');
    expect(logged).toEqual([expect.stringContaining('MULLION_NESTED_LIST')]);
  });
});

describe('in a URL', () => {
  const X = 'a%26b%20c';
  it.each([
    ['<% const v = encodeURIComponent(x) %>?q=<%= v %>', `?q=${X}`],
    ["?q=<%= x ? encodeURIComponent(x) : '' %>", `?q=${X}`],
    ['?q=<%= x && encodeURIComponent(x) %>', `?q=${X}`],
    ['?q=<%= no ? encodeURIComponent(n) : x %>', `?q=${X}`],
    ['?q=<%= `${encodeURIComponent(x)} ${x}` %>', `?q=${X}%20${X}`],
    ['?q=<%= encodeURI(x) %>', `?q=${X}`],
    ["?q=<%= [x, x].map(encodeURIComponent).join(',') %>", `?q=${X}%2C${X}`],
    ["?q=<%= encodeURIComponent(x) + '&r=' + x %>", `?q=${X}&r=${X}`],
    ["<% const tail = n ? '?n=' + n : '' %>/new<%= tail %>", '/new?n=4'],
    ['/new<%= `?a=${x}&b=${x}#top` %>', `/new?a=${X}&b=${X}#top`],
    ["/new<%= zero && '?n=' + zero %>", '/new'],
    ["/new<%= it.none ?? '?n=1' %>", '/new?n=1'],
    ["/new<%= '' || '#top' %>", '/new#top'],
    ["/<%= x + '/edit?x=' + x %>", `/a&b%20c/edit?x=${X}`],
    ["/new<%= '?a=1' %>&b=<%= x %>", `/new?a=1&b=${X}`],
    ["/new<%= yes ? '?' : '&' %>b=<%= x %>", `/new?b=${X}`],
    ["/new?a=1<%= yes ? '&b=' + x : '' %>", `/new?a=1&b=${X}`],
    ["/new?<%= 'b=' + x %>", `/new?b=${X}`],
    ["/new?<%= x + '=' + x %>", `/new?${X}=${X}`],
    ["/new<%= '?' + new URLSearchParams(q) %>", '/new?k=v&l=w'],
    ['<% const p = new URLSearchParams(q) %>/new?<%= p.toString() %>', '/new?k=v&l=w'],
    ["<% let t = ''; if (yes) t += '?a=' + x; if (n) t = t + '&n=' + n %>/new<%= t %>", `/new?a=${X}&n=4`],
    ["<% var a = '?a=' + x; const b = a + '&n=' + n %>/new<%= b %>", `/new?a=${X}&n=4`],
    ["/new<%= '?a=' + await Promise.resolve(x) %>", `/new?a=${X}`],
    ['<% const encode = (v) => encodeURIComponent(v) %>?q=<%= encode(x) %>', `?q=${X}`],
    [
      "<% function p(k, v) { if (!v) return ''; return `&b=${v}` } %>?a=1<%= p(1, x) + p(2, 0) + p(3, n) %>",
      `?a=1&b=${X}&b=4`,
    ],
    ["?q=<%= encodeURIComponent(x) + '/' + encodeURIComponent(x) %>", `?q=${X}%2F${X}`],
    // These are values, though the author wrote them.
    ["?next=<%= '/p?q=' + encodeURIComponent(x) + '&n=1' %>", `?next=${encodeURIComponent(`/p?q=${X}&n=1`)}`],
    ['?u=<%= `https://a.test/${encodeURIComponent(x)}` %>', `?u=${encodeURIComponent(`https://a.test/${X}`)}`],
    ["/wiki/<%= 'Issue #' + n %>", '/wiki/Issue%20%234'],
    ["?q=tag:<%= '#' + n %>", '?q=tag:%234'],
    ["?q=<%= 'a&b=c' %>", '?q=a%26b%3Dc'],
    ["?next=<%= '/post?id=' + n %>", '?next=%2Fpost%3Fid%3D4'],
    ['?next=<%= new URLSearchParams(q).toString() %>', '?next=k%3Dv%26l%3Dw'],
    ["/tags/<%= yes ? 'C#' : 'why?' %>/<%= 'a/b' %>", '/tags/C%23/a/b'],
    ["/tags/<%= '#js' %>", '/tags/%23js'],
    ["<% const v = 'a&b' %>/new<%= '?q=' + v %>", '/new?q=a%26b'],
  ])('%s', async (url, printed) => {
    const page = `<a href="${printed.replaceAll('&', '&amp;')}">`;
    const result = await outcome(`<a href="${url}">`);
    expect({ ...result, page: result.page.replace(/&(?!amp;)/g, '&amp;') }).toEqual({ page, codes: [] });
  });

  it('holds in a CSS url()', async () => {
    const { page } = await outcome(`<p style="background: url(/a.png<%= '?v=' + x %>)">`);
    expect(page).toBe(`<p style="background: url(/a.png?v=${X})">`);
  });

  it.each([
    ['?p=2&<%= v %>', 'k=v&l=w', '?p=2&k%3Dv%26l%3Dw'],
    ['?p=2<%= v %>', '&k=v', '?p=2%26k%3Dv'],
    ['/new<%= v %>', '?k=v', '/new%3Fk=v'],
    ["/new<%= v ? '?' + v : '' %>", 'k=v&l=w', '/new?k%3Dv%26l%3Dw'],
    ['/new<%= v %>', '#top', '/new%23top'],
    ['?q=<%= v %>', 'a%20b', '?q=a%2520b'],
    ["/new<%= no ? '?k=v' : v %>", '?k=v', '/new%3Fk=v'],
  ])('%s with %s stays data, and is reported', async (url, v, printed) => {
    expect(await outcome(`<a href="${url}">`, { v })).toEqual({
      page: `<a href="${printed}">`,
      codes: ['READY_URL_PART'],
    });
  });
});

describe('among attributes', () => {
  it.each([
    ["<a <%= yes ? 'aria-current=page' : '' %>>", '<a aria-current="page">'],
    [`<option <%= yes && 'selected="selected"' %>>`, '<option selected="selected">'],
    [`<option <%= no && 'selected="selected"' %>>`, '<option >'],
    ["<input <%= yes ? 'required disabled' : 'readonly' %>>", '<input required disabled>'],
    ["<p<%= x ? ' title=' + x : '' %>>", '<p title="a&amp;b c">'],
    ["<p <%= `title='&lt;${x}' data-n=${n}` %>>", '<p title="&lt;a&amp;b c" data-n="4">'],
    [`<% const more = yes ? ' class="on"' : '' %><li<%= more %>>`, '<li class="on">'],
    [`<a <%= yes ? 'class="on" ' : '' %>href="/">`, '<a class="on" href="/">'],
    ["<input <%= yes ? 'checked ' : '' %>name=a>", '<input checked  name=a>'],
    [`<a <%= 'onclick="go(1 < 2)"' %>>`, '<a onclick="go(1 &lt; 2)">'],
    [`<h<%= no ? '1 class="a"' : '2' %>>`, '<h2>'],
    ["<% const mark = (on) => on ? 'class=on' : '' %><a <%= mark(yes) %>><b <%= mark(no) %>>", '<a class="on"><b >'],
    ["<% function mark(v) { return 'title=' + v } %><a <%= mark(x) %>>", '<a title="a&amp;b c">'],
  ])('%s', async (source, page) => expect((await outcome(source)).page).toBe(page));

  it.each([
    [`'href="/find?q=' + x + '"'`, 'a&admin=1', 'href="/find?q=a%26admin%3D1"'],
    [`'href="/find?q=' + encodeURIComponent(x) + '"'`, 'a&b', 'href="/find?q=a%26b"'],
    [`'href="/' + x + '"'`, '/other.test', 'href="/%2Fother.test"'],
    [`'href="/' + x + '/other.test"'`, '', 'href="/.//other.test"'],
    [`'href="/posts/' + x + '"'`, 'a?b#c', 'href="/posts/a%3Fb%23c"'],
    [`'href=' + x`, '/a?b=1', 'href="/a?b=1"'],
    [`'style="color:' + x + '"'`, 'red;position:fixed', 'style="color: unset"'],
  ])('keeps a value in its part of a URL or a style: %s', async (code, x, printed) => {
    expect((await outcome(`<a <%= ${code} %>>`, { x })).page).toBe(`<a ${printed}>`);
  });

  it('judges a value by the attribute that it is in', async () => {
    const { page } = await outcome(`<a <%= 'href="' + x + '" style="top:' + x + '"' %>>`, { x: 'javascript:go()' });
    expect(page).toBe('<a href="about:invalid#blocked" style="top: unset">');
  });

  it.each([`'onclick="go(' + x + ')"'`, `'data-' + x + '="1"'`, `'title="' + x`, "'a><b'", "'onclick'"])(
    '%s is reported whichever arm is taken, and never printed',
    async (arm) => {
      const source = `<a <%= on ? ${arm} : '' %>>`;
      expect(await outcome(source, { on: false })).toEqual({ page: '<a >', codes: ['BAD_ATTRIBUTE'] });
      await expect(outcome(source, { on: true })).rejects.toMatchObject({ code: 'MULLION_BAD_ATTRIBUTE' });
    },
  );

  it("refuses a value that only looks like the author's text", async () => {
    const attempt = outcome(`<a <%= no ? 'onclick="go()"' : x %>>`, { x: 'onclick="go()"' });
    await expect(attempt).rejects.toMatchObject({ code: 'MULLION_BAD_ATTRIBUTE' });
  });

  it("never changes the type that a script's values were escaped for", async () => {
    const { page } = await outcome(`<script <%= 'type="module"' %> type="text/template"><%= x %></script>`);
    expect(page).not.toContain('module');
  });
});

describe('in a class', () => {
  it.each([
    ["`a ${no && 'b'} ${yes && 'c'}`", 'a  c'],
    ["'a ' + (zero && 'b')", 'a '],
    ["`is-${no && 'b'}`", 'is-false'],
    ["['a', { b: yes, c: no }]", 'a b'],
    ['{ [x]: yes }', 'a&amp;b c'],
  ])('%s', async (code, classes) => {
    expect(await outcome(`<p class="<%= ${code} %>">`)).toEqual({ page: `<p class="${classes}">`, codes: [] });
  });
});

describe('an object outside text', () => {
  it.each([
    `<p data-url="<%= ['post/view', { n }] %>">`,
    '<a href="/posts/<%= { n } %>">',
    "<script>a = '<%= { n } %>'</script>",
  ])('is reported where it has no text: %s', async (source) => {
    expect((await outcome(source)).codes).toEqual(['NOT_PRINTABLE']);
  });

  it('is not reported as JSON, whatever it holds', async () => {
    const source = '<p x-data="<%= v %>"><script>a = <%= v %></script>';
    expect((await outcome(source, { v: { a: '[object Object]' } })).codes).toEqual([]);
  });
});
