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
    ['<%= $html`${x}` %>', '\nA'],
    ['<%= $html`${Promise.resolve(x)}` %>', '\nA'],
    ['<%= Promise.resolve($html`${x}`) %>', '\nA'],
    ['<%= [x] %>', '\nA'],
    ['<%= 0 %><%= x %>', '0\nA'],
    ["<%= $html`` %><%= Promise.resolve('') %><%= Promise.resolve(null) %><%= x %><%= x %>", '\nA\nA'],
    ["<%= Promise.resolve('B') %><%= x %>", 'B\nA'],
    ["<% include('value') %>", '\nA'],
    ["<%= include('value.txt') %>", '\nA'],
  ])('is kept, once: %j', async (content, expected) => {
    const { render } = await makeRenderer(
      {},
      { 'views/value.eta': '<%= x %>', 'views/value.txt.eta': '<%= await x %>' },
    );
    expect(textIn(parseFragment(await render(`<${name} id="<%= 1 %>">${content}</${name}>`, { x: '\nA' })))).toBe(
      expected,
    );
  });
});

it('the html tag keeps it too, and adds nothing to other text', () => {
  expect(String(html`<pre>${'\nA'}</pre><pre>${'B'}</pre>`)).toBe('<pre>\n\nA</pre><pre>B</pre>');
});

it.each(["$html.textarea('a', x)", "$html.tag('pre', x)"])('%s keeps it', async (call) => {
  const { render } = await makeRenderer();
  for (const x of ['\nA', Promise.resolve('\nA'), html`${'\nA'}`])
    expect(textIn(parseFragment(await render(`<%= ${call} %>`, { x })))).toBe('\nA');
});
