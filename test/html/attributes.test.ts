import { expect, test } from 'vitest';
import { createAttrs } from '../../src/html/attributes.js';
import { PlainText, raw, withHole } from '../../src/html/html.js';
import { html } from '../../src/html/template.js';
import { failure } from '../support/site.js';
import { makeRenderer } from './render.js';

const attrs = createAttrs({});
const BLOCKED = 'about:invalid#blocked';
const JS = 'javascript:go()';
const PNG = 'data:image/png;base64,AA';

// prettier-ignore
test.each([
  [[], ''],
  [[null, false, undefined, { id: 'a' }], ' id="a"'],
  [[{ a: true, b: false, c: null, d: undefined, e: 0, f: '' }], ' a e="0" f=""'],
  [[{ id: 'a', title: 'a', lang: 'a' }, { ID: 'b', title: null, lang: undefined }], ' ID="b" lang="a"'],
  [[{ viewBox: '0 0 1 1', title: `"<'&` }], ' viewBox="0 0 1 1" title="&quot;&lt;&#39;&amp;"'],
  [[{ title: raw('&amp;"') }], ' title="&amp;&quot;"'],
  [[{ class: 'a  b' }, { class: ['b', null, ['c'], { d: true, e: false }, false] }, { class: null }], ' class="a b c d"'],
  [[{ class: { a: false }, style: {} }], ''],
  [[{ style: 'color: red; top:0;' }, { style: { fontSize: '1em', color: 'blue', '--myGap': 0, left: null } }], ' style="top: 0; font-size: 1em; color: blue; --myGap: 0"'],
  [[{ style: { color: 'red; top: 0', 'a;b': 1 } }], ' style="color: unset"'],
  [[{ style: `background: url(${PNG}); }` }], ` style="background: url(${PNG})"`],
  [[{ style: new PlainText(raw('content: attr(title)')) }], ' style="content: unset"'],
  [[{ style: raw('content: attr(title)') }], ' style="content: attr(title)"'],
  [[{ data: { userId: 1, on: false, list: [1], more: { a: 1 }, none: null } }], ' data-user-id="1" data-on="false" data-list="[1]" data-more="{&quot;a&quot;:1}"'],
  [[{ aria: { expanded: false, describedBy: ['a', 'b'] }, 'aria-hidden': true, draggable: false }], ' aria-expanded="false" aria-describedby="a b" aria-hidden="true" draggable="false"'],
  [[{ href: JS, src: PNG, data: JS, srcset: `${JS} 2x` }], ` href="${BLOCKED}" src="${PNG}" data="${BLOCKED}" srcset="${BLOCKED} 2x"`],
  [[{ href: new URL('https://a.test/?b&c') }], ' href="https://a.test/?b&amp;c"'],
  [[{ 'http-equiv': 'refresh', content: `0;${JS}` }], ` http-equiv="refresh" content="0;${BLOCKED}"`],
  [[{ srcdoc: '<b>' }], ' srcdoc="&amp;lt;b&amp;gt;"'],
  [[{ 'x-data': { open: false }, onclick: 'go()' }], ' x-data="{&quot;open&quot;:false}" onclick="&quot;go()&quot;"'],
  [[{ data: { hxOnClick: 'go()' } }], ' data-hx-on-click="&quot;go()&quot;"'],
  [[{ '@click': raw('a && go("b")') }], ' @click="a &amp;&amp; go(&quot;b&quot;)"'],
  [[{ onclick: html`go(${'steal()'})` }], ' onclick="&quot;go(steal())&quot;"'],
  [[{ 'a b': 1, 'a="': 1, '>': true, '': 1 }], ''],
  [[JSON.parse('{"__proto__": "a", "constructor": {"toString": 1}}')], ' __proto__="a" constructor="{&quot;toString&quot;:1}"'],
  [[attrs({ class: 'a', id: 'b' }), { class: 'c' }], ' class="a c" id="b"'],
] as [object[], string][])('%j', (sources, printed) => {
  expect(String(attrs(...sources))).toBe(printed);
});

