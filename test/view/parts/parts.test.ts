import { describe, expect, it } from 'vitest';
import { LinkPager, Widget } from '../../../src/index.js';
import type { ViewsOptions } from '../../../src/view.js';
import { siteViews } from '../../support/views.js';

const json = JSON.stringify;

async function site(files: Record<string, string | object>, options: ViewsOptions = {}) {
  const logged: string[] = [];
  const texts = Object.entries(files).map(([name, text]) => [name, typeof text === 'string' ? text : json(text)]);
  const onWarning = (message: string) => void logged.push(message);
  const { views } = await siteViews(Object.fromEntries(texts) as Record<string, string>, { onWarning, ...options });
  const render = async (source: string, theme?: string, data = {}) =>
    String(await views.renderString(source, data, { theme }));
  return { views, render, logged };
}

class Card extends Widget {
  wide = false;
  attributes = {};
}
const CARD = "<p<%= $part('root', { class: 'card', title: 'own' }, { wide }, attributes) %>><b<%= $part('title') %>>";

describe('merging', () => {
  const layer = (name: string) => ({ root: { class: name, title: name }, 'root:wide': `${name}-wide` });
  const theme = (name: string) => ({
    parts: { Card: layer(name) },
    skins: { Card: { loud: { parts: layer(`${name}-skin`) } } },
  });

  it.each([
    ['with a class', { 'widgets/views/card.eta': CARD }, { Card }],
    ['without one', { 'widgets/Card.eta': CARD }, {}],
  ])('goes from the view to the call, %s', async (_, files, widgets) => {
    const { render, logged } = await site(
      {
        ...files,
        'themes/day/theme.json': theme('day'),
        'themes/night/theme.json': { extends: 'day', ...theme('night') },
      },
      { widgets, widgetDefaults: { Card: { parts: { root: 'site' } } } },
    );
    const call =
      "<% widget('Card', { wide: false, skin: 'loud', attributes: { class: 'given' }, parts: { root: { class: 'call', title: 'call' } } }) %>";
    expect(await render(call, 'night')).toBe(
      '<p class="card site day night day-skin night-skin given call" title="call"><b>',
    );
    const plain = "<% widget('Card', { wide: true }) %>";
    for (let round = 0; round < 3; round++) {
      expect(await render(plain, 'night')).toBe('<p class="card site day day-wide night night-wide" title="night"><b>');
      expect(await render(plain, 'day')).toBe('<p class="card site day day-wide" title="day"><b>');
      expect(await render(plain)).toBe('<p class="card site" title="own"><b>');
      expect(
        await render("<% widget('Card', props) %>", undefined, { props: { wide: false, parts: { title: 'x' } } }),
      ).toContain('<b class="x">');
    }
    expect(logged).toEqual([]);
  });

  // prettier-ignore
  const VIEWS = [
    "{ class: 'a b', id: 'i', href: '/x', rel: 'next', style: 'top: 0' }, { on: true, off: false }",
    '{ class: v.class, id: v.id, href: v.href, rel: v.rel, style: v.style }, { on: v.id, off: !v.id }',
    "({ class: ['a', v.class], id: 'i', href: v.href, rel: 'next', style: 'top: 0' }), { on: true, off: 0 }, null",
    "{ class: Promise.resolve('a b'), id: Promise.resolve('i'), href: '/x', rel: 'next', style: 'top: 0' }, { on: true, off: false }",
    'v, { ...{ on: true, off: false } }',
  ];

  // prettier-ignore
  it.each([
    [{}, ' class="a b" id="i" href="/x" rel="next" style="top: 0"'],
    [{ root: { class: { a: false, c: true } } }, ' class="b c" id="i" href="/x" rel="next" style="top: 0"'],
    [{ root: { class: null, id: null, rel: 'up', style: { left: 0 } } }, ' href="/x" rel="next up" style="top: 0; left: 0"'],
    [{ 'root:on': { class: ['c', { d: false }], id: 'on' }, root: { class: 'd', id: 'base' } }, ' class="a b c" id="on" href="/x" rel="next" style="top: 0"'],
    [{ 'root:off': 'c', 'root:on:off': 'd', root: { data: { userId: '"' } } }, ' class="a b" id="i" href="/x" rel="next" style="top: 0" data-user-id="&quot;"'],
    [{ root: { href: 'javascript:go()', onclick: 'go()' } }, ' class="a b" id="i" href="about:invalid#blocked" rel="next" style="top: 0" onclick="&quot;go()&quot;"'],
  ])('gives the same for %j however the call is written', async (parts, printed) => {
    const view = VIEWS.map((args) => `<a<%= $part('root', ${args}) %>>`).join('');
    const { render } = await site({
      'widgets/Link.eta': `${view}<a<%= $attrs($part.merge('root', v, { on: true })) %>>`,
      'themes/sea/theme.json': { parts: { Link: parts } },
    });
    const data = { parts, v: { class: 'a b', id: 'i', href: '/x', rel: 'next', style: 'top: 0' } };
    const page = `<a${printed}>`.repeat(VIEWS.length + 1);
    expect(await render("<% widget('Link', { v }) %>", 'sea', data)).toBe(page);
    expect(await render("<% widget('Link', { v, parts }) %>", undefined, data)).toBe(page);
  });

  it.each([undefined, null, '', 0, true, false, '"<&', '/a b', '//a.test', 'javascript:go()', ['a', 'b'], { a: 1 }])(
    'prints the value %j as $attrs does',
    async (v) => {
      const { render } = await site({});
      const own =
        "{ title: v, class: v, href: v, 'aria-hidden': v, 'aria-controls': v, hidden: v, onclick: v, style: v }";
      expect(await render(`<a<%= $part('a', ${own}) %>>`, undefined, { v })).toBe(
        await render(`<a<%= $attrs(${own}) %>>`, undefined, { v }),
      );
    },
  );

  it('keeps text, parts and values in order', async () => {
    const { render } = await site({
      'widgets/Row.eta': `<i<%= $part('a') %>><%= x ? 'y' : 'n' %><i<%= $part('a') %>\nid="b"><i<%= $part('a') %>><u<%= $part('b', { id: x }) %>><%= x %><svg<%= $part('a') %>></svg>`,
    });
    const page = '<i@>y<i@ id="b"><i@><u id="1">1<svg@></svg>';
    expect(await render("<% widget('Row', { x: 1 }) %>")).toBe(page.replaceAll('@', ''));
    expect(await render("<% widget('Row', { x: 1, parts: { a: { title: Promise.resolve('t') } } }) %>")).toBe(
      page.replaceAll('@', ' title="t"'),
    );
  });
});

