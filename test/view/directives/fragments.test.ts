import { describe, expect, it } from 'vitest';
import { failure } from '../../support/site.js';
import { gate, renderError, siteViews } from '../../support/views.js';

const files = {
  'views/layouts/main.eta': '<html><%= $content %></html>',
  'widgets/Id.eta': '<% ran.push(name); $page.registerCssFile(name) %>[<%= name %> <%= this.id %><%= $content %>]',
  'views/part.eta': "<% await 0; fragment('late', () => { widget('Id', { name: 'late' }) }) %>",
  'views/page.eta': `<% layout('main'); widget('Id', { name: 'before' }); beginWidget('Id', { name: 'round' }) %>
<% fragment('list', () => { widget('Id', { name: 'one' }); fragment('row', () => { widget('Id', { name: 'two' }) }) }) %>
<% endWidget(); include('part'); cache('k', () => { fragment('kept', () => { widget('Id', { name: 'kept' }) }) }) %>
<%= it.slow %>`,
};

describe('a fragment', () => {
  it.each([
    ['list', ['one', 'two']],
    ['row', ['two']],
    ['late', ['late']],
    ['kept', ['kept']],
  ])('%s is sent alone, with its ids and assets, and no other widget runs', async (fragment, widgets) => {
    const ran: string[] = [];
    const { text } = await siteViews(files, { globals: { ran } });
    const page = await text('page');
    ran.length = 0;
    // What never settles outside it does not hold it up.
    const part = await text('page', { slow: gate().promise }, { fragment });
    expect(ran).toEqual(widgets);
    const links = widgets.map((name) => `<link rel="stylesheet" href="${name}">\n`).join('');
    expect(part.startsWith(`${links}[${widgets[0]} `)).toBe(true);
    expect(page).toContain(part.slice(links.length));
  });

  it('that is unknown is an error', async () => {
    const { text } = await siteViews(files, { globals: { ran: [] } });
    expect(await failure(() => text('page', {}, { fragment: 'lits' }))).toMatchObject({
      code: 'MULLION_UNKNOWN_FRAGMENT',
      message: 'views/page.eta has no fragment "lits". Did you mean "list"?',
    });
  });
});

it('ends a page at renderTimeout, points at the part that hangs, and aborts its signal', async () => {
  const { promise, open } = gate<AbortSignal>();
  const error = await renderError(
    '<% open($page.signal) %><%= Promise.resolve() %>\n<%= never %>',
    { open, never: gate().promise },
    {},
    { renderTimeout: 20 },
  );
  expect(error).toMatchObject({ code: 'MULLION_RENDER_TIMEOUT', line: 2 });
  expect((await promise).aborted).toBe(true);
});
