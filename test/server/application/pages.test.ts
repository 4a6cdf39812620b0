import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Widget, html } from '../../../src/index.js';
import { appWith, controller, controllerFile, makeApp } from '../../support/app.js';
import { failure } from '../../support/site.js';

const LAYOUT = '<title><%= $page.title %></title><%= $content %>';

describe('a site on disk', () => {
  const files = {
    'controllers/SiteController.ts': controllerFile(
      `actionIndex() { return this.render('index', { n: 1 as number }); }`,
    ),
    'controllers/PostCommentController.js': controllerFile(`actionEditDraft() { return this.route; }`),
    'controllers/admin/UserController.mjs': controllerFile(`defaultAction = 'list'; actionList() { return this.id; }`),
    'controllers/post/UpdateAction.ts': 'throw new Error("not a controller, so never loaded")',
    'views/site/index.eta': `<% $page.title = 'Home' %><a href="<%= $url('post-comment/edit-draft') %>"><%= n %> <%= this.id %> <%= $app.name %> <%= $request.path %></a>`,
    'views/layouts/main.eta': LAYOUT,
  };

  it('renders the default route in the default layout', async () => {
    const { get } = await makeApp(files, { name: 'Demo' });
    const page = await get('/');
    expect(page.headers['content-type']).toBe('text/html; charset=utf-8');
    expect(page.body).toBe('<title>Home</title><a href="/post-comment/edit-draft">1 site Demo /</a>');
  });

  it('finds controllers by their files, nested ones too', async () => {
    const { get } = await makeApp(files);
    expect((await get('/post-comment/edit-draft')).body).toBe('post-comment/edit-draft');
    expect((await get('/admin/user')).body).toBe('admin/user');
    for (const url of ['/postComment/edit-draft', '/admin', '/site/constructor', '/site/render', '/__proto__']) {
      expect((await get(url)).statusCode, url).toBe(404);
    }
  });

  it('answers HEAD with the length and no body', async () => {
    const { app, get } = await makeApp(files);
    const head = await app.inject({ method: 'HEAD', url: '/' });
    expect([head.body, head.headers['content-length']]).toEqual(['', String((await get('/')).rawPayload.length)]);
  });

  it('leaves the layout out of renderPartial, and needs no main layout', async () => {
    const view = { 'views/site/index.eta': 'x' };
    const partial = await appWith(
      function () {
        return this.renderPartial('index');
      },
      {},
      { ...view, 'views/layouts/main.eta': LAYOUT },
    );
    const bare = await appWith(
      function () {
        return this.render('index');
      },
      {},
      view,
    );
    expect([(await partial.get('/')).body, (await bare.get('/')).body]).toEqual(['x', 'x']);
  });

  it('sends a page that has no promise in it before its handler returns', async () => {
    const order: string[] = [];
    const { app, get } = await appWith(
      function () {
        queueMicrotask(() => order.push('later'));
        return this.render('index');
      },
      { on: { beforeRequest() {}, afterAction() {}, beforeSend() {} } },
      { 'views/site/index.eta': 'x', 'views/layouts/main.eta': LAYOUT },
    );
    app.fastify.addHook('onSend', (_request, _reply, _payload, done) => {
      order.push('sent');
      done();
    });
    await get('/');
    expect(order).toEqual(['sent', 'later']);
  });
});

describe('themes', () => {
  const files = {
    'views/site/index.eta': 'plain',
    'themes/day/views/site/index.eta': 'day',
    'themes/night/views/site/index.eta': 'night',
  };
  function render(this: any, params: any) {
    if (params.string('force', '') !== '') this.page.theme = params.string('force');
    return this.render('index');
  }

  it('takes one from the configuration, which an action can replace', async () => {
    const { get } = await appWith(render, { theme: 'day' }, files);
    expect([(await get('/')).body, (await get('/?force=night')).body]).toEqual(['day', 'night']);
  });

  it('takes one for each request, and none when the answer names none', async () => {
    const { get } = await appWith(render, { theme: ({ query, cookies }) => query.theme ?? cookies.theme }, files);
    expect((await get('/?theme=day')).body).toBe('day');
    expect((await get('/', { cookie: 'theme=night' })).body).toBe('night');
    for (const query of ['', 'theme=nope', 'theme=../themes/day', 'theme[]=day', 'theme=__proto__']) {
      expect((await get(`/?${query}`)).body, query).toBe('plain');
    }
  });

  it('refuses an unknown one at start-up', async () => {
    expect((await failure(() => makeApp(files, { theme: 'nihgt' }))).message).toContain('Did you mean "night"?');
  });

  it('gives each of 200 interleaved requests its own page', async () => {
    let waiting = 0;
    let release: () => void;
    const allStarted = new Promise<void>((resolve) => (release = resolve));
    class Slow extends Widget {
      n = 0;
      async run() {
        if (++waiting === 200) release();
        await allStarted;
        await sleep((this.n * 7) % 23);
        this.page.title = `title ${this.n}`;
        return html`<i>${this.n} ${this.page.theme} ${this.context.request.query.n}</i>`;
      }
    }
    const site = controller({
      async actionIndex(params: any) {
        await sleep(params.int('n') % 5);
        return this.render('index', { n: params.int('n') });
      },
    });
    const { get } = await makeApp(
      {
        'views/site/index.eta': `<% block('aside', () => { %>aside <%= n %><% }) %><% widget('Slow', { n }) %>`,
        'themes/day/views/layouts/main.eta': `day ${LAYOUT}<%= block('aside') %>`,
        'themes/night/views/layouts/main.eta': `night ${LAYOUT}<%= block('aside') %>`,
      },
      { controllerMap: { site }, widgets: { Slow }, theme: (request) => request.headers['x-theme'] },
    );
    const themeOf = (n: number) => (n % 2 ? 'day' : 'night');
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    const pages = await Promise.all(numbers.map((n) => get(`/?n=${n}`, { 'x-theme': themeOf(n) })));
    expect(pages.map(({ body }) => body)).toEqual(
      numbers.map((n) => `${themeOf(n)} <title>title ${n}</title><i>${n} ${themeOf(n)} ${n}</i>aside ${n}`),
    );
  });
});

it('warns once of an action that returns a string with markup in it to htmx', async () => {
  const { get, logs } = await appWith((params) => params.string('text'));
  const htmx = { 'hx-request': 'true' };
  await get('/?text=<b>');
  await get('/?text=plain', htmx);
  expect(logs).toEqual([]);
  expect([(await get('/?text=<b>', htmx)).body, (await get('/?text=<i>', htmx)).body]).toEqual(['<b>', '<i>']);
  expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('to htmx, which reads it as markup')]);
});
