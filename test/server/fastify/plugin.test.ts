import path from 'node:path';
import compress from '@fastify/compress';
import cookie from '@fastify/cookie';
import formbody from '@fastify/formbody';
import helmet from '@fastify/helmet';
import multipart from '@fastify/multipart';
import fastifyStatic from '@fastify/static';
import fastifyView from '@fastify/view';
import { Eta } from 'eta';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished } from 'vitest';
import mullion from '../../../src/fastify.js';
import { controller } from '../../support/app.js';
import { failure, makeSite } from '../../support/site.js';

function newServer(options = {}) {
  const server = Fastify(options);
  onTestFinished(() => server.close());
  return server;
}

function siteConfig() {
  const post = controller({
    csrf: false,
    actionView(params: any) {
      return this.url('view', { id: params.int('id') + 1 });
    },
    actionSave() {
      this.response.cookies.set('site', '1');
      return [this.request.body, this.request.files().length, this.request.cookies.a];
    },
  });
  return {
    basePath: makeSite({ 'public/site.css': 'site css', 'views/system/error.eta': 'site <%= status %>' }),
    controllerMap: { post, site: controller({ actionIndex: () => 'home' }) },
    urlManager: { normalize: true, rules: { 'posts/<id:\\d+>': 'post/view', 'DELETE posts': 'post/save' } },
  };
}

describe.each([
  ['', 'first'],
  ['', 'last'],
  ['/blog', 'first'],
  ['/blog', 'last'],
])('a site at "%s", registered %s', (prefix, order) => {
  async function beside(addHost: (server: any) => unknown, config = {}) {
    const server = newServer();
    if (order === 'last') await addHost(server);
    await server.register(mullion, { ...siteConfig(), prefix, ...config });
    if (order === 'first') await addHost(server);
    const body = async (url: string, options = {}) => (await server.inject({ url, ...options })).body;
    expect([
      await body(`${prefix}/posts/1`),
      await body(`${prefix}/site.css`),
      await body(`${prefix}/`),
      await body(prefix || '/'),
    ]).toEqual([`${prefix}/posts/2`, 'site css', 'home', 'home']);
    return { server, body };
  }

  it("answers what the host's routes do not", async () => {
    const { body } = await beside((server) => server.get(`${prefix}/health`, () => 'host'));
    expect([await body(`${prefix}/health`), await body(`${prefix}/nope`)]).toEqual(['host', 'site 404']);
  });

  it("leaves the rest to the host's /*, whose hooks run once", async () => {
    let hooks = 0;
    const { body, server } = await beside((server) =>
      server
        .all('/*', (request: any) => `host ${request.body?.a ?? ''}`)
        .addHook('onRequest', async () => void hooks++),
    );
    hooks = 0;
    expect([
      await body('/other/'),
      await body('/other', { method: 'POST', payload: { a: 1 } }),
      await body(`/other?a${'[b]'.repeat(20)}=1`),
    ]).toEqual(['host ', 'host 1', 'host ']);
    expect(await body(`${prefix}/nope`)).toBe(prefix ? 'site 404' : 'host ');
    expect(await body(`${prefix}/posts`, { method: 'POST', payload: { _method: 'DELETE' } })).toContain('DELETE');
    expect((await server.inject(`${prefix}/posts/1/`)).headers.location).toBe(`${prefix}/posts/1`);
    expect(hooks).toBe(6);
  });

  it("leaves the rest to the host's not-found handler, and keeps its own errors", async () => {
    const { body } = await beside((server) =>
      server.setNotFoundHandler(() => 'host 404').setErrorHandler(() => 'host error'),
    );
    expect([await body('/other'), await body(`${prefix}/nope`), await body(`${prefix}/post/view`)]).toEqual([
      'host 404',
      prefix ? 'site 404' : 'host 404',
      'site 400',
    ]);
  });

  it('lives beside @fastify/static', async () => {
    const root = makeSite({ 'host.css': 'host css' });
    const { body } = await beside(async (server) => {
      await server.register(fastifyStatic, { root });
      server.get('/sent', (_: any, reply: any) => reply.sendFile('host.css'));
    });
    expect([await body('/host.css'), await body('/sent')]).toEqual(['host css', 'host css']);
  });

  it("lives beside the host's cookie, body, compression and header plugins", async () => {
    const { server } = await beside(
      async (server) => {
        await server
          .register(cookie)
          .register(formbody)
          .register(multipart, { attachFieldsToBody: 'keyValues' })
          .register(compress)
          .register(helmet);
        server.post('/host', (request: any) => request.body);
        server.addHook('preHandler', async (_: any, reply: any) => void reply.header('set-cookie', 'host=1'));
      },
      { compress: true, securityHeaders: true },
    );
    const form = new FormData();
    form.append('a[b]', '1');
    const post = (url: string, payload: any, headers = {}) =>
      server.inject({ method: 'POST', url, payload, headers: { cookie: 'a=x', ...headers } });
    const encoded = { 'content-type': 'application/x-www-form-urlencoded' };
    expect([(await post('/host', 'a[b]=1', encoded)).json(), (await post('/host', form)).json()]).toEqual([
      { 'a[b]': '1' },
      { 'a[b]': '1' },
    ]);
    expect((await post(`${prefix}/post/save`, 'a[b]=1', encoded)).json()).toEqual([{ a: { b: '1' } }, 0, 'x']);
    form.append('file', new Blob(['x']), 'x.txt');
    const answer = await post(`${prefix}/post/save`, form);
    expect([answer.json(), answer.cookies.map(({ name }) => name)]).toEqual([
      [{ a: { b: '1' } }, 1, 'x'],
      ['host', 'site'],
    ]);
  });

  it("shows a hook's refusal as a system view", async () => {
    const { body } = await beside((server) =>
      server.addHook('onRequest', async (request: any) => {
        if (request.headers.banned) throw Object.assign(new Error('secret'), { statusCode: 403 });
      }),
    );
    expect(await body(`${prefix}/posts/1`, { headers: { banned: '1' } })).toBe('site 403');
  });
});

