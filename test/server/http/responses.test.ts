import { readFileSync } from 'node:fs';
import { parse } from 'content-disposition';
import { describe, expect, it } from 'vitest';
import * as mullion from '../../../src/index.js';
import { appWith } from '../../support/app.js';

const { groups } = JSON.parse(readFileSync(new URL('responses.cases.json', import.meta.url), 'utf8'));
const casesOf = (kind: string): any[] => groups.find((group: any) => group.kind === kind).cases;
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

describe('ranges', () => {
  const whole = { status: 200, contentRange: null, contentLength: 26, body: ALPHABET };
  const wholeAsRange = { ...whole, status: 206, contentRange: 'bytes 0-25/26' };
  const byTheRfc: Record<string, object> = {
    'bytes=0-': wholeAsRange,
    'bytes=-40': wholeAsRange,
    'bytes=0-1,4-5': whole,
    'lines=1-2': whole,
    'bytes=02-04': { status: 206, contentRange: 'bytes 2-4/26', contentLength: 3, body: 'cde' },
    'bytes=-': whole,
  };
  it.each(casesOf('range'))('$range', async ({ range, quirk, expect: expected }) => {
    const { get } = await appWith(function () {
      return this.response.sendContentAsFile(ALPHABET, 'a.txt');
    });
    const { statusCode: status, headers, body } = await get('/', range === null ? {} : { range });
    expect({
      status,
      contentRange: headers['content-range'] ?? null,
      contentLength: Number(headers['content-length']),
      body,
    }).toMatchObject(quirk ? byTheRfc[range] : expected);
  });
});

describe('file names', () => {
  it.each(casesOf('disposition'))('$filename', async ({ filename, inline }) => {
    const { get } = await appWith(function () {
      return this.response.sendContentAsFile('x', filename, { inline });
    });
    const header = String((await get('/')).headers['content-disposition']);
    expect(header).toMatch(/^[\x20-\x7e]+$/);
    const { type, parameters } = parse(header);
    expect([type, parameters.filename]).toEqual([inline ? 'inline' : 'attachment', filename.replace(/[/\\]/g, '_')]);
  });
});

describe('xml', () => {
  it.each(casesOf('xml'))('$data', async ({ data, quirk, expect: expected }) => {
    const { get } = await appWith(() => new mullion.Response({ format: 'xml', data }));
    const { headers, body } = await get('/');
    let wanted = quirk ? expected.body.replaceAll('a:b', 'item') : (expected.body ?? '');
    // JavaScript puts an object's integer keys first.
    if (data?.[7] === 'f') wanted = wanted.replace('<item>f</item>', '').replace('<response>', '$&<item>f</item>');
    expect([headers['content-type'], body]).toEqual([expected.contentType, wanted]);
  });
});

describe('jsonp', () => {
  const answer = async (callback: unknown, data: unknown) =>
    (await appWith(() => new mullion.Response({ format: 'jsonp', data: { callback, data } }))).get('/');
  const meaning = (script: string) =>
    script && [script.split('(')[0], JSON.parse(script.slice(script.indexOf('(') + 1, -2))];

  it.each(casesOf('jsonp').filter(({ quirk }) => !quirk))(
    '$callback $data',
    async ({ callback, data, expect: expected }) => {
      const { headers, body } = await answer(callback, data);
      expect([headers['content-type'], meaning(body)]).toEqual([expected.contentType, meaning(expected.body)]);
      expect(body).not.toMatch(/[<>&\u2028]/);
    },
  );

  it('passes null on', async () => {
    expect((await answer('show', null)).body).toBe('show(null);');
  });

  it.each(['not a name', 'a\nb', 'a\n', 'alert(1)//', '', [['a']]])('refuses the callback %j', async (callback) => {
    expect((await answer(callback, 1)).statusCode).toBe(400);
  });
});

describe('redirects', () => {
  it.each(casesOf('redirect'))('$to', async ({ to, status, requestHeaders, expect: expected }) => {
    const { get, logs } = await appWith(
      function () {
        return this.redirect(to, status);
      },
      { catchAll: 'site/index' },
    );
    const { statusCode, headers } = await get('/cart/view', { host: 'example.test', ...requestHeaders });
    const sent = Object.entries(headers).filter(([name]) => name === 'location' || name.startsWith('x-'));
    const wanted = Object.entries<string>(expected.headers ?? {}).map(([name, url]) => [
      name,
      url.replace('http://example.test', ''),
    ]);
    expect([statusCode, sent]).toEqual([expected.status ?? 500, wanted]);
    expect(logs.map(({ err }) => err.code)).toEqual(expected.error ? ['MULLION_BAD_REDIRECT'] : []);
  });
});

describe('exceptions', () => {
  const registered: Record<number, string> = { 416: 'Range Not Satisfiable', 422: 'Unprocessable Entity' };
  const others = Object.entries({
    Gone: [410, 'Gone'],
    NotAcceptable: [406, 'Not Acceptable'],
    UnsupportedMediaType: [415, 'Unsupported Media Type'],
  }).map(([stem, [status, name]]) => ({ class: `${stem}HttpException`, expect: { status, name, message: '' } }));

  it.each([...casesOf('exception'), ...others])(
    '$class $status',
    async ({ class: type, status, quirk, expect: expected }) => {
      const { get } = await appWith(() => {
        throw new (mullion as any)[type](status);
      });
      const answer = await get('/', { accept: 'application/json' });
      const name = quirk ? registered[expected.status] : expected.name;
      expect([answer.statusCode, answer.json()]).toEqual([
        expected.status,
        { status: expected.status, name, message: expected.message },
      ]);
    },
  );
});
