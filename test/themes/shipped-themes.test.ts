import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { SHIPPED_THEMES } from '../../src/core/package.js';
import { createViews } from '../../src/view.js';
import { describeInBrowser } from '../support/browser.js';
import { EVERY_WIDGET } from '../support/every-widget.js';
import { makeSite } from '../support/site.js';
import { buildTailwind, TAILWIND_INPUT } from '../support/tailwind.js';
import { useBrowser } from '../widgets/builtin/browser-site.js';

/** What a site adds so that a theme has its styles, and is dark for the second visitor. */
const SITE_FILES: Record<string, () => Promise<Record<string, string>>> = {
  bootstrap: async () => ({
    'views/layouts/main.eta': EVERY_WIDGET['views/layouts/main.eta']!.replace(
      '<html',
      `<html data-bs-theme="<%= $page.dir === 'rtl' ? 'dark' : 'light' %>"`,
    ),
  }),
  tailwind: async () => ({
    'themes/tailwind/theme.json': '{ "extends": "tailwind", "bundles": [{ "css": ["css/app.css"] }] }',
    'public/css/app.css': await buildTailwind(
      `${TAILWIND_INPUT} html { color-scheme: light dark; background: Canvas }`,
    ),
  }),
};

const VISITORS = {
  'a desktop': { viewport: { width: 1280, height: 800 }, colorScheme: 'light', dir: 'ltr' },
  'a phone, dark and from right to left': { viewport: { width: 360, height: 740 }, colorScheme: 'dark', dir: 'rtl' },
} as const;

const themes = readdirSync(SHIPPED_THEMES);

async function problemsOn(page: Page): Promise<string[]> {
  // Evaluated, since the policy would refuse a script tag.
  await page.evaluate(`${axe.source};0`);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const isTooWide = await page.evaluate('document.documentElement.scrollWidth > innerWidth');
  return [
    ...violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
    ...(isTooWide ? ['The page scrolls sideways.'] : []),
  ];
}

// Start-up passes over the shipped themes, so each is read here as if it were a site's own.
it.each(themes)('%s sets no part, state or key that does not exist', async (theme) => {
  const text = readFileSync(path.join(SHIPPED_THEMES, theme, 'theme.json'), 'utf8');
  const copy = { ...(JSON.parse(text) as object), bundles: [] };
  const logged: string[] = [];
  const basePath = makeSite({ 'themes/copy/theme.json': JSON.stringify(copy) });
  const views = await createViews({ basePath, theme: 'copy', onWarning: (message) => logged.push(message) });
  expect(String(await views.renderString("<% widget('Alert', { message: 'Hi' }) %>"))).toContain('Hi');
  expect(logged).toEqual([]);
});

describeInBrowser('in a browser', () => {
  const open = useBrowser();

  describe.each(themes)('%s', (theme) => {
    it.each(Object.entries(VISITORS))(
      'axe finds nothing on %s',
      { timeout: 120_000 },
      async (_, { dir, ...visitor }) => {
        const files = { ...EVERY_WIDGET, ...(await SITE_FILES[theme]?.()) };
        const page = await open('', {
          files,
          config: { theme, language: dir === 'rtl' ? 'ar' : 'en' },
          url: `/?dir=${dir}`,
          reducedMotion: 'reduce',
          ...visitor,
        });
        expect(await page.evaluate('getComputedStyle(document.querySelector("#pager ul")).listStyleType')).toBe('none');

        await page.click('#send');
        await page.waitForSelector('[aria-invalid=true]');
        expect(await problemsOn(page)).toEqual([]);

        await page.getByText('Delete…').click();
        expect(await problemsOn(page)).toEqual([]);

        await page.goto(`${page.origin}/missing`);
        expect(await problemsOn(page)).toEqual([]);
      },
    );
  });

  it.each([
    ['bootstrap', 'rgb(220, 53, 69)'],
    ['tailwind', 'oklch(0.637 0.237 25.331)'],
  ])('%s shows what changes in the browser as it shows what the server sent', async (theme, red) => {
    const files = { ...EVERY_WIDGET, ...(await SITE_FILES[theme]!()) };
    const page = await open('', { files, config: { theme }, url: '/?invalid=1', reducedMotion: 'reduce' });
    const classesIn = (selector: string) =>
      page.$$eval(selector, (all) => all.map((element) => [...element.classList].sort().join(' ')));
    const border = () => page.evaluate('getComputedStyle(document.querySelector("#form-order-email")).borderTopColor');
    const fromServer = await classesIn('#form, #form *');

    await page.goto(page.origin);
    expect(await border()).not.toBe(red);
    await page.click('#send');
    expect(await classesIn('#form, #form *')).toEqual(fromServer);
    expect(await border()).toBe(red);
    expect(await page.isVisible('#form-order-crust--error')).toBe(true);
    await page.fill('#form-order-email', 'ann@example.com');
    expect(await border()).not.toBe(red);

    const [current, other] = await classesIn('#tabs [role=tab]');
    expect(current).not.toBe(other);
    await page.getByRole('tab', { name: 'Moons' }).click();
    expect(await classesIn('#tabs [role=tab]')).toEqual([other, current, other]);
    expect([await page.getByText('Mostly ice.').isVisible(), await page.isVisible('#dialog')]).toEqual([false, false]);
  });

  it("basic takes its colours from its settings, and gives way to any rule of a site's", async () => {
    const page = await open('<% $page.registerCss(":where(h1) { font-size: 10px }") %><a href="/">Link</a>', {
      config: { theme: 'basic', themeSettings: { basic: { accent: '#006400', dark: { background: '#000' } } } },
    });
    const style = (selector: string, name: string) =>
      page.evaluate(`getComputedStyle(document.querySelector('${selector}')).${name}`);
    expect([await style('a', 'color'), await style('h1', 'fontSize')]).toEqual(['rgb(0, 100, 0)', '10px']);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await style('body', 'backgroundColor')).toBe('rgb(0, 0, 0)');
    expect(await style('a', 'color')).toMatch(/^color\(srgb 0\.55 0\.72\d* 0\.55\)$/);
  });
});
