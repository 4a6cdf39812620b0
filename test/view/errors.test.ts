import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { createViews, TemplateError, Widget } from '../../src/view.js';
import { failure } from '../support/site.js';
import { delay, renderError, siteViews } from '../support/views.js';

const deep = (levels: number): never => (levels === 0 ? (null as any).x : [0].map(() => deep(levels - 1))[0]) as never;
const made = new Error('made elsewhere');
const data = { title: 'x', post: {}, deep, made, reject: () => delay(1).then(() => Promise.reject(made)) };

describe.each([false, true])('with debug %s', (debug) => {
  it.each([
    ['a\n <% if (x) { %>\nb', 'UNCLOSED', 2, 12],
    ['a\n  <%= title', 'UNCLOSED', 2, 3],
    ["<%= 'a %>\n'", 'UNCLOSED', 1, 5],
    ['<%= `a ${b %>', 'UNCLOSED', 1, 5],
    ['\n<% /* a %>', 'UNCLOSED', 2, 4],
    ['a\n<% } %>', 'SYNTAX', 2, 4],
    ['<%\n  const a = 1;\n  const = 2\n%>', 'SYNTAX', 3, 9],
    ['<%= %>', 'SYNTAX', 1, 5],
    ['<%= title, post %>', 'SYNTAX', 1, 5],
    ['<% const a = %>\ntext', 'MISPLACED_MARKUP', 2, 1],
    ['<% f({ a: 1 %>text<% }) %>', 'MISPLACED_MARKUP', 1, 15],
    ["<% import fs from 'fs' %>", 'TEMPLATE_IMPORT', 1, 4],
    ['<%= $pgae.title %>', 'RESERVED_NAME', 1, 5],
    ['<% $page = 1 %>', 'RESERVED_NAME', 1, 4],
    ['<% const $$f = 1 %>', 'RESERVED_NAME', 1, 10],
    ['<% $$ %>', 'RESERVED_NAME', 1, 4],
    ['<a title="<% beginWidget("A") %>">', 'NOT_IN_TEXT', 1, 14],
    ['a\n<%= 1 + titel %>', 'UNKNOWN_NAME', 2, 9],
    ['<% function* rows() { %>a<% } %>', 'HIDDEN_CALL', 1, 4],
    ['<% const o = { get a() { %>a<% } } %>', 'HIDDEN_CALL', 1, 21],
    ['<% count++ %>', 'UNKNOWN_NAME', 1, 4],
    ['<% [].map(include) %>', 'DIRECTIVE_NOT_CALLED', 1, 11],
    ['<%= $content %>', 'NO_CONTENT', 1, 5],
    ["\n<%= $url('x') %>", 'NEEDS_SERVER', 2, 5],
    ['<% include(post) %>', 'BAD_ARGUMENT', 1, 4],
    ["<% $page.theme = 'x' %>", 'PAGE_STARTED', 1, 16],
    ['a <%= title %> <%= post.author.name %>', 'RUNTIME', 1, 32],
    ['\u2028<%\n  const a = [\n    post.a.b,\n  ]\n%>', 'RUNTIME', 3, 12],
    ['<% function name() {\n  return post.a.b\n} %>\n<%= name() %>', 'RUNTIME', 2, 17],
    ['<% await 0 %>\n<%= post.a.b %>', 'RUNTIME', 2, 12],
    // No frame of the template is in the stack traces of these.
    ['a\n<%= deep(50) %>', 'RUNTIME', 2, 5],
    ['<% const a = 1\n  throw made %>', 'RUNTIME', 2, 3],
    ["a\n\n<% throw 'text' %>", 'RUNTIME', 3, 4],
    ['a\n<%= reject() %>\n<%= title %>', 'RUNTIME', 2, 5],
    ['a\n<a href="<%= reject() %>">\n<%= title %>', 'RUNTIME', 2, 14],
    ['a\n<% const a = [1,\n  await reject()] %>', 'RUNTIME', 3, 3],
    ["<% block('unprinted', async () => {\n  await reject() }) %>\n<%= title %>", 'RUNTIME', 2, 3],
  ])('%j is %s at %i:%i', async (template, code, line, column) => {
    const error = await renderError(template, data, {}, { debug });
    expect(error).toBeInstanceOf(TemplateError);
    expect(error).toMatchObject({ code: `MULLION_${code}`, line, column });
    expect(path.basename(error.file)).toBe('case.eta');
  });
});

