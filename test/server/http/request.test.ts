import { readdirSync, readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { appWith } from '../../support/app.js';
import { makeSite } from '../../support/site.js';

const FORM = 'application/x-www-form-urlencoded';

async function poster(
  action: (this: any) => unknown = function () {
    return this.request.body;
  },
  config = {},
) {
  const site = await appWith(action, { csrf: false, ...config });
  const post = (type: string, payload: string, headers = {}) =>
    site.app.inject({ method: 'POST', url: '/', payload, headers: { 'content-type': type, ...headers } });
  return { ...site, post };
}

function multipart(fields: [string, string][]) {
  return (
    fields
      .map(([name, value]) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`)
      .join('') + '--b--\r\n'
  );
}

describe.each([
  [FORM, (fields: [string, string][]) => new URLSearchParams(fields).toString()],
  ['multipart/form-data; boundary=b', multipart],
])('a form sent as %s', (type, encode) => {
  it('arrives whole with 1,500 rows, and their indexes', async () => {
    const rows = Array.from({ length: 1500 }, (_, n) => [n * 3 + 3, { name: `é ${n}`, size: String(n) }] as const);
    const fields = rows.flatMap(([index, row]) =>
      Object.entries(row).map(([key, value]): [string, string] => [`Item[${index}][${key}]`, value]),
    );
    expect((await (await poster()).post(type, encode(fields))).json()).toEqual({ Item: Object.fromEntries(rows) });
  });

  it('is refused past a limit', async () => {
    const { post } = await poster();
    const status = async (fields: [string, string][]) => (await post(type, encode(fields))).statusCode;
    const many = (length: number) => Array.from({ length }, (_, n): [string, string] => [`f${n}`, '']);
    expect([await status(many(20_000)), await status(many(20_001))]).toEqual([200, 400]);
    expect([await status([[`a${'[b]'.repeat(10)}`, '']]), await status([[`a${'[b]'.repeat(11)}`, '']])]).toEqual([
      200, 400,
    ]);
    expect(
      await status([
        ['a', 'x'.repeat(600_000)],
        ['b', 'x'.repeat(600_000)],
      ]),
    ).toBe(413);
  });

  it('changes nothing through __proto__', async () => {
    const { body } = await (
      await poster()
    ).post(
      type,
      encode([
        ['__proto__[admin]', '1'],
        ['a[__proto__][admin]', '1'],
        ['b', '1'],
      ]),
    );
    expect([body, ({} as any).admin]).toEqual(['{"b":"1"}', undefined]);
  });

  it('may stand for PUT, PATCH or DELETE, but not for GET', async () => {
    const { post } = await poster(function () {
      return this.request.method;
    });
    expect([
      (await post(type, encode([['_method', 'delete']]))).body,
      (await post(type, encode([['_method', 'GET']]))).body,
    ]).toEqual(['DELETE', 'POST']);
  });
});

describe('other bodies', () => {
  it.each([
    ['{"a":{"__proto__":{"admin":1},"b":[1]}}', '{"a":{"b":[1]}}'],
    ['\ufeff[1]', '[1]'],
    ['', '{}'],
    ['{"a":', 400],
    ['null', 400],
    [`${'['.repeat(100_000)}${']'.repeat(100_000)}`, 400],
    [JSON.stringify(Array(20_001).fill(0)), 400],
    [JSON.stringify(['x'.repeat(2 ** 20)]), 413],
  ])('JSON %#', async (payload, expected) => {
    const { post, logs } = await poster();
    const { statusCode, body } = await post('application/json; charset=utf-8', payload);
    expect([statusCode === 200 ? body : statusCode, logs]).toEqual([expected, []]);
  });

  it('keeps the bytes of any type', async () => {
    const { post } = await poster(function () {
      return [this.request.body, this.request.rawBody.toString()];
    });
    expect((await post('application/xml', '<a/>')).json()).toEqual([{}, '<a/>']);
  });

  it('takes other limits', async () => {
    const { post, get } = await poster(undefined, { limits: { body: 20, fields: 2, depth: 1 } });
    expect((await post(FORM, 'a='.padEnd(21, 'x'))).body).toContain('larger than 20 bytes');
    expect([
      (await post(FORM, 'a&b&c')).statusCode,
      (await get('/?a[b][c]=1')).statusCode,
      (await get('/?a[b]=1')).statusCode,
    ]).toEqual([400, 400, 200]);
  });

  it.each([
    ['multipart/form-data', 'x'],
    ['multipart/form-data; boundary=b', multipart([['a', '1']]).slice(0, -9)],
  ])('refuses a malformed %s', async (type, payload) => {
    expect((await (await poster()).post(type, payload)).statusCode).toBe(400);
  });
});

it('reads the query, cookies and what the client accepts', async () => {
  const { get } = await appWith(function () {
    const { path, query, cookies, isAjax, acceptedTypes, acceptedLanguages, method } = this.request;
    return { path, query, cookies, isAjax, acceptedTypes, acceptedLanguages, method };
  });
  const headers = {
    cookie: 'a=%C3%A9; b=%',
    accept: 'text/html;q=0.5, application/json',
    'accept-language': 'de;q=0.7, fr',
    'x-http-method-override': 'DELETE',
  };
  expect((await get('/site?Item[3][name]=x&_method=PUT', headers)).json()).toEqual({
    path: '/site',
    query: { Item: { 3: { name: 'x' } }, _method: 'PUT' },
    cookies: { a: 'é', b: '%' },
    isAjax: false,
    acceptedTypes: ['application/json', 'text/html'],
    acceptedLanguages: ['fr', 'de'],
    method: 'GET',
  });
});

describe('uploads over a socket', () => {
  async function serve(action: (this: any) => unknown, config = {}) {
    const site = await appWith(action, { csrf: false, ...config });
    const temp = makeSite();
    vi.stubEnv('TMPDIR', temp);
    onTestFinished(() => void vi.unstubAllEnvs());
    const address = await site.app.listen();
    const start = (headers = {}) => {
      const client = httpRequest(address, {
        method: 'POST',
        headers: { 'content-type': 'multipart/form-data; boundary=b', ...headers },
      });
      client.on('error', () => {}).write('--b\r\nContent-Disposition: form-data; name="f"; filename="a.bin"\r\n\r\n');
      return client;
    };
    const hasTempFiles = (count: number) => vi.waitFor(() => expect(readdirSync(temp)).toHaveLength(count), 5000);
    return { ...site, address, start, hasTempFiles };
  }
  const statusOf = (client: any) =>
    new Promise((resolve) => client.on('response', (answer: any) => resolve(answer.resume().statusCode)));

  it('can be read and saved, and are then removed', async () => {
    const { address, basePath, hasTempFiles } = await serve(async function () {
      await this.request.file('Post[cover]').saveAs('@runtime/covers/1');
      const describe = async (file: any) => [
        file.name,
        file.extension,
        file.type,
        file.size,
        String(await file.buffer()),
      ];
      return [
        this.request.body,
        this.request.files().length,
        await Promise.all(this.request.files('photos').map(describe)),
      ];
    });
    const body = new FormData();
    body.append('Post[title]', 'Hi');
    body.append('Post[cover]', new Blob(['c'.repeat(300_000)]), 'c.png');
    body.append('photos[]', new Blob(['one'], { type: 'image/png' }), '../é.PNG');
    body.append('photos[]', new Blob([]), 'empty');
    body.append('left-empty', new Blob([]), '');
    expect(await (await fetch(address, { method: 'POST', body })).json()).toEqual([
      { Post: { title: 'Hi' } },
      3,
      [
        ['é.PNG', 'png', 'image/png', 3, 'one'],
        ['empty', '', 'application/octet-stream', 0, ''],
      ],
    ]);
    expect(readFileSync(path.join(basePath, 'runtime/covers/1'), 'utf8')).toBe('c'.repeat(300_000));
    await hasTempFiles(0);
  });

  it('take 25 MB', async () => {
    const { start } = await serve(function () {
      return [this.request.file('f').size];
    });
    expect(await statusOf(start().end(`${'x'.repeat(25 * 2 ** 20)}\r\n--b--\r\n`))).toBe(200);
  });

  it('get 413 before the rest is sent', async () => {
    const { start, hasTempFiles, logs } = await serve(() => 'never', { limits: { upload: 100_000 } });
    expect(await statusOf(start({ 'content-length': 2 ** 30 }))).toBe(413);
    const one = start();
    one.write('x'.repeat(200_000));
    expect(await statusOf(one)).toBe(413);
    const two = start();
    two.write(
      `${'x'.repeat(70_000)}\r\n--b\r\nContent-Disposition: form-data; name="g"; filename="b"\r\n\r\n${'x'.repeat(70_000)}`,
    );
    expect(await statusOf(two)).toBe(413);
    await hasTempFiles(0);
    expect(logs).toEqual([]);
  });

  it('leave nothing behind when the client hangs up', async () => {
    const { start, hasTempFiles, logs } = await serve(() => 'never');
    const client = start();
    client.write('x'.repeat(100_000));
    await hasTempFiles(1);
    client.destroy();
    await hasTempFiles(0);
    expect(logs).toEqual([]);
  });
});
