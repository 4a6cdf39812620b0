import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { I18n } from '../../src/i18n/i18n.js';
import { failure, makeSite, writeFiles } from '../support/site.js';
import { siteViews } from '../support/views.js';

function site(files: Record<string, object | string | Buffer> = {}, options = {}) {
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  ]);
  const root = makeSite(Object.fromEntries(texts));
  const folders = ['messages', 'package'].map((folder) => path.join(root, folder));
  const show = (file: string) => path.relative(root, file);
  return { root, i18n: new I18n({ folders, sourceLanguage: 'en-US', debug: false, show, ...options }) };
}

const APPLES = '{n, plural, =0 {no apples} one {# apple} other {# apples}}';

test.each<[string, object | undefined, string]>([
  ['Hi {name}', { name: '<b>{name}$&' }, 'Hi <b>{name}$&'],
  ['{a}|{b}|{c}', { a: null, b: false, c: 0 }, '|false|0'],
  ['{a}|{b}|{n, number}', { a: null, b: false, n: '1234.5' }, '|false|1,234.5'],
  ['Any {text', undefined, 'Any {text'],
  ["L'{x} isn''t '{x}'", { x: 'eau' }, "L'eau isn't 'eau'"],
  ["L'{x}: {n, plural, other {# d'or}} '{'", { x: 'eau', n: 2 }, "L'eau: 2 d'or {"],
  [APPLES, { n: 0 }, 'no apples'],
  [APPLES, { n: '1' }, '1 apple'],
  [APPLES, { n: 1200 }, '1,200 apples'],
  ['<b>{n, selectordinal, two {#nd} other {#th}}</b>', { n: 22 }, '<b>22nd</b>'],
  ['{who, select, true {Yes} other {No}}', { who: true }, 'Yes'],
  ['{who, select, she {Hers} other {Theirs}}', { who: 'constructor' }, 'Theirs'],
  ['{day, date, long}', { day: '2026-03-05' }, 'March 5, 2026'],
  ['{n, number, ::currency/EUR}', { n: 3 }, '€3.00'],
])('%s with %j', (message, params, text) => {
  expect(
    site()
      .i18n.locale('en-US', 'Pacific/Honolulu')
      .t(message, params as any),
  ).toBe(text);
});

describe('looking up', () => {
  const files = {
    'messages/de/app.json': { Hello: 'Hallo', Bye: 'Tschüss', Todo: '', Later: null },
    'messages/de_AT/app.json': { Hello: 'Servus' },
    'messages/de/shop/cart.json': { 'Pay {n}': '{n} zahlen' },
    'messages/de/mullion.json': { Next: 'Weiter' },
    'messages/en/app.json': { 'home.title': 'Welcome' },
    'messages/pl/app.json': { [APPLES]: '{n, plural, one {# jabłko} few {# jabłka} other {# jabłek}}' },
    'package/de-AT/app.json': { Bye: 'Baba', Extra: 'Zusatz' },
  };

  test('goes key by key: the region, the language, the next folder, the source language, the key', () => {
    const { t } = site(files).i18n.locale('de-at');
    const keys = ['Hello', 'Bye', 'Extra', 'home.title', 'Todo', 'Later', 'constructor'];
    expect(keys.map((key) => t(key))).toEqual(['Servus', 'Tschüss', 'Zusatz', 'Welcome', ...keys.slice(4)]);
  });

  test('takes a category first or last', () => {
    const { t } = site(files).i18n.locale('de');
    expect([t('shop/cart', 'Pay {n}', { n: 1 }), t('Pay {n}', { n: 1 }, 'shop/cart')]).toEqual([
      '1 zahlen',
      '1 zahlen',
    ]);
  });

  test('uses the plural rules of the language that the text is in', () => {
    const { i18n } = site(files);
    expect(i18n.locale('pl').t(APPLES, { n: 22 })).toBe('22 jabłka');
    // In Russian, 21 takes the singular.
    expect(i18n.locale('ru').t(APPLES, { n: 21 })).toBe('21 apples');
  });

  test("keeps Mullion's messages English on a site that is written in another language", () => {
    const { i18n } = site(files, { sourceLanguage: 'de' });
    expect(['de', 'en'].map((language) => i18n.locale(language).t('mullion', 'Next'))).toEqual(['Weiter', 'Next']);
  });

  test.each(['', '../de', 'de;q=1', '*', 'a'.repeat(10_000)])('the malformed language %# is the source', (language) => {
    const locale = site(files).i18n.locale(language);
    expect([locale.language, locale.t('Hello'), locale.format.number(1000)]).toEqual(['en-US', 'Hello', '1,000']);
  });

  test('keeps a locale, but not endlessly many', () => {
    const { i18n } = site();
    const first = i18n.locale('de');
    expect(i18n.locale('de')).toBe(first);
    for (let index = 0; index < 300; index++) i18n.locale(`de-x-${index}`);
    expect(i18n.locale('de')).not.toBe(first);
  });
});

