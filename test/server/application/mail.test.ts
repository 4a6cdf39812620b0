import { expect, test } from 'vitest';
import { Module } from '../../../src/index.js';
import { appWith, makeApp } from '../../support/app.js';

const urlManager = { hostInfo: 'https://example.test', baseUrl: '/blog', languages: ['de'] };
const AT = 'https://example.test/blog';

test('app.render makes every URL of the site absolute', async () => {
  const { app } = await makeApp(
    {
      'views/mail/note.eta':
        `<%= $url('post/view', { id }) %> <%= $url.home() %> <%= $url.to('/a.gif') %> <%= $asset('a.css') %> ` +
        `<a href="<%= ['/site/about'] %>"><img src="@web/a.png"></a><% widget('Badge') %>`,
      'public/a.css': '',
      'widgets/Badge.eta': '',
      'widgets/Badge.css': 'b {}',
    },
    { urlManager },
  );
  const mail = String(await app.render('mail/note', { id: 7 }, { language: 'de-AT' })).replace(/[\da-f]{22}\S*\//g, '');
  expect(mail).toBe(
    `<link rel="stylesheet" href="${AT}/_assets/Badge.css">\n` +
      `${AT}/de/post/view?id=7 ${AT}/de/ https://example.test/a.gif ${AT}/_assets/a.css ` +
      `<a href="${AT}/de/site/about"><img src="${AT}/a.png"></a>`,
  );
});

test('it has a layout only when one is named, and takes a theme, a language and a time zone', async () => {
  const { app } = await makeApp(
    {
      'views/note.txt.eta': 'A & <%= $app.name %>',
      'views/note.eta': 'Plain',
      'views/layouts/main.eta': '[<%= $content %>]',
      'themes/night/views/note.eta': '<%= $format.time(0) %>',
    },
    { theme: 'night', name: '<B>' },
  );
  expect(String(await app.render('note', {}, { language: 'de', timeZone: 'Asia/Tokyo' }))).toBe('09:00');
  expect(String(await app.render('note', {}, { layout: 'main', theme: false }))).toBe('[Plain]');
  expect(String(await app.render('note.txt'))).toBe('A & <B>');
});

test('a mail and a page share no cached region and no asset tag, and an action may render both', async () => {
  const files = {
    'views/both.eta': `<% cache('a', () => { %><%= $url('/a/b') %><% widget('Badge') %><% }) %>`,
    'widgets/Badge.eta': '',
    'widgets/Badge.css': 'b {}',
  };
  let mail = '';
  async function action(this: any) {
    mail = String(await this.app.render('both'));
    return this.render('/both');
  }
  const { get } = await appWith(action, { urlManager: { hostInfo: 'https://example.test' } }, files);
  for (let request = 0; request < 2; request++) {
    const { body } = await get('/');
    expect(body).toMatch(/^<link rel="stylesheet" href="\/_assets\S+>\n\/a\/b$/);
    expect(mail).toBe(body.replace('"/', '"https://example.test/').replace('\n', '\nhttps://example.test'));
  }
});

test('built-in widgets that read the request work without one', async () => {
  const view = `<% widget('GridView', { dataProvider: [{ name: 'Ann' }] }) %><% widget('Menu', { items: [{ label: 'A', url: ['/a/b'] }] }) %>`;
  const { app } = await makeApp({ 'views/list.eta': view }, { urlManager });
  expect(String(await app.render('list'))).toMatch(/Ann[^]*href="https:\/\/example.test\/blog\/a\/b"/);
});

test('the home link of Breadcrumbs names the host', async () => {
  const { app } = await makeApp({ 'views/note.eta': `<% widget('Breadcrumbs', { items: ['A'] }) %>` }, { urlManager });
  expect(String(await app.render('note'))).toContain(`href="${AT}/"`);
});

test.each([
  ["$url('a/b')", 'urlManager.hostInfo'],
  ["$asset('a.css')", 'urlManager.hostInfo'],
  ['$request.url', '"request" needs a server'],
  ['$user.id', '"user" needs a server'],
])('%s says what it lacks', async (code, message) => {
  const { app } = await makeApp({ 'views/note.eta': `<%= ${code} %>`, 'public/a.css': '' });
  await expect(app.render('note')).rejects.toThrow(message);
});

test('it works from bootstrap, and says so when it is called earlier', async () => {
  let text = '';
  await makeApp(
    { 'views/note.eta': 'Note' },
    { bootstrap: [async (app) => (text = String(await app.render('note')))] },
  );
  expect(text).toBe('Note');
  class Early extends Module {
    init() {
      return this.app.render('note');
    }
  }
  await expect(makeApp({}, { modules: { early: Early } })).rejects.toThrow('still loading');
});

test('a misspelt option is reported', async () => {
  const { app, logs } = await makeApp({ 'views/note.eta': 'Note' });
  await app.render('note', {}, { langauge: 'de' } as never);
  expect(logs[0].msg).toContain('Did you mean "language"');
});
