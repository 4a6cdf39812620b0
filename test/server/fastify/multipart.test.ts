import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { appWith } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';

async function echo(this: any) {
  const describe = async (file: any) => [file.field, file.name, (await file.buffer()).toString('latin1')];
  return { fields: this.request.body, files: await Promise.all(this.request.files().map(describe)) };
}

async function poster() {
  const { app } = await appWith(echo, { csrf: false });
  return async (payload: Buffer | Readable, type = 'multipart/form-data; boundary="a b"') =>
    (
      await app.inject({
        method: 'POST',
        url: '/',
        headers: { 'content-type': type, accept: 'application/json' },
        payload,
      })
    ).json();
}

/** Each character stands for a byte. */
const form = (...parts: string[]) =>
  Buffer.from(`${parts.map((part) => `--a b\r\n${part}\r\n`).join('')}--a b--\r\n`, 'latin1');
const NAMED = 'Content-Disposition: form-data; ';
const BINARY = '\r\nContent-Type: application/octet-stream';

it.each<[string, object, string[]?]>([
  ['name="a[12%22]"\r\n\r\n3', { a: { '12"': '3' } }],
  ['name="100%25 %41"\r\n\r\n', { '100%25 %41': '' }],
  ['NAME = a\r\n\r\n1', { a: '1' }],
  ['name="a"\r\nContent-Type: text/plain; charset=ISO-8859-2\r\n\r\n\xb3', { a: 'ł' }],
  ['name="f"; filename="say \\"hi\\"; ok.txt"\r\n\r\nx', {}, ['f', 'say "hi"; ok.txt', 'x']],
  ['filename="C:\\docs\\a.txt"; name="f"\r\n\r\nx', {}, ['f', 'a.txt', 'x']],
  [`name=f; filename*=utf-8''caf%C3%A9%2522.txt; filename=cafe.txt\r\n\r\nx`, {}, ['f', 'café%22.txt', 'x']],
  ['name="f"; filename="caf\xe9.txt"\r\n\r\nx', {}, ['f', 'café.txt', 'x']],
  ['name="f"; filename=".."\r\n\r\nx', {}, ['f', '', 'x']],
  [`name="f"${BINARY}\r\n\r\n\xff`, {}, ['f', '', '\xff']],
  [`name="f"; filename=""${BINARY}\r\n\r\n`, {}],
])('reads the part %j', async (part, fields, file) => {
  expect(await (await poster())(form(NAMED + part))).toEqual({ fields, files: file ? [file] : [] });
});

it.each([
  [`${NAMED}filename="a"\r\n\r\nx`, 'has no name'],
  ['Content-Type: text/plain\r\n\r\nx', 'has no name'],
  ['Content-Disposition: attachment; name="a"\r\n\r\nx', 'has no name'],
  [`${NAMED}name="a"\n\nx`, 'malformed'],
  [`${NAMED}name="a"\r\n\r\nCaf\xe9`, 'The field "a" is not text in UTF-8'],
  [`${NAMED}name="a"\r\nContent-Type: text/plain; charset=runes\r\n\r\nx`, 'not text in runes'],
])('refuses the part %j', async (part, message) => {
  expect(await (await poster())(form(part))).toMatchObject({ status: 400, message: expect.stringContaining(message) });
});

it.each([
  ['application/json', '{"name":"Caf\xe9"}'],
  ['application/x-www-form-urlencoded', 'name=Caf\xe9'],
])('refuses %s that is not in UTF-8', async (type, text) => {
  const answer = await (await poster())(Buffer.from(text, 'latin1'), type);
  expect(answer).toMatchObject({ status: 400, message: 'The body is not in UTF-8.' });
});

it('reads the same form however it is cut into chunks', async () => {
  const post = await poster();
  const content = fc.string({ unit: fc.constantFrom('\r\n', '\r', '-', '--a', 'x', 'y'.repeat(9000)), maxLength: 5 });
  const sizes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 40, maxLength: 200 });
  const property = fc.asyncProperty(content, content, sizes, async (text, bytes, sizes) => {
    let rest = form(
      `${NAMED}name="a"\r\n\r\n${text}`,
      `${NAMED}name="f"; filename="n"\r\n\r\n${bytes}`,
      `${NAMED}name="z"\r\n\r\n`,
    );
    const chunks = sizes.map((size) => [rest.subarray(0, size), (rest = rest.subarray(size))][0]!);
    const answer = await post(Readable.from([...chunks, rest].filter((chunk) => chunk.length > 0)));
    expect(answer).toEqual({ fields: { a: text, z: '' }, files: [['f', 'n', bytes]] });
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

describeInBrowser('a form from Chromium', () => {
  it('keeps its names', { timeout: 30_000 }, async () => {
    const { app } = await appWith(echo, { csrf: false });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(await app.listen());
    const names = ['the "big" one', 'two\r\nlines', 'a; name=b', '100% é 写真 😀', "it's", ' padded '];
    const fieldNames = [...names, 'back\\', 'two\\\\slashes'];
    const answer = await page.evaluate(
      async ({ names, fieldNames }) => {
        const body = new FormData();
        for (const name of fieldNames) body.append(name, 'value');
        for (const name of [...names, '']) body.append('up\\', new File(['abc'], name));
        body.append('left empty', new File([], ''));
        return (await fetch('/', { method: 'POST', body })).json();
      },
      { names, fieldNames },
    );
    expect(answer).toEqual({
      fields: Object.fromEntries(fieldNames.map((name) => [name, 'value'])),
      files: [...names, ''].map((name) => ['up\\', name, 'abc']),
    });
  });
});
