import path from 'node:path';
import { Eta } from 'eta';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createViews } from '../../../src/view.js';
import { siteViews } from '../../support/views.js';

const data = { name: 'Ada & <Bo>', rows: [1, 2, 3], on: true, markup: '<b>x</b>', later: async (x: unknown) => x };

const files = {
  'views/part.eta': '(<%= it.name %>|<%= it.extra %>)',
  'views/slow.eta': '(<%= await it.later(it.name) %>)',
  'views/mutate.eta': "<% it.name = 'changed' %>",
  'views/deep/a.eta':
    "<%~ include('./b') %><%~ include('../part', { extra: 1 }) %><%~ include('/part', { extra: 2 }) %>",
  'views/deep/b.eta': 'b',
  'views/frame.eta': '<title><%= it.title %></title><%~ it.body %>/<%= it.name %>',
  'views/middle.eta': "<% layout('./frame', { title: 'M' }) %>[<%~ it.body %>]",
  'views/blocks.eta': "<%~ block('head', () => { %>default<% }) %>|<%~ block('side') %>|<%~ it.body %>",
  'views/slow-blocks.eta':
    "<%~ await blockAsync('head', async () => { %><%= await it.later('d') %><% }) %>|<%~ it.body %>",
  'views/box.eta': "<% layout('./blocks') %><% if (it.head) block('head', () => { %><%= it.head %><% }) %>box",
};

// The same template must give the same page in both engines.
const TEMPLATES: Record<string, string> = {
  outputs: '<p><%= it.name %> <%~ it.markup %> <%=it.on%> <%  =  1 + 1 %></p>',
  'quotes, backslashes and line separators in text': 'a \\n \\\\ \' " ` ${x} \u2028 \u2029 \t é 🎉',
  'a closing mark in strings and comments': "<%= '%>' %><%= \"%>\" %><%= `%>${`${'%>'}`}` %><% /* %> no <% */ %>",
  'an opening mark printed': "<%~ '<%' %> x %>",
  'one line break after a tag': '<% if (it.on) { %>\n\na\n<% } %>\nb<%= 1 %>\nc',
  'trimming a line break': 'a\n\n<%- if (it.on) { -%>\n\nb\n<%-= 1 -%>\n<% } %>',
  'trimming all space': 'a \n\t<%_ if (it.on) { _%> \n b <%_= 1 _%>  <%_ } _%> c',
  'empty tags': 'a<% %>b<%%>c<%- -%>\nd',
  loops:
    '<% for (const n of it.rows) { if (n === 2) continue %><%= n %>,<% } %><% it.rows.forEach(function (n) { %><%= n %><% }) %>',
  'while and do': '<% let n = 0; while (n < 2) { %><%= n++ %><% } do { %>d<% } while (n++ < 3) %>',
  labels:
    '<% outer: for (const a of it.rows) { for (const b of it.rows) { if (b > a) continue outer %><%= b %><% } } %>',
  'else if': '<% if (!it.on) { %>a<% } else if (it.rows) { %>b<% } else { %>c<% } %>',
  'if without braces': '<% if (!it.on) %>a<%= 1 %><% if (it.on) %><%= 2 %>b',
  'falling through': '<% switch (it.rows[0]) { case 1: %>a<% case 2: %>b<% break; default: %>c<% } %>',
  'try and catch': '<% try { %>a<p><%= it.none.x %>b<% } catch (e) { %>[<%= e.name %>]<% } finally { %>f<% } %>',
  'a rejection that is caught':
    "<% try { %>a<%= await Promise.reject(new Error('no')) %><% } catch (e) { %><%= e.message %><% } %>",
  'a local helper': '<% function row(n) { %><li><%= n %></li><% } %><% it.rows.forEach(row); row(9) %>',
  'a recursive helper': '<% const down = (n) => { if (n) { %><%= n %><% down(n - 1) } } %><% down(3) %>',
  'an async helper that is awaited':
    '<% async function row(n) { %>[<%= await it.later(n) %>]<% } %><% for (const n of it.rows) await row(n) %>.',
  'for await': '<% async function* all() { yield* it.rows } %><% for await (const n of all()) { %><%= n %>,<% } %>.',
  'classes and destructuring':
    '<% class A { x = 1; get y() { return this.x + 1 } } const { rows: [first, ...rest] } = it %><%= new A().y + first + rest.length %>',
  'a list': '<%= it.rows %> <%= [it.name, [1, 2]] %>',
  division: '<%= 6 / 2 %> / <%= (6) / 3 %> / <% let n = 4 %><%= n++ / 2 %> /',
  'a chain over two tags': '<% const doubled = it.rows %><% .map((n) => n * 2) %><%= doubled %>',
  include: "<%~ include('part', { extra: '<' }) %><%~ include('./part.eta', { name: 'n', extra: 0 }) %>",
  'relative includes': "<%~ include('deep/a') %>",
  "an include's copy of the data": "<%~ include('mutate') %><%= it.name %>",
  includeAsync:
    "[<%~ await includeAsync('slow') %>]<% const kept = await includeAsync('slow', { name: 1 }) %><%~ kept + kept %>",
  layout: "<% layout('./frame', { title: 'T' }) %>body",
  'a layout by its bare name': "body<% layout('frame', { title: 'T', name: 'over' }) %>",
  'nested layouts': "<% layout('./middle') %>body",
  blocks: "<% layout('./blocks') %><% block('side', () => { %>S<%= it.name %><% }) %>body",
  'a block in place of its default':
    "<% layout('./blocks') %><% block('head', () => { %>1<% }) %><% block('head', () => { %>2<% }) %>",
  'a block as a value': "<% const side = block('side') %><%= side ? 'filled' : 'empty' %>",
  'partials with layouts and blocks of their own':
    "<%~ include('box', { head: 'A' }) %>;<%~ include('box') %>;<%~ include('box', { head: 'C' }) %>",
  blockAsync:
    "<% layout('./slow-blocks') %><% await blockAsync('head', async () => { %><%= await it.later('h') %><% }) %>b",
  "blockAsync's default": "<% layout('./slow-blocks') %>b",
  capture: '<% const x = capture(() => { %><i><%= it.name %></i><% }) %><%= typeof x %><%~ x %><%= x %>',
  'capture in an output tag': 'a<%~ capture(() => { %>b<% }) %>c',
  'a helper inside capture':
    '<% const bold = () => { %>b<% } %><% const x = capture(() => { bold(); bold() }) %>[<%= x.toUpperCase() %>]',
  captureAsync: '<% const x = await captureAsync(async () => { %>a<%= await it.later(1) %>b<% }) %>[<%= x.length %>]',
  output: "a<% output('<b>'); it.rows.forEach((n) => output(n)) %>c",
};

