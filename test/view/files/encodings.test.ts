import { describe, expect, it } from 'vitest';
import { TemplateError } from '../../../src/view.js';
import { failure } from '../../support/site.js';
import { siteViews } from '../../support/views.js';

const SAVED: Record<string, (text: string) => Buffer> = {
  'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE with CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le').swap16(),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
};

describe.each(Object.entries(SAVED))('files saved with %s', (_, save) => {
  it('give the same page and the same line numbers', async () => {
    const { text, error } = await siteViews({
      'themes/day/views/page.eta': save('<% // é\nconst a = `1\n2` %>\n<p>é🎉\n<%= a %> <%= b %></p>\n'),
      'themes/night/theme.json': save('{\n  "extends": "day"\n}\n'),
    });
    expect(await text('page', { b: 3 }, { theme: 'night' })).toBe('<p>é🎉\n1\n2 3</p>\n');
    expect(await error('page', {}, { theme: 'night' })).toMatchObject({ line: 5, column: 14 });
  });
});

it.each([
  [Buffer.from('one\r\ntwo\r\ncaf\xe9 x', 'latin1'), 3, 'Windows-1252'],
  [Buffer.from('é\n€').subarray(0, -1), 2, 'not valid UTF-8'],
  [Buffer.from('one\ntwo', 'utf16le'), 1, 'UTF-16 without a byte-order mark'],
  [Buffer.from('\uFEFFa\nb', 'utf16le').subarray(0, -1), 2, 'cut short'],
  [Buffer.from('\uFEFFa\n\ud800b', 'utf16le'), 2, 'damaged'],
  [Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), 1, 'UTF-32'],
])('refuses other bytes with the file, the line and the likely cause (%#)', async (bytes, line, cause) => {
  const inView = await (await siteViews({ 'views/page.eta': bytes })).error('page');
  expect(inView).toBeInstanceOf(TemplateError);
  expect(inView).toMatchObject({ code: 'MULLION_BAD_ENCODING', line, message: expect.stringContaining(cause) });

  const inTheme = await failure(() => siteViews({ 'themes/a/theme.json': bytes }));
  expect(inTheme.message).toMatch(new RegExp(`^themes/a/theme.json .* line ${line}: .*${cause}`));
});
