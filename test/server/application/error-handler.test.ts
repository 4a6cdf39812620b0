import { describe, expect, it } from 'vitest';
import { ForbiddenHttpException, HttpException, NotFoundHttpException, Widget } from '../../../src/index.js';
import { appWith, controller, makeApp } from '../../support/app.js';

const SHOW = '<%= status %>|<%= name %>|<%= message %>';
const fails = (error: unknown) => () => {
  throw error;
};

describe('the error page', () => {
  it("shows an HTTP exception's message as text, with its headers, and logs nothing", async () => {
    const error = new HttpException(429, '<b>Wait</b>', { headers: { 'Retry-After': '5' } });
    const { get, logs } = await appWith(fails(error), {}, { 'views/system/error4xx.eta': SHOW });
    const { statusCode, headers, body } = await get('/');
    expect([statusCode, headers['retry-after'], body]).toEqual([
      429,
      '5',
      '429|Too Many Requests|&lt;b&gt;Wait&lt;/b&gt;',
    ]);
    expect(logs).toEqual([]);
  });

  it.each([new Error('secret'), Object.assign(new Error('secret'), { statusCode: 404 }), 'secret', undefined])(
    'tells the visitor nothing of %j, and logs it',
    async (error) => {
      const { get, logs, basePath } = await appWith(fails(error));
      for (const accept of ['text/html', 'application/json']) {
        const { statusCode, body } = await get('/?token=hidden', { accept });
        expect(statusCode).toBe(500);
        expect(body).not.toMatch(new RegExp(`secret|\\.ts|${basePath}`));
      }
      expect(logs.map(({ err, path }) => [err?.message ?? err, path])).toEqual(Array(2).fill([error && 'secret', '/']));
    },
  );

  it('shows the message, stack and cause in debug', async () => {
    const { get } = await appWith(fails(new Error('<outer>', { cause: new Error('inner') })), { debug: true });
    expect((await get('/')).body).toMatch(/&lt;outer&gt;[^]*Caused by Error:<\/span> inner[^]*error-handler\.test\.ts/);
    expect((await get('/site/indx')).body).toContain('Did you mean &quot;site/index&quot;?');
  });

  it('keeps the status of an exception that a widget throws', async () => {
    class Late extends Widget {
      async run(): Promise<string> {
        throw new ForbiddenHttpException('Members only.');
      }
    }
    const { get } = await appWith(
      function () {
        return this.render('index');
      },
      { widgets: { Late } },
      { 'views/site/index.eta': `half a page<% widget('Late') %>`, 'views/system/error.eta': SHOW },
    );
    expect((await get('/')).body).toBe('403|Forbidden|Members only.');
  });

  it("starts from a fresh page, in the action's theme and language", async () => {
    const { get } = await appWith(
      function () {
        Object.assign(this.page, { theme: 'night', language: 'de', title: 'Stale' });
        return this.render('index');
      },
      {},
      {
        'views/site/index.eta': `<% block('side', () => { %>stale<% }) %><% missing() %>`,
        'themes/night/views/system/de/error.eta': `Nacht [<%= $page.title %>][<%= block('side') %>]`,
      },
    );
    expect((await get('/')).body).toBe('Nacht [][]');
  });

  it('drops the headers of the answer that failed, and keeps the others', async () => {
    const { get } = await appWith(function () {
      this.response.headers
        .set('Cache-Control', 'max-age=999')
        .set('Content-Type', 'text/csv')
        .set('Access-Control-Allow-Origin', '*');
      this.response.cookies.set('seen', '1');
      this.response.sendContentAsFile('x', 'a.csv');
      throw new NotFoundHttpException();
    });
    const { headers } = await get('/');
    expect(
      Object.keys(headers)
        .filter((name) => /cache|disposition|origin|cookie/.test(name))
        .sort(),
    ).toEqual(['access-control-allow-origin', 'set-cookie']);
    expect(headers['content-type']).toBe('text/html; charset=utf-8');
  });

  it('falls back when its view or its layout fails, and logs every error', async () => {
    const { get, logs } = await appWith(
      fails(new Error('first')),
      {},
      {
        'views/system/error500.eta': `<% throw new Error('second') %>`,
        'views/system/error5xx.eta': `<% layout('main') %>x`,
        'views/layouts/main.eta': `<% throw new Error('third') %>`,
        'views/system/error.eta': SHOW,
      },
    );
    expect((await get('/')).body).toBe('500|Internal Server Error|');
    expect(logs.map(({ err }) => /first|second|third/.exec(err.message)?.[0])).toEqual(['first', 'second', 'third']);
  });

  it('has no theme when choosing one is what failed', async () => {
    const { get } = await appWith(
      function () {
        return this.render('index');
      },
      { theme: fails(new Error('no')) },
      { 'views/system/error.eta': SHOW },
    );
    expect((await get('/')).body).toBe('500|Internal Server Error|');
  });

  it('ends in plain text when no response can be sent', async () => {
    const { get, logs } = await appWith(() => 'x', { on: { beforeSend: fails(new Error('always')) } });
    expect(await get('/')).toMatchObject({ statusCode: 500, body: '500 Internal Server Error' });
    expect(logs).toHaveLength(2);
  });

  it.each([
    ['GET', '/%E0%A4%A', 400],
    ['GET', '/?a=%ff', 400],
    ['GET', '/missing.css', 404],
    ['PROPFIND', '/', 404],
  ])("answers %s %s in the request's theme", async (method, url, status) => {
    const { app } = await appWith(
      () => 'x',
      { theme: ({ cookies }) => cookies.theme },
      { 'themes/night/views/system/error.eta': 'night <%= status %>' },
    );
    const answer = await app.inject({ method: method as any, url, headers: { cookie: 'theme=night' } });
    expect([answer.statusCode, answer.body]).toEqual([status, `night ${status}`]);
  });

  it.each([
    ['application/json, text/plain, */*', 'application/json'],
    ['text/html,application/json;q=0.9', 'text/html'],
    ['*/*', 'text/html'],
    ['image/png', 'text/html'],
  ])('answers a client that accepts %s with %s', async (accept, type) => {
    const { headers } = await (await makeApp()).get('/nope', { accept });
    expect([headers['content-type'], headers.vary]).toEqual([`${type}; charset=utf-8`, 'Accept']);
  });

  it('keeps a data format that the action had set', async () => {
    const { get } = await appWith(function () {
      this.response.format = 'xml';
      throw new NotFoundHttpException('Gone & lost');
    });
    expect((await get('/')).body).toContain(
      '<status>404</status><name>Not Found</name><message>Gone &amp; lost</message>',
    );
  });
});

describe('errorAction', () => {
  const site = (actionError: (this: any) => unknown) => ({
    errorAction: 'site/error',
    controllerMap: {
      site: controller({ actionError, actionIndex: fails(new Error('secret')), filters: () => ['postOnly + error'] }),
    },
  });

  it('shows errors inside the layout, with their status and without filters', async () => {
    const { get } = await makeApp(
      { 'views/site/error.eta': SHOW, 'views/layouts/main.eta': '[<%= $content %>]' },
      site(function () {
        return this.render('error', this.errorInfo);
      }),
    );
    expect(await get('/nope')).toMatchObject({ statusCode: 404, body: '[404|Not Found|]' });
    expect(await get('/')).toMatchObject({ statusCode: 500, body: '[500|Internal Server Error|]' });
  });

  it('gives way to the system view when it fails', async () => {
    const { get, logs } = await makeApp({ 'views/system/error.eta': SHOW }, site(fails(new Error('again'))));
    expect(await get('/nope')).toMatchObject({ statusCode: 404, body: '404|Not Found|' });
    expect(logs.map(({ err }) => err.message)).toEqual(['again']);
  });
});
