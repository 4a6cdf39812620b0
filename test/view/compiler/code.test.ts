import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createViews, html, raw, TemplateError } from '../../../src/view.js';
import { delay, gate, render, renderError, siteViews } from '../../support/views.js';

describe('code across tags', () => {
  it.each([
    ['<% let a = 1 %><% (() => a++)() %><% `x`.length %><% +a %><% -a %><% /x/.test(a) %><%= a %>', '2'],
    ['<% const a = 1 // one, %><% [a].forEach((n) => { %><%= n %><% }) %>', '1'],
    ['<% const a = %><% [1, 2] %><%= a %>', '1,2'],
    ['<% if (false) { %>a<% } %>\n  <% else if (true) { %>b<% } %>\n\n<% else { %>c<% } %>', 'b'],
    ['<% try { %>a<% } %>\n  <% catch { %>b<% } %> <% finally { %>c<% } %>', 'ac'],
    ['<% switch (2) { %>\n  <% case 1: %>a<% break %>\n  <% case 2: %>b<% break %>\n<% } %>', 'b'],
    ['<% // "a ` b /* \n%>ok<%= 1 // it\'s one %>', 'ok1'],
    ["<%= 'a\"`/'.replace(/[\"'`/]/g, '-') %><%= 'a'.split(/%>/) %>", 'a---a'],
    ["<% function f(s) { return /'/.test(s) } %><%= f('') %>", 'false'],
    ['a<% if (true) return %>b', 'a'],
    ['<%= (1, 2) %><%= 3; %>', '23'],
  ])('%s', async (template, expected) => expect(await render(template)).toBe(expected));
});

describe('data as local variables', () => {
  it.each([
    ['<%= JSON.stringify({ a, b: a }) %>', '{&quot;a&quot;:1,&quot;b&quot;:1}'],
    ['<%= [typeof x, x ?? y ?? 2, x?.y, x?.(), x?.[0]].join() %>', 'undefined,2,,,'],
    ['<%= nothing %>|<%= empty %>|<%= zero %>', '||0'],
    ['<% a += 1; a++ %><%= a %><%= it.a %>', '31'],
    [
      "<% x ??= 'd'; y = 2; [z] = [3]; ({ w } = { w: 4 }) %><%= x + y + z + w %><%= typeof globalThis.y %>",
      'd234undefined',
    ],
    ['<% for (i = 0; i < 2; i++) { %><%= i %><% } %>', '01'],
    ['<% const b = a\nfn(b) %><%= new Thing().n %>', '5'],
    ['<%= ((a, b = a) => a + b)(2) %><%= a %>', '41'],
    ['<% const include = (x) => x + 1 %><%= include(1) %>', '2'],
    ["<% it.late = 'set' %><%= late %>", 'set'],
    ['<%= typeof constructor %> <%= toString %>', 'undefined own'],
    ['<%= Date %>|<%= typeof Map %>', '|function'],
    ['<% const $el = 1, it2 = it %><%= $el + it2.a %>', '2'],
  ])('%s', async (template, expected) => {
    const data = { a: 1, nothing: undefined, empty: null, zero: 0, toString: 'own', Date: undefined, fn() {} };
    expect(
      await render(template, {
        ...data,
        Thing: class {
          n = 5;
        },
      }),
    ).toBe(expected);
  });

  it('reads getters of a class instance only where the template does', async () => {
    class Data {
      get good() {
        return 'good';
      }
      get bad(): never {
        throw new Error('read too early');
      }
    }
    expect(await render('<%= good %><% if (false) { %><%= bad %><% } %>', new Data())).toBe('good');
  });

  it("has the site's globals, which data wins over", async () => {
    const globals = { site: 'S', year: 1, $money: (n: number) => `$${n}` };
    expect(await render('<%= site %><%= year %><%= $money(3) %>', { year: 2 }, {}, { globals })).toBe('S2$3');
  });

  it("never lets data stand in for one of the engine's names", async () => {
    expect(await render("<%= $content ?? 'none' %>", { $content: 'forged' })).toBe('none');
  });
});