describe('beside Eta', () => {
  it.each(Object.entries(TEMPLATES))('%s', async (_, template) => {
    const { root, text } = await siteViews({ ...files, 'views/case.eta': template });
    const expected = await new Eta({ views: path.join(root, 'views') }).renderAsync('case', { ...data });
    expect(await text('case', { ...data })).toBe(expected);
  });

  it('renders templates that were registered by name', async () => {
    const [eta, views] = [new Eta(), await createViews()];
    const named = {
      '@frame': '[<%~ it.body %>]',
      '@row': '<%= it.name %>',
      '@page': "<% layout('@frame') %><%~ include('@row') %>",
    };
    for (const [name, source] of Object.entries(named)) {
      eta.loadTemplate(name, source);
      views.define(name, source);
    }
    expect(String(await views.render('@page', data))).toBe(eta.render('@page', data));
    views.define('@row', 'again');
    expect(String(await views.render('@page'))).toBe('[again]');
  });

  it('trims alike, whatever the marks, the tags and autoTrim', async () => {
    const trim = fc.constantFrom<'nl' | 'slurp' | false>('nl', 'slurp', false);
    const mark = fc.constantFrom('', '-', '_');
    const space = fc.string({ unit: fc.constantFrom(' ', '\n', '\t', 'a', '\\', "'"), maxLength: 4 });
    const piece = fc.tuple(
      space,
      mark,
      fc.constantFrom('= it.name ', '~it.markup', ' /* c */ ', ' = 1\n'),
      mark,
      space,
    );
    const tags = fc.constantFrom<[string, string]>(['<%', '%>'], ['{{', '}}'], ['[[', ']]'], ['<?', '?>']);
    const property = fc.asyncProperty(
      fc.array(piece),
      fc.oneof(trim, fc.tuple(trim, trim)),
      tags,
      async (pieces, autoTrim, tags) => {
        const source = pieces
          .map(([before, left, code, right, after]) => before + tags[0] + left + code + right + tags[1] + after)
          .join('');
        const views = await createViews({ autoTrim, tags, debug: true });
        expect(String(await views.renderString(source, data))).toBe(
          new Eta({ autoTrim, tags }).renderString(source, data),
        );
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });
});
