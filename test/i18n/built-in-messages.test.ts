import { readdirSync, readFileSync } from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, test } from 'vitest';
import { I18n } from '../../src/i18n/i18n.js';
import { makeModel } from '../model/support.js';
import { appWith } from '../support/app.js';

const FOLDER = new URL('../../messages/', import.meta.url);
const read = (language: string): Record<string, string> =>
  JSON.parse(readFileSync(new URL(`${language}/mullion.json`, FOLDER), 'utf8'));
const LANGUAGES = readdirSync(FOLDER).filter((name) => name !== 'en');
const english = read('en');

const i18n = new I18n({ folders: [], sourceLanguage: 'en-US', debug: false });
const REQUIRED = '{attribute} is required.';

/** Every placeholder of a message, nested ones too. It throws if the message is not valid ICU. */
function placeholdersIn(message: string, language: string): any[] {
  const within = (tree: any[]): any[] =>
    tree.flatMap((node) => [node, ...Object.values<any>(node.options ?? {}).flatMap(({ value }) => within(value))]);
  return within(new IntlMessageFormat(message, language).getAst()).filter(({ type, value }) => type !== 0 && value);
}

test('there are eight languages', () => {
  expect(LANGUAGES).toEqual(['ar', 'de', 'es', 'fr', 'ja', 'pt', 'ru', 'zh-Hans']);
});

describe.each(LANGUAGES)('%s', (language) => {
  const messages = read(language);

  test('has every message, and no other', () => {
    expect(Object.keys(messages)).toEqual(Object.keys(english));
    expect(Object.values(messages)).not.toContain('');
  });

  test('has the same placeholders, every case of a select, and all its plural categories', () => {
    const { pluralCategories } = new Intl.PluralRules(language).resolvedOptions();
    const names = (nodes: any[]) => [...new Set(nodes.map(({ value }) => value))].sort();
    const cases = (nodes: any[], plural?: string[]) =>
      nodes
        .filter(({ options }) => options)
        .map((node) => ((node.pluralType && plural) ?? Object.keys(node.options)).toSorted());
    for (const [key, message] of Object.entries(messages)) {
      const [original, translated] = [placeholdersIn(key, 'en'), placeholdersIn(message, language)];
      expect(names(translated), key).toEqual(names(original));
      expect(cases(translated), key).toEqual(cases(original, pluralCategories));
    }
  });

  test('is what a page in that language gets', () => {
    const { t } = i18n.locale(language);
    expect(t('mullion', 'No results.')).toBe(messages['No results.']);
    expect(t('mullion', 'zero, one, two, three, four, five, six, seven, eight, nine').split(',')).toHaveLength(10);
  });
});

test.each([
  ['de-AT', 'Ja'],
  ['pt_br', 'Sim'],
  ['es-419', 'Sí'],
  ['ar-EG', 'نعم'],
  ...['zh', 'zh-CN', 'zh-SG', 'zh-Hans-TW'].map((tag) => [tag, '是']),
  ...['zh-TW', 'zh-HK', 'zh-Hant', 'zh-Hant-CN', 'ru-Latn', 'it', 'und-DE', 'en-GB', '!'].map((tag) => [tag, 'Yes']),
])('%s says %s', (tag, yes) => {
  expect(i18n.locale(tag).format.boolean(true)).toBe(yes);
});

test('plurals follow the number', () => {
  const key = '{attribute} takes at most {maxFiles, plural, one {# file} other {# files}}.';
  const counted = (tag: string, numbers: number[]) =>
    numbers.map((maxFiles) => i18n.locale(tag).t('mullion', key, { attribute: 'A', maxFiles }));
  expect(counted('ru', [1, 3, 11, 21]).map((text) => text.split(' ').at(-1))).toEqual([
    'файл.',
    'файла.',
    'файлов.',
    'файл.',
  ]);
  expect(counted('ar', [1, 2, 3, 11]).join()).toMatch(/ملف واحد.*ملفين.*ملفات.*ملفًا/);
});

test("a theme's and a site's own files win, message by message, and so does the site's English", async () => {
  const { get } = await appWith(
    function () {
      return ['Yes', 'No', 'Next', 'Close'].map((key) => this.t('mullion', key)).join() + this.t(' No') + this.t('No');
    },
    { language: 'de-AT', theme: 'own' },
    {
      'themes/own/messages/de/mullion.json': '{ "Yes": "Jo" }',
      'messages/de/mullion.json': '{ "Yes": "Jawohl", "No": "Na", "Close": "" }',
      'messages/en/mullion.json': '{ "No": "Nope", "Next": "More" }',
    },
  );
  expect((await get('/')).body).toBe('Jo,Na,More,Schließen NoNo');
});

test('a refusal with a variable part is translated, unless the site has translated the whole of it', async () => {
  const { app, get } = await appWith(
    (params) => params.int('id') + params.int('page'),
    { language: 'de', limits: { body: 100, fields: 3, depth: 2 } },
    { 'messages/de/mullion.json': JSON.stringify({ 'The parameter "page" is missing.': 'Welche Seite?' }) },
  );
  expect((await get('/')).body).toContain('Der Parameter „id“ fehlt.');
  expect((await get('/?id=x')).body).toContain('Der Parameter „id“ muss eine ganze Zahl sein.');
  expect((await get('/?id=1')).body).toContain('Welche Seite?');
  expect((await get('/?a&b&c&d')).body).toContain('Die Anfrage hat mehr als 3 Felder.');
  expect((await get('/?a[b][c][d]=1')).body).toContain('mehr als 2 Ebenen');
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const large = await app.inject({ method: 'POST', url: '/', headers, payload: 'a'.repeat(101) });
  expect(large.body).toContain('Die Anfrage ist größer als 100 Byte.');
  expect((await get('/', { accept: 'application/json' })).json().message).toBe('The parameter "id" is missing.');

  const { t } = i18n.locale('de');
  expect(t('mullion', 'This address answers only PUT, POST.')).toContain('nur PUT, POST-Anfragen');
  expect(t('mullion', 'This address answers only {its} members.')).toBe('This address answers only {its} members.');
});

test('the error pages and the messages for the browser are translated, and Arabic reads from the right', async () => {
  const { get } = await appWith(
    function () {
      return this.render('index', { model: makeModel({ name: '' }, [['name', 'required']]) });
    },
    { language: 'ar' },
    {
      'views/site/index.eta': `<widget:ActiveForm as="form" in-place><%= form.field(model, 'name') %></widget:ActiveForm>`,
    },
  );
  const arabic = read('ar');
  const { body } = await get('/nowhere');
  expect(body).toContain('<html lang="ar" dir="rtl">');
  expect(body.replace(/<style[^]*<\/style>|<[^>]*>/g, '')).not.toMatch(/[a-z]/i);
  const form = (await get('/')).body;
  expect(form).toContain(arabic[REQUIRED]!.replace('{attribute}', 'Name'));
  expect(form).toContain('data-failure-text="تعذّر');
});
