import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import type { Config } from '../../../src/index.js';
import { appWith } from '../../support/app.js';
import { describeWithNginx, startNginx } from '../../support/nginx.js';

const manual = readFileSync(new URL('../../../docs/deploying.md', import.meta.url), 'utf8');
const [server, downloads] = [...manual.matchAll(/```nginx\n(.*?)```/gs)].map((match) => match[1]!);

/** A site behind the manual's configuration, with a cache that keeps all that it may. */
async function behindNginx(action: (this: any, params: any) => unknown, config: Config = {}, files = {}) {
  const { app, basePath } = await appWith(action, { trustProxy: '127.0.0.1', ...config }, files);
  const { host } = new URL(await app.listen({ host: '127.0.0.1' }));
  return startNginx((port, folder) => {
    const site = server!
      .replace('127.0.0.1:3000', host)
      .replace('listen 443', `listen 127.0.0.1:${port}`)
      .replaceAll('/etc/ssl', folder)
      .replace('location / {', `${downloads!.replace('/srv', basePath)} $&`);
    return `proxy_cache_path cache keys_zone=pages:1m; proxy_cache pages; proxy_cache_valid any 1m;
      add_header X-Cache $upstream_cache_status; ${site}`;
  });
}

describeWithNginx('a site behind nginx', () => {
  it('has nginx send a file of any name', async () => {
    const names = ['why? 100%25.pdf', 'why', 'a#b+c&d;e.txt', 'é 写真.txt', '"50%".txt', 'ends in a space '];
    const { ask } = await behindNginx(
      function (params) {
        return this.response.xSendFile(`/protected/${params.string('name')}`, 'a.pdf', { xHeader: 'X-Accel-Redirect' });
      },
      {},
      Object.fromEntries(names.map((name) => [`files/${name}`, name])),
    );
    for (const name of names) {
      expect(await ask(`/?name=${encodeURIComponent(name)}`)).toMatchObject({
        body: name,
        headers: { 'content-disposition': expect.stringContaining('a.pdf'), 'x-content-type-options': 'nosniff' },
      });
    }
    expect((await ask('/protected/why')).status).toBe(404);
  });

  it("knows the visitor's address, scheme and host, whatever the visitor claims", async () => {
    const { ask, port } = await behindNginx(function () {
      void this.session.set('seen', true);
      return [this.request.ip, this.request.origin];
    });
    const claims = { 'x-forwarded-for': '192.0.2.1', 'x-forwarded-host': 'other.test', 'x-forwarded-proto': 'http' };
    const { body, headers } = await ask('/', claims);
    expect(JSON.parse(body)).toEqual(['127.0.0.1', `https://example.test:${port}`]);
    expect(headers['set-cookie']).toEqual([expect.stringMatching(/^__Host-mullion-session=.*; Secure/)]);
  });

  it('can send the largest cookie that a browser keeps', async () => {
    const { ask } = await behindNginx(function () {
      this.response.cookies.set('a', 'x'.repeat(4095));
      return 'set';
    });
    expect(await ask('/')).toMatchObject({ status: 200, body: 'set' });
  });

  it('streams the top of a page before the rest is ready', async () => {
    let finish!: (text: string) => void;
    const rest = new Promise((resolve) => (finish = resolve));
    const { open } = await behindNginx(
      function () {
        return this.stream('index', { rest });
      },
      {},
      { 'views/site/index.eta': '<p>Top</p><%= rest %>' },
    );
    let page = '';
    for await (const chunk of await open('/')) if ((page += chunk).includes('Top')) finish('Rest');
    expect(page).toBe('<p>Top</p>Rest');
  });

  it("caches a page that is everyone's, and never gives one visitor's page to another", async () => {
    const pages: Record<string, (self: any) => unknown> = {
      everyone: () => 'everyone',
      start: (self) => self.session.set('name', self.request.query.name),
      session: (self) => self.session.get('name'),
      'public-session': (self) => (self.response.headers.set('cache-control', 'max-age=60'), pages.session!(self)),
      streamed: (self) => self.stream('index'),
      cookie: ({ request }) => request.cookies.name,
      authorization: ({ request }) => request.headers.authorization,
      'two-varies': ({ request, response }) => {
        response.headers.add('vary', 'X-Name').add('vary', 'Accept');
        return request.headers['x-name'];
      },
    };
    const { ask } = await behindNginx(
      function (params) {
        return pages[params.string('page')]!(this);
      },
      {},
      { 'views/site/index.eta': "<p></p><% await 0 %><%= $session.get('name') %>" },
    );
    await ask('/?page=everyone');
    expect((await ask('/?page=everyone', { cookie: 'name=Ann' })).headers['x-cache']).toBe('HIT');

    for (const name of ['Ann', 'Bob']) {
      const session = (await ask(`/?page=start&name=${name}`)).headers['set-cookie']![0]!.split(';')[0];
      const headers = { cookie: `${session}; name=${name}`, 'x-name': name };
      for (const page of ['session', 'public-session', 'streamed', 'cookie', 'two-varies'])
        expect.soft((await ask(`/?page=${page}`, headers)).body, page).toContain(name);
      expect.soft((await ask('/?page=authorization', { authorization: name })).body).toBe(name);
    }
  });

  it("does not give a script's redirect to a browser", async () => {
    const { ask } = await behindNginx(function () {
      return this.redirect('/next');
    });
    await ask('/', { 'x-requested-with': 'XMLHttpRequest' });
    expect((await ask('/')).headers.location).toBe('/next');
  });
});
