import { readFileSync } from 'node:fs';
import { Parser } from 'htmlparser2';
import { expect, it, onTestFinished } from 'vitest';
import { builtInParts, MARKER, partList } from '../../../scripts/part-list.js';
import { type Config, createApp } from '../../../src/index.js';
import { checkSite } from '../../../src/tooling/check/check.js';
import { EVERY_WIDGET } from '../../support/every-widget.js';
import { makeSite } from '../../support/site.js';

const all = await builtInParts();

/** A theme that marks every part with its name. */
const parts = Object.fromEntries(
  [...all].map(([owner, { known }]) => [
    owner,
    Object.fromEntries([...known.states.keys()].map((part) => [part, `${owner}.${part}`])),
  ]),
);

async function elementsAt(url: string, config: Config = {}) {
  const index = EVERY_WIDGET['views/site/index.eta']!.replace(
    "form.field(model, 'password')",
    "widget('Field', { model, attribute: 'password' })",
  ).replace("method: 'put'", "method: 'put', inPlace: true");
  const basePath = makeSite({
    ...EVERY_WIDGET,
    'views/site/index.eta': index,
    'themes/marked/theme.json': JSON.stringify({ parts }),
  });
  const app = await createApp({ basePath, theme: 'marked', logger: false, ...config });
  onTestFinished(() => app.close());
  const elements: { tag: string; marks: string[] }[] = [];
  const { body } = await app.inject({ url, headers: { accept: 'text/html' } });
  new Parser({
    onopentag: (tag, attributes) => elements.push({ tag, marks: attributes.class?.match(/\S+\.\S+/g) ?? [] }),
  }).end(body);
  return elements;
}

it('every element of every built-in widget is a part, and every part is on the page', async () => {
  const elements = await elementsAt('/?invalid=1&Search[radius]=wide');
  const unnamed = elements.filter(
    ({ marks, tag }) => marks.length === 0 && !/^(?:meta|link|script|template)$/.test(tag),
  );
  const own = 'html head title body main h1 h2 h2 a a a a button h2 a a a h2 p button button';
  expect(unnamed.map(({ tag }) => tag).join(' ')).toBe(own);

  const seen = new Set(elements.flatMap(({ marks }) => marks));
  const names = Object.entries(parts).flatMap(([owner, each]) => Object.keys(each).map((part) => `${owner}.${part}`));
  expect(names.filter((name) => !name.startsWith('system/') && !seen.has(name))).toEqual([]);
});

it('every element of an error page is a part', async () => {
  const unnamed = (await elementsAt('/missing')).filter(({ marks }) => !marks[0]?.startsWith('system/error.'));
  expect([...new Set(unnamed.map(({ tag }) => tag))]).toEqual(['head', 'meta', 'title']);
});

it('the debug page has parts of its own', async () => {
  const elements = await elementsAt('/site/fail', { debug: true });
  expect(elements.find(({ tag }) => tag === 'h1')?.marks).toEqual(['system/exception.title']);
});

it('a route or @web in a part is made by the page', async () => {
  const basePath = makeSite({
    ...EVERY_WIDGET,
    'views/site/index.eta': "<% widget('Link', { to: ['/site/none', { a: 1 }] }) %>",
    'widgets/Link.eta': `<a<%= $part('a', { href: to }, { on: true, live: { on: true } }) %>><a<%= $part('b', { href: '@web/b' }) %>><a<%= $part('c', { id: this.id }) %>>`,
    'themes/sea/theme.json': JSON.stringify({
      parts: { Link: { 'a:on': 'on', c: { id: null, href: ['/site/none'] } } },
    }),
  });
  const app = await createApp({ basePath, theme: 'sea', logger: false });
  onTestFinished(() => app.close());
  expect((await app.inject('/')).body).toMatch(
    /<a href="\/site\/none\?a=1" class="on" data-[^>]+><a href="\/b"><a href="\/site\/none">/,
  );
});

