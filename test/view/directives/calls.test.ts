import { describe, expect, it } from 'vitest';
import { html, Widget } from '../../../src/view.js';
import { delay, siteViews } from '../../support/views.js';

class Rows extends Widget {
  item: any;
  run() {
    return html`<ul>${['x', '<'].map((row) => html`<li>${this.item(row)}</li>`)}</ul>`;
  }
}
class Repeater extends Rows {
  run() {
    for (const row of ['x', 'y']) this.item(row);
    return html`!`;
  }
}
class LateRows extends Rows {
  async run() {
    const first = this.item('x');
    await delay(1);
    return html`(${first})`;
  }
}
class AfterWait extends Rows {
  async run() {
    await delay(1);
    return this.item('x');
  }
}
class Viewed extends Widget {
  item: any;
}

async function open() {
  const warnings: string[] = [];
  const { views } = await siteViews(
    {
      'widgets/Id.eta': '{<%= this.id %>}',
      'widgets/Text.eta': '<%= text %>',
      'widgets/Tone.eta': "<%= $page.inject('tone') %>",
      'widgets/views/viewed.eta': "[<% item('v') %>]",
      'views/part.eta': 'part',
    },
    {
      widgets: { Rows, Repeater, LateRows, AfterWait, Viewed },
      globals: { delay },
      onWarning: (text) => warnings.push(text),
    },
  );
  return { warnings, run: async (source: string, data = {}) => String(await views.renderString(source, data)) };
}

async function expectQuietly(source: string, expected: string) {
  const { run, warnings } = await open();
  expect([await run(source), await run(source), warnings]).toEqual([expected, expected, []]);
}

describe('a function that holds markup', () => {
  const item = '<% const item = (name) => { if (!name) return; %><b><%= name %></b><% } %>';
  const list = '<ul><li><b>x</b></li><li><b>&lt;</b></li></ul>';

  it.each([
    [`${item}<% widget('Rows', { item }) %>`, list],
    [`${item}<% widget('Rows', { item: (name) => item(name) }) %>`, list],
    [`${item}<% beginWidget('Rows', { item }) %><%= delay(1) %><% endWidget() %>`, list],
    ["<% function item(name) { var name %><b><%= name %></b><% } %><% widget('Rows', { item }) %>", list],
    ["<% widget('Rows', { item(name) { %><b><%= delay(1, name) %></b><% } }) %>", list],
    [`${item}a<% widget('Repeater', { item }) %>b`, 'a<b>x</b><b>y</b>!b'],
    [`${item}<% widget('LateRows', { item }) %>`, '(<b>x</b>)'],
    [`${item}<% item('a'); widget('Viewed', { item }); item('b') %>`, '<b>a</b>[<b>v</b>]<b>b</b>'],
    ["<% try { widget('Rows', { item: () => { %>lost<%= missing %><% } }) } catch { %>caught<% } %>!", 'caught!'],
  ])('prints where a widget puts it: %s', expectQuietly);
});

describe('a directive that an arrow returns', () => {
  it.each([
    "<% [1, 2].map((text) => widget('Text', { text })) %>",
    "<%= [1, 2].map((text) => widget('Text', { text })) %>",
    "<% const show = (text) => widget('Text', { text }); show(1); [2].forEach(show) %>",
    "<% const show = (text) => widget('Text', { text }) %><%= show(1) %><%= show(2) %>",
    "<% [[1], [2]].forEach((row) => row.map((text) => widget('Text', { text }))) %>",
  ])('is printed once: %s', (source) => expectQuietly(source, '12'));
});

it.each([
  ["<% include('/part', {}, 1) %>", 'part', 'one too many'],
  ["<% include(...['/part', {}, 1]) %>", 'part', 'one too many'],
  ["<% beginWidget('Id', {}, () => { %>x<% }); endWidget() %>", '{w0-0}', 'beginWidget(name, props)'],
  ["<% fragment('a') %>", '', '"body" is missing'],
  ["<% fragment('a', {}, () => { %>x<% }) %>", '[object Object]', 'one too many'],
  ["<% const show = () => include('/part'); show() %><%= show() %>", 'part', 'MULLION_RESULT_DROPPED'],
  ["<% widget('AfterWait', { item: () => widget('Id') }) %>", '{w0-1}', 'MULLION_WIDGET_OUT_OF_TURN'],
])('serves %s, and warns once', async (source, expected, words) => {
  const { run, warnings } = await open();
  expect([await run(source), await run(source)]).toEqual([expected, expected]);
  expect(warnings.filter((text) => text.includes(words))).toEqual([expect.stringMatching(/^\(string\):1:/)]);
});

describe("a promise's callback", () => {
  it.each([
    "<%= delay(a).then(() => widget('Id')) %><%= delay(b).then(() => widget('Id')) %>",
    "<% const id = () => widget('Id') %><%= delay(a).then(id) %><%= delay(b).then(() => id()) %>",
    "<%= [a, b].map(async (wait) => { await delay(wait); return widget('Id') }) %>",
    "<%= [a, b].map(async (wait) => (await delay(wait), delay(1).then(() => widget('Id')))) %>",
    "<%= [a, b].map((wait) => delay(wait).then(() => Promise.reject()).catch(() => widget('Id'))) %>",
    "<% const both = await Promise.all([a, b].map(async (wait) => [await delay(wait), widget('Id')])) %><%= both %>",
  ])('gives the same ids whichever settles first: %s', async (source) => {
    const { run, warnings } = await open();
    const page = await run(source, { a: 1, b: 20 });
    expect([await run(source, { a: 20, b: 1 }), warnings]).toEqual([page, []]);
    expect(new Set(page.match(/w[\d-]+/g)).size).toBe(2);
  });

  it.each([
    ['<% await Promise.all([9, 1].map((n) => delay(n).then(() => ($page.title = n)))) %><%= $page.title %>', '1'],
    ["<% cache('k', () => { $page.provide('tone', 'a') %><%= delay(1).then(() => widget('Tone')) %><% }) %>", 'a'],
  ])('runs where it is written: %s', expectQuietly);
});
