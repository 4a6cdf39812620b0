import { describe, expect, it } from 'vitest';
import { delay, render, renderError, siteViews } from '../support/views.js';

const layouts = {
  'views/layouts/main.eta': '<title><%= $page.title %></title><%= $content %>',
  'views/layouts/wide.eta': "<% layout('main') %>[<%= $content %>]",
  'views/layouts/parts.eta': "<% include('/part') %>",
  'views/part.eta': '{<%= $content %>}',
};

describe('a layout', () => {
  it.each([
    ['v', undefined, 'v'],
    ['v', 'main', '<title></title>v'],
    ['v', '/layouts/wide', '<title></title>[v]'],
    ["v<% layout('wide'); $page.title = '<T>' %>", 'missing', '<title>&lt;T&gt;</title>[v]'],
    ['v<% layout(false) %>', 'main', 'v'],
    ["<%= await 'v' %><% $page.title = 'late' %>", 'wide', '<title>late</title>[v]'],
    ['v', 'parts', '{v}'],
  ])('%s in %s', async (view, layout, expected) => {
    const { text } = await siteViews({ ...layouts, 'views/view.eta': view });
    expect(await text('view', {}, { layout })).toBe(expected);
  });

  it('nests to any depth', async () => {
    const chain = Array.from({ length: 50 }, (_, n) => [
      `views/layouts/${n}.eta`,
      `<% layout(${n ? `'${n - 1}'` : false}) %>(<%= $content %>)`,
    ]);
    expect(await render("<% layout('49') %>v", {}, Object.fromEntries(chain))).toBe(
      `${'('.repeat(50)}v${')'.repeat(50)}`,
    );
  });

  it('is looked for in layouts/ before it is beside the view', async () => {
    expect(await render("<% layout('main') %>v", {}, { ...layouts, 'views/main.eta': 'beside' })).toBe(
      '<title></title>v',
    );
  });

  it('is not put round a feed or a text, unless it is of that kind', async () => {
    const { text } = await siteViews({
      ...layouts,
      'views/a.xml.eta': '<a/>',
      'views/a.txt.eta': '<a>',
      'views/layouts/mail.txt.eta': '<%= $content %>--',
    });
    expect(await text('a.xml', {}, { layout: 'main' })).toBe('<a/>');
    expect(await text('a.txt', {}, { layout: 'mail.txt' })).toBe('<a>--');
  });

  it('that is missing is named, where it is named', async () => {
    const error = await renderError("\n<% layout('mian') %>", {}, layouts);
    expect(error).toMatchObject({ code: 'MULLION_VIEW_NOT_FOUND', line: 2 });
    expect(error.message).toContain('There is no layout "mian". Did you mean "main"?');
  });
});

describe('blocks', () => {
  const files = {
    'views/layouts/outer.eta': "<%= block('side', () => { %>default<% }) %>|<%= $content %>",
    'views/layouts/inner.eta': "<% layout('outer') %><% block('side', () => { %>inner<% }) %><%= $content %>",
    'views/layouts/early.eta':
      "<title><%= block('side') %></title><%= block('side', 'default') %>|<% include('/fill', { wait: 1, text: '&' }) %>",
    'views/fill.eta': "<% await delay(wait); block('side', () => { %><%= text %><% }) %>",
    'widgets/Filler.eta': "<% block('side', () => { %>widget<% }) %>",
  };

  it.each([
    ["<% layout('outer') %>v", 'default|v'],
    ["<% layout('inner') %>v", 'inner|v'],
    ["<% layout('inner'); block('side', () => { %>view<% }) %>v", 'view|v'],
    ["<% layout('inner'); widget('Filler') %>", 'widget|'],
    ["<% layout('outer'); block('side', '<text>') %>", '&lt;text&gt;|'],
    ["<% layout('outer'); block('side', () => {}) %>", '|'],
    ["<% layout('outer'); block('side', async () => { %><%= await delay(1, 'slow') %><% }) %>", 'slow|'],
    ["<% layout('outer'); include('fill', { wait: 9, text: 1 }); include('fill', { wait: 1, text: 2 }) %>", '2|'],
    ["<% layout('outer'); include('fill', { wait: 1, text: 1 }); include('fill', { wait: 9, text: 2 }) %>", '2|'],
    ["<% layout('early') %>", '<title>&amp;</title>&amp;|'],
    ["<% layout('outer'); block('side', 'a'); block('side', () => { %><%= block('side') %>b<% }) %>", 'ab|'],
    [
      "<% block('a', () => { %>a<%= block('b') %><% }); block('b', () => { %>b<%= block('a') %><% }) %><%= block('b') %>",
      'ba',
    ],
  ])('%s', async (view, expected) => expect(await render(view, { delay }, files)).toBe(expected));

  it('cannot hold themselves', async () => {
    const layout = { 'views/layouts/loop.eta': "<% block('a', () => { %><%= $content %><% }) %><%= block('a') %>" };
    expect(await renderError("<% layout('loop') %>\n<%= block('a') %>", {}, layout)).toMatchObject({
      code: 'MULLION_BLOCK_IN_ITSELF',
      line: 2,
    });
  });

  it('need a body to be filled', async () => {
    expect(await renderError("<% block('side') %>")).toMatchObject({ code: 'MULLION_BLOCK_WITHOUT_BODY' });
  });
});
