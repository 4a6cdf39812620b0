import { expect, test } from 'vitest';
import { html } from '../../src/html/template.js';
import { makeRenderer } from './render.js';

const MARK = '\u2060';
const BLOCKED = 'about:invalid#blocked';

// prettier-ignore
test.each<[string, unknown, string]>([
  ['hx-confirm="Delete <%= x %>?"', "js: O'Neil", 'hx-confirm="Delete js: O&#39;Neil?"'],
  ['hx-confirm="<%= x %>"', 'Java', 'hx-confirm="Java"'],
  ['hx-confirm="<%= x %>: sure?"', "O'Neil", 'hx-confirm="O&#39;Neil: sure?"'],
  ['hx-confirm="JavaScript: drop <%= x %>?"', 'a', 'hx-confirm="JavaScript: drop a?"'],
  ['hx-confirm="<%= x %>"', ' JS:go()', `hx-confirm="${MARK} JS:go()"`],
  ['hx-confirm=<%= x %>', 'js:go()', `hx-confirm="${MARK}js:go()"`],
  ['hx-confirm="<%= x %>:go()"', 'js', `hx-confirm="${MARK}js:go()"`],
  ['hx-confirm="&#106;<%= x %>"', 's:go()', `hx-confirm="${MARK}js:go()"`],
  ['hx-confirm="<% for (const c of x) { %><%= c %><% } %>"', 'js:go()', `hx-confirm="${MARK}js:go()"`],
  ['hx-confirm="<%= x %>"', Promise.resolve('js:go()'), `hx-confirm="${MARK}js:go()"`],
  ['hx-confirm="js:ask(<%= x %>)"', 'a', 'hx-confirm="js:ask(&quot;a&quot;)"'],
  ['hx-confirm="<% if (x) { %>js:ask()<% } else { %><%= x %><% } %>"', 1, 'hx-confirm="js:ask()"'],
  ['hx-action="<%= x %>"', '/posts?a=1&b=2', 'hx-action="/posts?a=1&amp;b=2"'],
  ['hx-action="<%= x %>"', '{js:go()', `hx-action="${BLOCKED}"`],
  ['hx-get="<%= x %>"', 'data:text/html,a', `hx-get="${BLOCKED}"`],
  ['hx-get="<%= x %>"', 'js:go()', `hx-get="${BLOCKED}"`],
  ['hx-get="js:go(<%= x %>)"', '#a', 'hx-get="js:go(&quot;\\u0023a&quot;)"'],
  ['hx-ws:connect="<%= x %>"', 'wss://example.com/chat', 'hx-ws:connect="wss://example.com/chat"'],
  [`hx-vals:inherited='<%= x %>'`, '{"a":1}', `hx-vals:inherited='{&quot;a&quot;:1}'`],
  [`hx-vals='{"a": <%= x %>}'`, '{}', `hx-vals='{"a": &quot;{}&quot;}'`],
  ['hx-trigger="keyup[a[0]] delay:<%= x %>"', '1s', 'hx-trigger="keyup[a[0]] delay:1s"'],
  [`hx-trigger="keyup[key==']'||key=='<%= x %>']"`, '[', `hx-trigger="keyup[key==']'||key=='\\u005b']"`],
  ['hx-boost="<%= x %>"', 'true', 'hx-boost="true"'],
  ['hx-config="timeout:<%= x %>"', '5s', 'hx-config="timeout:5s"'],
  ['hx-status:422="swap:textContent target:#text-<%= x %>"', 7, 'hx-status:422="swap:textContent target:#text-7"'],
  [`hx-boost="confirm:'Leave <%= x %>?'"`, 'Oslo', `hx-boost="confirm:'Leave Oslo?'"`],
  ['hx-config="<%= x %>"', '{"\\u0061ction":"/a"}', 'hx-config=""'],
  ['data-turbo-submits-with="Saving <%= x %>"', "O'Neil & <b>", 'data-turbo-submits-with="Saving O&#39;Neil &amp; &amp;lt;b&gt;"'],
  [`data-turbo-submits-with="<img src='<%= x %>'>"`, '/wait.gif', `data-turbo-submits-with="<img src='/wait.gif'>"`],
])('%s with %s', async (attribute, x, printed) => {
  const { render } = await makeRenderer({ urlSchemes: ['js', 'data'] });
  expect(await render(`<button ${attribute}>`, { x })).toBe(`<button ${printed}>`);
});

test('a question that is kept as text is logged with its line', async () => {
  const { render, logged } = await makeRenderer();
  await render('<p>\n<a hx-confirm="<%= x %>">', { x: 'js:go()' });
  expect(logged).toEqual([expect.stringMatching(/:2\b[^]*kept as text|kept as text[^]*:2\b/)]);
});

test('$attrs prints settings as JSON, and raw code as it is', () => {
  const attributes = html.attrs({
    'hx-config': { timeout: 5 },
    'hx-confirm': html.raw('js:ask()'),
    'hx-action': html.raw('js:go()'),
  });
  expect(String(attributes)).toBe(' hx-config="{&quot;timeout&quot;:5}" hx-confirm="js:ask()" hx-action="js:go()"');
});

test('the html tag and the tag helpers follow the same rules', async () => {
  const { render } = await makeRenderer();
  const source =
    '<%= $html`<a hx-confirm="${x}" hx-query="${x}">` %><%= $html.button(\'Go\', { \'hx-confirm\': x }) %>';
  expect(await render(source, { x: 'js:go()' })).toBe(
    `<a hx-confirm="${MARK}js:go()" hx-query="${BLOCKED}"><button type="button" hx-confirm="${MARK}js:go()">Go</button>`,
  );
});
