import { Readable } from 'node:stream';
import { setImmediate as tick } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { Response, html } from '../../../src/index.js';
import { appWith } from '../../support/app.js';

const TEXT = 'text/plain; charset=utf-8';
const HTML = 'text/html; charset=utf-8';
const JSON_TYPE = 'application/json; charset=utf-8';

describe("an action's result", () => {
  it.each([
    ['Html', () => html`<b>${'&'}</b>`, HTML, '<b>&amp;</b>'],
    ['Html that is still at work', () => html`<b>${tick('late')}</b>`, HTML, '<b>late</b>'],
    ['text', () => '<b>', TEXT, '<b>'],
    ['data', async () => ({ a: [1] }), JSON_TYPE, '{"a":[1]}'],
    ['false', () => false, JSON_TYPE, 'false'],
    ['bytes', () => new Uint8Array([65]), 'application/octet-stream', 'A'],
    ['a stream', () => Readable.from(['a', 'b']), 'application/octet-stream', 'ab'],
    ['nothing', () => null, undefined, ''],
    ['text as html', () => new Response({ format: 'html', data: '<b>' }), HTML, '&lt;b&gt;'],
    [
      'text labelled as html',
      () => new Response({ headers: { 'Content-Type': 'text/html' }, content: '<b>' }),
      'text/html',
      '&lt;b&gt;',
    ],
    ['text as json', () => new Response({ format: 'json', data: 'a' }), JSON_TYPE, '"a"'],
    [
      'raw text',
      () => new Response({ format: 'raw', data: 'a,b', headers: { 'content-type': 'text/csv' } }),
      'text/csv',
      'a,b',
    ],
    [
      'Html as xml',
      () => new Response({ format: 'xml', data: html`<feed></feed>` }),
      'application/xml; charset=UTF-8',
      '<feed></feed>',
    ],
    ['a format of its own', () => new Response({ format: 'csv', data: [1, 2] }), 'text/csv', '1,2'],
  ])('can be %s', async (_, action, type, body) => {
    const csv = { contentType: 'text/csv', format: async (data: any) => data.join(',') };
    const answer = await (await appWith(action, { formatters: { csv } })).get('/');
    expect([answer.statusCode, answer.headers['content-type'], answer.body]).toEqual([200, type, body]);
  });

  it.each([
    [() => new Response({ format: 'jsno', data: 1 }), 'Did you mean "json"?'],
    [() => new Response({ format: 'html', data: {} }), 'data needs "json"'],
    [() => new Response({ statusCode: 99 }), 'cannot be the status'],
    [() => new Response({ status: 201 } as any), 'statusCode'],
    [() => new Response({ content: {} as any }), 'belongs in "data"'],
    [() => new globalThis.Response('x'), 'import Response from "mullion"'],
    [() => new Response().headers.set('X-Note', 'a\r\nSet-Cookie: b'), 'line break'],
    [() => new Response().redirect('javascript:alert(1)'), 'would run a script'],
    [() => new Response().redirect('/\t/other.test'), 'control character'],
    [() => new Response().send(), 'return a Response of your own'],
  ])('is refused when it is wrong: %#', async (action, message) => {
    const { get, logs } = await appWith(action);
    expect((await get('/')).statusCode).toBe(500);
    expect(logs[0].err.message).toContain(message);
  });
});

