import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { awkward } from './awkward.js';
import { makeRenderer } from './render.js';

const PLACES = [
  '<script>got(i, <%= x %>)</script>',
  '<script>got(i, <%= JSON.stringify({ x }) %>.x)</script>',
  '<script>got(i, "<%= x %>")</script>',
  "<script>got(i, <%= x.length >= 0 ? JSON.stringify(x) : 'null' %>)</script>",
  "<script>var on = <%= x.length < 0 ? 'true' : 'false' %>\nvar value = <%= x %>\nif (!on) got(i, value)</script>",
  "<script>// <% if (true) { %>\ngot(i, <%= x ?? 'none' %>)<% } %></script>",
  "<script>got(i, '<<%= x %>'.slice(1))</script>",
  '<script>got(i, `${`<%= x %>`}`)</script>',
  "<script>if (i >= 0) /\"/.test(4 / 2); got(i, JSON.parse('<%= JSON.stringify(x) %>'))</script>",
  '<script type="application/json"><%= x %></script><script>got(i, JSON.parse(before().text))</script>',
  '<svg><script>got(i, "&<%= x %>".slice(1))</script></svg>',
  '<button onclick="got(i, <%= x %>)"></button><script>before().click()</script>',
  `<button onclick='got(i, "<%= x %>")'></button><script>before().click()</script>`,
  '<button onclick=got(i,&quot;&<%= x %>&quot;.slice(1))></button><script>before().click()</script>',
  `<a href="javascript:got(i, '<%= x %>')"></a><script>eval(decodeURIComponent(before().href))</script>`,
];

const PAGE = `<!DOCTYPE html><body>
<script>
  var i = -1, values = [];
  const got = (index, value) => void (values[index] ??= []).push(value);
  const before = () => document.currentScript.previousElementSibling;
</script>
<% for (const x of strings) { %><script>i++</script>${PLACES.join('\n')}<% } %>`;

describeInBrowser('in Chromium', () => {
  test('scripts and handlers read back the value that went in', async () => {
    const strings = [...fc.sample(awkward, { seed: 5, numRuns: 120 }), '\0', '\r\n', '\ud800'];
    const { render } = await makeRenderer();
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));

    await page.setContent(await render(PAGE, { strings }));
    const values = JSON.parse(await page.evaluate('JSON.stringify(values)'));
    expect(problems).toEqual([]);
    expect(values).toEqual(strings.map((x) => PLACES.map(() => x)));
  });
});