describe('values', () => {
  it('prints lists of markup and promises without commas', async () => {
    const items = [html`<i>${'<'}</i>`, '&', [raw('<br>'), Promise.resolve('>')], null];
    expect(await render('<%= items %>', { items })).toBe('<i>&lt;</i>&amp;<br>&gt;');
  });

  it('prints objects that a query string can build', async () => {
    const data = { a: Object.create(null), b: { toString: 'x' }, c: [Object.create(null)] };
    expect(await render('<%= a %><%= b %><%= c %>', data)).toBe('[object Object]'.repeat(3));
  });

  it('gives the same bytes as text for a page that was encoded in pieces', async () => {
    const { views } = await siteViews({ 'views/row.eta': '<p>é🎉<%= n %><%= n % 500 ? n : Promise.resolve(n) %></p>' });
    const page = await views.renderString("<% for (let n = 0; n < 5000; n++) include('row', { n }) %>");
    const expected = Array.from({ length: 5000 }, (_, n) => `<p>é🎉${n}${n}</p>`).join('');
    expect(page.toString()).toBe(expected);
    expect(page.toBuffer().equals(Buffer.from(expected))).toBe(true);
  });

  it('does not escape a text view, except where it is printed in a page', async () => {
    const { views, text } = await siteViews({
      'views/note.txt.eta': '<%= a %> <%= later %>',
      'views/slow.txt.eta': '<%= await a %>',
      'views/both.txt.eta': "<% include('note.txt') %>!",
      'views/page.eta': `<% include('note.txt') %>|<% include('slow.txt') %>|<a title="<%= kept %>"><%= kept %>`,
    });
    const data = { a: '<b>', later: Promise.resolve('&') };
    expect(await text('both.txt', data)).toBe('<b> &!');
    const escaped = '&lt;b&gt; &amp;';
    const kept = await views.render('note.txt', data);
    expect(await text('page', { ...data, kept })).toBe(`${escaped}|&lt;b&gt;|<a title="${escaped}">${escaped}`);
  });
});

describe('directives as statements', () => {
  it.each([
    ["<% include('p') %><% this.renderPartial('p') %>", 'pp'],
    ["<% true && include('p'); false ? 0 : include('p') %>", 'pp'],
    ["<% [1, 2].forEach(() => include('p')) %>", 'pp'],
    ["<%= [1, 2].map(() => include('p')) %>", 'pp'],
    ["<% const kept = include('p') %>-<%= kept %><%= kept %>", '-pp'],
    ["<% await includeAsync('p'); includeAsync('p') %>", 'pp'],
    ["<% (include /* ( */)(('p')) %>", 'p'],
  ])('%s', async (template, expected) => expect(await render(template, {}, { 'views/p.eta': 'p' })).toBe(expected));
});

describe('waiting', () => {
  it('renders on while a promise is pending', async () => {
    const { promise, open } = gate<string>();
    expect(await render("a<%= promise %>c<% open('b') %>", { promise, open })).toBe('abc');
  });

  it('keeps bodies that wait side by side apart, helpers included', async () => {
    const template = `<% const mark = (x) => { %>[<%= x %>]<% } %><%= (await Promise.all([3, 1, 2].map((n) =>
      captureAsync(async () => { mark(n); await delay(n); mark(n); for await (const m of [delay(1, n)]) mark(m) })))).join() %>`;
    expect(await render(template, { delay })).toBe('[3][3][3],[1][1][1],[2][2][2]');
  });

  it("writes a helper's markup to the view that calls it", async () => {
    const files = { 'views/list.eta': '<ul><% await 0; row(1) %></ul>' };
    expect(await render("<% include('list', { row: (n) => { %><li><%= n %></li><% } }) %>", {}, files)).toBe(
      '<ul><li>1</li></ul>',
    );
  });

  it.each([
    '<% rows.map(async () => { %>x<% }) %>',
    '<% async function row() { %>x<% } row() %>',
    '<% const row = async () => { %>x<% }; rows.forEach(row) %>',
    "<% rows.forEach(async () => { await 0; include('p') }) %>",
    '<% const row = () => { %>x<% }; rows.forEach(async () => { await 0; row() }) %>',
  ])('refuses markup that nothing waits for: %s', async (template) => {
    expect(await renderError(template, { rows: [1] })).toMatchObject({ code: 'MULLION_ASYNC_MARKUP' });
  });

  it('fails the page when markup comes from a callback while it waits', async () => {
    const error = await renderError('<% await 0 %>\n<% await Promise.resolve().then(() => { %>x<% }) %>');
    expect(error).toMatchObject({ code: 'MULLION_LATE_MARKUP', line: 2 });
  });

  it('logs markup that comes from a timer after the page has gone', async () => {
    const { promise, open } = gate<string>();
    expect(await render('a<% setTimeout(() => { %>x<% }) %>', {}, {}, { onWarning: open })).toBe('a');
    expect(await promise).toMatch(/^views\/case.eta:1:16: MULLION_LATE_MARKUP/);
  });

  it.each([
    "<%= include('slow') + '' %>",
    '<%= capture(() => { %><%= Promise.resolve() %><% }) %>',
    '<%= capture(async () => {}) %>',
  ])('refuses to turn unfinished markup into a string: %s', async (template) => {
    const error = await renderError(template, {}, { 'views/slow.eta': '<% await 0 %>' });
    expect(error).toMatchObject({ code: 'MULLION_UNFINISHED_MARKUP', line: 1 });
  });
});

