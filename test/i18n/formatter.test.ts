import { expect, test } from 'vitest';
import { type Format, I18n } from '../../src/i18n/i18n.js';
import { failure } from '../support/site.js';

const i18n = new I18n({ folders: [], sourceLanguage: 'en-US', debug: false });
const { format } = i18n.locale('en-US', 'America/New_York');
const now = '2026-03-05T02:30:00Z';

// Which kind of space comes before "PM" or "€" depends on the version of ICU.
const plain = (text: unknown) => String(text).replace(/\s/g, ' ');

test.each<[unknown, Format, string]>([
  [new Date(now), 'date', 'Mar 4, 2026'],
  [Date.parse(now), 'time', '9:30 PM'],
  ['2026-03-05 02:30:00', 'dateTime', 'Mar 4, 2026, 9:30 PM'],
  ['2026-03-05 03:30:00.123456+01', 'time', '9:30 PM'],
  ['2026-03-05', ['date', 'long'], 'March 5, 2026'],
  [now, ['date', { month: 'long' }], 'March'],
  [now, ['time', { timeStyle: 'short', timeZone: 'UTC' }], '2:30 AM'],
  [now, ['relativeTime', { now }], 'now'],
  ['2026-03-05T02:28:30Z', ['relativeTime', { now }], '1 minute ago'],
  ['2026-03-08T02:30:00Z', ['relativeTime', { now }], 'in 3 days'],
  ['2025-03-05T12:00:00Z', ['relativeTime', { now }], '11 months ago'],
  ['2023-01-01', ['relativeTime', { now }], '3 years ago'],
  [0, 'number', '0'],
  ['12345678901234567890.1', ['number', 2], '12,345,678,901,234,567,890.10'],
  [1234.5, 'integer', '1,235'],
  [0.256, ['percent', 1], '25.6%'],
  [5n, ['currency', 'EUR'], '€5.00'],
  [999, 'size', '999 bytes'],
  [999_990, 'size', '1 MB'],
  [1536, ['size', { base: 1024 }], '1.5 kB'],
  ['0', 'boolean', 'No'],
  [1, 'boolean', 'Yes'],
  [['a', 2], 'list', 'a and 2'],
  ['<a>\r\nb', 'ntext', '&lt;a&gt;<br>b'],
  ['a@b.test\ud83d', 'email', '<a href="mailto:a@b.test%EF%BF%BD">a@b.test\ud83d</a>'],
  ['a?cc=b@example.test', 'email', '<a href="mailto:a%3Fcc%3Db@example.test">a?cc=b@example.test</a>'],
  ['https://example.test/', 'url', '<a href="https://example.test/">https://example.test/</a>'],
])('%s as %j', (value, how, text) => {
  expect(plain(format(value, how))).toBe(text);
});

test('follows the language', () => {
  const german = i18n.locale('de', 'Europe/Berlin').format;
  expect([german.dateTime(now), plain(german.currency(1234.5, 'EUR'))]).toEqual(['05.03.2026, 03:30', '1.234,50 €']);
});

test('prints nothing for nothing', () => {
  const texts = Object.keys(format).flatMap((name) => [null, undefined, ''].map((value) => format(value, name as any)));
  expect(new Set(texts)).toEqual(new Set(['']));
});

test('never links to a script', () => {
  expect(String(format.url('javascript:alert(1)'))).not.toContain('href="javascript');
});

test.each<[() => unknown, string]>([
  [() => format(1, 'datetime' as any), 'There is no format "datetime". Did you mean "dateTime"?'],
  [() => format.date('05/03/2026'), "Cannot format '05/03/2026' as a date."],
  [() => format.date('2026-02-30'), "Cannot format '2026-02-30' as a date."],
  [() => format.number('1,5'), "Cannot format '1,5' as a number."],
  [() => format.currency(1), 'Currency code is required'],
  [() => i18n.locale('en', 'Europe/Berln'), 'Did you mean "Europe/Berlin"?'],
])('explains a mistake: %s', async (work, text) => {
  expect((await failure(work)).message).toContain(text);
});
