import path from 'node:path';
import { Readable } from 'node:stream';
import { crc32, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { UploadedFile } from '../../src/server/http/uploaded-file.js';
import { makeSite } from '../support/site.js';
import { errorsOf } from './support.js';

/** An archive of these files, uncompressed. */
function zip(files: Record<string, string>) {
  const number = (value: number, size: number) => Buffer.from(new Uint32Array([value]).buffer, 0, size);
  const [entries, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(files)) {
    const sizes = [crc32(text), text.length, text.length, name.length].map((value) => number(value, 4));
    const details = [number(20, 2), Buffer.alloc(8), ...sizes];
    directory!.push(
      Buffer.from('PK\x01\x02\x14\0'),
      ...details,
      Buffer.alloc(10),
      number(offset, 4),
      Buffer.from(name),
    );
    entries!.push(Buffer.from('PK\x03\x04'), ...details, Buffer.from(name + text));
    offset += 30 + name.length + text.length;
  }
  const count = number(Object.keys(files).length, 2);
  const list = Buffer.concat(directory!);
  const end = [
    Buffer.from('PK\x05\x06\0\0\0\0'),
    count,
    count,
    number(list.length, 4),
    number(offset, 4),
    number(0, 2),
  ];
  return Buffer.concat([...entries!, list, ...end]);
}

const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const ODT = 'application/vnd.oasis.opendocument.text';
const CONTENTS = {
  png: Buffer.from(
    'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
    'base64',
  ),
  jpeg: Buffer.from('ffd8ffe000104a46494600010100000100010000ffd9', 'hex'),
  'a cut PNG': Buffer.from('89504e470d0a1a0a0000', 'hex'),
  gif: 'GIF89a\x01\0\x01\0\0\0\0;',
  tga: '\0\0\x03\0\0\0\0\0\0\0\0\0\x01\0\x01\0\x08\0x',
  pdf: '\n%PDF-1.7\n1 0 obj\n<<>>\nendobj\n%%EOF',
  gzip: gzipSync('text'),
  zip: zip({ 'a.txt': 'text' }),
  'an empty zip': zip({}),
  docx: zip({ '[Content_Types].xml': `<Types><Override ContentType="${DOCX}.main+xml"/></Types>` }),
  odt: zip({ mimetype: ODT }),
  program: `MZ${'\0'.repeat(100)}`,
  html: '<!doctype html><svg></svg><script>alert(1)</script>',
  'a script that starts as a GIF': 'GIF89a=1;alert(1)',
  svg: '\uFEFF<?xml version="1.0"?>\n<!-- <b> --><!DOCTYPE svg><svg xmlns="http://www.w3.org/2000/svg"/>',
  csv: 'BMW,3\nFiat,4\n',
  'UTF-16': Buffer.from('\uFEFFa,b\n', 'utf16le'),
  nothing: '',
};
const MISMATCH = 'Field is damaged, or is not the kind of file that its name says.';

function upload(name: string, type: string, content: string | Buffer) {
  const tempPath = path.join(makeSite({ upload: content }), 'upload');
  return new UploadedFile({ field: 'f', name, type, size: Buffer.byteLength(content), tempPath }, undefined!);
}

type Case = [rule: string, claim: string, content: keyof typeof CONTENTS, isValid: boolean];

test.each<Case>([
  ['image/png', 'image/png', 'png', true],
  ['image/png', 'image/png', 'html', false],
  ['image/png', 'image/png', 'jpeg', false],
  ['image/png', 'image/png', 'nothing', false],
  ['image/png', 'image/png', 'a cut PNG', false],
  ['image/png image/jpeg', 'image/png', 'jpeg', true],
  ['image/jpeg', 'image/jpg', 'jpeg', true],
  ['image/jpg', 'image/jpeg', 'jpeg', true],
  ['image/jpg', 'image/jpg', 'html', false],
  ['image/gif', 'image/gif', 'gif', true],
  ['image/gif', 'image/gif', 'a script that starts as a GIF', false],
  ['image/*', 'image/png', 'jpeg', true],
  ['image/*', 'image/png', 'pdf', false],
  ['image/*', 'image/png', 'svg', false],
  ['image/*', 'image/x-made-up', 'html', false],
  ['image/*', 'image/x-made-up', 'program', false],
  ['image/*', 'image/x-tga', 'tga', true],
  ['image/*', 'image/svg+xml', 'svg', true],
  ['image/*', 'image/svg+xml', 'html', false],
  ['application/pdf', 'application/pdf', 'pdf', true],
  ['application/pdf', 'application/pdf', 'program', false],
  ['application/zip', 'application/x-zip-compressed', 'zip', true],
  ['application/zip', 'application/zip', 'an empty zip', true],
  ['application/zip', 'application/zip', 'docx', true],
  ['application/zip', 'application/zip', 'gzip', false],
  [DOCX, DOCX, 'docx', true],
  [DOCX, DOCX, 'zip', false],
  [ODT, ODT, 'odt', true],
  ['text/csv', 'text/csv', 'csv', true],
  ['text/csv', 'text/csv', 'UTF-16', true],
  ['text/csv', 'text/csv', 'nothing', true],
  ['text/*', 'text/plain', 'program', false],
  ['application/vnd.ms-excel', 'application/vnd.ms-excel', 'csv', true],
])('mimeTypes %j, sent as %s, holding %s: %s', async (mimeTypes, type, content, isValid) => {
  for (const file of [upload('a', type, CONTENTS[content]), new File([CONTENTS[content]], 'a', { type })])
    expect(await errorsOf(file, 'file', { mimeTypes })).toEqual(isValid ? [] : [MISMATCH]);
});

test.each<Case>([
  ['png', 'A.PNG', 'png', true],
  ['png', 'a.png', 'html', false],
  ['png', 'a.png', 'jpeg', false],
  ['png jpeg', 'a.png', 'jpeg', true],
  ['png txt', 'a.png', 'html', false],
  ['png svg', 'a.png', 'svg', false],
  ['bmp', 'a.bmp', 'csv', false],
  ['tar.gz', 'a.tar.gz', 'gzip', true],
  ['tar.gz', 'a.tar.gz', 'zip', false],
  ['docx', 'a.docx', 'docx', true],
  ['xlsx', 'a.xlsx', 'docx', false],
  ['csv', 'a.csv', 'csv', true],
  ['csv', 'a.csv', 'zip', false],
  ['sketch', 'a.sketch', 'zip', true],
])('extensions %j, named %s, holding %s: %s', async (extensions, name, content, isValid) => {
  const file = upload(name, 'application/octet-stream', CONTENTS[content]);
  expect(await errorsOf(file, 'file', { extensions })).toEqual(isValid ? [] : [MISMATCH]);
});

test("every file of a list is read, and the rule's own message is used", async () => {
  const files = [upload('a.png', '', CONTENTS.png), upload('b.png', '', CONTENTS.html)];
  const rule = { extensions: 'png', maxFiles: 2, wrongExtension: 'Only {extensions}.' };
  expect(await errorsOf(files, 'file', rule)).toEqual(['Only png.']);
});

test('content is not judged when the rule names no kind, or turns that off', async () => {
  const file = upload('a.png', 'image/png', CONTENTS.html);
  expect(await errorsOf(file, 'file', {})).toEqual([]);
  expect(await errorsOf(file, 'file', { extensions: 'png', checkContent: false })).toEqual([]);
});

test("a program's own file object passes by its name, and its stream is left unread", async () => {
  const stream = Readable.from(['text']);
  const file = { name: 'a.png', type: 'image/png', size: 4, stream: () => stream };
  for (const value of [file, { ...file, tempPath: path.join(makeSite({}), 'moved') }])
    expect(await errorsOf(value, 'file', { extensions: 'png' })).toEqual([]);
  expect(await stream.toArray()).toEqual(['text']);
});