describe('contexts', () => {
  it('lets a callback or helper write where it is written', async () => {
    const template = '<script>f([<% [1, 2].forEach((n) => { %><%= String(n) %>,<% }) %>])</script>';
    expect(await render(template)).toBe('<script>f(["1","2",])</script>');
  });

  it.each([
    '<% const name = () => { %><%= 1 %><% } %><script>x = <% name() %></script>',
    '<script><% function name() { %><%= 1 %>;<% } %></script><% name() %>',
    '<% const name = () => { %><%= 1 %><% }, all = { name } %><a onclick="<% all?.name() %>">',
    "<% include('script', { name: () => { %><%= 1 %><% } }) %>",
    '<% class Name { constructor() { %><%= 1 %><% } } %><a href="<% new Name() %>">',
    '<script><% const all = { name() { %><%= 1 %>;<% } } %></script>',
  ])('refuses a helper in another context: %s', async (template) => {
    const error = await renderError(template, {}, { 'views/script.eta': '<script><% name() %></script>' });
    expect(error).toMatchObject({ code: 'MULLION_WRONG_CONTEXT' });
  });

  it('drops what a try wrote if it threw in the middle of a tag', async () => {
    const template = 'a<% try { %><a href="<%= 1 %><%= it.no.url %>">x</a><% } catch { %><%= "<" %><% } %>';
    expect(await render(template)).toBe('a&lt;');
  });

  it('awaits a promise in an attribute, a URL and a script', async () => {
    const template =
      '<a title="<%= p("<") %>" href="<%= p("java") %><%= p("script:x") %>"><script>f(<%= p([1]) %>)</script>';
    const page = await render(template, { p: (value: unknown) => delay(1, value) }, {}, { onWarning() {} });
    expect(page).toBe('<a title="&lt;" href="about:invalid#blocked"><script>f([1])</script>');
  });

  it('logs a blocked value once, with its file and line', async () => {
    const warnings: string[] = [];
    const { text } = await siteViews(
      { 'views/a.eta': '\n<a href="<%= link %>">' },
      { onWarning: (message) => warnings.push(message) },
    );
    for (const link of ['javascript:a', 'vbscript:b']) await text('a', { link });
    expect(warnings).toEqual([expect.stringMatching(/^views\/a.eta:2:\d+: /)]);
  });
});

it('compiles any source, or gives a TemplateError that points into it', async () => {
  const views = await createViews({ onWarning() {} });
  const bits = `<% <%= <%~ %> %> -%> _%> \n \r ' " \` \${ { } ( ) [ ] / // /* */ \\ ; , = => a $$ $x it if(a) else try catch await return
    async function case switch(a) class include( block( capture( ()=>{ beginWidget( slot( <a <script> </script> href= <!-- --> > <style>`;
  const source = fc.array(fc.constantFrom(' ', '\n', ...bits.split(' ')), { maxLength: 24 }).map((all) => all.join(''));
  const property = fc.asyncProperty(source, async (text) => {
    const outcome = await views.renderString(text, { a: 1 }).then(String, (error) => error);
    if (typeof outcome === 'string') return;
    expect(outcome).toBeInstanceOf(TemplateError);
    expect(outcome.line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
    // A syntax error that only V8 found would mean that the generated code was wrong.
    expect(outcome.code === 'MULLION_RUNTIME' && outcome.cause instanceof SyntaxError).toBe(false);
  });
  await fc.assert(property, { seed: 11, numRuns: 4000 });
});
