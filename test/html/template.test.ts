import { expect, test } from 'vitest';
import { Html, promisedHtml, raw, whenComplete } from '../../src/html/html.js';
import { createHtmlTag, html } from '../../src/html/template.js';
import { failure } from '../support/site.js';

test('escapes each value for its place', () => {
  const x = '"a" & <b>';
  const page = html`<a href="/?q=${x}" class=${x} onclick="go(${x})"${html.attrs({ id: 1 })}>${x}${html.raw('<i>')}</a>`;
  expect(page).toBeInstanceOf(Html);
  expect(String(page)).toBe(
    '<a href="/?q=%22a%22%20%26%20%3Cb%3E" class="&quot;a&quot; &amp; &lt;b&gt;" ' +
      'onclick="go(&quot;\\&quot;a\\&quot; \\u0026 \\u003cb\\u003e&quot;)" id="1">&quot;a&quot; &amp; &lt;b&gt;<i></a>',
  );
});

test('takes lists, promises and unfinished markup', async () => {
  const late = promisedHtml(Promise.resolve(raw('"')));
  const page = html`<ul title="${late}">${['<', 2].map((item) => html`<li>${item}`)}${Promise.resolve('&')}${late}</ul>`;
  expect(String(await whenComplete(page))).toBe('<ul title="&quot;"><li>&lt;<li>2&amp;"</ul>');
});

test('cannot see what made a value, so it encodes it again', () => {
  const page = html`<a href="?a=${encodeURIComponent(' ')}"><script>${JSON.stringify([1])}</script>`;
  expect(String(page)).toBe('<a href="?a=%2520"><script>"[1]"</script>');
});

test('keeps a piece whose escape JavaScript does not know', () => {
  expect(String(html`<style>a::after { content: "\2014" }</style>`)).toContain('"\\2014"');
});

test('warns once for each place, and shows it', () => {
  const warnings: string[] = [];
  const tag = createHtmlTag({ urlSchemes: ['geo'] }, (message) => warnings.push(message));
  const link = (scheme: string, rest: string) => String(tag`<a id="map" href="${scheme}${rest}">`);
  expect(link('geo', ':1')).toContain('"geo:1"');
  expect(link('java', 'script:a')).toContain('about:invalid#blocked');
  expect(link('data', ':a')).toContain('about:invalid#blocked');
  expect(warnings).toEqual([expect.stringMatching(/"javascript:".*id="map"/)]);
});

test('an error shows the place', async () => {
  const error = await failure(() => html`<script>// note: ${1}\n</script>`);
  expect(error.code).toBe('MULLION_UNSAFE_PLACE');
  expect(error.message).toContain('// note: ${…}');
  expect((await failure(() => html`<a href="`)).code).toBe('MULLION_UNCLOSED_MARKUP');
});

test.each([['<b>'], [['<b>']], [Object.assign(['<b>'], { raw: ['<b>'] })], [{ raw: ['<b>'] }], [undefined]])(
  'refuses to be called with %j',
  async (argument) => {
    expect((await failure(() => html(argument as any))).code).toBe('MULLION_NOT_A_TEMPLATE');
  },
);

test('builds markup row by row, however many rows there are', async () => {
  let list = html`${Promise.resolve('first')}`;
  for (let row = 0; row < 50_000; row++) list = html`${list}<li>${row}</li>`;
  const whole = await whenComplete(html`<p title="${list}">${list}</p>`);
  expect(String(whole).split('<li>')).toHaveLength(50_001);
  expect(whole.toBuffer().toString()).toBe(String(whole));
  expect(whole.isEmpty).toBe(false);
});
