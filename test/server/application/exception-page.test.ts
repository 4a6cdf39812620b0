import { expect, it } from 'vitest';
import { maskText } from '../../../src/services/log/secrets.js';
import { appWith, controllerFile, makeApp } from '../../support/app.js';

const FILES = {
  'controllers/SiteController.ts': controllerFile(`actionIndex() { return this.render('index'); }`),
  'views/site/index.eta': `one\n<% widget('Card') %>`,
  'widgets/Card.ts': `import { Widget } from 'mullion';\nexport default class extends Widget {\n  run() { throw new Error('<no card>'); }\n}`,
};
const AS_DATA = { 'themes/raw/views/system/exception.eta': '<%~ JSON.stringify({ exception, request }) %>' };
const fail = (message: string) => () => {
  throw new Error(message);
};

it("gives a theme's view the sources, the chain, and the site's frames first", async () => {
  const { get } = await makeApp({ ...FILES, ...AS_DATA }, { debug: true, theme: 'raw' });
  const { exception, request } = (await get('/')).json();
  expect(exception).toMatchObject({
    type: 'Error',
    message: '<no card>',
    sources: [
      { file: 'widgets/Card.ts', line: 3 },
      { file: 'views/site/index.eta', line: 2, column: 4, lines: ['one', `<% widget('Card') %>`] },
    ],
    chain: [{ kind: 'widget', name: 'Card', from: 'views/site/index.eta:2:4' }, { name: 'site/index' }],
  });
  expect(exception.stack[0].where).toMatch(/^widgets\/Card\.ts:3/);
  expect(exception.stack.map(({ isSite }: any) => Number(isSite)).join('')).toMatch(/^1+0+$/);
  expect(request.action).toMatch(/actionIndex$/);
});

it("is shown in debug before the site's own error view, and never outside debug", async () => {
  const files = { ...FILES, 'views/site/index.eta': 'one\n<%= missing %>', 'views/system/error.eta': 'Sorry' };
  const page = await (await makeApp(files, { debug: true, csp: true })).get('/');
  expect(page.statusCode).toBe(500);
  expect(page.body).toMatch(/MULLION_UNKNOWN_NAME[^]*data-line="2" class="marked".*<mark>missing<\/mark>/);
  expect(page.body).not.toContain('SiteController.ts</b>');
  expect(page.body).not.toContain('<style>');
  expect((await (await makeApp(files)).get('/')).body).toBe('Sorry');
});

it("is shown whatever the site's own tags are", async () => {
  const { get } = await appWith(fail('Broken'), { debug: true, tags: ['{{', '}}'] });
  expect((await get('/')).body).toContain('<h1>Broken</h1>');
});

it('masks secrets, and shows the rest as text', async () => {
  const { app } = await appWith(fail('No answer from postgres://ada:hunter2@db/x'), { debug: true, csrf: false });
  const { body } = await app.inject({
    method: 'POST',
    url: '/?access_token=hunter2&page=7',
    headers: { cookie: 'id=hunter2', authorization: 'Bearer hunter2', referer: 'http://a:hunter2@b/?secret=hunter2' },
    payload: { Login: { password: 'hunter2', author: '<Ada>' }, secrets: { list: ['hunter2'] } },
  });
  expect(body).not.toContain('hunter2');
  expect(body).toContain('Login[author]</dt><dd>&lt;Ada&gt;');
  expect(body).toContain('page=7');
});

it('takes no line of a message for a frame', async () => {
  const files = { ...AS_DATA, 'private.js': 'the private file' };
  const action = function (this: any) {
    throw new Error(`No such name:\n    at x (${this.app.basePath}/private.js:1:1)`);
  };
  const { get } = await appWith(action, { debug: true, theme: 'raw' }, files);
  expect((await get('/')).json().exception.sources).toEqual([]);
});

it.each([
  [`secret: 'abc',`, `secret: '••••••',`],
  [`apiKey = process.env.KEY ?? "abc"`, `apiKey = process.env.KEY ?? "••••••"`],
  ['redis://:p@ss@host/0', 'redis://••••••@host/0'],
  [`author: 'Ada'`, `author: 'Ada'`],
])('masks %s', (text, masked) => expect(maskText(text)).toBe(masked));