test.each(['class="a"', ['a'], raw('a'), Promise.resolve({})])('refuses %j as an argument', async (source) => {
  expect((await failure(() => attrs(source as object))).code).toBe('MULLION_BAD_ATTRS_ARGUMENT');
});

// prettier-ignore
test.each([
  ['<input<%= $attrs(x) %>>', '<input id="a" required>'],
  ['<input<%~ $attrs(x) %>>', '<input id="a" required>'],
  ['<% const a = $attrs(x) %><input<%= a %> name="b">', '<input id="a" required name="b">'],
  ['<input hidden<%= $attrs(x) %>/>', '<input hidden id="a" required/>'],
  ['<input<%= $attrs(x) %>\nname="b">', '<input id="a" required name="b">'],
  ['<input<%~ $attrs(x) %>\nname="b">', '<input id="a" required name="b">'],
  ['<h<%= 1 %><%= $attrs(x) %>>', '<h1 id="a" required>'],
  ['<<%= "p" %><%= $html.attrs(x) %>>', '<p id="a" required>'],
  ['<% const a = $attrs(x) %><script<%= a %>>go(<%= "b" %>)</script>', '<script id="a" required>go("b")</script>'],
  ['<script<%= $attrs(x) %> type="text/template"><b><%= "<" %></b></script>', '<script id="a" required type="text/template"><b>&lt;</b></script>'],
  ['<script<%= $attrs({ type: "module" }) %> type="text/template"><%= "go()" %></script>', '<script type="text/template">go()</script>'],
  [`<script<%= $attrs({ src: '${PNG}' }) %>></script>`, `<script src="${BLOCKED}"></script>`],
  [`<set<%~ $attrs({ to: '${JS}' }) %>/>`, `<set to="${BLOCKED}"/>`],
  [`<meta http-equiv="refresh"<%= $attrs({ content: '0;${JS}' }) %>>`, `<meta http-equiv="refresh" content="0;${BLOCKED}">`],
  [`<meta content="<%= '0;${JS}' %>"<%= $attrs({ 'http-equiv': 'refresh' }) %>>`, `<meta content="0;${BLOCKED}" http-equiv="refresh">`],
  ['<meta<%= $attrs({ name: "description", content: "5 tips: a" }) %>>', '<meta name="description" content="5 tips: a">'],
  ['<link<%= $attrs({ id: Promise.resolve("<"), class: ["a", Promise.resolve("b")], c: Promise.resolve(null) }) %>>', '<link id="&lt;" class="a b">'],
])('%s', async (source, page) => {
  const { render } = await makeRenderer();
  expect(await render(source, { x: { id: 'a', required: true } })).toBe(page);
});

test.each(['=', '~'])('what it blocks is reported where <%%%s prints it', async (sign) => {
  const { render, logged } = await makeRenderer();
  await render(`<% const a = $attrs({ href: x }) %><p></p>\n<a<%${sign} a %>>`, { x: JS });
  expect(logged).toEqual([expect.stringMatching(/:2:.*"javascript:"/)]);
});

test('a stored result cannot run into the next name', async () => {
  const { render } = await makeRenderer();
  const error = await failure(() => render('<input<%= a %>name="b">', { a: attrs({ required: true }) }));
  expect(error.code).toBe('MULLION_JOINED_ATTRIBUTES');
  expect(await render('<input<%= a %>\nname="b">', { a: attrs({ required: true }) })).toBe(
    '<input required\nname="b">',
  );
});

test('a hole in a value stays a hole', () => {
  let nonce = 'a';
  const page = html`<script${attrs({ nonce: withHole({ fill: () => nonce }) })}></script>`;
  expect(String(page)).toBe('<script nonce="a"></script>');
  nonce = 'b"';
  expect(String(page)).toBe('<script nonce="b&quot;"></script>');
});