describe('whose parts apply', () => {
  it("a body has its caller's, and an included view its widget's", async () => {
    const { render } = await site({
      'widgets/Outer.eta': "<% beginWidget('Inner') %><a<%= $part('root') %>><% endWidget() %><% include('_more') %>",
      'widgets/views/_more.eta': "<i<%= $part('more') %>>",
      'widgets/Inner.eta': "<b<%= $part('root') %>><%= $content %>",
      'themes/sea/theme.json': { parts: { Outer: { root: 'outer', more: 'more' }, Inner: { root: 'inner' } } },
    });
    expect(await render("<% widget('Outer') %>", 'sea')).toBe('<b class="inner"><a class="outer"><i class="more">');
  });

  it("a subclass and a replacement have the original's, and then their own", async () => {
    class Pager extends LinkPager {}
    const parts = { LinkPager: { root: 'base' }, Pager: { root: 'heir' }, Framed: { frame: 'frame' } };
    const { render, logged } = await site(
      {
        'widgets/Framed.eta': "<div<%= $part('frame') %>><% widget('LinkPager', { pageCount, url }) %>",
        'themes/sea/theme.json': { parts },
        'themes/swap/theme.json': { extends: 'sea', replace: { LinkPager: 'Framed' } },
      },
      { widgets: { Pager } },
    );
    const call = (name: string) => `<% widget('${name}', { pageCount: 2, url: String, parts: { list: 'call' } }) %>`;
    expect(await render(call('Pager'), 'sea')).toMatch(/class="pager base heir".*\n<ul class="call">/);
    expect(await render(call('LinkPager'), 'swap')).toMatch(/^<div class="frame"><nav id="[^"]+" class="pager base"/);
    expect(logged).toEqual([]);
  });

  it("a widget's own prop named parts keeps its meaning", async () => {
    class Car extends Widget {
      parts: unknown = [];
    }
    const view = "<p<%= $part('root') %>><%= JSON.stringify(parts) %>";
    const { render, logged } = await site(
      {
        'widgets/views/car.eta': view,
        'widgets/Bike.eta': view,
        'themes/sea/theme.json': {
          parts: { Car: { root: 'sea' }, Bike: { root: 'sea' } },
          widgets: { Bike: { parts: ['bell'] } },
        },
      },
      { widgets: { Car } },
    );
    for (const name of ['Car', 'Bike'])
      expect(await render(`<% widget('${name}', { parts: { root: 1 } }) %>`, 'sea')).toBe(
        '<p class="sea">{&quot;root&quot;:1}',
      );
    expect(await render("<% widget('Bike') %>", 'sea')).toContain('bell');
    expect(logged).toEqual([]);
  });

  it('a widget with no parts hands its own prop of that name to a view that it is given', async () => {
    const { render, logged } = await site({
      'widgets/Kit.eta': '<% include(view, it) %>',
      'views/_kit.eta': '<%= parts.join() %>',
    });
    expect([await render("<% widget('Kit', { view: '/_kit', parts: ['a', 'b'] }) %>"), logged]).toEqual(['a,b', []]);
  });

  it('a view outside any widget goes by its name', async () => {
    const { views } = await site({
      'views/site/index.eta': "<p<%= $part('intro') %>>",
      'themes/sea/theme.json': { parts: { 'site/index': { intro: 'lead' } } },
    });
    expect(String(await views.render('site/index', {}, { theme: 'sea' }))).toBe('<p class="lead">');
    expect(String(await views.render('site/index'))).toBe('<p>');
  });

  it("a site's own global named $part wins, but not in Mullion's views", async () => {
    const { render } = await site({}, { globals: { $part: (text: string) => `[${text}]` } });
    const page = await render(
      "<%= $part('a') %><% widget('Alert', { id: 'a', message: 'Hi', parts: { root: 'x' } }) %>",
    );
    expect(page).toContain('[a]<div id="a" class="alert alert-info x"');
  });

  it("two themes never see each other's, side by side or in the cache", async () => {
    const { render } = await site({
      'widgets/Slow.eta': "<a<%= $part('a') %>><% await null %><b<%= $part('a', { id: String(1) }) %>>",
      'themes/day/theme.json': { parts: { Slow: { a: 'day' } } },
      'themes/night/theme.json': { parts: { Slow: { a: 'night' } } },
    });
    const themes = ['day', 'night', undefined, 'night', 'day'];
    const expected = themes.map((theme) =>
      `<a@><b id="1"@>`.replaceAll('@', theme ? ` class="${theme}"` : '').repeat(2),
    );
    for (let round = 0; round < 2; round++) {
      const source = "<% widget('Slow') %><% cache('key', () => { widget('Slow') }) %>";
      expect(await Promise.all(themes.map((theme) => render(source, theme)))).toEqual(expected);
    }
  });
});

