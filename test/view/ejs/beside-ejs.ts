import path from 'node:path';
import ejs from 'ejs';
import ejsMate from 'ejs-mate';
import { expect } from 'vitest';
import { siteViews } from '../../support/views.js';

export type Files = Record<string, string>;

/** EJS spells one entity by its number. */
export const inOurEntities = (page: string): string => page.replaceAll('&#34;', '&quot;');

/** A site whose `views/case.ejs` is a template. The other files are below `views/` too. */
export async function ejsSite(template: string, files: Files = {}) {
  const logged: string[] = [];
  const all = Object.entries({ ...files, 'case.ejs': template }).map(([name, text]) => [`views/${name}`, text]);
  const site = await siteViews(Object.fromEntries(all) as Files, { onWarning: (message) => logged.push(message) });
  return { ...site, logged, folder: path.join(site.root, 'views') };
}

/** Checks that a template gives what EJS gives, or ejs-mate, and returns what was logged. */
export async function expectAsEjs(template: string, data: object = {}, files: Files = {}, engine = ejs.renderFile) {
  const { text, logged, folder } = await ejsSite(template, files);
  const settings = { views: [folder], 'view options': { root: folder } };
  const before = new Set(Object.keys(globalThis));
  const theirs = await new Promise<string>((resolve, reject) => {
    engine(path.join(folder, 'case.ejs'), { ...data, settings }, (error, page) =>
      error ? reject(error) : resolve(page),
    );
  });
  for (const name of Object.keys(globalThis)) if (!before.has(name)) Reflect.deleteProperty(globalThis, name);

  // The first render compiles, and the later ones take the quick paths.
  const given = Object.freeze({ ...data });
  for (let round = 0; round < 3; round++) expect(await text('case', given)).toBe(inOurEntities(theirs));
  expect(Object.keys(globalThis).filter((name) => !before.has(name))).toEqual([]);
  return logged;
}

export function expectAsEjsMate(template: string, data: object = {}, files: Files = {}) {
  return expectAsEjs(template, data, files, ejsMate as typeof ejs.renderFile);
}
