import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appWith } from '../../support/app.js';
import { siteViews } from '../../support/views.js';

it('finds a file by a name that has its ending, in themes and languages too', async () => {
  const { text, root } = await siteViews({
    'views/page.html': "<% layout('shell.htm') %><% include('part.html') %><% include('note.txt', { a: '<' }) %>",
    'views/layouts/shell.htm': '[<%= $content %>]',
    'views/part.html': '<%= "<" %>',
    'views/note.txt': '<%= a %>',
    'themes/a/views/de/part.html': "de<% include('@parent') %>",
    'views/both.html': 'plain',
    'views/both.html.eta': 'eta',
  });
  rmSync(`${root}/views`, { recursive: true });
  expect(await text('page.html')).toBe('[&lt;&lt;]');
  expect(await text('page.html', {}, { theme: 'a', language: 'de' })).toBe('[de&lt;&lt;]');
  expect(await text('both.html')).toBe('eta');
});

it.each(['page', 'code.js', '@app/uploads/page.html', '@app/secret.json'])(
  'never renders a file for %s',
  async (name) => {
    const files = { 'views/page.html': '', 'views/code.js': '', 'uploads/page.html': '', 'secret.json': '' };
    expect((await (await siteViews(files)).error(name)).code).toBe('MULLION_VIEW_NOT_FOUND');
  },
);

it('finds views, layouts and system views by viewExt, without a warning', async () => {
  const files = {
    'views/site/index.html': 'index',
    'views/layouts/main.html': '[<%= $content %>]',
    'views/system/error404.html': 'lost',
  };
  const { get, logs } = await appWith(
    function () {
      return this.render('index');
    },
    { viewExt: 'html' },
    files,
  );
  expect([(await get('/')).body, (await get('/missing')).body, logs]).toEqual(['[index]', 'lost', []]);
});