describe('mistakes', () => {
  // prettier-ignore
  it.each([
    [{ parts: { LinkPager: { iten: 'a' } } }, 'LinkPager has no part "iten". Did you mean "item"?'],
    [{ parts: { LinkPager: { 'item:curent': 'a' } } }, 'has no state "curent". Did you mean "current"?'],
    [{ parts: { LinkPagr: { item: 'a' } } }, 'Did you mean "LinkPager"?'],
    [{ parts: { LinkPager: { item: 3 } } }, 'The part "item" must be an object'],
    [{ parts: { LinkPager: [] } }, 'The parts of LinkPager must be an object'],
    [{ parts: 'all' }, '"parts" must be an object'],
    [{ parts: { 'system/error': { titel: 'a' } } }, 'Did you mean "title"?'],
    [{ parts: { 'system/error404': { title: 'a' } } }, 'go by "system/error"'],
    [{ parts: { 'layouts/none': {} } }, 'neither a widget nor a view'],
    [{ skins: { LinkPager: { loud: { parts: { lnik: 'a' } } } } }, 'Did you mean "link"?'],
    [{ widgets: { LinkPager: { parts: { lists: 'a' } } } }, 'Did you mean "list"?'],
  ])('%j is logged once, and the page is served', async (theme, words) => {
    const { render, logged } = await site({ 'themes/sea/theme.json': theme });
    expect(await render("<% widget('LinkPager', { pageCount: 2, url: String }) %>", 'sea')).toContain('<ul>');
    expect(logged).toEqual([expect.stringContaining(words)]);
    expect(logged[0]).toMatch(/^themes\/sea\/theme.json:1/);
  });

  it.each([
    [`<p class="own"<%= $part('a') %>>`, 'class'],
    [`<p<%= $part('a') %> title="<%= 1 %>" STYLE="top: 0">`, 'STYLE'],
    [`<p<%= $part('a') %><%= $attrs(it.attributes) %>>`, '$attrs'],
  ])('%s would print an attribute twice, and is logged with its line', async (tag, rival) => {
    const { render, logged } = await site({});
    await render(`<div<%= $part('root') %>>\n${tag}`);
    expect(logged).toEqual([expect.stringContaining(`has ${rival} beside $part`)]);
    expect(logged[0]).toContain(':2:');
  });

  it.each([
    `<p id="a" data-class="b" title="a class=b"<%= $part('a') %>><b class="c">`,
    `<p<%= $part('a') %><%= $attrs({ hidden: true }) %>>`,
    `<p<% if (it.plain) { %> class="a"<% } else { %><%= $part('a') %><% } %>>`,
  ])('%s is no mistake', async (source) => {
    const { render, logged } = await site({});
    expect([await render(source), logged]).toEqual([expect.stringContaining('<p'), []]);
  });

  it("a call's is logged once, with its line", async () => {
    const { render, logged } = await site(
      {},
      {
        widgets: {
          Bare: class extends Widget {
            override run() {}
          },
        },
      },
    );
    const source =
      "\n<% widget('Alert', { message: 'Hi', parts: { rot: 'a' } }) %>\n<% widget('Bare', { parts: { root: 'a' } }) %>";
    for (let round = 0; round < 2; round++) await render(source);
    expect(logged).toEqual([
      expect.stringMatching(/:2:.*Did you mean "root"/),
      expect.stringMatching(/:3:.*no part "root"/),
    ]);
  });

  it("a part of another widget's view in the same folder is unknown, and one of an override is known", async () => {
    const { logged } = await site(
      {
        'widgets/views/card.eta': CARD,
        'widgets/views/other.eta': "<p<%= $part('other') %>>",
        'themes/day/theme.json': { parts: { Card: { other: 'a', icon: 'a' } } },
        'themes/night/views/widgets/Card/card.eta': "<i<%= $part('icon') %>>",
      },
      { widgets: { Card } },
    );
    expect(logged).toEqual([expect.stringContaining('no part "other"')]);
  });

  it('a computed name or state may be anything', async () => {
    const { logged } = await site({
      'widgets/Named.eta': '<p<%= $part(name) %>>',
      'widgets/Stated.eta': "<p<%= $part('root', {}, { [tone]: true }) %>>",
      'themes/sea/theme.json': { parts: { Named: { any: 'a' }, Stated: { 'root:any': 'a' } } },
    });
    expect(logged).toEqual([]);
  });

  it.each(['$part()', "$part('a', 'b')", "$part('a', {}, 'b')", "$part('a', {}, {}, 7)"])(
    '%s is refused',
    async (call) => {
      const { render } = await site({});
      await expect(render(`<p<%= ${call} %>>`)).rejects.toMatchObject({
        code: expect.stringMatching(/^MULLION_BAD_/) as string,
      });
    },
  );
});
