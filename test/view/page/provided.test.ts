import { describe, expect, it } from 'vitest';
import { Widget } from '../../../src/view.js';
import { delay, siteViews } from '../../support/views.js';

const SECRET = Symbol('secret');

class Tone extends Widget {
  value: unknown;
  init() {
    this.page.provide('tone', this.value);
    this.page.provide(Tone, this);
  }
}
class Late extends Widget {
  wait = 1;
  async run() {
    await delay(this.wait);
    return this.page.inject('tone', '-');
  }
}

async function open() {
  const counter = { runs: 0 };
  const { views } = await siteViews(
    {
      'widgets/views/tone.eta': "<%= $content %><%= this.renderSlot('item') %>",
      'widgets/Show.eta': "<%= $page.inject('tone', '-') %>",
      'widgets/Own.eta': "<% cache('own', () => { counter.runs++ %><%= this.page.inject('tone', '-') %><% }) %>",
    },
    { widgets: { Tone, Late }, globals: { delay, counter, Tone, SECRET } },
  );
  return { counter, run: async (source: string, data = {}) => String(await views.renderString(source, data)) };
}

describe('a provided value', () => {
  it.each([
    ['<widget:Tone value="a"><widget:Show /><widget:Late /></widget:Tone><widget:Show /><widget:Late />', 'aa--'],
    ['<widget:Tone value="a"><widget:Tone value="b"><widget:Late /></widget:Tone><widget:Late /></widget:Tone>', 'ba'],
    ['<widget:Tone value="a"><slot:item let="x"><widget:Late /></slot:item></widget:Tone>', 'a'],
    ['<widget:Tone value="a"><% await delay(1) %><widget:Show /></widget:Tone><widget:Show />', 'a-'],
    ["<widget:Late wait='9' /><% for (const n of [1, 2]) { $page.provide('tone', n) %><widget:Late /><% } %>", '-12'],
    ['<widget:Tone value="a"><%= $page.inject(Tone).value %></widget:Tone>', 'a'],
    ["<% $page.provide(SECRET, 1) %><%= $page.inject(SECRET) %><%= $page.inject(Symbol('secret'), 2) %>", '12'],
    ["<% $page.provide('a', undefined) %>[<%= $page.inject('a') %><%= $page.inject('b', undefined) %>]", '[]'],
  ])('%s', async (source, expected) => expect(await (await open()).run(source)).toBe(expected));

  it.each([
    ["<% $page.provide('tone', 1); $page.inject('tome') %>", 'MULLION_NOT_PROVIDED', 'Did you mean "tone"?'],
    ['<% $page.provide(undefined, 1) %>', 'MULLION_BAD_ARGUMENT', 'A key'],
    [
      "<% cache('k', () => { $page.provide('tone', new Date(0)); dynamic('Show') }) %>",
      'MULLION_PROVIDED_IN_CACHE',
      '"tone"',
    ],
  ])('%s is refused', async (source, code, words) => {
    await expect((await open()).run(source)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });

  const region = (inside: string, key = 'k') => `<% cache('${key}', () => { counter.runs++ %>${inside}<% }) %>`;
  const under = (inside: string) => `<% if (it.tone) $page.provide('tone', tone) %>${inside}`;

  it.each([
    [region('<widget:Show />'), 3],
    [region('<widget:Late />'), 3],
    ['<widget:Own />', 3],
    [region(region('<widget:Show />', 'inner')), 6],
    [region("<% dynamic('Show') %>"), 1],
  ])('from outside %s is never served to another request', async (source, runs) => {
    const { run, counter } = await open();
    const pages = [];
    for (const tone of ['a', 'b', 'a', undefined]) pages.push(await run(under(source), { tone }));
    expect([pages, counter.runs]).toEqual([['a', 'b', 'a', '-'], runs]);
  });

  it('that a cache cannot compare keeps a region from being stored', async () => {
    const { run } = await open();
    const source = `<widget:Tone value="<%= tone %>">${region('<%= $page.inject(Tone).value %>')}</widget:Tone>`;
    expect([await run(source, { tone: 'a' }), await run(source, { tone: 'b' })]).toEqual(['a', 'b']);
  });

  it('from inside a region reaches its dynamic widgets on a hit', async () => {
    const { run, counter } = await open();
    const source = under(
      region(`<widget:Tone value="in"><widget:Show />${region("<% dynamic('Late') %>", 'inner')}</widget:Tone>`),
    );
    expect([await run(source, { tone: 'a' }), await run(source, { tone: 'b' }), counter.runs]).toEqual([
      'inin',
      'inin',
      2,
    ]);
  });
});

it('copies a value into a cached region once, however often it is injected', async () => {
  const { views } = await siteViews({});
  const source =
    "<% $page.provide('rows', [1]); cache('k', () => { %><%= $page.inject('rows') === $page.inject('rows') %><% }) %>";
  expect(String(await views.renderString(source))).toBe('true');
});

it.each(['plain', 'date'])('never serves a %s value that a method of a widget injected after a wait', async (kind) => {
  class Holder extends Widget {
    async read() {
      await delay(1);
      return Number(this.page.inject('n'));
    }
    run() {
      return this.content;
    }
  }
  const { views } = await siteViews({}, { widgets: { Holder } });
  const source = `<% $page.provide('n', n) %><widget:Holder as="holder"><% cache('k', () => { %><%= holder.read() %><% }) %></widget:Holder>`;
  for (const n of [1, 2, 1])
    expect(String(await views.renderString(source, { n: kind === 'date' ? new Date(n) : n }))).toBe(String(n));
});
