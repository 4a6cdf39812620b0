import { expect, it } from 'vitest';
import { ContentNegotiator } from '../../src/index.js';
import { controller, makeApp } from '../support/app.js';
import { siteViews } from '../support/views.js';

it.each([
  ['zh-TW,zh;q=0.9,en;q=0.8', 'en zh-Hans zh-Hant', 'zh-Hant'],
  ['zh-HK,en;q=0.8', 'en zh-CN zh-TW', 'zh-TW'],
  ['zh-HK', 'zh-TW zh-Hant zh-HK', 'zh-HK'],
  ['zh-SG', 'en zh-Hant zh-Hans', 'zh-Hans'],
  ['zh', 'zh-TW zh-CN', 'zh-CN'],
  ['zh-Hant-TW', 'zh zh-TW', 'zh-TW'],
  ['zh-TW,en;q=0.8', 'en zh', 'zh'],
  ['en,zh-TW;q=0.5', 'zh-Hant en', 'en'],
  ['sr-ME', 'sr sr-Latn', 'sr-Latn'],
  ['zh-,zh-TW;q=0', 'en zh-Hant', 'en'],
])('Accept-Language %s, among %s, chooses %s', async (header, offered, expected) => {
  const site = controller({
    filters: () => [ContentNegotiator.with({ languages: offered.split(' ') })],
    actionIndex() {
      return this.page.language;
    },
  });
  const { get } = await makeApp({}, { controllerMap: { site } });
  expect((await get('/', { 'accept-language': header })).body).toBe(expected);
});

it.each([
  ['zh-TW', 'zh zh-Hans zh-Hant', 'zh-Hant'],
  ['zh-TW', 'zh-Hant zh-TW', 'zh-TW'],
  ['zh-Hant-TW', 'zh-Hant zh-TW', 'zh-TW'],
  ['zh-HK', 'zh zh-CN zh-TW', 'zh-TW'],
  ['zh-Hant', 'zh zh-CN zh-TW', 'zh-TW'],
  ['zh-CN', 'zh-Hant zh-Hans', 'zh-Hans'],
  ['zh', 'zh-Hant zh-Hans', 'zh-Hans'],
  ['zh-Hans-HK', 'zh-HK zh', 'zh'],
  ['zh-TW', 'zh zh-Hans', 'zh'],
])('a page in %s, among %s, has the messages and views of %s', async (language, folders, expected) => {
  const files = folders.split(' ').flatMap((name) => [
    [`messages/${name}/app.json`, JSON.stringify({ a: name })],
    [`views/${name}/page.eta`, `${name} <%= $t('a') %>`],
  ]);
  const { text } = await siteViews(Object.fromEntries(files));
  expect(await text('page', {}, { language })).toBe(`${expected} ${expected}`);
});

it.each([
  [{ 'This page does not exist': 'הדף הזה לא קיים' }, '<html lang="he" dir="rtl"'],
  [{}, '<html lang="en">'],
])('runs an error page in Hebrew from right to left once it is translated', async (messages, root) => {
  const { get } = await makeApp({ 'messages/he/mullion.json': JSON.stringify(messages) }, { language: 'he' });
  expect((await get('/missing')).body).toContain(root);
});

it('gives a layout the direction of its language', async () => {
  const { text } = await siteViews({ 'views/page.eta': '<%= $page.dir %>' });
  const of = (languages: string[]) => Promise.all(languages.map((language) => text('page', {}, { language })));
  expect(new Set(await of(['ar', 'he-IL', 'fa', 'ur', 'dv', 'ckb', 'az-Arab', 'pa-PK']))).toEqual(new Set(['rtl']));
  expect(new Set(await of(['en', 'zh-TW', 'az', 'ar-Latn', 'ku']))).toEqual(new Set(['ltr']));
});
