import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { controller, makeApp } from '../../support/app.js';
import { head, openSocket } from '../../support/socket.js';
import { HOSTS, hostSite } from './hosts.js';

const FORM = 'Content-Type: application/x-www-form-urlencoded';
const MULTIPART = 'Content-Type: multipart/form-data; boundary=b';
const FILE = '--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\n';
const post = (...headers: string[]) => head('POST /', ...headers);

const controllerMap = {
  site: controller({
    async actionIndex(params: any) {
      await sleep(params.int('wait', 0));
      return `got ${this.request.body.name ?? this.request.file('f').size}`;
    },
  }),
};

describe.each(HOSTS)('under %s', (host) => {
  it('answers 408 to every kind of body that stalls, and closes the connection', async () => {
    const { listen, logs } = await hostSite(host, { controllerMap, bodyTimeout: 50 });
    const address = await listen();
    const stalled = [
      post(FORM, 'Content-Length: 99'),
      `${post(FORM, 'Content-Length: 99')}name=a`,
      `${post('Content-Type: application/json', 'Content-Length: 99')}{"a"`,
      `${post('Content-Length: 99')}bytes`,
      `${post(FORM, 'Transfer-Encoding: chunked')}6\r\nname=a\r\n`,
      post(MULTIPART, 'Content-Length: 999'),
      `${post(MULTIPART, 'Content-Length: 999')}${FILE}abc`,
      `${post(MULTIPART, 'Transfer-Encoding: chunked')}3\r\n--b\r\n`,
    ];
    const answers = await Promise.all(stalled.map(async (text) => (await openSocket(address, text)).answer));
    for (const answer of answers) expect(answer).toMatch(/^HTTP\/1.1 408 .*Nothing more of the request arrived/s);
    expect(logs).toEqual([]);
  });

  it('lets a steady body take longer than bodyTimeout', async () => {
    const address = await (await hostSite(host, { controllerMap, bodyTimeout: 400 })).listen();
    const send = async (type: string, start: string, end: string) => {
      const length = `Content-Length: ${start.length + 30 + end.length}`;
      const { socket, answer } = await openSocket(address, post(type, length, 'Connection: close') + start);
      for (let sent = 0; sent < 30; sent++) await sleep(20).then(() => socket.write('x'));
      socket.write(end);
      return (await answer).split('\r\n').at(-1);
    };
    expect(await Promise.all([send(FORM, 'name=', ''), send(MULTIPART, FILE, '\r\n--b--')])).toEqual([
      `got ${'x'.repeat(30)}`,
      'got 30',
    ]);
  });

  it('does not count the time that a hook or the action takes', async () => {
    const { server, listen } = await hostSite(host, { controllerMap, bodyTimeout: 100 });
    server.addHook('preHandler', () => sleep(150));
    const body = new FormData();
    body.append('f', new Blob(['abc']));
    expect(await (await fetch(`${await listen()}/?wait=150`, { method: 'POST', body })).text()).toBe('got 3');
  });

  it('ends a body that trickles at requestTimeout', async () => {
    const address = await (await hostSite(host, { controllerMap, fastify: { requestTimeout: 100 } })).listen();
    const { socket, answer } = await openSocket(address, post(FORM, 'Content-Length: 99999'));
    const trickle = setInterval(() => socket.write('x'), 30);
    onTestFinished(() => clearInterval(trickle));
    expect(await answer).toMatch(/^HTTP\/1.1 408 /);
  });
});

it("applies requestTimeout to headers, and to routes that are added to the site's own server", async () => {
  const { server, listen } = await hostSite('createApp', { fastify: { requestTimeout: 100 } });
  server.post('/own', () => 'never');
  const address = await listen();
  const stalled = ['GET / HTTP/1.1\r\nHo', head('POST /own', 'Content-Type: text/plain', 'Content-Length: 9')];
  const answers = await Promise.all(stalled.map(async (text) => (await openSocket(address, text)).answer));
  expect(answers.map((answer) => answer.slice(0, 12))).toEqual(['HTTP/1.1 408', 'HTTP/1.1 408']);
});

it("keeps the site's own options for Node's server", async () => {
  const fastify: any = { requestTimeout: 100, http: { headersTimeout: 5000, maxHeaderSize: 999 } };
  const { app } = await makeApp({}, { fastify });
  expect(app.fastify.server).toMatchObject({ requestTimeout: 100, headersTimeout: 5000, maxHeaderSize: 999 });
});

it.each([{ bodyTimeout: 0 }, { bodyTimeout: '5' }, { closeTimeout: 2 ** 31 }])('refuses %j', async (config: any) => {
  await expect(makeApp({}, config)).rejects.toThrow('must be a number of milliseconds from 1');
});