it("a Field's parts add to those of its form, for that field alone", async () => {
  const basePath = makeSite({
    ...EVERY_WIDGET,
    'views/site/index.eta': `<widget:ActiveForm>
      <widget:Field model="<%= model %>" attribute="name" class="own" parts="<%= { root: 'call', input: 'wide' } %>" />
      <widget:Field model="<%= model %>" attribute="email" />
    </widget:ActiveForm>`,
    'themes/sea/theme.json': JSON.stringify({ parts: { ActiveForm: { input: 'control' }, Field: { root: 'row' } } }),
  });
  const app = await createApp({ basePath, theme: 'sea', logger: false });
  onTestFinished(() => app.close());
  const classes = (await app.inject('/')).body.matchAll(/ class="([^"]*(?:required|control)[^"]*)"/g);
  expect(Array.from(classes, ([, names]) => names!.split(' ').sort().join(' '))).toEqual([
    'call field field-text required row',
    'control own wide',
    'field field-email required row',
    'control',
  ]);
});

it('every one has a root', () => {
  expect([...all].filter(([, { known }]) => !known.states.has('root'))).toEqual([]);
});

it('the manual lists them all: run "npm run docs:parts"', async () => {
  const page = readFileSync(new URL('../../../docs/parts.md', import.meta.url), 'utf8');
  expect(page.split(MARKER)[1]).toBe(await partList());
});

it('mullion check reports an unknown part or state wherever it is set', async () => {
  const { findings } = await checkSite(
    makeSite({
      'controllers/SiteController.js': `import { Controller } from 'mullion';
        export default class extends Controller { actionIndex() { return this.render('index'); } }`,
      'views/site/index.eta': `<% widget('LinkPager', { parts: { item: 'a', 'link:curent': 'a' } }) %>
<widget:Card parts="<%= { titel: 'a' } %>" />
<% widget('Car', { parts: { wheel: 4 } }) %>`,
      'widgets/Card.eta': "<p<%= $part('title', {}, { on: true }) %>><%= $html.a('a', '/', $part.merge('link')) %></p>",
      'widgets/Car.eta': '<%= parts.wheel %>',
      'themes/sea/theme.json': `{
        "parts": { "Card": { "title:on": "a", "lnik": "a" } },
        "skins": { "Alert": { "loud": { "parts": { "rot": "a" } } } }
      }`,
    }),
  );
  const hint = (message: string) => /Did you mean "(\w+)"/.exec(message)?.[1];
  expect(
    findings.map(({ severity, file, line, code, message }) => [severity, file, line, code, hint(message)]),
  ).toEqual([
    ['error', 'themes/sea/theme.json', 2, 'MULLION_UNKNOWN_PART', 'link'],
    ['error', 'themes/sea/theme.json', 3, 'MULLION_UNKNOWN_PART', 'root'],
    ['error', 'views/site/index.eta', 1, 'MULLION_UNKNOWN_STATE', 'current'],
    ['error', 'views/site/index.eta', 2, 'MULLION_UNKNOWN_PART', 'title'],
  ]);
});

it.each([false, true])('parts reach streams, fragments and modules, with debug %s', async (debug) => {
  const controller = (actions: string) =>
    `import { Controller } from 'mullion'; export default class extends Controller { ${actions} }`;
  const alert = "widget('Alert', { message: 'Hi' })";
  const basePath = makeSite({
    'controllers/SiteController.js': controller(`actionIndex() { return this.stream('index'); }
      actionPiece() { return this.renderFragment('piece', 'one'); }`),
    'views/site/index.eta': `<p>First</p><% defer(async () => { await null; ${alert} }) %>
      <% defer(async () => { await null; throw new Error('Late.') }) %>`,
    'views/site/piece.eta': `<% fragment('one', () => { ${alert} }) %>`,
    'modules/shop/controllers/DefaultController.js': controller("actionIndex() { return this.render('index'); }"),
    'modules/shop/views/default/index.eta': `<p<%= $part('intro') %>></p><% ${alert} %>`,
    'themes/sea/theme.json': JSON.stringify({
      parts: {
        Alert: { root: 'sea' },
        'system/partial-error': { root: 'sea' },
        'modules/shop/default/index': { intro: 'sea' },
      },
    }),
  });
  const app = await createApp({ basePath, theme: (request) => request.query.theme, logger: false, debug });
  onTestFinished(() => app.close());
  const count = async (url: string) => (await app.inject(url)).body.split(/\bsea"/).length - 1;
  for (const [url, marked] of [
    ['/', 2],
    ['/site/piece', 1],
    ['/shop', 2],
  ] as const)
    expect([await count(`${url}?theme=sea`), await count(url)], url).toEqual([marked, 0]);
});
