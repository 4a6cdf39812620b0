import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { html, Widget } from '../../src/view.js';
import { awkward } from '../html/awkward.js';
import { delay, render, renderError, siteViews } from '../support/views.js';

const a = (text: unknown) => html`<a>${text}</a>`;
const data = { a, bold: html`<b>B</b>`, x: '<a>&</a>', later: (value: unknown) => delay(1, value) };
const X = '&lt;a&gt;&amp;&lt;/a&gt;';
const LINK = '(text) => { %><a href="/x"><%= text %></a><% }';

describe('markup in a message', () => {
  it.each([
    ["$t('1 < {bold} & {x}', { bold, x })", `1 &lt; <b>B</b> &amp; ${X}`],
    ["$t('Read <a>the <i>terms</i> {x}</a>.', { a, x })", `Read <a>the &lt;i&gt;terms&lt;/i&gt; ${X}</a>.`],
    ["$t('app', '<a>1 <u>2 & {bold}</u></a>', { a, u: a, bold })", '<a>1 <a>2 &amp; <b>B</b></a></a>'],
    ["$t('1<br>2<br/>3', { br: () => $html`<br>` })", '1<br>2<br>3'],
    ["$t('<a>up & up</a>', { a: (text) => `<${text.toUpperCase()}>` })", '&lt;UP &amp; UP&gt;'],
    [
      "$t('{n, plural, one {<a># file</a>} other {<a># files</a> {x} {bold}}}', { n: 2, a, x, bold })",
      `<a>2 files</a> ${X} <b>B</b>`,
    ],
    ["$t('<a>{k, select, on {{bold}} other {no}}</a>', { k: 'on', a, bold })", '<a><b>B</b></a>'],
    [
      "$t('{p} <a>{q}</a>', { p: later('&'), q: include('slow'), a: (text) => later(a(text)) })",
      '&amp; <a><i>slow</i></a>',
    ],
    [`$t('Read <a>1 & 2</a>!', { a: ${LINK} })`, 'Read <a href="/x">1 &amp; 2</a>!'],
    ["$t('Read <a>it</a>!', { a: async (text) => { await later() %><u><%= text %></u><% } })", 'Read <u>it</u>!'],
    ["$format.list([bold, x, include('slow')])", `<b>B</b>, ${X}, and <i>slow</i>`],
    // Without a function of that name, these are only words.
    ["$t('<b>{x}</b> <constructor>', { x, b: 1 })", `&lt;b&gt;${X}&lt;/b&gt; &lt;constructor&gt;`],
    ["$t('<b>{n, number}</i>', { n: 1 })", '&lt;b&gt;1&lt;/i&gt;'],
  ])('%s', async (call, page) => {
    const logged: string[] = [];
    const files = { 'views/slow.eta': '<% await later() %><i>slow</i>' };
    expect(await render(`<%= ${call} %>`, data, files, { onWarning: (message) => logged.push(message) })).toBe(page);
    expect(logged).toEqual([]);
  });

  it.each([
    ["<%~ $t('<i>1</i> &amp; {bold}', { bold }) %>", '<i>1</i> &amp; <b>B</b>'],
    ["<% output($t('<i>{0}</i>', [bold])) %>", '<i><b>B</b></i>'],
    ["<%= $html.raw($t('<i>{p}</i>', { p: $t('<u>{bold}</u>', { bold }) })) %>", '<i><u><b>B</b></u></i>'],
    ["<%~ '<p>' + $t('<i>{bold}</i>', { bold }) %>", '<p><i><b>B</b></i>'],
    ["<%~ $t('a & {bold}', { bold }).replace('a', 'b') %>", 'b & <b>B</b>'],
    // Here the words stay text.
    ["<%~ $t('<a>1</a> {x}', { a, x }) %>", `<a>1</a> ${X}`],
    ["<%= $html`${$t('{x} {bold}', { x, bold })}` %>", `${X} <b>B</b>`],
  ])('is raw, or a string, only where the template asks: %s', async (source, page) => {
    const logged: string[] = [];
    expect(await render(source, data, {}, { onWarning: (message) => logged.push(message) })).toBe(page);
    expect(logged).toEqual([]);
  });

  it('is a string when nothing brings markup', async () => {
    expect(await render("<%= typeof $t('<b>{x}</b>', { x, bold }) %> <%= typeof $format.list([x]) %>", data)).toBe(
      'string string',
    );
  });

  it('takes a named function, also in the view of a widget, and from a widget class', async () => {
    class Terms extends Widget {
      run() {
        return this.context.t('1 & <a>2</a>', { a });
      }
    }
    const files = { 'widgets/Plain.eta': "[<%= $t('1 <a>2</a> 3', { a: link }) %>]" };
    const source = `<% const link = ${LINK} %><%= $t('1 <a>2</a>', { a: link }) %><% widget('Plain', { link }); widget(Terms) %>`;
    expect(await render(source, { Terms }, files)).toBe('1 <a href="/x">2</a>[1 <a href="/x">2</a> 3]1 &amp; <a>2</a>');
  });

  it('cannot leave an attribute', async () => {
    const page = await render(`<p title="<%= $t('"<a>1</a>', { a: ${LINK} }) %>">`);
    expect(page).toBe('<p title="&quot;&lt;a href=&quot;/x&quot;&gt;1&lt;/a&gt;">');
  });

  it('leaves the words of a text view unescaped', async () => {
    const source =
      "<%= $t('1 & <a>2 & {x}</a>', { x, a: (text) => { %>[<%= text %>]<% } }) %> <%= $format.list([bold, x]) %>";
    const { text } = await siteViews({ 'views/mail.txt.eta': source });
    expect(await text('mail.txt', data)).toBe('1 & [2 & <a>&</a>] <b>B</b> and <a>&</a>');
  });

  it('is the same from a cached region', async () => {
    const source = `<% cache('k', {}, () => { %><%= $t('<a>{p}</a>', { p: later(x), a: ${LINK} }) %><% }) %>`;
    const { text } = await siteViews({ 'views/a.eta': source });
    expect([await text('a', data), await text('a', { ...data, x: 'new' })]).toEqual(
      Array(2).fill(`<a href="/x">${X}</a>`),
    );
  });

  it('follows the translation, whose own markup is text', async () => {
    const { text } = await siteViews({
      'messages/de/app.json': JSON.stringify({ terms: '<script>x</script> <a>AGB</a> lesen' }),
      'views/a.eta': "<%~ $t('terms', { a }) %>",
    });
    expect(await text('a', data, { language: 'de' })).toBe('&lt;script&gt;x&lt;/script&gt; <a>AGB</a> lesen');
  });

  it.each(['<a>1', '1</a>', '<a><b>1</a></b>', '<a href="x">1</a>'])('refuses %s', async (message) => {
    const error = await renderError('<%= $t(message, { a, b: a }) %>', { a, message });
    expect(error.code).toBe('MULLION_BAD_MESSAGE');
  });

  it('never takes a value for a tag', async () => {
    const { text } = await siteViews({
      'views/a.eta':
        "<%= $t('<a>{x}</a>{x}', { a, x }) %>|<%= $t('{n, plural, other {<a>{x}</a>{x}}}', { a, x, n: 1 }) %>",
    });
    const value = fc.tuple(fc.constantFrom('', '<a>', '</a>', '{x}'), awkward).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(value, async (x) => {
      const one = String(html`<a>${x}</a>${x}`);
      expect(await text('a', { a, x })).toBe(`${one}|${one}`);
    });
    await fc.assert(property, { seed: 6, numRuns: 100 });
  });
});
