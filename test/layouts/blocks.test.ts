import { describe, expect, it } from 'vitest';
import { delay, siteViews } from '../support/views.js';

const extend = (text: string) => `<% block('foot', () => { %><%= block('foot') %>${text}<% }) %>`;
const fill = (body: string) => `<% block('foot', () => { %>${body}<% }) %>`;
const WAIT = '<% if (it.wait) await delay(wait) %>';

const files = {
  'views/layouts/main.eta': "<%= $content %><%= block('foot', 'D') %>",
  'views/layouts/ends.eta': "<%= block('foot') %>|<widget:Add text='h' /><%= $content %><widget:Add text='f' />",
  'views/layouts/extends.eta': "<% layout('main') %><widget:Extend text='L' /><%= $content %>",
  'views/layouts/middle.eta': `<% layout('main') %>${fill('(<%= parentBlock() %>M)')}<%= $content %>`,
  'views/layouts/asks.eta': "<% const foot = block('foot'); if (foot) { %><p><%= foot %></p><% } %>",
  'views/layouts/title.eta': `<title><%= block('foot', 'D&') %></title><a title="<%= block('foot', '"') %>">`,
  'views/layouts/other.eta': "<%= block('elsewhere') %>",
  'widgets/Extend.eta': WAIT + extend('<%= text %>'),
  'widgets/Copy.eta': `${WAIT}<% block('foot', () => $html\`\${block('foot')}\${text}\`) %>`,
  'widgets/Refill.eta': `${WAIT}<% block('foot', block('foot') + text) %>`,
  'widgets/Add.eta': `${WAIT}<% appendBlock('foot', text, { key: it.key }) %>`,
  'widgets/Front.eta': `${WAIT}<% prependBlock('foot', text) %>`,
  'widgets/Card.eta': "[<%= block('heading', () => { %>plain<% }) %><%= $content %>]",
  'themes/sea/views/widgets/Card/card.eta': `${WAIT}<% if (it.title) block('heading', () => { %><%= title %>+<%= parentBlock() %><% }); include('@parent') %>`,
  'views/row.eta': "<% block('cell', n); include('frame') %>",
  'views/frame.eta': "<%= block('cell') %>",
  'views/note.txt.eta': "<% appendBlock('foot', () => { %><b><% }) %>",
};

async function open() {
  const warnings: string[] = [];
  const { views } = await siteViews(files, { globals: { delay }, onWarning: (text) => warnings.push(text) });
  const run = async (source: string, layout = 'main', data = {}) =>
    String(await views.renderString(source, data, { layout, theme: 'sea' }));
  return { run, warnings };
}

const three = (name: string, more = '') =>
  ['a', 'b', 'c'].map((text, n) => `<widget:${name} text="${text}" wait="<%= waits[${n}] %>" ${more} />`).join('');
const card = (title: string, n: number) => `<widget:Card title="${title}" wait="<%= waits[${n}] %>" />`;