it('mounts two sites, and closes their components with the server', async () => {
  const server = newServer();
  const closed: string[] = [];
  for (const prefix of ['/a', '/b/']) {
    await server.register(mullion, {
      ...siteConfig(),
      prefix,
      components: { db: () => ({ close: () => closed.push(prefix) }) },
      bootstrap: ['db'],
    });
  }
  expect([
    (await server.inject('/a/posts/1')).body,
    (await server.inject('/b/posts/1')).body,
    (await server.inject('/b')).body,
  ]).toEqual(['/a/posts/2', '/b/posts/2', 'home']);
  await server.close();
  expect(closed.sort()).toEqual(['/a', '/b/']);
});

it('refuses options that belong to the server', async () => {
  const error = await failure(() => newServer().register(mullion, { trustProxy: true } as any));
  expect(error.message).toContain('give it to Fastify() itself');
});

describe('in place of @fastify/view with Eta', () => {
  const views = {
    'index.eta': `<p><%= it.text %> <%= it.who %> <%= it.site %></p><%~ include('./parts/foot', { n: 1 }) %>`,
    'parts/foot.eta': 'foot <%= it.n %>',
    'layout.eta': '<main><%= it.who %><%~ it.body %></main>',
    'layouts/main.eta': '<div><%~ it.body %></div>',
    'own.eta': `<% layout('./layout') %>own`,
    'broken.eta': '<%= it.a.b %>',
  };
  const routes: Record<string, (reply: any, server: any) => unknown> = {
    plain: (reply) => void reply.view('index', { text: '<b>' }),
    returned: async (reply) => reply.view('./index.eta', { text: 'a', who: 'data' }),
    rooted: (reply) => reply.code(201).view('/parts/foot.eta', { n: 2 }),
    async: async (reply) => (await reply.viewAsync('index.eta', { text: 'a' })).toUpperCase(),
    typed: (reply) => reply.type('text/xml').view('parts/foot', { n: 2 }),
    raw: (reply) => reply.view({ raw: '<%= it.who %>' }),
    instance: (_, server) => server.view('index', { text: 'a', who: 'b' }),
    callback: (reply, server) =>
      void server.view('parts/foot', { n: 3, who: 'c' }, (_: unknown, page: string) => reply.send(page)),
    broken: (reply) => reply.view('broken'),
    missing: (reply) => reply.viewAsync('nope'),
  };
  const withLayouts = {
    own: (reply: any) => reply.view('own'),
    layout: (reply: any) => reply.view('index', { text: 'a' }, { layout: 'layout.eta' }),
    nested: (reply: any) => reply.view('index', { text: 'a' }, { layout: './layouts/main' }),
    folder: (reply: any) => reply.view('index', { text: 'a' }, { layout: 'layouts/main.eta' }),
    bare: (reply: any) => reply.view('index', { text: 'a' }, { layout: 'layout' }),
  };

  it.each([
    [{}, { ...routes, ...withLayouts }],
    [{ layout: 'layout.eta' }, routes],
  ])('gives the same answers with %j', async (options, all) => {
    const root = path.join(
      makeSite(Object.fromEntries(Object.entries(views).map(([file, text]) => [`views/${file}`, text]))),
      'views',
    );
    const shared = { defaultContext: { site: 'S' }, ...options };
    const answers = async (plugin: any, config: object) => {
      const server = newServer();
      await server.register(plugin, { ...shared, ...config });
      server.addHook('preHandler', async (_, reply) => void (reply.locals.who = 'local'));
      server.setErrorHandler((_, __, reply) => reply.code(500).send('failed'));
      server.get('/:name', (request: any, reply) => (all as any)[request.params.name](reply, server));
      const ask = async (name: string) => {
        const { statusCode, headers, body } = await server.inject(`/${name}`);
        return [name, statusCode, headers['content-type'], body];
      };
      return Promise.all([...Object.keys(all), 'no/route'].map(ask));
    };
    const theirs = await answers(fastifyView, { engine: { eta: new Eta() }, root });
    expect(theirs.filter(([, status]) => status === 500).map(([name]) => name)).toEqual(['broken', 'missing']);
    expect(await answers(mullion, { basePath: path.dirname(root) })).toEqual(theirs);
  });

  it("lets a view's own layout replace the option's, where @fastify/view would apply both", async () => {
    const server = newServer();
    await server.register(mullion, { basePath: makeSite(views), viewPath: '.', layout: 'main' });
    expect(await server.view('own', { who: 'me ' })).toBe('<main>me own</main>');
  });

  it('gives those views the themes, layouts and URLs of the site', async () => {
    const server = newServer();
    const basePath = makeSite({
      'views/a.eta': `<%= $url('post/view') %> <%= $request.query.theme %>`,
      'themes/night/views/layouts/main.eta': 'night <%= $content %>',
    });
    await server.register(mullion, { basePath, prefix: '/site', theme: ({ query }) => query.theme });
    server.get('/', (_, reply) => reply.view('a', {}, { layout: 'main' }));
    expect((await server.inject('/?theme=night')).body).toBe('night /site/post/view night');
  });
});
