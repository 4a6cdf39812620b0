import { randomBytes } from 'node:crypto';
import { createReadStream, writeFileSync, existsSync, readdirSync, readlinkSync, truncateSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import path from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { appWith } from '../../support/app.js';

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';
const files = { 'files/letters.txt': ALPHABET, 'files/empty.bin': '', 'files/big.bin': '', 'secret.txt': 'secret' };

async function serve(action: (this: any, params: any) => unknown) {
  const site = await appWith(action, {}, files);
  const address = await site.app.listen();
  const ask = async (headers = {}, url = '/', method = 'GET') => {
    const answer = await fetch(address + url, { headers, method });
    return { status: answer.status, body: await answer.text(), ...Object.fromEntries(answer.headers) } as any;
  };
  return { ...site, address, ask };
}

const senders = {
  sendFile(this: any) {
    return this.response.sendFile('files/letters.txt');
  },
  sendContentAsFile(this: any) {
    return this.response.sendContentAsFile(ALPHABET, 'letters.txt');
  },
  sendStreamAsFile(this: any) {
    return this.response.sendStreamAsFile(Readable.from(ALPHABET.match(/.{1,4}/g)!), 'letters.txt', { size: 26 });
  },
};

describe.each(Object.entries(senders))('%s over a socket', (_, action) => {
  it('sends all, a range, or only the head', async () => {
    const { ask } = await serve(action);
    const head = {
      status: 200,
      'content-length': '26',
      'accept-ranges': 'bytes',
      'content-type': 'text/plain; charset=utf-8',
      'content-disposition': expect.stringMatching(/^attachment; filename="?letters.txt"?$/),
    };
    expect(await ask()).toMatchObject({ ...head, body: ALPHABET });
    expect(await ask({}, '/', 'HEAD')).toMatchObject({ ...head, body: '' });
    expect(await ask({ range: 'bytes=5-13' })).toMatchObject({
      status: 206,
      body: 'fghijklmn',
      'content-range': 'bytes 5-13/26',
    });
    expect(await ask({ range: 'bytes=5-13', 'if-range': '"stale"' })).toMatchObject({ status: 200, body: ALPHABET });
    const refused = await ask({ range: 'bytes=30-' });
    expect([refused.status, refused['content-range'], refused['content-disposition']]).toEqual([
      416,
      'bytes */26',
      undefined,
    ]);
  });
});

describe('sendFile', () => {
  it('resumes only the same version', async () => {
    const { ask } = await serve(senders.sendFile);
    const { etag, 'last-modified': date } = await ask();
    const status = async (headers: object) => (await ask({ range: 'bytes=1-', ...headers })).status;
    expect([
      await status({ 'if-range': etag }),
      await status({ 'if-range': date }),
      await status({ 'if-range': `W/${etag}` }),
      await status({ 'if-range': new Date(0).toUTCString() }),
      await status({ 'if-none-match': etag }),
      await status({ 'if-match': '"other"' }),
    ]).toEqual([206, 206, 200, 200, 304, 412]);
  });

  it('stays inside its root, and answers 404 for what is not a file', async () => {
    const { ask, logs } = await serve(function (params) {
      return this.response.sendFile(params.string('name'), 'saved.pdf', { root: '@app/files', inline: true });
    });
    expect(await ask({}, '/?name=empty.bin')).toMatchObject({
      status: 200,
      body: '',
      'content-type': 'application/pdf',
      'content-disposition': expect.stringMatching(/^inline/),
    });
    for (const name of [
      '../secret.txt',
      'a/../../secret.txt',
      '@app/secret.txt',
      'nope',
      '.',
      'letters.txt/x',
      'a%00',
    ]) {
      expect((await ask({}, `/?name=${name}`)).status, name).toBe(404);
    }
    expect(logs).toEqual([]);
  });

  it('sends a large file intact, to a slow client, a fast one and inject', async () => {
    const { address, basePath, get } = await serve(function () {
      return this.response.sendFile('files/big.bin');
    });
    const bytes = randomBytes(24 * 2 ** 20 + 5);
    writeFileSync(path.join(basePath, 'files/big.bin'), bytes);
    const receive = async (pause: number, start: number) => {
      const answer = await new Promise<any>((resolve) =>
        httpGet(address, { headers: { range: `bytes=${start}-` } }, resolve),
      );
      const chunks: Buffer[] = [];
      for await (const chunk of answer) if (chunks.push(chunk) % 20 === 0) await sleep(pause);
      return Buffer.concat(chunks).equals(bytes.subarray(start));
    };
    expect([await receive(10, 0), await receive(0, 7), (await get('/')).rawPayload.equals(bytes)]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('closes the file when a handler fails after it was opened', async () => {
    let stream: any;
    const { ask } = await serve(function () {
      this.response.on('afterPrepare', ({ response }: any) => {
        if (response.statusCode !== 200) return;
        stream = response.content;
        response.content = undefined;
        throw new Error('no');
      });
      return this.response.sendFile('files/letters.txt');
    });
    expect((await ask()).status).toBe(500);
    await vi.waitFor(() => expect(stream.closed).toBe(true));
  });

  it('breaks off when the file shrinks on the way', async () => {
    const { address, basePath } = await serve(function () {
      return this.response.sendFile('files/big.bin');
    });
    truncateSync(path.join(basePath, 'files/big.bin'), 2 ** 30);
    const answer = await fetch(address);
    truncateSync(path.join(basePath, 'files/big.bin'), 10);
    await expect(answer.arrayBuffer()).rejects.toThrow('terminated');
  });

  it.runIf(existsSync('/proc/self/fd'))('leaves no handle open when a client hangs up', async () => {
    const { address, basePath, logs } = await serve(function () {
      return this.response.sendFile('files/big.bin');
    });
    const big = path.join(basePath, 'files/big.bin');
    truncateSync(big, 2 ** 30);
    const handles = () =>
      readdirSync('/proc/self/fd').filter(
        (fd) => existsSync(`/proc/self/fd/${fd}`) && readlinkSync(`/proc/self/fd/${fd}`) === big,
      );
    const clients = await Promise.all([1, 2, 3].map(() => new Promise<any>((resolve) => httpGet(address, resolve))));
    expect(handles()).toHaveLength(3);
    for (const client of clients) client.destroy();
    await vi.waitFor(() => expect(handles()).toEqual([]), 5000);
    expect(logs).toEqual([]);
  });
});

describe('sendStreamAsFile', () => {
  it('destroys, unread, a stream that HEAD or an error leaves unsent', async () => {
    const streams: Readable[] = [];
    const { ask } = await serve(function (params) {
      streams.push(new Readable({ read() {} }));
      this.response.sendStreamAsFile(streams.at(-1), 'endless.bin');
      params.int('n', 0);
    });
    expect([(await ask({}, '/', 'HEAD'))['accept-ranges'], (await ask({}, '/?n=x')).status]).toEqual(['none', 400]);
    await vi.waitFor(() => expect(streams.map(({ destroyed }) => destroyed)).toEqual([true, true]));
  });

  it('destroys a stream whose client left while the action was at work', async () => {
    const stream = new Readable({ read() {} });
    const { address, logs } = await serve(async function () {
      const gone = new Promise((resolve) => this.request.native.raw.socket.on('close', resolve));
      client.destroy();
      await gone;
      return this.response.sendStreamAsFile(stream, 'late.bin');
    });
    const client = httpGet(address).on('error', () => {});
    await vi.waitFor(() => expect(stream.destroyed).toBe(true), 5000);
    expect(logs).toEqual([]);
  });

  it('shows the error page for a stream that cannot start, and breaks off one that ends early', async () => {
    const missing = await serve(function () {
      return this.response.sendStreamAsFile(createReadStream('/no/such/file'), 'a.txt');
    });
    const answer = await missing.ask();
    expect([answer.status, answer['content-disposition'], missing.logs[0].err.code]).toEqual([
      500,
      undefined,
      'ENOENT',
    ]);
    const short = await serve(function () {
      return this.response.sendStreamAsFile(Readable.from(['abc']), 'a.txt', { size: 9 });
    });
    await expect(short.ask()).rejects.toThrow();
  });
});

it.each([
  ['X-Accel-Redirect', '/a/%C3%A9%3F%20100%2525%23.pdf'],
  ['X-LIGHTTPD-send-file', '/a/%C3%A9%3F%20100%2525%23.pdf'],
  ['X-LiteSpeed-Location', '/a/%C3%A9%3F%20100%2525%23.pdf'],
  ['X-Sendfile', '/a/\xc3\xa9? 100%25#.pdf'],
])('writes a path in %s as its web server reads it', async (xHeader, value) => {
  const { ask } = await serve(function () {
    return this.response.xSendFile('/a/é? 100%25#.pdf', undefined, { xHeader });
  });
  expect((await ask())[xHeader.toLowerCase()]).toBe(value);
});

it('leaves a file to the web server with xSendFile', async () => {
  const { ask } = await serve(function (params) {
    return this.response.xSendFile('/protected/a.zip', undefined, { xHeader: params.string('header', undefined) });
  });
  expect(await ask()).toMatchObject({ body: '', 'x-sendfile': '/protected/a.zip', 'content-type': 'application/zip' });
  expect((await ask({}, '/?header=X-Accel-Redirect'))['x-accel-redirect']).toBe('/protected/a.zip');
});
