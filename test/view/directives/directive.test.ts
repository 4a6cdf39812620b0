import { expect, it } from 'vitest';
import { type Directive, html } from '../../../src/view.js';
import { render, renderError } from '../../support/views.js';

const directives: Record<string, Directive> = {
  each: {
    prints: true,
    run: (call, items: unknown[], body: unknown) =>
      html`<ul>${items.map((item) => html`<li>${call.capture(body, item)}</li>`)}</ul>`,
  },
  shout: { prints: true, run: (_, text: string) => `<${text}>` },
  about: { run: (call) => [call.usage, call.data.name, call.page.title, call.include('part', { n: 1 })].join() },
  refuse: {
    async run() {
      await null;
      throw new Error('No.');
    },
    prints: true,
  },
};

it.each([
  ['<% each([1, 2], (n) => { %><b><%= n %></b><% }) %>', '<ul><li><b>1</b></li><li><b>2</b></li></ul>'],
  ['<% each([1, 2], async (n) => { %><%= await n %>!<% }) %>', '<ul><li>1!</li><li>2!</li></ul>'],
  ['<% shout(name) %><a title="<% shout(name) %>"><%= shout(name).length %>', '&lt;N&gt;<a title="&lt;N&gt;">3'],
  ["<% $page.title = 'T'; about() %><%= about() %> <%= '' + about() %>", 'output,N,T,N1 value,N,T,N1'],
  ['<%= each %>', 'data'],
])("runs a site's own directive: %s", async (template, expected) => {
  const files = { 'views/part.eta': '<%= name + n %>' };
  expect(await render(template, { name: 'N', each: 'data' }, files, { directives })).toBe(expected);
});

it("locates a directive's failure at its call", async () => {
  expect(await renderError('\n <% refuse() %>\n<%= 1 %>', {}, {}, { directives })).toMatchObject({
    line: 2,
    column: 5,
  });
});