describe('this.response', () => {
  it('adds, sets and removes headers, whatever their case', async () => {
    const { get } = await appWith(function () {
      const { headers } = this.response;
      headers.add('Link', 'a').add('link', 'b').add('X-One', 'a').set('x-ONE', 2).add('X-Gone', 'a').add('X-Gone', 'b');
      this.response.statusCode = 201;
      this.response.data = headers.remove('x-gone');
    });
    const answer = await get('/');
    expect(answer).toMatchObject({ statusCode: 201, body: '["a","b"]', headers: { link: ['a', 'b'], 'x-one': '2' } });
    expect(answer.headers['x-gone']).toBeUndefined();
  });

  it("sets safe cookies, which a Response of the action's own keeps", async () => {
    const { get } = await appWith(
      function () {
        this.response.cookies.set('a', 'x;\r\ny').remove('old');
        const own = new Response();
        own.cookies.set('b', '1', { httpOnly: false, secure: false, maxAge: 60 });
        return own;
      },
      { trustProxy: true },
    );
    expect((await get('/', { 'x-forwarded-proto': 'https' })).headers['set-cookie']).toEqual([
      'a=x%3B%0D%0Ay; Path=/; HttpOnly; Secure; SameSite=Lax',
      'old=; Max-Age=0; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; Secure; SameSite=Lax',
      'b=1; Max-Age=60; Path=/; SameSite=Lax',
    ]);
  });

  it.each([
    ['/\\other.test', '/%5Cother.test'],
    [' //other.test', '%20//other.test'],
    ['/é?q=a%20b', '/%C3%A9?q=a%20b'],
    ['@web/a', '/a'],
  ])('redirects %j to %s', async (to, location) => {
    const { get } = await appWith(function () {
      return this.redirect(to);
    });
    expect((await get('/')).headers.location).toBe(location);
  });

  it('refreshes to the same host, whatever the path was', async () => {
    const { app } = await appWith(
      function () {
        return this.refresh('top');
      },
      { catchAll: 'site' },
    );
    const address = await app.listen();
    const answer = await fetch(`${address}//other.test/a?b=1`, { redirect: 'manual' });
    expect(answer.headers.get('location')).toBe('/other.test/a?b=1#top');
  });

  it('has its events in order, and is sent once', async () => {
    const steps: unknown[] = [];
    const { get, logs } = await appWith(
      async function () {
        this.response.on(
          'beforeSend',
          async ({ response }: any) => void (response.data = { wrapped: await tick(response.data) }),
        );
        this.response.data = 1;
        void this.response.send();
        void this.response.send();
        return 'too late';
      },
      {
        on: {
          beforeSend: ({ response }) => steps.push(response.content),
          afterPrepare: ({ response }) => steps.push(response.content),
          afterSend: () => steps.push('sent'),
        },
      },
    );
    expect((await get('/')).body).toBe('{"wrapped":1}');
    await vi.waitFor(() => expect(steps).toEqual([undefined, '{"wrapped":1}', 'sent']));
    expect(logs).toEqual([]);
  });

  it('logs an error that comes after it was sent', async () => {
    const { get, logs } = await appWith(function () {
      this.response.content = 'early';
      this.response.send();
      throw new Error('late');
    });
    expect([(await get('/')).body, logs.map(({ err }) => err.message)]).toEqual(['early', ['late']]);
  });
});

describe("Fastify's plugins", () => {
  const long = 'long '.repeat(1000);
  const gzip = { 'accept-encoding': 'gzip' };

  it('compress pages, error pages and public files, but not downloads', async () => {
    const { get } = await appWith(
      function (params) {
        return params.boolean('file', false) ? this.response.sendContentAsFile(long, 'a.txt') : long;
      },
      { compress: true },
      { 'public/a.css': long, 'views/system/error.eta': long },
    );
    for (const url of ['/', '/a.css', '/nope'])
      expect(gunzipSync((await get(url, gzip)).rawPayload).toString(), url).toBe(long);
    expect((await get('/?file=1', gzip)).body).toBe(long);
  });

  it('leave nothing of a stream that fails at once on the error page', async () => {
    const broken = () =>
      new Readable({
        read() {
          this.destroy(new Error('broken'));
        },
      });
    const { get, logs } = await appWith(broken, { compress: true }, { 'views/system/error.eta': 'sorry' });
    const answer = await get('/', gzip);
    expect([answer.statusCode, answer.body, answer.headers['content-encoding']]).toEqual([500, 'sorry', undefined]);
    expect(logs.at(-1).err.message).toBe('broken');
  });

  it('send security headers only when asked to', async () => {
    const { get } = await appWith(() => html`x`, { securityHeaders: true });
    for (const url of ['/', '/nope'])
      expect((await get(url)).headers).toMatchObject({
        'x-frame-options': 'SAMEORIGIN',
        'x-content-type-options': 'nosniff',
      });
    expect((await (await appWith(() => html`x`)).get('/')).headers['x-frame-options']).toBeUndefined();
  });
});

it('redirects to [route, params], and says so if they are given apart', async () => {
  const { get, logs } = await appWith(function (params) {
    return params.boolean('apart', false)
      ? this.redirect('post/view', { id: 7 })
      : this.redirect(['post/view', { id: 7 }]);
  });
  expect((await get('/')).headers.location).toBe('/post/view?id=7');
  await get('/?apart=1');
  expect(logs[0].err.message).toMatch('[route, params]');
});