it('shows the code, the place, the source line and a suggestion', async () => {
  const error = await renderError('one\n\t<p><%= titel %></p>\nthree', data);
  expect(error.message).toBe(
    [
      'MULLION_UNKNOWN_NAME  views/case.eta:2:9',
      '"titel" was not passed to this view. Did you mean "title"? If it is optional, write it.titel or titel ?? fallback.',
      '',
      '  2 | \t<p><%= titel %></p>',
      '    | \t       ^',
    ].join('\n'),
  );
});

it('clips a long source line round the column', async () => {
  const error = await renderError(`${'x'.repeat(50_000)}<%= titel %>${'x'.repeat(50_000)}`);
  const [source, caret] = error.message.split('\n').slice(-2);
  expect(source.length).toBeLessThan(140);
  expect(source.indexOf('titel')).toBe(caret.indexOf('^'));
});

it.each([
  ['throws', '<% throw made %>'],
  ['waits, then throws', '<% await 0; throw made %>'],
  ['does not compile', '<% } %>'],
])('gives the chain that led to a view which %s', async (_, inner) => {
  const { root, error } = await siteViews({
    'views/page.eta': "<% layout('main') %>",
    'views/layouts/main.eta': "\n<% widget('Box', { made }) %>",
    'widgets/Box.eta': "\n\n <% include('//inner') %>",
    'views/inner.eta': inner,
  });
  for (const thrown of [await error('page', data), await error('page', data)]) {
    expect(thrown.file).toBe(path.join(root, 'views/inner.eta'));
    expect(thrown.chain).toEqual([
      { kind: 'view', name: 'page' },
      { kind: 'layout', name: 'layouts/main', file: path.join(root, 'views/page.eta'), line: 1, column: 4 },
      { kind: 'widget', name: 'Box', file: path.join(root, 'views/layouts/main.eta'), line: 2, column: 4 },
      { kind: 'view', name: 'box' },
      { kind: 'view', name: 'inner', file: path.join(root, 'widgets/Box.eta'), line: 3, column: 5 },
    ]);
    expect(thrown.message).toContain('in widget Box, from views/layouts/main.eta:2:4');
  }
});

it.each(['init', 'run', 'later'])(
  'keeps what a widget throws in %s as the cause, and points at its call',
  async (when) => {
    class Faulty extends Widget {
      init() {
        if (when === 'init') throw made;
      }
      run() {
        if (when === 'run') throw made;
        return data.reject();
      }
    }
    const error = await renderError('\n<% beginWidget(Faulty) %>\n<% endWidget() %>', { Faulty });
    expect(error).toMatchObject({ code: 'MULLION_RUNTIME', line: 2, column: 4 });
    expect(error.cause).toBe(made);
    expect(error.chain.at(-1)).toMatchObject({ kind: 'widget', name: 'Faulty' });
  },
);

it('leaves no rejection unhandled when several things fail', async () => {
  const unhandled: unknown[] = [];
  const note = (error: unknown) => unhandled.push(error);
  process.on('unhandledRejection', note);
  const files = { 'views/slow.eta': '<%= await reject() %>' };
  const all =
    "<%= reject() %><% include('slow'); includeAsync('slow'); const x = captureAsync(reject) %><a href=<%= reject() %>>";
  for (const template of [all, `${all}<% throw made %>`])
    expect((await renderError(template, data, files)).cause).toBe(made);
  await delay(20);
  process.off('unhandledRejection', note);
  expect(unhandled).toEqual([]);
});

