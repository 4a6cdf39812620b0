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
import { useBrowser } from '../widgets/builtin/browser-site.js';

/** What a site adds so that a theme has its styles, if the theme brings none itself. */
const SITE_FILES: Record<string, () => Promise<Record<string, string>>> = {};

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
          config: { theme },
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