describe('files', () => {
  const json = '{\r\n"Café": "Grüß {name}"\r\n}';
  test.each([
    ['a byte-order mark', `\uFEFF${json}`],
    ['UTF-16', Buffer.from(`\uFEFF${json}`, 'utf16le')],
    ['decomposed letters', json.replace('é', 'e\u0301')],
  ])('may have %s', (_, content) => {
    expect(site({ 'messages/de/app.json': content }).i18n.locale('de').t('Café', { name: 'A' })).toBe('Grüß A');
  });

  test.each<[string, object | string, string]>([
    [
      'de/app.json',
      { Hi: 'Hallo {name' },
      'The message "Hi" in messages/de/app.json is malformed: a "{" is never closed',
    ],
    ['de/app.json', { Hi: '{n, plural, one {x}}' }, 'needs an "other {…}" case'],
    ['de/app.json', { Hi: { nested: 'x' } }, '"Hi" in messages/de/app.json is malformed: it must be text'],
    ['de/app.json', ['x'], 'messages/de/app.json must hold one object'],
    ['de/app.json', '{\n"a": "b",\n}', 'messages/de/app.json is not valid JSON'],
    ['de/app.json', Buffer.from('{"a":"ü"}', 'latin1'), 'messages/de/app.json cannot be read as text'],
    ['de/app.json', '', 'messages/de/app.json is not valid JSON'],
    ['de.json', {}, 'messages/de.json would never be read. Move it to de/app.json'],
  ])('a faulty %s stops the start-up (%#)', async (name, content, text) => {
    expect((await failure(() => site({ [`messages/${name}`]: content }))).message).toContain(text);
  });

  test.each(['{nmae}', '{nmae, select, other {x}}'])('a placeholder with no value names its file: %s', async (Hi) => {
    const { t } = site({ 'messages/de/app.json': { Hi } }).i18n.locale('de');
    expect((await failure(() => t('Hi', { name: 'x' }))).message).toBe(
      'The message "Hi" in messages/de/app.json needs the parameter "nmae", which was not passed. Did you mean "name"?',
    );
  });

  test('are read once in production', () => {
    const { root, i18n } = site({ 'messages/de/app.json': { Hi: 'Hallo' } });
    rmSync(path.join(root, 'messages'), { recursive: true });
    expect(i18n.locale('de').t('Hi')).toBe('Hallo');
  });

  test('are read again in debug, where a faulty one spoils only its own category', async () => {
    const { root, i18n } = site({}, { debug: true });
    const translate = () => i18n.locale('de').t('Hi');
    expect(translate()).toBe('Hi');
    writeFiles(root, { 'messages/de/app.json': '{' });
    expect((await failure(translate)).code).toBe('MULLION_BAD_JSON');
    expect(i18n.locale('de').t('mullion', 'Next')).toBe('Weiter');
    writeFiles(root, { 'messages/de/app.json': '{ "Hi": "Hallo" }' });
    expect(translate()).toBe('Hallo');
  });
});

test('in a page, a translation and its parameters are text', async () => {
  const { text } = await siteViews({
    'messages/de/app.json': '{ "Hi {name}": "<i>Hallo {name}" }',
    'views/a.eta': "<%= $t('Hi {name}', { name }) %> <%= $format.number(1234.5) %>",
  });
  expect(await text('a', { name: '<b>' }, { language: 'de' })).toBe('&lt;i&gt;Hallo &lt;b&gt; 1.234,5');
});