describe('a block', () => {
  it.each([
    [three('Extend'), 'main', 'abc'],
    [three('Extend'), 'extends', 'abcL'],
    [fill('V'), 'extends', 'VL'],
    [three('Extend') + fill('V'), 'main', 'V'],
    [three('Add'), 'main', 'Dabc'],
    [three('Front') + fill('V') + three('Add'), 'main', 'abcVabc'],
    [three('Add', 'key="once"'), 'main', 'Da'],
    [three('Add'), 'ends', 'habcf|'],
    [three('Add') + extend('E'), 'asks', '<p>Eabc</p>'],
    ['', 'asks', ''],
    [fill('<%= parentBlock() %>V'), 'main', 'DV'],
    [fill('<% parentBlock() %>V') + fill('W<%= parentBlock() %>'), 'middle', 'W(DM)V'],
    [fill('<widget:Card><%= parentBlock() %></widget:Card><%= delay(waits[0]) %>'), 'main', '[plainD]'],
    [fill('<%= parentBlock() %>V'), 'title', '<title>D&amp;V</title><a title="&quot;V">'],
    [card('one', 0) + card('', 1) + card('two', 2), 'main', '[one+plain][plain][two+plain]D'],
    ["<widget:Card><% appendBlock('heading', 1) %></widget:Card><widget:Card />", 'main', '[plain1][plain]D'],
    ["<widget:Card /><widget:Card /><% block('heading', 'all') %>", 'main', '[all][all]D'],
    ["<% for (const n of [1, 2]) include('/row', { n }) %>", 'main', '12D'],
  ])('%s in %s', async (source, layout, expected) => {
    const cached = (inside: string) => `<% cache(${JSON.stringify(inside.length)}, () => { %>${inside}<% }) %>`;
    const guarded = `<% boundary(() => { %>${source}<% }) %>`;
    for (const form of [source, cached(source), guarded, cached(guarded)]) {
      const { run, warnings } = await open();
      for (const waits of [
        [12, 6, 0],
        [0, 6, 12],
      ])
        expect(await run(form, layout, { waits }), form).toBe(expected);
      expect(warnings).toEqual([]);
    }
  });

  it('keeps the fills of widgets apart when each is cached alone', async () => {
    const { run } = await open();
    const source = "<% for (const title of ['a', '', 'b']) cache(`k${title}`, () => { widget('Card', { title }) }) %>";
    expect([await run(source), await run(source)]).toEqual(Array(2).fill('[a+plain][plain][b+plain]D'));
  });

  it("gives each page's own earlier content to a cached part of a fill", async () => {
    const { run } = await open();
    const source = fill('<%= n %>') + fill("<% cache('k', () => { %><%= block('foot') %><%= parentBlock() %><% }) %>");
    expect([await run(source, 'main', { n: 1 }), await run(source, 'main', { n: 2 })]).toEqual(['11', '22']);
  });

  it('escapes what a text view adds', async () => {
    expect(await (await open()).run("<% include('/note.txt') %>")).toBe('D&lt;b&gt;');
  });

  it('takes thousands of pieces', async () => {
    const { run } = await open();
    const source =
      "<% for (let n = 0; n < 5000; n++) { widget('Extend', { text: 'e' }); widget('Add', { text: 'a' }) } %>";
    expect(await run(source)).toBe('e'.repeat(5000) + 'a'.repeat(5000));
  });

  it.each([
    ["\n<% block('fot', 'x') %>", /^\(string\):2:.*MULLION_UNPRINTED_BLOCK.*Did you mean "foot"/],
    ["<% appendBlock('scripts', 'x') %>", /MULLION_UNPRINTED_BLOCK/],
    [three('Refill'), /Refill\.eta.*MULLION_BLOCK_READ_EARLY/],
    [three('Copy'), /Copy\.eta.*MULLION_BLOCK_READ_EARLY/],
  ])('warns once of what %s loses', async (source, warning) => {
    const { run, warnings } = await open();
    for (let page = 0; page < 2; page++) await run(source, 'main', { waits: [9, 1, 1] });
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('may be meant for another layout', async () => {
    const { run, warnings } = await open();
    expect([await run("<% block('elsewhere', 'x') %>"), warnings]).toEqual(['D', []]);
  });

  it.each([
    ['<%= parentBlock() %>', 'MULLION_MISPLACED_PARENT_BLOCK'],
    [fill('<a title="<%= parentBlock() %>"></a>'), 'MULLION_MISPLACED_PARENT_BLOCK'],
    ["<% appendBlock('foot') %>", 'MULLION_BAD_CALL'],
    ["<% appendBlock('foot', 'x', { kye: 1 }) %>", 'MULLION_BAD_OPTION'],
  ])('refuses %s', async (source, code) => {
    await expect((await open()).run(source)).rejects.toMatchObject({ code });
  });
});