it('leaves no rejection unhandled in data or props that are used late, or never', async () => {
  const unhandled: unknown[] = [];
  const note = (error: unknown) => unhandled.push(error);
  process.on('unhandledRejection', note);
  class Idle extends Widget {
    rows: unknown;
    run() {}
  }
  const view =
    "<% widget('Idle', { rows: reject() }); widget('Bare', { rows: reject() }); include('empty', { rows: reject() }); fragment('f', 'x') %>";
  const { text } = await siteViews(
    { 'views/a.eta': view, 'views/empty.eta': '', 'widgets/Bare.eta': '' },
    { widgets: { Idle } },
  );
  for (const fragment of [undefined, 'f'])
    expect(await text('a', { ...data, unused: data.reject() }, { fragment })).toBe('x');
  await delay(20);
  process.off('unhandledRejection', note);
  expect(unhandled).toEqual([]);
});

describe('limits', () => {
  const files = {
    'views/down.eta': "<% if (n > 1) include('down', { n: n - 1 }); else { %>end<% } %>",
    'views/slow.eta': "<% await 0; include('slow') %>",
    'views/layouts/self.eta': "<% layout('self') %>",
    'widgets/Tree.eta': "<% if (n > 1) widget('Tree', { n: n - 1 }); else { %>leaf<% } %>",
    'widgets/Echo.eta': "<% await 0 %><%= this.render('echo') %>",
  };

  it('allows 200 levels', async () => {
    const { views, text } = await siteViews(files);
    expect(await text('down', { n: 200 })).toBe('end');
    expect(String(await views.renderString("<% widget('Tree', { n: 199 }) %>"))).toBe('leaf');
  });

  it.each([
    "include('down', { n: 200 })",
    "include('slow')",
    "layout('self')",
    "widget('Tree', { n: 200 })",
    "widget('Echo')",
  ])('refuses more, with the chain: %s', async (code) => {
    const error = await renderError(`<% ${code} %>`, {}, files);
    expect(error.code).toBe('MULLION_TOO_DEEP');
    expect(error.chain.length).toBeGreaterThanOrEqual(200);
    expect(error.message.split('\n').length).toBeLessThan(25);
  });

  it('refuses a template over 5 MB by its size', async () => {
    const limit = 5 * 1024 * 1024;
    const { views, text, error } = await siteViews({
      'views/fits.eta': 'x'.repeat(limit),
      'views/over.eta': 'x'.repeat(limit + 1),
    });
    expect(await text('fits')).toHaveLength(limit);
    for (const refusal of [await error('over'), await failure(() => views.renderString('x'.repeat(limit + 1)))]) {
      expect(refusal).toMatchObject({
        code: 'MULLION_TEMPLATE_TOO_LARGE',
        message: expect.stringContaining(`${limit + 1} bytes`),
      });
    }
  });

  it('refuses code that is nested too deeply to parse', async () => {
    expect(await renderError(`<%= ${'('.repeat(50_000)}1${')'.repeat(50_000)} %>`)).toBeInstanceOf(TemplateError);
  });
});

it.each([
  [{ viewpath: 'x' }, 'Did you mean "viewPath"?'],
  [{ tags: ['', '%>'] }, 'two marks'],
  [{ autoTrim: true }, "'slurp'"],
  [{ directives: { include: { run() {} } } }, "Mullion's own"],
  [{ directives: { money() {} } }, 'run method'],
  [{ globals: { $page: 1 } }, "Mullion's own"],
  [{ widgets: { Card: class {} } }, 'extends Widget'],
  [{ aliases: { '@a': '@b/x', '@b': '@a' } }, 'through itself'],
])('refuses the options %j', async (options: any, words) => {
  expect((await failure(() => createViews(options))).message).toContain(words);
});
