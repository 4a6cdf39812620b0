import { type DefaultTreeAdapterMap, parseFragment } from 'parse5';
import { describe, expect, it } from 'vitest';
import { html } from '../../src/view.js';
import { makeRenderer } from './render.js';

const textIn = (node: DefaultTreeAdapterMap['node']): string =>
  'value' in node ? node.value : 'childNodes' in node ? node.childNodes.map(textIn).join('') : '';

describe.each(['textarea', 'pre', 'listing'])('a first line break in <%s>', (name) => {
  it.each([
    ['<%= x %>', '\nA'],
    ['<%= Promise.resolve(x) %>', '\nA'],
    ["<%= '' %><%= x %><%= x %>", '\nA\nA'],
    ['<% if (!x) { %>no<% } %><%= x %>', '\nA'],
    ['<% if (x) { %>yes><% } %><%= x %>', 'yes>\nA'],
    ['<% for (const y of [x, x]) { %><%= y %><% } %>', '\nA\nA'],
    ["<%= '\\r\\nB' %>", '\nB'],
    ['\n<%= x %>', '\nA'],
  ])('is kept, once: %j', async (content, expected) => {
    const { render } = await makeRenderer();
    expect(textIn(parseFragment(await render(`<${name} id="<%= 1 %>">${content}</${name}>`, { x: '\nA' })))).toBe(
      expected,
    );
  });
});

it('the html tag keeps it too, and adds nothing to other text', () => {
  expect(String(html`<pre>${'\nA'}</pre><pre>${'B'}</pre>`)).toBe('<pre>\n\nA</pre><pre>B</pre>');
});
