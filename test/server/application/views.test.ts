import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { HttpException } from '../../../src/index.js';
import { appWith, controller, controllerFile, makeApp } from '../../support/app.js';

const { groups } = JSON.parse(readFileSync(new URL('views.cases.json', import.meta.url), 'utf8'));
const casesOf = (kind: string) =>
  groups.find((group: any) => group.kind === kind).cases.map((one: any, n: number) => ({ n, ...one })) as any[];

/** Where a case's theme file lies in Mullion's tree. Those at a place that it has no equal of stay, and are never found. */
function translate(file: string, { yii }: any) {
  if (file === 'themes/winter/shop/cart/show.eta') return file;
  if (yii) return file.replace('views/shop/', 'views/modules/shop/').replace('views/Rating/', 'views/widgets/Rating/');
  return file.replace('winter/widgets/views/', 'winter/widgets/Rating/').replace(/^themes\/(\w+)\//, '$&views/');
}

/** Runs a case through a real controller in real modules. Each file prints its own name. */
async function run(one: any, action: (this: any) => unknown, extraFiles: Record<string, string> = {}) {
  const themes = one.themeName
    ? [one.themeName]
    : Object.values<string[]>(one.theme ?? {})
        .flat()
        .map((folder) => folder.split('/')[2]);
  const files: Record<string, string> = Object.fromEntries(
    one.files.map((file: string) => [translate(file, one), file]),
  );
  themes.forEach(
    (name, index) => (files[`themes/${name}/theme.json`] = JSON.stringify({ extends: themes[index + 1] })),
  );
  if (one.from) files[translate(one.files[0], one)] = `<%= include('${one.view}') %>`;

  const { app: layout, controller: own, ...ofModules } = one.layouts ?? {};
  let config: any = { controllerMap: { [one.controller]: controller({ layout: own, actionIndex: action }) } };
  const ids: string[] = one.module?.split('/') ?? [];
  for (let depth = ids.length; depth > 0; depth--) {
    const route = ids.slice(0, depth).join('/');
    files[`modules/${route.replaceAll('/', '/modules/')}/views/.keep`] = '';
    config = { modules: { [ids[depth - 1]]: { ...config, layout: ofModules[route] } } };
  }
  const language = one.language?.replace('de_de', 'de-DE');
  const { get, logs } = await makeApp({ ...files, ...extraFiles }, { ...config, layout, language, theme: themes[0] });
  const { statusCode, body } = await get(`/${[...ids, one.controller].join('/')}`);
  return statusCode === 200 ? body : logs[0].err.code === 'MULLION_VIEW_NOT_FOUND' ? null : logs[0];
}

describe('finding a view', () => {
  const differs = (one: any) => {
    if (one.view === 'edit.v2') return 'views/post/edit.v2.eta';
    if (one.language === 'fil-PH') return 'views/post/fil/edit.eta';
    // A translated view needs no untranslated twin, and a region always falls back to its language.
    if (one.language === 'de-DE' && one.expect === null) return 'views/post/de-DE/edit.eta';
    if (one.language === 'de_de') return 'views/post/de/edit.eta';
    return one.expect;
  };
  it.each(casesOf('view'))('$n: $view gives $expect', async (one) => {
    const widget = {
      'widgets/Rating.js': `import { Widget } from 'mullion'; export default class Rating extends Widget { run() { return this.render('${one.view}'); } }`,
      'views/_host.eta': `<% widget('Rating') %>`,
    };
    const found = await run(
      one,
      function () {
        return this.renderPartial(one.widget ? '//_host' : (one.from ?? one.view));
      },
      one.widget && widget,
    );
    expect(found).toBe(differs(one));
  });
});

describe('choosing a layout', () => {
  it.each(casesOf('layout'))('$n: $layouts gives $expect', async (one) => {
    const found = await run(
      one,
      function () {
        return this.render('//_page');
      },
      { 'views/_page.eta': 'bare' },
    );
    // A name that starts with a slash is a view's name in the module, as in Yii 1.1.
    const expected = one.layouts.controller === '/wide' ? 'modules/shop/views/wide.eta' : one.expect;
    expect(found).toBe(expected === false ? 'bare' : expected);
  });
});

describe('system views', () => {
  it.each(casesOf('errorView'))('$status with the theme $themeName', async ({ status, themeName, expect: order }) => {
    const own: string[] = order.filter((file: string) => !file.startsWith('@framework'));
    for (let removed = 0; removed <= own.length; removed++) {
      const files = Object.fromEntries(own.slice(removed).map((file) => [file, file]));
      const { get } = await appWith(
        () => Promise.reject(new HttpException(status)),
        { theme: themeName },
        { ...files, 'themes/winter/theme.json': '{}' },
      );
      const { statusCode, body } = await get('/');
      expect(statusCode).toBe(status);
      expect(body).toMatch(own[removed] ?? new RegExp(`^<!doctype html>[^]*${status}`, 'i'));
    }
  });
});

describe('action ids', () => {
  it.each(casesOf('action'))('$id runs $expect', async ({ methods, id, quirk, expect: expected }) => {
    const members = Object.fromEntries(methods.map((name: string) => [name, () => (name === 'actions' ? {} : name)]));
    const { get } = await makeApp({}, { controllerMap: { post: controller(members) } });
    const { statusCode, body } = await get(path.posix.join('/post', encodeURIComponent(id)));
    expect(statusCode === 200 ? body : statusCode).toBe(quirk ? 404 : (expected ?? 404));
  });
});

it("keeps a module's widget apart from the application's of the same name", async () => {
  const widget = (field: string) =>
    `import { Widget } from 'mullion'; export default class Card extends Widget { ${field} = '' }`;
  const files = {
    'widgets/Card.ts': widget('title'),
    'views/widgets/Card/card.eta': '<%= title %>',
    'modules/shop/widgets/Card.ts': widget('price'),
    'modules/shop/widgets/views/card.eta': 'shop <%= price %>',
    'modules/shop/views/default/index.eta': "<% beginWidget('Card'); endWidget('Card') %>",
    'modules/shop/controllers/DefaultController.ts': controllerFile("actionIndex() { return this.render('index') }"),
  };
  const { get } = await makeApp(files, { widgetDefaults: { Card: { title: 'T' }, 'modules/shop/Card': { price: 5 } } });
  expect((await get('/shop')).body).toBe('shop 5');
});
