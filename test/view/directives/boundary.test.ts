import { describe, expect, it } from 'vitest';
import { NotFoundHttpException } from '../../../src/index.js';
import { delay, siteViews } from '../../support/views.js';

async function open(options = {}) {
  const warnings: string[] = [];
  const fail = (wait: number, words = 'no') => delay(wait).then(() => Promise.reject(new Error(words)));
  const { views } = await siteViews(
    {
      'views/layouts/main.eta': "<head></head>[<%= $page.title %>|<%= block('side') %>]<%= $content %>",
      'widgets/Sets.eta':
        "<% if (it.wait) await delay(wait); $page.title = 'T'; appendBlock('side', 'S'); $page.registerCss('a{}') %>ok",
      'widgets/Id.eta': '<%= this.id %>',
      'widgets/Guarded.eta': "<% boundary(() => { this.page.title = 'T'; missing }) %>",
    },
    { globals: { delay, fail, NotFoundHttpException }, onWarning: (text) => warnings.push(text), ...options },
  );
  const run = async (source: string, data = {}, more = {}) => String(await views.renderString(source, data, more));
  return { run, page: (source: string, data = {}) => run(source, data, { layout: 'main' }), warnings };
}

const guard = (body: string, fallback = "'F'") =>
  `<% boundary({ fallback: ${fallback} }, async () => { %>${body}<% }) %>`;
const guardNow = (body: string) => guard(body).replace('async', '');
const BARE = '<head></head>[|]';

describe('a boundary', () => {
  it.each([
    guardNow('<widget:Sets /><a href="<%= missing %>">'),
    guardNow('<widget:Sets /><widget:Id><%= missing %></widget:Id>'),
    guardNow('<widget:Sets wait="<%= 9 %>" /><%= fail(1) %>') + '<%= delay(20) %>',
    guardNow('<widget:Sets wait="<%= 1 %>" /><%= fail(9) %>'),
    guard('<widget:Sets /><% await fail(1) %>'),
    guardNow("<% block('side', () => { %><%= fail(1) %><% }) %>"),
    guardNow(guardNow('<widget:Sets />') + '<%= fail(1) %>'),
    guardNow("<% cache('k', () => { %><widget:Sets /><% }) %><%= missing %>"),
  ])('undoes %s, and logs why', async (source) => {
    const { page, warnings } = await open();
    expect(await page(source)).toBe(`${BARE}F`);
    expect(warnings).toEqual([expect.stringMatching(/^A boundary showed its fallback: MULLION_\w+ {2}\(string\):1:/)]);
  });

  it("undoes what was set through a widget's own handle", async () => {
    expect(await (await open()).page('<widget:Guarded />')).toBe(BARE);
  });

  it.each(['<widget:Sets />', '<widget:Sets wait="<%= 1 %>" />', guard('<widget:Sets />')])(
    'keeps %s',
    async (body) => {
      const { page, warnings } = await open();
      const around = (inside: string) => `<% appendBlock('side', '<') %>${inside}<% appendBlock('side', '>') %>`;
      expect([await page(around(guardNow(body))), warnings]).toEqual([await page(around('<widget:Sets />')), []]);
    },
  );

  it.each([
    [guard('<%= fail(1) %>', "'<'"), '&lt;'],
    [guard('<%= fail(1) %>', '$html`<b>x</b>`'), '<b>x</b>'],
    [guard("<%= fail(1, '<') %>", '(error) => { %><i><%= error.message %></i><% }'), '<i>&lt;</i>'],
    [guard(guard('<%= fail(1) %>', '() => { missing }')), 'F'],
    ['a<% boundary(() => { missing }) %>b<widget:Id />', 'abw0-1'],
    ["<% $page.title = 'A' %>" + guardNow("<% $page.title = 'B' %><%= delay(1) %>") + '<%= $page.title %>', 'A'],
    [guardNow("<% $page.title = 'B' %><%= $page.title %>") + '<%= $page.title %>', 'BB'],
  ])('%s', async (source, expected) => expect(await (await open()).run(source)).toBe(expected));

  it('gives its fallback the first failure in the document, whichever comes first', async () => {
    const { run } = await open();
    const source = guard(
      "<widget:Id><%= fail(a, 'one') %><%= fail(b, 'two') %></widget:Id><%= fail(b, 'three') %>",
      '(e) => e.message',
    );
    expect([await run(source, { a: 1, b: 15 }), await run(source, { a: 15, b: 1 })]).toEqual(['one', 'one']);
  });

  it('lets an HttpException pass', async () => {
    const { run, warnings } = await open();
    for (const source of [guard, guardNow].map((each) => each('<% throw new NotFoundHttpException() %>')))
      await expect(run(source)).rejects.toMatchObject({ cause: { statusCode: 404 } });
    expect(warnings).toEqual([]);
  });

  it('keeps its fallback out of the cache, and its content in', async () => {
    const { page } = await open();
    const source = `<% cache('k', () => { %>${guard("<widget:Sets /><%= ok ? n : fail(1) %><% dynamic('Id') %>")}<% }) %>`;
    expect(await page(source, { ok: false })).toBe(`${BARE}F`);
    const miss = await page(source, { ok: true, n: 1 });
    expect(miss).toMatch(/a\{\}.*\[T\|S\]ok1c/s);
    expect(await page(source, { ok: true, n: 2 })).toBe(miss);
  });

  it('stands for a fragment inside it', async () => {
    const { run } = await open();
    const source = `x${guardNow("<% fragment('a', () => { %><widget:Id /><%= ok || fail(1) %><% }) %>")}`;
    expect(`x${await run(source, { ok: 1 }, { fragment: 'a' })}`).toBe(await run(source, { ok: 1 }));
    expect(await run(source, { ok: 0 }, { fragment: 'a' })).toBe('F');
  });

  it("gives way to a site's own function of that name", async () => {
    const source = '<path d="<%= boundary(2) %>"/><% boundary(3) %>';
    const boundary = (n: number) => n * 2;
    const directives = { boundary: { run: (_: unknown, n: number) => n * 2 } };
    for (const [options, data] of [[{ globals: { boundary } }], [{ directives }], [{}, { boundary }]])
      expect(await (await open(options)).run(source, data)).toBe('<path d="4"/>');
    const { run } = await open();
    expect(await run(`<% boundary = (n) => n * 2 %>${source}`)).toBe('<path d="4"/>');
    expect(await run(`<%= boundary %>${guard('<%= missing %>')}`, { boundary: 'text' })).toBe('textF');
  });
});

it.each([
  ['boundary', '<%= fail(1) %>', 'late'],
  ['defer', 'ready', 'ready'],
])('takes an async body as the fallback of %s', async (directive, body, expected) => {
  const fallback = 'async () => { await delay(1) %>late<% }';
  expect(await (await open()).run(guard(body, fallback).replace('boundary', directive))).toBe(expected);
});
