import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { BUILT_IN_WIDGETS } from '../../../src/widgets/builtin/index.js';
import { controllerFile } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';

const config = (name: string) => `export default { name: '${name}', csp: true, compress: true };`;
const SITE = {
  'mullion.config.ts': config('Demo'),
  'controllers/SiteController.ts': controllerFile(`actionIndex() { return this.render('index'); }
    actionStream() { return this.stream('index'); }`),
  'views/layouts/main.eta': `<!doctype html><html><head></head><body><%= $app.name %> <%= $content %></body></html>`,
  'views/site/index.eta': `<% cache('side', () => { %><% widget('Badge', { text: 'one' }) %><% }) %>`,
  'widgets/Badge.eta': `<b><%= text %> <%= $t('Hello') %></b>`,
  'widgets/Badge.examples.ts': `export default { Plain: { props: {} }, Own: { template: "<% widget('Badge', { text }) %>", data: { text: '<own>' } } };`,
  'modules/shop/widgets/Price.eta': '9.99',
  'messages/de/app.json': '{ "Hello": "Hallo" }',
  'themes/night/theme.json':
    '{ "widgets": { "Badge": { "text": "dark" } }, "skins": { "Badge": { "loud": { "text": "LOUD" } } } }',
};

describeInBrowser('mullion dev', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function start(files = {}) {
    const root = makeSite({ ...SITE, ...files });
    const address = await run(['dev', root]).address();
    const context = await browser.newContext();
    onTestFinished(() => context.close());
    const open = async (path = '') => {
      const page = await context.newPage();
      await page.goto(address + path);
      return page;
    };
    return { open, address, save: (changed: Record<string, string>) => writeFiles(root, changed) };
  }
  const shows = (page: Page, text: string) => page.getByText(text).first().waitFor();

  it('reloads many tabs, streamed or not, under a strict policy', async () => {
    const { open, save } = await start();
    const pages = [];
    for (let tab = 0; tab < 7; tab++) pages.push(await open(tab % 2 ? 'site/stream' : ''));
    save({ 'widgets/Badge.eta': 'edited' });
    for (const page of pages) await shows(page, 'Demo edited');
    for (const page of pages.splice(2)) await page.close();
    save({ 'mullion.config.ts': config('Renamed') });
    for (const page of pages) await shows(page, 'Renamed edited');
  });

  it('shows a site that cannot start, then a broken view, and recovers from each', async () => {
    const { open, save } = await start({ 'mullion.config.ts': 'export default {\n  name: ,\n};' });
    const page = await open();
    expect(await page.locator('.marked').innerText()).toContain('name: ,');
    save({ 'mullion.config.ts': config('Mended') });
    await shows(page, 'Mended one');
    save({ 'views/site/index.eta': '<%= nothing %>' });
    await shows(page, 'MULLION_UNKNOWN_NAME');
    save({ 'views/site/index.eta': 'whole again' });
    await shows(page, 'Mended whole again');
  });

  it('has a gallery with switches, in which every built-in example and system view renders', async () => {
    const { open, address } = await start();
    const page = await open('_mullion/widgets');
    const example = (title: string, text: string) => page.frameLocator(`[title=${title}]`).getByText(text).waitFor();
    await example('Own', '<own> Hello');
    await page.getByLabel('Theme').selectOption('night');
    await example('Plain', 'dark Hello');
    await page.getByLabel('Skin').selectOption('loud');
    await example('Plain', 'LOUD Hello');
    await shows(page, '<widget:Badge skin="loud" />');
    await page.getByLabel('Language').fill('de');
    await page.keyboard.press('Enter');
    await example('Plain', 'LOUD Hallo');
    await page.getByRole('link', { name: 'Price' }).click();
    await example('Defaults', '9.99');

    const links = await page.locator('.side a').evaluateAll((all) => all.map((link: any) => [link.text, link.href]));
    const builtIn = Object.keys(BUILT_IN_WIDGETS).filter((name) => name !== 'ActiveFormScript');
    expect(links.map(([name]) => name)).toEqual(expect.arrayContaining([...builtIn, 'error404', 'exception']));
    for (const [name, href] of links.slice(1)) {
      const frames = [...(await (await fetch(href)).text()).matchAll(/<iframe src="\/([^"]+)/g)];
      expect(frames.length, name).toBeGreaterThan(0);
      for (const [, url] of frames) {
        const frame = await fetch(address + url.replaceAll('&amp;', '&'));
        expect(frame.status, `${name}: ${/<pre>[^<]*/.exec(await frame.text())}`).toBe(200);
      }
    }
  });

  it('shows the tree of the last page, with its files and cache hits', async () => {
    const { open } = await start();
    const tree = async () => {
      await open();
      const rows = await (await open('_mullion/last')).locator('tbody tr').allInnerTexts();
      return rows.map((row) => row.replace(/\s+/g, ' ').replace(/ \d+\.\d\d ms $/, ''));
    };
    const [view, layout] = ['view site/index views/site/index.eta', 'layout layouts/main views/layouts/main.eta'];
    expect(await tree()).toEqual([view, 'cache side miss', 'widget Badge', 'view badge widgets/Badge.eta', layout]);
    expect(await tree()).toEqual([view, 'cache side hit', layout]);
  });
});
