import { describe, expect, it } from 'vitest';
import { Widget } from '../../src/view.js';
import { siteViews } from '../support/views.js';

describe('one call in a template, run again and again', () => {
  it("follows each page's theme and language, and the name that it is given", async () => {
    const { text } = await siteViews({
      'views/page.eta': "<% widget(name, { a: 1 }); include('part', { a: 2 }) %>",
      'views/part.eta': '|<%= a %>',
      'views/de/part.eta': '|de <%= a %>',
      'widgets/One.eta': 'one <%= a %><%= it.b %>',
      'widgets/Two.eta': 'two <%= a %>',
      'themes/night/theme.json': '{ "widgets": { "One": { "b": "b" } } }',
      'themes/night/views/part.eta': '|night <%= a %> <%= name %>',
    });
    for (let round = 0; round < 3; round++) {
      expect([
        await text('page', { name: 'One' }),
        await text('page', { name: 'One' }, { theme: 'night' }),
        await text('page', { name: 'Two' }),
        await text('page', { name: 'One' }, { language: 'de' }),
      ]).toEqual(['one 1|2', 'one 1b|night 2 One', 'two 1|2', 'one 1|de 2']);
    }
  });

  it('sees a template that has been defined anew', async () => {
    class Box extends Widget {
      override run() {
        return this.render('@part');
      }
    }
    const { views, text } = await siteViews(
      { 'views/page.eta': "<% include('@part'); widget('Box') %>" },
      { widgets: { Box } },
    );
    for (const source of ['a', 'a', 'b']) {
      views.define('@part', source);
      expect(await text('page')).toBe(source + source);
    }
  });

  it('fails at the same place, with the same chain, once it takes the fast path', async () => {
    const { text, error } = await siteViews({
      'views/page.eta': "<% include('list') %>",
      'views/list.eta': "\n<% widget('Chip', { item }) %>",
      'widgets/Chip.eta': '<b><%= item.text %></b>',
    });
    const failures = async () => {
      const both = [await error('page', { item: null }), await error('page', { item: { text: Promise.reject(1) } })];
      return both.map(({ message, chain }) => ({ message, chain }));
    };
    const first = await failures();
    expect(first[0].chain.map(({ name }: any) => name)).toEqual(['page', 'list', 'Chip', 'chip']);
    expect(await text('page', { item: { text: 'a' } })).toBe('\n<b>a</b>');
    expect(await failures()).toEqual(first);
  });

  it('refuses an unknown prop only when it runs', async () => {
    class Box extends Widget {
      size = 1;
    }
    const files = { 'views/page.eta': "a<% if (on) widget('Box', { sise: 2 }) %>" };
    const { text, error } = await siteViews(files, { widgets: { Box } });
    expect(await text('page', { on: false })).toBe('a');
    expect((await error('page', { on: true })).message).toContain('Did you mean "size"?');
  });
});

it('places a widget that has sealed itself, and keeps its record out of its keys', async () => {
  class Open extends Widget {
    size = 1;
    override run() {
      return `${this.id} ${JSON.stringify(this)};`;
    }
  }
  class Sealed extends Open {
    constructor() {
      super();
      Object.seal(this);
    }
  }
  const files = { 'views/page.eta': "<%~ widget('Open') %><%~ widget('Sealed', { size: 2 }) %>" };
  const { text } = await siteViews(files, { widgets: { Open, Sealed } });
  expect(await text('page')).toBe('w0-0 {&quot;size&quot;:1};w0-1 {&quot;size&quot;:2};');
});

it.each([
  [
    `<p class="a <%= on ? 'b"' : '' %>"><%= on ? ('<') : "&" %></p>`,
    '<p class="a b&quot;">&lt;</p>',
    '<p class="a ">&amp;</p>',
  ],
  [`<a href="<%= on ? 'javascript:x' : '/' %>">`, '<a href="about:invalid#blocked">', '<a href="/">'],
  [`<pre><%= on ? '\\na' : 'b' %></pre>`, '<pre>\n\na</pre>', '<pre>b</pre>'],
  [`<%~ on ? '<b>' : '<i>' %>`, '<b>', '<i>'],
])('a choice between two literals is escaped as any value is: %s', async (source, yes, no) => {
  const { text } = await siteViews({ 'views/page.eta': source }, { onWarning: () => {} });
  expect([await text('page', { on: true }), await text('page', { on: false })]).toEqual([yes, no]);
});

it('goes on after a try that ends a widget which then fails', async () => {
  const { text } = await siteViews({
    'views/page.eta': "[<% include('part') %>]",
    'views/part.eta': "a<% beginWidget('Box', { ok }) %>body<% try { endWidget() } catch { %>caught<% } %>b",
    'widgets/Box.eta': '(<%= $content %><%= ok || missing %>)',
  });
  for (let round = 0; round < 2; round++) {
    expect([await text('page', { ok: false }), await text('page', { ok: 1 })]).toEqual(['[acaughtb]', '[a(body1)b]']);
  }
});
