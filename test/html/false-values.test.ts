import { describe, expect, it } from 'vitest';
import { html } from '../../src/view.js';
import { makeRenderer } from './render.js';

async function page(source: string, x: unknown) {
  const { render, logged } = await makeRenderer();
  const printed = await render(source, { x });
  expect(logged).toEqual([]);
  return printed;
}

describe('a boolean attribute', () => {
  it.each([false, null, undefined, 0, 'false', Promise.resolve(false)])('is left out for %s', async (x) => {
    expect(await page('<input disabled="<%= x %>" name=a>', x)).toBe('<input name=a>');
    expect(await page('<%= x %>', html`<input disabled="${x}" name=a>`)).toBe('<input name=a>');
  });

  it.each([
    ['<input disabled="<%= x %>">', true, '<input disabled="true">'],
    ['<p hidden="<%= x %>">', 'until-found', '<p hidden="until-found">'],
    ["<input CHECKED = '<%= x %>'>", false, '<input>'],
    ['<input checked=<%= x %> name=a>', false, '<input name=a>'],
    ['<input checked=<%= x %>>', '"', '<input checked="&quot;">'],
    ['<input a=b checked="<%= x %>"/>', false, '<input a=b />'],
    ['<input checked="<%= x %>" required="<%= !x %>" readonly="<%= Boolean(x) %>">', false, '<input required="true">'],
    [`<input checked="<%= x ? 'checked' : '' %>">`, false, '<input>'],
    [`<input checked="<%= x ? '' : null %>">`, true, '<input checked="">'],
    ['<% for (const y of x) { %><option selected="<%= y %>"><% } %>', [0, 1], '<option><option selected="1">'],
    ['<% try { %><input checked="<%= x.some((y) => y > 1) %>"><% } catch {} %>', [1], '<input>'],
    ['<script async="<%= x %>"></script>', false, '<script></script>'],
    ['<a download="<%= x %>">', false, '<a>'],
    ['<a download="<%= x %>">', null, '<a download="">'],
    ['<my-box hidden="<%= x %>" open="<%= x %>">', false, '<my-box open="false">'],
    [
      '<p aria-hidden="<%= x %>" draggable="<%= x %>" spellcheck="<%= x %>" data-on="<%= x %>">',
      false,
      '<p aria-hidden="false" draggable="false" spellcheck="false" data-on="false">',
    ],
  ])('%s with %j', async (source, x, expected) => expect(await page(source, x)).toBe(expected));

  it('keeps its quotes round what a function writes in it', async () => {
    const source = '<input checked="<% const f = () => { %><%= x %><% } %><%= f() %>">';
    expect(await page(source, 'a onclick=b')).toBe('<input checked="a onclick=b">');
  });

  it.each(['<input checked="<%= x %>">', '<input checked="<% if (x) { %>checked<% } %>">'])(
    'is reported if it is on and empty: %s',
    async (source) => {
      const { render, logged } = await makeRenderer();
      expect(await render(source, { x: '' })).toBe('<input checked="">');
      expect(logged).toEqual([expect.stringContaining('MULLION_ALWAYS_ON')]);
    },
  );
});

describe('false', () => {
  it.each([
    [`<p class="a <%= x && 'b' %>">`, false, '<p class="a ">'],
    [`<p class="a<%= x && ' b' %>">`, 0, '<p class="a">'],
    ['<p class="<%= x %> a">', false, '<p class=" a">'],
    ['<p class=<%= x %>>', Promise.resolve(false), '<p class="">'],
    [`<p class="<%= ['a', x && 'b', 'c'] %>">`, false, '<p class="a c">'],
    ['<p class="is-<%= x %> <%= x %>-ish col-<%= 0 %>">', false, '<p class="is-false false-ish col-0">'],
    [`<p style="<%= x && 'top: 0;' %>left: 0">`, false, '<p style="left: 0">'],
  ])('%s with %j', async (source, x, expected) => expect(await page(source, x)).toBe(expected));

  it('adds no class in the html tag', () => {
    expect(String(html`<p class="a ${false} is-${false}">`)).toBe('<p class="a  is-false">');
  });
});
