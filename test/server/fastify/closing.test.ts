import { once } from 'node:events';
import { connect } from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { controller } from '../../support/app.js';
import { head, openSocket } from '../../support/socket.js';
import { HOSTS, hostSite } from './hosts.js';

const FORM = 'Content-Type: application/x-www-form-urlencoded';

/** `work` starts something that lasts until `finish` is called. `events` has the order in which things ended. */
async function slowSite(host: (typeof HOSTS)[number], action: (self: any, work: any) => unknown, config = {}) {
  const events: string[] = [];
  let finish!: () => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const work = vi.fn(() => finished.then(() => void events.push('work')));
  const site = await hostSite(
    host,
    {
      controllerMap: {
        site: controller({
          actionIndex() {
            return action(this, work);
          },
        }),
      },
      components: { pool: () => ({ close: () => events.push('pool') }) },
      bootstrap: ['pool'],
      // Longer than a test may take, so that one which waits for it fails.
      closeTimeout: 600_000,
      ...config,
    },
    {
      'views/site/streamed.eta': '<p>Top</p><%= await work() %>',
      'views/site/deferred.eta': '<p>Top</p><% defer(async () => { %><%= await work() %><% }) %>',
    },
  );
  site.server.addHook('onClose', async () => void events.push('hook'));
  return { ...site, events, work, finish, begun: () => vi.waitFor(() => expect(work).toHaveBeenCalled()) };
}

const KINDS_OF_WORK: Record<string, (self: any, work: any) => unknown> = {
  'an action': (_, work) => work(),
  'an action that has answered already': async ({ response }, work) => {
    await response.send();
    await work();
  },
  'an afterSend handler': ({ response }, work) => void response.on('afterSend', work),
  'a write to the session that nobody awaits': (self, work) => {
    self.response.on('afterSend', () => void self.session.record.visit.finishFirst(work()));
    void self.session;
  },
  'a streamed page': (self, work) => self.stream('streamed', { work }),
  'a deferred region': (self, work) => self.stream('deferred', { work }),
};

describe.each(HOSTS)('closing under %s', (host) => {
  it.each(Object.keys(KINDS_OF_WORK))('waits for %s, though the visitor has left', async (kind) => {
    const { server, listen, events, begun, finish, logs } = await slowSite(host, KINDS_OF_WORK[kind]!);
    const { socket } = await openSocket(await listen(), head('GET /'));
    await begun();
    socket.destroy();
    const closed = server.close();
    await once(server.server, 'close');
    await sleep(60);
    finish();
    await closed;
    expect([events, logs]).toEqual([['work', 'hook', 'pool'], []]);
  });

  it('answers a visitor who is waiting, and then ends the connection', async () => {
    const { server, listen, begun, finish } = await slowSite(host, (_, work) => work().then(() => 'saved'));
    const { answer } = await openSocket(await listen(), head('GET /'));
    await begun();
    const closed = server.close();
    await sleep(60);
    finish();
    await closed;
    expect(await answer).toMatch(/^HTTP\/1.1 200 .*saved$/s);
  });

  it('does not wait for connections that are silent, idle or stalled', async () => {
    const { server, listen, events, logs } = await slowSite(host, () => 'page');
    const address = await listen();
    const texts = [
      '',
      'GET / HTTP/1.1\r\nHo',
      `${head('POST /', FORM, 'Content-Length: 99')}a=`,
      `${head('POST /', 'Content-Type: multipart/form-data; boundary=b', 'Content-Length: 99')}--b`,
    ];
    const clients = await Promise.all(texts.map((text) => openSocket(address, text)));
    await once((await openSocket(address, head('GET /'))).socket, 'data');
    await server.close();
    expect(await Promise.all(clients.map(({ answer }) => answer))).toEqual(['', '', '', '']);
    expect([events, logs]).toEqual([['hook', 'pool'], []]);
  });

  it('lets a body that is still arriving finish', async () => {
    const { server, listen } = await slowSite(host, ({ request }) => request.body.a);
    const arrived = once(server.server, 'request');
    const { socket, answer } = await openSocket(await listen(), `${head('POST /', FORM, 'Content-Length: 7')}a=`);
    await arrived;
    const closed = server.close();
    for (const letter of 'whole') await sleep(20).then(() => socket.write(letter));
    await closed;
    expect(await answer).toMatch(/whole$/);
  });

  it('gives up at closeTimeout, and says so', async () => {
    const { server, listen, begun, events, logs } = await slowSite(host, (_, work) => work(), { closeTimeout: 50 });
    const { answer } = await openSocket(await listen(), head('GET /'));
    await begun();
    await server.close();
    expect([await answer, events]).toEqual(['', ['hook', 'pool']]);
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('after closeTimeout (50 ms)')]);
  });

  it('waits for an injected request', async () => {
    const { server, events, begun, finish } = await slowSite(host, (_, work) => work());
    const answered = Promise.resolve(server.inject('/'));
    await begun();
    setTimeout(finish, 60);
    await Promise.all([server.close(), answered]);
    expect(events).toEqual(['work', 'hook', 'pool']);
  });
});

it("leaves a host's own request alone, even past closeTimeout", async () => {
  const { server, listen, work, begun, finish } = await slowSite('the plugin', () => '', { closeTimeout: 1 });
  server.get('/own', () => work().then(() => 'from the host'));
  const { answer } = await openSocket(await listen(), head('GET /own'));
  await begun();
  setTimeout(finish, 100);
  await server.close();
  expect(await answer).toMatch(/from the host$/);
});

it('sends all of a large answer to a visitor who reads slowly', async () => {
  const size = 2 ** 25;
  const { server, listen } = await slowSite('createApp', () => Buffer.alloc(size, 'x'));
  const { socket, answer } = await openSocket(await listen(), head('GET /'));
  await once(socket, 'data');
  socket.pause();
  const closed = server.close();
  await sleep(60);
  socket.resume();
  await closed;
  expect((await answer).split('\r\n\r\n')[1]!.length).toBe(size);
});

it('ends a silent connection at each address of localhost', async () => {
  const { server } = await slowSite('createApp', () => '');
  await server.listen({ port: 0, host: 'localhost' });
  const addresses = server
    .addresses()
    .map(({ address, family, port }: any) => `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`);
  const silent = await Promise.all(addresses.map((address: string) => openSocket(address)));
  for (const address of addresses) await fetch(address);
  await server.close();
  for (const { answer } of silent) expect(await answer).toBe('');
});

it('does not wait for a TLS handshake that never starts', async () => {
  const { server, listen } = await slowSite('createApp', () => '', { fastify: { https: {} } });
  const accepted = once(server.server, 'connection');
  const { answer } = await openSocket(await listen());
  await accepted;
  await server.close();
  expect(await answer).toBe('');
});

it('finishes an HTTP/2 request, and then ends its session', async () => {
  const action = (_: any, work: any) => work().then(() => 'saved');
  const { server, listen, begun, finish } = await slowSite('createApp', action, { fastify: { http2: true } });
  const text = connect(await listen())
    .request({ ':path': '/' })
    .toArray();
  await begun();
  setTimeout(finish, 60);
  await server.close();
  expect((await text).join('')).toBe('saved');
});
