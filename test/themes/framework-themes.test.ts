import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { SHIPPED_THEMES } from '../../src/core/package.js';
import { appWith } from '../support/app.js';
import { buildTailwind } from '../support/tailwind.js';

const BOOTSTRAP = 'node_modules/bootstrap/dist/css';

/** Every class that a theme's parts and skins add. */
function classesOf(theme: string): string[] {
  const { parts, skins } = JSON.parse(readFileSync(path.join(SHIPPED_THEMES, theme, 'theme.json'), 'utf8'));
  const skinned = Object.values<any>(skins).flatMap((named) => Object.values<any>(named).map((skin) => skin.parts));
  const values = [...Object.values<any>(parts), ...skinned].flatMap((set) => Object.values<any>(set));
  const lists = values.flatMap((value) => value.class ?? value).filter((list) => typeof list === 'string');
  return [...new Set(lists.flatMap((list) => list.split(' ')))];
}

function missingFrom(css: string, classes: string[]): string[] {
  const selectors = [...css.matchAll(/\.((?:[\w-]|\\.)+)/g)].map(([, name]) => name!.replace(/\\(.)/g, '$1'));
  return classes.filter((name) => !selectors.includes(name));
}

describe('bootstrap', () => {
  const files = {
    'views/site/index.eta': 'Hello',
    [`${BOOTSTRAP}/bootstrap.min.css`]: 'ltr{}',
    [`${BOOTSTRAP}/bootstrap.rtl.min.css`]: 'rtl{}',
  };
  function index(this: any) {
    this.page.language = this.request.query.language ?? 'en';
    return this.render('index');
  }
  const firstStylesheet = async (get: (url: string) => Promise<{ body: string }>, url: string) =>
    (await get(/href="(\/_assets[^"]+)/.exec((await get(url)).body)![1]!)).body;

  it('uses only classes that Bootstrap has', () => {
    const classes = classesOf('bootstrap');
    expect(classes).toContain('form-range');
    expect(missingFrom(readFileSync(`${BOOTSTRAP}/bootstrap.css`, 'utf8'), classes)).toEqual([]);
  });

  it.each([false, true])("links the site's own copy, in the page's direction, with debug %s", async (debug) => {
    const { get, logs } = await appWith(index, { theme: 'bootstrap', csp: true, debug }, files);
    const sheets = [];
    for (const language of ['en', 'ar', 'de']) sheets.push(await firstStylesheet(get, `/?language=${language}`));
    expect(sheets).toEqual(['ltr{}', 'rtl{}', 'ltr{}']);
    expect(logs).toEqual([]);
  });

  it('takes a build that the site made in its place', async () => {
    const own = { ...files, 'public/npm/bootstrap/dist/css/bootstrap.min.css': 'own{}' };
    expect(await firstStylesheet((await appWith(index, { theme: 'bootstrap' }, own)).get, '/')).toBe('own{}');
  });
});

describe('tailwind', () => {
  it("has every class compiled by the manual's one @source line", async () => {
    const classes = classesOf('tailwind');
    expect(classes).toContain('accent-indigo-600');
    expect(missingFrom(await buildTailwind(), classes)).toEqual([]);
    expect(missingFrom(await buildTailwind('@import "tailwindcss";'), classes)).toEqual(classes);
  });
});
